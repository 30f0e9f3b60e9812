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
    /// Lines. That of the statement which is being parsed is still an offset.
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
    /// An error by which nothing is lost.
    Fault(String),
    /// An error by which a part of a value is lost.
    Loss(String),
    /// A statement that could not be read.
    Broken {
        message: String,
        text: String,
        is_cut_short: bool,
    },
    Limit(Limit, u64),
    /// A statement that is no instance: a keyword, with the values after it if there are any.
    Statement(String, Option<Vec<OwnedValue>>),
}

/// The sizes of a batch, to go back to.
#[derive(Clone, Copy)]
pub struct Mark {
    instances: usize,
    cells: usize,
    text: usize,
    notes: usize,
}

impl Batch {
    pub fn clear(&mut self) {
        self.rewind(Mark { instances: 0, cells: 0, text: 0, notes: 0 });
    }

    #[inline]
    pub fn push(&mut self, head: Head, number: u64, start: usize) {
        self.heads.push(head);
        self.numbers.push(number);
        self.starts.push(start);
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark {
            instances: self.heads.len(),
            cells: self.cells.len(),
            text: self.text.len(),
            notes: self.notes.len(),
        }
    }

    pub fn starts_since(&mut self, mark: Mark) -> &mut [usize] {
        &mut self.starts[mark.instances..]
    }

    pub fn notes_since(&mut self, mark: Mark) -> &mut [Note] {
        &mut self.notes[mark.notes..]
    }

    pub fn rewind(&mut self, mark: Mark) {
        self.heads.truncate(mark.instances);
        self.numbers.truncate(mark.instances);
        self.starts.truncate(mark.instances);
        self.cells.truncate(mark.cells);
        self.text.truncate(mark.text);
        self.notes.truncate(mark.notes);
    }
}
