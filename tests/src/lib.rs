//! What the tests share.

#[rustfmt::skip]
pub mod starter;
