//! Writing the changed cells of a CSV file back to a model.
//!
//! A cell has changed if it says other than the model does. So no copy of the original table is
//! needed, and once a table has been written back, none of its cells has changed.

mod form;
mod header;
mod number;
mod outcome;
mod plan;
mod rows;
mod run;
mod sheet;
mod target;
mod text;

pub use self::outcome::{Applied, BadCell, Edit, TableError};
use self::{run::Run, sheet::Sheet};
use super::CsvOptions;
use crate::{Error, Model, data::schema::Schema, ifc::properties::SetTemplate};

impl<V> Model<V> {
    /// Writes back the cells that were changed in a file from [`Table::write_csv`](super::Table::write_csv).
    ///
    /// Rows are found by their GlobalId. Attributes and properties keep their type and unit, and a
    /// new property takes its type from `templates`, for which pass `ifc_express::psets::templates`.
    ///
    /// # Errors
    ///
    /// With every cell that cannot be written or would make the model invalid. The model is then as
    /// it was.
    pub fn apply_csv(
        &mut self,
        csv: &[u8],
        options: &CsvOptions,
        templates: fn(&Schema) -> &'static [SetTemplate],
    ) -> Result<Applied, TableError> {
        let sheet = Sheet::read(csv, options, &self.store().text)
            .map_err(|cell| TableError { cells: vec![cell] })?;
        let mut run = Run::new(self, &sheet, options, templates(self.store().schema()));
        // Its only error is the one that takes the edits back, and the run has the reasons.
        _ = self.atomically(|model| {
            run.write_all(model);
            if run.bad_cells.is_empty() { Ok(()) } else { Err(Error::InvalidValue(String::new())) }
        });
        run.finish()
    }
}
