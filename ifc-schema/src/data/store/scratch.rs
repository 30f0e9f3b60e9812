//! Room for the instances, aggregates and strings that rules and derived attributes build.

use std::sync::{
    OnceLock,
    atomic::{AtomicUsize, Ordering::Relaxed},
};

use super::{SCRATCH, Slot};

/// The size of the first segment. Each further one is twice the one before, and none ever moves.
const FIRST: usize = 256;
const SEGMENTS: usize = 19;

#[derive(Default)]
pub struct Scratch {
    used: AtomicUsize,
    segments: [OnceLock<Box<[Slot]>>; SEGMENTS],
    strings: OnceLock<Box<boxcar::Vec<Box<str>>>>,
}

/// The segment of a position, and the place within it.
#[inline]
fn locate(position: usize) -> (usize, usize) {
    let segment = (position / FIRST + 1).ilog2() as usize;
    (segment, position - FIRST * ((1 << segment) - 1))
}

impl Scratch {
    /// The address of `count` slots in a row, and those. `None` when the scratch is full.
    #[inline]
    pub fn allocate(&self, count: usize) -> Option<(u32, &[Slot])> {
        if count > FIRST << (SEGMENTS - 1) {
            return None;
        }
        loop {
            let position = self.used.fetch_add(count, Relaxed);
            let (segment, offset) = locate(position);
            let (size, slots) = (FIRST << segment, self.segments.get(segment)?);
            if offset + count <= size {
                let slots = slots.get_or_init(|| (0..size).map(|_| Slot::default()).collect());
                return Some((SCRATCH | position as u32, &slots[offset..offset + count]));
            }
        }
    }

    /// The slots from an allocated address to the end of its segment.
    #[inline]
    pub fn slots(&self, address: u32) -> &[Slot] {
        let (segment, offset) = locate((address & !SCRATCH) as usize);
        self.segments[segment].get().map_or(&[], |slots| &slots[offset..])
    }

    pub fn keep(&self, text: Box<str>) -> u32 {
        SCRATCH | self.strings.get_or_init(Box::default).push(text) as u32
    }

    pub fn str(&self, address: u32) -> &str {
        self.strings.get().map_or("", |strings| &strings[(address & !SCRATCH) as usize])
    }
}
