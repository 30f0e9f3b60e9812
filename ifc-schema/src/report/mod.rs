//! What the reader and the checks have to say about a model.

mod finding;
mod outcome;
mod packed;
#[cfg(feature = "serde")]
mod serde;

use std::{fmt, sync::OnceLock};

#[cfg(feature = "ids")]
pub use self::finding::Elsewhere;
pub use self::{
    finding::{Finding, FindingKind, Severity},
    outcome::SpecificationOutcome,
    packed::{Findings, Row},
};

/// All findings on a model, in a fixed order: by line, and then as they were found.
#[derive(Clone)]
pub struct Report {
    pub(crate) rows: Vec<Row>,
    #[cfg_attr(not(feature = "reports"), allow(dead_code))]
    pub(crate) left_out: LeftOut,
    unpacked: OnceLock<Vec<Finding>>,
    specifications: Vec<SpecificationOutcome>,
}

/// What the checks found beside the findings of a report. A check that found these has not passed.
#[derive(Clone, Default)]
#[cfg_attr(not(feature = "reports"), allow(dead_code))]
pub struct LeftOut {
    pub ignored: Vec<Row>,
    /// Those whose fault a normative finding reports.
    pub repeated: Vec<Row>,
}

impl Report {
    pub(crate) fn new(findings: impl Into<Findings>) -> Self {
        Self::of_rows(findings.into().rows)
    }

    fn of_rows(mut rows: Vec<Row>) -> Self {
        // What is about no place comes last, and so do instances that no file has had.
        rows.sort_by_key(|row| {
            let is_on_whole_header = row.line.is_none() && row.kind() == FindingKind::Header;
            (!is_on_whole_header, row.line.is_none(), row.line, row.number)
        });
        Self {
            rows,
            left_out: LeftOut::default(),
            unpacked: OnceLock::new(),
            specifications: Vec::new(),
        }
    }

    pub(crate) fn with_specifications(self, specifications: Vec<SpecificationOutcome>) -> Self {
        Self { specifications, ..self }
    }

    pub(crate) fn with_left_out(self, left_out: LeftOut) -> Self {
        Self { left_out, ..self }
    }

    /// Whether no finding is an error.
    pub fn is_valid(&self) -> bool {
        self.rows.iter().all(|row| row.severity != Severity::Error)
    }

    /// How many findings have this severity.
    pub fn count(&self, severity: Severity) -> usize {
        self.rows.iter().filter(|row| row.severity == severity).count()
    }

    /// The findings.
    pub fn findings(&self) -> &[Finding] {
        self.unpacked.get_or_init(|| self.iter().collect())
    }

    /// The findings, made one at a time. Where there are very many, this takes a fraction of the
    /// memory that [`findings`](Self::findings) does.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Finding> + Clone {
        self.rows.iter().map(Row::unpack)
    }

    /// The finding at this position of [`iter`](Self::iter).
    pub fn get(&self, position: usize) -> Option<Finding> {
        self.rows.get(position).map(Row::unpack)
    }

    /// How the model did against each specification of each IDS, in their order. Findings that were
    /// [left out](crate::check::Checks::ignore) still count here.
    pub fn specifications(&self) -> &[SpecificationOutcome] {
        &self.specifications
    }

    /// This report and another on the same model, as one.
    #[must_use]
    pub fn merge(mut self, other: Report) -> Self {
        self.rows.extend(other.rows);
        self.specifications.extend(other.specifications);
        Self::of_rows(self.rows).with_specifications(self.specifications)
    }

    /// The findings, to keep or change.
    pub fn into_findings(self) -> Vec<Finding> {
        self.rows.into_iter().map(|row| row.unpack()).collect()
    }
}

impl PartialEq for Report {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter()) && self.specifications == other.specifications
    }
}

impl Eq for Report {}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Report")
            .field("findings", &self.findings())
            .field("specifications", &self.specifications)
            .finish()
    }
}
