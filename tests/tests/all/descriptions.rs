//! Summaries, concept usage and the addresses of pages.

use ifc_express::{
    AnyVersion, SingleVersion, Version,
    descriptions::{concepts, summary},
    ifc2x3::Ifc2x3,
    ifc4::Ifc4,
    ifc4x3::Ifc4x3,
    schema::AttributeKind,
};

#[test]
fn every_entity_and_explicit_attribute_has_a_summary() {
    let mut lacking = Vec::new();
    for schema in AnyVersion::SCHEMAS {
        for entity in schema.declarations().filter_map(|(_, declaration)| declaration.as_entity()) {
            let explicit =
                entity.attributes.iter().filter(|own| own.kind() == AttributeKind::Explicit);
            let names = explicit.map(|attribute| format!("{}.{}", entity.name, attribute.name));
            let names = names.chain([entity.name.to_owned()]);
            lacking.extend(names.filter(|name| summary(schema, name).is_none()));
        }
    }
    assert_eq!(lacking, [""; 0]);
}

#[test]
fn a_summary_is_inherited_and_may_differ_between_versions() {
    let new = |name| summary(Ifc4::SCHEMA, name);
    assert!(
        new("IfcRoot.GlobalId").is_some() && new("ifcdoor.GLOBALID") == new("IfcRoot.GlobalId")
    );
    assert!(new("IfcDoorTypeOperationEnum.single_swing_left").is_some());
    assert_eq!(["IfcDoor.Nothing", "IfcNothing", "IfcDoor.", ""].map(new), [None; 4]);

    let name = "IfcDoorLiningProperties.LiningThickness";
    let old = summary(Ifc2x3::SCHEMA, name);
    assert!(old.is_some() && new(name).is_some() && old != new(name));
}

#[test]
fn an_entity_has_its_own_concepts_and_those_of_its_supertypes() {
    let all = concepts(Ifc4x3::SCHEMA, "ifcdoor");
    let find = |name: &str| all.iter().find(|concept| concept.name == name).unwrap();
    assert_eq!(
        find("Material Set").uses,
        ["Lining", "Framing", "Glazing"].map(|name| [("Name", name)])
    );
    assert_eq!(find("Object Typing").uses, [[("RelatingType", "IfcDoorType")]]);
    assert_eq!(find("Spatial Containment").declared_by, "IfcElement");
    assert!(concepts(Ifc4::SCHEMA, "IfcDoor").is_empty());
}

#[test]
fn a_link_of_ifc2x3_leads_to_the_page_itself() {
    let page = |name| Ifc2x3::SCHEMA.page(name).unwrap();
    assert!(page("IfcDoor").ends_with("/HTML/ifcsharedbldgelements/lexical/ifcdoor.htm"));
    assert!(page("IfcActor").ends_with("/HTML/ifckernel/lexical/ifcactor.htm"));
    assert!(page("IfcSingleProjectInstance").ends_with("/TC1/HTML/"));
    for (_, declaration) in Ifc2x3::SCHEMA.declarations() {
        assert!(page(declaration.name()).contains("/lexical/"), "{}", declaration.name());
    }
}
