//! What becomes of the instances of each kind.

use rustc_hash::FxHashMap;

use super::steps::Step;
use crate::data::{
    schema::{Attribute, AttributeKind, Declaration, Schema, Type, TypeId, Underlying},
    store::{Kind, Kinds, Store},
};

/// By the index of an instance: its fate, where that is not the one of its kind.
pub type Exceptions = FxHashMap<u32, Fate>;

pub struct Plans<'e> {
    /// By the old kind: the usual plan, and then one for each other fate of its instances.
    plans: Vec<Vec<Plan>>,
    exceptions: &'e Exceptions,
    /// By the old kind: the declaration of the new schema with the same name.
    namesakes: Vec<Option<TypeId>>,
}

impl<'e> Plans<'e> {
    #[inline]
    pub fn new(old: &Store, new: &Kinds, step: &Step, exceptions: &'e Exceptions) -> Self {
        let plan = |kind, fate| Plan::new(kind, fate, &old.kinds, new.schema, step);
        let mut plans: Vec<Vec<Plan>> = (0..old.kinds.len()).map(|_| Vec::new()).collect();
        for (kind, _) in old.kind_counts() {
            plans[usize::from(kind.0)].push(plan(kind, Fate::of_kind(kind, &old.kinds, new, step)));
        }
        for (&index, &fate) in exceptions {
            let kind = old.kind(index);
            let known = &mut plans[usize::from(kind.0)];
            if known.iter().all(|plan| plan.fate != fate) {
                known.push(plan(kind, fate));
            }
        }
        let namesakes = old.schema().declarations.iter().map(|old| new.schema.find(old.name()));
        Self { plans, exceptions, namesakes: namesakes.collect() }
    }

    /// The plan for the old instance of this kind and index.
    #[inline]
    pub fn of(&self, kind: Kind, index: u32) -> &Plan {
        match &self.plans[usize::from(kind.0)][..] {
            [only] => only,
            plans => {
                let fate = self.exceptions.get(&index);
                plans.iter().find(|plan| Some(&plan.fate) == fate).unwrap_or(&plans[0])
            }
        }
    }

    #[inline]
    pub fn namesake(&self, kind: Kind) -> Option<TypeId> {
        *self.namesakes.get(usize::from(kind.0))?
    }
}

pub struct Plan {
    pub fate: Fate,
    /// For each slot of the new entity, the old slot that fills it.
    pub sources: Vec<Option<usize>>,
    /// The old explicit slots that fill none.
    pub orphans: Vec<usize>,
    /// The new slots, if the entity keeps its name and their number.
    pub carried: Option<Vec<CarriedSlot>>,
}

pub struct CarriedSlot {
    pub attribute: &'static Attribute,
    /// What it takes, unless another attribute had its place.
    pub wanted: Option<Wanted>,
}

impl Plan {
    #[inline]
    fn new(kind: Kind, fate: Fate, old: &Kinds, new: &'static Schema, step: &Step) -> Self {
        let mut plan = Self { fate, sources: Vec::new(), orphans: Vec::new(), carried: None };
        let (Some(entity), Some(target)) = (old.type_id(kind), fate.entity()) else { return plan };
        let (old_slots, slots) = (old.schema.slots(entity), new.slots(target));
        let is_explicit = |attribute: &Attribute| attribute.kind() == AttributeKind::Explicit;
        let slot_named = |name: &str| {
            slots.iter().position(|slot| is_explicit(slot) && slot.name.eq_ignore_ascii_case(name))
        };
        let older = if step.is_backward { new.layout(target) } else { old.layout(kind) };

        plan.sources = vec![None; slots.len()];
        for (slot, attribute) in old_slots.iter().enumerate().filter(|(_, old)| is_explicit(old)) {
            let older_schema = if step.is_backward { new } else { old.schema };
            let renamed = step.new_name(older_schema, older, attribute.name).and_then(slot_named);
            match renamed.or_else(|| slot_named(attribute.name)) {
                Some(position) => plan.sources[position] = Some(slot),
                None => plan.orphans.push(slot),
            }
        }
        if new.layout(target).name == old.layout(kind).name && slots.len() == old_slots.len() {
            let carried = slots.iter().enumerate().map(|(slot, &attribute)| {
                let stays =
                    plan.sources[slot] == Some(slot) && old_slots[slot].name == attribute.name;
                CarriedSlot { attribute, wanted: stays.then(|| Wanted::of(attribute.ty, new)) }
            });
            plan.carried = Some(carried.collect());
        }
        plan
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
    Dropped,
}

impl Fate {
    #[inline]
    fn of_kind(kind: Kind, old: &Kinds, new: &Kinds, step: &Step) -> Self {
        let layout = old.layout(kind);
        let copy = match old.type_id(kind).filter(|_| layout.is_described()) {
            Some(entity) => return Self::of_entity(entity, old.schema, new.schema, step),
            None if layout.parts.is_empty() => new.named(&layout.name),
            None => new.complex(layout.parts.clone()),
        };
        copy.map_or(Self::Dropped, Self::Copied)
    }

    #[inline]
    pub fn of_entity(
        entity: TypeId,
        old: &'static Schema,
        new: &'static Schema,
        step: &Step,
    ) -> Self {
        let successor = new.find(step.successor_of(old.declaration(entity).name()));
        // An instance of an abstract entity was wrong already, and stays as it is.
        let is_allowed = |&target: &TypeId| is_concrete(new, target) || !is_concrete(old, entity);
        if let Some(target) = successor.filter(is_allowed) {
            return Self::Becomes(target);
        }
        let stand_in = |&supertype: &TypeId| {
            new.find(step.stand_in_for(old.declaration(supertype).name()))
                .filter(|&target| is_concrete(new, target))
        };
        let nearest = old.layout(entity).lineage.iter().rev().find_map(stand_in);
        nearest.map_or(Self::Dropped, Self::StandsIn)
    }

    /// The new entity, if the instance is converted to one.
    #[inline]
    pub fn entity(self) -> Option<TypeId> {
        match self {
            Self::Becomes(entity) | Self::StandsIn(entity) => Some(entity),
            Self::Copied(_) | Self::Dropped => None,
        }
    }

    #[inline]
    pub fn kind(self) -> Option<Kind> {
        match self {
            Self::Becomes(entity) | Self::StandsIn(entity) => Some(entity.into()),
            Self::Copied(kind) => Some(kind),
            Self::Dropped => None,
        }
    }
}

#[inline]
pub fn is_concrete(schema: &Schema, id: TypeId) -> bool {
    schema.declaration(id).as_entity().is_some_and(|entity| !entity.is_abstract)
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
    #[inline]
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

    /// Whether it is an enumeration with this item.
    #[inline]
    pub fn has_item(self, item: &str) -> bool {
        matches!(self, Self::Enumeration(items) if items.contains(&item))
    }

    /// Whether an instance or a typed value of this declaration may stand there.
    #[inline]
    pub fn takes(self, id: TypeId, schema: &'static Schema) -> bool {
        let (Self::Entity(wanted) | Self::Select(wanted)) = self else { return false };
        schema.is_a(id, wanted) || schema.layout(id).selects.contains(wanted)
    }
}
