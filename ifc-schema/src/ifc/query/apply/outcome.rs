//! What writing a table back has done, or why it has done nothing.

use std::fmt::{self, Display, Formatter};

use crate::{Error, Id, ifc::graph::PlainValue, printable};

/// What [`Model::apply_csv`](crate::Model::apply_csv) has done.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Applied {
    /// The cells that were written, row by row.
    pub edits: Vec<Edit>,
    /// What was guessed or left alone, as sentences.
    pub warnings: Vec<String>,
}

/// A value that was written to the model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Edit {
    /// The row of the file, from 1.
    pub row: usize,
    /// The object that the row is about.
    pub object: Id,
    /// The attribute, or the set and the property with a dot between them.
    pub key: String,
    /// The value that held for the object before.
    pub old: PlainValue,
    /// The one that holds now.
    pub new: PlainValue,
    /// The unit in which the model has their numbers.
    pub unit: Option<String>,
    /// Whether the old value was that of its type object, which keeps it.
    pub was_inherited: bool,
}

/// Why a table cannot be written back. It displays as one line for each bad cell.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TableError {
    /// At least one, row by row.
    pub cells: Vec<BadCell>,
}

/// A cell that cannot be written back, or a fault of the whole file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct BadCell {
    /// The row, from 1. `None` for a fault of the whole file.
    pub row: Option<usize>,
    /// The column, from 1. `None` for a fault of the whole file.
    pub column: Option<usize>,
    /// The header of the column, if it has one.
    pub header: Option<String>,
    /// What is wrong.
    pub message: String,
}

impl BadCell {
    /// `column` is a position, from 0.
    pub(super) fn new(row: usize, column: usize, header: &str, message: String) -> Self {
        let header = Some(header.trim()).filter(|header| !header.is_empty()).map(str::to_owned);
        Self { row: Some(row), column: Some(column + 1), header, message }
    }

    pub(super) fn of_file(message: impl ToString) -> Self {
        Self { row: None, column: None, header: None, message: message.to_string() }
    }
}

/// Such as `OverallWidth: 900 -> 1000 mm`. Control characters are escaped.
impl Display for Edit {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let transition = self.old.becoming(&self.new, self.unit.as_deref());
        let remark = if self.was_inherited { ", now its own and not its type's" } else { "" };
        write!(f, "{}: {transition}{remark}", printable(&self.key))
    }
}

/// Such as `row 7, column D (Tag): …`. Control characters are escaped.
impl Display for BadCell {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some((row, column)) = self.row.zip(self.column) {
            write!(f, "row {row}, column {}", letters(column))?;
            if let Some(header) = &self.header {
                write!(f, " ({})", printable(header))?;
            }
            f.write_str(": ")?;
        }
        f.write_str(&printable(&self.message))
    }
}

/// A for 1, Z for 26 and AA for 27.
fn letters(column: usize) -> String {
    let Some(position) = column.checked_sub(1) else { return String::new() };
    format!("{}{}", letters(position / 26), char::from(b'A' + (position % 26) as u8))
}

impl Display for TableError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&Vec::from_iter(self.cells.iter().map(BadCell::to_string)).join("\n"))
    }
}

impl std::error::Error for TableError {}

impl From<TableError> for Error {
    fn from(error: TableError) -> Self {
        Self::InvalidValue(error.to_string())
    }
}
