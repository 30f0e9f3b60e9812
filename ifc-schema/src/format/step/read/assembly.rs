//! Adds batches to the store in file order, and turns their notes into findings.

use std::collections::BTreeMap;

use encoding_rs::ISO_2022_JP;

use super::{
    batch::{Batch, Note, Remark},
    deviation::Deviation,
    locator::Place,
    parser::Worker,
    sections::Sections,
};
use crate::{
    Error, Finding, FindingKind, Header, Limit, OwnedValue, ReadOptions, Severity,
    base::{encoding::Encoding, threads::Threads},
    data::{
        schema,
        store::{Kinds, Slot, Store},
    },
    format::{
        content::{ENCODING_ADVICE, Stored},
        document::{Document, Origin},
        step::write::record,
    },
};

pub struct Assembly {
    store: Store,
    findings: Vec<Finding>,
    text: Vec<u8>,
    /// Input that has not been added: an unfinished statement, and what came after.
    pending: Vec<u8>,
    /// Parsing it again only when it has doubled keeps the time linear.
    retry_at: usize,
    /// Where `pending`, or else the next chunk, starts.
    place: Place,
    sections: Sections,
    /// The first finding of each kind, and how many there are.
    deviations: BTreeMap<Deviation, (Finding, usize)>,
    /// The positions in `findings` of those on statements that could not be read.
    broken: Vec<usize>,
    has_gaps: bool,
    /// Whether a finding says already that the input ends too soon.
    is_cut_short: bool,
    max_errors: u64,
}

impl Assembly {
    pub fn new(options: &ReadOptions, stored: Stored) -> Self {
        let mut assembly = Self {
            store: Store::new(&schema::NONE),
            findings: Vec::new(),
            text: Vec::new(),
            pending: Vec::new(),
            retry_at: 0,
            place: Place::default(),
            sections: Sections::default(),
            deviations: BTreeMap::new(),
            broken: Vec::new(),
            has_gaps: false,
            is_cut_short: false,
            max_errors: options.max_syntax_errors,
        };
        assembly.store.threads = Threads(options.threads);
        let deviation = match stored {
            Stored::Plain => return assembly,
            Stored::Utf8WithMark => Deviation::ByteOrderMark,
            Stored::Transcoded(Encoding(encoding)) if encoding == ISO_2022_JP => Deviation::Iso2022,
            Stored::Transcoded(_) => Deviation::Utf16,
        };
        assembly.deviate(deviation, Place::default(), None);
        assembly
    }

    pub fn header(&self) -> &Header {
        &self.store.header
    }

    /// `is_parsed` tells that the worker's batch holds `chunk` already.
    pub fn add(
        &mut self,
        chunk: &[u8],
        is_last: bool,
        worker: &mut Worker<'_>,
        is_parsed: bool,
    ) -> Result<(), Error> {
        if self.pending.is_empty() && is_parsed {
            self.pending.extend_from_slice(&chunk[worker.batch.consumed..]);
            self.retry_at = 0;
            return self.commit(&mut worker.batch);
        }
        self.pending.extend_from_slice(chunk);
        if self.pending.len() > Store::CAPACITY {
            return Err(self.limit(Limit::Capacity, Store::CAPACITY as u64, self.place));
        }
        if is_last || self.pending.len() >= self.retry_at {
            self.resume(is_last, worker)
        } else {
            Ok(())
        }
    }

    /// Parses what is pending.
    pub fn resume(&mut self, is_last: bool, worker: &mut Worker<'_>) -> Result<(), Error> {
        worker.parse(&self.pending, is_last);
        self.pending.drain(..worker.batch.consumed);
        self.retry_at = self.pending.len() * 2;
        self.commit(&mut worker.batch)
    }

    fn commit(&mut self, batch: &mut Batch) -> Result<(), Error> {
        let mut checked = 0;
        for note in std::mem::take(&mut batch.notes) {
            if matches!(note.what, Remark::Statement(..)) {
                self.check_section(batch, std::mem::replace(&mut checked, note.after)..note.after);
            }
            self.take_note(note)?;
        }
        self.check_section(batch, checked..batch.heads.len());

        let store = &mut self.store;
        let (cells, text) = (store.cells.len(), self.text.len());
        let sizes = [
            cells + batch.cells.len(),
            text + batch.text.len(),
            store.heads.len() + batch.heads.len(),
        ];
        if sizes.into_iter().any(|size| size > Store::CAPACITY) {
            return Err(self.limit(Limit::Capacity, Store::CAPACITY as u64, self.place));
        }
        let (cells, text, first_line) = (cells as u32, text as u32, self.place.line + 1);
        store
            .cells
            .extend(batch.cells.iter().map(|slot| Slot::from(slot.get().moved(cells, text))));
        store.heads.extend(batch.heads.iter().map(|head| head.moved(cells)));
        store.numbers.extend_from_slice(&batch.numbers);
        store.lines.extend(
            batch.starts.iter().map(|line| u32::try_from(first_line + line).unwrap_or(u32::MAX)),
        );
        self.text.extend_from_slice(&batch.text);
        self.place = batch.end.after(self.place);
        Ok(())
    }

    /// Checks that a run of instances stands in the data section.
    fn check_section(&mut self, batch: &Batch, run: std::ops::Range<usize>) {
        if !run.is_empty()
            && let Some(message) = self.sections.instance()
        {
            let place = Place { line: batch.starts[run.start], column: 0 }.after(self.place);
            let finding = finding(Severity::Error, message, place, None);
            self.findings.push(Finding { column: None, ..finding });
        }
    }

    fn take_note(&mut self, note: Note) -> Result<(), Error> {
        let place = note.place.after(self.place);
        let index = (self.store.heads.len() + note.after) as u32;
        let fault = match note.what {
            Remark::Limit(limit, value) => return Err(self.limit(limit, value, place)),
            Remark::Fault(message) => Some(message),
            Remark::Statement(name, values) => self.statement(name, values, place, index),
            Remark::Deviation(deviation) => {
                self.deviate(deviation, place, note.number);
                None
            }
            Remark::Loss(message) => {
                self.has_gaps = true;
                Some(message)
            }
            Remark::Broken { message, text, is_cut_short } => {
                self.is_cut_short |= is_cut_short;
                self.broken.push(self.findings.len());
                self.leave_out(index, text);
                Some(message)
            }
        };
        self.findings
            .extend(fault.map(|message| finding(Severity::Error, message, place, note.number)));
        if self.findings.len() as u64 > self.max_errors {
            return Err(self.limit(Limit::SyntaxErrors, self.max_errors, place));
        }
        Ok(())
    }

    fn statement(
        &mut self,
        name: String,
        values: Option<Vec<OwnedValue>>,
        place: Place,
        index: u32,
    ) -> Option<String> {
        let Some(values) = values else { return self.sections.keyword(&name) };
        if name == "DATA" {
            self.deviate(Deviation::NamedSection, place, None);
            return self.sections.keyword(&name);
        }
        if self.sections.is_in_further_header() {
            self.leave_out(index, record(&name, &values));
            return None;
        }
        if self.sections.is_past_header() {
            self.leave_out(index, record(&name, &values));
            return Some(format!("this `{name}` has no instance number, as in `#1=`"));
        }
        self.store.header.push(name, values, Some(place.for_people().0));
        self.sections.header_entity()
    }

    /// Keeps the text of a statement that is no part of the model, before the instance at `index`.
    fn leave_out(&mut self, index: u32, text: String) {
        self.store.fragments.push((index, text));
        self.has_gaps = true;
    }

    fn deviate(&mut self, deviation: Deviation, place: Place, number: Option<u64>) {
        let first =
            || (finding(Severity::Warning, deviation.message().to_owned(), place, number), 0);
        self.deviations.entry(deviation).or_insert_with(first).1 += 1;
    }

    fn limit(&self, limit: Limit, value: u64, place: Place) -> Error {
        Error::Limit { limit, value, line: Some(place.for_people().0) }
    }

    pub fn finish(mut self, kinds: Kinds) -> Document {
        let (mut store, mut findings) = (self.store, self.findings);
        store.kinds = kinds;
        store.text = String::from_utf8(self.text).expect("the parser writes only UTF-8");
        if let Some(message) = self.sections.end().filter(|_| !self.is_cut_short) {
            // The end of the last line, and not the start of one that is not there.
            let line = self.place.line.saturating_sub(usize::from(self.place.column == 0));
            let at_end = finding(Severity::Error, message, Place { line, column: 0 }, None);
            findings.push(Finding { column: None, ..at_end });
            self.has_gaps = true;
        }
        if allows_utf8(&store.header) {
            self.deviations.remove(&Deviation::RawUtf8);
        }
        for (deviation, (mut finding, count)) in self.deviations {
            if count > 1 {
                finding.message += &format!(" (the first of {count})");
            }
            finding.notes.extend(deviation.may_garble().then(|| ENCODING_ADVICE.to_owned()));
            finding.is_grouped = true;
            findings.push(finding);
        }
        let has_gaps = self.has_gaps || self.sections.has_gaps;
        let mut origin = Origin { findings, has_gaps, attachments: None };
        origin.link(&mut store);
        // A sound instance is not to blame for a broken statement that has its number too.
        for position in self.broken {
            origin.findings[position].number.take_if(|number| store.find(*number).is_some());
        }
        Document { store, origin }
    }
}

/// The third edition of ISO 10303-21 does, whose implementation levels are `4;1` to `4;3`.
fn allows_utf8(header: &Header) -> bool {
    header.implementation_level().is_some_and(|level| level.trim_start().starts_with("4;"))
}

fn finding(severity: Severity, message: String, place: Place, number: Option<u64>) -> Finding {
    let (line, column) = place.for_people();
    let finding = Finding::error(FindingKind::Syntax, message);
    Finding { severity, number, line: Some(line), column: Some(column), ..finding }
}
