//! What a normative rule is, and how one is declared.

use super::audit::Audit;
use crate::{
    FindingKind, Instance, Severity, data::schema::Schema, ifc::names::TypeKey, validate::CheckRule,
};

pub(super) const IFC2X3: &str = "IFC2X3";
pub(super) const IFC4: &str = "IFC4";
pub(super) const IFC4X3: &str = "IFC4X3_ADD2";

pub(super) const ALL_VERSIONS: &[&str] = &[IFC2X3, IFC4, IFC4X3];
pub(super) const SINCE_IFC4: &[&str] = &[IFC4, IFC4X3];
pub(super) const SINCE_IFC4X3: &[&str] = &[IFC4X3];

/// One of the service's rules.
#[derive(Debug)]
pub struct Rule {
    /// Three letters for its family and a number, such as `SPS007`.
    pub code: &'static str,
    /// What it is about, in a few words.
    pub title: &'static str,
    /// What it demands.
    pub sentence: &'static str,
    /// Where it comes from, which decides its severity.
    pub category: Category,
    /// The names of the schemas that it holds for.
    pub versions: &'static [&'static str],
    /// A defect by which the service rejects a model that is right.
    pub erratum: Option<Erratum>,
    /// Where else the service's verdict may differ from this one.
    pub difference: Option<&'static str>,
    pub(super) test: Test,
}

/// A defect of the service.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Erratum {
    /// What findings call it.
    pub name: &'static str,
    /// What is wrong.
    pub reason: &'static str,
}

/// Where a rule comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Category {
    /// The service checks nothing further in a model that breaks it.
    Critical,
    /// Implementers of IFC have agreed on it.
    Agreement,
    /// The specification states it in words and not in EXPRESS.
    Proposition,
    /// It is what the industry expects, but no model is invalid without it.
    Practice,
}

pub(super) enum Test {
    /// Is called for each instance of these entities, which takes the blame.
    Each(&'static [&'static TypeKey], for<'m> fn(Instance<'m>, &mut Audit<'_, 'm>)),
    /// Is called once.
    Once(fn(&mut Audit<'_, '_>)),
}

impl Rule {
    /// A rule of all versions.
    pub(super) const fn new(
        code: &'static str,
        category: Category,
        title: &'static str,
        sentence: &'static str,
        test: Test,
    ) -> Self {
        let versions = ALL_VERSIONS;
        Self { code, title, sentence, category, versions, erratum: None, difference: None, test }
    }

    pub(super) const fn only(self, versions: &'static [&'static str]) -> Self {
        Self { versions, ..self }
    }

    pub(super) const fn with_erratum(self, name: &'static str, reason: &'static str) -> Self {
        Self { erratum: Some(Erratum { name, reason }), ..self }
    }

    pub(super) const fn with_difference(self, difference: &'static str) -> Self {
        Self { difference: Some(difference), ..self }
    }

    /// That of its findings, unless they have an erratum.
    pub fn severity(&self) -> Severity {
        if self.category == Category::Practice { Severity::Warning } else { Severity::Error }
    }

    /// A model of any other schema is told just that it is of none of these.
    pub(super) fn applies_to(&self, schema: &Schema) -> bool {
        self.category == Category::Critical || self.versions.contains(&schema.name)
    }

    pub(super) fn to_check_rule(&self) -> CheckRule {
        CheckRule::new(self.code, self.sentence)
            .with_kind(FindingKind::Normative)
            .with_severity(self.severity())
    }
}

impl Category {
    /// What buildingSMART calls it, such as `implementer agreement`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Critical => "critical rule",
            Self::Agreement => "implementer agreement",
            Self::Proposition => "informal proposition",
            Self::Practice => "industry practice",
        }
    }
}

impl std::fmt::Debug for Test {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Test").finish_non_exhaustive()
    }
}
