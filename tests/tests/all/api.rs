//! What the generator makes of the official schemas.

use ifc_express::{
    AnyVersion, Error, GlobalId, Id, Logical, Model, SingleVersion, ifc2x3, ifc4, ifc4x3,
    schema::{AttributeKind, Schema},
};

use crate::{codes, read, sample_house};

fn attributes(schema: &'static Schema, entity: &str, kind: AttributeKind) -> Vec<&'static str> {
    let all = schema.attributes(schema.find(entity).unwrap());
    all.filter(|(_, attribute)| attribute.kind() == kind)
        .map(|(_, attribute)| attribute.name)
        .collect()
}

#[test]
fn every_rule_is_in_the_tables() {
    for (schema, count) in
        [(ifc2x3::Ifc2x3::SCHEMA, 365), (ifc4::Ifc4::SCHEMA, 679), (ifc4x3::Ifc4x3::SCHEMA, 779)]
    {
        let declared: usize = schema.declarations().map(|(id, _)| schema.rules(id).len()).sum();
        assert_eq!(declared + schema.global_rules().count(), count);
    }
}

#[test]
fn doors_are_as_each_version_has_them() {
    let (old, new) = (ifc4::Ifc4::SCHEMA, ifc4x3::Ifc4x3::SCHEMA);
    assert_eq!(
        attributes(new, "IfcDoor", AttributeKind::Explicit).join(" "),
        "GlobalId OwnerHistory Name Description ObjectType ObjectPlacement Representation Tag \
         OverallHeight OverallWidth PredefinedType OperationType UserDefinedOperationType"
    );
    assert_eq!(attributes(new, "IfcDoor", AttributeKind::Inverse).len(), 26);
    assert_eq!(attributes(old, "IfcDoorStyle", AttributeKind::Explicit).len(), 12);
    assert_eq!(new.find("IfcDoorStyle"), None);
    assert_eq!(
        (ifc4::IfcDoorTypeOperationEnum::ALL.len(), ifc4x3::IfcDoorTypeOperationEnum::ALL.len()),
        (20, 25)
    );
}

#[test]
fn the_short_example_is_valid_in_each_version() {
    for schema in ["IFC2X3", "IFC4", "IFC4X3"] {
        let model = ifc_express_tests::house::build(schema).unwrap();
        assert_eq!(codes(&model), [""; 0], "{schema}");
    }
}

#[test]
fn one_program_uses_both_versions() {
    let (old, new) =
        (sample_house::<ifc4::Ifc4>("IFC4"), sample_house::<ifc4x3::Ifc4x3>("IFC4X3_ADD2"));
    assert_eq!((codes(&old), codes(&new)), (vec![], vec![]));
    let (door, window) =
        (old.all::<ifc4::IfcDoor>().next().unwrap(), old.all::<ifc4::IfcWindow>().next().unwrap());
    assert_eq!(ifc4::rules::ifc_door::correct_style_assigned(door), Logical::True);
    assert_eq!(ifc4::rules::ifc_window::correct_style_assigned(window), Logical::True);
    assert!(door.cast::<ifc4x3::IfcDoor>().is_none());

    let door = new.all::<ifc4x3::IfcDoor>().next().unwrap();
    assert_eq!(ifc4x3::rules::ifc_door::correct_predefined_type(door), Logical::True);
    assert_eq!(ifc4x3::rules::ifc_door::correct_type_assigned(door), Logical::True);
    assert_eq!(ifc4x3::rules::ifc_single_project_instance::wr1(&new), Logical::True);
}

#[test]
fn the_samples_are_read_checked_and_edited() -> Result<(), Error> {
    use ifc4x3::*;
    let mut model = Model::<Ifc4x3>::open("samples/house.ifc")?;
    assert_eq!(model.all::<IfcElement>().count(), 5);
    let door = model.all::<IfcDoor>().next().unwrap();
    let storey =
        door.contained_in_structure().first().and_then(|relation| relation.relating_structure());
    assert_eq!(
        (door.name(), door.overall_width(), storey.unwrap().name()),
        (Some("Entrance"), Some(0.9), Some("Ground floor"))
    );

    let door: Id<IfcDoor> = model.insert(IfcDoor {
        name: Some("Back door".into()),
        overall_width: Some(IfcPositiveLengthMeasure::new(0.8)?),
        operation_type: Some(IfcDoorTypeOperationEnum::SingleSwingLeft),
        ..IfcDoor::new(IfcGloballyUniqueId::random())
    })?;
    let product: Id<IfcProduct> = door.upcast();
    assert_eq!(model.get(product).unwrap().name(), Some("Back door"));
    assert!(model.validate().is_valid());

    let mistakes = Model::<Ifc4x3>::open("samples/house-with-mistakes.ifc")?;
    assert_eq!(
        codes(&mistakes),
        ["IfcDoor.CorrectTypeAssigned #22", "IfcPositiveLengthMeasure.WR1 #31", "attribute #31"]
    );
    Ok(())
}

#[test]
fn a_newtype_runs_its_rules() {
    use ifc4::*;
    assert_eq!(
        IfcPositiveLengthMeasure::new(-1.0).unwrap_err().to_string(),
        "IfcPositiveLengthMeasure.WR1: the value must be greater than 0; the value is -1.0"
    );
    assert!(IfcLabel::new("x".repeat(255)).is_ok() && IfcLabel::new("x".repeat(256)).is_err());
    assert!(
        IfcCompoundPlaneAngleMeasure::new([1, 59, 0]).is_ok()
            && IfcCompoundPlaneAngleMeasure::new([1, 60, 0]).is_err()
    );
    assert!(IfcGloballyUniqueId::new("9".repeat(22)).is_err());
    assert!(IfcLengthMeasure::new(f64::NAN).is_err());
}

#[test]
fn enumerations_parse_and_print() {
    use ifc4::IfcDoorTypeEnum as Kind;
    assert_eq!("trapdoor".parse::<Kind>().unwrap(), Kind::Trapdoor);
    assert_eq!(Kind::Trapdoor.to_string(), "TRAPDOOR");
    assert_eq!(
        "TRAPDOR".parse::<Kind>().unwrap_err().to_string(),
        "`TRAPDOR` is no item of IfcDoorTypeEnum; did you mean TRAPDOOR?"
    );
}

#[test]
fn global_ids_are_uuids() {
    let id: GlobalId = "1hqIFTRjfV6AWq_bMtnZwI".parse().unwrap();
    assert_eq!(id.to_uuid(), "6bd123dd-6eda-5f18-a834-fa55b7c63e92");
    assert_eq!(GlobalId::parse_uuid("{6BD123DD-6EDA-5F18-A834-FA55B7C63E92}").unwrap(), id);
    let new: std::collections::HashSet<String> =
        (0..1000).map(|_| GlobalId::random().to_uuid()).collect();
    assert!(new.len() == 1000 && new.iter().all(|guid| guid.as_bytes()[14] == b'4'));
}

#[test]
fn selects_are_read_as_enums() {
    use ifc4::*;
    let model: Model<Ifc4> = read("IFC4", "#1=IFCPROPERTYSINGLEVALUE('a',$,IFCLABEL('Oak'),$);");
    let value = model.all::<IfcPropertySingleValue>().next().unwrap().nominal_value().unwrap();
    assert_eq!(value.to_enum(), Some(IfcValue::IfcLabel("Oak".into())));
    assert_eq!(value.value().as_str(), Some("Oak"));
}

#[test]
fn a_model_of_any_version_becomes_one_of_its_own() {
    let model: Model<AnyVersion> = read("IFC4", "#1=IFCMATERIAL('Oak',$,$);");
    let model =
        model.into_version::<ifc4x3::Ifc4x3>().unwrap_err().into_version::<ifc4::Ifc4>().unwrap();
    let material =
        model.to_struct(model.all::<ifc4::IfcMaterial>().next().unwrap().to_id()).unwrap();
    assert_eq!(material, ifc4::IfcMaterial::new("Oak".into()));
    assert_ne!(material, ifc4::IfcMaterial::new("Ash".into()));
    assert_eq!(
        format!("{material:?}"),
        r#"IfcMaterial { name: IfcLabel("Oak"), description: None, category: None }"#
    );
}

#[test]
fn instances_serialise_by_name() {
    let model = crate::ifc4(
        "#1=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);#2=IFCMEASUREWITHUNIT(IFCREAL(0.5),#1,(1,#9));",
    );
    assert_eq!(
        serde_json::to_string(&model.by_number(2)).unwrap(),
        r#"{"id":2,"entity":"IfcMeasureWithUnit","attributes":{"ValueComponent":{"type":"IfcReal","value":0.5},"UnitComponent":{"ref":1},"3":[1,{"ref":9}]}}"#
    );
}
