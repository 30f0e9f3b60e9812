//! What is wrong with an IDS itself.

use std::fmt;

use crate::{Severity, data::schema::Schema, printable};

/// One thing that is wrong with an IDS.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remark {
    /// An error makes a check meaningless, and so fails its specification.
    pub severity: Severity,
    /// The line in the IDS, from 1.
    pub line: u32,
    /// What is wrong, in a sentence. It holds no control character.
    pub message: String,
    /// The versions in which the check has a meaning after all, though the IDS does not name them.
    pub(super) sound_in: Vec<&'static Schema>,
}

impl Remark {
    pub(super) fn new(severity: Severity, line: u32, message: &str) -> Self {
        Self { severity, line, message: printable(message), sound_in: Vec::new() }
    }

    /// `ifcVersion` is only a note, so a model of another version is held to what makes sense in it.
    pub(super) fn severity_in(&self, schema: &'static Schema) -> Severity {
        if self.sound_in.contains(&schema) { Severity::Warning } else { self.severity }
    }
}

/// One line: severity, place and message.
impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: line {}: {}", self.severity, self.line, self.message)
    }
}
