//! The builder of one piece of a run, and how its instances join those before them.

use super::{
    builder::{Builder, Open},
    links::Link,
};
use crate::data::{
    schema,
    store::{Cell, Kinds, Slot, Store, Tag},
};

impl Builder<'_> {
    pub fn is_between_instances(&self) -> bool {
        matches!(self.open.last(), Some((Open::Container, _)))
            && self.store.schema() != &schema::NONE
            && self.text.is_empty()
    }

    /// An empty builder within the same element. Its lines count from 0.
    pub fn for_piece(&self) -> Self {
        let mut part = Self::new(self.options, &[]);
        part.store.kinds = Kinds::new(self.store.schema());
        part.open.extend(self.open.last());
        part.line = 0;
        part
    }

    pub fn is_whole_piece(&self) -> bool {
        self.open.len() == 1 && self.is_between_instances() && self.envelope.is_empty()
    }

    /// Moves the instances of `part`, whose first line is `line`, here. `false`, with nothing
    /// changed, if that would give something to report.
    pub fn adopt(&mut self, part: &mut Builder<'_>, line: u64) -> bool {
        let (store, new) = (&mut self.store, &mut part.store);
        let sizes = |store: &Store| [store.cells.len(), store.text.len(), store.heads.len()];
        let fits =
            sizes(store).iter().zip(sizes(new)).all(|(old, new)| old + new <= Store::CAPACITY);
        if !fits || self.ids.clash_with(&part.ids) {
            return false;
        }

        let [cells, text, instances] = sizes(store).map(|size| size as u32);
        let line = |own: u32| u32::try_from(line + u64::from(own)).unwrap_or(u32::MAX);
        let instance = |cell: Cell| Cell::instance(cell.kind(), instances + cell.low());
        let named = self.ids.append(std::mem::take(&mut part.ids), instance, line);
        let moved = |cell: Cell| match cell {
            _ if cell.is(Tag::Instance) => instance(cell),
            _ if cell.is(Tag::Built) => named[cell.low() as usize],
            _ => cell.moved(cells, text),
        };

        store.cells.extend(new.cells.drain(..).map(|slot| Slot::from(moved(slot.get()))));
        store.heads.extend(new.heads.drain(..).map(|head| head.moved(cells)));
        store.numbers.append(&mut new.numbers);
        store.lines.extend(new.lines.drain(..).map(line));
        store.text.push_str(new.text.drain(..).as_str());
        self.links.extend(part.links.drain(..).map(|link| Link {
            referrer: moved(link.referrer),
            target: moved(link.target),
            line: line(link.line),
            ..link
        }));
        part.line = 0;
        true
    }
}
