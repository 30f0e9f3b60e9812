//! How the accessors of views read an instance.

use super::Datum;
use crate::{
    Aggregate, Instance, Set,
    data::{
        key::AttributeKey,
        schema::{TypeId, role::RoleId},
        value::Elements,
    },
};

pub trait Access<'m> {
    /// The attribute that has `slot` in `entity`.
    fn explicit<T: Datum<'m>>(self, entity: TypeId, slot: usize) -> Option<T>;

    fn inverse<T>(self, role: RoleId) -> Set<'m, T>;

    /// An attribute for a view that serves several versions.
    fn shared<T: Datum<'m>>(self, key: &AttributeKey) -> Option<T>;

    fn shared_inverse<T>(self, key: &AttributeKey) -> Aggregate<'m, T>;

    /// What the view of an entity without a supertype wraps.
    fn wrap(instance: Self) -> Self;
}

impl<'m> Access<'m> for Instance<'m> {
    #[inline]
    fn explicit<T: Datum<'m>>(self, entity: TypeId, slot: usize) -> Option<T> {
        T::from_cell(self.scope, self.explicit_cell(entity, slot))
    }

    #[inline]
    fn inverse<T>(self, role: RoleId) -> Set<'m, T> {
        self.inverse_elements(role).into()
    }

    #[inline]
    fn shared<T: Datum<'m>>(self, key: &AttributeKey) -> Option<T> {
        self.read::<T>(key).filter(|datum| !datum.into_value().is_indeterminate())
    }

    fn shared_inverse<T>(self, key: &AttributeKey) -> Aggregate<'m, T> {
        self.read(key).unwrap_or_else(|| Elements::stored(self.scope, &[]).into())
    }

    #[inline]
    fn wrap(instance: Self) -> Self {
        instance
    }
}
