//! EXPRESS's operators and built-in functions, for generated code alone.
//!
//! Nothing here is part of the public interface. A value in a rule is a `T` or, where it may be
//! `?`, an `Option<T>`; the operators take both.

mod access;
mod aggregate;
mod arithmetic;
mod build;
mod compare;
mod datum;
mod evaluation;
mod format;
mod macros;
mod members;
mod operand;
mod stored;
pub mod table;
mod text;

#[cfg(feature = "xml")]
pub(crate) use self::operand::has_type;
pub use self::{
    access::Access,
    aggregate::{AggregateOperand, AnyAggregate},
    arithmetic::{NumericOperand, RealOperand, atan, range, range_by},
    datum::{Datum, Declared, View, id_of},
    evaluation::{begin, constructed, nested, recursive, step},
    operand::Operand,
    stored::{
        Field, Fields, Record, Stored, check, debug_record, enumeration_item, equal_records,
        list_fields, parse_item, read_member, write_member,
    },
    text::TextOperand,
};
pub(crate) use self::{
    compare::{hash_value, instance_equal},
    evaluation::{Memo, give_up, watch},
    members::MemberIndex,
};
pub use crate::{
    __entity as entity, __enumeration as enumeration, __newtype as newtype,
    __properties as properties, __select as select, __shared_view as shared_view,
    __version as version, Aggregate, Array, Bag, Binary, BinaryRef, Error, GlobalId, Id, Instance,
    List, Logical, Model, Number, OwnedValue, Select, Set, SharedView, Value,
    ifc::properties::typed::{PropertyField, Scalar, item_position, load_complex, store_complex},
    store::Scope,
};
