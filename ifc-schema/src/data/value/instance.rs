//! An instance of any entity, with its attributes by name.

use std::{
    fmt,
    hash::{Hash, Hasher},
};

use crate::{
    AnyEntity, Entity, Id, Value, Version,
    data::{
        schema::{
            Attribute, AttributeKind, RoleId, Schema, Source, Type, TypeId,
            layout::{Layout, Member},
        },
        store::{Cell, IN_ROOT, Kind, SCRATCH, Scope, Slot},
        typed::{Access, Datum, View},
        value::{Elements, display::Named},
    },
};

/// An instance in a model. Every generated view derefs to it.
///
/// Two are equal if they are the same instance.
#[derive(Clone, Copy)]
pub struct Instance<'m> {
    pub(crate) scope: &'m Scope<'m>,
    pub(crate) index: u32,
    pub(crate) kind: Kind,
}

impl<'m> Instance<'m> {
    #[inline]
    pub(crate) fn at(scope: &'m Scope<'m>, reference: Cell) -> Self {
        match reference.low() {
            index @ ..IN_ROOT => Self { scope, index, kind: reference.kind() },
            index => Self {
                scope: scope.root(),
                index: index - IN_ROOT + SCRATCH,
                kind: reference.kind(),
            },
        }
    }

    /// Its number in the file, as in `#12`. It is 0 for one that a derived attribute has built.
    pub fn number(self) -> u64 {
        self.scope.store().numbers.get(self.index as usize).copied().unwrap_or(0)
    }

    /// This instance. Every view derefs to it, so on a view this gives the instance without a type.
    #[inline]
    pub fn instance(self) -> Self {
        self
    }

    /// The line on which it was read, unless it has been edited since.
    pub fn line(self) -> Option<u32> {
        self.scope.store().lines.get(self.index as usize).copied().filter(|&line| line != 0)
    }

    /// A reference that outlasts this borrow of the model.
    pub fn to_id(self) -> Id<AnyEntity> {
        Id::new(self.index, self.scope.store().stamp)
    }

    /// The name of its entity: as the schema spells it, or in upper case if it has none such.
    /// That of a complex instance has its parts with `+` between them.
    pub fn entity_name(self) -> &'m str {
        &self.layout().name
    }

    /// Its entity, unless that is unknown or the instance is complex.
    pub fn type_id(self) -> Option<TypeId> {
        self.scope.store().kinds.type_id(self.kind)
    }

    /// The schema of its model.
    #[inline]
    pub fn schema(self) -> &'static Schema {
        self.scope.store().schema()
    }

    /// Whether it is of the entity or select with this name, in any letter case.
    pub fn is_of(self, name: &str) -> bool {
        self.schema().find(name).is_some_and(|id| self.has_type(id))
    }

    /// The typed view, if it is an instance of `E` or of a subtype.
    #[inline]
    pub fn cast<E: Entity>(self) -> Option<E::Ref<'m>> {
        let is_one = E::Version::SCHEMAS.contains(&self.schema()) && self.has_type(E::ID);
        is_one.then(|| View::wrap(self))
    }

    /// The value of the explicit, derived or inverse attribute with this name, in any letter case.
    /// `None` if there is no such attribute.
    pub fn get(self, attribute: &str) -> Option<Value<'m>> {
        self.layout().member(attribute).map(|member| self.member(member))
    }

    /// Its values as they stand in a file, however many those are.
    pub fn values(self) -> impl ExactSizeIterator<Item = Value<'m>> {
        Elements::stored(self.scope, self.slots()).values()
    }

    /// The attributes that its [`values`](Self::values) are for. Empty if its entity is unknown.
    pub fn attributes(self) -> &'m [&'static Attribute] {
        &self.layout().slots
    }

    /// The instances that refer to it, in file order.
    #[inline]
    pub fn referrers(self) -> impl Iterator<Item = Instance<'m>> {
        self.scope.store().referrers(self.index).into_iter().map(|index| self.scope.instance(index))
    }

    /// The name of a value's attribute or, if it has none of its own, its position from 1.
    #[inline]
    pub(crate) fn slot_name(self, slot: usize) -> String {
        let attributes = self.attributes();
        match attributes.get(slot).map(|attribute| attribute.name) {
            Some(name) if attributes[..slot].iter().all(|earlier| earlier.name != name) => {
                name.to_owned()
            }
            _ => (slot + 1).to_string(),
        }
    }

    /// What people call it.
    pub(crate) fn label(self) -> Option<&'m str> {
        self.scope.value(self.cell(self.layout().label_slot?)).as_str()
    }

    /// The text that tells it from the instances of all other models, if it has one.
    pub(crate) fn guid(self) -> Option<&'m str> {
        self.scope.value(self.cell(self.layout().guid_slot?)).as_str()
    }

    pub(crate) fn member(self, member: &Member) -> Value<'m> {
        let attribute = member.attribute;
        match attribute.source {
            Source::Explicit => {
                member.slot.map_or(Value::Unset, |slot| self.scope.value(self.cell(slot)))
            }
            Source::Derived(derive) => derive(self),
            Source::Inverse(role) => {
                let referrers = self.inverse::<Value<'m>>(role);
                match attribute.ty {
                    Type::Aggregate(_) => referrers.into_value(),
                    _ => referrers.first().unwrap_or(Value::Unset),
                }
            }
        }
    }

    #[inline]
    pub(crate) fn layout(self) -> &'m Layout {
        self.scope.store().kinds.layout(self.kind)
    }

    #[inline]
    pub(crate) fn slots(self) -> &'m [Slot] {
        self.scope.values(self.index)
    }

    #[inline]
    pub(crate) fn cell(self, slot: usize) -> Cell {
        self.slots().get(slot).map_or(Cell::UNSET, Slot::get)
    }

    #[inline]
    pub(crate) fn has_type(self, id: TypeId) -> bool {
        self.kind == id.into() || self.layout().types.contains(id)
    }

    pub(crate) fn is_built(self) -> bool {
        self.index >= SCRATCH
    }

    /// Its slot for the attribute that has `slot` in `entity`.
    #[inline]
    pub(crate) fn slot(self, entity: TypeId, slot: usize) -> Option<usize> {
        if self.kind != entity.into() && self.layout().is_displaced {
            self.layout().slot_of(self.schema().layout(entity), slot)
        } else {
            Some(slot)
        }
    }

    /// Not inlined, as it is the same for all accessors.
    pub(crate) fn explicit_cell(self, entity: TypeId, slot: usize) -> Cell {
        self.slot(entity, slot).map_or(Cell::UNSET, |slot| self.cell(slot))
    }

    /// The value of the attribute that has `slot` in `entity`, derived if the instance derives it.
    #[inline]
    pub(crate) fn effective(self, entity: TypeId, slot: usize) -> Value<'m> {
        let Some(slot) = self.slot(entity, slot) else { return Value::Unset };
        let mut members = self.layout().members.iter();
        let is_derived = |member: &&Member| member.attribute.kind() == AttributeKind::Derived;
        let member = members.find(|member| member.slot == Some(slot)).filter(is_derived);
        member.map_or_else(|| self.scope.value(self.cell(slot)), |member| self.member(member))
    }

    pub(crate) fn inverse_elements(self, role: RoleId) -> Elements<'m> {
        if self.is_built() {
            return self.built_inverse(role);
        }
        Elements::stored(self.scope, self.scope.store().inverse(self.index, role))
    }

    /// What tells it from every other instance.
    #[inline]
    pub(crate) fn identity(self) -> (usize, u32) {
        let owner = if self.is_built() { self.scope } else { self.scope.root() };
        (std::ptr::from_ref(owner).addr(), self.index)
    }
}

impl PartialEq for Instance<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Instance<'_> {}

impl Hash for Instance<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

/// `#12 IfcDoor`. With `{:#?}` its attributes follow, in which other instances are only named.
impl fmt::Debug for Instance<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{} {}", self.number(), self.entity_name())?;
        if !f.alternate() {
            return Ok(());
        }
        let mut out = f.debug_struct("");
        for (slot, value) in self.values().enumerate() {
            out.field(&self.slot_name(slot), &format_args!("{}", Named(value)));
        }
        out.finish()
    }
}
