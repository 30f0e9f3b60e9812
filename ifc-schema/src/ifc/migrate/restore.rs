//! On the way back: what an earlier migration kept as properties returns to its place.

use super::{
    change::ChangeKind::Changed,
    draft::Draft,
    keep::{self, ENTITY},
    plan::{Exceptions, Fate, Wanted, is_concrete},
    steps::{self, Step},
};
use crate::{
    Error, Id, Instance, OwnedValue, Value,
    data::{
        schema::{AttributeKind, Schema, Type},
        store::Scope,
    },
    ifc::{graph::sets, names::*},
};

/// The entities that objects had before another stood in.
#[inline]
pub fn entities<'m>(old: &'m Scope<'m>, step: &Step, new: &'static Schema) -> Exceptions {
    let way_there = step.to.zip(step.from).and_then(|(from, to)| steps::way(from, to));
    let restore = |(set, owner): (Instance<'m>, Instance<'m>)| {
        let property = sets::members(set).find(|property| property.label() == Some(ENTITY))?;
        let entity = new.find(property.text(IfcPropertySingleValue::NominalValue)?)?;
        let step_there = way_there.as_ref()?.first().filter(|_| is_concrete(new, entity))?;
        // An object that has been given another entity since keeps that.
        let still_stands_in = if owner.is(IfcTypeObject) {
            new.is_a(entity, IfcTypeObject.find(new)?)
        } else {
            Fate::of_entity(entity, new, owner.schema(), step_there).entity() == owner.type_id()
        };
        still_stands_in.then_some((owner.index, Fate::Becomes(entity)))
    };
    kept_sets(old, new).into_iter().filter_map(restore).collect()
}

pub fn attributes<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    for (set, owner) in kept_sets(draft.old, draft.schema()) {
        draft.successor(owner).map_or(Ok(()), |owner| values(draft, set, owner))?;
    }
    Ok(())
}

/// Moves the properties of an old set into the attributes of their names, as far as those are free.
pub fn values<'m, V>(draft: &mut Draft<'m, V>, set: Instance<'m>, owner: Id) -> Result<(), Error> {
    let mut remaining = Vec::new();
    for property in sets::members(set) {
        let Some(id) = draft.successor(property) else { continue };
        if !restore(draft, owner, property)? {
            remaining.push(id);
        } else if property.referrers().all(|referrer| referrer == set) {
            draft.discard(Changed, id, "its value is back in its place");
        }
    }
    let Some(members) = sets::members_attribute(set) else { return Ok(()) };
    match draft.successor(set) {
        Some(set) if remaining.is_empty() => {
            draft.discard(Changed, set, "its values are back in their places");
        }
        Some(set) => {
            let members = sets::members_attribute(draft.get(set)).unwrap_or(members);
            draft.model.put(set, members, remaining)?;
        }
        None if remaining.is_empty() => {
            draft.absorb(set, &[any::Name, members, IfcProfileProperties::ProfileDefinition]);
        }
        None => {}
    }
    Ok(())
}

/// The sets of values that were kept on leaving `version`, each with its one owner.
#[inline]
fn kept_sets<'m>(old: &'m Scope<'m>, version: &Schema) -> Vec<(Instance<'m>, Instance<'m>)> {
    let name = keep::set_name(version);
    let with_owner = |set: Instance<'m>| {
        let mut owners = sets::owners(set);
        let owner = owners.next()?;
        owners.next().is_none().then_some((set, owner))
    };
    let sets = [IfcPropertySet, IfcMaterialProperties, IfcProfileProperties];
    (sets.into_iter().flat_map(|entity| old.all(entity)))
        .filter(|set| set.label() == Some(&name))
        .filter_map(with_owner)
        .collect()
}

/// Whether `owner` now says what the property does.
fn restore<V>(draft: &mut Draft<'_, V>, owner: Id, property: Instance<'_>) -> Result<bool, Error> {
    let (instance, value) =
        (draft.get(owner), property.value(IfcPropertySingleValue::NominalValue));
    if property.label() == Some(ENTITY) {
        return Ok(value.as_str() == Some(instance.entity_name()));
    }
    if instance.is(IfcProjectedCRS) && property.label() == Some(IfcProjectedCRS::MapUnit.name()) {
        return Ok(instance.one(IfcProjectedCRS::MapUnit).is_some());
    }
    let member = property.label().and_then(|name| instance.layout().member(name));
    let Some(member) = member.filter(|member| member.attribute.kind() == AttributeKind::Explicit)
    else {
        return Ok(false);
    };
    let is_free = matches!(instance.member(member), Value::Unset | Value::Item("NOTDEFINED"));
    let (name, wanted) = (member.attribute.name, Wanted::of(member.attribute.ty, draft.schema()));
    let Some(value) = as_attribute(value, wanted).filter(|_| is_free) else { return Ok(false) };
    draft.model.set(owner, name, value)?;
    draft.note(Changed, owner, Some(name), "it has the value again that was kept as a property");
    Ok(true)
}

#[inline]
fn as_attribute(value: Value<'_>, wanted: Wanted) -> Option<OwnedValue> {
    match (value.untyped(), wanted) {
        (Value::String(item), _) if wanted.has_item(item) => Some(OwnedValue::item(item)),
        (Value::Integer(whole), Wanted::Simple(Type::Real)) => Some((whole as f64).into()),
        (plain @ Value::String(_), Wanted::Simple(Type::String(_)))
        | (plain @ Value::Real(_), Wanted::Simple(Type::Real | Type::Number))
        | (plain @ Value::Integer(_), Wanted::Simple(Type::Integer | Type::Number))
        | (plain @ Value::Logical(_), Wanted::Simple(Type::Boolean | Type::Logical)) => {
            Some(plain.into())
        }
        _ => None,
    }
}
