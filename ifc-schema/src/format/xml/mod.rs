//! ifcXML: IFC's configuration of ISO 10303-28. `docs/ifcxml.md` shows the forms.

mod mapping;
mod read;
mod write;
mod xsd;

pub use self::{read::read, write::write};

/// The fields of an XML header in their order, each with its place in [`crate::data::header::REQUIRED`].
const HEADER: [(&str, (usize, usize)); 8] = [
    ("name", (1, 0)),
    ("time_stamp", (1, 1)),
    ("author", (1, 2)),
    ("organization", (1, 3)),
    ("preprocessor_version", (1, 4)),
    ("originating_system", (1, 5)),
    ("authorization", (1, 6)),
    ("documentation", (0, 0)),
];
