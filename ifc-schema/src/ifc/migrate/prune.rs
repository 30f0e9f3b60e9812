//! Removing the discarded instances, and those that cannot stand without them.

use std::collections::{BTreeMap, BTreeSet};

use super::draft::Draft;
use crate::{
    Error, Instance, OwnedValue, Value,
    data::{
        schema::{Attribute, AttributeKind, Type},
        store::Store,
    },
    ifc::names::*,
};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Reference {
    target: u32,
    referrer: u32,
    slot: u32,
}

pub fn discarded<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    if draft.discarded.is_empty() {
        return Ok(());
    }
    let references = all_references(draft.model.store());
    let mut gone: BTreeSet<u32> = draft.discarded.iter().map(|(id, _)| id.index).collect();
    // By referrer and slot: how many of the references there lead to what has gone.
    let mut broken: BTreeMap<(u32, u32), usize> = BTreeMap::new();
    let mut followed = BTreeSet::new();

    while let Some((id, kind)) = draft.discarded.pop() {
        if !followed.insert(id.index) {
            continue;
        }
        let start = references.partition_point(|reference| reference.target < id.index);
        let incoming = references[start..].iter().take_while(|next| next.target == id.index);
        for &Reference { referrer, slot, .. } in incoming {
            let instance = draft.model.scope().instance(referrer);
            let attribute = instance.attributes().get(slot as usize).copied();
            let Some(attribute) = attribute.filter(|slot| slot.kind() == AttributeKind::Explicit)
            else {
                continue;
            };
            let count = broken.entry((referrer, slot)).or_default();
            *count += 1;
            let falls = *count == size(instance, slot)
                && is_needed(attribute)
                && !instance.is(IfcObjectDefinition);
            if falls && gone.insert(referrer) {
                let why = format!("nothing is left of its {}", attribute.name);
                draft.discard(kind, instance.to_id(), &why);
            }
        }
    }

    // Each list is written once, however many of its elements go.
    for (referrer, slot) in broken.into_keys() {
        let instance = draft.model.scope().instance(referrer);
        let attribute = instance.attributes()[slot as usize];
        let rest = match without(instance.scope.value(instance.cell(slot as usize)), &gone) {
            None if may_be_empty(attribute) => OwnedValue::Aggregate(Vec::new()),
            rest => rest.into(),
        };
        draft.model.set(instance.to_id(), attribute.name, rest)?;
    }
    for index in gone {
        draft.model.detach_and_remove(draft.model.scope().instance(index).to_id())?;
    }
    Ok(())
}

/// Sorted by target.
#[inline]
fn all_references(store: &Store) -> Vec<Reference> {
    let mut references = Vec::new();
    for referrer in store.indices() {
        for (slot, value) in (0..).zip(store.values(referrer)) {
            store.targets(value.get(), &mut |target| {
                references.push(Reference { target, referrer, slot });
            });
        }
    }
    references.sort_unstable();
    references
}

/// How many values stand in a slot.
#[inline]
fn size(instance: Instance<'_>, slot: u32) -> usize {
    let value = instance.scope.value(instance.cell(slot as usize));
    value.as_aggregate().map_or(1, |elements| elements.len())
}

#[inline]
fn may_be_empty(attribute: &Attribute) -> bool {
    matches!(attribute.ty, Type::Aggregate(aggregate) if aggregate.lower == 0)
}

#[inline]
fn is_needed(attribute: &Attribute) -> bool {
    !attribute.is_optional && !may_be_empty(attribute)
}

/// What is left of a value without its references to the instances that have gone.
#[inline]
fn without(value: Value<'_>, gone: &BTreeSet<u32>) -> Option<OwnedValue> {
    match value {
        Value::Instance(instance) if gone.contains(&instance.index) => None,
        Value::Typed(typed) => {
            Some(OwnedValue::typed(typed.type_name(), without(typed.value(), gone)?))
        }
        Value::Aggregate(elements) if !elements.is_empty() => {
            let rest: Vec<_> =
                elements.iter().filter_map(|element| without(element, gone)).collect();
            (!rest.is_empty()).then(|| rest.into())
        }
        _ => Some(value.into()),
    }
}
