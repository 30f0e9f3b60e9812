//! Equality by value (`=`), equality by instance (`:=:`) and order.

use std::{
    cmp::Ordering,
    hash::{Hash, Hasher},
};

use rustc_hash::{FxHashSet, FxHasher};

use super::{nested, type_of::types};
use crate::{
    Instance, Logical, Value,
    data::{schema::AggregateKind, value::Elements},
};

/// `None` if either is `?`, or the two have no order.
#[inline]
pub fn order(left: Value<'_>, right: Value<'_>) -> Option<Ordering> {
    match (left, right) {
        (Value::Integer(left), Value::Integer(right)) => Some(left.cmp(&right)),
        (Value::Real(left), Value::Real(right)) => left.partial_cmp(&right),
        (Value::Real(left), Value::Integer(right)) => left.partial_cmp(&(right as f64)),
        _ => rare_order(left, right),
    }
}

fn rare_order(left: Value<'_>, right: Value<'_>) -> Option<Ordering> {
    match (left.untyped(), right.untyped()) {
        (Value::Integer(left), Value::Integer(right)) => Some(left.cmp(&right)),
        (Value::String(left), Value::String(right)) => Some(left.cmp(right)),
        (Value::Logical(left), Value::Logical(right)) => Some(left.cmp(&right)),
        (Value::Binary(left), Value::Binary(right)) => Some(left.bits().cmp(right.bits())),
        (left, right) => left.as_f64()?.partial_cmp(&right.as_f64()?),
    }
}

#[inline]
pub fn instance_equal(left: Value<'_>, right: Value<'_>) -> Logical {
    match (left, right) {
        (Value::Instance(left), Value::Instance(right)) => (left == right).into(),
        (Value::String(left), Value::String(right)) => (left == right).into(),
        _ => equal(left, right, &mut |left, right| (left == right).into()),
    }
}

#[inline]
pub fn value_equal(left: Value<'_>, right: Value<'_>) -> Logical {
    match (left, right) {
        (Value::Integer(left), Value::Integer(right)) => (left == right).into(),
        (Value::Item(left), Value::Item(right)) => (left == right).into(),
        (Value::Unset, _) | (_, Value::Unset) => Logical::Unknown,
        _ => deep_equal(left, right),
    }
}

type Pairs = FxHashSet<[(usize, u32); 2]>;

fn deep_equal(left: Value<'_>, right: Value<'_>) -> Logical {
    super::begin();
    let mut assumed = Pairs::default();
    equal(left, right, &mut |left, right| equal_instances(left, right, &mut assumed))
}

/// A pair that is being compared counts as equal, so that cycles end.
fn equal_instances(left: Instance<'_>, right: Instance<'_>, assumed: &mut Pairs) -> Logical {
    if left.kind != right.kind || left.slots().len() != right.slots().len() {
        return Logical::False;
    }
    let pair = [left.identity(), right.identity()];
    if left == right || !assumed.insert(pair) {
        return Logical::True;
    }
    let result = nested(|| {
        Some(all(left.values().zip(right.values()).map(|values| match values {
            (Value::Unset, Value::Unset) | (Value::Derived, Value::Derived) => Logical::True,
            (left, right) => equal(left, right, &mut |a, b| equal_instances(a, b, assumed)),
        })))
    });
    if result != Some(Logical::True) {
        assumed.remove(&pair);
    }
    result.into()
}

type Instances<'f> = dyn FnMut(Instance<'_>, Instance<'_>) -> Logical + 'f;

fn equal(left: Value<'_>, right: Value<'_>, instances: &mut Instances<'_>) -> Logical {
    if let (Value::Typed(a), Value::Typed(b)) = (left, right) {
        let is_kind_of = |value: Value<'_>, kind: crate::data::store::Kind| {
            types(value).is_some_and(|types| types.contains(crate::data::schema::TypeId(kind.0)))
        };
        // A length of 1 is not an area of 1.
        if a.kind != b.kind && !is_kind_of(left, b.kind) && !is_kind_of(right, a.kind) {
            return Logical::False;
        }
    }
    match (left.untyped(), right.untyped()) {
        (left, right) if left.is_indeterminate() || right.is_indeterminate() => Logical::Unknown,
        (Value::Instance(left), Value::Instance(right)) => instances(left, right),
        (Value::Aggregate(left), Value::Aggregate(right)) => {
            equal_aggregates(left.elements, right.elements, instances)
        }
        (left @ Value::Item(_), right) | (right, left @ Value::Item(_)) => {
            (left.as_item() == right.as_item()).into()
        }
        (left, right) => (order(left, right) == Some(Ordering::Equal)).into(),
    }
}

fn equal_aggregates(
    left: Elements<'_>,
    right: Elements<'_>,
    instances: &mut Instances<'_>,
) -> Logical {
    if left.len() != right.len() {
        return Logical::False;
    }
    let in_order = all(left.values().zip(right.values()).map(|(a, b)| equal(a, b, instances)));
    let is_unordered = |elements: Elements<'_>| {
        matches!(elements.kind, Some(AggregateKind::Set | AggregateKind::Bag))
    };
    if in_order == Logical::True || !(is_unordered(left) || is_unordered(right)) {
        return in_order;
    }
    let mut unmatched: Vec<Value<'_>> = right.values().collect();
    all(left.values().map(|value| {
        let mut best = Logical::False;
        for index in 0..unmatched.len() {
            best = best.max(equal(value, unmatched[index], instances));
            if best == Logical::True {
                unmatched.swap_remove(index);
                break;
            }
            if !super::step() {
                return Logical::Unknown;
            }
        }
        best
    }))
}

fn all(mut results: impl Iterator<Item = Logical>) -> Logical {
    let and = |so_far: Logical, next: Logical| (next != Logical::False).then(|| so_far.min(next));
    results.try_fold(Logical::True, and).unwrap_or(Logical::False)
}

/// The same for any two values that are instance equal.
pub fn hash_value(value: Value<'_>) -> u64 {
    let mut hasher = FxHasher::default();
    match value.untyped() {
        Value::Instance(instance) => instance.hash(&mut hasher),
        Value::String(text) => text.hash(&mut hasher),
        Value::Binary(bits) => bits.bits().for_each(|bit| bit.hash(&mut hasher)),
        Value::Aggregate(aggregate) => {
            // A sum, as the order of a set does not count. Each term is mixed beforehand.
            let term = |element: Value<'_>| {
                hash_value(element).wrapping_mul(0x9E37_79B9_7F4A_7C15).swap_bytes()
            };
            aggregate.elements.values().map(term).fold(0, u64::wrapping_add).hash(&mut hasher);
        }
        // Adding zero turns -0 into 0.
        other => (other.as_f64().map(|real| (real + 0.0).to_bits().swap_bytes()), other.as_item())
            .hash(&mut hasher),
    }
    hasher.finish()
}
