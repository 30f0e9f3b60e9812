//! One module for each command: its arguments, and `run`. `selecting` is what two of them share.

pub mod apply;
pub mod completions;
pub mod convert;
pub mod describe;
pub mod diff;
pub mod extract;
pub mod info;
pub mod merge;
pub mod props;
pub mod query;
pub mod remove;
mod selecting;
pub mod show;
pub mod tree;
pub mod validate;
pub mod xsd;
