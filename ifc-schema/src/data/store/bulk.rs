//! Copying many instances from another store at once.

use super::{Cell, Head, Kind, Store, Tag};
use crate::{Error, OwnedValue};

/// Where the instances of one store stand in another, by their index in the first.
pub struct Places(Vec<u32>);

const NOWHERE: u32 = u32::MAX;

impl Places {
    pub fn for_instances_of(source: &Store) -> Self {
        Self(vec![NOWHERE; source.heads.len()])
    }

    #[inline]
    pub fn get(&self, index: u32) -> Option<u32> {
        self.0.get(index as usize).copied().filter(|&place| place != NOWHERE)
    }

    pub fn set(&mut self, index: u32, place: u32) {
        self.0[index as usize] = place;
    }
}

impl Store {
    /// Appends copies of the `chosen` instances of a store of the same schema, and enters them in
    /// `places`. A reference to an instance without a place is left out, as in [`Self::without`].
    ///
    /// Their numbers rise by the highest number here, so an empty store takes them as they are.
    pub fn import(
        &mut self,
        source: &Self,
        chosen: &[u32],
        places: &mut Places,
    ) -> Result<(), Error> {
        let offset = self.highest_number;
        let highest_number = offset.checked_add(source.highest_number).ok_or_else(Error::full)?;
        if self.cells.len() + source.cells.len() > Self::CAPACITY
            || self.text.len() + source.text.len() > Self::CAPACITY
        {
            return Err(Error::full());
        }
        self.forget_indexes();
        for &index in chosen {
            let (place, number) =
                (self.heads.len() as u32, source.numbers[index as usize] + offset);
            let kind = self.kind_for(source, source.kind(index))?;
            places.set(index, place);
            self.heads.push(Head::new(kind, Cell::pair(Tag::List, 0, 0)));
            self.numbers.push(number);
            self.lines.push(0);
            self.by_number.insert(number, place);
        }
        let first = self.heads.len() - chosen.len();
        let mut import = Import { source, target: self, places, offset, pending: Vec::new() };
        for (place, &index) in (first..).zip(chosen) {
            for value in source.values(index) {
                let copy = import.copy(value.get())?;
                import.pending.push(copy.unwrap_or(Cell::UNSET));
            }
            let values = import.list_from(0);
            import.target.heads[place] = Head::new(import.target.heads[place].kind, values);
        }
        if !chosen.is_empty() {
            self.highest_number = highest_number;
        }
        Ok(())
    }

    /// For a change so large that building the indexes anew costs less than keeping them right.
    pub fn forget_indexes(&mut self) {
        (self.extents, self.global_ids, self.inverses, self.referrers) = Default::default();
    }

    /// Kinds that the schema does not declare are numbered by each store for itself.
    fn kind_for(&self, source: &Self, kind: Kind) -> Result<Kind, Error> {
        if source.kinds.type_id(kind).is_some() {
            return Ok(kind);
        }
        let layout = source.kinds.layout(kind);
        let own = match layout.parts.is_empty() {
            true => self.kinds.named(&layout.name),
            false => self.kinds.complex(layout.parts.clone()),
        };
        own.ok_or_else(Error::full)
    }

    /// The value without its references to what is gone. `None` if nothing is left of it.
    pub fn without(&mut self, cell: Cell, is_gone: &dyn Fn(u32) -> bool) -> Option<Cell> {
        let mut is_touched = false;
        self.targets(cell, &mut |target| is_touched |= is_gone(target));
        match cell.tag() {
            _ if !is_touched => Some(cell),
            Tag::List => {
                let mut elements: Vec<Cell> =
                    cell.elements(&self.cells).iter().map(|element| element.get()).collect();
                elements.retain_mut(|element| {
                    self.without(*element, is_gone).map(|rest| *element = rest).is_some()
                });
                (!elements.is_empty()).then(|| Cell::list(&elements, &mut self.cells))
            }
            Tag::Typed => {
                let inner = self.without(self.cells[cell.low() as usize].get(), is_gone)?;
                Some(Cell::typed(cell.kind(), inner, &mut self.cells))
            }
            _ => None,
        }
    }
}

struct Import<'a> {
    source: &'a Store,
    target: &'a mut Store,
    places: &'a Places,
    offset: u64,
    /// The elements so far of the lists that are being copied, the innermost last.
    pending: Vec<Cell>,
}

impl Import<'_> {
    fn copy(&mut self, cell: Cell) -> Result<Option<Cell>, Error> {
        let source = self.source;
        Ok(match cell.tag() {
            Tag::Instance => self.places.get(cell.low()).map(|place| self.target.reference(place)),
            Tag::Number => Some(self.dangling(cell.payload())?),
            Tag::WideNumber => Some(self.dangling(source.str(cell).parse().unwrap_or_default())?),
            Tag::List => {
                let (start, elements) = (self.pending.len(), cell.elements(&source.cells));
                for element in elements {
                    let copy = self.copy(element.get())?;
                    self.pending.extend(copy);
                }
                (self.pending.len() > start || elements.is_empty()).then(|| self.list_from(start))
            }
            Tag::Typed => {
                let kind = self.target.kind_for(source, cell.kind())?;
                let inner = self.copy(source.cells[cell.low() as usize].get())?;
                inner.map(|inner| Cell::typed(kind, inner, &mut self.target.cells))
            }
            tag @ (Tag::String | Tag::Item | Tag::Binary | Tag::Invalid | Tag::WideInteger) => {
                Some(Cell::str(tag, source.str(cell), &mut self.target.text))
            }
            Tag::Unset | Tag::Logical | Tag::Integer | Tag::Real | Tag::Built => Some(cell),
        })
    }

    /// A reference that led nowhere must not come to lead to an instance of the other store.
    fn dangling(&mut self, number: u64) -> Result<Cell, Error> {
        let number = number.checked_add(self.offset).ok_or_else(Error::full)?;
        self.target.encode(&OwnedValue::Dangling(number))
    }

    fn list_from(&mut self, start: usize) -> Cell {
        let list = Cell::list(&self.pending[start..], &mut self.target.cells);
        self.pending.truncate(start);
        list
    }
}
