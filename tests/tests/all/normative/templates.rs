//! The repairs of the official templates, on which the rules for sets and `Properties` both stand.

use ifc_express::{
    check::{Checks, Properties},
    psets,
};

use super::{BUILDING, COORDINATION, changed, checks, codes};

/// What each of the two checks says of a set with one property on an object.
fn faults(object: &str, set: &str, property: &str) -> [Vec<String>; 2] {
    let changes = format!(
        "#30={object};#54=;#55=;#56=;#52=;#50=IFCPROPERTYSET(@,$,'{set}',$,(#51));#51={property};"
    );
    let model = changed(BUILDING, &changes);
    let properties = Checks::new().with(Properties::new(psets::templates));
    [checks().ignore("IFC106"), properties].map(|checks| codes(&model, &checks))
}

const NONE: [[&str; 0]; 2] = [[], []];

#[test]
fn a_misnamed_property_has_its_real_name_and_type() {
    let with = |value| format!("IFCPROPERTYSINGLEVALUE('LoadBearing',$,{value},$)");
    assert_eq!(faults("IFCROOF(@)", "Pset_RoofCommon", &with("IFCBOOLEAN(.T.)")), NONE);
    assert_eq!(
        faults("IFCROOF(@)", "Pset_RoofCommon", &with("IFCLABEL('yes')")),
        [["PSE001"], ["Properties.Type"]]
    );
}

#[test]
fn a_property_without_a_type_may_have_any_value() {
    let property = "IFCPROPERTYSINGLEVALUE('ModulesInSeries',$,IFCINTEGER(4),$)";
    let set = "Pset_ElectricFlowStorageDeviceTypeCommon";
    assert_eq!(faults("IFCELECTRICFLOWSTORAGEDEVICE(@)", set, property), NONE);
}

#[test]
fn the_part_of_the_schema_before_an_entity_is_no_predefined_type() {
    let model = changed(COORDINATION, "#32=IFCPROPERTYSET(@,#10,'Pset_Warranty',$,());#33=;");
    assert_eq!(codes(&model, &checks()), NONE[0]);
}

#[test]
fn a_set_is_for_predefined_types_that_exist() {
    let property = "IFCPROPERTYENUMERATEDVALUE('DirectionOfRotation',$,$,$)";
    let on_fan = |sort| {
        faults(&format!("IFCFAN(@,$,$,$,$,$,$,$,.{sort}.)"), "Pset_FanCentrifugal", property)
    };
    assert_eq!(on_fan("CENTRIFUGALRADIAL"), NONE);
    assert_eq!(on_fan("VANEAXIAL"), [["PSE001"], ["Properties.Applicability"]]);
}

#[test]
fn the_style_of_a_window_may_have_the_sets_of_an_element_but_not_those_of_a_door() {
    let faults = |set: &str| {
        let changes = format!(
            "#900=IFCWINDOWSTYLE(@,#10,'Window',$,$,(#901),$,$,.NOTDEFINED.,.NOTDEFINED.,.F.,.F.);
             #901=IFCPROPERTYSET(@,#10,'{set}',$,());"
        );
        let properties = Checks::new().with(Properties::new(psets::templates));
        codes(&changed(COORDINATION, &changes), &properties.ignore("Properties.UnknownSet"))
    };
    assert_eq!(faults("Pset_ManufacturerTypeInformation"), NONE[0]);
    assert_eq!(faults("Pset_DoorCommon"), ["Properties.Applicability"]);
}
