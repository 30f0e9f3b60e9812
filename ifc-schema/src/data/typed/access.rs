//! How the accessors of views read an instance.

use super::{Datum, View};
use crate::{
    Aggregate, Instance, Set, Value,
    base::threads::lock,
    data::{
        key::AttributeKey,
        schema::{TypeId, role::RoleId},
        store::Slot,
        value::Elements,
    },
};

/// Each view has these methods itself, which spares the compiler the way down through its
/// supertypes. An accessor calls them on the view that it wraps, so that subtypes share the code.
pub trait Access<'m>: View<'m> {
    /// The attribute that has `slot` in `entity`.
    #[inline]
    fn explicit<T: Datum<'m>>(self, entity: TypeId, slot: usize) -> Option<T> {
        let instance = self.unwrap();
        T::from_cell(instance.scope, instance.explicit_cell(entity, slot))
    }

    #[inline]
    fn inverse<T>(self, role: RoleId) -> Set<'m, T> {
        self.unwrap().inverse_elements(role).into()
    }

    /// An attribute of a view that serves several versions.
    #[inline]
    fn shared<T: Datum<'m>>(self, key: impl Into<&'static AttributeKey>) -> Option<T> {
        self.unwrap().read::<T>(key.into()).filter(|datum| !datum.into_value().is_indeterminate())
    }

    fn shared_inverse<T>(self, key: impl Into<&'static AttributeKey>) -> Aggregate<'m, T> {
        self.unwrap().referrers_in(key.into()).into()
    }

    /// The same for an attribute that some version shares between several kinds of relationship.
    fn shared_inverse_part<T: Datum<'m>>(
        self,
        key: impl Into<&'static AttributeKey>,
    ) -> Aggregate<'m, T> {
        let instance = self.unwrap();
        let is_wanted = |slot: &Slot| T::from_cell(instance.scope, slot.get()).is_some();
        part_of_inverse(instance, key.into(), &is_wanted).into()
    }
}

impl<'m, V: View<'m>> Access<'m> for V {}

#[inline]
fn part_of_inverse<'m>(
    instance: Instance<'m>,
    key: &'static AttributeKey,
    is_wanted: &dyn Fn(&Slot) -> bool,
) -> Elements<'m> {
    let all = instance.referrers_in(key).slots;
    let start = all.iter().position(is_wanted).unwrap_or(0);
    let run = &all[start..all.iter().rposition(is_wanted).map_or(0, |last| last + 1)];
    if run.iter().all(is_wanted) {
        return Elements::stored(instance.scope, run);
    }
    // Others stand between them, so they are collected, once for all who ask.
    let root = instance.scope.root();
    let collect = || {
        let wanted = run.iter().filter(|slot| is_wanted(slot)).map(|slot| root.value(slot.get()));
        Ok(root.cell(root.gather(wanted).unwrap_or(Value::Unset)))
    };
    let memo = *lock(&root.caches().memos)
        .entry((instance.index, std::ptr::from_ref(key).addr()))
        .or_insert_with(collect);
    match memo.map(|cell| root.value(cell)) {
        Ok(Value::Aggregate(wanted)) => wanted.elements,
        // With no room left, those between are passed over like any element of a wrong type.
        _ => Elements::stored(instance.scope, run),
    }
}
