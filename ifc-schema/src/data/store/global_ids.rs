//! From the GlobalId of an instance to its index.

use std::{
    collections::BTreeSet,
    hash::{BuildHasher, RandomState},
};

use super::{Store, Tag};

/// The hash of each GlobalId, with the index of an instance that has it.
pub struct GlobalIdIndex {
    hasher: RandomState,
    entries: BTreeSet<(u64, u32)>,
}

impl GlobalIdIndex {
    #[inline]
    fn of(store: &Store) -> Self {
        let hasher = RandomState::new();
        let holders = store.extent(&|kind| store.kinds.layout(kind).guid_slot.is_some());
        let entry = |index: u32| Some((hasher.hash_one(store.global_id(index)?), index));
        Self { entries: holders.filter_map(entry).collect(), hasher }
    }

    /// Must be called before the values of an instance change, and [`add`](Self::add) after.
    #[inline]
    pub(super) fn remove(&mut self, store: &Store, index: u32) {
        if let Some(text) = store.global_id(index) {
            self.entries.remove(&(self.hasher.hash_one(text), index));
        }
    }

    #[inline]
    pub(super) fn add(&mut self, store: &Store, index: u32) {
        self.entries.extend(store.global_id(index).map(|text| (self.hasher.hash_one(text), index)));
    }
}

impl Store {
    fn global_id(&self, index: u32) -> Option<&str> {
        let cell = self.values(index).get(self.layout(index).guid_slot?)?.get();
        cell.is(Tag::String).then(|| self.str(cell))
    }

    /// The instances that have this GlobalId, in file order. A valid model has at most one.
    #[inline]
    pub fn with_global_id(&self, text: &str) -> impl Iterator<Item = u32> {
        let index = self.global_ids.get_or_init(|| GlobalIdIndex::of(self));
        let hash = index.hasher.hash_one(text);
        let candidates = index.entries.range((hash, 0)..=(hash, u32::MAX));
        candidates
            .map(|&(_, index)| index)
            .filter(move |&index| self.global_id(index) == Some(text))
    }
}
