//! The checks that know IFC.

mod concepts;
#[cfg(feature = "xml")]
pub mod mvd;
mod properties;

pub use self::{concepts::Concepts, properties::Properties};
