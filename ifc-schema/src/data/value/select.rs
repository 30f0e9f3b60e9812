//! Values of select types in a model.

use std::{fmt, marker::PhantomData};

use crate::{Entity, Instance, Value, data::typed::Stored};

/// A value in a model that belongs to the select `T`.
pub struct Select<'m, T> {
    value: Value<'m>,
    marker: PhantomData<fn() -> T>,
}

impl<'m, T> Select<'m, T> {
    #[inline]
    pub(crate) fn new(value: Value<'m>) -> Self {
        Self { value, marker: PhantomData }
    }

    /// The instance or the typed value.
    #[inline]
    pub fn value(self) -> Value<'m> {
        self.value
    }

    /// The instance, if it is one.
    pub fn instance(self) -> Option<Instance<'m>> {
        self.value.as_instance()
    }

    /// The instance, if it is one of `E`.
    pub fn cast<E: Entity>(self) -> Option<E::Ref<'m>> {
        self.instance()?.cast::<E>()
    }

    /// The value as an enum to match on. `None` if what stands within its type's name is wrong.
    pub fn to_enum(self) -> Option<T>
    where
        T: Stored,
    {
        T::read(self.value)
    }
}

impl<T> Clone for Select<'_, T> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Select<'_, T> {}

impl<T> fmt::Debug for Select<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

impl<T> fmt::Display for Select<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.value, f)
    }
}
