//! Making one model of several: see [`Model::merge`].

mod contexts;
mod georeference;
mod identities;
mod measures;
mod parameters;
mod relationships;
mod structure;

use std::{collections::BTreeMap, fmt};

use super::{
    names::IfcLengthMeasure,
    subset::{Selection, Ties},
};
use crate::{Error, Instance, Model, data::store::Places, printable};

/// How to merge.
#[derive(Clone, Debug, Default)]
pub struct MergeOptions {
    allows_different_map_conversions: bool,
}

impl MergeOptions {
    /// The options of [`Model::merge`].
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to merge models that lie differently on the map. The first model's conversion then
    /// holds for both, and no coordinate is changed for it.
    #[must_use]
    pub fn allow_different_map_conversions(mut self, allow: bool) -> Self {
        self.allows_different_map_conversions = allow;
        self
    }
}

/// What [`Model::merge`] has done.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Merged {
    /// One for each conflict that it has resolved.
    pub warnings: Vec<Warning>,
}

/// Something in which the two models differ, and which the merged one cannot say in both ways.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// The object that it is about, as the merged model has it. In [`MergeError::UnequalElements`],
    /// nothing is merged, and it is the id that both models have.
    pub global_id: Option<String>,
    /// What differs, and which holds.
    pub message: String,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// Why two models were not merged.
#[derive(Debug)]
#[non_exhaustive]
pub enum MergeError {
    /// They are of different versions. [`Model::migrate`] helps.
    #[non_exhaustive]
    Versions {
        /// The schema of the first model.
        first: &'static str,
        /// That of the other.
        other: &'static str,
    },
    /// Both have an element with one GlobalId, and those differ.
    #[non_exhaustive]
    UnequalElements {
        /// An entry for each such id.
        elements: Vec<Warning>,
    },
    /// They lie differently on the map.
    #[non_exhaustive]
    MapConversions {
        /// How, in a sentence.
        difference: String,
    },
    /// A measure cannot be converted, or the result is too large.
    Model(Error),
}

impl fmt::Display for MergeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Versions { first, other } => {
                write!(
                    f,
                    "a model of {other} cannot be merged into one of {first}; migrate it first"
                )
            }
            Self::UnequalElements { elements } => {
                f.write_str("both models have an element with one GlobalId, and those differ")?;
                elements.iter().take(1).try_for_each(|first| write!(f, ": {first}"))?;
                match elements.len() {
                    0 | 1 => Ok(()),
                    count => write!(f, "; so do {} more", count - 1),
                }
            }
            Self::MapConversions { difference } => f.write_str(difference),
            Self::Model(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for MergeError {}

impl From<Error> for MergeError {
    fn from(error: Error) -> Self {
        Self::Model(error)
    }
}

impl From<MergeError> for Error {
    fn from(error: MergeError) -> Self {
        match error {
            MergeError::Model(error) => error,
            conflict => Self::Unsupported(conflict.to_string()),
        }
    }
}

impl<V> Model<V> {
    /// Adds all of another model, converted to this one's units and under this one's project.
    ///
    /// Contexts are joined, and so are storeys with one name and one elevation. With one GlobalId in
    /// both models, spatial elements are joined and their differences reported, equal elements become
    /// one, and unequal types, groups, sets and relationships get a new id.
    ///
    /// # Errors
    ///
    /// If the two differ in their version, in their map conversion, or in an element that both have.
    /// This model is then as it was.
    pub fn merge(&mut self, other: &Self) -> Result<Merged, MergeError> {
        self.merge_with(other, &MergeOptions::new())
    }

    /// [`merge`](Self::merge) with options.
    ///
    /// # Errors
    ///
    /// As for [`merge`](Self::merge).
    pub fn merge_with(
        &mut self,
        other: &Self,
        options: &MergeOptions,
    ) -> Result<Merged, MergeError> {
        let [first, second] = [&*self, other].map(|model| model.store().schema());
        if first != second {
            return Err(MergeError::Versions { first: first.name(), other: second.name() });
        }
        let mut merge = Merge::new(self, other)?;
        let roots = Ties::of(merge.incoming.scope()).roots();

        // What is the same in both is decided while each model is in its own units.
        merge.compare_georeferences(options)?;
        merge.join_contexts();
        merge.join_structure()?;
        merge.join_identities()?;
        let additions = merge.join_relationships()?;

        merge.convert_measures()?;
        merge.join_placements()?;
        let contexts = merge.take_new_contexts()?;
        let renamings = merge.renamings();

        let Merge { incoming, joined, dropped, mut warnings, differences, .. } = merge;
        let ties = Ties::of(incoming.scope());
        let mut selection = Selection::new(&ties);
        let mut places = Places::for_instances_of(incoming.store());
        dropped.into_iter().for_each(|index| selection.bar(index));
        for (index, twin) in joined {
            selection.replace(index);
            places.set(index, twin);
        }
        selection.keep(roots);

        self.atomically(|model| {
            model.import(&incoming, &selection.kept(), &mut places)?;
            for lift in &selection.lifts {
                lift.apply(model, |index| places.get(index))?;
            }
            for renaming in
                renamings.into_iter().filter(|renaming| selection.is_kept(renaming.index))
            {
                warnings.extend(renaming.apply(model, &places)?);
            }
            additions.apply(model, &places)?;
            contexts.apply(model, &places)
        })?;
        warnings.extend(differences);
        Ok(Merged { warnings })
    }
}

/// A merge that is being planned. Only the copy of the other model changes.
struct Merge<'a, V> {
    own: &'a Model<V>,
    incoming: Model<V>,
    /// From an incoming instance to its *twin*: the one of the own model that stands in for it.
    joined: BTreeMap<u32, u32>,
    /// Incoming attachments that the own model has no need of.
    dropped: Vec<u32>,
    warnings: Vec<Warning>,
    /// Those within joined spatial elements. They come last, as they may be many and matter least.
    differences: Vec<Warning>,
}

impl<'a, V> Merge<'a, V> {
    fn new(own: &'a Model<V>, other: &Model<V>) -> Result<Self, Error> {
        let (incoming, _) = other.copy_of(&Vec::from_iter(other.store().indices()))?;
        let mut warnings = Vec::new();
        if !other.store().fragments.is_empty() {
            warnings
                .push(Warning::new("statements that could not be read are left out".to_owned()));
        }
        Ok(Self {
            own,
            incoming,
            joined: BTreeMap::new(),
            dropped: Vec::new(),
            warnings,
            differences: Vec::new(),
        })
    }

    fn twin(&self, incoming: Instance<'_>) -> Option<Instance<'a>> {
        self.joined.get(&incoming.index).map(|&twin| self.own.scope().instance(twin))
    }
}

impl Warning {
    fn new(message: String) -> Self {
        Self { global_id: None, message }
    }

    fn about(object: Instance<'_>, what: impl fmt::Display) -> Self {
        let global_id = object.guid().map(str::to_owned);
        Self { global_id, message: format!("{}: {what}", title(object)) }
    }
}

/// Such as `IfcWall "South" (2O2Fr$t4X7Zf8NOew3FLOH)`. A number would not say of which model.
fn title(object: Instance<'_>) -> String {
    let name = object.label().map(|name| format!(" \"{name}\"")).unwrap_or_default();
    let global_id = object.guid().map(|id| format!(" ({id})")).unwrap_or_default();
    printable(&format!("{}{name}{global_id}", object.entity_name())).to_string()
}

/// The unit of length of a model. A broken one counts as the metre here, and stops the conversion.
fn metres_per_unit<V>(model: &Model<V>) -> f64 {
    let unit = model.units().of_measure(IfcLengthMeasure.name());
    unit.map_or(1.0, |unit| unit.to_si(1.0))
}
