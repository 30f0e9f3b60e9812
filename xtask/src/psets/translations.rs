//! The names of sets and their properties in natural languages.

use super::{Form, Property, Set};
use crate::translations::{Names, table};

pub fn translations(sets: &[Set], credit: &str) -> String {
    let rows: String =
        sets.iter().map(|set| rows(&set.name, &set.names, &set.properties)).collect();
    table(credit, &rows)
}

fn rows(path: &str, names: &Names, properties: &[Property]) -> String {
    let below = properties.iter().map(|property| {
        let parts = if let Form::Complex(parts) = &property.form { &parts[..] } else { &[] };
        rows(&format!("{path}.{}", property.name), &property.names, parts)
    });
    [names.row(path)].into_iter().chain(below).collect()
}
