//! What is written by hand in this crate. `cargo xtask gen` leaves this folder alone.

#[cfg(feature = "descriptions")]
pub mod descriptions;
#[cfg(feature = "translations")]
pub mod translations;
