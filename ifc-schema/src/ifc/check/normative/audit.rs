//! One rule at work on a model.

use std::fmt::Display;

use super::{
    rule::{Category, Erratum, Rule, Test},
    survey::Survey,
};
use crate::{
    Finding, FindingKind, Instance,
    data::value::Brief,
    ifc::names::{AttributeKey, TypeKey},
    report::{Findings, Row},
    validate::Inspection,
};

/// What a rule is given: the model, and a place for its findings.
pub struct Audit<'a, 'm> {
    pub model: &'a Survey<'m>,
    rule: &'static Rule,
    /// The instance that findings are about.
    subject: Option<Instance<'m>>,
    findings: &'a mut Vec<Finding>,
}

impl<'a, 'm> Audit<'a, 'm> {
    pub fn run(rule: &'static Rule, model: &'a Survey<'m>, inspection: &mut Inspection<'m>) {
        match rule.test {
            Test::Each(entities, check) => {
                let subjects = entities.iter().flat_map(|entity| model.all(entity));
                inspection.each(subjects, |subject, findings| {
                    check(subject, &mut Audit { model, rule, subject: Some(subject), findings });
                });
            }
            Test::Once(check) => {
                let mut findings = Vec::new();
                check(&mut Audit { model, rule, subject: None, findings: &mut findings });
                inspection.findings.extend(findings);
            }
        }
    }

    /// Calls `check` on each of `subjects`, on all threads.
    pub fn each(
        &mut self,
        subjects: impl IntoIterator<Item = Instance<'m>>,
        check: impl Fn(Instance<'m>, &mut Audit<'_, 'm>) + Sync,
    ) {
        let (model, rule) = (self.model, self.rule);
        let mut inspection = Inspection::new(model.scope, Findings::default());
        inspection.each(subjects, |subject, findings| {
            check(subject, &mut Audit { model, rule, subject: Some(subject), findings });
        });
        self.findings.extend(inspection.findings.rows.iter().map(Row::unpack));
    }

    /// The same audit, with findings about another instance.
    pub fn about(&mut self, subject: Instance<'m>) -> Audit<'_, 'm> {
        Audit {
            model: self.model,
            rule: self.rule,
            subject: Some(subject),
            findings: self.findings,
        }
    }

    /// Reports that the rule is broken.
    pub fn fail(&mut self, message: impl Into<String>) -> &mut Finding {
        let finding = Finding::error(FindingKind::Normative, message);
        self.report(Finding { severity: self.rule.severity(), ..finding })
    }

    /// Reports what is right, but the service rejects by the rule's erratum.
    pub fn excuse(&mut self, message: impl Into<String>) -> &mut Finding {
        let mut finding = Finding::warning(FindingKind::Normative, message);
        if let Some(Erratum { name, reason }) = self.rule.erratum {
            finding.erratum = Some(name);
            finding.notes.push(format!("the service is at fault (erratum {name}): {reason}"));
        }
        self.report(finding)
    }

    /// Reports that the rule can give no verdict.
    pub fn give_up(&mut self, reason: impl Display) {
        let message = format!("the rule could not be evaluated: {reason}");
        self.report(Finding::warning(FindingKind::Unevaluated, message));
    }

    fn report(&mut self, mut finding: Finding) -> &mut Finding {
        finding.rule = Some(self.rule.code.to_owned());
        if let Some(subject) = self.subject {
            finding = finding.about(subject);
        }
        // No entity's page explains these rules.
        finding.page = None;
        let place = self.findings.len();
        self.findings.push(finding);
        &mut self.findings[place]
    }

    /// Fails unless the text of an attribute is one of `allowed`.
    pub fn expect_text(&mut self, owner: Instance<'m>, attribute: &AttributeKey, allowed: &[&str]) {
        if !owner.text(attribute).is_some_and(|text| allowed.contains(&text)) {
            let must = if self.rule.category == Category::Practice { "should" } else { "must" };
            let (place, allowed) = (self.place(owner, attribute), either(allowed));
            self.fail(format!(
                "{place} {must} be {allowed}, but is {}",
                Brief(owner.value(attribute))
            ));
        }
    }

    /// An attribute as a message names it: with its owner, unless that is the subject.
    pub fn place(&self, owner: Instance<'m>, attribute: &AttributeKey) -> String {
        match self.subject == Some(owner) {
            true => format!("its {attribute}"),
            false => format!("the {attribute} of {owner}"),
        }
    }

    /// Fails once if any of `found` is not of exactly one of the entities. `what` names them all.
    pub fn expect_exactly(
        &mut self,
        what: impl Display,
        found: impl Iterator<Item = Instance<'m>>,
        entities: &[&TypeKey],
    ) {
        let is_wrong = |found: &Instance<'_>| !entities.iter().any(|key| is_exactly(*found, key));
        if let Some(wrong) = some_of(found.filter(is_wrong)) {
            self.fail(format!("{what} must be {}, unlike {wrong}", either(entities)));
        }
    }
}

/// Whether it is of this entity and not of a subtype.
pub fn is_exactly(instance: Instance<'_>, entity: &TypeKey) -> bool {
    instance.is(entity) && instance.entity_name() == entity.name()
}

pub fn is_any(instance: Instance<'_>, entities: &[&TypeKey]) -> bool {
    entities.iter().any(|entity| instance.is(entity))
}

pub fn is_set(instance: Instance<'_>, attribute: &AttributeKey) -> bool {
    let value = instance.value(attribute);
    !value.is_indeterminate() && value.as_aggregate().is_none_or(|members| !members.is_empty())
}

/// `a, b or c`.
pub fn either(choices: &[impl Display]) -> String {
    let choices = Vec::from_iter(choices.iter().map(ToString::to_string));
    match choices.split_last() {
        Some((last, others @ [_, ..])) => format!("{} or {last}", others.join(", ")),
        _ => choices.concat(),
    }
}

/// The first of many faults, and how many more there are. `None` if there is none.
pub fn some_of(mut faults: impl Iterator<Item = impl Display>) -> Option<String> {
    let first = faults.next()?;
    Some(match faults.count() {
        0 => first.to_string(),
        more => format!("{first} (and {more} more)"),
    })
}

/// A number that was worked out, with no more digits than a reader needs.
pub fn rounded(number: f64) -> String {
    format!("{:?}", format!("{number:.3e}").parse().unwrap_or(number))
}
