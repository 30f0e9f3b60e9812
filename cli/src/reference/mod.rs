//! The reference pages: from a name to a subject, from the tables to its page, and that as text or a diagram.

pub mod diagram;
mod hierarchy;
pub mod lookup;
pub mod normative;
pub mod page;
pub mod search;
pub mod text;
