//! The properties and quantities of an object, as rows of a table.

use ifc_express::{
    Instance, Value,
    properties::{Measure, Property, PropertyTree, PropertyValue, Units},
};
use serde::Serialize;

use crate::list::{Page, shortened};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Row {
    set: String,
    /// Tells two sets of one name apart.
    set_number: String,
    is_inherited: bool,
    name: String,
    /// How many complex properties it lies within.
    depth: usize,
    /// With its unit.
    value: String,
}

/// A property, or a part of one, before it is put into words.
struct Entry<'m> {
    property: Property<'m>,
    depth: usize,
    is_cut: bool,
}

pub fn page(object: Instance<'_>, units: &Units, start: usize) -> Page<Row> {
    let mut properties = object.properties();
    properties.sort_by_key(|property| (property.set, property.set_instance.number()));
    let mut entries = Vec::new();
    for property in properties {
        flatten(&property.tree(), 0, &mut entries);
    }
    Page::of(&entries, start, |Entry { property, depth, is_cut }| Row {
        set: shortened(property.set),
        set_number: property.set_instance.number().to_string(),
        is_inherited: property.is_inherited,
        name: shortened(property.name),
        depth: *depth,
        value: match is_cut {
            true => "(its parts are not listed, as it holds itself or is nested too deep)".into(),
            false => shortened(&words(property, units)),
        },
    })
}

fn flatten<'m>(tree: &PropertyTree<'m>, depth: usize, entries: &mut Vec<Entry<'m>>) {
    entries.push(Entry { property: tree.property, depth, is_cut: tree.is_cut });
    for part in &tree.parts {
        flatten(part, depth + 1, entries);
    }
}

fn words(property: &Property<'_>, units: &Units) -> String {
    if property.is_complex() {
        return String::new();
    }
    let values = Vec::from_iter(property.measures(units).iter().map(with_unit));
    match property.value() {
        PropertyValue::Bounded(_) => {
            let bounds = ["from", "to", "set to"].into_iter().zip(values);
            let given = bounds.filter(|(_, value)| !value.is_empty());
            Vec::from_iter(given.map(|(word, value)| format!("{word} {value}"))).join(" ")
        }
        PropertyValue::Table(_) => {
            Vec::from_iter(values.chunks(2).map(|row| row.join(" → "))).join("\n")
        }
        _ => values.join(", "),
    }
}

fn with_unit(measure: &Measure<'_>) -> String {
    let value = match measure.value {
        Value::Unset | Value::Derived => return String::new(),
        Value::String(text) => text.to_owned(),
        Value::Instance(instance) => instance.to_string(),
        Value::Real(number) if number.fract() == 0.0 && number.abs() < 1e16 => number.to_string(),
        other => other.to_string(),
    };
    match &measure.unit {
        Some(unit) => format!("{value} {}", unit.symbol()),
        None => value,
    }
}
