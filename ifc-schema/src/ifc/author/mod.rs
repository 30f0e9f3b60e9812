//! Making a model, in any version.
