//! Selecting objects, and tables of their values.
