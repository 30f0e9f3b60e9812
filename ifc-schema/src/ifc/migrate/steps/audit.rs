//! What the tests need to hold the tables against the schemas.

use super::{Rename, Step, is_of, tables::STEPS, way};
use crate::data::schema::{Schema, TypeId};

/// What becomes of an attribute that the next version does not have: `Some` of its new name, or of
/// nothing if it is known to have none. `None` if the steps say nothing of it.
#[inline]
pub fn successor(
    from: &'static Schema,
    to: &str,
    entity: &str,
    attribute: &str,
) -> Option<Option<&'static str>> {
    let (step, entity) = (*way(from.name(), to)?.first()?, from.layout(from.find(entity)?));
    let is_listed = step.without_successor.iter().any(|(owner, names)| {
        is_of(from, entity, owner) && names.split(' ').any(|name| name == attribute)
    });
    step.new_name(from, entity, attribute).map(Some).or(is_listed.then_some(None))
}

/// The rows of the tables that name what `schemas` do not have, spelt just so.
#[inline]
pub fn disagreements(schemas: &[&'static Schema]) -> Vec<String> {
    let schema = |name| schemas.iter().copied().find(|schema| Some(schema.name) == name);
    let check = |step: &Step| match (schema(step.from), schema(step.to)) {
        (Some(old), Some(new)) => step.disagreements(old, new),
        _ => vec![format!("the schemas lack {:?} or {:?}", step.from, step.to)],
    };
    STEPS.iter().flat_map(check).collect()
}

impl Step {
    #[inline]
    fn disagreements(&self, old: &'static Schema, new: &'static Schema) -> Vec<String> {
        let find = |schema: &Schema, name: &str| {
            schema.find(name).filter(|&id| schema.declaration(id).name() == name)
        };
        let has = |schema: &'static Schema, entity: Option<TypeId>, name: &str| {
            entity.is_some_and(|id| schema.slots(id).iter().any(|slot| slot.name == name))
        };
        let mut faults = Vec::new();
        let mut demand = |holds: bool, row: String| {
            faults.extend((!holds).then(|| format!("{} to {}: {row}", old.name, new.name)));
        };
        for (source, target) in self.entities.iter().chain(self.stand_ins) {
            let entity = find(new, target).and_then(|id| new.declaration(id).as_entity());
            let is_concrete = entity.is_some_and(|entity| !entity.is_abstract);
            demand(find(old, source).is_some() && is_concrete, format!("{source}, {target}"));
        }
        // A step backward shares the rows of the one forward.
        for Rename { entity, older, newer } in self.attributes.iter().filter(|_| !self.is_backward)
        {
            let back = STEPS.iter().filter(|step| step.from == self.to && step.to == self.from);
            let sources = back
                .flat_map(|step| step.entities.iter().chain(step.stand_ins))
                .filter(|(_, to)| to == entity);
            let mut successors = sources.map(|&(from, _)| from).chain([self.successor_of(entity)]);
            let is_inherited = |(id, _): (TypeId, _)| {
                is_of(new, new.layout(id), entity) && has(new, Some(id), newer)
            };
            let is_in_new = successors.any(|successor| has(new, find(new, successor), newer))
                || new.declarations().any(is_inherited);
            let is_in_old = has(old, find(old, entity), older);
            demand(is_in_old && is_in_new, format!("{entity}.{older}, {newer}"));
        }
        for (entity, names) in self.without_successor {
            for name in names.split(' ') {
                let is_gone =
                    has(old, find(old, entity), name) && !has(new, find(new, entity), name);
                demand(is_gone, format!("{entity}.{name}"));
            }
        }
        faults
    }
}
