//! The library as the page's worker calls it. Requests and answers are JSON, whose shapes
//! `web/protocol.d.ts` declares, and errors are sentences for the user.

mod host;
mod instance;
mod list;
mod properties;
mod session;
mod settings;
mod tree;
mod value;

pub use session::Session;
