//! What all answers are made of. None grows with the model.

use ifc_express::{Instance, Value};
use serde::Serialize;

/// How many items of a list the page gets at a time.
pub const PAGE: usize = 100;

/// How many characters of a text the page gets. A texture's may be millions.
const LONGEST_TEXT: usize = 2000;

/// A part of a list.
#[derive(Serialize)]
pub struct Page<T> {
    pub items: Vec<T>,
    pub total: usize,
}

impl<T> Page<T> {
    pub fn of<A>(all: &[A], start: usize, item: impl FnMut(&A) -> T) -> Self {
        Self { items: all.iter().skip(start).take(PAGE).map(item).collect(), total: all.len() }
    }
}

/// An instance, as the page names it and asks for it.
#[derive(Serialize)]
pub struct Link<'m> {
    number: String,
    entity: &'m str,
    /// Its `Name`, or else its `LongName`.
    name: Option<String>,
}

impl<'m> Link<'m> {
    pub fn to(instance: Instance<'m>) -> Self {
        Self {
            number: instance.number().to_string(),
            entity: instance.entity_name(),
            name: text(instance, "Name").or_else(|| text(instance, "LongName")).map(shortened),
        }
    }
}

/// The text of an attribute, unless it is absent or blank.
pub fn text<'m>(instance: Instance<'m>, attribute: &str) -> Option<&'m str> {
    instance.get(attribute).and_then(Value::as_str).filter(|text| !text.trim().is_empty())
}

pub fn shortened(text: &str) -> String {
    match text.char_indices().nth(LONGEST_TEXT) {
        Some((end, _)) => {
            format!("{}… ({} more characters)", &text[..end], text[end..].chars().count())
        }
        None => text.to_owned(),
    }
}
