//! Migration between the versions.

mod by_name;
mod downward;
mod round_trips;
mod tables;
mod upward;

use ifc_express::{
    AnyVersion, Model,
    migrate::{ChangeKind, Migration},
};

use crate::{data, read};

/// IFC2X3 demands an owner history, which is #90.
const HISTORY: &str = "#90=IFCOWNERHISTORY(#91,#94,$,.NOCHANGE.,$,$,$,0);\
    #91=IFCPERSONANDORGANIZATION(#92,#93,$);#92=IFCPERSON($,'a',$,$,$,$,$,$);\
    #93=IFCORGANIZATION($,'b',$,$,$);#94=IFCAPPLICATION(#93,'1','c','d');";

/// A context, which is #80. It is at #81.
const CONTEXT: &str = "#80=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,#81,$);\
    #81=IFCAXIS2PLACEMENT3D(#82,$,$);#82=IFCCARTESIANPOINT((0.,0.,0.));";

/// Each `@` stands for another GlobalId.
fn model(schema: &str, data: &str) -> Model<AnyVersion> {
    let mut parts = data.split('@');
    let mut text = parts.next().unwrap().to_owned();
    for (number, part) in (1..).zip(parts) {
        text += &format!("'{number:022}'{part}");
    }
    read(schema, &text)
}

fn migrated(from: &str, to: &str, data: &str) -> Migration<AnyVersion> {
    model(from, data).migrate(to).unwrap()
}

/// A valid model, migrated to a valid one without a loss.
#[track_caller]
fn lossless(from: &str, to: &str, text: &str) -> Model<AnyVersion> {
    let old = model(from, &format!("{text}{}", if from == "IFC2X3" { HISTORY } else { "" }));
    assert!(old.validate().is_valid(), "{:#?}", old.validate().findings());
    let migration = old.migrate(to).unwrap();
    assert_eq!(losses(&migration), [""; 0], "{}", data(&migration.model));
    assert!(migration.report.is_valid(), "{:#?}", migration.report.findings());
    migration.model
}

fn losses(migration: &Migration<AnyVersion>) -> Vec<&str> {
    let lost = migration.changes.iter().filter(|change| change.kind == ChangeKind::Lost);
    lost.map(|change| &*change.message).collect()
}

fn entity(model: &Model<AnyVersion>, number: u64) -> &str {
    model.by_number(number).map_or("nothing", |instance| instance.entity_name())
}

/// What a path of attributes leads to, through the first element of each aggregate on the way.
fn follow(model: &Model<AnyVersion>, number: u64, path: &str) -> String {
    let start = ifc_express::Value::Instance(model.by_number(number).unwrap());
    let end = path.split('.').fold(start, |value, attribute| {
        let one = value.as_aggregate().map_or(value, |elements| elements.get(0).unwrap());
        one.as_instance().unwrap().get(attribute).unwrap()
    });
    end.to_string()
}

/// Each as `Set.Name=value`, sorted.
fn properties(model: &Model<AnyVersion>, number: u64) -> Vec<String> {
    let mut all: Vec<String> = (model.by_number(number).unwrap().properties().iter())
        .map(|property| {
            let value = property.simple_value().map(|value| value.untyped().to_string());
            format!("{}.{}={}", property.set, property.name, value.unwrap_or_default())
        })
        .collect();
    all.sort();
    all
}
