//! The errors that a model has only since it was migrated.

use std::cell::LazyCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::change::{Change, ChangeKind};
use crate::{Finding, FindingKind, HasRules, Model, Report, Severity, validate};

/// What an error is about. The rules of an entity have other labels in each version, so they
/// cannot be matched one by one.
#[derive(PartialEq, Eq, Hash)]
enum Subject {
    Instance(u64),
    Repeat(u64),
    Model(String),
}

impl Subject {
    #[inline]
    fn of(finding: &Finding) -> Self {
        match (finding.number, finding.kind) {
            (None, _) | (_, FindingKind::Global) => Self::Model(finding.code().to_owned()),
            (Some(number), FindingKind::Unique) => Self::Repeat(number),
            (Some(number), _) => Self::Instance(number),
        }
    }
}

/// The errors in `report` on what had none in `old`, each as a loss.
pub fn find<V: HasRules>(old: &Model<V>, report: &Report) -> Vec<Change> {
    let faulty: LazyCell<FxHashSet<Subject>, _> =
        LazyCell::new(|| errors(&old.validate()).map(Subject::of).collect());
    let mut has_own_error = FxHashMap::default();
    // Most old errors show on the instance alone, which spares validating the whole model.
    let mut is_plainly_old = |error: &Finding| {
        let Some(instance) = error.number.and_then(|number| old.by_number(number)) else {
            return false;
        };
        match Subject::of(error) {
            Subject::Instance(number) => *has_own_error
                .entry(number)
                .or_insert_with(|| validate::own_findings(instance).iter().any(is_error)),
            Subject::Repeat(_) => instance
                .guid()
                .is_some_and(|guid| old.store().with_global_id(guid).nth(1).is_some()),
            Subject::Model(_) => false,
        }
    };
    let loss = |finding: &Finding| Change {
        kind: ChangeKind::Lost,
        number: finding.number,
        entity: finding.entity.clone(),
        attribute: finding.attribute,
        message: format!("it is no longer valid ({}): {}", finding.code(), finding.message),
    };
    errors(report)
        .filter(|error| !is_plainly_old(error) && !faulty.contains(&Subject::of(error)))
        .map(loss)
        .collect()
}

#[inline]
fn errors(report: &Report) -> impl Iterator<Item = &Finding> {
    report.findings().iter().filter(|finding| is_error(finding))
}

/// The reader's findings are the same before and after.
#[inline]
fn is_error(finding: &Finding) -> bool {
    finding.severity == Severity::Error && finding.kind != FindingKind::Syntax
}
