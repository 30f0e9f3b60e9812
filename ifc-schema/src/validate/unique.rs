//! `UNIQUE` rules. Of the instances that share a key, all but the first are reported.

use crate::{
    Finding, FindingKind, Instance, Value,
    data::{
        operators::{hash_value, instance_equal, watch},
        schema::{TypeId, UniqueRule},
        store::Scope,
        value::Brief,
    },
    report::Findings,
};

/// An entry for each instance and rule. Sorted, equal keys stand together in file order.
#[derive(Default)]
pub struct Keys<'m> {
    entries: Vec<Entry>,
    key: Vec<Value<'m>>,
    unevaluated: Vec<Finding>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    /// Of the rule and the key.
    hash: u64,
    index: u32,
    /// The position of the rule among those of the instance.
    rule: u32,
}

impl<'m> Keys<'m> {
    #[inline]
    pub fn add(&mut self, instance: Instance<'m>) {
        for (position, &(entity, rule)) in (0..).zip(&instance.layout().unique_rules) {
            self.key.clear();
            if let Err(reason) = watch(|| (rule.key)(instance, &mut self.key)) {
                let message = format!("the rule could not be evaluated: {reason}");
                self.unevaluated.push(finding(
                    instance,
                    entity,
                    rule,
                    FindingKind::Unevaluated,
                    message,
                ));
            } else if self.key.iter().all(|&part| instance_equal(part, part).is_true()) {
                let mix = |sum: u64, part: &Value<'_>| {
                    sum.wrapping_mul(0x9E37_79B9_7F4A_7C15) ^ hash_value(*part)
                };
                let hash = self.key.iter().fold(std::ptr::from_ref(rule).addr() as u64, mix);
                self.entries.push(Entry { hash, index: instance.index, rule: position });
            }
        }
    }

    pub fn append(&mut self, other: Self) {
        self.entries.extend(other.entries);
        self.unevaluated.extend(other.unevaluated);
    }

    pub fn report_repeats(mut self, scope: &'m Scope<'m>, findings: &mut Findings) {
        self.entries.sort_unstable();
        let mut found = Vec::new();
        for run in self.entries.chunk_by(|a, b| a.hash == b.hash).filter(|run| run.len() > 1) {
            let mut distinct: Vec<(&UniqueRule, Instance<'m>, Vec<Value<'m>>)> = Vec::new();
            for entry in run {
                let instance = scope.instance(entry.index);
                let (_, rule) = instance.layout().unique_rules[entry.rule as usize];
                let key = key_of(rule, instance);
                match distinct.iter().find(|(known, _, known_key)| {
                    std::ptr::eq(*known, rule) && is_same(known_key, &key)
                }) {
                    Some(first) => found.push((entry.index, entry.rule, first.1.index)),
                    None => distinct.push((rule, instance, key)),
                }
            }
        }
        found.sort_unstable();
        findings.extend(self.unevaluated);
        for (index, position, first) in found {
            let instance = scope.instance(index);
            let (entity, rule) = instance.layout().unique_rules[position as usize];
            findings.push(repeat(instance, entity, rule, scope.instance(first)));
        }
    }
}

/// The findings of [`Keys::report_repeats`] on one instance.
pub fn repeats_of(instance: Instance<'_>) -> Vec<Finding> {
    let mut keys = Keys::default();
    keys.add(instance);
    for &(entity, rule) in &instance.layout().unique_rules {
        let (key, scope) = (key_of(rule, instance), instance.scope);
        let mut earlier =
            scope.store().live(0..instance.index as usize).map(|index| scope.instance(index));
        let first =
            earlier.find(|&other| other.has_type(entity) && is_same(&key_of(rule, other), &key));
        keys.unevaluated.extend(first.map(|first| repeat(instance, entity, rule, first)));
    }
    keys.unevaluated
}

fn key_of<'m>(rule: &UniqueRule, instance: Instance<'m>) -> Vec<Value<'m>> {
    let mut key = Vec::new();
    _ = watch(|| (rule.key)(instance, &mut key));
    key
}

fn is_same(left: &[Value<'_>], right: &[Value<'_>]) -> bool {
    left.iter().zip(right).all(|(&left, &right)| instance_equal(left, right).is_true())
}

fn repeat(
    instance: Instance<'_>,
    entity: TypeId,
    rule: &UniqueRule,
    first: Instance<'_>,
) -> Finding {
    let name = instance.schema().declaration(entity).name();
    let message =
        format!("no two instances of {name} may have the same {}", rule.attributes.join(" and "));
    let mut finding = finding(instance, entity, rule, FindingKind::Unique, message);
    let values = rule.attributes.iter().zip(key_of(rule, instance));
    finding
        .notes
        .extend(values.map(|(attribute, value)| format!("{attribute} is {}", Brief(value))));
    let line = first.line().map(|line| format!(" on line {line}")).unwrap_or_default();
    finding.notes.push(format!("{first}{line} has the same"));
    finding
}

fn finding(
    instance: Instance<'_>,
    entity: TypeId,
    rule: &UniqueRule,
    kind: FindingKind,
    message: String,
) -> Finding {
    let owner = instance.schema().declaration(entity).name();
    let (rule, page) = (Some(format!("{owner}.{}", rule.label)), instance.schema().page(owner));
    Finding { rule, page, ..Finding::error(kind, message) }.about(instance)
}
