//! Views that read a model of any version.

use super::Model;
use crate::{
    Instance, Value,
    data::{key::TypeKey, typed::Datum},
};

/// A view in the `common` module. Only generated code implements it.
pub trait SharedView<'m>: Datum<'m> {
    /// Names its entity and, as an older version may have only those, its subtypes.
    #[doc(hidden)]
    fn key() -> &'static TypeKey;

    #[doc(hidden)]
    fn wrap(instance: Instance<'m>) -> Self;

    #[doc(hidden)]
    fn of_value(value: Value<'m>) -> Option<Self> {
        value.as_instance()?.view()
    }
}

impl<V> Model<V> {
    /// All instances of an entity of the `common` module and of its subtypes, in file order.
    pub fn views<'m, T: SharedView<'m>>(&'m self) -> impl Iterator<Item = T> {
        self.scope.all(T::key()).map(T::wrap)
    }
}

impl<'m> Instance<'m> {
    /// The view of the `common` module, if it is an instance of that entity or of a subtype.
    pub fn view<T: SharedView<'m>>(self) -> Option<T> {
        self.is(T::key()).then(|| T::wrap(self))
    }
}
