//! Change logs, the `common` module, deprecation and migration.

use ifc_express::{
    AnyVersion, Model, SingleVersion, common,
    ifc2x3::Ifc2x3,
    ifc4::Ifc4,
    ifc4x3::Ifc4x3,
    migrate::{self, ChangeKind, Migration},
    schema::{AttributeKind, Schema},
};
use ifc_express_tests::house;

use crate::{data, get, ifc4, read, text};

const STEPS: [(&Schema, &Schema); 2] =
    [(Ifc2x3::SCHEMA, Ifc4::SCHEMA), (Ifc4::SCHEMA, Ifc4x3::SCHEMA)];

/// `@1` stands for a GlobalId.
fn migrated(from: &str, to: &str, data: &str) -> Migration<AnyVersion> {
    let data = (1..10)
        .fold(data.to_owned(), |text, it| text.replace(&format!("@{it}"), &format!("'{it:022}'")));
    read::<AnyVersion>(from, &data).migrate(to).unwrap()
}

fn losses(migration: &Migration<AnyVersion>) -> Vec<&str> {
    migration
        .changes
        .iter()
        .filter(|it| it.kind == ChangeKind::Lost)
        .map(|it| &*it.message)
        .collect()
}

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
            schema.changes(schema.find(entity).unwrap()).map(|it| it.text).collect();
        assert!(wanted.iter().all(|it| changes.contains(it)), "{changes:#?}");
    }
    let added = |schema: &Schema| {
        schema
            .declarations()
            .flat_map(|it| schema.changes(it.0))
            .filter(|it| it.text == "entity added")
            .count()
    };
    assert_eq!(STEPS.map(|it| added(it.1)), [237, 116]);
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
    let models = [
        read("IFC2X3", old),
        house::ifc4().unwrap().into_version().unwrap(),
        house::ifc4x3().unwrap().into_version().unwrap(),
    ];
    for model in &models {
        assert_eq!(doors(model), [("Entrance", 0.9, "Ground floor")]);
        assert_eq!(model.views::<common::IfcDoor<'_>>().next().unwrap().operation_type(), None);
        assert!(
            model.views::<common::IfcBuiltElement<'_>>().any(|it| it.name() == Some("Entrance"))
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
    let messages: Vec<String> =
        model.check_deprecated().into_findings().into_iter().map(|it| it.message).collect();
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

#[test]
fn every_removed_attribute_is_mapped_or_known_to_have_no_successor() {
    let mut count = 0;
    for (old, new) in STEPS {
        for (id, declaration) in new.declarations() {
            let removed = new
                .changes(id)
                .filter_map(|it| it.text.strip_prefix("attribute ")?.split_once(" removed"));
            for (attribute, _) in removed {
                let has =
                    |name: &str| new.attributes(id).any(|it| it.1.name.eq_ignore_ascii_case(name));
                let is_derived_now = new
                    .attributes(id)
                    .any(|it| it.1.name == attribute && it.1.kind() != AttributeKind::Explicit);
                match migrate::successor(old, new.name(), declaration.name(), attribute) {
                    Some(Some(name)) => assert!(
                        has(name) || declaration.as_entity().unwrap().is_abstract,
                        "{}.{name}",
                        declaration.name()
                    ),
                    known => assert!(
                        known.is_some() || is_derived_now,
                        "{}.{attribute}",
                        declaration.name()
                    ),
                }
                count += 1;
            }
        }
    }
    assert!(count > 100);
}

#[test]
fn a_house_goes_up_and_back_unchanged() {
    let house: Model<AnyVersion> = house::ifc4().unwrap().into_version().unwrap();
    let up = house.migrate("IFC4X3").unwrap();
    let down = up.model.migrate("IFC4").unwrap();
    assert!(
        up.changes.is_empty()
            && up.report.findings().is_empty()
            && text(&up.model).contains("IFC4X3_ADD2")
    );
    assert_eq!(text(&down.model), text(&house));
    assert_eq!(
        house.migrate("IFC2X3").unwrap_err().to_string(),
        "there is no migration from IFC4 to IFC2X3"
    );
}

#[test]
fn a_door_style_becomes_a_type_and_keeps_its_values_as_properties() {
    let migration = migrated(
        "IFC4",
        "IFC4X3",
        "#1=IFCDOORSTYLE(@1,$,'a',$,$,$,$,$,.SINGLE_SWING_LEFT.,.WOOD.,.T.,.F.);",
    );
    let written = data(&migration.model);
    assert!(written.starts_with(
        "#1=IFCDOORTYPE('0000000000000000000001',$,'a',$,$,(#4),$,$,$,.NOTDEFINED.,.SINGLE_SWING_LEFT.,.T.,$);\n\
         #2=IFCPROPERTYSINGLEVALUE('ConstructionType',$,IFCLABEL('WOOD'),$);\n\
         #3=IFCPROPERTYSINGLEVALUE('Sizeable',$,IFCBOOLEAN(.F.),$);\n"
    ), "{written}");
    let kinds: Vec<ChangeKind> = migration.changes.iter().map(|it| it.kind).collect();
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
        "#1=IFCBEAMSTANDARDCASE(@1,$,$,$,$,$,$,$,$);#2=IFCSTYLEDITEM($,(#3),$);#3=IFCPRESENTATIONSTYLEASSIGNMENT((#4));\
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
         #4=IFCAPPLICATION(#2,'1','c','d');#5=IFCOWNERHISTORY(#3,#4,$,.ADDED.,$,$,$,77);#6=IFCROOF(@1,#5,$,$,$,$,$,$,.GABLE_ROOF.);\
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
        values.map(|it| get(&migration.model, it.0, it.1)),
        ["\"p\"", "77", "GABLE_ROOF", "\"2001-02-03\"", "\"EUR\""]
    );
    assert!(migration.is_lossless() && migration.report.is_valid());
}

#[test]
fn an_unknown_predefined_type_becomes_user_defined() {
    let migration = migrated(
        "IFC4X3",
        "IFC4",
        "#1=IFCDOOR(@1,$,$,$,$,$,$,$,$,$,.TURNSTILE.,$,$);#2=IFCRAIL(@2,$,'r',$,$,$,$,$,$);",
    );
    assert_eq!(
        ["PredefinedType", "ObjectType"].map(|it| get(&migration.model, 1, it)),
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
    let migration =
        ifc4("#1=IFCQUANTITYCOUNT('a',$,$,2.5,$);#2=IFCMATERIAL(7,#9,$);#3=FOO(BAR(#2));")
            .migrate("IFC4X3")
            .unwrap();
    assert_eq!(
        losses(&migration),
        [
            "2.5 has no place in IFC4X3_ADD2",
            "it is no longer valid (attribute): CountValue is mandatory (IfcCountMeasure), but is unset",
        ]
    );
    assert!(data(&migration.model).ends_with("#2=IFCMATERIAL(7,#9,$);\n#3=FOO(BAR(#2));"));
    assert_eq!(
        losses(&migrated("IFC2X3", "IFC4", "#1=IFCRELAXATION(1.,1.);")),
        ["IFC4 has no entity for it"]
    );
}

#[test]
fn a_syntax_error_leaves_with_its_instance() {
    let migration = migrated("IFC2X3", "IFC4X3", "#1=IFCRELAXATION(1.,1.2.3);");
    assert_eq!(losses(&migration), ["IFC4 has no entity for it"]);
    assert!(migration.report.findings().iter().all(|it| it.number.is_none()));
}

#[test]
fn migration_makes_blank_what_a_header_leaves_out() {
    let text = ifc_express_tests::file("IFC4", "").replace("'',(''),('')", "$,(),($)");
    let migration = Model::<AnyVersion>::read(text.as_bytes()).unwrap().migrate("IFC4X3").unwrap();
    let fields: Vec<_> = migration.changes.iter().filter_map(|it| it.attribute).collect();
    assert_eq!(
        (fields, migration.report.findings()),
        (vec!["time_stamp", "author", "organization"], &[][..])
    );
}
