//! What the reader and the checks have to say about a model.

mod finding;
#[cfg(feature = "serde")]
mod serde;

pub use self::finding::{Finding, FindingKind, Severity};

/// All findings on a model, in a fixed order: by line, and then as they were found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    findings: Vec<Finding>,
}

impl Report {
    pub(crate) fn new(mut findings: Vec<Finding>) -> Self {
        // What is about no place comes last, and so do instances that no file has had.
        findings.sort_by_key(|finding| {
            let is_on_whole_header = finding.kind == FindingKind::Header && finding.line.is_none();
            (!is_on_whole_header, finding.line.is_none(), finding.line, finding.number)
        });
        Self { findings }
    }

    /// Whether no finding is an error.
    pub fn is_valid(&self) -> bool {
        self.findings.iter().all(|finding| finding.severity != Severity::Error)
    }

    /// The findings.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// This report and another on the same model, as one.
    #[must_use]
    pub fn merge(mut self, other: Report) -> Self {
        self.findings.extend(other.findings);
        Self::new(self.findings)
    }

    /// The findings, to keep or change.
    pub fn into_findings(self) -> Vec<Finding> {
        self.findings
    }
}
