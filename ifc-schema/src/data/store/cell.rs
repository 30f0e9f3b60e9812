//! One value in eight bytes.
//!
//! A real is its own bits. A model holds no infinity or NaN, so the patterns whose top twelve bits
//! are set are free for everything else: a tag of four bits and a payload of 48.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::Kind;
use crate::Logical;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell(u64);

/// What a cell holds. "Text" and "cells" are an address in the low 32 bits and a length above.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u8)]
pub enum Tag {
    /// `$`, or `*` with a payload of 1.
    Unset,
    Logical,
    Integer,
    /// The instance's kind and index.
    Instance,
    /// The number of an instance that has not been found.
    Number,
    /// An aggregate that a rule built: the address of its description in the scratch.
    Built,
    /// Cells.
    List,
    /// The kind of a defined type, and the address of the one cell within.
    Typed,
    /// Text, as are all that follow but `Real`.
    String,
    Item,
    Binary,
    /// What could not be understood, as written.
    Invalid,
    /// The digits of an `Integer` that does not fit.
    WideInteger,
    /// The digits of a `Number` that does not fit.
    WideNumber,
    Real,
}

const TAGS: [Tag; 16] = [
    Tag::Unset,
    Tag::Logical,
    Tag::Integer,
    Tag::Instance,
    Tag::Number,
    Tag::Built,
    Tag::List,
    Tag::Typed,
    Tag::String,
    Tag::Item,
    Tag::Binary,
    Tag::Invalid,
    Tag::WideInteger,
    Tag::WideNumber,
    Tag::Real,
    Tag::Real,
];

const BOXED: u64 = 0xFFF << 52;
const PAYLOAD: u64 = (1 << 48) - 1;

/// Marks an address, or the index of an instance, as being in the scratch of a scope.
pub const SCRATCH: u32 = 1 << 31;

/// From here on, a rule's scope refers to an instance that was built in the model's scope.
pub const IN_ROOT: u32 = SCRATCH | 1 << 30;

/// As a length: the true one stands before the content, in a cell or in [`PREFIX`] hex digits.
pub const LONG: u16 = u16::MAX;
const PREFIX: usize = 8;

impl Cell {
    pub const UNSET: Cell = Cell::new(Tag::Unset, 0);
    pub const DERIVED: Cell = Cell::new(Tag::Unset, 1);

    #[inline]
    const fn new(tag: Tag, payload: u64) -> Self {
        Self(BOXED | (tag as u64) << 48 | payload)
    }

    #[inline]
    pub fn pair(tag: Tag, high: u16, low: u32) -> Self {
        Self::new(tag, u64::from(high) << 32 | u64::from(low))
    }

    /// `value` must be finite.
    #[inline]
    pub fn real(value: f64) -> Self {
        debug_assert!(value.is_finite());
        Self(value.to_bits())
    }

    #[inline]
    pub fn logical(value: Logical) -> Self {
        Self::new(Tag::Logical, value as u64)
    }

    /// `None` if the value needs more than 48 bits.
    #[inline]
    pub fn integer(value: i64) -> Option<Self> {
        (value << 16 >> 16 == value).then_some(Self::new(Tag::Integer, value as u64 & PAYLOAD))
    }

    /// `None` if the number needs more than 48 bits.
    #[inline]
    pub fn number(number: u64) -> Option<Self> {
        (number <= PAYLOAD).then_some(Self::new(Tag::Number, number))
    }

    #[inline]
    pub fn instance(kind: Kind, index: u32) -> Self {
        Self::pair(Tag::Instance, kind.0, index)
    }

    /// Appends `content` to `text`, and gives the cell that points there.
    #[inline]
    pub fn text(tag: Tag, content: &[u8], text: &mut Vec<u8>) -> Self {
        let cell = Self::pair(tag, short(content.len()), text.len() as u32);
        if cell.high() == LONG {
            text.extend(format!("{:0PREFIX$x}", content.len()).bytes());
        }
        text.extend_from_slice(content);
        cell
    }

    /// The same as [`Cell::text`], for text that is known to be UTF-8.
    pub fn str(tag: Tag, content: &str, text: &mut String) -> Self {
        let cell = Self::pair(tag, short(content.len()), text.len() as u32);
        if cell.high() == LONG {
            text.push_str(&format!("{:0PREFIX$x}", content.len()));
        }
        text.push_str(content);
        cell
    }

    /// Appends `elements` to `cells`, and gives the cell that points there.
    #[inline]
    pub fn list(elements: &[Cell], cells: &mut Vec<Slot>) -> Self {
        let cell = Self::begin_list(elements.len(), cells);
        cells.extend(elements.iter().map(|&element| Slot::from(element)));
        cell
    }

    /// The cell of a list whose elements are appended to `cells` next.
    #[inline]
    pub fn begin_list(length: usize, cells: &mut Vec<Slot>) -> Self {
        let cell = Self::pair(Tag::List, short(length), cells.len() as u32);
        if cell.high() == LONG {
            cells.push(Self::pair(Tag::Integer, 0, length as u32).into());
        }
        cell
    }

    /// Appends `inner` to `cells`, and gives the cell that points there.
    #[inline]
    pub fn typed(kind: Kind, inner: Cell, cells: &mut Vec<Slot>) -> Self {
        cells.push(inner.into());
        Self::pair(Tag::Typed, kind.0, cells.len() as u32 - 1)
    }

    #[inline]
    pub fn tag(self) -> Tag {
        if self.0 < BOXED { Tag::Real } else { TAGS[(self.0 >> 48 & 15) as usize] }
    }

    /// The same as comparing [`Cell::tag`], in one instruction. Not for [`Tag::Real`].
    #[inline]
    pub fn is(self, tag: Tag) -> bool {
        self.0 >> 48 == BOXED >> 48 | tag as u64
    }

    #[inline]
    pub fn as_real(self) -> Option<f64> {
        (self.0 < BOXED).then_some(f64::from_bits(self.0))
    }

    #[inline]
    pub fn payload(self) -> u64 {
        self.0 & PAYLOAD
    }

    #[inline]
    pub fn to_integer(self) -> i64 {
        (self.0 << 16) as i64 >> 16
    }

    #[inline]
    pub fn to_logical(self) -> Logical {
        [Logical::False, Logical::Unknown, Logical::True][self.payload().min(2) as usize]
    }

    #[inline]
    pub fn low(self) -> u32 {
        self.0 as u32
    }

    #[inline]
    pub fn high(self) -> u16 {
        (self.0 >> 32) as u16
    }

    /// The kind of an instance or of a typed value.
    #[inline]
    pub fn kind(self) -> Kind {
        Kind(self.high())
    }

    /// Where in `text` the content of a text cell is.
    #[inline]
    pub fn span(self, text: &[u8]) -> std::ops::Range<usize> {
        let start = self.low() as usize;
        if self.high() != LONG {
            return start..start + usize::from(self.high());
        }
        let digit = |byte: &u8| char::from(*byte).to_digit(16).unwrap_or(0) as usize;
        let length = text[start..start + PREFIX].iter().fold(0, |sum, byte| sum * 16 + digit(byte));
        start + PREFIX..start + PREFIX + length
    }

    /// The number of bytes, if this is a string and the cell itself holds that.
    #[inline]
    pub fn stored_string_length(self) -> Option<usize> {
        (self.is(Tag::String) && self.low() < SCRATCH && self.high() != LONG)
            .then(|| self.high().into())
    }

    /// The elements of a list.
    #[inline]
    pub fn elements(self, cells: &[Slot]) -> &[Slot] {
        let start = self.low() as usize;
        match self.high() {
            LONG => &cells[start + 1..][..cells[start].get().low() as usize],
            length => &cells[start..start + usize::from(length)],
        }
    }

    /// This cell, once that many cells and bytes of text stand before those it points to.
    #[inline]
    pub fn moved(self, cells: u32, text: u32) -> Self {
        let by = match self.0 {
            bits if bits >= Self::new(Tag::String, 0).0 => text,
            bits if bits >= Self::new(Tag::List, 0).0 => cells,
            _ => 0,
        };
        Self(self.0 + u64::from(by))
    }
}

fn short(length: usize) -> u16 {
    u16::try_from(length).unwrap_or(LONG)
}

/// The place of a cell. It is atomic so that threads may fill distinct places of one array, and a
/// rule's aggregates may share a type with stored ones. A relaxed access is a plain one.
#[derive(Debug, Default)]
pub struct Slot(AtomicU64);

impl Slot {
    #[inline]
    pub fn get(&self) -> Cell {
        Cell(self.0.load(Relaxed))
    }

    #[inline]
    pub fn set(&self, cell: Cell) {
        self.0.store(cell.0, Relaxed);
    }
}

impl From<Cell> for Slot {
    #[inline]
    fn from(cell: Cell) -> Self {
        Self(AtomicU64::new(cell.0))
    }
}
