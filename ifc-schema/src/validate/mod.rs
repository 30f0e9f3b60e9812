//! The validator. It is driven by the tables, and calls the generated function of each rule.

mod check;
mod checks;
mod culprit;
mod deprecated;
mod header;
mod instance;
mod numbers;
mod rule;
mod unique;
mod value;

pub use self::{
    check::{Check, CheckRule, Inspection},
    checks::Checks,
    deprecated::Deprecated,
};
use self::{instance::Checker, rule::Skipped, unique::Keys};
use crate::{
    Error, Finding, Instance, OwnedValue,
    data::{
        schema::{Schema, Type, TypeId},
        store::{Scope, Store},
    },
    report::Findings,
};

/// What the schema has to say on a whole model.
pub fn model<'m>(scope: &'m Scope<'m>) -> Findings {
    let store = scope.store();
    let mut findings = Findings::from(header::check(store));
    if store.schema().declarations.is_empty() {
        return findings;
    }
    // Built here, it has all threads; on first use, it would keep the others waiting.
    store.build_inverses();
    let (mut keys, mut skipped) = (Keys::default(), Skipped::default());
    let check = |range| {
        let (mut checker, mut keys) = (Checker::new(scope), Keys::default());
        for instance in store.live(range).map(|index| scope.instance(index)) {
            checker.instance(instance);
            keys.add(instance);
        }
        (Findings::from(checker.findings), keys, checker.skipped)
    };
    store.blocks().map_into(check, |(more_findings, more_keys, more_skipped)| {
        findings.append(more_findings);
        keys.append(more_keys);
        skipped.append(more_skipped);
    });
    findings.extend(skipped.into_findings());
    keys.report_repeats(scope, &mut findings);
    findings.extend(rule::check_global(scope));
    findings
}

/// The part of [`model`] that is about one instance.
pub fn instance(instance: Instance<'_>) -> Vec<Finding> {
    if instance.schema().declarations.is_empty() {
        return Vec::new();
    }
    let mut findings = own_findings(instance);
    findings.extend(unique::repeats_of(instance));
    findings
}

/// What can be found without looking at all instances.
pub fn own_findings(instance: Instance<'_>) -> Vec<Finding> {
    let mut checker = Checker::new(instance.scope);
    checker.instance(instance);
    checker.findings.extend(checker.skipped.into_findings());
    checker.findings
}

/// Whether a stored value is of the sort that `ty` takes. It may still break a bound or a rule.
pub fn fits<'m>(scope: &'m Scope<'m>, cell: crate::data::store::Cell, ty: Type) -> bool {
    Checker::new(scope).fits(cell, ty)
}

/// Checks a value that is in no model.
///
/// # Errors
///
/// If it is not of the type `id`, or breaks one of its bounds or rules.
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
    let error =
        checker.findings.into_iter().find(|finding| finding.severity == crate::Severity::Error);
    error.map_or(Ok(()), |error| {
        let rule = error.rule.map(|rule| format!("{rule}: ")).unwrap_or_default();
        let notes: String = error.notes.iter().map(|note| format!("; {note}")).collect();
        Err(Error::InvalidValue(format!("{rule}{}{notes}", error.message)))
    })
}
