//! The normative rules of buildingSMART's Validation Service.
