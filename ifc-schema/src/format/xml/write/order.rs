//! The order of the sets that only inverse attributes carry.
//!
//! A reader meets the members of such a set in the order of the file. Where the model has them in
//! another, each reference says its position, so that a model comes back as it was.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    data::store::{Store, Tag},
    format::xml::mapping::{Mapping, Place},
};

#[derive(Default)]
pub struct Order {
    /// By the instance that has the set, and the member.
    positions: FxHashMap<(u32, u32), u32>,
    /// The instances whose set has a member twice, which no inverse attribute can tell.
    repeating: FxHashSet<u32>,
}

impl Order {
    #[inline]
    pub fn of(store: &Store, mapping: Mapping) -> Self {
        let mut slots = vec![None; store.kinds.len()];
        for (kind, _) in store.kind_counts() {
            let fields =
                store.kinds.type_id(kind).map(|entity| mapping.fields(entity)).unwrap_or_default();
            slots[usize::from(kind.0)] = fields.iter().find_map(|field| match field.place {
                Place::Hidden(slot) if field.shape.depth > 0 => Some(slot),
                _ => None,
            });
        }
        let mut order = Self::default();
        for index in store.indices() {
            let slot = slots[usize::from(store.kind(index).0)];
            let value = slot.and_then(|slot| store.values(index).get(slot)).map(|slot| slot.get());
            let Some(set) = value.filter(|cell| cell.is(Tag::List)) else { continue };
            let members = set.elements(&store.cells).iter().map(|member| member.get().low());
            if members.clone().is_sorted_by(|a, b| a < b) {
                continue;
            }
            for (member, position) in members.zip(0..) {
                if order.positions.insert((index, member), position).is_some() {
                    order.repeating.insert(index);
                }
            }
        }
        order
    }

    #[inline]
    pub fn position(&self, referrer: u32, member: u32) -> Option<u32> {
        self.positions.get(&(referrer, member)).copied()
    }

    #[inline]
    pub fn repeats(&self, referrer: u32) -> bool {
        self.repeating.contains(&referrer)
    }
}
