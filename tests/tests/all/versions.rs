//! Change logs, the `common` module and deprecation.

use ifc_express::{
    AnyVersion, Model, SingleVersion, common, ifc2x3::Ifc2x3, ifc4::Ifc4, ifc4x3::Ifc4x3,
    schema::Schema,
};

use crate::{read, sample_house};

const STEPS: [(&Schema, &Schema); 2] =
    [(Ifc2x3::SCHEMA, Ifc4::SCHEMA), (Ifc4::SCHEMA, Ifc4x3::SCHEMA)];

#[test]
fn the_change_logs_say_what_the_official_ones_do() {
    let cases: [(&Schema, &str, &[&str]); 3] = [
        (
            Ifc4::SCHEMA,
            "IfcDoor",
            &[
                "attribute PredefinedType added",
                "attribute OperationType added",
                "attribute UserDefinedOperationType added",
                "rule CorrectStyleAssigned added",
                "attribute OwnerHistory made optional (in IfcRoot)",
            ],
        ),
        (
            Ifc4x3::SCHEMA,
            "IfcDoor",
            &[
                "inverse PositionedRelativeTo added (in IfcProduct)",
                "supertype changed from IfcBuildingElement to IfcBuiltElement",
                "rule CorrectStyleAssigned removed",
                "rule CorrectPredefinedType added",
                "rule CorrectTypeAssigned added",
            ],
        ),
        (
            Ifc4::SCHEMA,
            "IfcDoorStyle",
            &[
                "attribute OwnerHistory made optional (in IfcRoot)",
                "attribute ApplicableOccurrence retyped from IfcLabel to IfcIdentifier (in IfcTypeObject)",
                "attribute ParameterTakesPrecedence retyped from BOOLEAN to IfcBoolean",
                "attribute Sizeable retyped from BOOLEAN to IfcBoolean",
            ],
        ),
    ];
    for (schema, entity, wanted) in cases {
        let changes: Vec<&str> =
            schema.changes(schema.find(entity).unwrap()).map(|change| change.text).collect();
        assert!(wanted.iter().all(|change| changes.contains(change)), "{changes:#?}");
    }
    let added = |schema: &Schema| {
        schema
            .declarations()
            .flat_map(|(id, _)| schema.changes(id))
            .filter(|change| change.text == "entity added")
            .count()
    };
    assert_eq!(STEPS.map(|step| added(step.1)), [237, 116]);
}

#[test]
fn one_function_lists_the_doors_of_any_version() {
    fn doors(model: &Model<AnyVersion>) -> Vec<(&str, f64, &str)> {
        let row = |door| {
            let door: common::IfcDoor<'_> = door;
            let storey = door.contained_in_structure().first()?.relating_structure()?;
            Some((door.name()?, door.overall_width()?, storey.name()?))
        };
        model.views().filter_map(row).collect()
    }
    let old = "#1=IFCDOOR($,$,'Entrance',$,$,$,$,$,2.1,0.9);#2=IFCBUILDINGSTOREY($,$,'Ground floor');\
        #3=IFCRELCONTAINEDINSPATIALSTRUCTURE($,$,$,$,(#1),#2);";
    let models = [read("IFC2X3", old), sample_house("IFC4"), sample_house("IFC4X3_ADD2")];
    for model in &models {
        assert_eq!(doors(model), [("Entrance", 0.9, "Ground floor")]);
        assert_eq!(model.views::<common::IfcDoor<'_>>().next().unwrap().operation_type(), None);
        assert!(
            model
                .views::<common::IfcBuiltElement<'_>>()
                .any(|element| element.name() == Some("Entrance"))
        );
    }
}

#[test]
fn common_views_follow_renames_and_hold_the_values_of_both() {
    let data = "#1=IFCPROPERTYSINGLEVALUE('a','b');#2=IFCQUANTITYCOUNT('a',$,$,3);#3=IFCDOOR($,$,$,$,$,$,$,$,$,$,.TURNSTILE.);";
    for schema in ["IFC4", "IFC4X3"] {
        let model: Model<AnyVersion> = read(schema, data);
        assert_eq!(
            model.views::<common::IfcProperty<'_>>().next().unwrap().specification(),
            Some("b")
        );
        assert_eq!(
            model.views::<common::IfcQuantityCount<'_>>().next().unwrap().count_value(),
            Some(3.into())
        );
        assert_eq!(
            model.views::<common::IfcDoor<'_>>().next().unwrap().predefined_type(),
            Some(common::IfcDoorTypeEnum::Turnstile)
        );
    }
}

#[test]
fn deprecated_entities_attributes_and_items_are_reported() {
    let model: Model<AnyVersion> = read(
        "IFC4X3",
        "#1=IFCMATERIALLIST(());#2=IFCBUILDINGSTOREY($,$,$,$,$,$,$,$,$,3.);#3=IFCWALL($,$,$,$,$,$,$,$,.STANDARD.);\
         #4=IFCWALL($,$,$,$,$,$,$,$,.SOLIDWALL.);#5=IFCBUILDINGSTOREY($,$,$,$,$,$,$,$,$,$);",
    );
    let messages: Vec<String> = model
        .check_deprecated()
        .into_findings()
        .into_iter()
        .map(|finding| finding.message)
        .collect();
    assert_eq!(
        messages,
        [
            "IfcMaterialList is deprecated in IFC4X3_ADD2; use IfcMaterialConstituentSet instead",
            "IfcBuildingStorey.Elevation is deprecated in IFC4X3_ADD2; use Pset_BuildingStoreyCommon instead",
            "IfcWallTypeEnum.STANDARD is deprecated in IFC4X3_ADD2",
        ]
    );
}

/// The lint must fire on making and setting, or the expectations fail, and must not fire on reading.
#[test]
#[deny(deprecated, unfulfilled_lint_expectations)]
fn the_compiler_warns_of_making_but_not_of_reading() {
    use ifc_express::ifc4x3::*;
    let mut model = Model::<Ifc4x3>::new();
    #[expect(deprecated)]
    let list = IfcMaterialList::new(vec![]);
    #[expect(deprecated)]
    let storey = IfcBuildingStorey {
        elevation: Some(3.0.into()),
        ..IfcBuildingStorey::new(IfcGloballyUniqueId::random())
    };
    let storey = model.insert(list).and_then(|_| model.insert(storey)).unwrap();
    assert_eq!(
        (model.all::<IfcMaterialList>().count(), model.get(storey).unwrap().elevation()),
        (1, Some(3.0))
    );
}
