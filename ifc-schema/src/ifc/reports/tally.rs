//! How a model did in each check, in counts.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::rules::{Catalogue, Measure};
use crate::{
    Report, Severity,
    data::store::Store,
    report::{LeftOut, Row},
};

pub struct Tally {
    pub title: String,
    pub errors: usize,
    pub warnings: usize,
    /// How many of those the report leaves out, since a normative finding says the same.
    pub repeated: usize,
    /// How many further findings are ignored.
    pub ignored: usize,
    pub bar: Bar,
    /// How many of its findings are about none of the things that the bar counts.
    pub uncounted: usize,
    /// The positions in the report of the specifications, if it is an IDS.
    pub specifications: Vec<usize>,
}

/// Things of one sort, each counted once by its worst finding.
#[derive(Clone, Copy)]
pub struct Bar {
    pub noun: &'static str,
    pub passed: usize,
    pub warned: usize,
    pub failed: usize,
}

impl Bar {
    pub fn total(self) -> usize {
        self.passed + self.warned + self.failed
    }

    fn new<K>(noun: &'static str, total: usize, worst: &FxHashMap<K, Severity>) -> Self {
        let failed = worst.values().filter(|&&severity| severity == Severity::Error).count();
        Self { noun, passed: total - worst.len(), warned: worst.len() - failed, failed }
    }
}

pub fn of_checks(
    store: &Store,
    report: &Report,
    left_out: &LeftOut,
    catalogue: &Catalogue,
) -> Vec<Tally> {
    let instances = store.indices().count();
    let tally = |check: usize| {
        let is_own = |finding: &&Row| catalogue.check_of(finding) == check;
        let findings = Vec::from_iter(report.rows.iter().chain(&left_out.repeated).filter(is_own));
        let ignored = Vec::from_iter(left_out.ignored.iter().filter(is_own));
        let errors = findings.iter().filter(|finding| finding.severity == Severity::Error).count();
        let specifications = specifications_of(check, report, catalogue);
        let run = &catalogue.checks[check];
        let (bar, uncounted) = match &run.measure {
            Measure::Instances => {
                let (worst, uncounted) = worst_by(&findings, |finding| finding.number);
                // An instance that could not be read is in the file, but not in the model.
                let unread = worst.keys().filter(|&&number| store.find(number).is_none()).count();
                // One with only ignored findings has not passed, and is not counted.
                let (mut excused, _) = worst_by(&ignored, |finding| finding.number);
                excused.retain(|number, _| {
                    !worst.contains_key(number) && store.find(*number).is_some()
                });
                (Bar::new("instance", instances + unread - excused.len(), &worst), uncounted)
            }
            Measure::Rules(rules) => {
                let (worst, uncounted) = worst_by(&findings, |finding| rules.get(finding.code()));
                (Bar::new("rule", rules.len(), &worst), uncounted)
            }
            Measure::Specifications => {
                let outcomes = specifications.iter().map(|&place| &report.specifications()[place]);
                let passed = outcomes.filter(|outcome| outcome.has_passed).count();
                let failed = specifications.len() - passed;
                (Bar { noun: "specification", passed, warned: 0, failed }, 0)
            }
            Measure::Nothing => (Bar { noun: "instance", passed: 0, warned: 0, failed: 0 }, 0),
        };
        let (title, warnings) = (run.title.clone(), findings.len() - errors);
        let (repeated, ignored) = (left_out.repeated.iter().filter(is_own).count(), ignored.len());
        Tally { title, errors, warnings, repeated, ignored, bar, uncounted, specifications }
    };
    (0..catalogue.checks.len()).map(tally).collect()
}

/// The worst severity of each thing that findings are about, and how many are about none.
fn worst_by<K: Eq + Hash>(
    findings: &[&Row],
    thing: impl Fn(&Row) -> Option<K>,
) -> (FxHashMap<K, Severity>, usize) {
    let (mut worst, mut uncounted) = (FxHashMap::default(), 0);
    for finding in findings {
        match thing(finding) {
            Some(key) => {
                let severity = worst.entry(key).or_insert(finding.severity);
                *severity = finding.severity.max(*severity);
            }
            None => uncounted += 1,
        }
    }
    (worst, uncounted)
}

/// Each specification has a rule for its own audit, by which its IDS is found.
fn specifications_of(check: usize, report: &Report, catalogue: &Catalogue) -> Vec<usize> {
    let outcomes = report.specifications();
    let owner = |place: usize| catalogue.check_of_rule(&format!("{}.Audit", outcomes[place].code));
    (0..outcomes.len()).filter(|&place| owner(place) == Some(check)).collect()
}
