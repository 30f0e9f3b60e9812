//! All that generated code names. Nothing here is part of the public interface.

mod macros;

/// The tables, with their constructors.
pub mod table {
    pub use crate::data::schema::{
        constraint::Subtypes,
        role::{Role, RoleId},
        *,
    };
}

pub use crate::{
    __entity as entity, __enumeration as enumeration, __indices as indices, __keys as keys,
    __newtype as newtype, __on_view as on_view, __properties as properties, __select as select,
    __shared_view as shared_view, __version as version, Aggregate, Array, Bag, Binary, BinaryRef,
    Error, GlobalId, Id, Instance, List, Logical, Model, Number, OwnedValue, Select, Set,
    SharedView, Value,
    data::{
        key::{AttributeKey, TypeKey},
        operators::{
            AggregateOperand, AnyAggregate, NumericOperand, Operand, TextOperand, begin,
            constructed, math, nested, query, range, range_by, range_of_numbers, recursive, step,
            untranslated,
        },
        store::Scope,
        typed::*,
    },
    ifc::properties::typed::{PropertyField, Scalar, item_position, load_complex, store_complex},
    validate::check_alone as check,
};
