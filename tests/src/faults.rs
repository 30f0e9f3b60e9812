//! The small schemas in `schemas/faults`, each of which shows one point of EXPRESS or one defect.

use ifc_express::{HasRules, Model};

/// A schema that generates code.
pub struct Case {
    /// That of its module.
    pub name: &'static str,
    /// Its EXPRESS.
    pub text: &'static str,
    /// Validates a file of it.
    pub findings: fn(&str) -> Vec<String>,
}

fn findings<V: HasRules>(file: &str) -> Vec<String> {
    match Model::<V>::read(file.as_bytes()) {
        Ok(model) => model.validate().findings().iter().map(ToString::to_string).collect(),
        Err(error) => panic!("{error}"),
    }
}

include!(concat!(env!("OUT_DIR"), "/faults.rs"));
