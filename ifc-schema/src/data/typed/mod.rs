//! Between generated types and the store: how views read it, and how structs go in and out.

mod access;
mod datum;
mod record;
#[cfg(feature = "serde")]
pub mod serde;
mod stored;

pub use self::{
    access::Access,
    datum::{Datum, Declared, Unwrap, View, Viewed, id_of},
    record::{Field, Fields, Record, clone_record, debug_record, equal_records, list_fields},
    stored::{
        EnumerationItem, Stored, debug_item, display_stored, enumeration_item, parse_item,
        read_member, write_member,
    },
};
