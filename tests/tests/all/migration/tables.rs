//! The tables of the steps, held against the schemas.

use ifc_express::{
    AnyVersion, SingleVersion, Version,
    ifc2x3::Ifc2x3,
    ifc4::Ifc4,
    ifc4x3::Ifc4x3,
    migrate,
    schema::{AttributeKind, Schema},
};

const STEPS: [(&Schema, &Schema); 2] =
    [(Ifc2x3::SCHEMA, Ifc4::SCHEMA), (Ifc4::SCHEMA, Ifc4x3::SCHEMA)];

#[test]
fn every_name_in_the_tables_is_in_its_schema() {
    assert_eq!(migrate::disagreements(AnyVersion::SCHEMAS), [""; 0]);
    assert_eq!(migrate::disagreements(&[Ifc4::SCHEMA, Ifc4x3::SCHEMA]).len(), 2);
}

#[test]
fn every_removed_attribute_is_mapped_or_known_to_have_no_successor() {
    let mut count = 0;
    for (old, new) in STEPS {
        for (id, declaration) in new.declarations() {
            let removed = new.changes(id).filter_map(|change| {
                change.text.strip_prefix("attribute ")?.split_once(" removed")
            });
            for (attribute, _) in removed {
                let has = |name: &str| {
                    new.attributes(id).any(|(_, own)| own.name.eq_ignore_ascii_case(name))
                };
                let is_derived_now = new
                    .attributes(id)
                    .any(|(_, own)| own.name == attribute && own.kind() != AttributeKind::Explicit);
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
