//! Takes the events in turn. The open elements are on the heap, so any depth is safe.

use rustc_hash::FxHashMap;

use super::{
    envelope::{Envelope, Part},
    holder::Holder,
    ids::Ids,
    instance::Owner,
    links::{self, Link},
    tag::{Position, Start, Tag},
};
use crate::{
    Error, Finding, FindingKind, Limit, ReadOptions, Severity,
    base::{text::printable, threads::Threads},
    data::{
        schema::{self, RoleId, Schema, TypeId},
        store::{Cell, Kinds, Store},
    },
    format::document::{Document, Origin},
};

pub struct Builder<'o> {
    pub store: Store,
    origin: Origin,
    /// Where the present event begins.
    pub line: u32,
    /// The values that open holders have got.
    pub stack: Vec<Cell>,
    /// The positions that those have given.
    pub positions: Vec<Position>,
    /// Each with the number of elements that are open within the nearest instance.
    pub open: Vec<(Open, u32)>,
    /// What has stood since the last tag.
    pub text: String,
    /// Where that begins, but for spaces.
    text_line: u32,
    pub envelope: Envelope,
    has_root: bool,
    pub ids: Ids,
    pub links: Vec<Link>,
    /// Each with the index of its instance, whose number may not be known yet.
    pub findings: Vec<(Finding, Option<u32>)>,
    pub names: FxHashMap<Box<str>, TypeId>,
    pub options: &'o ReadOptions,
    schemas: &'o [&'static Schema],
}

/// An element that has not ended.
#[derive(Clone, Copy)]
pub enum Open {
    Container,
    Header,
    HeaderField(usize),
    Instance(Owner),
    Holder(Holder),
    Skipped,
}

/// Where a value goes.
#[derive(Clone, Copy)]
pub enum Target {
    Nowhere,
    /// The cell with this address.
    Slot(usize),
    /// The holder that it is in.
    Stack(Option<Position>),
    /// An inverse attribute of this instance.
    Inverse(Cell, RoleId),
}

impl<'o> Builder<'o> {
    pub fn new(options: &'o ReadOptions, schemas: &'o [&'static Schema]) -> Self {
        let mut store = Store::new(&schema::NONE);
        store.threads = Threads(options.threads);
        Self {
            store,
            origin: Origin::default(),
            line: 1,
            stack: Vec::new(),
            positions: Vec::new(),
            open: Vec::new(),
            text: String::new(),
            text_line: 1,
            envelope: Envelope::default(),
            has_root: false,
            ids: Ids::default(),
            links: Vec::new(),
            findings: Vec::new(),
            names: FxHashMap::default(),
            options,
            schemas,
        }
    }

    pub fn limit(&self, limit: Limit) -> Error {
        Error::Limit { limit, value: self.options.limit(limit), line: Some(self.line) }
    }

    #[inline]
    pub fn check_limits(&self) -> Result<(), Error> {
        let (store, options) = (&self.store, self.options);
        let limit =
            if store.cells.len().max(store.text.len()).max(store.heads.len()) > Store::CAPACITY {
                Limit::Capacity
            } else if self.text.len() as u64 > options.max_token_size {
                Limit::TokenSize
            } else if self.findings.len() as u64 > options.max_syntax_errors {
                Limit::SyntaxErrors
            } else {
                return Ok(());
            };
        Err(self.limit(limit))
    }

    /// An error by which something of the file is left out.
    #[cold]
    pub fn fault(&mut self, message: String) {
        self.origin.has_gaps = true;
        self.report(Severity::Error, message);
    }

    pub fn report(&mut self, severity: Severity, message: String) {
        let owner = self.open.iter().rev().find_map(|&(open, _)| match open {
            Open::Instance(owner) => Some(owner.values.map(|_| owner.cell.low())),
            _ => None,
        });
        self.findings
            .push((Finding { severity, ..syntax_error(self.line, message) }, owner.flatten()));
    }

    /// Whether the open element has a value in its text, so that spaces count.
    #[inline]
    pub fn wants_text(&self) -> bool {
        match self.open.last() {
            Some((Open::Holder(holder), _)) => holder.shape.is_literal() && !holder.has_children,
            Some((Open::HeaderField(_), _)) => true,
            _ => false,
        }
    }

    pub fn text(&mut self, text: &str) {
        if matches!(self.open.last(), Some((Open::Skipped, _))) {
            return;
        }
        let content = text.trim_ascii_start();
        if !content.is_empty() && self.text.trim_ascii_start().is_empty() {
            let breaks = text[..text.len() - content.len()].matches('\n').count();
            self.text_line = self.line.saturating_add(breaks as u32);
        }
        if self.wants_text() || !content.is_empty() {
            self.text.push_str(text);
        }
    }

    #[inline]
    fn expect_no_text(&mut self) {
        if !self.text.is_empty() {
            self.drop_text();
        }
    }

    fn drop_text(&mut self) {
        if !self.text.trim_ascii_start().is_empty() {
            let line = std::mem::replace(&mut self.line, self.text_line);
            self.fault(format!(
                "the text `{:.60}` is no value of any attribute",
                printable(self.text.trim())
            ));
            self.line = line;
        }
        self.text.clear();
    }

    pub fn start(&mut self, start: &Start<'_>) -> Result<(), Error> {
        self.expect_no_text();
        let tag = &Tag::of(start);
        let (parent, depth) = self.open.last().copied().unzip();
        if !matches!(parent, Some(Open::Skipped)) {
            tag.fault.iter().for_each(|&fault| self.fault(fault.to_owned()));
        }
        let open = match parent {
            None => self.root(tag, start)?,
            Some(Open::Container) => self.outer(tag, start)?,
            Some(Open::Header) => Envelope::field(tag.name).map_or_else(
                || self.skip(Severity::Warning, tag.name, "field of the header".to_owned()),
                Open::HeaderField,
            ),
            Some(Open::HeaderField(_)) => self.skip(Severity::Warning, tag.name, "text".to_owned()),
            Some(Open::Instance(owner)) => self.attribute(owner, tag),
            Some(Open::Holder(holder)) => self.member(holder, tag),
            Some(Open::Skipped) => Open::Skipped,
        };
        // Instances may hold each other to any depth: a chain of placements does.
        let depth =
            if matches!(open, Open::Instance(_)) { 0 } else { depth.map_or(0, |depth| depth + 1) };
        if depth > self.options.max_nesting + 2 {
            return Err(self.limit(Limit::Nesting));
        }
        self.open.push((open, depth));
        if let (Open::Instance(owner), true) = (open, tag.has_values) {
            self.values(owner, start);
        }
        Ok(())
    }

    fn root(&mut self, tag: &Tag<'_>, start: &Start<'_>) -> Result<Open, Error> {
        if std::mem::replace(&mut self.has_root, true) {
            return Ok(self.skip(
                Severity::Error,
                tag.name,
                "child of the root element".to_owned(),
            ));
        }
        match self.envelope.part(tag.name, start, self.line) {
            Some(Part::Container) => Ok(Open::Container),
            _ => Err(Error::NotAModel(format!(
                "line {}: it is XML with the root element `{:.60}`, not `ifcXML` or `iso_10303_28`",
                self.line,
                printable(tag.name)
            ))),
        }
    }

    fn outer(&mut self, tag: &Tag<'_>, start: &Start<'_>) -> Result<Open, Error> {
        Ok(match self.envelope.part(tag.name, start, self.line) {
            Some(Part::Container) => Open::Container,
            Some(Part::Header) => Open::Header,
            Some(Part::Other) => Open::Skipped,
            None => {
                self.choose_schema()?;
                self.instance(tag, tag.given_type().unwrap_or(tag.name), Target::Nowhere)
            }
        })
    }

    #[inline]
    fn choose_schema(&mut self) -> Result<(), Error> {
        if self.store.schema() == &schema::NONE {
            let (schema, warning) = self.envelope.choose(self.options, self.schemas)?;
            self.store.kinds = Kinds::new(schema);
            self.findings.extend(warning.map(|warning| (warning, None)));
        }
        Ok(())
    }

    #[cold]
    pub fn skip(&mut self, severity: Severity, name: &str, what: String) -> Open {
        self.origin.has_gaps |= severity == Severity::Error;
        self.report(severity, format!("`{:.60}` is not read, as it is no {what}", printable(name)));
        Open::Skipped
    }

    #[inline]
    pub fn deliver(&mut self, target: Target, cell: Cell, member: Option<u32>) {
        match target {
            Target::Nowhere => {}
            // A derived attribute stays so.
            Target::Slot(_) if cell == Cell::UNSET => {}
            Target::Slot(address) => self.store.cells[address].set(cell),
            Target::Stack(position) => {
                self.stack.push(cell);
                self.positions.extend(position);
            }
            Target::Inverse(target, role) => {
                let position = member.unwrap_or(u32::MAX);
                self.links.push(Link { referrer: cell, target, role, position, line: self.line });
            }
        }
    }

    pub fn end(&mut self) {
        match self.open.last().map(|&(open, _)| open) {
            Some(Open::Holder(holder)) => self.close(holder),
            Some(Open::HeaderField(field)) => {
                self.envelope.set(field, &self.text);
                self.text.clear();
            }
            _ => {}
        }
        self.expect_no_text();
        self.open.pop();
    }

    /// `fault` is why the XML cannot be read any further.
    pub fn finish(mut self, fault: Option<String>) -> Result<Document, Error> {
        let cut_short = "the file ends before its root element does: it is cut short";
        let fault = fault.or((!self.open.is_empty()).then(|| cut_short.to_owned()));
        if !self.has_root {
            let why = fault.unwrap_or("it is XML without an element".to_owned());
            return Err(Error::NotAModel(format!("line {}: {why}", self.line)));
        }
        fault.into_iter().for_each(|fault| self.fault(fault));
        // Half a value is none.
        self.text.clear();
        self.open
            .pop_if(|(open, _)| matches!(open, Open::Holder(Holder { has_children: false, .. })));
        while !self.open.is_empty() {
            self.end();
        }
        self.choose_schema()?;

        let mut faults = self.ids.settle(&mut self.store)?;
        self.origin.link(&mut self.store);
        let unmade = links::apply(&mut self.store, &self.ids, std::mem::take(&mut self.links));
        self.origin.has_gaps |= !unmade.is_empty();
        faults.extend(unmade);
        self.findings
            .extend(faults.into_iter().map(|(line, message)| (syntax_error(line, message), None)));
        self.check_limits()?;
        let (mut store, mut origin) = (self.store, self.origin);
        for (finding, index) in self.findings {
            origin.findings.push(Finding {
                number: index.map(|index| store.numbers[index as usize]),
                ..finding
            });
        }
        store.header = self.envelope.header();
        Ok(Document { store, origin })
    }
}

pub fn syntax_error(line: u32, message: String) -> Finding {
    Finding { line: Some(line), ..Finding::error(FindingKind::Syntax, message) }
}
