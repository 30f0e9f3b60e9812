//! What a check beyond the schema's is, and what it is given.

use std::sync::Arc;

use crate::{
    Entity, Error, Finding, FindingKind, GlobalId, Header, Instance, Report, Severity, Version,
    base::threads::Blocks,
    data::{schema::Schema, store::Scope, typed::View},
    printable,
    report::{Findings, SpecificationOutcome},
};

/// A check beyond those of the schema. [`Checks`](super::Checks) runs any number of them.
pub trait Check: Sync {
    /// The rules that its findings may name, so that users can list them and leave them out.
    fn rules(&self) -> Vec<CheckRule>;

    /// Looks at a model, and reports what is wrong with it.
    fn run(&self, model: &mut Inspection<'_>);

    /// What reports call it. The default is the name of its type.
    fn title(&self) -> String {
        let name = std::any::type_name::<Self>();
        let path = name.split_once('<').map_or(name, |(path, _)| path);
        path.rsplit("::").next().unwrap_or(path).to_owned()
    }
}

macro_rules! forward_check {
    ($($pointer:ty),*) => {$(
        impl<C: Check + ?Sized> Check for $pointer where Self: Sync {
            fn rules(&self) -> Vec<CheckRule> {
                (**self).rules()
            }

            fn run(&self, model: &mut Inspection<'_>) {
                (**self).run(model);
            }

            fn title(&self) -> String {
                (**self).title()
            }
        }
    )*};
}

forward_check!(&C, Box<C>, Arc<C>);

/// One demand of a [`Check`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CheckRule {
    /// What findings call it: an owner, a dot and a label, such as `IfcDoor.SpatialContainment` or
    /// `IDS-3.2`, or the code of a normative rule, such as `SPS007`.
    pub name: String,
    /// What it demands, in a sentence.
    pub sentence: String,
    /// That of its findings.
    pub severity: Severity,
    /// That of its findings.
    pub kind: FindingKind,
    /// What tells it from other rules in later runs too, if its name is only a position.
    pub(crate) identity: Option<GlobalId>,
}

impl CheckRule {
    /// A rule of a program's own, whose findings are errors.
    pub fn new(name: impl AsRef<str>, sentence: impl Into<String>) -> Self {
        Self {
            name: printable(name.as_ref()),
            sentence: sentence.into(),
            severity: Severity::Error,
            kind: FindingKind::Custom,
            identity: None,
        }
    }

    /// The same rule, with findings of this severity.
    #[must_use]
    pub fn with_severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    pub(crate) fn with_kind(self, kind: FindingKind) -> Self {
        Self { kind, ..self }
    }

    /// A finding that this rule is broken. [`Finding::about`] says by which instance.
    pub fn finding(&self, message: impl Into<String>) -> Finding {
        let finding = Finding::error(self.kind, message);
        Finding { severity: self.severity, rule: Some(self.name.clone()), ..finding }
    }
}

/// A model while it is being checked, with the findings so far.
#[derive(Debug)]
pub struct Inspection<'m> {
    pub(crate) scope: &'m Scope<'m>,
    pub(crate) findings: Findings,
    pub(crate) specifications: Vec<SpecificationOutcome>,
}

/// How many instances a thread takes at a time.
const BLOCK: usize = 256;

impl<'m> Inspection<'m> {
    pub(crate) fn new(scope: &'m Scope<'m>, findings: Findings) -> Self {
        Self { scope, findings, specifications: Vec::new() }
    }

    pub(crate) fn into_report(self) -> Report {
        Report::new(self.findings).with_specifications(self.specifications)
    }

    /// The tables of the model's schema. They are empty if it was read without one.
    pub fn schema(&self) -> &'static Schema {
        self.scope.store().schema()
    }

    /// What the file says about itself.
    pub fn header(&self) -> &'m Header {
        &self.scope.store().header
    }

    /// All instances, in file order.
    pub fn instances(&self) -> impl Iterator<Item = Instance<'m>> + use<'m> {
        self.scope.instances_where(&|_| true)
    }

    /// All instances of `E` and of its subtypes, in file order. A model of another version has none.
    pub fn all<E: Entity>(&self) -> impl Iterator<Item = E::Ref<'m>> + use<'m, E> {
        let is_of_version = E::Version::SCHEMAS.contains(&self.schema());
        let kinds = &self.scope.store().kinds;
        let is_wanted = |kind| is_of_version && kinds.layout(kind).types.contains(E::ID);
        self.scope.instances_where(&is_wanted).map(View::wrap)
    }

    /// All instances of the entity or select with this name, in any letter case, subtypes included.
    ///
    /// # Errors
    ///
    /// As for [`Model::instances_of`](crate::Model::instances_of).
    pub fn instances_of(
        &self,
        name: &str,
    ) -> Result<impl Iterator<Item = Instance<'m>> + use<'m>, Error> {
        self.scope.instances_of_name(name)
    }

    /// Adds a finding to the report.
    pub fn report(&mut self, finding: Finding) {
        self.findings.push(finding);
    }

    /// Calls `check` on each of `subjects`, on all threads, and reports the findings that it pushes.
    /// Their order does not depend on the threads.
    pub fn each<T: Copy + Sync>(
        &mut self,
        subjects: impl IntoIterator<Item = T>,
        check: impl Fn(T, &mut Vec<Finding>) + Sync,
    ) {
        let (store, subjects) = (self.scope.store(), Vec::from_iter(subjects));
        if subjects.len() > BLOCK {
            // Built here, it has all threads; on first use, it would keep the others waiting.
            store.build_inverses();
        }
        let blocks = Blocks { threads: store.threads, length: subjects.len(), size: BLOCK };
        let found = blocks.map(|range| {
            let mut findings = Vec::new();
            subjects[range].iter().for_each(|&subject| check(subject, &mut findings));
            Findings::from(findings)
        });
        found.into_iter().for_each(|findings| self.findings.append(findings));
    }
}
