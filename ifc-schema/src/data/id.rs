//! References that borrow no model.

use std::{
    cmp::Ordering,
    fmt,
    hash::{Hash, Hasher},
    marker::PhantomData,
};

use super::version::{MemberOf, SubtypeOf};

/// A reference to an instance of `E` in one model.
///
/// It stays good through edits. Another model refuses it, as does its own once the instance is removed.
pub struct Id<E = AnyEntity> {
    pub(crate) index: u32,
    pub(crate) stamp: u32,
    entity: PhantomData<fn() -> E>,
}

/// Stands in an [`Id`] whose entity the compiler does not know.
#[derive(Clone, Copy, Debug)]
pub enum AnyEntity {}

impl<E> Id<E> {
    pub(crate) fn new(index: u32, stamp: u32) -> Self {
        Self { index, stamp, entity: PhantomData }
    }

    /// The same reference, to a supertype.
    pub fn upcast<S>(self) -> Id<S>
    where
        E: SubtypeOf<S>,
    {
        self.retag()
    }

    /// The same reference, as a value of a select that lists its entity or a supertype.
    pub fn into_select<S>(self) -> S
    where
        E: MemberOf<S>,
        S: From<Id<E::Member>>,
    {
        S::from(self.retag())
    }

    /// The same reference, to any entity.
    pub fn erase(self) -> Id {
        self.retag()
    }

    pub(crate) fn retag<T>(self) -> Id<T> {
        Id::new(self.index, self.stamp)
    }

    fn key(self) -> (u32, u32) {
        (self.stamp, self.index)
    }
}

impl<E> Clone for Id<E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Id<E> {}

impl<E> PartialEq for Id<E> {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl<E> Eq for Id<E> {}

impl<E> PartialOrd for Id<E> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// File order, within one model.
impl<E> Ord for Id<E> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.key().cmp(&other.key())
    }
}

impl<E> Hash for Id<E> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

impl<E> fmt::Debug for Id<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // An id does not know the number that its instance has in a file, and must not seem to.
        write!(f, "Id({:#010x}:{:#010x})", self.stamp, self.index)
    }
}
