//! References to instances that do not exist, which go when a list is made anew.

use rustc_hash::FxHashSet;

use super::change::{Change, ChangeKind};
use crate::{Instance, Model, Value, data::store::Tag};

/// A change for each attribute that has lost such a reference, unless `told` has one on it.
pub fn dropped<V>(old: &Model<V>, new: &Model<V>, told: &[Change]) -> Vec<Change> {
    let mut cells = old.store().cells.iter().map(|slot| slot.get());
    if !cells.any(|cell| cell.is(Tag::Number) || cell.is(Tag::WideNumber)) {
        return Vec::new();
    }
    let losses = told.iter().filter(|change| change.kind == ChangeKind::Lost);
    let told: FxHashSet<_> = losses.map(|change| (change.number, change.attribute)).collect();
    let kept: FxHashSet<u64> =
        new.instances().flat_map(Instance::values).flat_map(missing).collect();

    let mut changes = Vec::new();
    for instance in old.instances() {
        for (attribute, value) in instance.attributes().iter().zip(instance.values()) {
            let is_told = |name| told.contains(&(Some(instance.number()), name));
            let gone = missing(value).into_iter().find(|number| !kept.contains(number));
            if let Some(number) = gone.filter(|_| !is_told(None) && !is_told(Some(attribute.name)))
            {
                let message = format!("what refers to nothing, such as #{number}, is left out");
                changes.push(Change::new(
                    ChangeKind::Changed,
                    instance,
                    Some(attribute.name),
                    message,
                ));
            }
        }
    }
    changes
}

/// The numbers in a value that no instance has.
#[inline]
fn missing(value: Value<'_>) -> Vec<u64> {
    match value.untyped() {
        Value::Dangling(number) => vec![number],
        Value::Aggregate(elements) => elements.iter().flat_map(missing).collect(),
        _ => Vec::new(),
    }
}
