//! The standard traits of generated types, and copies of a model.

use std::collections::HashSet;

use ifc_express::{AnyVersion, Error, GlobalId, Id, Model, common, ifc4x3::*};
use serde_json::{json, to_value};

use crate::{codes, data, ifc4, read};

const DOOR: &str = "0v_be2oS57n8anIvcC3c93";

fn door() -> IfcDoor {
    IfcDoor {
        name: Some("Entrance".into()),
        overall_width: Some(IfcPositiveLengthMeasure(0.9)),
        predefined_type: Some(IfcDoorTypeEnum::BoomBarrier),
        ..IfcDoor::new(IfcGloballyUniqueId(DOOR.to_owned()))
    }
}

#[test]
fn views_compare_and_hash_by_instance() -> Result<(), Error> {
    let mut model = Model::<Ifc4x3>::new();
    let ids = [model.insert(door())?, model.insert(door())?];
    let [first, second] = ids.map(|id| model.get(id).unwrap());
    assert_eq!(Some(first), model.all::<IfcDoor>().next());
    assert_ne!(first, second);
    assert_eq!(HashSet::from([first, second, first]).len(), 2);
    assert_eq!(first.to_string(), "#1 IfcDoor \"Entrance\"");

    let shared: HashSet<common::IfcDoor<'_>> = model.views().chain(model.views()).collect();
    assert_eq!(shared.len(), 2);
    assert!(shared.iter().any(|view| view.to_string() == first.to_string()));

    let copy = model.clone();
    assert_ne!(Some(first), copy.all::<IfcDoor>().next());
    Ok(())
}

#[test]
fn a_view_shows_its_attributes_and_does_not_follow_a_cycle() {
    let model: Model<Ifc4x3> = read("IFC4X3_ADD2", "#1=IFCLOCALPLACEMENT(#1,$,'extra');");
    let placement = model.all::<IfcLocalPlacement>().next().unwrap();
    assert_eq!(format!("{placement:?}"), "#1 IfcLocalPlacement");
    assert_eq!(
        format!("{placement:#?}"),
        "#1 IfcLocalPlacement {\n    PlacementRelTo: #1 IfcLocalPlacement,\n    \
         RelativePlacement: unset,\n    3: \"extra\",\n}"
    );
}

#[test]
fn newtypes_print_as_what_they_wrap() {
    assert_eq!(format!("{:>6.2}", IfcLengthMeasure(1.5)), "  1.50");
    assert_eq!(format!("{:4}|", IfcLabel::from("Tür")), "Tür |");
    assert_eq!(IfcCompoundPlaneAngleMeasure(vec![50, 58, 33]).to_string(), "(50, 58, 33)");
    assert_eq!(format!("{0} {0:?}", IfcDoorTypeEnum::BoomBarrier), "BOOM_BARRIER BoomBarrier");
}

#[test]
fn a_clone_of_a_struct_has_every_field() {
    let copy = door().clone();
    assert_eq!(format!("{copy:?}"), format!("{:?}", door()));
    assert_eq!(copy.name, Some("Entrance".into()));
}

#[test]
fn structs_values_and_reports_serialize() -> Result<(), Error> {
    let mut model = Model::<Ifc4x3>::new();
    let origin = model.insert(IfcCartesianPoint::new(vec![0.0.into(), 1.5.into()]))?;
    let fields = to_value(door()).unwrap();
    assert_eq!(
        ["global_id", "tag", "overall_width", "predefined_type"].map(|name| fields.get(name)),
        [&json!(DOOR), &json!(null), &json!(0.9), &json!("BOOM_BARRIER")].map(Some)
    );
    assert_eq!(to_value(model.to_struct(origin)?).unwrap(), json!({"coordinates": [0.0, 1.5]}));
    assert_eq!(
        to_value([IfcTrimmingSelect::from(origin), IfcParameterValue(0.5).into()]).unwrap(),
        json!([{"index": 0}, {"type": "IfcParameterValue", "value": 0.5}])
    );

    model.insert(IfcDoor { predefined_type: Some(IfcDoorTypeEnum::Userdefined), ..door() })?;
    let report = to_value(model.validate()).unwrap();
    assert_eq!(
        json!([report["valid"], report["findings"][0]["rule"]]),
        json!([false, "IfcDoor.CorrectPredefinedType"])
    );
    Ok(())
}

#[test]
fn the_id_of_a_subtype_goes_into_a_select() -> Result<(), Error> {
    let mut model = Model::<Ifc4x3>::new();
    let door = model.insert(door())?;
    let set = model.insert(IfcPropertySet::new(IfcGloballyUniqueId::random(), Vec::new()))?;
    assert_eq!(IfcDefinitionSelect::IfcObjectDefinition(door.upcast()), door.into_select());
    assert_eq!(IfcDefinitionSelect::IfcPropertyDefinition(set.upcast()), set.into_select());

    // The compiler infers the member here only as long as `From` takes no subtypes.
    let by_hand: IfcPropertySetDefinitionSelect = set.upcast().into();
    assert_eq!(by_hand, set.into_select());
    Ok(())
}

#[test]
fn global_ids_convert_both_ways() -> Result<(), Error> {
    let text = IfcGloballyUniqueId::from(DOOR.parse::<GlobalId>()?);
    assert_eq!(GlobalId::try_from(&text)?.to_string(), DOOR);
    assert!(GlobalId::try_from(IfcGloballyUniqueId("short".to_owned())).is_err());
    Ok(())
}

#[test]
fn a_copy_is_the_same_model_with_its_faults() {
    let mut model = ifc4(
        "#1=IFCCARTESIANPOINT((0.,0.));\n#2=IFCNOSUCH(#1,#9,IFCODD(1));\n#3=(IFCB(1)IFCA());\n\
         #4=IFCDIRECTION((1.,0.);\n#5=IFCDIRECTION((0.,0.));\n#6=IFCOTHER();",
    );
    model.remove(model.by_number(6).unwrap().to_id()).unwrap();
    let copy = model.clone();
    assert_eq!((data(&copy), codes(&copy), copy.len()), (data(&model), codes(&model), model.len()));
    assert_eq!(copy.by_number(1).unwrap().referrers().count(), 1);
}

#[test]
fn an_id_finds_its_twin_and_never_a_stranger() -> Result<(), Error> {
    let add = |model: &mut Model<AnyVersion>, name: &str| -> Result<Id, Error> {
        model.create("IfcMaterial", [("Name", name.into())])
    };
    let mut model = Model::<AnyVersion>::of_schema("IFC4")?;
    let (oak, ash) = (add(&mut model, "Oak")?, add(&mut model, "Ash")?);
    let mut copy = model.clone();
    let (late, own) = (add(&mut model, "Elm")?, add(&mut copy, "Fir")?);

    assert!(matches!(copy.set(oak, "Name", "Teak"), Err(Error::ForeignId)));
    copy.set(copy.twin(oak).unwrap(), "Name", "Teak")?;
    copy.remove(copy.twin(ash).unwrap())?;
    assert_eq!(data(&copy), "#1=IFCMATERIAL('Teak',$,$);\n#3=IFCMATERIAL('Fir',$,$);");
    assert!(data(&model).contains("'Oak'") && model.len() == 3);
    assert_eq!([copy.twin(ash), copy.twin(late), model.twin(own)], [None; 3]);
    assert_eq!(copy.twin(own), Some(own));

    let second = copy.clone().into_version::<ifc_express::ifc4::Ifc4>().unwrap();
    let number =
        |id| second.twin(id).and_then(|twin| second.instance(twin)).map(|found| found.number());
    assert_eq!([oak, own, late].map(number), [Some(1), Some(3), None]);
    Ok(())
}
