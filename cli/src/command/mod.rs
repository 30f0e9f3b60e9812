//! One module for each command: its arguments, and `run`.

pub mod apply;
pub mod completions;
pub mod convert;
pub mod describe;
pub mod diff;
pub mod info;
pub mod props;
pub mod query;
pub mod show;
pub mod tree;
pub mod validate;
pub mod xsd;
