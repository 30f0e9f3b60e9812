//! What is true of IFC and not of every EXPRESS schema, for all its versions at once.
//!
//! `names` lies at the bottom and `graph` on that. All else asks those two.

pub mod author;
pub mod check;
pub mod compare;
pub mod graph;
pub mod merge;
pub mod migrate;
pub mod names;
pub mod openings;
pub mod properties;
#[cfg(feature = "query")]
pub mod query;
mod subset;
