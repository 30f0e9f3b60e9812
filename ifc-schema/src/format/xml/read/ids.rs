//! From the ids of XML to the numbers of instances.
//!
//! `i12` is `#12`. An instance with another id, or with none, gets a number above all of those.

use rustc_hash::FxHashMap;

use crate::{
    Error,
    base::text::printable,
    data::store::{Cell, Store, Tag},
};

#[derive(Default)]
pub struct Ids {
    highest: u64,
    /// The ids that no cell can hold as a number.
    names: FxHashMap<Box<str>, u32>,
    entries: Vec<Entry>,
}

struct Entry {
    /// The instance, once it has been met, and until then a placeholder.
    cell: Cell,
    /// Where the id first stood.
    line: u32,
}

fn number(id: &str) -> Option<u64> {
    id.strip_prefix('i')
        .filter(|digits| digits.starts_with(|first| matches!(first, '1'..='9')))?
        .parse()
        .ok()
}

/// The ids in the order of their entries.
fn in_order(names: &FxHashMap<Box<str>, u32>) -> impl Iterator<Item = &str> {
    let mut ids = vec![""; names.len()];
    names.iter().for_each(|(id, &index)| ids[index as usize] = id);
    ids.into_iter()
}

impl Ids {
    fn entry(&mut self, id: &str, line: u32) -> &mut Entry {
        let next = self.entries.len() as u32;
        let index = self.names.get(id).copied().unwrap_or_else(|| {
            self.names.insert(id.into(), next);
            self.entries.push(Entry { cell: Cell::pair(Tag::Built, 0, next), line });
            next
        });
        &mut self.entries[index as usize]
    }

    #[inline]
    fn note(&mut self, id: &str) -> Option<u64> {
        number(id).inspect(|&number| self.highest = self.highest.max(number))
    }

    /// Gives the number, or 0 if it is yet to be chosen. `None` if another instance has the id.
    #[inline]
    pub fn define(&mut self, id: &str, instance: Cell, line: u32) -> Option<u64> {
        let number = self.note(id.trim());
        if number.and_then(Cell::number).is_none() {
            let entry = self.entry(id.trim(), line);
            if !entry.cell.is(Tag::Built) {
                return None;
            }
            entry.cell = instance;
        }
        Some(number.unwrap_or(0))
    }

    #[inline]
    pub fn refer(&mut self, id: &str, line: u32) -> Cell {
        // Nearly all need no trimming.
        if let Some(cell) = self.note(id).and_then(Cell::number) {
            return cell;
        }
        let id = id.trim().trim_start_matches('#');
        self.note(id).and_then(Cell::number).unwrap_or_else(|| self.entry(id, line).cell)
    }

    /// Whether both have an instance for one id that is no number.
    pub fn clash_with(&self, later: &Self) -> bool {
        let is_defined = |ids: &Self, index: u32| !ids.entries[index as usize].cell.is(Tag::Built);
        later.names.iter().any(|(id, &index)| {
            is_defined(later, index) && self.names.get(id).is_some_and(|&own| is_defined(self, own))
        })
    }

    /// Takes in the ids of a later piece, whose instances and lines move as given. Gives the cell
    /// that stands for each of its placeholders.
    pub fn append(
        &mut self,
        later: Self,
        instance: impl Fn(Cell) -> Cell,
        line: impl Fn(u32) -> u32,
    ) -> Vec<Cell> {
        self.highest = self.highest.max(later.highest);
        let adopt = |(id, known): (&str, &Entry)| {
            let entry = self.entry(id, line(known.line));
            if !known.cell.is(Tag::Built) {
                entry.cell = instance(known.cell);
            }
            entry.cell
        };
        in_order(&later.names).zip(&later.entries).map(adopt).collect()
    }

    /// Numbers all instances, and replaces all placeholders. Gives the ids that lead nowhere.
    pub fn settle(&mut self, store: &mut Store) -> Result<Vec<(u32, String)>, Error> {
        let mut fresh = (self.highest..u64::MAX).map(|last| last + 1);
        for number in store.numbers.iter_mut().filter(|number| **number == 0) {
            *number = fresh.next().ok_or_else(Error::full)?;
        }
        let mut missing = Vec::new();
        for (entry, id) in self
            .entries
            .iter_mut()
            .zip(in_order(&self.names))
            .filter(|(entry, _)| entry.cell.is(Tag::Built))
        {
            let number = number(id).or_else(|| fresh.next()).ok_or_else(Error::full)?;
            let wide = || Cell::str(Tag::WideNumber, &number.to_string(), &mut store.text);
            entry.cell = Cell::number(number).unwrap_or_else(wide);
            let id = printable(id);
            missing.push((
                entry.line,
                format!("no instance has the id `{id:.60}`, which is read as #{number}"),
            ));
        }
        if !self.entries.is_empty() {
            store.cells.iter().for_each(|slot| slot.set(self.resolve(slot.get())));
        }
        Ok(missing)
    }

    #[inline]
    pub fn resolve(&self, cell: Cell) -> Cell {
        if cell.is(Tag::Built) { self.entries[cell.low() as usize].cell } else { cell }
    }
}
