//! The properties and quantities of an object, as rows of a table.

use ifc_express::{
    Instance, Value,
    properties::{Measure, Property, PropertyTree, PropertyValue, Units},
};
use serde::Serialize;

use crate::{
    list::{PAGE, Page, shortened},
    value::Shown,
};

const CUT: &str = "(its parts are not listed, as it holds itself or is nested too deep)";

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Row<'m> {
    set: String,
    /// Tells two sets of one name apart.
    set_number: String,
    is_inherited: bool,
    name: String,
    /// How many complex properties it lies within.
    depth: usize,
    /// The pieces of one phrase.
    value: Vec<Shown<'m>>,
}

/// A property, or a part of one, before it is put into words.
struct Entry<'m> {
    property: Property<'m>,
    depth: usize,
    is_cut: bool,
}

pub fn page<'m>(object: Instance<'m>, units: &Units, start: usize) -> Page<Row<'m>> {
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
            true => vec![words(CUT)],
            false => phrase(property, units),
        },
    })
}

fn flatten<'m>(tree: &PropertyTree<'m>, depth: usize, entries: &mut Vec<Entry<'m>>) {
    entries.push(Entry { property: tree.property, depth, is_cut: tree.is_cut });
    for part in &tree.parts {
        flatten(part, depth + 1, entries);
    }
}

/// Its values, with words and signs between them.
fn phrase<'m>(property: &Property<'m>, units: &Units) -> Vec<Shown<'m>> {
    if property.is_complex() {
        return Vec::new();
    }
    let measures = property.measures(units);
    let values = measures.iter().take(PAGE).map(with_unit);
    let mut pieces = match property.value() {
        PropertyValue::Bounded(_) => range(values),
        PropertyValue::Table(_) => joined(values, &[" → ", "\n"]),
        _ => joined(values, &[", "]),
    };
    if pieces.is_empty() {
        pieces.push(Shown::Unset);
    } else if measures.len() > PAGE {
        pieces.push(words(format!("… ({} more)", measures.len() - PAGE)));
    }
    pieces
}

/// `from 650 mm to 1200 mm`, out of the two bounds and the set point.
fn range<'m>(values: impl Iterator<Item = Shown<'m>>) -> Vec<Shown<'m>> {
    let mut pieces = Vec::new();
    for (word, value) in ["from", "to", "set to"].into_iter().zip(values) {
        if !matches!(value, Shown::Unset) {
            let space = if pieces.is_empty() { "" } else { " " };
            pieces.extend([words(format!("{space}{word} ")), value]);
        }
    }
    pieces
}

/// The separators take turns.
fn joined<'m>(values: impl Iterator<Item = Shown<'m>>, separators: &[&str]) -> Vec<Shown<'m>> {
    let followed = values.zip(separators.iter().cycle());
    let mut pieces = Vec::from_iter(followed.flat_map(|(value, &sign)| [value, words(sign)]));
    pieces.pop();
    pieces
}

fn words<'m>(text: impl Into<String>) -> Shown<'m> {
    Shown::Words { text: text.into() }
}

fn with_unit<'m>(measure: &Measure<'m>) -> Shown<'m> {
    let value = match measure.value {
        Value::Real(number) if number.fract() == 0.0 && number.abs() < 1e16 => number.to_string(),
        other => match Shown::of(other, 0) {
            Shown::Literal { .. } | Shown::List { .. } => other.to_string(),
            shown => return shown,
        },
    };
    words(shortened(&match &measure.unit {
        Some(unit) => format!("{value} {}", unit.symbol()),
        None => value,
    }))
}
