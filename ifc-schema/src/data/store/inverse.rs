//! Who refers to an instance in which role: what inverse attributes read.

use rustc_hash::FxHashMap;

use super::{Cell, Slot, Store};
use crate::data::schema::RoleId;

/// The referrers of all instances in one array, by target, then role, then referrer.
pub struct InverseIndex {
    starts: Vec<u32>,
    roles: Vec<RoleId>,
    referrers: Vec<Slot>,
    /// Replaces the entries of the targets that edits have touched.
    edited: FxHashMap<u32, (Vec<RoleId>, Vec<Slot>)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Link {
    target: u32,
    role: RoleId,
    referrer: u32,
}

impl InverseIndex {
    fn of(store: &Store) -> Self {
        let blocks = store.blocks().map(|range| {
            let mut links = Vec::new();
            store.live(range).for_each(|index| store.links(index, &mut links));
            links
        });
        // A counting sort. Each entry ends as the start of its target.
        let mut starts = vec![0_u32; store.heads.len() + 1];
        blocks.iter().flatten().for_each(|link| starts[link.target as usize] += 1);
        let mut total = 0;
        for entry in &mut starts {
            total += *entry;
            *entry = total;
        }
        let mut sorted = vec![(RoleId(0), 0); total as usize];
        for link in blocks.into_iter().rev().flat_map(|block| block.into_iter().rev()) {
            let place = &mut starts[link.target as usize];
            *place -= 1;
            sorted[*place as usize] = (link.role, link.referrer);
        }
        for range in starts.windows(2).filter(|bounds| bounds[1] - bounds[0] > 1) {
            sorted[range[0] as usize..range[1] as usize].sort_unstable();
        }
        Self {
            starts,
            roles: sorted.iter().map(|&(role, _)| role).collect(),
            referrers: sorted
                .iter()
                .map(|&(_, referrer)| store.reference(referrer).into())
                .collect(),
            edited: FxHashMap::default(),
        }
    }

    #[inline]
    fn entries(&self, target: u32) -> (&[RoleId], &[Slot]) {
        if !self.edited.is_empty()
            && let Some((roles, referrers)) = self.edited.get(&target)
        {
            return (roles, referrers);
        }
        let Some(&[start, end]) = self.starts.get(target as usize..target as usize + 2) else {
            return (&[], &[]);
        };
        let range = start as usize..end as usize;
        (&self.roles[range.clone()], &self.referrers[range])
    }

    /// The entries of a link's target, ready to change, and the link's place among them.
    #[inline]
    fn edit(&mut self, link: Link) -> (&mut Vec<RoleId>, &mut Vec<Slot>, usize) {
        if !self.edited.contains_key(&link.target) {
            let (roles, referrers) = self.entries(link.target);
            let copy = (roles.to_vec(), referrers.iter().map(|slot| slot.get().into()).collect());
            self.edited.insert(link.target, copy);
        }
        let (roles, referrers) = self.edited.entry(link.target).or_default();
        let range = role_range(roles, link.role);
        let within =
            referrers[range.clone()].partition_point(|slot| slot.get().low() < link.referrer);
        (roles, referrers, range.start + within)
    }

    /// Takes in that one instance had the links `before` and now has those `after`.
    #[inline]
    pub(super) fn change(&mut self, referrer: Cell, mut before: Vec<Link>, mut after: Vec<Link>) {
        before.sort_unstable();
        after.sort_unstable();
        let (mut before, mut after) = (before.into_iter().peekable(), after.into_iter().peekable());
        loop {
            let next = after.peek().copied();
            if let Some(link) = before.next_if(|old| next.is_none_or(|new| *old < new)) {
                let (roles, referrers, place) = self.edit(link);
                roles.remove(place);
                referrers.remove(place);
            } else if let Some(link) = after.next() {
                if before.next_if_eq(&link).is_none() {
                    let (roles, referrers, place) = self.edit(link);
                    roles.insert(place, link.role);
                    referrers.insert(place, referrer.into());
                }
            } else {
                return;
            }
        }
    }
}

#[inline]
fn role_range(roles: &[RoleId], role: RoleId) -> std::ops::Range<usize> {
    roles.partition_point(|&other| other < role)..roles.partition_point(|&other| other <= role)
}

impl Store {
    #[inline]
    pub fn reference(&self, index: u32) -> Cell {
        Cell::instance(self.kind(index), index)
    }

    pub fn build_inverses(&self) -> &InverseIndex {
        self.inverses.get_or_init(|| InverseIndex::of(self))
    }

    /// The instances that refer to `target` in `role`, in file order.
    #[inline]
    pub fn inverse(&self, target: u32, role: RoleId) -> &[Slot] {
        let (roles, referrers) = self.build_inverses().entries(target);
        &referrers[role_range(roles, role)]
    }

    /// Takes in that a slot of `referrer` no longer refers to `target`, to which it referred once.
    #[inline]
    pub(super) fn unlink(&mut self, referrer: u32, slot: usize, target: u32) {
        let roles = self.layout(referrer).links.iter().filter(|&&(linked, _)| linked == slot);
        let links = roles.map(|&(_, role)| Link { target, role, referrer }).collect();
        let reference = self.reference(referrer);
        if let Some(inverses) = self.inverses.get_mut() {
            inverses.change(reference, links, Vec::new());
        }
    }

    /// Appends the links that start at an instance.
    #[inline]
    pub(super) fn links(&self, referrer: u32, links: &mut Vec<Link>) {
        for &(slot, role) in &self.layout(referrer).links {
            let Some(value) = self.values(referrer).get(slot) else { continue };
            let start = links.len();
            self.targets(value.get(), &mut |target| links.push(Link { target, role, referrer }));
            if links.len() > start + 1 && !self.schema().roles[usize::from(role.0)].is_bag {
                let mut own = links.split_off(start);
                own.sort_unstable();
                own.dedup();
                links.append(&mut own);
            }
        }
    }
}
