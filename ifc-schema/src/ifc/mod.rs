//! What is true of IFC and not of every EXPRESS schema. It works by name, on any version.

pub mod migrate;
