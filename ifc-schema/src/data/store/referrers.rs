//! Who refers to an instance in any way: what removal asks.

use rustc_hash::FxHashMap;

use super::{Kind, Store};

/// Every instance that has ever referred to a target. Edits only add, and a look-up checks.
pub struct ReferrerIndex {
    /// Target and referrer, sorted.
    pairs: Vec<(u32, u32)>,
    added: FxHashMap<u32, Vec<u32>>,
}

impl ReferrerIndex {
    fn of(store: &Store) -> Self {
        let mut pairs = Vec::new();
        for index in store.indices() {
            store.all_targets(index, &mut |target| pairs.push((target, index)));
        }
        pairs.sort_unstable();
        Self { pairs, added: FxHashMap::default() }
    }

    pub(super) fn add(&mut self, target: u32, referrer: u32) {
        let added = self.added.entry(target).or_default();
        if added.last() != Some(&referrer) {
            added.push(referrer);
        }
    }
}

impl Store {
    pub(super) fn all_targets(&self, index: u32, visit: &mut impl FnMut(u32)) {
        self.values(index).iter().for_each(|value| self.targets(value.get(), visit));
    }

    /// The instances that refer to `target`, each once and in file order.
    pub fn referrers(&self, target: u32) -> Vec<u32> {
        let index = self.referrers.get_or_init(|| ReferrerIndex::of(self));
        let start = index.pairs.partition_point(|it| it.0 < target);
        let built = index.pairs[start..].iter().take_while(|it| it.0 == target).map(|it| it.1);
        let added = index.added.get(&target).into_iter().flatten().copied();
        let mut referrers: Vec<u32> = built.chain(added).collect();
        referrers.sort_unstable();
        referrers.dedup();
        referrers.retain(|&referrer| {
            // An instance that is as it was read still refers to what it did.
            let mut refers = self.lines[referrer as usize] != 0;
            if !refers && self.kind(referrer) != Kind::REMOVED {
                self.all_targets(referrer, &mut |it| refers |= it == target);
            }
            refers
        });
        referrers
    }
}
