//! The instances of a model as written, right or wrong, in flat arrays.

#[cfg(feature = "editing")]
mod bulk;
mod cell;
mod edit;
mod extents;
mod global_ids;
mod inverse;
mod kinds;
mod link;
mod long_sets;
mod numbers;
mod referrers;
mod scope;
mod scratch;
mod undo;

use std::sync::{
    OnceLock,
    atomic::{AtomicU32, Ordering},
};

#[cfg(feature = "editing")]
pub use self::bulk::Places;
#[cfg(feature = "xml")]
pub use self::edit::is_name;
pub use self::{
    cell::{Cell, IN_ROOT, SCRATCH, Slot, Tag},
    kinds::{Kind, Kinds},
    long_sets::Addresses,
    numbers::NumberMap,
    scope::Scope,
    undo::Undo,
};
use self::{
    extents::Extents, global_ids::GlobalIdIndex, inverse::InverseIndex, referrers::ReferrerIndex,
};
use crate::{
    Error, Header, Limit,
    base::threads::{Blocks, Threads},
    data::schema::{Schema, layout::Layout},
};

/// About how many cells a thread takes at a time.
const BLOCK: usize = 1 << 16;

pub struct Store {
    pub kinds: Kinds,
    /// Tells the `Id`s of this model from those of others.
    pub stamp: u32,
    pub threads: Threads,
    pub header: Header,

    /// Statements that could not be read, each with the index of the instance after it.
    pub fragments: Vec<(u32, String)>,

    // One entry for each instance, in file order.
    pub heads: Vec<Head>,
    pub numbers: Vec<u64>,
    /// 0 for an instance that is not as a file had it.
    pub lines: Vec<u32>,

    pub cells: Vec<Slot>,
    pub text: String,
    pub by_number: NumberMap,
    /// Of all instances and of all references, so that a new instance adopts no dangling one.
    pub highest_number: u64,
    pub removed: usize,
    /// The size, in bytes, beyond which an edit first drops what earlier edits left behind.
    compact_at: Option<usize>,

    // Each is built on first use, and kept right by edits from then on.
    extents: OnceLock<Extents>,
    global_ids: OnceLock<GlobalIdIndex>,
    inverses: OnceLock<InverseIndex>,
    referrers: OnceLock<ReferrerIndex>,
}

impl Error {
    /// A store has no room for more.
    pub(crate) fn full() -> Self {
        Self::Limit { limit: Limit::Capacity, value: Store::CAPACITY as u64, line: None }
    }
}

/// What an instance is of, and where its values are.
#[derive(Clone, Copy, Debug)]
pub struct Head {
    start: u32,
    pub kind: Kind,
    length: u16,
}

impl Head {
    /// `values` is a list.
    #[inline]
    pub fn new(kind: Kind, values: Cell) -> Self {
        Self { start: values.low(), kind, length: values.high() }
    }

    /// This head, once that many cells stand before its values.
    #[inline]
    pub fn moved(self, cells: u32) -> Self {
        Self { start: self.start + cells, ..self }
    }

    #[inline]
    pub fn values(self, cells: &[Slot]) -> &[Slot] {
        Cell::pair(Tag::List, self.length, self.start).elements(cells)
    }
}

impl Store {
    /// The most cells, bytes of text or instances: the top bit of an address marks the scratch.
    pub const CAPACITY: usize = SCRATCH as usize - 1;

    pub fn new(schema: &'static Schema) -> Self {
        static STAMPS: AtomicU32 = AtomicU32::new(0);
        Self {
            kinds: Kinds::new(schema),
            stamp: STAMPS.fetch_add(1, Ordering::Relaxed),
            threads: Threads::default(),
            header: Header::default(),

            fragments: Vec::new(),
            heads: Vec::new(),
            numbers: Vec::new(),
            lines: Vec::new(),
            cells: Vec::new(),
            text: String::new(),
            by_number: NumberMap::default(),
            highest_number: 0,
            removed: 0,
            compact_at: None,
            extents: OnceLock::new(),
            global_ids: OnceLock::new(),
            inverses: OnceLock::new(),
            referrers: OnceLock::new(),
        }
    }

    /// A copy for another schema, in whose heads and cells the kinds are still to be changed.
    #[inline]
    pub fn copy_for(&self, schema: &'static Schema) -> Self {
        // With room for the values that change, so that the array need not move.
        let mut cells = Vec::with_capacity(self.cells.len() + self.cells.len() / 2);
        cells.extend(self.cells.iter().map(|slot| Slot::from(slot.get())));
        Self {
            threads: self.threads,
            header: self.header.clone(),

            fragments: self.fragments.clone(),
            heads: self.heads.clone(),
            numbers: self.numbers.clone(),
            lines: self.lines.clone(),
            cells,
            text: self.text.clone(),
            by_number: self.by_number.clone(),
            highest_number: self.highest_number,
            removed: self.removed,
            ..Self::new(schema)
        }
    }

    #[inline]
    pub fn schema(&self) -> &'static Schema {
        self.kinds.schema
    }

    #[inline]
    pub fn kind(&self, index: u32) -> Kind {
        self.heads[index as usize].kind
    }

    #[inline]
    pub fn layout(&self, index: u32) -> &Layout {
        self.kinds.layout(self.kind(index))
    }

    #[inline]
    pub fn values(&self, index: u32) -> &[Slot] {
        self.heads[index as usize].values(&self.cells)
    }

    #[inline]
    pub fn str(&self, cell: Cell) -> &str {
        &self.text[cell.span(self.text.as_bytes())]
    }

    /// The indices within `range` of the instances that have not been removed.
    pub fn live(&self, range: std::ops::Range<usize>) -> impl Iterator<Item = u32> {
        (range.start as u32..range.end as u32).filter(|&index| self.kind(index) != Kind::REMOVED)
    }

    pub fn indices(&self) -> impl Iterator<Item = u32> {
        self.live(0..self.heads.len())
    }

    /// The indices of instances. Where they have long lists, a block has few.
    pub fn blocks(&self) -> Blocks {
        let cells_each = self.cells.len() / self.heads.len().max(1);
        Blocks {
            threads: self.threads,
            length: self.heads.len(),
            size: (BLOCK / cells_each.max(8)).max(1),
        }
    }

    /// The places of [`statements`](Self::statements).
    pub fn places(&self) -> Blocks {
        Blocks { length: self.heads.len() + 1, ..self.blocks() }
    }

    /// What a file has at each of these places: its fragments, and then an instance unless that was
    /// removed. The place after the last instance has fragments only.
    #[inline]
    pub fn statements(
        &self,
        places: std::ops::Range<usize>,
    ) -> impl Iterator<Item = (&[(u32, String)], Option<u32>)> {
        let mut rest = &self.fragments
            [self.fragments.partition_point(|&(place, _)| (place as usize) < places.start)..];
        places.map(move |place| {
            let count = rest.iter().take_while(|&&(at, _)| at as usize == place).count();
            let is_live = self.heads.get(place).is_some_and(|head| head.kind != Kind::REMOVED);
            (rest.split_off(..count).unwrap_or_default(), is_live.then_some(place as u32))
        })
    }

    /// Each kind that has instances, with their number.
    pub fn kind_counts(&self) -> impl Iterator<Item = (Kind, usize)> + use<> {
        let mut counts = vec![0; self.kinds.len()];
        self.indices().for_each(|index| counts[usize::from(self.kind(index).0)] += 1);
        (0..=u16::MAX).map(Kind).zip(counts).filter(|&(_, count)| count > 0)
    }

    pub fn find(&self, number: u64) -> Option<u32> {
        self.by_number.get(number).filter(|&index| self.kind(index) != Kind::REMOVED)
    }

    /// Calls `visit` with the index of each instance that `cell` refers to, at any depth.
    #[inline]
    pub fn targets(&self, cell: Cell, visit: &mut impl FnMut(u32)) {
        if cell.is(Tag::Instance) {
            visit(cell.low());
        } else if cell.is(Tag::List) || cell.is(Tag::Typed) {
            self.inner_targets(cell, visit);
        }
    }

    fn inner_targets(&self, cell: Cell, visit: &mut impl FnMut(u32)) {
        if cell.is(Tag::Typed) {
            return self.targets(self.cells[cell.low() as usize].get(), visit);
        }
        for element in cell.elements(&self.cells) {
            self.targets(element.get(), visit);
        }
    }
}
