//! Nearly every rule is seen TRUE on one model and FALSE on another.

use ifc_express::{SingleVersion, ifc2x3::Ifc2x3, ifc4::Ifc4, ifc4x3::Ifc4x3, schema::Schema};
use ifc_express_tests::witness;

/// The rules without both witnesses must be just those that are listed with a reason.
fn check(schema: &'static Schema) {
    let all = witness::search(schema);
    let mut lacking: Vec<&str> =
        all.iter().filter(|witness| !witness.is_complete()).map(|witness| &*witness.rule).collect();
    let rows = include_str!("../../unwitnessed.tsv")
        .lines()
        .skip(1)
        .map(|line| line.split('\t').collect::<Vec<_>>());
    let mut listed: Vec<&str> = rows
        .filter(|row| row[1].split(' ').any(|version| version == schema.name()))
        .map(|row| row[0])
        .collect();
    lacking.sort();
    listed.sort();
    assert_eq!(lacking, listed);
    assert!(lacking.len() * 20 <= all.len());

    // They have values of nearly every attribute, so they try the ifcXML of each too.
    if schema != Ifc2x3::SCHEMA {
        all.iter()
            .flat_map(|witness| witness.holds.iter().chain(&witness.fails))
            .for_each(|model| _ = crate::xml::comes_back(model));
    }
}

#[test]
fn ifc2x3() {
    check(Ifc2x3::SCHEMA);
}

#[test]
fn ifc4() {
    check(Ifc4::SCHEMA);
}

#[test]
fn ifc4x3() {
    check(Ifc4x3::SCHEMA);
}
