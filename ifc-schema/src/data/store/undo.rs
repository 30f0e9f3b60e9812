//! Taking edits back. The store must not be compacted meanwhile, as the old values stay where they were.

use super::{Cell, Head, Kind, Store};

/// The state before the edits.
pub struct Mark {
    instances: u32,
    highest_number: u64,
}

/// What one edit overwrote.
pub enum Undo {
    Instance { index: u32, head: Head, line: u32 },
    Cell { address: usize, cell: Cell },
}

impl Undo {
    pub fn of_instance(store: &Store, index: u32) -> Self {
        Self::Instance {
            index,
            head: store.heads[index as usize],
            line: store.lines[index as usize],
        }
    }
}

impl Store {
    pub fn mark(&self) -> Mark {
        Mark { instances: self.heads.len() as u32, highest_number: self.highest_number }
    }

    #[inline]
    pub fn roll_back(&mut self, mark: Mark, journal: Vec<Undo>) {
        // Most edits fail before they change an instance, and then the indexes can stay.
        if !journal.is_empty() {
            (self.extents, self.global_ids, self.inverses, self.referrers) = Default::default();
        }
        for undo in journal.into_iter().rev() {
            match undo {
                Undo::Instance { index, head, line } => {
                    self.removed -= usize::from(self.kind(index) == Kind::REMOVED);
                    (self.heads[index as usize], self.lines[index as usize]) = (head, line);
                }
                Undo::Cell { address, cell } => self.cells[address].set(cell),
            }
        }
        for index in (mark.instances..self.heads.len() as u32).rev() {
            if self.kind(index) != Kind::REMOVED {
                self.remove(index);
            }
            self.by_number.forget(self.numbers[index as usize], index);
        }
        self.highest_number = mark.highest_number;
    }
}
