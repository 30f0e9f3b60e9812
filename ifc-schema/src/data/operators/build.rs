//! The instances and aggregates that rules build. None changes what it is built from.

use std::ops::Range;

use super::{
    AnyAggregate, Kept, Operand, give_up, instance_equal,
    members::Tally,
    type_of::{simple_types, types},
};
use crate::data::typed::View;
use crate::{
    Entity, Instance, Set, Value,
    data::{
        schema::{AggregateKind, TypeId, layout::Member},
        store::{Cell, Kind, Scope, Slot},
        value::Elements,
    },
};

macro_rules! initializers {
    ($($name:ident: $aggregate:ident,)*) => {$(
        /// `[a, b, c]`.
        #[inline]
        pub fn $name<O: Operand<'m>>(&'m self, elements: &[O]) -> Option<crate::$aggregate<'m, O::Datum>> {
            self.initialized(elements).map(Into::into)
        }
    )*};
}

impl<'m> Scope<'m> {
    /// An entity constructor. `values` has one for each slot.
    #[inline]
    pub fn construct<E: Entity>(&'m self, values: &[Value<'m>]) -> Option<E::Ref<'m>> {
        self.new_instance(E::ID.into(), values).map(View::wrap)
    }

    /// Constructors joined by `||`, of entities of which none is a subtype of all the others.
    #[inline]
    pub fn construct_complex(&'m self, parts: &[(TypeId, &[Value<'m>])]) -> Option<Value<'m>> {
        let kinds = &self.store().kinds;
        let name = |id: TypeId| kinds.schema.declaration(id).name().to_ascii_uppercase();
        let kind =
            kinds.complex(parts.iter().map(|&(id, values)| (name(id), values.len())).collect())?;
        let values: Vec<Value<'m>> =
            parts.iter().flat_map(|&(_, values)| values).copied().collect();
        self.new_instance(kind, &values).map(Value::Instance)
    }

    pub(super) fn new_instance(&'m self, kind: Kind, values: &[Value<'m>]) -> Option<Instance<'m>> {
        let index = self.build(values.len(), values.iter().map(|&value| self.cell(value)))?;
        Some(Instance { scope: self, index, kind })
    }

    initializers! {
        aggregate_of: Aggregate,
        array_of: Array,
        bag_of: Bag,
        list_of: List,
        set_of: Set,
    }

    #[inline]
    fn initialized(&'m self, elements: &[impl Operand<'m>]) -> Option<Elements<'m>> {
        let cells = elements.iter().map(|element| self.cell(element.to_value()));
        Some(self.elements_at(self.build(elements.len(), cells)?, elements.len(), None))
    }

    /// `[]`.
    #[inline]
    pub fn empty<A: AnyAggregate<'m>>(&'m self) -> A {
        Elements::stored(self, &[]).into()
    }

    /// `[a : 2, b : 3]`.
    pub fn repeated<A: AnyAggregate<'m>>(&'m self, runs: &[(Value<'m>, Option<i64>)]) -> Option<A> {
        let run = |&(value, times): &(Value<'m>, Option<i64>)| {
            Some((self.cell(value), usize::try_from(times?).ok()?))
        };
        let runs: Vec<(Cell, usize)> = runs.iter().map(run).collect::<Option<_>>()?;
        let length = runs.iter().map(|&(_, times)| times).fold(0, usize::saturating_add);
        let cells = runs.into_iter().flat_map(|(cell, times)| std::iter::repeat_n(cell, times));
        Some(self.elements_at(self.build(length, cells)?, length, None).into())
    }

    /// All instances of an entity.
    #[inline]
    pub fn extent<E: Entity>(&'m self) -> Option<Set<'m, E::Ref<'m>>> {
        self.instances_of(E::ID).map(Into::into)
    }

    fn instances_of(&'m self, entity: TypeId) -> Option<Elements<'m>> {
        let reference = |instance: Instance<'_>| Cell::instance(instance.kind, instance.index);
        self.kept_elements(Kept::Extent(entity), |root| {
            root.collect(root.instances_with(entity).map(reference).collect(), None)
        })
    }

    #[inline]
    fn elements_at(
        &'m self,
        place: u32,
        length: usize,
        kind: Option<AggregateKind>,
    ) -> Elements<'m> {
        Elements { scope: self, slots: &self.values(place)[..length], place, lower: 1, kind }
    }

    pub(super) fn collect(
        &'m self,
        cells: Vec<Cell>,
        kind: Option<AggregateKind>,
    ) -> Option<Elements<'m>> {
        let length = cells.len();
        Some(self.elements_at(self.build(length, cells.into_iter())?, length, kind))
    }

    pub(super) fn copy(&'m self, elements: Elements<'m>) -> Option<Elements<'m>> {
        self.with_room(elements, elements.len())
    }

    fn with_room(&'m self, elements: Elements<'m>, capacity: usize) -> Option<Elements<'m>> {
        let place = self.copy_elements(elements, capacity)?;
        Some(Elements {
            lower: elements.lower,
            ..self.elements_at(place, elements.len(), elements.kind)
        })
    }

    /// `QUERY`. An array keeps its places, and has `?` in those that fail.
    pub(super) fn queried(
        &'m self,
        elements: Elements<'m>,
        holds: &mut dyn FnMut(Value<'m>) -> bool,
    ) -> Option<Elements<'m>> {
        if elements.kind != Some(AggregateKind::Array) {
            return self.filtered(elements, holds);
        }
        let cells = elements
            .values()
            .map(|value| if holds(value) { self.cell(value) } else { Cell::UNSET });
        Some(Elements { lower: elements.lower, ..self.collect(cells.collect(), elements.kind)? })
    }

    fn filtered(
        &'m self,
        elements: Elements<'m>,
        holds: &mut dyn FnMut(Value<'m>) -> bool,
    ) -> Option<Elements<'m>> {
        let cells = elements.slots.iter().map(Slot::get);
        let kept = cells.filter(|&cell| holds(elements.scope.value(cell)));
        self.collect(kept.map(|cell| self.adopt(elements.scope, cell)).collect(), elements.kind)
    }

    pub(super) fn appended(
        &'m self,
        elements: Elements<'m>,
        value: Value<'m>,
    ) -> Option<Elements<'m>> {
        if value.is_indeterminate() {
            return None;
        }
        if elements.kind == Some(AggregateKind::Set) && elements.contains(value).is_true() {
            return Some(elements);
        }
        self.pushed(elements, value)
    }

    /// Takes the free room behind the aggregate if there is some, so that a loop of these is linear.
    fn pushed(&'m self, mut elements: Elements<'m>, value: Value<'m>) -> Option<Elements<'m>> {
        let length = elements.len();
        let is_free = |slot: &Slot| slot.get() == Cell::DERIVED;
        let is_own = elements.place != 0 && self.is(elements.scope);
        if !(is_own && self.values(elements.place).get(length).is_some_and(is_free)) {
            elements = self.with_room(elements, (length * 2).max(4))?;
        }
        let slots = &self.values(elements.place)[..=length];
        slots[length].set(self.cell(value));
        Some(Elements { slots, ..elements })
    }

    pub(super) fn prepended(
        &'m self,
        elements: Elements<'m>,
        value: Value<'m>,
    ) -> Option<Elements<'m>> {
        match elements.kind {
            _ if value.is_indeterminate() => None,
            Some(AggregateKind::Set | AggregateKind::Bag) => self.appended(elements, value),
            _ => self.spliced(elements, 0..0, &[value]),
        }
    }

    #[inline]
    pub(super) fn without(
        &'m self,
        elements: Elements<'m>,
        value: Value<'m>,
    ) -> Option<Elements<'m>> {
        match elements.values().position(|element| instance_equal(element, value).is_true()) {
            Some(position) => self.spliced(elements, position..position + 1, &[]),
            None => (!value.is_indeterminate()).then_some(elements),
        }
    }

    pub(super) fn union(&'m self, left: Elements<'m>, right: Value<'m>) -> Option<Elements<'m>> {
        let mut values = right.as_aggregate()?.elements.values();
        values.try_fold(left, |so_far, element| match element.is_indeterminate() {
            true => self.pushed(so_far, element),
            false => self.appended(so_far, element),
        })
    }

    /// The elements of `left` that have a partner in `right`, or those that have none.
    pub(super) fn matched(
        &'m self,
        left: Elements<'m>,
        right: Value<'m>,
        keep: bool,
    ) -> Option<Elements<'m>> {
        let mut tally = Tally::of(right.as_aggregate()?.elements);
        self.filtered(left, &mut |element| tally.take(element) == keep)
    }

    pub(super) fn distinct(&'m self, elements: Elements<'m>) -> Option<Elements<'m>> {
        let empty = Elements { kind: Some(AggregateKind::Set), ..Elements::stored(self, &[]) };
        self.union(empty, Value::Aggregate(elements.into()))
    }

    pub(super) fn spliced(
        &'m self,
        elements: Elements<'m>,
        range: Range<usize>,
        values: &[Value<'m>],
    ) -> Option<Elements<'m>> {
        let adopt = |slot: &Slot| self.adopt(elements.scope, slot.get());
        let (before, after) =
            (elements.slots.get(..range.start)?, elements.slots.get(range.end..)?);
        let new = values.iter().map(|&value| self.cell(value));
        let cells = before.iter().map(adopt).chain(new).chain(after.iter().map(adopt));
        self.collect(cells.collect(), elements.kind)
    }

    /// An index just past the end appends, as schemas rely on. One further out changes nothing.
    pub(super) fn assign(
        &'m self,
        elements: Elements<'m>,
        index: i64,
        value: Value<'m>,
    ) -> Option<Elements<'m>> {
        let position = elements.position(index);
        if position == Some(elements.len()) && elements.kind != Some(AggregateKind::Array) {
            return self.pushed(elements, value);
        }
        let is_own = elements.place != 0 && self.is(elements.scope);
        let elements = if is_own { elements } else { self.copy(elements)? };
        if let Some(slot) = position.and_then(|position| elements.slots.get(position)) {
            slot.set(self.cell(value));
            elements.forget_index();
        }
        Some(elements)
    }

    pub(super) fn with_attribute(
        &'m self,
        base: Value<'m>,
        entity: TypeId,
        slot: usize,
        value: Value<'m>,
    ) -> Value<'m> {
        let Some(instance) = base.as_instance().filter(|instance| instance.has_type(entity)) else {
            return base;
        };
        let slot = instance.slot(entity, slot);
        let cell = |place: usize| match Some(place) == slot {
            true => self.cell(value),
            false => self.adopt(instance.scope, instance.cell(place)),
        };
        let length = instance.layout().slots.len();
        let index = self.build(length, (0..length).map(cell));
        index.map_or(Value::Unset, |index| {
            Value::Instance(Instance { scope: self, index, ..instance })
        })
    }

    pub(super) fn typed(&'m self, id: TypeId, value: Value<'m>) -> Option<Value<'m>> {
        let inner = (!value.is_indeterminate()).then(|| self.cell(value))?;
        Some(self.value(self.typed_cell(id.into(), inner)?))
    }

    fn names(&'m self, names: impl Iterator<Item = String>) -> Option<Elements<'m>> {
        let cells = names.map(|name| self.cell(Value::String(&name.to_ascii_uppercase())));
        self.distinct(self.collect(cells.collect(), None)?)
    }

    #[inline]
    pub(super) fn type_names(&'m self, value: Value<'m>) -> Option<Elements<'m>> {
        let Value::Instance(instance) = value else { return self.spell_types(value) };
        self.kept_elements(Kept::Types(instance.kind), |root| root.spell_types(value))
    }

    #[inline]
    fn spell_types(&'m self, value: Value<'m>) -> Option<Elements<'m>> {
        let schema = self.store().schema();
        let declared = types(value).into_iter().flat_map(|types| types.iter());
        let declared =
            declared.map(|id| format!("{}.{}", schema.name, schema.declaration(id).name()));
        self.names(declared.chain(simple_types(value).iter().map(|&name| name.to_owned())))
    }

    /// Each referrer of a value, once for each attribute through which it refers.
    #[inline]
    fn uses(&'m self, value: Value<'m>) -> Vec<(Instance<'m>, &'m Member)> {
        let Some(target) = value.as_instance().filter(|target| !target.is_built()) else {
            return Vec::new();
        };
        let refers = |(user, member): &(Instance<'m>, &Member)| {
            let mut found = false;
            if let Some(slot) = member.slot {
                self.store().targets(user.cell(slot), &mut |index| found |= index == target.index);
            }
            found
        };
        let members =
            |user: Instance<'m>| user.layout().members.iter().map(move |member| (user, member));
        target.referrers().flat_map(members).filter(refers).collect()
    }

    #[inline]
    pub(super) fn users(&'m self, value: Value<'m>, role: &str) -> Option<Elements<'m>> {
        if value.is_indeterminate() {
            return None;
        }
        if let (Value::Instance(target), "") = (value, role)
            && !target.is_built()
        {
            let user = |(user, _): (Instance<'_>, _)| Cell::instance(user.kind, user.index);
            let all = |root: &'m Self| {
                root.collect(root.uses(value).into_iter().map(user).collect(), None)
            };
            return self.kept_elements(Kept::Users(target.index), all);
        }
        let mut parts = role.rsplit('.');
        let (attribute, entity) = (parts.next()?, parts.next());
        let entity = entity.and_then(|name| self.store().schema().find(name));
        let has_role = |(user, member): &(Instance<'m>, &Member)| {
            let is_named = |name: &str| name.eq_ignore_ascii_case(attribute);
            let is_named = is_named(member.origin.1) || is_named(member.attribute.name);
            is_named && entity.is_some_and(|entity| user.has_type(entity))
        };
        let users = self.uses(value).into_iter().filter(has_role);
        self.collect(users.map(|(user, _)| self.cell(Value::Instance(user))).collect(), None)
    }

    #[inline]
    pub(super) fn role_names(&'m self, value: Value<'m>) -> Option<Elements<'m>> {
        let schema = self.store().schema();
        let name = |(_, member): (Instance<'m>, &Member)| {
            let (entity, attribute) = member.origin;
            format!("{}.{}.{attribute}", schema.name, schema.declaration(entity).name())
        };
        (!value.is_indeterminate()).then(|| self.names(self.uses(value).into_iter().map(name)))?
    }

    /// Keeps a string for as long as the scope.
    pub(super) fn text(&'m self, text: String) -> Option<&'m str> {
        // Doubling a string in a loop would otherwise fill the memory.
        if text.len() > 1 << 24 {
            give_up("it builds too long a string")
        } else {
            Some(self.keep(text))
        }
    }
}
