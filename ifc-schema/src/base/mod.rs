//! What every layer needs, and what knows nothing of models.

#[cfg(feature = "query")]
pub mod csv;
pub mod encoding;
mod error;
pub mod text;
pub mod threads;
pub mod transcoder;

pub use self::error::{Error, Limit};
