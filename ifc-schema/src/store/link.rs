//! Turns the numbers in references into indices, once all instances are known.

use super::{BLOCK, NumberMap, Store, Tag};
use crate::{Finding, FindingKind, parallel::Blocks};

impl Store {
    pub fn link(&mut self) {
        let highest = self.numbers.iter().copied().max().unwrap_or(0);
        let mut by_number = NumberMap::for_numbers(self.numbers.len(), highest);
        for (index, &number) in self.numbers.iter().enumerate() {
            if let Some(first) = by_number.insert(number, index as u32) {
                let message = format!(
                    "#{number} is also the instance on line {}, and references lead to that one",
                    self.lines[first as usize]
                );
                let finding = Finding::error(FindingKind::Syntax, message);
                self.findings.push(Finding {
                    number: Some(number),
                    entity: Some(self.layout(index as u32).name.to_string()),
                    line: Some(self.lines[index]),
                    ..finding
                });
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
        // An instance that could not be read keeps its number too.
        let broken = self.findings.iter().filter_map(|it| it.number);
        self.highest_number = highest_dangling.into_iter().chain(broken).fold(highest, u64::max);
    }
}
