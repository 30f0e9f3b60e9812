//! What the reader and the checks have to say about a model.

mod finding;
mod outcome;
#[cfg(feature = "serde")]
mod serde;

pub use self::{
    finding::{Finding, FindingKind, Severity},
    outcome::SpecificationOutcome,
};

/// All findings on a model, in a fixed order: by line, and then as they were found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    findings: Vec<Finding>,
    specifications: Vec<SpecificationOutcome>,
}

impl Report {
    pub(crate) fn new(mut findings: Vec<Finding>) -> Self {
        // What is about no place comes last, and so do instances that no file has had.
        findings.sort_by_key(|finding| {
            let is_on_whole_header = finding.kind == FindingKind::Header && finding.line.is_none();
            (!is_on_whole_header, finding.line.is_none(), finding.line, finding.number)
        });
        Self { findings, specifications: Vec::new() }
    }

    pub(crate) fn with_specifications(self, specifications: Vec<SpecificationOutcome>) -> Self {
        Self { specifications, ..self }
    }

    /// Whether no finding is an error.
    pub fn is_valid(&self) -> bool {
        self.findings.iter().all(|finding| finding.severity != Severity::Error)
    }

    /// The findings.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// How the model did against each specification of each IDS, in their order. Findings that were
    /// [left out](crate::check::Checks::ignore) still count here.
    pub fn specifications(&self) -> &[SpecificationOutcome] {
        &self.specifications
    }

    /// This report and another on the same model, as one.
    #[must_use]
    pub fn merge(mut self, other: Report) -> Self {
        self.findings.extend(other.findings);
        self.specifications.extend(other.specifications);
        Self::new(self.findings).with_specifications(self.specifications)
    }

    /// The findings, to keep or change.
    pub fn into_findings(self) -> Vec<Finding> {
        self.findings
    }
}
