//! Checking a model.

use super::Model;
use crate::{
    Error, HasRules, Id, Report,
    report::Findings,
    validate::{self, Check, Checks, Deprecated, Inspection},
};

impl<V: HasRules> Model<V> {
    /// Runs every check of the schema.
    pub fn validate(&self) -> Report {
        self.validate_with(&Checks::new())
    }

    /// Runs every check of the schema, and then `checks`, which also say what to leave out.
    pub fn validate_with(&self, checks: &Checks<'_>) -> Report {
        let mut findings = Findings::from(self.read_findings());
        findings.append(validate::model(&self.scope));
        checks.run(&self.scope, findings)
    }

    /// The findings of [`validate`](Self::validate) that are about one instance.
    ///
    /// # Errors
    ///
    /// If `id` is not of an instance of this model.
    pub fn validate_instance<E>(&self, id: Id<E>) -> Result<Report, Error> {
        let instance = self.scope.instance(self.store().index_of(id)?);
        let mut findings = self.read_findings();
        findings.retain(|finding| finding.number == Some(instance.number()));
        findings.extend(validate::instance(instance));
        Ok(Report::new(findings))
    }
}

impl<V> Model<V> {
    /// Runs `checks` without those of the schema. What could not be read is still reported.
    pub fn check_with(&self, checks: &Checks<'_>) -> Report {
        checks.run(&self.scope, self.read_findings().into())
    }

    /// Warns of each use of an entity, attribute, type or item that its version has deprecated.
    pub fn check_deprecated(&self) -> Report {
        self.findings_of(&Deprecated)
    }

    /// What one check finds, and nothing else.
    pub(crate) fn findings_of(&self, check: &dyn Check) -> Report {
        let mut inspection = Inspection::new(&self.scope, Findings::default());
        check.run(&mut inspection);
        inspection.into_report()
    }
}
