//! Changes to the store. New values are appended, and the indices follow.

use super::{Cell, Head, Kind, Slot, Store, Tag};
use crate::{Error, Id, OwnedValue};

/// Deeper than the reader's default allows, so that whatever was read can be set again.
const DEEPEST: usize = 256;

impl Store {
    pub fn index_of<T>(&self, id: Id<T>) -> Result<u32, Error> {
        match self.heads.get(id.index as usize) {
            Some(head) if id.stamp == self.stamp && head.kind != Kind::REMOVED => Ok(id.index),
            Some(_) if id.stamp == self.stamp => {
                Err(Error::Removed { number: self.numbers[id.index as usize] })
            }
            _ => Err(Error::ForeignId),
        }
    }

    /// Stores what `value` points to. The cell is good until the next [`Store::begin_edit`].
    #[inline]
    pub fn encode(&mut self, value: &OwnedValue) -> Result<Cell, Error> {
        self.encode_at(value, 0)
    }

    #[inline]
    fn encode_at(&mut self, value: &OwnedValue, depth: usize) -> Result<Cell, Error> {
        let refuse = |why: String| Err(Error::Unwritable(why));
        if depth > DEEPEST {
            return refuse(format!("a value is nested more than {DEEPEST} deep"));
        }
        Ok(match value {
            OwnedValue::Unset => Cell::UNSET,
            OwnedValue::Derived => Cell::DERIVED,
            OwnedValue::Logical(value) => Cell::logical(*value),
            OwnedValue::Integer(value) => match Cell::integer(*value) {
                Some(cell) => cell,
                None => self.encode_text(Tag::WideInteger, &value.to_string())?,
            },
            OwnedValue::Real(value) if value.is_finite() => Cell::real(*value),
            OwnedValue::Real(value) => return refuse(format!("{value} is not a finite number")),
            OwnedValue::String(text) => self.encode_text(Tag::String, text)?,
            OwnedValue::Binary(bits) => self.encode_text(Tag::Binary, bits.as_ref().digits())?,
            OwnedValue::Item(name) if !is_name(name) => {
                return refuse(format!("{name:?} is not the name of an item"));
            }
            OwnedValue::Item(name) => match crate::Logical::from_letter(name.as_bytes()) {
                Some(value) => Cell::logical(value),
                None => self.encode_text(Tag::Item, &name.to_ascii_uppercase())?,
            },
            OwnedValue::Instance(id) => self.reference(self.index_of(*id)?),
            OwnedValue::Aggregate(elements) => {
                let elements = elements.iter().map(|element| self.encode_at(element, depth + 1));
                let elements = elements.collect::<Result<Vec<Cell>, Error>>()?;
                self.encode_list(&elements)?
            }
            OwnedValue::Typed(name, _) if !is_name(name) => {
                return refuse(format!("{name:?} is not the name of a type"));
            }
            OwnedValue::Typed(name, inner) => {
                let kind = self.kinds.named(name).ok_or_else(Error::full)?;
                Cell::typed(kind, self.encode_at(inner, depth + 1)?, &mut self.cells)
            }
            OwnedValue::Dangling(number) => {
                if self.find(*number).is_some() {
                    return refuse(format!("#{number} exists, so no reference to it dangles"));
                }
                self.highest_number = self.highest_number.max(*number);
                match Cell::number(*number) {
                    Some(cell) => cell,
                    None => self.encode_text(Tag::WideNumber, &number.to_string())?,
                }
            }
            OwnedValue::Invalid(text) => self.encode_text(Tag::Invalid, &text.0)?,
        })
    }

    fn encode_text(&mut self, tag: Tag, text: &str) -> Result<Cell, Error> {
        if self.text.len() + text.len() + 8 > Self::CAPACITY {
            return Err(Error::full());
        }
        Ok(Cell::str(tag, text, &mut self.text))
    }

    fn encode_list(&mut self, elements: &[Cell]) -> Result<Cell, Error> {
        if self.cells.len() + elements.len() + DEEPEST > Self::CAPACITY {
            return Err(Error::full());
        }
        Ok(Cell::list(elements, &mut self.cells))
    }

    #[inline]
    pub fn insert(&mut self, kind: Kind, values: &[Cell]) -> Result<u32, Error> {
        let number = self.highest_number.checked_add(1).ok_or_else(Error::full)?;
        let (index, empty) = (self.heads.len() as u32, self.encode_list(&[])?);
        let values = self.encode_list(values)?;
        self.heads.push(Head::new(kind, empty));
        self.numbers.push(number);
        self.lines.push(0);
        self.by_number.insert(number, index);
        self.highest_number = number;
        if let Some(extents) = self.extents.get_mut() {
            extents.add(kind, index);
        }
        self.replace_head(index, Head::new(kind, values));
        Ok(index)
    }

    #[inline]
    pub fn replace(&mut self, index: u32, values: &[Cell]) -> Result<(), Error> {
        let head = Head::new(self.kind(index), self.encode_list(values)?);
        self.replace_head(index, head);
        Ok(())
    }

    /// Nothing may refer to the instance.
    #[inline]
    pub fn remove(&mut self, index: u32) {
        let kind = self.kind(index);
        self.replace_head(index, Head::new(kind, Cell::pair(Tag::List, 0, 0)));
        self.heads[index as usize].kind = Kind::REMOVED;
        self.removed += 1;
        if let Some(extents) = self.extents.get_mut() {
            extents.remove(kind, |index| self.heads[index as usize].kind != Kind::REMOVED);
        }
    }

    /// Gives an instance other values, and keeps the indexes that have been built right.
    #[inline]
    fn replace_head(&mut self, index: u32, head: Head) {
        let (inverses, mut global_ids) = (self.inverses.take(), self.global_ids.take());
        let (mut before, mut after) = (Vec::new(), Vec::new());
        if inverses.is_some() {
            self.links(index, &mut before);
        }
        if let Some(global_ids) = &mut global_ids {
            global_ids.remove(self, index);
        }

        self.heads[index as usize] = head;
        self.lines[index as usize] = 0;

        if let Some(mut inverses) = inverses {
            self.links(index, &mut after);
            inverses.change(self.reference(index), before, after);
            self.inverses = inverses.into();
        }
        if let Some(mut global_ids) = global_ids {
            global_ids.add(self, index);
            self.global_ids = global_ids.into();
        }
        if let Some(mut referrers) = self.referrers.take() {
            self.all_targets(index, &mut |target| referrers.add(target, index));
            self.referrers = referrers.into();
        }
    }

    /// The value without its references to `target`: they leave aggregates, or else become `$`.
    /// `None` if the value is itself such a reference.
    #[inline]
    pub fn detached(&mut self, cell: Cell, target: u32) -> Result<Option<Cell>, Error> {
        let mut refers = false;
        self.targets(cell, &mut |other| refers |= other == target);
        Ok(match cell.tag() {
            _ if !refers => Some(cell),
            Tag::List => {
                let elements: Vec<Cell> =
                    cell.elements(&self.cells).iter().map(Slot::get).collect();
                let kept = elements
                    .into_iter()
                    .filter_map(|element| self.detached(element, target).transpose());
                let kept = kept.collect::<Result<Vec<Cell>, Error>>()?;
                Some(self.encode_list(&kept)?)
            }
            Tag::Typed => (self.detached(self.cells[cell.low() as usize].get(), target)?)
                .map(|inner| Cell::typed(cell.kind(), inner, &mut self.cells)),
            _ => None,
        })
    }

    /// Drops the values that edits have replaced, each time that the store has doubled.
    #[inline]
    pub fn begin_edit(&mut self) {
        let size = |store: &Self| store.cells.len() * size_of::<Slot>() + store.text.len();
        let limit = |size: usize| size.saturating_mul(2).max(1 << 20);
        let now = size(self);
        if now <= *self.compact_at.get_or_insert(limit(now)) {
            return;
        }
        let (mut cells, mut text) = (Vec::new(), String::new());
        for index in 0..self.heads.len() {
            let head = self.heads[index];
            let values = self.copy_list(head.values(&self.cells), &mut cells, &mut text);
            self.heads[index] = Head::new(head.kind, values);
        }
        (self.cells, self.text) = (cells, text);
        self.compact_at = Some(limit(size(self)));
    }

    #[inline]
    fn copy_list(&self, elements: &[Slot], cells: &mut Vec<Slot>, text: &mut String) -> Cell {
        let copies: Vec<Cell> =
            elements.iter().map(|slot| self.copy(slot.get(), cells, text)).collect();
        Cell::list(&copies, cells)
    }

    #[inline]
    fn copy(&self, cell: Cell, cells: &mut Vec<Slot>, text: &mut String) -> Cell {
        match cell.tag() {
            Tag::List => self.copy_list(cell.elements(&self.cells), cells, text),
            Tag::Typed => {
                let inner = self.copy(self.cells[cell.low() as usize].get(), cells, text);
                Cell::typed(cell.kind(), inner, cells)
            }
            tag if tag >= Tag::String && tag != Tag::Real => Cell::str(tag, self.str(cell), text),
            _ => cell,
        }
    }
}

/// Whether a file can hold `text` as a keyword.
pub fn is_name(text: &str) -> bool {
    text.starts_with(|letter: char| letter.is_ascii_alphabetic() || letter == '_')
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}
