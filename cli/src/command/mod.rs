//! One module for each command: its arguments, and `run`.

pub mod convert;
pub mod info;
pub mod props;
pub mod show;
pub mod validate;
