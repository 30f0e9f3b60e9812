//! The official property set templates, as tables and structs.

mod emit;
mod read;
mod sections;
mod translations;

pub use self::{emit::emit, read::read, sections::sections, translations::translations};
use crate::translations::Names;

pub struct Set {
    pub name: String,
    pub names: Names,
    pub applies_to: Vec<(String, Option<String>)>,
    pub properties: Vec<Property>,
}

pub struct Property {
    pub name: String,
    pub names: Names,
    pub form: Form,
    /// The type of its values, the entity that it refers to, or that of a quantity.
    pub measure: String,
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
