//! The rows and cells of a CSV file, however a spreadsheet has saved it.
//!
//! It is read by hand because messages give rows as a spreadsheet numbers them, empty ones included,
//! and because a quote that is never closed must be an error.

use rustc_hash::FxHashSet;

use super::outcome::BadCell;
use crate::{
    base::encoding::{Encoding, decode_file},
    ifc::query::CsvOptions,
};

const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];

/// Those in which spreadsheets save. Of two that fit as well, the earlier is taken.
const CODE_PAGES: [&str; 15] = [
    "windows-1252",
    "windows-1250",
    "windows-1251",
    "windows-1253",
    "windows-1254",
    "windows-1255",
    "windows-1256",
    "windows-1257",
    "windows-874",
    "shift_jis",
    "gbk",
    "big5",
    "euc-kr",
    "macintosh",
    "ibm866",
];

pub struct Sheet {
    pub header: Line,
    /// Those below the header that are not empty.
    pub rows: Vec<Line>,
    pub delimiter: char,
    /// The position of the column of GlobalIds.
    pub id_column: usize,
    pub guessed_encoding: Option<Encoding>,
}

pub struct Line {
    /// From 1.
    pub number: usize,
    pub cells: Vec<String>,
}

impl Sheet {
    /// `known_text` is the model's, whose letters tell which code page the file is in.
    pub fn read(bytes: &[u8], options: &CsvOptions, known_text: &str) -> Result<Self, BadCell> {
        if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
            return Err(BadCell::of_file("this is a workbook; save it as CSV"));
        }
        let decoded = decode_file(bytes, options.encoding).map_err(BadCell::of_file)?;
        let guess = decoded.guessed_line.and_then(|_| likeliest_page(bytes, known_text));
        let (guessed_encoding, text) =
            guess.map_or((None, decoded.text), |(page, text)| (Some(page), text));

        let delimiters = options.delimiter.as_ref().map_or(&DELIMITERS[..], std::slice::from_ref);
        let headers = delimiters.iter().filter_map(|&delimiter| {
            let mut lines = Lines { rest: &text, delimiter, number: 0 };
            let header = lines.by_ref().map_while(Result::ok).find_map(|line| {
                let id_column = line.cells.iter().position(|cell| is_id_title(cell))?;
                Some((line, id_column))
            });
            header.map(|(header, id_column)| (header, id_column, lines))
        });
        let Some((header, id_column, lines)) =
            headers.rev().max_by_key(|(header, ..)| header.cells.len())
        else {
            return Err(BadCell::of_file("no row has a cell `GlobalId`, so there is no header"));
        };
        let has_title = |title: &str| header.cells.iter().any(|cell| cell.trim() == title);
        if ["set", "property", "value"].into_iter().all(has_title) {
            return Err(BadCell::of_file(
                "the table has a row for each property, as from `ifc props`; it needs a row for \
                 each object and a column for each property, as from `ifc query --format csv`",
            ));
        }
        let delimiter = lines.delimiter;
        let mut rows = lines.collect::<Result<Vec<_>, _>>()?;
        rows.retain(|row| {
            row.cells != header.cells && row.cells.iter().any(|cell| !cell.trim().is_empty())
        });
        // Whoever has a space after each delimiter of the header has one in the other rows too.
        if header.cells.len() > 1 && header.cells[1..].iter().all(|title| title.starts_with(' ')) {
            for cell in rows.iter_mut().flat_map(|row| &mut row.cells) {
                *cell = cell.trim_matches(' ').to_owned();
            }
        }
        Ok(Self { header, rows, delimiter, id_column, guessed_encoding })
    }
}

fn is_id_title(cell: &str) -> bool {
    cell.replace(['_', ' '], "").eq_ignore_ascii_case("GlobalId")
}

/// The page in which the most of the file's letters are ones that the model has too.
fn likeliest_page(bytes: &[u8], known_text: &str) -> Option<(Encoding, String)> {
    let of_units = "²³°·µ".chars();
    let known: FxHashSet<char> =
        known_text.chars().filter(|letter| !letter.is_ascii()).chain(of_units).collect();
    let readings = CODE_PAGES.iter().rev().filter_map(|label| {
        let page = label.parse().ok()?;
        Some((page, decode_file(bytes, Some(page)).ok()?.text))
    });
    readings.max_by_key(|(_, text)| text.chars().filter(|letter| known.contains(letter)).count())
}

struct Lines<'t> {
    rest: &'t str,
    delimiter: char,
    number: usize,
}

impl Iterator for Lines<'_> {
    type Item = Result<Line, BadCell>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.rest.is_empty() {
            return None;
        }
        self.number += 1;
        let mut cells = Vec::new();
        loop {
            let Some(cell) = self.cell() else {
                self.rest = "";
                let message = "a quote opens the cell, and none closes it".to_owned();
                return Some(Err(BadCell::new(self.number, cells.len(), "", message)));
            };
            cells.push(cell);
            match self.rest.strip_prefix(self.delimiter) {
                Some(rest) => self.rest = rest,
                None => break,
            }
        }
        self.rest = self.rest.strip_prefix("\r\n").or(self.rest.get(1..)).unwrap_or_default();
        Some(Ok(Line { number: self.number, cells }))
    }
}

impl Lines<'_> {
    /// Reads up to the next delimiter or line break. `None` if its quotes do not close it.
    fn cell(&mut self) -> Option<String> {
        let ends = [self.delimiter, '\r', '\n'];
        let is_padding = |letter: char| letter == ' ' && !ends.contains(&letter);
        let Some(mut rest) = self.rest.trim_start_matches(is_padding).strip_prefix('"') else {
            let (cell, rest) = self.rest.split_at(self.rest.find(ends).unwrap_or(self.rest.len()));
            self.rest = rest;
            return Some(cell.to_owned());
        };
        let mut cell = String::new();
        loop {
            let (part, after) = rest.split_once('"')?;
            cell.push_str(part);
            match after.strip_prefix('"') {
                Some(more) => rest = more,
                None => break self.rest = after.trim_start_matches(is_padding),
            }
            cell.push('"');
        }
        (self.rest.is_empty() || self.rest.starts_with(ends)).then(|| cell.replace("\r\n", "\n"))
    }
}
