//! What becomes of all instances of one kind.

use super::steps::Step;
use crate::data::{
    schema::{Attribute, AttributeKind, Declaration, Schema, Type, TypeId, Underlying},
    store::{Kind, Kinds, Store},
};

pub struct Plans {
    /// By the old kind. Only kinds that have instances have one.
    plans: Vec<Option<Plan>>,
    /// By the old kind: the declaration of the new schema with the same name.
    namesakes: Vec<Option<TypeId>>,
}

impl Plans {
    pub fn new(old: &Store, new: &Kinds, step: &Step) -> Self {
        let mut plans: Vec<Option<Plan>> = (0..old.kinds.len()).map(|_| None).collect();
        for (kind, _) in old.kind_counts() {
            plans[usize::from(kind.0)] = Some(Plan::new(kind, &old.kinds, new, step));
        }
        let namesakes = old.schema().declarations.iter().map(|it| new.schema.find(it.name()));
        Self { plans, namesakes: namesakes.collect() }
    }

    #[inline]
    pub fn of(&self, kind: Kind) -> &Plan {
        self.plans[usize::from(kind.0)].as_ref().expect("every kind with instances has a plan")
    }

    pub fn namesake(&self, kind: Kind) -> Option<TypeId> {
        *self.namesakes.get(usize::from(kind.0))?
    }
}

pub struct Plan {
    pub fate: Fate,
    /// For each slot of the new entity, the old slot that fills it.
    pub sources: Vec<Option<usize>>,
    /// The old slots that fill none.
    pub orphans: Vec<usize>,
    /// If the entity keeps its name and its number of slots: each new attribute, with what it takes
    /// unless another attribute had its place.
    pub carried: Option<Vec<(&'static Attribute, Option<Wanted>)>>,
}

/// What a type of the new schema takes.
#[derive(Clone, Copy)]
pub enum Wanted {
    Entity(TypeId),
    Select(TypeId),
    Enumeration(&'static [&'static str]),
    Simple(Type),
}

impl Wanted {
    pub fn of(ty: Type, schema: &'static Schema) -> Self {
        match schema.underlying(ty) {
            Type::Named(id) => match schema.declaration(id) {
                Declaration::Entity(_) => Self::Entity(id),
                Declaration::Type(ty) => match ty.underlying {
                    Underlying::Enumeration(items) => Self::Enumeration(items),
                    _ => Self::Select(id),
                },
            },
            simple => Self::Simple(simple),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    /// It is of this entity, with the same meaning.
    Becomes(TypeId),
    /// This entity is the nearest that the new version has.
    StandsIn(TypeId),
    /// The old version does not describe it, so it is copied as it is.
    Copied(Kind),
    /// Its content goes to those that refer to it.
    Dissolves,
    Dropped,
}

impl Fate {
    pub fn kind(self) -> Option<Kind> {
        match self {
            Self::Becomes(id) | Self::StandsIn(id) => Some(id.into()),
            Self::Copied(kind) => Some(kind),
            Self::Dissolves | Self::Dropped => None,
        }
    }
}

impl Plan {
    fn new(kind: Kind, old: &Kinds, new: &Kinds, step: &Step) -> Self {
        let (layout, mut plan) = (
            old.layout(kind),
            Self { fate: Fate::Dropped, sources: Vec::new(), orphans: Vec::new(), carried: None },
        );
        let Some(entity) = old.type_id(kind).filter(|_| layout.is_described()) else {
            let copy = if layout.parts.is_empty() {
                new.named(&layout.name)
            } else {
                new.complex(layout.parts.clone())
            };
            return Self { fate: copy.map_or(Fate::Dropped, Fate::Copied), ..plan };
        };
        plan.fate = fate(entity, old.schema, new.schema, step);
        let (Fate::Becomes(target) | Fate::StandsIn(target)) = plan.fate else { return plan };

        let slots = new.schema.slots(target);
        plan.sources = vec![None; slots.len()];
        for (slot, attribute) in
            layout.slots.iter().enumerate().filter(|it| it.1.kind() == AttributeKind::Explicit)
        {
            let name = step.new_name(old.schema, entity, attribute.name).unwrap_or(attribute.name);
            let is_it = |it: &&Attribute| {
                it.kind() == AttributeKind::Explicit && it.name.eq_ignore_ascii_case(name)
            };
            match slots.iter().position(is_it) {
                Some(position) => plan.sources[position] = Some(slot),
                None => plan.orphans.push(slot),
            }
        }
        if new.schema.declaration(target).name() == layout.name && slots.len() == layout.slots.len()
        {
            let carried = slots.iter().enumerate().map(|(slot, &attribute)| {
                let stays =
                    plan.sources[slot] == Some(slot) && layout.slots[slot].name == attribute.name;
                (attribute, stays.then(|| Wanted::of(attribute.ty, new.schema)))
            });
            plan.carried = Some(carried.collect());
        }
        plan
    }
}

fn fate(entity: TypeId, old: &'static Schema, new: &'static Schema, step: &Step) -> Fate {
    let name = old.declaration(entity).name();
    let concrete = |name: &str| {
        new.find(name)
            .filter(|&it| new.declaration(it).as_entity().is_some_and(|it| !it.is_abstract))
    };
    let declared = step.entities.iter().find(|it| it.0 == name).map_or(name, |it| it.1);
    let is_abstract = old.declaration(entity).as_entity().is_some_and(|it| it.is_abstract);
    if let Some(target) = concrete(declared).or(new.find(declared).filter(|_| is_abstract)) {
        return Fate::Becomes(target);
    }
    if step.unwrapped.contains(&name)
        || super::dates::ENTITIES.iter().any(|date| date.name() == name)
    {
        return Fate::Dissolves;
    }
    let stand_in = |supertype: &TypeId| {
        let name = old.declaration(*supertype).name();
        concrete(step.stand_ins.iter().find(|it| it.0 == name).map_or(name, |it| it.1))
    };
    old.layout(entity).lineage.iter().rev().find_map(stand_in).map_or(Fate::Dropped, Fate::StandsIn)
}
