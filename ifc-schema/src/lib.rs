//! What the code that ifc-express generates stands on: schema tables, the instance store, EXPRESS
//! values and operators, file formats and the validator.
//!
//! Programs depend on a generated crate, such as `ifc-express`, which re-exports all of this.

mod error;
#[doc(hidden)]
pub mod express;
mod finding;
mod format;
mod guid;
mod header;
mod ifc;
mod model;
mod parallel;
pub mod schema;
mod step;
mod store;
mod validate;
mod value;
#[cfg(feature = "xml")]
mod xml;

#[cfg(feature = "xml")]
pub use crate::ifc::mvd;
pub use crate::{
    error::{Error, Limit},
    finding::{Finding, FindingKind, Report, Severity, printable},
    format::Format,
    guid::GlobalId,
    header::Header,
    ifc::{migrate, openings, properties},
    model::{
        AnyEntity, Concrete, Entity, HasRules, Id, Model, NoSchema, ReadOptions, SharedView,
        SingleVersion, SubtypeOf, Version,
    },
    value::{
        Aggregate, Array, Bag, Binary, BinaryRef, Instance, InvalidText, Iter, List, Logical,
        Number, OwnedValue, Select, Set, Typed, Value,
    },
};
