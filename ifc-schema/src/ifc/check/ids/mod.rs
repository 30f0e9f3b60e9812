//! Information Delivery Specifications.

pub use crate::report::SpecificationOutcome;
