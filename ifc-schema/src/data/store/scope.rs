//! A store together with what has been built on top of it. Every handle points to one.

use std::sync::{Mutex, OnceLock};

use rustc_hash::FxHashMap;

use super::{Cell, IN_ROOT, Kind, SCRATCH, Slot, Store, Tag, scratch::Scratch};
use crate::{
    BinaryRef, Error, Instance, Typed, Value,
    data::{
        operators::{Kept, MemberIndex, Memo, give_up},
        schema::{AggregateKind, NONE, Schema, TypeId},
        value::Elements,
    },
};

/// A model has one scope for as long as it is not edited. A rule that builds values opens one of
/// its own, which frees them when the rule ends.
pub struct Scope<'m> {
    base: Base<'m>,
    scratch: Scratch,
    caches: OnceLock<Box<Caches>>,
}

enum Base<'m> {
    Owned(Box<Store>),
    Borrowed(&'m Store, &'m Scope<'m>),
}

#[derive(Default)]
pub(crate) struct Caches {
    /// The results of derivations, by instance and function.
    pub memos: Mutex<FxHashMap<(u32, usize), Memo>>,
    pub kept: Mutex<FxHashMap<Kept, Memo>>,
    /// For long aggregates that have been searched, by the address of their elements.
    pub members: Mutex<FxHashMap<usize, MemberIndex>>,
}

const KINDS: [Option<AggregateKind>; 5] = [
    Some(AggregateKind::Array),
    Some(AggregateKind::List),
    Some(AggregateKind::Set),
    Some(AggregateKind::Bag),
    None,
];

impl Scope<'static> {
    pub(crate) fn new(store: Store) -> Self {
        Self::on(Base::Owned(Box::new(store)))
    }

    /// Forgets all that was built, as an edit may outdate it.
    pub(crate) fn store_mut(&mut self) -> &mut Store {
        (self.scratch, self.caches) = Default::default();
        match &mut self.base {
            Base::Owned(store) => store,
            Base::Borrowed(..) => unreachable!("a model owns its store"),
        }
    }
}

impl<'m> Scope<'m> {
    fn on(base: Base<'m>) -> Self {
        Self { base, scratch: Scratch::default(), caches: OnceLock::new() }
    }

    /// A new scope on the store of `instance`.
    #[inline]
    pub fn of(instance: impl crate::data::typed::View<'m>) -> Self {
        instance.unwrap().scope.nested()
    }

    /// A new scope for the rule of a type, whose value may come from no model.
    pub fn for_value(schema: &'static Schema, value: Value<'m>) -> Self {
        value.scope().map_or_else(|| Scope::new(Store::new(schema)), Scope::nested)
    }

    /// A new scope on the same store.
    pub fn nested(&'m self) -> Self {
        Self::on(Base::Borrowed(self.store(), self.root()))
    }

    #[inline]
    pub(crate) fn store(&self) -> &Store {
        match &self.base {
            Base::Owned(store) => store,
            Base::Borrowed(store, _) => store,
        }
    }

    /// The model's scope.
    #[inline]
    pub(crate) fn root(&'m self) -> &'m Self {
        match self.base {
            Base::Owned(_) => self,
            Base::Borrowed(_, root) => root,
        }
    }

    pub(crate) fn caches(&self) -> &Caches {
        self.caches.get_or_init(Box::default)
    }

    #[inline]
    pub(crate) fn instance(&'m self, index: u32) -> Instance<'m> {
        Instance { scope: self, index, kind: self.store().kind(index) }
    }

    /// The instances of an entity or a select, in file order.
    pub(crate) fn instances_with(&'m self, id: TypeId) -> impl Iterator<Item = Instance<'m>> {
        self.instances_where(&|kind| self.store().kinds.layout(kind).types.contains(id))
    }

    /// Without a schema, the name is compared as it stands.
    pub(crate) fn instances_of_name(
        &'m self,
        name: &str,
    ) -> Result<impl Iterator<Item = Instance<'m>> + use<'m>, Error> {
        let schema = Some(self.store().schema()).filter(|&schema| schema != &NONE);
        let id = schema.map(|schema| schema.find_entity(name)).transpose()?;
        Ok(self.instances_where(&|kind| {
            let layout = self.store().kinds.layout(kind);
            match id {
                Some(id) => layout.types.contains(id),
                None => layout.name.eq_ignore_ascii_case(name),
            }
        }))
    }

    pub(crate) fn instances_where(
        &'m self,
        is_wanted: &dyn Fn(Kind) -> bool,
    ) -> impl Iterator<Item = Instance<'m>> + use<'m> {
        self.store().extent(is_wanted).map(|index| self.instance(index))
    }

    /// The values of the instance with this index, stored or built.
    #[inline]
    pub(crate) fn values(&self, index: u32) -> &[Slot] {
        if index < SCRATCH {
            return self.store().values(index);
        }
        let slots = self.scratch.slots(index);
        &slots[1..=slots[0].get().low() as usize]
    }

    #[inline]
    pub(crate) fn str(&self, cell: Cell) -> &str {
        if cell.low() < SCRATCH { self.store().str(cell) } else { self.scratch.str(cell.low()) }
    }

    #[inline]
    pub(crate) fn value(&'m self, cell: Cell) -> Value<'m> {
        match cell.tag() {
            Tag::Real => Value::Real(cell.as_real().unwrap_or_default()),
            Tag::Unset if cell == Cell::UNSET => Value::Unset,
            Tag::Unset => Value::Derived,
            Tag::Logical => Value::Logical(cell.to_logical()),
            Tag::Integer => Value::Integer(cell.to_integer()),
            Tag::Instance => Value::Instance(Instance::at(self, cell)),
            Tag::List => Value::Aggregate(self.list(cell).into()),
            Tag::String => Value::String(self.str(cell)),
            Tag::Item => Value::Item(self.str(cell)),
            _ => self.rare_value(cell),
        }
    }

    #[inline]
    pub(crate) fn list(&'m self, cell: Cell) -> Elements<'m> {
        Elements::stored(self, cell.elements(&self.store().cells))
    }

    fn rare_value(&'m self, cell: Cell) -> Value<'m> {
        match cell.tag() {
            Tag::Typed => {
                let slot = match cell.low() {
                    address @ SCRATCH.. => &self.scratch.slots(address)[0],
                    address => &self.store().cells[address as usize],
                };
                Value::Typed(Typed { scope: self, kind: cell.kind(), inner: slot.get() })
            }
            Tag::Built => {
                let description = self.scratch.slots(cell.low());
                let [place, length, lower] = [0, 1, 2].map(|field| description[field].get().low());
                let slots = &self.scratch.slots(place)[1..=length as usize];
                let (kind, lower) = (KINDS[usize::from(cell.high())], lower as i32);
                Value::Aggregate(Elements { scope: self, slots, place, lower, kind }.into())
            }
            Tag::Number => Value::Dangling(cell.payload()),
            Tag::WideNumber => Value::Dangling(self.str(cell).parse().unwrap_or_default()),
            Tag::WideInteger => Value::Integer(self.str(cell).parse().unwrap_or_default()),
            Tag::Binary => Value::Binary(BinaryRef::new(self.str(cell))),
            _ => Value::Invalid(self.str(cell)),
        }
    }

    /// `value` as a cell of this scope. What another scope built is copied.
    #[inline]
    pub(crate) fn cell(&self, value: Value<'_>) -> Cell {
        match value {
            Value::Real(real) if real.is_finite() => Cell::real(real),
            Value::Instance(instance) if instance.index < SCRATCH || self.is(instance.scope) => {
                Cell::instance(instance.kind, instance.index)
            }
            _ => self.rare_cell(value).unwrap_or(Cell::UNSET),
        }
    }

    #[inline]
    pub(crate) fn is(&self, other: &Scope<'_>) -> bool {
        std::ptr::addr_eq(self, other)
    }

    fn rare_cell(&self, value: Value<'_>) -> Option<Cell> {
        Some(match value {
            Value::Logical(value) => Cell::logical(value),
            Value::Integer(value) => Cell::integer(value)
                .unwrap_or_else(|| self.text_cell(Tag::WideInteger, &value.to_string())),
            Value::String(text) => self.text_cell(Tag::String, text),
            Value::Item(name) => self.text_cell(Tag::Item, name),
            Value::Binary(bits) => self.text_cell(Tag::Binary, bits.digits()),
            // The model's scope outlasts this one, and a copy would be another instance.
            Value::Instance(instance) if matches!(self.base, Base::Borrowed(_, root) if root.is(instance.scope)) => {
                Cell::instance(instance.kind, instance.index - SCRATCH + IN_ROOT)
            }
            Value::Instance(instance) => {
                let values =
                    instance.slots().iter().map(|slot| self.cell(instance.scope.value(slot.get())));
                Cell::instance(instance.kind, self.build(instance.slots().len(), values)?)
            }
            Value::Typed(typed) => self.typed_cell(typed.kind, self.cell(typed.value()))?,
            Value::Aggregate(aggregate) => {
                let elements = aggregate.elements;
                let place = match elements.place {
                    place @ SCRATCH.. if self.is(elements.scope) => place,
                    _ => self.copy_elements(elements, elements.len())?,
                };
                let (address, slots) = self.allocate(3)?;
                let description = [place, elements.len() as u32, elements.lower as u32];
                for (slot, number) in slots.iter().zip(description) {
                    slot.set(Cell::pair(Tag::Integer, 0, number));
                }
                Cell::pair(Tag::Built, elements.kind.map_or(4, |kind| kind as u16), address)
            }
            _ => return None,
        })
    }

    pub(crate) fn typed_cell(&self, kind: Kind, inner: Cell) -> Option<Cell> {
        let (address, slots) = self.allocate(1)?;
        slots[0].set(inner);
        Some(Cell::pair(Tag::Typed, kind.0, address))
    }

    fn text_cell(&self, tag: Tag, text: &str) -> Cell {
        // Text of the store is pointed to and not copied.
        let stored = &self.store().text;
        let start = text.as_ptr().addr().wrapping_sub(stored.as_ptr().addr());
        match u16::try_from(text.len()) {
            Ok(length) if length < u16::MAX && start < stored.len() => {
                Cell::pair(tag, length, start as u32)
            }
            _ => Cell::pair(tag, 0, self.scratch.keep(text.into())),
        }
    }

    pub(crate) fn keep(&self, text: String) -> &str {
        self.scratch.str(self.scratch.keep(text.into()))
    }

    #[inline]
    fn allocate(&self, count: usize) -> Option<(u32, &[Slot])> {
        (self.scratch.allocate(count)).or_else(|| give_up("it builds too many values"))
    }

    /// Makes room for `capacity` cells after one that holds that number, and puts `cells` there.
    /// Unused room holds `*`, which no built value is. Gives the address of the first cell.
    #[inline]
    pub(crate) fn build(&self, capacity: usize, cells: impl Iterator<Item = Cell>) -> Option<u32> {
        let (address, slots) = self.allocate(capacity.saturating_add(1))?;
        slots[0].set(Cell::pair(Tag::Integer, 0, capacity as u32));
        let cells = cells.chain(std::iter::repeat(Cell::DERIVED));
        slots[1..].iter().zip(cells).for_each(|(slot, cell)| slot.set(cell));
        Some(address)
    }

    pub(crate) fn copy_elements(&self, elements: Elements<'_>, capacity: usize) -> Option<u32> {
        self.build(
            capacity,
            elements.slots.iter().map(|slot| self.adopt(elements.scope, slot.get())),
        )
    }

    /// A cell of `owner` as one of this scope.
    #[inline]
    pub(crate) fn adopt(&self, owner: &Scope<'_>, cell: Cell) -> Cell {
        let is_portable = cell.as_real().is_some() || cell.low() < SCRATCH || self.is(owner);
        if is_portable && cell != Cell::DERIVED { cell } else { self.cell(owner.value(cell)) }
    }
}

impl std::fmt::Debug for Scope<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Scope").finish_non_exhaustive()
    }
}
