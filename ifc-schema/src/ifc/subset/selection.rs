//! From some instances to all that must stay with them.

use rustc_hash::FxHashMap;

use super::ties::{Tie, Ties, keepers};
use crate::{
    Error, Instance, Model, Value,
    ifc::{graph::Placement, names::*},
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// Nothing has asked for it so far.
    Open,
    Kept,
    /// It goes, whatever asks for it.
    Barred,
    /// Another instance stands in for it, which has all that it needs.
    Replaced,
}

/// The instances of a model that stay.
pub struct Selection<'t, 'm> {
    ties: &'t Ties<'m>,
    states: Vec<State>,
    /// What is kept, but has not been followed yet.
    fresh: Vec<u32>,
    /// Attachments of which a subject has been kept.
    offered: Vec<u32>,
    /// Kept local placements. They wait until it is known which products stay.
    placements: Vec<u32>,
    /// What is kept and has keepers, which may yet come by themselves.
    dependent: Vec<u32>,
    /// For a placement that goes: the next one above that stays, and its own position in that.
    anchors: FxHashMap<u32, (Option<u32>, Placement)>,
    pub lifts: Vec<Lift>,
    /// What is kept though none of its keepers can be, each with one of those.
    pub bereft: Vec<(u32, u32)>,
}

/// A placement that stays where it is, though the one that it is relative to goes.
pub struct Lift {
    pub placement: u32,
    relative_to: Option<u32>,
    position: Placement,
}

impl Lift {
    /// `place` gives the index in `model` of an instance that was kept.
    pub fn apply<V>(
        &self,
        model: &mut Model<V>,
        place: impl Fn(u32) -> Option<u32>,
    ) -> Result<(), Error> {
        let id = |index: u32| place(index).map(|place| model.id_at(place));
        let placement = id(self.placement).ok_or(Error::ForeignId)?;
        model.reposition(placement, self.relative_to.and_then(id), self.position)
    }
}

impl<'t, 'm> Selection<'t, 'm> {
    pub fn new(ties: &'t Ties<'m>) -> Self {
        Self {
            ties,
            states: vec![State::Open; ties.store.heads.len()],
            fresh: Vec::new(),
            offered: Vec::new(),
            placements: Vec::new(),
            dependent: Vec::new(),
            anchors: FxHashMap::default(),
            lifts: Vec::new(),
            bereft: Vec::new(),
        }
    }

    /// Must be called before [`keep`](Self::keep).
    pub fn bar(&mut self, index: u32) {
        self.states[index as usize] = State::Barred;
    }

    /// Must be called before [`keep`](Self::keep). What is attached to the instance stays.
    pub fn replace(&mut self, index: u32) {
        self.states[index as usize] = State::Replaced;
        self.offered.extend(self.ties.attachments(index));
    }

    /// Keeps `roots`, what they use, and what is attached to any of that.
    pub fn keep(&mut self, roots: impl IntoIterator<Item = u32>) {
        roots.into_iter().for_each(|root| self.demand(root));
        loop {
            if let Some(index) = self.fresh.pop() {
                self.follow(index);
            } else if !self.offered.is_empty() {
                self.take_attachments();
            } else if let Some(placement) = self.placements.pop() {
                self.follow_placement(self.ties.scope.instance(placement));
            } else if let Some(index) = self.dependent.pop() {
                self.find_keeper(index);
            } else {
                return;
            }
        }
    }

    #[inline]
    pub fn is_kept(&self, index: u32) -> bool {
        self.states[index as usize] == State::Kept
    }

    /// In file order.
    pub fn kept(&self) -> Vec<u32> {
        self.ties.store.indices().filter(|&index| self.is_kept(index)).collect()
    }

    fn is_present(&self, index: u32) -> bool {
        matches!(self.states[index as usize], State::Kept | State::Replaced)
    }

    /// An attachment that is asked for brings its subjects.
    #[inline]
    fn demand(&mut self, index: u32) {
        if self.states[index as usize] != State::Open {
            return;
        }
        if !self.ties.nature(index).is_attachment() {
            return self.take(index);
        }
        if self.has_ends(index, false) {
            self.take(index);
            let ties = self.ties;
            ties.targets(index, Tie::Subject, &mut |subject| {
                if self.states[subject as usize] == State::Open {
                    self.take(subject);
                }
            });
        }
    }

    #[inline]
    fn take(&mut self, index: u32) {
        self.states[index as usize] = State::Kept;
        self.fresh.push(index);
    }

    fn follow(&mut self, index: u32) {
        let ties = self.ties;
        self.offered.extend(ties.attachments(index));
        let nature = ties.nature(index);
        if nature.has_keepers {
            self.dependent.push(index);
        }
        if nature.is_local_placement {
            self.placements.push(index);
        } else {
            ties.targets(index, Tie::Use, &mut |target| self.demand(target));
        }
    }

    /// Each is looked at once for all its subjects so far, as its lists may be long.
    fn take_attachments(&mut self) {
        let mut offered = std::mem::take(&mut self.offered);
        offered.retain(|&attachment| self.states[attachment as usize] == State::Open);
        offered.sort_unstable();
        offered.dedup();
        for attachment in offered {
            if self.has_ends(attachment, true) {
                self.take(attachment);
            }
        }
    }

    /// Whether something is left in each attribute that an attachment cannot do without.
    /// With `subjects_are_settled`, a subject that has not been kept so far does not count.
    fn has_ends(&self, attachment: u32, subjects_are_settled: bool) -> bool {
        let (store, nature) = (self.ties.store, self.ties.nature(attachment));
        let attributes = store.layout(attachment).slots.iter().zip(store.values(attachment));
        attributes.enumerate().all(|(slot, (attribute, value))| {
            let tie = nature.tie(slot);
            let counts = |target: u32| match tie {
                Tie::Subject if subjects_are_settled => self.is_present(target),
                _ => self.states[target as usize] != State::Barred,
            };
            let (mut has_any, mut has_one_left) = (false, false);
            store.targets(value.get(), &mut |target| {
                has_any = true;
                has_one_left |= counts(target);
            });
            has_one_left || !has_any || attribute.is_optional && tie != Tie::Subject
        })
    }

    fn find_keeper(&mut self, index: u32) {
        let keepers = || keepers(self.ties.scope.instance(index));
        let Some(first) = keepers().next() else { return };
        if keepers().any(|keeper| self.is_present(keeper)) {
            return;
        }
        for keeper in Vec::from_iter(keepers()) {
            self.demand(keeper);
            if self.is_kept(keeper) {
                return;
            }
        }
        self.bereft.push((index, first));
    }

    /// A placement without its product is not valid in IFC2X3, and is litter in any version.
    fn follow_placement(&mut self, placement: Instance<'m>) {
        let lift = local_position(placement).and_then(|position| {
            let (relative_to, outer) = self.anchor(parent(placement)?)?;
            Some(Lift { placement: placement.index, relative_to, position: position.within(outer) })
        });
        match lift.filter(|lift| lift.position.is_finite()) {
            Some(lift) => {
                lift.relative_to.into_iter().for_each(|anchor| self.demand(anchor));
                self.lifts.push(lift);
            }
            None => {
                let ties = self.ties;
                ties.targets(placement.index, Tie::Use, &mut |target| self.demand(target));
            }
        }
    }

    /// The entry of [`anchors`](Self::anchors) for a placement. `None` if it stays.
    fn anchor(&mut self, placement: Instance<'m>) -> Option<(Option<u32>, Placement)> {
        let mut going = Vec::new();
        let mut next = Some(placement);
        let (anchor, mut position) = loop {
            let Some(current) = next else { break (None, Placement::WORLD) };
            if let Some(&known) = self.anchors.get(&current.index) {
                break known;
            }
            let Some(own) = local_position(current).filter(|_| self.is_vacated(current)) else {
                break (Some(current.index), Placement::WORLD);
            };
            // A cycle ends here, at a placement that then stays.
            self.anchors.insert(current.index, (Some(current.index), Placement::WORLD));
            going.push((current.index, own));
            next = parent(current);
        };
        for (index, own) in going.into_iter().rev() {
            position = own.within(position);
            self.anchors.insert(index, (anchor, position));
        }
        (anchor != Some(placement.index)).then_some((anchor, position))
    }

    /// Whether it placed products, and all of them go. A kept product has had its placement kept.
    fn is_vacated(&self, placement: Instance<'_>) -> bool {
        !self.is_present(placement.index)
            && placement.many(IfcObjectPlacement::PlacesObject).next().is_some()
    }
}

fn parent(placement: Instance<'_>) -> Option<Instance<'_>> {
    placement.one(IfcLocalPlacement::PlacementRelTo)
}

/// `None` unless it is a sound local placement.
fn local_position(placement: Instance<'_>) -> Option<Placement> {
    let outer = placement.value(IfcLocalPlacement::PlacementRelTo);
    let axes = placement.one(IfcLocalPlacement::RelativePlacement)?;
    Placement::of_axes(axes).filter(|_| matches!(outer, Value::Unset | Value::Instance(_)))
}
