//! Arrays, lists, sets and bags in a model.

use std::{fmt, marker::PhantomData};

use crate::{
    Value,
    data::{
        schema::AggregateKind,
        store::{Scope, Slot},
        typed::Datum,
    },
};

/// An aggregate in a model, with elements of type `T`.
///
/// An element that is unset or of a wrong type counts for [`len`](Self::len), is `None` for
/// [`get`](Self::get), and is left out by [`iter`](Self::iter). With `T` = [`Value`], none is.
pub struct Aggregate<'m, T = Value<'m>, K = kind::Any> {
    pub(crate) elements: Elements<'m>,
    marker: PhantomData<fn() -> (T, K)>,
}

/// An `ARRAY` in a model.
pub type Array<'m, T> = Aggregate<'m, T, kind::Array>;
/// A `LIST` in a model.
pub type List<'m, T> = Aggregate<'m, T, kind::List>;
/// A `SET` in a model.
pub type Set<'m, T> = Aggregate<'m, T, kind::Set>;
/// A `BAG` in a model.
pub type Bag<'m, T> = Aggregate<'m, T, kind::Bag>;

/// The kinds of aggregate as types. A file does not tell them apart, so declarations must.
pub mod kind {
    use crate::data::schema::AggregateKind;

    pub trait Kind {
        const KIND: Option<AggregateKind>;
    }

    macro_rules! kinds {
        ($($name:ident = $kind:expr;)*) => {$(
            pub enum $name {}

            impl Kind for $name {
                const KIND: Option<AggregateKind> = $kind;
            }
        )*};
    }

    kinds! {
        Any = None;
        Array = Some(AggregateKind::Array);
        List = Some(AggregateKind::List);
        Set = Some(AggregateKind::Set);
        Bag = Some(AggregateKind::Bag);
    }
}

/// An aggregate without its static type.
#[derive(Clone, Copy, Debug)]
pub struct Elements<'m> {
    pub(crate) scope: &'m Scope<'m>,
    pub(crate) slots: &'m [Slot],
    /// Its address in the scratch, or 0 if it is stored.
    pub(crate) place: u32,
    /// The index of the first element.
    pub(crate) lower: i32,
    pub(crate) kind: Option<AggregateKind>,
}

impl<'m> Elements<'m> {
    #[inline]
    pub(crate) fn stored(scope: &'m Scope<'m>, slots: &'m [Slot]) -> Self {
        Self { scope, slots, place: 0, lower: 1, kind: None }
    }

    #[inline]
    fn declared_as(self, kind: Option<AggregateKind>) -> Self {
        match kind {
            None => self,
            Some(AggregateKind::Array) => Self { kind, ..self },
            Some(_) => Self { kind, lower: 1, ..self },
        }
    }

    #[inline]
    pub(crate) fn len(self) -> usize {
        self.slots.len()
    }

    #[inline]
    pub(crate) fn values(self) -> impl ExactSizeIterator<Item = Value<'m>> + Clone {
        self.slots.iter().map(|slot| self.scope.value(slot.get()))
    }
}

impl<'m, T, K: kind::Kind> From<Elements<'m>> for Aggregate<'m, T, K> {
    #[inline]
    fn from(elements: Elements<'m>) -> Self {
        Self { elements: elements.declared_as(K::KIND), marker: PhantomData }
    }
}

impl<'m, T: Datum<'m>, K> Aggregate<'m, T, K> {
    /// The number of elements.
    #[inline]
    pub fn len(self) -> usize {
        self.elements.len()
    }

    /// Whether there are no elements.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The element at `index`, counted from 0 as in Rust.
    #[inline]
    pub fn get(self, index: usize) -> Option<T> {
        T::from_cell(self.elements.scope, self.elements.slots.get(index)?.get())
    }

    /// The first element.
    #[inline]
    pub fn first(self) -> Option<T> {
        self.get(0)
    }

    /// The elements, in file order.
    #[inline]
    pub fn iter(self) -> Iter<'m, T> {
        Iter { scope: self.elements.scope, slots: self.elements.slots.iter(), marker: PhantomData }
    }
}

impl<T, K> Clone for Aggregate<'_, T, K> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, K> Copy for Aggregate<'_, T, K> {}

impl<T, K> fmt::Debug for Aggregate<'_, T, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.elements.values()).finish()
    }
}

impl<'m, T: Datum<'m>, K> IntoIterator for Aggregate<'m, T, K> {
    type Item = T;
    type IntoIter = Iter<'m, T>;

    #[inline]
    fn into_iter(self) -> Iter<'m, T> {
        self.iter()
    }
}

/// The elements of an [`Aggregate`].
#[derive(Clone, Debug)]
pub struct Iter<'m, T> {
    scope: &'m Scope<'m>,
    slots: std::slice::Iter<'m, Slot>,
    marker: PhantomData<fn() -> T>,
}

impl<'m, T: Datum<'m>> Iterator for Iter<'m, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        loop {
            if let Some(element) = T::from_cell(self.scope, self.slots.next()?.get()) {
                return Some(element);
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.slots.len()))
    }
}

impl<'m, T: Datum<'m>> DoubleEndedIterator for Iter<'m, T> {
    fn next_back(&mut self) -> Option<T> {
        self.slots.by_ref().rev().find_map(|slot| T::from_cell(self.scope, slot.get()))
    }
}
