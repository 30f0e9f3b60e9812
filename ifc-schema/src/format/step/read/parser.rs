//! Statements: instances, header entities and the keywords of sections.

use rustc_hash::FxHashMap;

use super::{
    batch::{Batch, Note, Remark},
    deviation::Deviation,
    locator::{Locator, Place},
};
use crate::{
    Limit, ReadOptions,
    data::store::{Cell, Head, Kind, Kinds},
};

/// What a thread keeps from one chunk to the next.
pub struct Worker<'k> {
    pub batch: Batch,
    pub(super) kinds: &'k Kinds,
    pub(super) options: &'k ReadOptions,
    /// The elements of the lists that are open.
    pub(super) stack: Vec<Cell>,
    /// Each name as it was spelled, and whether that has lower-case letters.
    names: FxHashMap<Box<[u8]>, (Kind, bool)>,
    /// Instances cannot be read before the header has named their schema.
    stops_at_instance: bool,
    has_met_instance: bool,
}

pub(super) struct Parser<'p, 'k> {
    pub worker: &'p mut Worker<'k>,
    pub input: &'p [u8],
    pub at: usize,
    /// Whether the input ends with this chunk.
    pub is_last: bool,
    /// The instance that is being read.
    pub number: Option<u64>,
    /// Where the latest value began.
    pub value_start: usize,
    pub has_integers: bool,
}

/// Why a statement was not read.
pub(super) enum Stop {
    /// It goes on in the next chunk.
    Unfinished,
    /// Something else was expected here.
    Expected(&'static str),
    /// The input ends within this, which began at `value_start`.
    Unclosed(&'static str),
    Limit(Limit),
}

pub(super) type Parsed<T> = Result<T, Stop>;

impl<'k> Worker<'k> {
    pub fn new(kinds: &'k Kinds, options: &'k ReadOptions) -> Self {
        Self {
            batch: Batch::default(),
            kinds,
            options,
            stack: Vec::new(),
            names: FxHashMap::default(),
            stops_at_instance: false,
            has_met_instance: false,
        }
    }

    pub fn for_header(kinds: &'k Kinds, options: &'k ReadOptions) -> Self {
        Self { stops_at_instance: true, ..Self::new(kinds, options) }
    }

    pub fn has_met_instance(&self) -> bool {
        self.has_met_instance
    }

    /// Fills the batch with the whole statements of `input`.
    pub fn parse(&mut self, input: &[u8], is_last: bool) {
        self.batch.clear();
        let (number, has_integers) = (None, false);
        let mut parser =
            Parser { worker: self, input, at: 0, is_last, number, value_start: 0, has_integers };
        parser.statements();
        self.batch.consumed = parser.at;

        let batch = &mut self.batch;
        let mut locator = Locator::new(&input[..batch.consumed]);
        batch.starts.iter_mut().for_each(|it| *it = locator.line(*it));
        batch.notes.sort_by_key(|it| it.offset);
        locator = locator.restarted();
        batch.notes.iter_mut().for_each(|it| it.place = locator.place(it.offset));
        batch.end = locator.place(batch.consumed);
    }
}

impl Parser<'_, '_> {
    fn statements(&mut self) {
        while self.at < self.input.len() {
            let (before, mark) = (self.at, self.worker.batch.mark());
            self.number = None;
            let mut start = before;
            let outcome = self.skip_space().and_then(|_| {
                (start, self.value_start) = (self.at, self.at);
                self.statement()
            });
            let Err(stop) = outcome else { continue };
            self.worker.batch.rewind(mark);
            self.worker.stack.clear();
            if let Stop::Limit(limit) = stop {
                let value = self.worker.options.limit(limit);
                self.at = self.at.clamp(self.value_start, self.input.len());
                return self.note(self.value_start, Remark::Limit(limit, value));
            }
            if !self.recover(start, &stop) {
                self.at = before;
                return;
            }
        }
    }

    #[inline]
    fn statement(&mut self) -> Parsed<()> {
        match self.peek() {
            b'#' if self.worker.stops_at_instance => {
                self.worker.has_met_instance = true;
                Err(Stop::Unfinished)
            }
            b'#' => self.instance(),
            _ => self.rare_statement(),
        }
    }

    #[inline]
    fn instance(&mut self) -> Parsed<()> {
        let start = self.at;
        self.at += 1;
        let number =
            self.unsigned().ok_or(Stop::Expected("an instance number that fits in 64 bits"))?;
        (self.number, self.has_integers) = (Some(number), false);
        self.expect(b'=', "`=`")?;
        let (kind, values) = match self.skip_space()? {
            b'(' => self.complex_instance()?,
            _ => {
                let kind = self.kind()?;
                self.expect(b'(', "`(`")?;
                (kind, self.list(0)?)
            }
        };
        self.end_statement()?;
        let head = Head::new(kind, values);
        if self.has_integers {
            self.widen_integers(head, start);
        }
        if number == 0 {
            self.fault(start, "instance numbers start at 1".to_owned());
        }
        let batch = &mut self.worker.batch;
        batch.heads.push(head);
        batch.numbers.push(number);
        batch.starts.push(start);
        Ok(())
    }

    /// `(A(…) B(…))`. The values of all parts make one list.
    fn complex_instance(&mut self) -> Parsed<(Kind, Cell)> {
        self.at += 1;
        let mut parts = Vec::new();
        while self.skip_space()? != b')' || parts.is_empty() {
            let name = self.keyword().ok_or(Stop::Expected("the name of an entity"))?;
            self.expect(b'(', "`(`")?;
            let before = self.worker.stack.len();
            self.elements(0)?;
            parts.push((name, self.worker.stack.len() - before));
        }
        self.at += 1;
        let kind = self.worker.kinds.complex(parts).ok_or(Stop::Limit(Limit::Capacity))?;
        Ok((kind, self.close_list(0)))
    }

    #[inline]
    fn end_statement(&mut self) -> Parsed<()> {
        let end = self.at;
        match self.skip_space()? {
            b';' => self.at += 1,
            _ if self.begins_statement(self.at) => self.fault(end, "`;` is missing".to_owned()),
            _ => return Err(Stop::Expected("`;`")),
        }
        Ok(())
    }

    fn rare_statement(&mut self) -> Parsed<()> {
        let start = self.at;
        match self.input.get(start) {
            None if self.is_last => {}
            None => return Err(Stop::Unfinished),
            Some(b';') => {
                self.at += 1;
                self.fault(start, "this `;` ends no statement".to_owned());
            }
            // A NUL fills a block, and 0x1A ends a DOS file.
            Some(0 | 0x1A) => {
                self.take_while(|it| matches!(it, 0 | 0x1A));
                if self.at == self.input.len() && !self.is_last {
                    return Err(Stop::Unfinished);
                }
                self.deviate(start, Deviation::Padding);
            }
            Some(_) => {
                let name = self.keyword().ok_or(Stop::Expected("an instance, as in `#1=…;`"))?;
                let (end, mut values) = (self.at, None);
                if self.skip_space()? == b'(' {
                    self.at += 1;
                    let list = self.list(0)?;
                    values = Some(self.owned_elements(list));
                } else {
                    self.at = end;
                }
                self.end_statement()?;
                self.note(start, Remark::Statement(name, values));
            }
        }
        Ok(())
    }

    /// A name in upper case. That of a section may have hyphens.
    fn keyword(&mut self) -> Option<String> {
        let start = self.at;
        begins_name(self.peek()).then(|| self.at += 1)?;
        self.take_while(|it| is_name_byte(it) || it == b'-');
        let name = String::from_utf8_lossy(&self.input[start..self.at]);
        if name.bytes().any(|it| it.is_ascii_lowercase()) {
            self.deviate(start, Deviation::LowerCase);
        }
        Some(name.to_ascii_uppercase())
    }

    /// The name of an entity or a type.
    #[inline]
    pub fn kind(&mut self) -> Parsed<Kind> {
        // Nearly every name ends at the next `(`, and has been seen before.
        let rest = &self.input[self.at..];
        let guess = memchr::memchr(b'(', &rest[..rest.len().min(64)]).map(|end| &rest[..end]);
        if let Some(name) = guess
            && let Some(&(kind, false)) = self.worker.names.get(name)
        {
            self.at += name.len();
            return Ok(kind);
        }
        self.new_kind()
    }

    fn new_kind(&mut self) -> Parsed<Kind> {
        let start = self.at;
        if !begins_name(self.peek()) {
            return Err(Stop::Expected("the name of an entity"));
        }
        self.at += 1;
        self.take_while(is_name_byte);
        let name = &self.input[start..self.at];
        self.check_token(name.len())?;
        if self.at == self.input.len() && !self.is_last {
            return Err(Stop::Unfinished);
        }
        let (kind, has_lower_case) = match self.worker.names.get(name) {
            Some(&known) => known,
            None => {
                let kind = self.worker.kinds.named(&String::from_utf8_lossy(name));
                let has_lower_case = name.iter().any(u8::is_ascii_lowercase);
                let entry = (kind.ok_or(Stop::Limit(Limit::Capacity))?, has_lower_case);
                *self.worker.names.entry(name.into()).or_insert(entry)
            }
        };
        if has_lower_case {
            self.deviate(start, Deviation::LowerCase);
        }
        Ok(kind)
    }

    /// The byte here, or 0 at the end.
    #[inline]
    pub fn peek(&self) -> u8 {
        self.input.get(self.at).copied().unwrap_or(0)
    }

    #[inline]
    pub fn take_while(&mut self, wanted: impl Fn(u8) -> bool) {
        let rest = &self.input[self.at..];
        self.at += rest.iter().position(|&it| !wanted(it)).unwrap_or(rest.len());
    }

    #[inline]
    pub fn expect(&mut self, byte: u8, what: &'static str) -> Parsed<()> {
        if self.peek() != byte && self.skip_space()? != byte {
            return Err(Stop::Expected(what));
        }
        self.at += 1;
        Ok(())
    }

    /// Passes spaces and comments, and gives the byte after them.
    #[inline]
    pub fn skip_space(&mut self) -> Parsed<u8> {
        loop {
            match self.peek() {
                b' ' | b'\t'..=b'\r' => self.at += 1,
                b'/' if self.input.get(self.at + 1) == Some(&b'*') => self.skip_comment()?,
                byte => return Ok(byte),
            }
        }
    }

    #[cold]
    fn skip_comment(&mut self) -> Parsed<()> {
        let body = &self.input[self.at + 2..];
        let length = memchr::memmem::find(body, b"*/");
        let fault = self.check_token(length.unwrap_or(body.len())).err();
        if let Some(stop) = fault.or(length.is_none().then_some(Stop::Unclosed("comment"))) {
            self.value_start = self.at;
            return Err(stop);
        }
        self.at += length.unwrap_or(0) + 4;
        Ok(())
    }

    #[inline]
    pub fn check_token(&self, length: usize) -> Parsed<()> {
        let fits = length as u64 <= self.worker.options.max_token_size;
        if fits { Ok(()) } else { Err(Stop::Limit(Limit::TokenSize)) }
    }

    #[cold]
    pub fn note(&mut self, offset: usize, what: Remark) {
        let batch = &mut self.worker.batch;
        let (place, after) = (Place::default(), batch.heads.len());
        batch.notes.push(Note { offset, place, number: self.number, after, what });
    }

    pub fn deviate(&mut self, offset: usize, deviation: Deviation) {
        self.note(offset, Remark::Deviation(deviation));
    }

    pub fn fault(&mut self, offset: usize, message: String) {
        self.note(offset, Remark::Fault(message));
    }
}

/// `!` begins a keyword that a user has defined.
#[inline]
pub fn begins_name(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || matches!(byte, b'_' | b'!')
}

#[inline]
pub fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}
