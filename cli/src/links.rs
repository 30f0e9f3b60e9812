//! Counts the relationships that `ifc extract` and `ifc remove` cut.

use std::{cmp::Reverse, collections::BTreeMap};

use ifc_express::{AnyVersion, Instance, Model, Value, schema::TypeId};

use crate::output::counted;

/// The relationships of a model, as they were before a part of it was taken away.
pub struct Links(Vec<Link>);

struct Link {
    relationship: Key,
    /// The objects and type objects that it refers to.
    ends: Vec<Key>,
}

/// Instances keep their numbers, but one that is added may get the number of one that is gone.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Key {
    number: u64,
    entity: TypeId,
}

impl Key {
    fn of(instance: Instance<'_>) -> Option<Self> {
        Some(Self { number: instance.number(), entity: instance.type_id()? })
    }

    fn is_in(self, model: &Model<AnyVersion>) -> bool {
        model.by_number(self.number).and_then(Self::of) == Some(self)
    }
}

impl Links {
    pub fn of(model: &Model<AnyVersion>) -> Self {
        let Some(schema) = model.schema() else { return Self(Vec::new()) };
        let object = schema.find("IfcObjectDefinition");
        let is_object = |end: &Key| object.is_some_and(|object| schema.is_a(end.entity, object));
        let link = |relationship: Instance<'_>| {
            let targets = relationship.values().flat_map(|value| {
                let members = value.as_aggregate().into_iter().flat_map(|list| list.iter());
                members.chain([value]).filter_map(Value::as_instance)
            });
            let ends = Vec::from_iter(targets.filter_map(Key::of).filter(is_object));
            (ends.len() > 1).then_some(Link { relationship: Key::of(relationship)?, ends })
        };
        let relationships = model.instances_of("IfcRelationship").into_iter().flatten();
        Self(relationships.filter_map(link).collect())
    }

    /// A sentence on those that `result` lacks although it has one of their objects, if there are any.
    pub fn cut_in(&self, result: &Model<AnyVersion>) -> Option<String> {
        let schema = result.schema()?;
        let mut counts = BTreeMap::<&str, usize>::new();
        for Link { relationship, ends } in &self.0 {
            if !relationship.is_in(result) && ends.iter().any(|end| end.is_in(result)) {
                *counts.entry(schema.declaration(relationship.entity).name()).or_default() += 1;
            }
        }
        let total: usize = counts.values().sum();
        let mut counts = Vec::from_iter(counts);
        counts.sort_by_key(|&(_, count)| Reverse(count));
        let parts = counts.iter().map(|(entity, count)| format!("{count} {entity}"));
        let (relationships, parts) = (counted(total, "relationship"), Vec::from_iter(parts));
        (total > 0)
            .then(|| format!("cut {relationships} to what is left out: {}", parts.join(", ")))
    }
}
