//! The checks that know IFC.

mod concepts;
#[cfg(feature = "xml")]
mod document;
#[cfg(feature = "ids")]
pub mod ids;
#[cfg(feature = "xml")]
pub mod mvd;
#[cfg(feature = "normative")]
pub mod normative;
mod properties;

pub use self::{concepts::Concepts, properties::Properties};
