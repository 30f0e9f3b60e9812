//! What a sheet says before any cell is judged: its columns, its objects and its decimal mark.

use super::{
    header::Header,
    number::{MARKS, Mark},
    outcome::BadCell,
    sheet::{Line, Sheet},
    target::{Likeness, Present},
};
use crate::{
    Instance,
    data::store::Scope,
    ifc::{
        graph::{PlainValue, units::Units},
        query::{CsvOptions, spelling::Spelling},
    },
};

impl Sheet {
    pub fn bad_cell(&self, row: usize, column: usize, message: String) -> BadCell {
        BadCell::new(row, column, self.header.cells.get(column).map_or("", String::as_str), message)
    }

    /// The headers that have a key, each with its position.
    pub fn headers(
        &self,
        spelling: &mut Spelling<'_>,
        templates: &[crate::properties::SetTemplate],
        bad_cells: &mut Vec<BadCell>,
        warnings: &mut Vec<String>,
    ) -> Vec<(usize, Header)> {
        let has_title = |column: usize| {
            self.header.cells.get(column).is_some_and(|title| !title.trim().is_empty())
        };
        for row in &self.rows {
            let mut cells = row.cells.iter().enumerate();
            if let Some((column, cell)) =
                cells.find(|(column, cell)| !cell.trim().is_empty() && !has_title(*column))
            {
                bad_cells.push(self.bad_cell(
                    row.number,
                    column,
                    format!("`{cell}` has no header above it"),
                ));
            }
        }
        let mut headers = Vec::new();
        for (column, title) in self.header.cells.iter().enumerate() {
            if column != self.id_column && has_title(column) {
                match Header::parse(title, spelling, templates) {
                    Ok(Some(header)) => headers.push((column, header)),
                    Ok(None) => {
                        let message = "this is no attribute or property, so the column is left out"
                            .to_owned();
                        warnings
                            .push(self.bad_cell(self.header.number, column, message).to_string());
                    }
                    Err(message) => {
                        bad_cells.push(self.bad_cell(self.header.number, column, message))
                    }
                }
            }
        }
        headers
    }

    /// The object that a row is about. `None` if several have its GlobalId and the row is true of one.
    pub fn object_of<'m>(
        &self,
        row: &Line,
        scope: &'m Scope<'m>,
        headers: &[(usize, Header)],
        units: &Units,
    ) -> Result<Option<Instance<'m>>, BadCell> {
        let global_id =
            row.cells.get(self.id_column).map_or("", |cell| cell.trim().trim_start_matches('\''));
        let holders: Vec<_> = scope
            .store()
            .with_global_id(global_id)
            .take(MOST_NAMESAKES)
            .map(|index| scope.instance(index))
            .collect();
        let is_unchanged = |object: &Instance<'m>| {
            headers.iter().all(|(column, header)| {
                let cell = row.cells.get(*column).map_or("", String::as_str);
                !matches!(
                    Present::of(*object, header, units).likeness(
                        cell,
                        header,
                        Mark::Unknown,
                        units
                    ),
                    Likeness::Changed
                )
            })
        };
        let message = match &holders[..] {
            [object] => return Ok(Some(*object)),
            [] if global_id.is_empty() => "the row has no GlobalId".to_owned(),
            [] => format!("no object of the model has the GlobalId `{global_id}`"),
            several if several.iter().any(is_unchanged) => return Ok(None),
            [first, second, ..] => {
                format!("both {first} and {second} have the GlobalId `{global_id}`")
            }
        };
        Err(self.bad_cell(row.number, self.id_column, message))
    }

    /// Text is no evidence, as a name such as `1.2` says nothing of how numbers are written.
    pub fn mark(
        &self,
        options: &CsvOptions,
        rows: &[(&Line, Instance<'_>)],
        headers: &[(usize, Header)],
        units: &Units,
    ) -> Mark {
        if let Some(has_comma) = options.has_decimal_comma {
            return Mark::Given(MARKS[usize::from(has_comma)]);
        }
        let mut is_seen = [false; 2];
        for (row, object) in rows {
            for (column, header) in headers {
                let Some(cell) = row
                    .cells
                    .get(*column)
                    .filter(|cell| cell.contains(MARKS) && super::text::is_number(cell))
                else {
                    continue;
                };
                let present = Present::of(*object, header, units);
                let is_new_number = present.value == PlainValue::Null && header.unit.is_some();
                let former = present.number(header);
                if let Some(mark) =
                    Mark::shown_by(cell, former).filter(|_| former.is_some() || is_new_number)
                {
                    is_seen[usize::from(mark == ',')] = true;
                }
            }
        }
        match is_seen {
            [true, false] => Mark::Seen('.'),
            [false, true] => Mark::Seen(','),
            [false, false] if self.delimiter == ',' => Mark::Seen('.'),
            _ => Mark::Unknown,
        }
    }
}

/// How many objects with one GlobalId a row is tried against.
const MOST_NAMESAKES: usize = 64;
