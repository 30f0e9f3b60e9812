//! Views that read a model of any version, by name.

use super::Model;
use crate::{Instance, express::Datum};

/// A view in the `common` module. Only generated code implements it.
pub trait SharedView<'m>: Datum<'m> {
    /// The names of its entity and, as an older version may have only those, of its subtypes.
    #[doc(hidden)]
    const NAMES: &'static [&'static str];

    #[doc(hidden)]
    fn wrap(instance: Instance<'m>) -> Self;
}

impl<V> Model<V> {
    /// All instances of an entity of the `common` module and of its subtypes, in file order.
    pub fn views<'m, T: SharedView<'m>>(&'m self) -> impl Iterator<Item = T> {
        let ids: Vec<_> = T::NAMES.iter().filter_map(|it| self.store().schema().find(it)).collect();
        self.instances().filter(move |it| ids.iter().any(|&id| it.has_type(id))).map(T::wrap)
    }
}

impl<'m> Instance<'m> {
    /// The view of the `common` module, if it is an instance of that entity or of a subtype.
    pub fn view<T: SharedView<'m>>(self) -> Option<T> {
        T::NAMES.iter().any(|it| self.is_of(it)).then(|| T::wrap(self))
    }
}
