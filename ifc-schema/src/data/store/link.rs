//! Turns the numbers in references into indices, once all instances are known.

use super::{BLOCK, NumberMap, Store, Tag};
use crate::base::threads::Blocks;

/// The indices of two instances with one number. References lead to the first.
pub struct Repeat {
    pub first: u32,
    pub again: u32,
}

impl Store {
    pub fn link(&mut self) -> Vec<Repeat> {
        let highest = self.numbers.iter().copied().max().unwrap_or(0);
        let mut by_number = NumberMap::for_numbers(self.numbers.len(), highest);
        let mut repeats = Vec::new();
        for (again, &number) in (0..).zip(&self.numbers) {
            if let Some(first) = by_number.insert(number, again) {
                repeats.push(Repeat { first, again });
            }
        }
        self.by_number = by_number;

        let shared = &*self;
        let blocks = Blocks { threads: self.threads, length: self.cells.len(), size: BLOCK };
        let highest_dangling = blocks.map(|range| {
            let mut highest = 0;
            for slot in &shared.cells[range] {
                let number = match slot.get() {
                    cell if cell.is(Tag::Number) => cell.payload(),
                    cell if cell.is(Tag::WideNumber) => {
                        shared.str(cell).parse().unwrap_or_default()
                    }
                    _ => continue,
                };
                match shared.by_number.get(number) {
                    Some(index) => slot.set(shared.reference(index)),
                    None => highest = highest.max(number),
                }
            }
            highest
        });

        self.highest_number = highest_dangling.into_iter().fold(highest, u64::max);
        repeats
    }
}
