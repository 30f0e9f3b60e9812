//! Generated types as data. A value has the shape that it has in an instance.

use serde::ser::SerializeStruct;
pub use serde::{Serialize, Serializer};

use super::{Record, Stored};

/// `fields` has their names, with spaces between.
pub fn serialize_record<S: Serializer>(
    record: &impl Record,
    name: &'static str,
    fields: &'static str,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let values = record.write();
    let mut out = serializer.serialize_struct(name, values.len())?;
    for (name, value) in fields.split_whitespace().zip(&values) {
        out.serialize_field(name, value)?;
    }
    out.end()
}

pub fn serialize_stored<S: Serializer>(
    value: &impl Stored,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    value.write().serialize(serializer)
}
