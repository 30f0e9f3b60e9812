//! A model on its way to the next version, with what is still to be done to it.

use rustc_hash::FxHashSet;

use super::{
    change::{Change, ChangeKind},
    steps::Step,
};
use crate::{
    Error, GlobalId, Id, Instance, Model, OwnedValue, Value,
    data::{
        schema::{Attribute, Schema},
        store::Scope,
    },
    ifc::names::*,
};

/// An `Instance<'m>` is of the old model, and an `Id` of the new one.
///
/// It keeps `V`, so that the stages are generic and only a program that migrates compiles them.
pub struct Draft<'m, V> {
    pub old: &'m Scope<'m>,
    pub step: &'static Step,
    /// Each instance has the index that it had in the old one.
    pub model: Model<V>,
    pub changes: Vec<Change>,
    pub unmatched: Unmatched<'m>,
    /// The values that are to become properties.
    pub kept: Vec<Kept>,
    /// The instances that are to be removed, each with whether that is a loss.
    pub discarded: Vec<(Id, ChangeKind)>,
    placed: FxHashSet<(u32, &'static str)>,
    absorbed: FxHashSet<u32>,
}

/// What matching by name leaves open.
#[derive(Default)]
pub struct Unmatched<'m> {
    /// The instances whose entity the new version lacks.
    pub dropped: Vec<Instance<'m>>,
    /// The instances that are now of the nearest entity that it has.
    pub stand_ins: Vec<Instance<'m>>,
    pub leftovers: Vec<Leftover<'m>>,
    pub gaps: Vec<Gap<'m>>,
}

/// An old value that has no place.
#[derive(Clone, Copy)]
pub struct Leftover<'m> {
    pub instance: Instance<'m>,
    pub attribute: &'static Attribute,
    pub value: Value<'m>,
    /// Whether the value is one element of what the attribute holds.
    pub is_element: bool,
    /// The new attribute that the value does not fit, if there is one.
    pub target: Option<&'static Attribute>,
}

/// A new attribute that is mandatory, and has no value.
#[derive(Clone, Copy)]
pub struct Gap<'m> {
    pub instance: Instance<'m>,
    pub attribute: &'static Attribute,
    /// Whether it referred to instances, of which none is left.
    pub is_vacated: bool,
}

/// A value that is to become a property.
pub struct Kept {
    pub owner: Id,
    pub set: String,
    pub name: &'static str,
    pub value: OwnedValue,
}

impl<'m, V> Draft<'m, V> {
    pub fn new(
        old: &'m Scope<'m>,
        step: &'static Step,
        model: Model<V>,
        changes: Vec<Change>,
        unmatched: Unmatched<'m>,
    ) -> Self {
        let (kept, discarded, placed, absorbed) = Default::default();
        Self { old, step, model, changes, unmatched, kept, discarded, placed, absorbed }
    }

    /// The new version.
    pub fn schema(&self) -> &'static Schema {
        self.model.store().schema()
    }

    /// The old instances of an entity, without the complex ones, which are copied as they are.
    pub fn originals(&self, entity: &TypeKey) -> impl Iterator<Item = Instance<'m>> + use<'m, V> {
        self.old.all(entity).filter(|instance| instance.type_id().is_some())
    }

    /// What an old instance has become, unless it was dropped.
    pub fn successor(&self, old: Instance<'m>) -> Option<Id> {
        let id = Id::new(old.index, self.model.store().stamp);
        self.model.instance(id).map(|_| id)
    }

    /// A new instance. None is removed before the last stages, so every id has one.
    pub fn get(&self, id: Id) -> Instance<'_> {
        self.model.scope().instance(id.index)
    }

    /// Adds an `IfcRoot` that is made for `origin`.
    pub fn add_root(
        &mut self,
        entity: &TypeKey,
        origin: Id,
        attributes: impl IntoIterator<Item = (&'static AttributeKey, OwnedValue)>,
    ) -> Result<Id, Error> {
        let global_id = (IfcRoot::GlobalId, self.next_global_id(origin));
        self.model.add(entity, attributes.into_iter().chain([global_id]))
    }

    /// Adds an instance with the values of another, but not its GlobalId.
    pub fn add_copy(&mut self, original: Id) -> Result<Id, Error> {
        let instance = self.get(original);
        let entity = instance.entity_name().to_owned();
        let names = instance.attributes().iter().map(|attribute| attribute.name);
        let mut values: Vec<_> = names.zip(instance.values().map(OwnedValue::from)).collect();
        if instance.is(IfcRoot) {
            values.push((IfcRoot::GlobalId.name(), self.next_global_id(original)));
        }
        self.model.create(&entity, values)
    }

    /// It follows from that of `origin`, so that migrating a model twice gives the same file.
    fn next_global_id(&self, origin: Id) -> OwnedValue {
        let seed = format!("{:?} {}", self.get(origin).guid(), self.model.store().highest_number);
        GlobalId::derived(&seed).to_string().into()
    }

    /// Says that the values of these old attributes have found a place.
    pub fn place(&mut self, old: Instance<'m>, attributes: &[&AttributeKey]) {
        self.placed.extend(attributes.iter().map(|attribute| (old.index, attribute.name())));
    }

    /// [`place`](Self::place) for an attribute that has no key.
    pub fn place_attribute(&mut self, old: Instance<'m>, attribute: &Attribute) {
        self.placed.insert((old.index, attribute.name));
    }

    pub fn is_placed(&self, old: Instance<'m>, attribute: &Attribute) -> bool {
        self.placed.contains(&(old.index, attribute.name))
    }

    /// Says that a dropped instance lives on in others. Its values of any attribute but these are
    /// still left over.
    pub fn absorb(&mut self, old: Instance<'m>, attributes: &[&AttributeKey]) {
        self.absorbed.insert(old.index);
        self.place(old, attributes);
    }

    pub fn is_absorbed(&self, old: Instance<'m>) -> bool {
        self.absorbed.contains(&old.index)
    }

    /// Reports that an old attribute is said in another way, which gives its value a place.
    pub fn restate(&mut self, old: Instance<'m>, attribute: &AttributeKey, how: impl Into<String>) {
        self.place(old, &[attribute]);
        self.changes.push(Change::new(ChangeKind::Changed, old, Some(attribute.name()), how));
    }

    /// Sets an attribute of a new instance, and reports it.
    pub fn amend(
        &mut self,
        kind: ChangeKind,
        id: Id,
        attribute: &AttributeKey,
        value: impl Into<OwnedValue>,
        message: impl Into<String>,
    ) -> Result<(), Error> {
        self.note(kind, id, Some(attribute.name()), message);
        self.model.put(id, attribute, value)
    }

    /// Has a new instance removed in the end, and reports it.
    pub fn discard(&mut self, kind: ChangeKind, id: Id, why: &str) {
        self.note(kind, id, None, format!("it is left out, as {why}"));
        self.discarded.push((id, kind));
    }

    pub fn note(
        &mut self,
        kind: ChangeKind,
        id: Id,
        attribute: Option<&'static str>,
        message: impl Into<String>,
    ) {
        self.changes.push(Change::new(kind, self.get(id), attribute, message));
    }
}
