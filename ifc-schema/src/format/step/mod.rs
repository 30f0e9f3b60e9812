//! The clear text encoding of ISO 10303-21: `.ifc` and `.stp` files.

mod read;
mod write;

#[cfg(feature = "xml")]
pub use self::write::{quoted, record};
pub use self::{read::read, write::write};
