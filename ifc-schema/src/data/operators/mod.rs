//! EXPRESS's operators and built-in functions.
//!
//! A value in a rule is a `T` or, where it may be `?`, an `Option<T>`; the operators take both.

mod aggregate;
mod arithmetic;
mod build;
mod compare;
mod evaluation;
mod format;
mod join;
mod kept;
mod late;
pub mod math;
mod members;
mod operand;
pub mod query;
mod stand_in;
mod text;
mod type_of;

pub use self::{
    aggregate::{AggregateOperand, AnyAggregate},
    arithmetic::{NumericOperand, range, range_by, range_of_numbers},
    compare::{hash_value, instance_equal},
    evaluation::{Memo, begin, constructed, give_up, nested, recursive, step, untranslated, watch},
    kept::Kept,
    members::MemberIndex,
    operand::Operand,
    text::TextOperand,
    type_of::has_type,
};
