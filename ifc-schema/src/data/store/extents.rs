//! The instances of each kind, so that finding those of an entity costs what it returns.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, binary_heap::PeekMut},
};

use super::{Kind, Store};

/// By kind.
pub struct Extents(Vec<Extent>);

#[derive(Default)]
struct Extent {
    /// In file order. Those of removed instances stay until they are the greater part.
    indices: Vec<u32>,
    removed: usize,
}

impl Extents {
    fn of(store: &Store) -> Self {
        let mut extents = Self(Vec::new());
        for (kind, count) in store.kind_counts() {
            extents.extent(kind).indices.reserve_exact(count);
        }
        store.indices().for_each(|index| extents.add(store.kind(index), index));
        extents
    }

    #[inline]
    fn extent(&mut self, kind: Kind) -> &mut Extent {
        let place = usize::from(kind.0);
        if place >= self.0.len() {
            self.0.resize_with(place + 1, Extent::default);
        }
        &mut self.0[place]
    }

    /// `index` must be above all others.
    #[inline]
    pub(super) fn add(&mut self, kind: Kind, index: u32) {
        self.extent(kind).indices.push(index);
    }

    /// Takes in that an instance of `kind` has been removed.
    pub(super) fn remove(&mut self, kind: Kind, is_live: impl Fn(u32) -> bool) {
        let extent = self.extent(kind);
        extent.removed += 1;
        if extent.removed * 2 > extent.indices.len() {
            extent.indices.retain(|&index| is_live(index));
            extent.removed = 0;
        }
    }
}

impl Store {
    /// The indices of the instances whose kind is wanted, in file order.
    pub fn extent(&self, is_wanted: &dyn Fn(Kind) -> bool) -> impl Iterator<Item = u32> + use<'_> {
        let Extents(extents) = self.extents.get_or_init(|| Extents::of(self));
        let runs = (0..=u16::MAX).map(Kind).zip(extents).filter_map(|(kind, extent)| {
            let (&first, rest) = extent.indices.split_first()?;
            is_wanted(kind).then_some(Reverse((first, rest)))
        });
        Merge(runs.collect()).filter(|&index| self.kind(index) != Kind::REMOVED)
    }
}

/// Sorted runs as one. Each is held as its first index and the rest.
struct Merge<'s>(BinaryHeap<Reverse<(u32, &'s [u32])>>);

impl Iterator for Merge<'_> {
    type Item = u32;

    fn next(&mut self) -> Option<u32> {
        let mut least = self.0.peek_mut()?;
        let Reverse((index, rest)) = *least;
        match rest.split_first() {
            Some((&next, rest)) => *least = Reverse((next, rest)),
            None => drop(PeekMut::pop(least)),
        }
        Some(index)
    }
}
