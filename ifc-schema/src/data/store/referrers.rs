//! Who refers to an instance in any way: what removal asks.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Kind, Store};

/// Every instance that has ever referred to a target. Edits only add, and a look-up checks.
pub struct ReferrerIndex {
    /// Target and referrer, sorted. The referrer is [`MOVED`] if it now stands in `added`.
    pairs: Vec<(u32, u32)>,
    added: FxHashMap<u32, Vec<u32>>,
}

const MOVED: u32 = u32::MAX;

impl ReferrerIndex {
    #[inline]
    fn of(store: &Store) -> Self {
        let mut pairs = Vec::new();
        for index in store.indices() {
            store.all_targets(index, &mut |target| pairs.push((target, index)));
        }
        pairs.sort_unstable();
        Self { pairs, added: FxHashMap::default() }
    }

    /// The places in `pairs` of the referrers of a target.
    #[inline]
    fn built(&self, target: u32) -> Range<usize> {
        let before = |referrer: u32| self.pairs.partition_point(|&pair| pair < (target, referrer));
        before(0)..before(MOVED)
    }

    #[inline]
    pub(super) fn add(&mut self, target: u32, referrer: u32) {
        let added = self.added.entry(target).or_default();
        if added.last() != Some(&referrer) {
            added.push(referrer);
        }
    }
}

impl Store {
    pub fn all_targets(&self, index: u32, visit: &mut impl FnMut(u32)) {
        self.values(index).iter().for_each(|value| self.targets(value.get(), visit));
    }

    /// The instances that refer to `target`, each once and in file order.
    #[inline]
    pub fn referrers(&self, target: u32) -> Vec<u32> {
        let index = self.referrers.get_or_init(|| ReferrerIndex::of(self));
        let built = index.pairs[index.built(target)].iter().map(|&(_, referrer)| referrer);
        let added = index.added.get(&target).into_iter().flatten().copied();
        let mut referrers: Vec<u32> = built.chain(added).collect();
        referrers.sort_unstable();
        referrers.dedup();
        referrers.retain(|&referrer| self.still_refers(referrer, target));
        referrers
    }

    /// Whether another instance refers to `target`. It forgets those that no longer do, so asking
    /// again after each edit does not go through them all again.
    #[inline]
    pub fn is_referred_to(&mut self, target: u32) -> bool {
        let mut index = self.referrers.take().unwrap_or_else(|| ReferrerIndex::of(self));
        let built = index.built(target);
        let candidates = index.added.entry(target).or_default();
        candidates.extend(
            index.pairs[built].iter_mut().map(|(_, referrer)| std::mem::replace(referrer, MOVED)),
        );
        while candidates.pop_if(|referrer| !self.still_refers(*referrer, target)).is_some() {}
        let mut others = candidates.iter().rev().filter(|&&referrer| referrer != target);
        let is_referred_to = others.any(|&referrer| self.still_refers(referrer, target));
        self.referrers = index.into();
        is_referred_to
    }

    #[inline]
    fn still_refers(&self, referrer: u32, target: u32) -> bool {
        // An instance that is as it was read still refers to what it did.
        let mut refers = self.lines[referrer as usize] != 0;
        if !refers && self.kind(referrer) != Kind::REMOVED {
            self.all_targets(referrer, &mut |other| refers |= other == target);
        }
        refers
    }
}
