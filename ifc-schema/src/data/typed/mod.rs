//! Between generated types and the store: how views read it, and how structs go in and out.

mod access;
mod datum;
mod stored;

pub use self::{
    access::Access,
    datum::{Datum, Declared, View, id_of},
    stored::{
        Field, Fields, Record, Stored, debug_record, enumeration_item, equal_records, list_fields,
        parse_item, read_member, write_member,
    },
};
