//! The tables of rules.

use super::TypeId;
use crate::{Instance, Logical, Value, data::store::Scope};

/// A `WHERE` rule of an entity, a type or a global rule.
#[derive(Debug)]
#[non_exhaustive]
pub struct Rule {
    /// The label, such as `WR1`.
    pub label: &'static str,
    /// What it demands, in English.
    pub sentence: &'static str,
    /// The known defects that make it fail on a right model.
    pub errata: &'static [Erratum],
    /// The paths of the attributes that it reads, between spaces. `[*]` stands for each element.
    pub(crate) reads: &'static str,
    pub(crate) check: Check,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Check {
    Instance(fn(Instance<'_>) -> Logical),
    Value(fn(Value<'_>) -> Logical),
    Model(for<'m> fn(&'m Scope<'m>) -> Logical),
    /// The generator was told to leave it untranslated.
    Skipped,
}

/// A defect of the published schema.
#[derive(Debug)]
#[non_exhaustive]
pub struct Erratum {
    /// What findings call it.
    pub name: &'static str,
    /// What is wrong.
    pub reason: &'static str,
    /// `TRUE` where the corrected rule holds.
    pub(crate) correction: fn(Value<'_>) -> Logical,
}

/// A `UNIQUE` rule.
#[derive(Debug)]
#[non_exhaustive]
pub struct UniqueRule {
    /// The label, such as `UR1`.
    pub label: &'static str,
    /// The attributes whose values no two instances may share.
    pub attributes: &'static [&'static str],
    pub(crate) key: for<'m> fn(Instance<'m>, &mut Vec<Value<'m>>),
}

/// The rules of one entity, or of one `RULE` declaration.
#[derive(Debug)]
#[non_exhaustive]
pub struct RuleSet {
    /// The name of the declaration.
    pub name: &'static str,
    /// Its `WHERE` rules.
    pub rules: &'static [Rule],
    pub(crate) entity: Option<TypeId>,
    pub(crate) unique: &'static [UniqueRule],
    /// The entities whose instances a global rule is about.
    pub(crate) extents: &'static [TypeId],
}

impl Rule {
    #[inline]
    pub(crate) fn is_skipped(&self) -> bool {
        matches!(self.check, Check::Skipped)
    }

    /// Evaluates a global rule.
    #[doc(hidden)]
    pub fn evaluate_global<'m>(&self, scope: &'m Scope<'m>) -> Logical {
        if let Check::Model(check) = self.check { check(scope) } else { Logical::Unknown }
    }

    /// The attributes that its findings show.
    #[doc(hidden)]
    pub fn reads(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.reads.split_whitespace()
    }

    /// Evaluates the rule of an entity on an instance of that entity, or that of a type on a value.
    #[inline]
    pub fn evaluate(&self, value: Value<'_>) -> Logical {
        match (self.check, value) {
            (Check::Instance(check), Value::Instance(instance)) => check(instance),
            (Check::Value(check), value) => check(value),
            _ => Logical::Unknown,
        }
    }
}
