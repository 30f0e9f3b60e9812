//! One module for each command: its arguments, and `run`.

pub mod completions;
pub mod convert;
pub mod describe;
pub mod info;
pub mod props;
pub mod show;
pub mod validate;
pub mod xsd;
