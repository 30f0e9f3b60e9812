//! What is true of IFC and not of every EXPRESS schema. It works by name, on any version.

pub mod migrate;
#[cfg(feature = "xml")]
pub mod mvd;
pub mod openings;
pub mod properties;
mod walk;
