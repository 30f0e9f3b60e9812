//! What a change of a schema does to the generated files.

use std::collections::BTreeMap;

use ifc_express_codegen::{Options, Schema};
use similar::{ChangeTag, TextDiff};

const SHARED: &str = "
    TYPE Label = STRING; END_TYPE;
    TYPE Length = REAL; END_TYPE;
    ENTITY Root; Name : Label; END_ENTITY;";

/// With a rule, an inverse attribute and shared types, it has a place in every table and list.
fn entity(name: &str) -> String {
    format!(
        "ENTITY {name} SUBTYPE OF (Root); Tag : Label; Width : Length; Next : OPTIONAL {name};
         INVERSE Before : SET OF {name} FOR Next;
         WHERE Wide : Width > 0.0; END_ENTITY;"
    )
}

fn files(schema: &Schema, previous: &Schema) -> BTreeMap<String, String> {
    let mut options = Options::new("crate::yard");
    (options.previous, options.changes) = (Some("OLD".to_owned()), previous.diff(schema));
    schema.emit(&options).into_iter().map(|file| (file.path, file.text)).collect()
}

#[test]
fn one_more_entity_changes_few_lines_outside_its_file() {
    let parts: String = (100..200).map(|number| entity(&format!("Part{number}"))).collect();
    let [previous, old, new] =
        [SHARED.to_owned(), SHARED.to_owned() + &parts, entity("Arch") + SHARED + &parts]
            .map(|text| Schema::compile("yard.exp", text, &[]).unwrap());
    let (old, mut new) = (files(&old, &previous), files(&new, &previous));

    assert!(new.remove("entities/arch.rs").is_some());
    assert!(old.keys().eq(new.keys()));
    let changed_lines = |(path, text): (&String, &String)| {
        let diff = TextDiff::from_lines(text, &new[path]);
        diff.iter_all_changes().filter(|change| change.tag() != ChangeTag::Equal).count()
    };
    let changed: usize = old.iter().map(changed_lines).sum();
    assert!((1..=60).contains(&changed), "{changed} lines have changed");
}
