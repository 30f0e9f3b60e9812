//! From one version of IFC to another.
//!
//! A migration goes by steps between neighbouring versions. Each step first matches entities,
//! attributes and items by name, and sets aside whatever that leaves over. Later stages take from
//! there what they have a place for, and the rest is reported as lost, so nothing can go unnoticed.

mod attach;
mod change;
mod convert;
mod dangling;
mod draft;
mod header;
mod invent;
mod keep;
mod leftovers;
mod plan;
mod prune;
mod rebuild;
mod regressions;
mod repair;
mod restore;
mod retype;
mod steps;

pub use self::change::{Change, ChangeKind};
use self::steps::Step;
#[cfg(feature = "compare")]
pub(crate) use self::steps::renamed;
#[doc(hidden)]
pub use self::steps::{disagreements, successor};
use crate::{Error, HasRules, Model, Report, data::schema::Schema};

/// A model in another version, and all that had to be done to it.
#[derive(Debug)]
#[non_exhaustive]
pub struct Migration<V> {
    /// The new model. Its instances have their old numbers and GlobalIds.
    pub model: Model<V>,
    /// Every change, invented value and loss, by instance and with its losses first. Those of the
    /// whole model come last.
    pub changes: Vec<Change>,
    /// What validating the new model finds.
    pub report: Report,
}

impl<V> Migration<V> {
    /// Whether nothing was lost.
    pub fn is_lossless(&self) -> bool {
        self.changes.iter().all(|change| change.kind != ChangeKind::Lost)
    }
}

impl<V: HasRules> Model<V> {
    /// A copy in the version with this name or alias: IFC2X3, IFC4 or IFC4X3.
    ///
    /// The copy is made whatever is lost, so ask [`Migration::is_lossless`] before saving it.
    /// It is a `Model<V>` too, so a model of one version must first become a `Model<AnyVersion>`
    /// through [`into_version`](Self::into_version).
    ///
    /// # Errors
    ///
    /// If `V` lacks a version on the way, or no way leads there.
    pub fn migrate(&self, to: &str) -> Result<Migration<V>, Error> {
        let from = self.schema().map_or("no schema", Schema::name);
        let target = schema_for::<V>(to)?;
        let way = steps::way(from, target.name()).ok_or_else(|| {
            Error::Unsupported(format!("there is no migration from {from} to {}", target.name()))
        })?;

        let mut changes = Vec::new();
        let mut migrated = None;
        for step in way {
            let schema = schema_for::<V>(step.to.unwrap_or(target.name()))?;
            migrated = Some(match &migrated {
                Some(model) => take_step(model, step, schema, &mut changes)?,
                None => take_step(self, step, schema, &mut changes)?,
            });
        }
        let mut model = migrated.expect("a way has a step");
        changes.extend(header::update(model.header_mut(), from, target.name()));

        changes.extend(dangling::dropped(self, &model, &changes));

        let report = model.validate();
        changes.extend(regressions::find(self, &report));
        changes.sort_by_key(|change| {
            (change.number.is_none(), change.number, change.kind != ChangeKind::Lost)
        });
        Ok(Migration { model, changes, report })
    }
}

fn take_step<V>(
    model: &Model<V>,
    step: &'static Step,
    schema: &'static Schema,
    changes: &mut Vec<Change>,
) -> Result<Model<V>, Error> {
    let exceptions = retype::exceptions(model.scope(), step, schema);
    let mut draft = convert::convert(model, step, schema, &exceptions)?;
    if step.to.is_some() {
        restore::attributes(&mut draft)?;
        rebuild::all(&mut draft)?;
    }
    leftovers::settle(&mut draft)?;
    keep::write(&mut draft)?;
    invent::mandatory_values(&mut draft)?;
    if step.to.is_some() {
        repair::broken_rules(&mut draft)?;
    }
    prune::discarded(&mut draft)?;
    invent::owner_history(&mut draft)?;
    changes.append(&mut draft.changes);
    Ok(draft.model)
}

fn schema_for<V: HasRules>(name: &str) -> Result<&'static Schema, Error> {
    Schema::choose(V::SCHEMAS, name).map_err(|unknown| match steps::version_named(name) {
        Some(version) => Error::Unsupported(format!(
            "this type of model cannot hold {version}: turn on the feature `{}`, and call \
             `into_version::<AnyVersion>()` before `migrate`",
            version.to_ascii_lowercase()
        )),
        None => unknown,
    })
}
