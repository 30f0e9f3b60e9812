//! What is matched by name, and what is reported of the rest.

use ifc_express::{AnyVersion, Error, Model, ifc4x3::Ifc4x3, migrate::ChangeKind};

use super::{losses, migrated, model};
use crate::{data, get};

#[test]
fn a_door_style_becomes_a_type_and_keeps_its_values_as_properties() {
    let migration = migrated(
        "IFC4",
        "IFC4X3",
        "#1=IFCDOORSTYLE(@,$,'a',$,$,$,$,$,.SINGLE_SWING_LEFT.,.WOOD.,.T.,.F.);",
    );
    let written = data(&migration.model);
    assert!(written.starts_with(
        "#1=IFCDOORTYPE('0000000000000000000001',$,'a',$,$,(#4),$,$,$,.NOTDEFINED.,.SINGLE_SWING_LEFT.,.T.,$);\n\
         #2=IFCPROPERTYSINGLEVALUE('ConstructionType',$,IFCLABEL('WOOD'),$);\n\
         #3=IFCPROPERTYSINGLEVALUE('Sizeable',$,IFCBOOLEAN(.F.),$);\n"
    ), "{written}");
    let kinds: Vec<ChangeKind> = migration.changes.iter().map(|change| change.kind).collect();
    assert_eq!(
        kinds,
        [ChangeKind::Changed, ChangeKind::Changed, ChangeKind::Changed, ChangeKind::Invented]
    );
    assert!(migration.report.findings().is_empty());
}

#[test]
fn what_ifc4x3_says_otherwise_is_converted() {
    let migration = migrated(
        "IFC4",
        "IFC4X3",
        "#1=IFCBEAMSTANDARDCASE(@,$,$,$,$,$,$,$,$);#2=IFCSTYLEDITEM($,(#3),$);#3=IFCPRESENTATIONSTYLEASSIGNMENT((#4));\
         #4=IFCCURVESTYLE($,$,IFCPOSITIVELENGTHMEASURE(1.),$,$);#5=IFCQUANTITYCOUNT('a',$,$,3.,$);#6=IFCGRIDPLACEMENT($,$);\
         #7=IFCPROPERTYSINGLEVALUE('a','b',IFCCOUNTMEASURE(2.),$);",
    );
    assert_eq!(
        data(&migration.model),
        "#1=IFCBEAM('0000000000000000000001',$,$,$,$,$,$,$,$);\n#2=IFCSTYLEDITEM($,(#4),$);\n\
         #4=IFCCURVESTYLE($,$,IFCPOSITIVELENGTHMEASURE(1.),$,$);\n#5=IFCQUANTITYCOUNT('a',$,$,3,$);\n#6=IFCGRIDPLACEMENT($,$,$);\n\
         #7=IFCPROPERTYSINGLEVALUE('a','b',IFCCOUNTMEASURE(2),$);"
    );
    assert_eq!(losses(&migration), [""; 0]);
}

#[test]
fn ifc2x3_has_its_renames_dates_and_rules() {
    let migration = migrated(
        "IFC2X3",
        "IFC4X3",
        "#1=IFCPERSON('p','a',$,$,$,$,$,$);#2=IFCORGANIZATION('o','b',$,$,$);#3=IFCPERSONANDORGANIZATION(#1,#2,$);\
         #4=IFCAPPLICATION(#2,'1','c','d');#5=IFCOWNERHISTORY(#3,#4,$,.ADDED.,$,$,$,77);#6=IFCROOF(@,#5,$,$,$,$,$,$,.GABLE_ROOF.);\
         #7=IFCCALENDARDATE(3,2,2001);#8=IFCCLASSIFICATION('s','e',#7,'n');#9=IFCMONETARYUNIT(.EUR.);",
    );
    let values = [
        (1, "Identification"),
        (5, "LastModifiedDate"),
        (6, "PredefinedType"),
        (8, "EditionDate"),
        (9, "Currency"),
    ];
    assert_eq!(
        values.map(|(number, name)| get(&migration.model, number, name)),
        ["\"p\"", "77", "GABLE_ROOF", "\"2001-02-03\"", "\"EUR\""]
    );
    assert!(migration.is_lossless() && migration.report.is_valid());
}

#[test]
fn an_unknown_predefined_type_becomes_user_defined() {
    let migration = migrated(
        "IFC4X3",
        "IFC4",
        "#1=IFCDOOR(@,$,$,$,$,$,$,$,$,$,.TURNSTILE.,$,$);#2=IFCRAIL(@,$,'r',$,$,$,$,$,$);",
    );
    assert_eq!(
        ["PredefinedType", "ObjectType"].map(|name| get(&migration.model, 1, name)),
        ["USERDEFINED", "\"TURNSTILE\""]
    );
    assert!(
        data(&migration.model).contains("#2=IFCBUILDINGELEMENTPROXY")
            && data(&migration.model).contains("IFCLABEL('IfcRail')")
    );
    assert!(migration.is_lossless() && migration.report.is_valid());
}

#[test]
fn every_loss_is_listed_and_an_old_fault_is_none() {
    let migration = migrated(
        "IFC4X3",
        "IFC4",
        "#1=IFCDERIVEDUNIT((#4),.FORCE.,$,'kip');#2=IFCMATERIAL(7,#9,$,'more');#3=FOO(BAR(#2));\
         #4=IFCPROPERTYSINGLEVALUE('a',$,IFCLENGTHMEASURE('1'),$);#4=IFCMATERIAL($,$,$);",
    );
    assert_eq!(losses(&migration), ["\"kip\" has no place in IFC4"]);
    assert_eq!(
        data(&migration.model),
        "#1=IFCDERIVEDUNIT((#4),.FORCE.,$);\n#2=IFCMATERIAL(7,#9,$,'more');\n#3=FOO(BAR(#2));\n\
         #4=IFCPROPERTYSINGLEVALUE('a',$,IFCLENGTHMEASURE('1'),$);\n#4=IFCMATERIAL($,$,$);"
    );
    assert_eq!(
        losses(&migrated("IFC2X3", "IFC4", "#1=IFCRELAXATION(1.,1.);")),
        ["IFC4 has no entity for it"]
    );
    assert_eq!(
        losses(&migrated("IFC2X3", "IFC4", "#1=IFCDIRECTION((0.,0.));")).concat(),
        "it is no longer valid (IfcDirection.MagnitudeGreaterZero): at least one of DirectionRatios must not be 0"
    );
}

#[test]
fn a_typed_value_that_is_empty_becomes_unset() {
    let migration = migrated("IFC2X3", "IFC4", "#1=IFCPROPERTYSINGLEVALUE('a',$,IFCLABEL($),$);");
    assert_eq!(data(&migration.model), "#1=IFCPROPERTYSINGLEVALUE('a',$,$,$);");
    assert!(migration.is_lossless() && migration.changes.len() == 1);
}

#[test]
fn the_header_gives_up_its_model_view() {
    let described = |to: &str| {
        let mut model = model("IFC2X3", "");
        model
            .header_mut()
            .set_description(["ViewDefinition [CoordinationView_V2.0] ü", "Option [a]"]);
        model.migrate(to).unwrap().model.header().description().collect::<Vec<_>>().join("|")
    };
    assert_eq!(described("IFC4X3"), "ViewDefinition [NotAssigned] ü|Option [a]");
    assert_eq!(described("IFC2X3"), "ViewDefinition [CoordinationView_V2.0] ü|Option [a]");
}

#[test]
fn a_model_of_one_version_is_told_how_to_migrate() {
    let model = Model::<Ifc4x3>::new();
    assert_eq!(
        model.migrate("ifc4").unwrap_err().to_string(),
        "this type of model cannot hold IFC4: turn on the feature `ifc4`, and call \
         `into_version::<AnyVersion>()` before `migrate`"
    );
    assert!(matches!(model.migrate("IFC9"), Err(Error::UnknownSchema { .. })));
    assert!(model.into_version::<AnyVersion>().unwrap().migrate("ifc4").unwrap().is_lossless());
}

#[test]
fn a_syntax_error_leaves_with_its_instance() {
    let migration = migrated("IFC2X3", "IFC4X3", "#1=IFCRELAXATION(1.,1.2.3);");
    assert_eq!(losses(&migration), ["IFC4 has no entity for it"]);
    assert!(migration.report.findings().iter().all(|finding| finding.number.is_none()));
}

#[test]
fn migration_makes_blank_what_a_header_leaves_out() {
    let text = ifc_express_tests::file("IFC4", "").replace("'',(''),('')", "$,(),($)");
    let migration = Model::<AnyVersion>::read(text.as_bytes()).unwrap().migrate("IFC4X3").unwrap();
    let fields: Vec<_> = migration.changes.iter().filter_map(|change| change.attribute).collect();
    assert_eq!(
        (fields, migration.report.findings()),
        (vec!["time_stamp", "author", "organization"], &[][..])
    );
}
