//! The tests that cross crates. They are one program, which is linked once.

mod api;
mod authoring;
mod checks;
mod culprits;
mod descriptions;
mod diffs;
mod editing;
mod evaluation;
mod graph;
mod ids;
mod indexes;
mod language;
mod merging;
mod migration;
mod model_views;
mod normative;
mod older_names;
mod operators;
mod properties;
mod property_edits;
mod property_values;
mod queries;
mod reading;
mod reports;
mod round_trips;
mod scenes;
mod schemas;
mod starter;
mod subsets;
mod tables;
mod traits;
mod validating;
mod versions;
mod witnesses;
mod writing;
mod xml;

use ifc_express::{AnyVersion, Finding, HasRules, Model, Version};
use ifc_express_tests::file;

fn read<V: Version>(schema: &str, data: &str) -> Model<V> {
    Model::read(file(schema, data).as_bytes()).unwrap()
}

/// `samples/house.ifc`, which is the same text in IFC4 and in IFC4X3.
fn sample_house<V: Version>(schema: &str) -> Model<V> {
    let text = include_str!("../../samples/house.ifc").replace("IFC4X3_ADD2", schema);
    Model::read(text.as_bytes()).unwrap()
}

fn ifc4(data: &str) -> Model<AnyVersion> {
    read("IFC4", data)
}

/// Each finding as its rule or kind, and its instance.
fn codes<V: HasRules>(model: &Model<V>) -> Vec<String> {
    let code = |finding: &Finding| {
        finding
            .number
            .map_or(finding.code().to_owned(), |number| format!("{} #{number}", finding.code()))
    };
    model.validate().findings().iter().map(code).collect()
}

fn messages<V: HasRules>(model: &Model<V>) -> Vec<String> {
    model.validate().into_findings().into_iter().map(|finding| finding.message).collect()
}

fn text<V>(model: &Model<V>) -> String {
    let mut bytes = Vec::new();
    model.write(&mut bytes, ifc_express::Format::Step).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The lines of the data section as they are written.
fn data<V>(model: &Model<V>) -> String {
    let text = text(model);
    text.split_once("DATA;\n")
        .unwrap()
        .1
        .strip_suffix("ENDSEC;\nEND-ISO-10303-21;\n")
        .unwrap()
        .trim_end()
        .to_owned()
}

/// The value of an attribute as people see it.
fn get<V>(model: &Model<V>, number: u64, attribute: &str) -> String {
    model.by_number(number).unwrap().get(attribute).unwrap().to_string()
}
