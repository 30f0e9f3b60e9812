//! The official property set templates, as tables and structs.

mod emit;
mod read;
mod repair;
mod sections;
mod translations;

pub use self::{emit::emit, read::read, sections::sections, translations::translations};
use crate::translations::Names;

pub struct Set {
    pub name: String,
    pub names: Names,
    pub applies_to: Vec<(String, Option<String>)>,
    pub properties: Vec<Property>,
    pub owners: Owners,
    /// The name and the reason of each that was made.
    pub repairs: Vec<(String, String)>,
}

/// Which objects may have a set, by the type of its template.
#[derive(Clone, Copy)]
pub enum Owners {
    Any,
    Occurrences,
    TypeObjects,
}

pub struct Property {
    pub name: String,
    pub names: Names,
    pub form: Form,
    /// The type of its values, the entity that it refers to, or that of a quantity.
    pub measure: String,
    /// Whether the template names no defined type, so that `measure` only stands in for one.
    pub is_untyped: bool,
    /// Its name in the template, if that was repaired.
    pub misnomer: Option<String>,
}

pub enum Form {
    Single,
    Enumerated { name: String, items: Vec<String> },
    Bounded,
    List,
    Table { defined: String },
    Reference,
    Complex(Vec<Property>),
    Quantity,
}
