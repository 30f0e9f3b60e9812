//! Inserting, changing and removing instances. An edit that fails changes nothing.

use super::Model;
use crate::{
    Concrete, Entity, Error, Id, OwnedValue, SingleVersion,
    data::{
        schema::{
            AttributeKind, Schema, Type, TypeId,
            layout::{Layout, Member},
        },
        store::{Cell, Kind, Kinds, Slot, Store},
    },
};

impl<V: SingleVersion> Model<V> {
    /// Adds an instance, with a number above all others.
    ///
    /// # Errors
    ///
    /// If it holds an id that is not of an instance of this model, or a real that is not finite.
    pub fn insert<E: Concrete<Version = V>>(&mut self, instance: E) -> Result<Id<E>, Error> {
        let store = self.edit();
        let values = field_slots(store.schema(), E::ID).zip(instance.write());
        insert(store, E::ID.into(), values.collect()).map(Id::retag)
    }

    /// Changes an instance through its struct, or that of a supertype.
    ///
    /// The instance keeps its entity and every value that `change` leaves alone, ill-typed ones too.
    ///
    /// # Errors
    ///
    /// As for [`to_struct`](Self::to_struct) and [`insert`](Self::insert), or if `change` sets an
    /// attribute that the instance derives.
    pub fn update<E: Entity<Version = V>, R>(
        &mut self,
        id: Id<E>,
        change: impl FnOnce(&mut E) -> R,
    ) -> Result<R, Error> {
        let mut fields = self.to_struct(id)?;
        let before = fields.write();
        let result = change(&mut fields);
        self.write_changes(id.index, E::ID, before, fields.write())?;
        Ok(result)
    }
}

impl<V> Model<V> {
    pub(super) fn edit(&mut self) -> &mut Store {
        let store = self.scope.store_mut();
        if self.journal.is_none() {
            store.begin_edit();
        }
        store
    }

    /// The store, ready for an instance to be changed or removed.
    fn edit_instance(&mut self, index: u32) -> &mut Store {
        self.record(index);
        self.edit()
    }

    fn write_changes(
        &mut self,
        index: u32,
        entity: TypeId,
        before: Vec<OwnedValue>,
        after: Vec<OwnedValue>,
    ) -> Result<(), Error> {
        let instance = self.scope.instance(index);
        let mut changes = Vec::new();
        for ((slot, before), after) in field_slots(instance.schema(), entity).zip(before).zip(after)
        {
            if let Some(slot) = instance.slot(entity, slot).filter(|_| !is_same(&before, &after)) {
                changes.push((
                    slot_of(instance.schema(), instance.layout(), instance.attributes()[slot].name)
                        .map(|_| slot)?,
                    after,
                ));
            }
        }
        if changes.is_empty() { Ok(()) } else { set(self.edit_instance(index), index, changes) }
    }

    /// Adds an instance of the entity with this name. Attributes that are not given are unset.
    ///
    /// A complex instance has `+` between its entities. Where two of those have an attribute of one
    /// name, `entity.attribute` tells them apart.
    ///
    /// An integer becomes a real where one belongs. Other values of a wrong type are taken as they
    /// are; [`validate`](Self::validate) finds them.
    ///
    /// # Errors
    ///
    /// If a name is unknown or not that of an explicit attribute, or as for [`insert`](Self::insert).
    pub fn create<'a>(
        &mut self,
        entity: &str,
        attributes: impl IntoIterator<Item = (&'a str, OwnedValue)>,
    ) -> Result<Id, Error> {
        let (schema, kinds) = (self.store().schema(), &self.store().kinds);
        let kind = kind_named(kinds, entity)?;
        let mut values = Vec::new();
        for (name, value) in attributes {
            values.push((slot_of(schema, kinds.layout(kind), name)?, value));
        }
        insert(self.edit(), kind, values)
    }

    /// Sets the attribute with this name, in any letter case.
    ///
    /// # Errors
    ///
    /// If `id` is not of an instance of this model, or as for [`create`](Self::create).
    pub fn set<E>(
        &mut self,
        id: Id<E>,
        attribute: &str,
        value: impl Into<OwnedValue>,
    ) -> Result<(), Error> {
        let index = self.store().index_of(id)?;
        let slot = slot_of(self.store().schema(), self.store().layout(index), attribute)?;
        set(self.edit_instance(index), index, vec![(slot, value.into())])
    }

    /// Removes an instance that no other refers to.
    ///
    /// # Errors
    ///
    /// If `id` is not of an instance of this model, or others refer to it.
    pub fn remove<E>(&mut self, id: Id<E>) -> Result<(), Error> {
        let store = self.edit();
        let index = store.index_of(id)?;
        let number = |index: u32| store.numbers[index as usize];
        let referrers: Vec<u64> = store
            .referrers(index)
            .into_iter()
            .filter(|&referrer| referrer != index)
            .map(number)
            .collect();
        if !referrers.is_empty() {
            return Err(Error::Referenced { number: number(index), referrers });
        }
        self.edit_instance(index).remove(index);
        Ok(())
    }

    /// Removes an instance unless others refer to it, and says whether it did.
    pub(crate) fn remove_if_unused(&mut self, id: Id) -> Result<bool, Error> {
        let index = self.store().index_of(id)?;
        let is_unused = !self.edit().is_referred_to(index);
        if is_unused {
            self.edit_instance(index).remove(index);
        }
        Ok(is_unused)
    }

    /// Takes `member` out of an attribute that is a set, in constant time. The order may change.
    pub(crate) fn take_from_set(
        &mut self,
        id: Id,
        attribute: &str,
        member: Id,
    ) -> Result<(), Error> {
        let (index, target) = (self.store().index_of(id)?, self.store().index_of(member)?);
        let slot = slot_of(self.store().schema(), self.store().layout(index), attribute)?;
        if let Some(mut undos) =
            self.scope.store_mut().take_from_long_set(index, slot, target, &mut self.addresses)
        {
            self.journal.iter_mut().for_each(|journal| journal.append(&mut undos));
            return Ok(());
        }
        let store = self.edit_instance(index);
        let mut values: Vec<Cell> = store.values(index).iter().map(Slot::get).collect();
        if let Some(value) = values.get_mut(slot) {
            *value = store.detached(*value, target)?.unwrap_or(Cell::UNSET);
        }
        store.replace(index, &values)
    }

    /// Removes an instance and every reference to it: those in aggregates leave them, and others
    /// become unset. Gives the instances that referred to it, as they may now be invalid.
    ///
    /// # Errors
    ///
    /// If `id` is not of an instance of this model.
    pub fn detach_and_remove<E>(&mut self, id: Id<E>) -> Result<Vec<Id>, Error> {
        let store = self.edit();
        let index = store.index_of(id)?;
        let mut referrers = store.referrers(index);
        referrers.retain(|&referrer| referrer != index);
        let stamp = store.stamp;
        for &referrer in &referrers {
            let store = self.edit_instance(referrer);
            let mut values: Vec<Cell> = store.values(referrer).iter().map(Slot::get).collect();
            for value in &mut values {
                *value = store.detached(*value, index)?.unwrap_or(Cell::UNSET);
            }
            store.replace(referrer, &values)?;
        }
        self.edit_instance(index).remove(index);
        Ok(referrers.into_iter().map(|referrer| Id::new(referrer, stamp)).collect())
    }
}

/// The slots that a struct has fields for.
pub(super) fn field_slots(schema: &'static Schema, entity: TypeId) -> impl Iterator<Item = usize> {
    let slots = schema.slots(entity);
    (0..slots.len()).filter(|&slot| slots[slot].kind() == AttributeKind::Explicit)
}

/// The kind of one entity, or of several with `+` between them.
#[inline]
fn kind_named(kinds: &Kinds, entity: &str) -> Result<Kind, Error> {
    let part = |name: &str| {
        let id = kinds.schema.find_entity(name)?;
        let layout = kinds.schema.layout(id);
        let is_type = || Error::UnknownName(format!("{} is a type, not an entity", layout.name));
        layout.is_described().then_some(id).ok_or_else(is_type)
    };
    if !entity.contains('+') {
        return Ok(part(entity)?.into());
    }
    let parts: Vec<TypeId> = entity.split('+').map(part).collect::<Result<_, _>>()?;
    kinds.combination(&parts).ok_or_else(Error::full)
}

#[inline]
fn slot_of(schema: &Schema, layout: &Layout, name: &str) -> Result<usize, Error> {
    let entity = &layout.name;
    let known = layout.members.iter().map(|member| member.attribute.name);
    let qualified = |(owner, name): (&str, &str)| {
        let is_meant = |member: &&Member| {
            Some(member.origin.0) == schema.find(owner)
                && member.origin.1.eq_ignore_ascii_case(name)
        };
        layout.members.iter().find(is_meant)
    };
    let member = name
        .split_once('.')
        .map_or_else(|| layout.member(name), qualified)
        .ok_or_else(|| Error::unknown(format!("attribute of {entity}"), name, known))?;
    let refuse =
        |what: &str| Err(Error::Unwritable(format!("{entity}.{} {what}", member.attribute.name)));
    match (member.attribute.kind(), member.slot) {
        (AttributeKind::Explicit, Some(slot)) => Ok(slot),
        (AttributeKind::Inverse, _) => {
            refuse("is an inverse attribute: set the one that refers here")
        }
        _ => refuse("is derived, so it cannot be set"),
    }
}

/// Tells `-0.0` from `0.0`, which `==` does not.
#[inline]
fn is_same(left: &OwnedValue, right: &OwnedValue) -> bool {
    match (left, right) {
        (OwnedValue::Real(left), OwnedValue::Real(right)) => left.to_bits() == right.to_bits(),
        (OwnedValue::Typed(a, left), OwnedValue::Typed(b, right)) => a == b && is_same(left, right),
        (OwnedValue::Aggregate(left), OwnedValue::Aggregate(right)) => {
            left.len() == right.len() && left.iter().zip(right).all(|(a, b)| is_same(a, b))
        }
        _ => left == right,
    }
}

/// Makes a real of each integer that stands for one, as a file must write it with a point.
#[inline]
fn widen(schema: &Schema, ty: Type, value: &mut OwnedValue) {
    match value {
        OwnedValue::Integer(whole) if matches!(schema.underlying(ty), Type::Real) => {
            *value = OwnedValue::Real(*whole as f64);
        }
        OwnedValue::Aggregate(elements) => {
            let Type::Aggregate(declared) = schema.underlying(ty) else { return };
            elements.iter_mut().for_each(|element| widen(schema, declared.element, element));
        }
        OwnedValue::Typed(name, inner) => {
            let Some(id) = schema.find(name) else { return };
            widen(schema, Type::Named(id), inner);
        }
        _ => {}
    }
}

fn blanks(layout: &Layout) -> impl Iterator<Item = Cell> {
    layout.slots.iter().map(|attribute| {
        if attribute.kind() == AttributeKind::Derived { Cell::DERIVED } else { Cell::UNSET }
    })
}

#[inline]
pub(super) fn insert(
    store: &mut Store,
    kind: Kind,
    values: Vec<(usize, OwnedValue)>,
) -> Result<Id, Error> {
    let mut cells: Vec<Cell> = blanks(store.kinds.layout(kind)).collect();
    for (slot, mut value) in values {
        widen(store.schema(), store.kinds.layout(kind).slots[slot].ty, &mut value);
        cells[slot] = store.encode(&value)?;
    }
    Ok(Id::new(store.insert(kind, &cells)?, store.stamp))
}

#[inline]
fn set(store: &mut Store, index: u32, changes: Vec<(usize, OwnedValue)>) -> Result<(), Error> {
    let mut cells: Vec<Cell> = store.values(index).iter().map(Slot::get).collect();
    for (slot, mut value) in changes {
        widen(store.schema(), store.layout(index).slots[slot].ty, &mut value);
        // An instance with too few values grows as far as it must.
        cells.extend(blanks(store.layout(index)).take(slot + 1).skip(cells.len()));
        cells[slot] = store.encode(&value)?;
    }
    store.replace(index, &cells)
}
