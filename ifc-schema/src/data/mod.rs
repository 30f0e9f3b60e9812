//! Schemas, instances and values.
//!
//! These are one knot on purpose: tables hold rule functions, which read instances, which point at
//! tables.

mod guid;
pub mod header;
mod id;
#[doc(hidden)]
pub mod key;
#[doc(hidden)]
pub mod operators;
pub mod schema;
pub mod store;
pub mod targets;
#[doc(hidden)]
pub mod typed;
pub mod value;
mod version;

pub use self::{
    guid::GlobalId,
    header::Header,
    id::{AnyEntity, Id},
    version::{Concrete, Entity, HasRules, MemberOf, NoSchema, SingleVersion, SubtypeOf, Version},
};
