//! What every layer needs, and what knows nothing of models.

#[cfg(any(feature = "query", feature = "reports"))]
pub mod csv;
pub mod encoding;
mod error;
pub mod text;
pub mod threads;
pub mod transcoder;

pub use self::error::{Error, Limit};
