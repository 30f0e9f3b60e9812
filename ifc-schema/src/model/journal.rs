//! Several edits that are made together or not at all.

use super::Model;
use crate::{Error, data::store::Undo};

impl<V> Model<V> {
    /// Runs `edits`, and takes back all that they did to the instances if they fail.
    pub(crate) fn atomically<T>(
        &mut self,
        edits: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mark = self.edit().mark();
        let outer = self.journal.replace(Vec::new());
        let result = edits(self);
        let mut journal = std::mem::replace(&mut self.journal, outer).unwrap_or_default();
        match (&result, &mut self.journal) {
            (Err(_), _) => self.scope.store_mut().roll_back(mark, journal),
            (Ok(_), Some(outer)) => outer.append(&mut journal),
            (Ok(_), None) => {}
        }
        result
    }

    /// Must be called before an instance changes or is removed.
    pub(super) fn record(&mut self, index: u32) {
        if let Some(journal) = &mut self.journal {
            journal.push(Undo::of_instance(self.scope.store(), index));
        }
    }
}
