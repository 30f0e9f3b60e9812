//! Copies of a model, and how an id finds its way into one.

use super::Model;
use crate::{Id, data::store::Scope};

/// A model as it was when a copy of it was made.
#[derive(Clone, Copy)]
pub(super) struct Original {
    stamp: u32,
    /// From this index on, the two have different instances.
    indices: usize,
}

/// The copy is a model of its own, so it refuses the ids of the original. [`Model::twin`] gives its
/// id for each of those.
impl<V> Clone for Model<V> {
    fn clone(&self) -> Self {
        let store = self.store();
        let mut copy = store.copy_for(store.schema());
        copy.kinds = store.kinds.clone();
        let original = Original { stamp: store.stamp, indices: store.heads.len() };
        Self {
            originals: [&self.originals[..], &[original]].concat(),
            ..Self::from_scope(Scope::new(copy), self.origin.clone())
        }
    }
}

impl<V> Model<V> {
    /// The id that an instance has here, given its id in a model that this one was cloned from,
    /// directly or through other clones. An id of this model is its own twin.
    ///
    /// `None` if the instance was inserted after the clone was made, or has been removed from this
    /// model, or if `id` is of any other model.
    pub fn twin<E>(&self, id: Id<E>) -> Option<Id<E>> {
        let stamp = self.store().stamp;
        let has_it = |original: &Original| {
            original.stamp == id.stamp && (id.index as usize) < original.indices
        };
        let twin = Id::new(id.index, stamp);
        let is_known = id.stamp == stamp || self.originals.iter().any(has_it);
        (is_known && self.store().index_of(twin).is_ok()).then_some(twin)
    }
}
