//! Views that read a model of any version.

use super::Model;
use crate::{
    Instance, Value,
    data::typed::{Datum, View},
};

/// A view in the `common` module. Only generated code implements it.
pub trait SharedView<'m>: View<'m> {}

impl<V> Model<V> {
    /// All instances of an entity of the `common` module and of its subtypes, in file order.
    pub fn views<'m, T: SharedView<'m>>(&'m self) -> impl Iterator<Item = T> {
        let kinds = &self.store().kinds;
        self.scope.instances_where(&|kind| T::OF.covers(kinds, kind)).map(T::wrap)
    }
}

impl<'m> Instance<'m> {
    /// The view of the `common` module, if it is an instance of that entity or of a subtype.
    pub fn view<T: SharedView<'m>>(self) -> Option<T> {
        T::from_value(Value::Instance(self))
    }
}
