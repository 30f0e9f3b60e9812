//! Edits of many instances at once, in time that is linear in the model.

use super::Model;
use crate::{
    Error, Id,
    data::store::{Cell, NumberMap, Places, Store},
    format::{Document, Origin},
};

impl<V> Model<V> {
    pub(crate) fn id_at(&self, index: u32) -> Id {
        Id::new(index, self.store().stamp)
    }

    /// A model of the `chosen` instances, with their numbers and this header.
    pub(crate) fn copy_of(&self, chosen: &[u32]) -> Result<(Self, Places), Error> {
        let source = self.store();
        let mut store = Store::new(source.schema());
        (store.header, store.threads) = (source.header.clone(), source.threads);
        store.by_number = NumberMap::for_numbers(source.heads.len(), source.highest_number);
        let mut places = Places::for_instances_of(source);
        store.import(source, chosen, &mut places)?;
        Ok((Self::from_document(Document { store, origin: Origin::default() }), places))
    }

    /// See [`Store::import`].
    pub(crate) fn import<W>(
        &mut self,
        source: &Model<W>,
        chosen: &[u32],
        places: &mut Places,
    ) -> Result<(), Error> {
        self.edit().import(source.store(), chosen, places)
    }

    /// Takes the references to some instances out of one. A list that is left empty becomes unset.
    pub(crate) fn detach_from(
        &mut self,
        referrer: u32,
        is_detached: &dyn Fn(u32) -> bool,
    ) -> Result<(), Error> {
        self.record(referrer);
        let store = self.edit();
        let mut values: Vec<Cell> = store.values(referrer).iter().map(|slot| slot.get()).collect();
        for value in &mut values {
            *value = store.without(*value, is_detached).unwrap_or(Cell::UNSET);
        }
        store.replace(referrer, &values)
    }

    /// Removes the instances that are flagged in `gone`. `referrers` are all others that refer to one.
    pub(crate) fn remove_all(&mut self, gone: &[bool], referrers: &[u32]) -> Result<(), Error> {
        self.edit().forget_indexes();
        let is_gone = |index: u32| gone.get(index as usize) == Some(&true);
        for &referrer in referrers {
            self.detach_from(referrer, &is_gone)?;
        }
        let indices = || (0..gone.len() as u32).filter(|&index| is_gone(index));
        indices().for_each(|index| self.record(index));
        let store = self.edit();
        indices().for_each(|index| store.remove(index));
        Ok(())
    }
}
