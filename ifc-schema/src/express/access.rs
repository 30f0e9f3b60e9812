//! How the accessors of views read an instance.

use super::Datum;
use crate::{
    Aggregate, Instance, Set,
    schema::{TypeId, role::RoleId},
    value::Elements,
};

pub trait Access<'m> {
    /// The attribute that has `slot` in `entity`.
    fn explicit<T: Datum<'m>>(self, entity: TypeId, slot: usize) -> Option<T>;

    fn inverse<T>(self, role: RoleId) -> Set<'m, T>;

    /// The attribute with the first of these names that the instance's version has.
    fn shared<T: Datum<'m>>(self, names: &[&str]) -> Option<T>;

    fn shared_inverse<T>(self, names: &[&str]) -> Aggregate<'m, T>;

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

    fn shared<T: Datum<'m>>(self, names: &[&str]) -> Option<T> {
        T::from_value(names.iter().find_map(|it| self.get(it)).filter(|it| !it.is_indeterminate())?)
    }

    fn shared_inverse<T>(self, names: &[&str]) -> Aggregate<'m, T> {
        self.shared(names).unwrap_or_else(|| Elements::stored(self.scope, &[]).into())
    }

    #[inline]
    fn wrap(instance: Self) -> Self {
        instance
    }
}
