//! Taking one instance out of a long set in constant time, so that emptying it is not quadratic.

use rustc_hash::FxHashMap;

use super::{Cell, Store, Tag, Undo, cell::LONG};

/// A shorter set is quicker to write anew, which also keeps its order.
const SHORT: usize = 64;

/// Where each instance was last seen in a set of a referrer. An entry is checked before it is used.
#[derive(Default)]
pub struct Addresses(FxHashMap<(u32, u32), usize>);

impl Store {
    /// Takes `target` out of the set in a slot of `referrer`, and gives its place to the first element.
    /// Gives what was overwritten, or `None`, with nothing done, unless the set is long and sound.
    #[inline]
    pub fn take_from_long_set(
        &mut self,
        referrer: u32,
        slot: usize,
        target: u32,
        addresses: &mut Addresses,
    ) -> Option<Vec<Undo>> {
        let head = self.heads[referrer as usize];
        let set = head.values(&self.cells).get(slot)?.get();
        let length = set
            .is(Tag::List)
            .then(|| set.elements(&self.cells).len())
            .filter(|&length| length > SHORT)?;
        let first = set.low() as usize + usize::from(set.high() == LONG);
        let (elements, wanted) = (first..first + length, self.reference(target));

        let is_right =
            |address: &usize| elements.contains(address) && self.cells[*address].get() == wanted;
        let address = match addresses.0.get(&(referrer, target)).copied().filter(is_right) {
            Some(address) => address,
            None => {
                let mut found = FxHashMap::default();
                for address in elements.clone() {
                    let cell =
                        Some(self.cells[address].get()).filter(|cell| cell.is(Tag::Instance))?;
                    if found.insert((referrer, cell.low()), address).is_some() {
                        return None;
                    }
                }
                let address = found.get(&(referrer, target)).copied();
                addresses.0.extend(found);
                address?
            }
        };

        let moved = self.cells[first].get();
        addresses.0.insert((referrer, moved.low()), address);
        addresses.0.remove(&(referrer, target));
        let mut writes = vec![(address, moved)];
        let shorter = match u16::try_from(length - 1) {
            Ok(short) if short != LONG => Cell::pair(Tag::List, short, first as u32 + 1),
            _ => {
                writes.push((first, Cell::pair(Tag::Integer, 0, length as u32 - 1)));
                Cell::pair(Tag::List, LONG, first as u32)
            }
        };
        writes.push((head.start as usize + usize::from(head.length == LONG) + slot, shorter));

        let mut undos = vec![Undo::of_instance(self, referrer)];
        for (address, cell) in writes {
            undos.push(Undo::Cell { address, cell: self.cells[address].get() });
            self.cells[address].set(cell);
        }
        self.lines[referrer as usize] = 0;
        self.unlink(referrer, slot, target);
        Some(undos)
    }
}
