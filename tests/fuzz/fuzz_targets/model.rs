//! Any bytes are read, checked, reported on and edited without a panic, and what is written reads
//! back the same.

#![no_main]

use std::{io, sync::LazyLock};

use ifc_express::{
    AnyVersion, Format, Id, ReadOptions,
    author::Profile,
    check::Checks,
    ids::Ids,
    normative::Normative,
    properties::PropertyValue,
    psets,
    query::{CsvOptions, Table},
    reports::{ReportFormat, Reports, Source},
};

type Model = ifc_express::Model<AnyVersion>;

static IDS: LazyLock<Ids> = LazyLock::new(|| {
    let text = &include_bytes!("../../samples/house.ids")[..];
    Ids::read::<AnyVersion>(text, psets::templates).expect("the sample is an IDS")
});

const KEYS: [&str; 7] =
    ["Name", "type.Name", "storey.Name", "material.Name", "Pset_WallCommon.IsExternal", "x", "z"];

fn write(model: &Model) -> Vec<u8> {
    let mut bytes = Vec::new();
    model.write(&mut bytes, Format::Step).expect("a vector takes all");
    bytes
}

fn values(model: &Model) -> Vec<String> {
    let values = model.instances().flat_map(|instance| instance.values());
    values.map(|value| value.to_string()).collect()
}

fn check_and_report(bytes: &[u8], options: &ReadOptions) {
    let mut source = Source::new("fuzz.ifc", io::Cursor::new(bytes)).with_options(options);
    let model = Model::read_with(&mut source, options).expect("it has been read before");
    let checks = Checks::new().with(Normative::new(psets::templates)).with(&*IDS);
    let mut reports = Reports::new();
    reports.push(source.validate(&model, &checks));
    let formats = [ReportFormat::Html, ReportFormat::Bcf, ReportFormat::Sarif, ReportFormat::Csv];
    reports.write(io::sink(), formats[bytes.len() % 4]).expect("a sink takes all");
}

fn tabulate(model: &Model) -> Vec<u8> {
    let mut csv = Vec::new();
    let objects = model.select("IfcProduct").expect("every version has products");
    let table = Table::in_si(model, &objects, &KEYS, psets::templates).expect("the keys are sound");
    table.write_csv(&mut csv, &CsvOptions::new()).expect("a vector takes all");
    csv
}

/// An edit that fails must change nothing.
fn edit(model: &Model, object: Id, other: Id, choice: usize) {
    let mut copy = model.clone();
    let twin = |id: Id| copy.twin(id).expect("a copy has all instances");
    let (object, other) = (twin(object), twin(other));
    let flag = || PropertyValue::single("IfcBoolean", true);
    let has_worked = match choice % 10 {
        0 => copy.remove_objects([object]).is_ok(),
        1 => copy.extract([object, other]).map(|part| _ = part.validate()).is_ok(),
        2 => copy.merge(model).is_ok(),
        3 => copy.create_object("IfcWall", object, "Wall").is_ok(),
        4 => copy.place(object, [1.0, 2.0, 3.0]).is_ok(),
        5 => copy.extrude(object, Profile::circle(1.0), 2.0).is_ok(),
        6 => copy.assign_type([object], other).is_ok(),
        7 => copy.assign_material([object], other).is_ok(),
        8 => copy.assign_properties([object], "Pset_WallCommon", [("IsExternal", flag())]).is_ok(),
        _ => copy.apply_csv(&tabulate(model)[..], &CsvOptions::new(), psets::templates).is_ok(),
    };
    assert!(has_worked || write(&copy) == write(model), "a failed edit has left a trace");
    copy.validate();
    model.diff(&copy);
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options = ReadOptions::new().max_unzipped_size(1 << 20).chunk_size(1 << 14);
    let Ok(model) = Model::read_with(bytes, &options) else { return };
    let (report, written) = (model.validate(), write(&model));

    let cut = Model::read_with(bytes, &options.clone().chunk_size(1 + bytes.len() % 200));
    let cut = cut.expect("chunks change nothing");
    assert!(cut.validate() == report && write(&cut) == written, "chunks change nothing");

    let Some(schema) = model.schema() else { return check_and_report(bytes, &options) };
    let again = Model::read_with(&written[..], &options.clone().schema(schema.name()));
    let again = again.expect("the writer writes a model");
    let (before, after) = (values(&model), values(&again));
    // A malformed value of ifcXML could break a statement, so it is written as a string.
    let is_xml = bytes.trim_ascii_start().starts_with(b"<");
    if is_xml && before.iter().any(|value| value.contains("(invalid)")) {
        assert!(before.len() == after.len() && write(&again) == written);
    } else {
        assert_eq!(after, before);
    }

    check_and_report(bytes, &options);
    let ids = Vec::from_iter(model.instances().map(|instance| instance.to_id()));
    let seed =
        bytes.iter().fold(0_usize, |sum, &byte| sum.wrapping_mul(31).wrapping_add(byte.into()));
    if !ids.is_empty() {
        edit(&model, ids[(seed >> 8) % ids.len()], ids[(seed >> 20) % ids.len()], seed);
    }
});
