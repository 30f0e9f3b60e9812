//! Property sets and quantity sets, in any version.
//!
//! [`Instance::properties`](crate::Instance::properties) reads them and
//! [`Model::set_property`](crate::Model::set_property) writes them. The generated crate's `psets`
//! feature adds a [`PropertySet`] struct for each official set.

mod member;
#[cfg(feature = "serde")]
mod serde;
mod template;
pub(crate) mod typed;

mod write;

pub use self::{
    template::{PropertyKind, Repair, SetTemplate, Template},
    typed::{Bounded, PropertySet},
};
pub use super::graph::{
    measures::Measure,
    properties::{Property, PropertyTree, PropertyValue},
    units::{NamedUnit, Unit, Units},
};
