//! Which combinations of entities may have instances.

use super::{Schema, TypeId};

/// An expression of `SUPERTYPE OF` or of a `SUBTYPE_CONSTRAINT`.
#[doc(hidden)]
#[derive(Debug)]
pub enum Subtypes {
    Entity(TypeId),
    OneOf(&'static [Subtypes]),
    And(&'static [Subtypes]),
    AndOr(&'static [Subtypes]),
    /// An instance must be of at least one of these.
    TotalOver(&'static [Subtypes]),
}

impl Subtypes {
    fn operands(&self) -> &'static [Subtypes] {
        match self {
            Self::Entity(_) => &[],
            Self::OneOf(all) | Self::And(all) | Self::AndOr(all) | Self::TotalOver(all) => all,
        }
    }

    /// The first of its entities that is in `lineage`, or else the first of all.
    fn example(&self, lineage: &[TypeId]) -> Option<TypeId> {
        if let Self::Entity(id) = self {
            return Some(*id);
        }
        let mut examples = self.operands().iter().filter_map(|operand| operand.example(lineage));
        examples.clone().find(|example| lineage.contains(example)).or_else(|| examples.next())
    }

    fn fault(&self, schema: &Schema, lineage: &[TypeId]) -> Option<String> {
        let examples = self.operands().iter().filter_map(|operand| operand.example(lineage));
        let (present, absent): (Vec<TypeId>, Vec<TypeId>) =
            examples.partition(|example| lineage.contains(example));
        let name = |id: &TypeId| schema.declaration(*id).name();
        match (self, &present[..], &absent[..]) {
            (Self::OneOf(_), [first, second, ..], _) if first != second => {
                Some(format!("no instance may be both {} and {}", name(first), name(second)))
            }
            (Self::And(_), [first, ..], [missing, ..]) => Some(format!(
                "an instance of {} must also be one of {}",
                name(first),
                name(missing)
            )),
            (Self::TotalOver(_), [], all) => {
                let names: Vec<&str> = all.iter().map(name).collect();
                Some(format!("this instance must also be one of {}", names.join(" or ")))
            }
            _ => self.operands().iter().find_map(|operand| operand.fault(schema, lineage)),
        }
    }
}

/// Why no instance may be of just the entities in `lineage`.
pub fn fault(schema: &Schema, lineage: &[TypeId]) -> Option<String> {
    let entities = || {
        lineage.iter().filter_map(|&entity| Some((entity, schema.declaration(entity).as_entity()?)))
    };
    let has_subtype = |id: TypeId| entities().any(|(_, entity)| entity.supertypes.contains(&id));
    if let Some((_, entity)) =
        entities().find(|&(id, entity)| entity.is_abstract && !has_subtype(id))
    {
        return Some(format!(
            "{} is abstract: an instance must be of one of its subtypes",
            entity.name
        ));
    }
    let mut joined = lineage[..lineage.len().min(1)].to_vec();
    let touches = |joined: &[TypeId], id: TypeId| {
        let is_above = |a: TypeId, b: TypeId| {
            schema.declaration(b).as_entity().is_some_and(|entity| entity.supertypes.contains(&a))
        };
        joined.iter().any(|&member| is_above(member, id) || is_above(id, member))
    };
    while let Some(&next) =
        lineage.iter().find(|&&other| !joined.contains(&other) && touches(&joined, other))
    {
        joined.push(next);
    }
    if let Some(&apart) = lineage.iter().find(|entity| !joined.contains(entity)) {
        let [first, apart] = [joined[0], apart].map(|entity| schema.declaration(entity).name());
        return Some(format!(
            "no instance may be both {first} and {apart}, as they are not related"
        ));
    }
    entities()
        .flat_map(|(_, entity)| entity.constraints)
        .find_map(|constraint| constraint.fault(schema, lineage))
}
