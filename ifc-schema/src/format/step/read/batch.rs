//! What one chunk holds. Addresses, offsets and lines count from the chunk's start.

use super::{deviation::Deviation, locator::Place};
use crate::{
    Limit, OwnedValue,
    data::store::{Head, Slot},
};

#[derive(Default)]
pub struct Batch {
    pub heads: Vec<Head>,
    pub numbers: Vec<u64>,
    /// Offsets while the chunk is parsed, and lines afterwards.
    pub starts: Vec<usize>,
    pub cells: Vec<Slot>,
    pub text: Vec<u8>,
    pub notes: Vec<Note>,
    /// The offset of the first statement that was not finished.
    pub consumed: usize,
    /// The place of that offset.
    pub end: Place,
}

/// Anything but a sound instance.
pub struct Note {
    pub offset: usize,
    pub place: Place,
    /// The instance that it is in.
    pub number: Option<u64>,
    /// How many of the batch's instances come before.
    pub after: usize,
    pub what: Remark,
}

pub enum Remark {
    Deviation(Deviation),
    Fault(String),
    /// The text of a statement that could not be read.
    Fragment(String),
    Limit(Limit, u64),
    /// A statement that is no instance: a keyword, with the values after it if there are any.
    Statement(String, Option<Vec<OwnedValue>>),
}

/// The sizes of a batch, to go back to.
#[derive(Clone, Copy)]
pub struct Mark {
    cells: usize,
    text: usize,
    notes: usize,
}

impl Batch {
    pub fn clear(&mut self) {
        self.heads.clear();
        self.numbers.clear();
        self.starts.clear();
        self.rewind(Mark { cells: 0, text: 0, notes: 0 });
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark { cells: self.cells.len(), text: self.text.len(), notes: self.notes.len() }
    }

    pub fn rewind(&mut self, mark: Mark) {
        self.cells.truncate(mark.cells);
        self.text.truncate(mark.text);
        self.notes.truncate(mark.notes);
    }
}
