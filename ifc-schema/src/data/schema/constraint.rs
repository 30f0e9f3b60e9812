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
        let mut examples = self.operands().iter().filter_map(|it| it.example(lineage));
        examples.clone().find(|it| lineage.contains(it)).or_else(|| examples.next())
    }

    fn fault(&self, schema: &Schema, lineage: &[TypeId]) -> Option<String> {
        let examples = self.operands().iter().filter_map(|it| it.example(lineage));
        let (present, absent): (Vec<TypeId>, Vec<TypeId>) =
            examples.partition(|it| lineage.contains(it));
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
            _ => self.operands().iter().find_map(|it| it.fault(schema, lineage)),
        }
    }
}

/// Why no instance may be of just the entities in `lineage`.
pub fn fault(schema: &Schema, lineage: &[TypeId]) -> Option<String> {
    let entities =
        || lineage.iter().filter_map(|&it| Some((it, schema.declaration(it).as_entity()?)));
    let has_subtype = |id: TypeId| entities().any(|it| it.1.supertypes.contains(&id));
    if let Some((_, entity)) = entities().find(|it| it.1.is_abstract && !has_subtype(it.0)) {
        return Some(format!(
            "{} is abstract: an instance must be of one of its subtypes",
            entity.name
        ));
    }
    let mut joined = lineage[..lineage.len().min(1)].to_vec();
    let touches = |joined: &[TypeId], id: TypeId| {
        let is_above = |a: TypeId, b: TypeId| {
            schema.declaration(b).as_entity().is_some_and(|it| it.supertypes.contains(&a))
        };
        joined.iter().any(|&it| is_above(it, id) || is_above(id, it))
    };
    while let Some(&next) =
        lineage.iter().find(|&&it| !joined.contains(&it) && touches(&joined, it))
    {
        joined.push(next);
    }
    if let Some(&apart) = lineage.iter().find(|it| !joined.contains(it)) {
        let [first, apart] = [joined[0], apart].map(|it| schema.declaration(it).name());
        return Some(format!(
            "no instance may be both {first} and {apart}, as they are not related"
        ));
    }
    entities().flat_map(|it| it.1.constraints).find_map(|it| it.fault(schema, lineage))
}
