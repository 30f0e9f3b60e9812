//! From one version of IFC to another.
//!
//! Entities, attributes and items are matched by name. `steps` declares the rest.

mod carry;
mod convert;
mod dates;
mod keep;
mod plan;
mod repair;
#[cfg(feature = "serde")]
mod serde;
mod steps;
mod value;

use std::fmt;

use self::steps::Step;
use crate::{
    Error, Finding, HasRules, Instance, Model, Report, Severity, data::schema::Schema, validate,
};

/// A model in another version, and all that had to be done to it.
#[derive(Debug)]
#[non_exhaustive]
pub struct Migration<V> {
    /// The new model. Its instances have their old numbers and GlobalIds.
    pub model: Model<V>,
    /// Every change, invented value and loss, by instance.
    pub changes: Vec<Change>,
    /// What validating the new model finds.
    pub report: Report,
}

impl<V> Migration<V> {
    /// Whether nothing was lost.
    pub fn is_lossless(&self) -> bool {
        self.changes.iter().all(|it| it.kind != ChangeKind::Lost)
    }
}

/// One thing that a migration did to an instance.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// Whether anything was made up or lost.
    pub kind: ChangeKind,
    /// The number of the instance.
    pub number: Option<u64>,
    /// The entity that it was of.
    pub entity: Option<String>,
    /// The attribute.
    pub attribute: Option<&'static str>,
    /// What was done.
    pub message: String,
}

/// How much a [`Change`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ChangeKind {
    /// The same is said in another way.
    Changed,
    /// The new version demands a value that the model did not have.
    Invented,
    /// A value or an instance has no place in the new version, or an instance is not valid there.
    Lost,
}

impl fmt::Display for ChangeKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Changed => "changed",
            Self::Invented => "invented",
            Self::Lost => "lost",
        })
    }
}

impl Change {
    fn new(
        kind: ChangeKind,
        instance: Instance<'_>,
        attribute: Option<&'static str>,
        message: String,
    ) -> Self {
        let (number, entity) = (Some(instance.number()), Some(instance.entity_name().to_owned()));
        Self { kind, number, entity, attribute, message }
    }
}

impl<V: HasRules> Model<V> {
    /// A copy in the version with this name or alias: IFC2X3 to IFC4 to IFC4X3, or IFC4X3 to IFC4.
    ///
    /// The copy is made whatever is lost, so ask [`Migration::is_lossless`] before saving it.
    ///
    /// # Errors
    ///
    /// If `V` lacks a version on the way, or no way leads there.
    pub fn migrate(&self, to: &str) -> Result<Migration<V>, Error> {
        let (from, target) =
            (self.schema().map_or("no schema", |it| it.name()), Schema::choose(V::SCHEMAS, to)?);
        let steps: Vec<&Step> = steps::way(from, target.name()).ok_or_else(|| {
            Error::Unsupported(format!("there is no migration from {from} to {}", target.name()))
        })?;
        let (mut model, mut changes) = (None::<Self>, Vec::new());
        for step in steps {
            let schema = Schema::choose(V::SCHEMAS, step.to)?;
            let mut next =
                convert::convert(model.as_ref().unwrap_or(self), step, schema, &mut changes)?;
            repair::repair(&mut next, &mut changes)?;
            model = Some(next);
        }
        let mut model = match model {
            Some(model) => model,
            None => convert::convert(self, &steps::NONE, target, &mut changes)?,
        };
        changes.extend(model.header_mut().fill_blanks().into_iter().map(|field| Change {
            kind: ChangeKind::Changed,
            number: None,
            entity: None,
            attribute: Some(field),
            message: "this field of the header was left out, and is now blank".to_owned(),
        }));
        let report = model.validate();
        changes.extend(self.new_errors(&report));
        changes.sort_by_key(|it| it.number);
        Ok(Migration { model, changes, report })
    }

    /// The errors of a migrated model on what had none in this one.
    fn new_errors(&self, report: &Report) -> Vec<Change> {
        let whole = std::cell::LazyCell::new(|| self.validate());
        let is_error = |it: &Finding| it.severity == Severity::Error;
        let is_new = |finding: &&Finding| match finding.number.map(|it| self.by_number(it)) {
            Some(None) => true,
            Some(Some(instance)) if finding.kind != crate::FindingKind::Unique => {
                !validate::own_findings(instance).iter().any(is_error)
            }
            _ => !whole
                .findings()
                .iter()
                .any(|it| (it.kind, it.number) == (finding.kind, finding.number)),
        };
        let checked = report
            .findings()
            .iter()
            .filter(|it| is_error(it) && it.kind != crate::FindingKind::Syntax);
        let change = |it: &Finding| Change {
            kind: ChangeKind::Lost,
            number: it.number,
            entity: it.entity.clone(),
            attribute: it.attribute,
            message: format!("it is no longer valid ({}): {}", it.code(), it.message),
        };
        checked.filter(is_new).map(change).collect()
    }
}

/// What becomes of an attribute that the next version does not have: `Some` of its new name, or of
/// nothing if it is known to have none. `None` if the steps say nothing of it.
#[doc(hidden)]
pub fn successor(
    from: &'static Schema,
    to: &str,
    entity: &str,
    attribute: &str,
) -> Option<Option<&'static str>> {
    let (step, entity) = (*steps::way(from.name(), to)?.first()?, from.find(entity)?);
    let is_listed = step
        .without_successor
        .iter()
        .any(|it| steps::is_of(from, entity, it.0) && it.1.split(' ').any(|it| it == attribute));
    step.new_name(from, entity, attribute).map(Some).or(is_listed.then_some(None))
}
