//! The checks to run on a model, and the findings to leave out.

use std::fmt;

use rustc_hash::FxHashSet;

use super::{Check, CheckRule, Inspection};
use crate::{
    Error, FindingKind, Report, Severity, Version,
    base::text::near_miss,
    data::{schema::Schema, store::Scope},
    printable,
    report::{Findings, LeftOut, Row},
};

/// Checks beyond the schema's, for [`Model::validate_with`](crate::Model::validate_with) and
/// [`Model::check_with`](crate::Model::check_with). One list serves any number of models.
#[derive(Default)]
#[must_use]
pub struct Checks<'c> {
    pub(crate) checks: Vec<Box<dyn Check + Send + 'c>>,
    pub(crate) ignored: Vec<String>,
    pub(crate) is_strict: bool,
}

impl<'c> Checks<'c> {
    /// No checks, and nothing left out.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a check, or a reference, a `Box` or an `Arc` that leads to one.
    pub fn with(mut self, check: impl Check + Send + 'c) -> Self {
        self.checks.push(Box::new(check));
        self
    }

    /// Leaves out the findings of a rule (`IfcDoor.CorrectTypeAssigned`), of all rules of an owner
    /// (`IfcDoor`) or of a family (`SPS` for `SPS007`), or of a kind (`header`), in any letter case.
    /// This holds for the schema's checks too.
    ///
    /// A misspelt name leaves out nothing, so try a user's with [`verify_ignorable`](Self::verify_ignorable).
    pub fn ignore(mut self, name: impl Into<String>) -> Self {
        self.ignored.push(name.into());
        self
    }

    /// Whether every warning counts as an error.
    pub fn strict(self, is_strict: bool) -> Self {
        Self { is_strict, ..self }
    }

    /// The rules of all the checks.
    pub fn rules(&self) -> Vec<CheckRule> {
        self.checks.iter().flat_map(|check| check.rules()).collect()
    }

    /// Makes sure that [`ignore`](Self::ignore) knows `name`, from these checks or a schema of `V`.
    ///
    /// # Errors
    ///
    /// If it does not. The message suggests what may have been meant.
    pub fn verify_ignorable<V: Version>(&self, name: &str) -> Result<(), Error> {
        let mut rules: Vec<String> = self.rules().into_iter().map(|rule| rule.name).collect();
        rules.extend(V::SCHEMAS.iter().flat_map(|schema| rule_names(schema)));
        let kinds = || FindingKind::ALL.iter().map(|kind| kind.as_str());
        let is_kind = kinds().any(|kind| kind.eq_ignore_ascii_case(name));
        if is_kind || rules.iter().any(|rule| covers(name, rule)) {
            return Ok(());
        }

        let owner = owner_of(name);
        let siblings = rules.iter().filter(|rule| covers(owner, rule));
        let mut labels: Vec<&str> =
            siblings.filter_map(|rule| rule.get(owner.len() + 1..)).collect();
        labels.sort_unstable();
        labels.dedup();
        let shown = printable(owner);
        Err(Error::UnknownName(if labels.is_empty() {
            let owners = rules.iter().map(|rule| owner_of(rule));
            let advice = numbered_like(owner, owners.clone()).unwrap_or_else(|| {
                near_miss(owner, owners.chain(kinds().map(|kind| -> &str { kind })))
            });
            format!("`{shown}` is no rule or kind of finding, and has no rules{advice}")
        } else {
            format!("the rules that `{shown}` declares are {}", labels.join(", "))
        }))
    }

    /// The report on a model, which has `findings` so far.
    pub(crate) fn run<'m>(&self, scope: &'m Scope<'m>, findings: Findings) -> Report {
        let mut inspection = Inspection::new(scope, findings);
        for (number, check) in (1..).zip(&self.checks) {
            let earlier = inspection.findings.rows.len();
            check.run(&mut inspection);
            inspection.findings.rows[earlier..].iter_mut().for_each(|row| row.check = number);
        }
        let rows = &mut inspection.findings.rows;
        let ignored = rows.extract_if(.., |row| self.ignores(row.code(), row.kind())).collect();
        let mut repeated = take_shared_faults(rows);
        if self.is_strict {
            rows.iter_mut().chain(&mut repeated).for_each(|row| row.severity = Severity::Error);
        }
        inspection.into_report().with_left_out(LeftOut { ignored, repeated })
    }

    pub(crate) fn ignores(&self, code: &str, kind: FindingKind) -> bool {
        self.ignored
            .iter()
            .any(|name| covers(name, code) || name.eq_ignore_ascii_case(kind.as_str()))
    }
}

impl fmt::Debug for Checks<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Checks")
            .field("checks", &self.checks.len())
            .field("ignored", &self.ignored)
            .field("is_strict", &self.is_strict)
            .finish()
    }
}

/// The normative finding stays, since leaving it out could make a model valid.
fn take_shared_faults(findings: &mut Vec<Row>) -> Vec<Row> {
    let is_normative = |finding: &Row| finding.kind() == FindingKind::Normative;
    let normative = findings.iter().filter(|finding| is_normative(finding));
    let reported: FxHashSet<_> = normative.filter_map(|finding| finding.fault.clone()).collect();
    let is_repeat = |finding: &mut Row| {
        !is_normative(finding)
            && finding.fault.as_ref().is_some_and(|fault| reported.contains(fault))
    };
    findings.extract_if(.., is_repeat).collect()
}

/// The end of a message that gives the range of the names which differ from `name` in their number.
fn numbered_like<'n>(name: &str, known: impl Iterator<Item = &'n str> + Clone) -> Option<String> {
    let stem = name.trim_end_matches(|digit: char| digit.is_ascii_digit());
    let numbered = known.filter_map(|other| {
        let (start, number) = other.split_at_checked(stem.len())?;
        Some((number.parse::<u32>().ok().filter(|_| start.eq_ignore_ascii_case(stem))?, other))
    });
    let ((_, first), (_, last)) = numbered.clone().min().zip(numbered.max())?;
    (first != last).then(|| format!("; such names go from {first} to {last}"))
}

/// The letters of a code such as `SPS007`.
fn family_of(rule: &str) -> Option<&str> {
    let family = rule.trim_end_matches(|digit: char| digit.is_ascii_digit());
    family.bytes().all(|letter| letter.is_ascii_uppercase()).then_some(family)
}

fn owner_of(rule: &str) -> &str {
    rule.split_once('.').map_or(rule, |(owner, _)| owner)
}

/// Whether `name` is that of the rule, of its owner or of its family.
fn covers(name: &str, rule: &str) -> bool {
    [rule, owner_of(rule)]
        .into_iter()
        .chain(family_of(rule))
        .any(|known| name.eq_ignore_ascii_case(known))
}

fn rule_names(schema: &Schema) -> Vec<String> {
    let mut names = Vec::new();
    for (id, declaration) in schema.declarations() {
        let where_rules = schema.rules(id).iter().map(|rule| rule.label);
        let labels = where_rules.chain(schema.unique_rules(id).iter().map(|rule| rule.label));
        names.extend(labels.map(|label| format!("{}.{label}", declaration.name())));
    }
    for global in schema.global_rules() {
        names.extend(global.rules.iter().map(|rule| format!("{}.{}", global.name, rule.label)));
    }
    names
}
