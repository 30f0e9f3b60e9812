//! What the code that ifc-express generates stands on: schema tables, the instance store, EXPRESS
//! values and operators, file formats and the validator.
//!
//! Programs depend on a generated crate, such as `ifc-express`, which re-exports all of this.

// The layers, from the bottom up. Each uses only those before it.
mod base;

mod data;

mod report;

mod format;

mod validate;

mod model;

mod ifc;

#[doc(hidden)]
pub mod express;

#[cfg(feature = "ids")]
pub use crate::ifc::check::ids;
#[cfg(feature = "xml")]
pub use crate::ifc::check::mvd;
#[cfg(feature = "normative")]
pub use crate::ifc::check::normative;
#[cfg(feature = "compare")]
pub use crate::ifc::compare;
#[cfg(feature = "query")]
pub use crate::ifc::query;
#[cfg(feature = "reports")]
pub use crate::ifc::reports;
#[cfg(feature = "editing")]
pub use crate::ifc::{author, merge};
#[doc(hidden)]
pub use crate::{base::text::spelling_distance, ifc::names::disagreements as disagreeing_names};
pub use crate::{
    base::{Error, Limit, encoding::Encoding, text::printable},
    data::{
        AnyEntity, Concrete, Entity, GlobalId, HasRules, Header, Id, MemberOf, NoSchema,
        SingleVersion, SubtypeOf, Version, schema,
        value::{
            Aggregate, Array, Bag, Binary, BinaryRef, Instance, InvalidText, Iter, List, Logical,
            Number, OwnedValue, Select, Set, Typed, Value,
        },
    },
    format::{Format, ReadOptions},
    ifc::{graph, migrate, openings, properties},
    model::{Complex, Model, SharedView},
    report::{Finding, FindingKind, Report, Severity},
};

pub mod check {
    //! Checks beyond those of the schema, and how to write one.
    //!
    //! [`Checks`] lists those to run, and [`Model::validate_with`](crate::Model::validate_with) runs
    //! them. A check of your own implements [`Check`]; the guide of `ifc-express` has an example.

    pub use crate::{
        ifc::check::{Concepts, Properties},
        report::SpecificationOutcome,
        validate::{Check, CheckRule, Checks, Deprecated, Inspection},
    };
}
