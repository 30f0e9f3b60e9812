//! Property sets and quantity sets, in any version.
//!
//! [`Instance::properties`](crate::Instance::properties) reads them and
//! [`Model::set_property`](crate::Model::set_property) writes them. The generated crate's `psets`
//! feature adds a [`PropertySet`] struct for each official set.

mod check;
mod read;
mod template;
pub(crate) mod typed;
mod units;
mod write;

pub use self::{
    read::{Property, PropertyValue},
    template::{PropertyKind, SetTemplate, Template},
    typed::{Bounded, PropertySet},
    units::{Unit, Units},
};
