//! What every layer needs, and what knows nothing of models.

pub mod code_page;
pub mod encoding;
mod error;
pub mod text;
pub mod threads;
pub mod utf16;

pub use self::error::{Error, Limit};
