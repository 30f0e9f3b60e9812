//! The validator. It is driven by the tables, and calls the generated function of each rule.

mod deprecated;
mod header;
mod instance;
mod numbers;
mod rule;
mod unique;
mod value;

use self::{instance::Checker, unique::Keys};
use crate::{
    Error, Finding, FindingKind, Instance, OwnedValue, Report,
    schema::{Schema, Type, TypeId},
    store::{Scope, Store},
};

pub fn model<'m>(scope: &'m Scope<'m>) -> Report {
    let store = scope.store();
    let mut findings = read_findings(scope);
    findings.extend(header::check(store));
    if store.schema().declarations.is_empty() {
        return report(findings);
    }
    // Built here, it has all threads; on first use, it would keep the others waiting.
    store.build_inverses();
    let mut keys = Keys::default();
    let blocks = store.blocks().map(|range| {
        let (mut checker, mut keys) = (Checker::new(scope), Keys::default());
        for instance in store.live(range).map(|it| scope.instance(it)) {
            checker.instance(instance);
            keys.add(instance);
        }
        (checker.findings, keys)
    });
    for (more_findings, more_keys) in blocks {
        findings.extend(more_findings);
        keys.append(more_keys);
    }
    findings.extend(keys.repeats(scope));
    findings.extend(rule::check_global(scope));
    report(findings)
}

pub fn instance(instance: Instance<'_>) -> Report {
    let (scope, number) = (instance.scope, Some(instance.number()));
    let mut findings = read_findings(scope);
    findings.retain(|it| it.number == number);
    if !instance.schema().declarations.is_empty() {
        findings.extend(own_findings(instance));
        findings.extend(unique::repeats_of(instance));
    }
    report(findings)
}

/// What can be found without looking at all instances.
pub fn own_findings(instance: Instance<'_>) -> Vec<Finding> {
    let mut checker = Checker::new(instance.scope);
    checker.instance(instance);
    checker.findings
}

/// Whether a stored value is of the sort that `ty` takes. It may still break a bound or a rule.
pub fn fits<'m>(scope: &'m Scope<'m>, cell: crate::store::Cell, ty: Type) -> bool {
    Checker::new(scope).fits(cell, ty)
}

/// Runs a further check on every instance, on all threads.
pub fn each_instance<'m>(
    scope: &'m Scope<'m>,
    check: impl Fn(Instance<'m>, &mut Vec<Finding>) + Sync,
) -> Report {
    let store = scope.store();
    store.build_inverses();
    let blocks = store.blocks().map(|range| {
        let mut findings = Vec::new();
        store.live(range).for_each(|it| check(scope.instance(it), &mut findings));
        findings
    });
    report(blocks.into_iter().flatten().collect())
}

pub fn deprecated<'m>(scope: &'m Scope<'m>) -> Report {
    report(deprecated::check(scope))
}

pub fn report(mut findings: Vec<Finding>) -> Report {
    // What is about no place comes last, and so do instances that no file has had.
    let place = |it: &Finding| {
        (it.kind != FindingKind::Header || it.line.is_some(), it.line.is_none(), it.line, it.number)
    };
    findings.sort_by_key(place);
    Report { findings }
}

/// The reader's findings, without those on text that an edit has since replaced.
pub fn read_findings<'m>(scope: &'m Scope<'m>) -> Vec<Finding> {
    let store = scope.store();
    let current = |finding: &Finding| {
        let Some(index) = finding.number.and_then(|it| store.by_number.get(it)) else {
            return Some(finding.clone());
        };
        match store.lines[index as usize] {
            // It is about a later instance with the same number.
            _ if finding.entity.is_some() => Some(finding.clone()),
            0 => finding.is_grouped.then(|| finding.clone()),
            _ => Some(finding.clone().about(scope.instance(index))),
        }
    };
    let mut findings: Vec<Finding> = store.findings.iter().filter_map(current).collect();
    findings.sort_by_key(|it| (it.line, it.column));
    findings
}

/// Checks a value that is in no model.
pub fn check_alone(schema: &'static Schema, id: TypeId, value: &OwnedValue) -> Result<(), Error> {
    let mut store = Store::new(schema);
    let cell = match store.encode(value) {
        // References can be judged only in their model.
        Err(Error::ForeignId) => return Ok(()),
        result => result?,
    };
    let scope = Scope::new(store);
    let mut checker = Checker::new(&scope);
    checker.value(cell, Type::Named(id));
    let error = checker.findings.into_iter().find(|it| it.severity == crate::Severity::Error);
    error.map_or(Ok(()), |it| {
        let rule = it.rule.map(|rule| format!("{rule}: ")).unwrap_or_default();
        let notes: String = it.notes.iter().map(|note| format!("; {note}")).collect();
        Err(Error::InvalidValue(format!("{rule}{}{notes}", it.message)))
    })
}
