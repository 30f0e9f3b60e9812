//! What is true of IFC and not of every EXPRESS schema, for all its versions at once.
//!
//! `names` lies at the bottom and `graph` on that. All else asks those two.
//!
//! Most programs use little of this. So what the default features have of it is `#[inline]` or
//! generic, and is compiled only where it is called.

#[cfg(feature = "editing")]
pub mod author;
pub mod check;
#[cfg(feature = "compare")]
pub mod compare;
pub mod graph;
#[cfg(feature = "editing")]
pub mod merge;
pub mod migrate;
pub mod names;
pub mod openings;
pub mod properties;
#[cfg(feature = "query")]
pub mod query;
#[cfg(feature = "reports")]
pub mod reports;
#[cfg(feature = "editing")]
mod subset;
