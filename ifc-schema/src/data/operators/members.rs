//! Membership in aggregates, in constant time for long ones.

use rustc_hash::FxHashMap;

use super::{hash_value, instance_equal};
use crate::{
    Logical, Value,
    base::threads::lock,
    data::{
        store::{Cell, Slot, Tag},
        value::Elements,
    },
};

/// Up to this length, a search from the start is the quicker.
pub const SHORT: usize = 24;

/// The first position of each hash among the first `length` elements of an aggregate.
#[derive(Default)]
pub struct MemberIndex {
    length: usize,
    positions: FxHashMap<u64, usize>,
    first_indeterminate: Option<usize>,
}

pub fn contains(aggregate: Value<'_>, value: Value<'_>) -> Logical {
    match aggregate.as_aggregate() {
        Some(aggregate) if !value.is_indeterminate() => aggregate.elements.contains(value),
        _ => Logical::Unknown,
    }
}

pub fn is_subset(left: Value<'_>, right: Value<'_>) -> Logical {
    let Some((left, right)) = left.as_aggregate().zip(right.as_aggregate()) else {
        return Logical::Unknown;
    };
    let mut tally = Tally::of(right.elements);
    left.iter().all(|element| tally.take(element)).into()
}

impl Elements<'_> {
    pub(super) fn contains(self, value: Value<'_>) -> Logical {
        if self.len() > SHORT
            && let Some(answer) = self.look_up(value)
        {
            return answer;
        }
        let mut best = Logical::False;
        for cell in self.slots.iter().map(Slot::get).filter(|&cell| !differs(cell, value)) {
            let element = self.scope.value(cell);
            best = best.max(instance_equal(element, value));
            if best == Logical::True {
                break;
            }
        }
        best
    }

    /// `None` if another value has the same hash.
    fn look_up(self, value: Value<'_>) -> Option<Logical> {
        let mut indices = lock(&self.scope.caches().members);
        // An aggregate that grows in place keeps its address, and so its index.
        let index = indices.entry(self.slots.as_ptr().addr()).or_default();
        for position in index.length..self.len() {
            let element = self.scope.value(self.slots[position].get());
            index.positions.entry(hash_value(element)).or_insert(position);
            if element.is_indeterminate() {
                index.first_indeterminate.get_or_insert(position);
            }
        }
        index.length = index.length.max(self.len());
        match index.positions.get(&hash_value(value)).and_then(|&position| self.slots.get(position))
        {
            Some(slot) => Some(instance_equal(self.scope.value(slot.get()), value))
                .filter(|equal| equal.is_true()),
            None if index.first_indeterminate.is_some_and(|first| first < self.len()) => {
                Some(Logical::Unknown)
            }
            None => Some(Logical::False),
        }
    }

    /// An element has changed.
    pub(super) fn forget_index(self) {
        if self.len() > SHORT {
            lock(&self.scope.caches().members).remove(&self.slots.as_ptr().addr());
        }
    }
}

/// Whether the cell alone shows that it is not `value`, which spares reading a string.
#[inline]
fn differs(cell: Cell, value: Value<'_>) -> bool {
    match value {
        Value::String(text) => {
            cell.stored_string_length().is_some_and(|length| length != text.len())
        }
        Value::Instance(instance) => cell.is(Tag::Instance) && cell.kind() != instance.kind,
        _ => false,
    }
}

/// The elements of an aggregate, to be taken out one by one.
pub struct Tally<'m>(FxHashMap<u64, Vec<Value<'m>>>);

impl<'m> Tally<'m> {
    pub fn of(elements: Elements<'m>) -> Self {
        let mut by_hash: FxHashMap<u64, Vec<Value<'m>>> = FxHashMap::default();
        elements
            .values()
            .for_each(|element| by_hash.entry(hash_value(element)).or_default().push(element));
        Self(by_hash)
    }

    /// Whether one such element was left.
    pub fn take(&mut self, value: Value<'_>) -> bool {
        let Some(values) = self.0.get_mut(&hash_value(value)) else { return false };
        let found = values.iter().position(|&element| instance_equal(element, value).is_true());
        found.map(|position| values.swap_remove(position)).is_some()
    }
}
