//! Runs `WHERE` rules, and explains those that fail.

use super::culprit::Suspects;
use crate::{
    Finding, FindingKind, Instance, Logical, Severity, Value,
    data::{
        operators::watch,
        schema::{Erratum, Rule, Schema},
        store::Scope,
        value::Brief,
    },
};

/// One finding for each rule that was left untranslated, about the first instance that it is for.
#[derive(Default)]
pub struct Skipped(Vec<((&'static str, &'static str), Finding)>);

impl Skipped {
    #[cold]
    pub fn add(
        &mut self,
        schema: &Schema,
        owner: &'static str,
        rule: &'static Rule,
        instance: Option<Instance<'_>>,
    ) {
        self.add_with((owner, rule.label), || {
            let finding = skipped(schema, owner, rule);
            instance.into_iter().fold(finding, Finding::about)
        });
    }

    pub fn append(&mut self, later: Self) {
        for (rule, finding) in later.0 {
            self.add_with(rule, || finding);
        }
    }

    fn add_with(&mut self, rule: (&'static str, &'static str), finding: impl FnOnce() -> Finding) {
        if self.0.iter().all(|(known, _)| *known != rule) {
            self.0.push((rule, finding()));
        }
    }

    pub fn into_findings(self) -> impl Iterator<Item = Finding> {
        self.0.into_iter().map(|(_, finding)| finding)
    }
}

fn skipped(schema: &Schema, owner: &str, rule: &Rule) -> Finding {
    let reason = Some("it was skipped when the code was generated");
    let notes = vec!["it is reported once, for all that it applies to".to_owned()];
    Finding { notes, ..finding(schema, FindingKind::Unevaluated, owner, rule, reason) }
}

/// `owner` is the name of the entity or type that declares the rule.
#[inline]
pub fn check(
    schema: &Schema,
    owner: &str,
    rule: &'static Rule,
    value: Value<'_>,
) -> Option<Finding> {
    match watch(|| rule.evaluate(value)) {
        Ok(Logical::True | Logical::Unknown) => None,
        outcome => Some(explain(schema, owner, rule, value, outcome.err())),
    }
}

#[cold]
fn explain(
    schema: &Schema,
    owner: &str,
    rule: &'static Rule,
    value: Value<'_>,
    gave_up: Option<&str>,
) -> Finding {
    let mut finding = finding(schema, FindingKind::Where, owner, rule, gave_up);
    if let Value::Instance(instance) = value {
        finding.notes.extend(evidence(instance, rule, gave_up.is_none()));
    }
    let clears = |erratum: &&Erratum| watch(|| (erratum.correction)(value)) == Ok(Logical::True);
    if let Some(erratum) = rule.errata.iter().find(clears).filter(|_| gave_up.is_none()) {
        finding.severity = Severity::Warning;
        finding.erratum = Some(erratum.name);
        finding
            .notes
            .push(format!("the schema is at fault (erratum {}): {}", erratum.name, erratum.reason));
    }
    finding
}

/// What the rule read. Of an aggregate, that is the members to blame, if the rule has such.
fn evidence(instance: Instance<'_>, rule: &'static Rule, has_failed: bool) -> Vec<String> {
    let (mut notes, mut blamed) = (Vec::new(), Vec::new());
    for path in rule.reads() {
        let (aggregate, rest) = path.split_at(path.find('[').unwrap_or(path.len()));
        let is_on_all_members = rest.is_empty() || rest.starts_with("[*]");
        if is_on_all_members && blamed.contains(&aggregate) {
            continue;
        }
        let blame = || Suspects::on_path(instance, rule, aggregate)?.note();
        let culprits = (has_failed && is_on_all_members).then(|| watch(blame).ok()?).flatten();
        blamed.extend(culprits.is_some().then_some(aggregate));
        let note = culprits.or_else(|| watch(|| describe(instance, path)).ok()?);
        notes.extend(note.filter(|note| !notes.contains(note)));
    }
    notes
}

fn finding(
    schema: &Schema,
    kind: FindingKind,
    owner: &str,
    rule: &Rule,
    gave_up: Option<&str>,
) -> Finding {
    let finding = match gave_up {
        None => Finding::error(kind, rule.sentence.to_owned()),
        Some(reason) => Finding {
            notes: vec![format!("it demands that {}", rule.sentence)],
            ..Finding::error(
                FindingKind::Unevaluated,
                format!("the rule could not be evaluated: {reason}"),
            )
        },
    };
    Finding { rule: Some(format!("{owner}.{}", rule.label)), page: schema.page(owner), ..finding }
}

pub fn check_global<'m>(scope: &'m Scope<'m>) -> Vec<Finding> {
    let (store, mut findings) = (scope.store(), Vec::new());
    for set in store.schema().global_rules() {
        for rule in set.rules {
            if rule.is_skipped() {
                let applies =
                    set.extents.iter().any(|&entity| scope.instances_with(entity).next().is_some());
                findings.extend(applies.then(|| skipped(store.schema(), set.name, rule)));
                continue;
            }
            let outcome = watch(|| rule.evaluate_global(&scope.nested()));
            if matches!(outcome, Ok(Logical::True | Logical::Unknown)) {
                continue;
            }
            let mut finding =
                finding(store.schema(), FindingKind::Global, set.name, rule, outcome.err());
            for &entity in set.extents {
                let all: Vec<_> = scope.instances_with(entity).map(Value::Instance).collect();
                let name = store.schema().declaration(entity).name();
                finding.notes.push(format!(
                    "the model has {} {name}: {}",
                    all.len(),
                    enumerate(&all)
                ));
            }
            findings.push(finding);
        }
    }
    findings
}

fn enumerate(values: &[Value<'_>]) -> String {
    const SHOWN: usize = 6;
    let shown: Vec<String> =
        values.iter().take(SHOWN).map(|&value| Brief(value).to_string()).collect();
    match values.len() {
        0 => "none".to_owned(),
        1..=SHOWN => shown.join(", "),
        count => format!("{} and {} more", shown.join(", "), count - SHOWN),
    }
}

/// What a path such as `IsTypedBy[1].RelatingType` leads to, or where it ends early.
fn describe(instance: Instance<'_>, path: &str) -> Option<String> {
    let (mut values, mut is_each, mut done) = (vec![Value::Instance(instance)], false, 0);
    let ends = path.match_indices(['.', '[']).map(|(start, _)| start).chain([path.len()]);
    for end in ends {
        let step = &path[done..end];
        let next: Vec<Value<'_>> = values.iter().flat_map(|&value| follow(value, step)).collect();
        if next.is_empty() {
            break;
        }
        (values, done, is_each) = (next, end, is_each || step == "[*]");
    }
    let shown = if is_each { enumerate(&values) } else { empty_or_brief(values[0]) };
    (done > 0).then(|| format!("{} is {shown}", &path[..done]))
}

fn empty_or_brief(value: Value<'_>) -> String {
    match value {
        Value::Aggregate(aggregate) if aggregate.is_empty() => "empty".to_owned(),
        _ => Brief(value).to_string(),
    }
}

fn follow<'m>(value: Value<'m>, step: &str) -> Vec<Value<'m>> {
    let Some(index) = step.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) else {
        return Vec::from_iter(
            value.as_instance().and_then(|instance| instance.get(step.trim_start_matches('.'))),
        );
    };
    let Some(aggregate) = value.as_aggregate() else { return Vec::new() };
    match index.parse::<i64>() {
        Ok(index) => Vec::from_iter(
            aggregate.elements.position(index).and_then(|position| aggregate.get(position)),
        ),
        Err(_) => aggregate.iter().collect(),
    }
}
