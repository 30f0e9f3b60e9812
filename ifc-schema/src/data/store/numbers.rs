//! From the number of an instance, as in `#12`, to its index.

use rustc_hash::FxHashMap;

/// An array for the numbers that are low for the size of the model, and a map for the rest.
#[derive(Clone, Default)]
pub struct NumberMap {
    /// One more than the index, so that untouched zero pages stand for absent numbers.
    dense: Vec<u32>,
    sparse: FxHashMap<u64, u32>,
}

/// Exporters leave gaps. Up to this many numbers for each instance, the array is the smaller.
const SPREAD: u64 = 6;

impl NumberMap {
    pub fn for_numbers(count: usize, highest: u64) -> Self {
        let dense = highest.saturating_add(1).min(count as u64 * SPREAD + 1024);
        Self { dense: vec![0; dense as usize], sparse: FxHashMap::default() }
    }

    #[inline]
    pub fn get(&self, number: u64) -> Option<u32> {
        match usize::try_from(number).ok().and_then(|place| self.dense.get(place)) {
            Some(entry) => entry.checked_sub(1),
            None => self.sparse.get(&number).copied(),
        }
    }

    /// Frees a number, if it is that of this index.
    pub fn forget(&mut self, number: u64, index: u32) {
        if self.get(number) == Some(index) {
            match usize::try_from(number).ok().and_then(|place| self.dense.get_mut(place)) {
                Some(entry) => *entry = 0,
                None => _ = self.sparse.remove(&number),
            }
        }
    }

    /// Keeps and gives the index that the number has already, if any.
    #[inline]
    pub fn insert(&mut self, number: u64, index: u32) -> Option<u32> {
        let earlier = self.get(number);
        if earlier.is_none() {
            match usize::try_from(number).ok().and_then(|place| self.dense.get_mut(place)) {
                Some(entry) => *entry = index + 1,
                None => _ = self.sparse.insert(number, index),
            }
        }
        earlier
    }
}
