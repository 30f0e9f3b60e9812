//! Turns the numbers in references into indices, once all instances are known.

use crate::{
    Finding, FindingKind, parallel,
    store::{NumberMap, Store, Tag},
};

pub fn link(store: &mut Store) {
    let highest = store.numbers.iter().copied().max().unwrap_or(0);
    let mut by_number = NumberMap::for_numbers(store.numbers.len(), highest);
    for (index, &number) in store.numbers.iter().enumerate() {
        if let Some(first) = by_number.insert(number, index as u32) {
            let message = format!(
                "#{number} is also the instance on line {}, and references lead to that one",
                store.lines[first as usize]
            );
            let finding = Finding::error(FindingKind::Syntax, message);
            store.findings.push(Finding {
                number: Some(number),
                entity: Some(store.layout(index as u32).name.to_string()),
                line: Some(store.lines[index]),
                ..finding
            });
        }
    }
    store.by_number = by_number;

    let shared = &*store;
    let highest_dangling = parallel::map_blocks(store.threads, store.cells.len(), |range| {
        let mut highest = 0;
        for slot in &shared.cells[range] {
            let number = match slot.get() {
                cell if cell.is(Tag::Number) => cell.payload(),
                cell if cell.is(Tag::WideNumber) => shared.str(cell).parse().unwrap_or_default(),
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
    let broken = store.findings.iter().filter_map(|it| it.number);
    store.highest_number = highest_dangling.into_iter().chain(broken).fold(highest, u64::max);
}
