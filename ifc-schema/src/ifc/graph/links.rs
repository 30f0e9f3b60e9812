//! The relationships that are cut when a part of a model is taken away.

use std::{cmp::Reverse, collections::BTreeMap};

use crate::{
    Instance, Model,
    data::{schema::TypeId, targets::Targets},
    ifc::names::*,
};

/// The relationships between the objects of a model, as they are before
/// [`extract`](Model::extract) or [`remove_objects`](Model::remove_objects).
#[derive(Clone, Debug)]
pub struct Relationships(Vec<Link>);

/// The relationships of one entity that are [cut](Relationships::cut_in).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cut {
    /// Such as `IfcRelFillsElement`.
    pub entity: &'static str,
    /// How many they are.
    pub count: usize,
}

#[derive(Clone, Debug)]
struct Link {
    entity: &'static str,
    relationship: Key,
    /// The objects and type objects that it refers to.
    ends: Vec<Key>,
}

/// Instances keep their numbers, but one that is added may get the number of one that is gone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Key {
    number: u64,
    entity: TypeId,
}

impl Key {
    fn of(instance: Instance<'_>) -> Option<Self> {
        Some(Self { number: instance.number(), entity: instance.type_id()? })
    }

    fn is_in<V>(self, model: &Model<V>) -> bool {
        model.by_number(self.number).and_then(Self::of) == Some(self)
    }
}

impl Link {
    /// `None` unless it joins two or more objects.
    fn of(instance: Instance<'_>) -> Option<Self> {
        let targets = instance.values().flat_map(Targets::of);
        let objects = targets.filter(|target| target.is(IfcObjectDefinition));
        let (relationship, ends) =
            (Key::of(instance)?, Vec::from_iter(objects.filter_map(Key::of)));
        let entity = instance.schema().declaration(relationship.entity).name();
        (ends.len() > 1).then_some(Self { entity, relationship, ends })
    }
}

impl Relationships {
    /// Those of this model.
    pub fn of<V>(model: &Model<V>) -> Self {
        Self(model.scope().all(IfcRelationship).filter_map(Link::of).collect())
    }

    /// Counts those that `part` lacks although it has one of their objects: by entity, and the most
    /// frequent first. One that has only lost some members of its list is not cut.
    pub fn cut_in<V>(&self, part: &Model<V>) -> Vec<Cut> {
        let mut counts = BTreeMap::new();
        for Link { entity, relationship, ends } in &self.0 {
            if !relationship.is_in(part) && ends.iter().any(|end| end.is_in(part)) {
                *counts.entry(*entity).or_default() += 1;
            }
        }
        let mut cuts =
            Vec::from_iter(counts.into_iter().map(|(entity, count)| Cut { entity, count }));
        cuts.sort_by_key(|cut| Reverse(cut.count));
        cuts
    }
}
