//! The clear text encoding of ISO 10303-21: `.ifc` and `.stp` files.

mod code_page;
mod read;
mod write;

#[cfg(feature = "xml")]
pub use self::{
    code_page::decode,
    write::{quoted, record},
};
pub use self::{read::read, write::write};
