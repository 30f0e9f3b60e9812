//! A specification as it has been read.

use std::fmt;

use super::{
    facet::{Facet, Verdict},
    remark::Remark,
};
use crate::GlobalId;

#[derive(Debug)]
pub struct Specification {
    pub name: String,
    /// It does not depend on the position, or on the requirements.
    pub identity: GlobalId,
    pub description: Option<String>,
    pub instructions: Option<String>,
    /// The names in `ifcVersion`.
    pub versions: Vec<String>,
    /// Whether the model must, may or must not have an object that it applies to.
    pub cardinality: Cardinality,
    /// The entity facet comes first.
    pub applicability: Vec<Clause>,
    pub requirements: Vec<Clause>,
    pub remarks: Vec<Remark>,
}

/// A facet in its place.
#[derive(Debug)]
pub struct Clause {
    pub facet: Box<dyn Facet>,
    /// It depends only on what the facet demands.
    pub identity: GlobalId,
    pub line: u32,
    pub cardinality: Cardinality,
    pub instructions: Option<String>,
    pub uri: Option<String>,
    /// Whether a part of it could not be understood, so that it must not be applied.
    pub is_broken: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cardinality {
    Required,
    Optional,
    Prohibited,
}

impl Clause {
    pub fn accepts(&self, verdict: Verdict) -> bool {
        match self.cardinality {
            Cardinality::Required => verdict == Verdict::Met,
            Cardinality::Optional => matches!(verdict, Verdict::Met | Verdict::Absent),
            Cardinality::Prohibited => verdict != Verdict::Met,
        }
    }
}

/// What it demands of an object, in a sentence.
impl fmt::Display for Clause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let facet = &self.facet;
        match self.cardinality {
            Cardinality::Required => write!(f, "it must {facet}"),
            Cardinality::Optional => {
                write!(f, "it must {facet}, if it has {} at all", facet.topic())
            }
            Cardinality::Prohibited => write!(f, "it must not {facet}"),
        }
    }
}
