//! Statements: instances, header entities and the keywords of sections.

use rustc_hash::FxHashMap;

use super::{
    batch::{Batch, Mark, Note, Remark},
    deviation::Deviation,
    locator::{Locator, Place},
    plain::{NameKey, name_key},
    wrapping::{Joined, is_line_end},
};
use crate::{
    Limit, ReadOptions,
    data::store::{Cell, Head, Kind, Kinds},
    format::content::Stored,
};

/// What a thread keeps from one chunk to the next.
pub struct Worker<'k> {
    pub batch: Batch,
    pub(super) kinds: &'k Kinds,
    pub(super) options: &'k ReadOptions,
    pub(super) stored: Stored,
    /// The elements of the lists that are open.
    pub(super) stack: Vec<Cell>,
    /// Each name as it was spelled, and whether that has lower-case letters.
    names: FxHashMap<Box<[u8]>, (Kind, bool)>,
    /// Those in upper case, again.
    pub(super) plain_names: FxHashMap<NameKey, Kind>,
    /// Room for a string.
    pub(super) unescaped: Vec<u8>,
    /// Instances cannot be read before the header has named their schema.
    pub(super) stops_at_instance: bool,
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
    /// The notes before this one are another parser's, whose offsets are not of this input.
    pub first_note: usize,
}

/// Why a statement was not read.
pub(super) enum Stop {
    /// It goes on in the next chunk.
    Unfinished,
    /// Something else was expected here.
    Expected(&'static str),
    /// The input ends within a string, which began at `value_start`.
    UnclosedString,
    /// The same for a comment.
    UnclosedComment,
    Limit(Limit),
}

pub(super) type Parsed<T> = Result<T, Stop>;

impl<'k> Worker<'k> {
    pub fn new(kinds: &'k Kinds, options: &'k ReadOptions, stored: Stored) -> Self {
        Self {
            batch: Batch::default(),
            kinds,
            options,
            stored,
            stack: Vec::new(),
            names: FxHashMap::default(),
            plain_names: FxHashMap::default(),
            unescaped: Vec::new(),
            stops_at_instance: false,
            has_met_instance: false,
        }
    }

    pub fn for_header(kinds: &'k Kinds, options: &'k ReadOptions, stored: Stored) -> Self {
        Self { stops_at_instance: true, ..Self::new(kinds, options, stored) }
    }

    pub fn has_met_instance(&self) -> bool {
        self.has_met_instance
    }

    /// Fills the batch with the whole statements of `input`.
    pub fn parse(&mut self, input: &[u8], is_last: bool) {
        self.batch.clear();
        let mut locator = Locator::new(input);
        let mut parser = Parser::new(self, input, 0, is_last);
        parser.statements(&mut locator);
        self.batch.consumed = parser.at;

        let batch = &mut self.batch;
        batch.notes.sort_by_key(|note| note.offset);
        locator = locator.restarted();
        batch.notes.iter_mut().for_each(|note| note.place = locator.place(note.offset));
        batch.end = locator.place(batch.consumed);
    }

    /// Makes a list of the stack from `base` up, and `last`.
    #[inline(always)]
    pub(super) fn close_list_with(&mut self, base: usize, last: Cell) -> Cell {
        let cells = &mut self.batch.cells;
        let list = Cell::begin_list(self.stack.len() - base + 1, cells);
        // Most lists are so short that a call to copy them would take longer.
        for &element in &self.stack[base..] {
            cells.push(element.into());
        }
        cells.push(last.into());
        self.stack.truncate(base);
        list
    }
}

impl<'p, 'k> Parser<'p, 'k> {
    pub fn new(worker: &'p mut Worker<'k>, input: &'p [u8], at: usize, is_last: bool) -> Self {
        let (first_note, has_integers) = (worker.batch.notes.len(), false);
        Self { worker, input, at, is_last, number: None, value_start: at, has_integers, first_note }
    }

    fn statements(&mut self, locator: &mut Locator<'_>) {
        let mut joined = None;
        loop {
            self.plain_instances(locator);
            let mark = self.worker.batch.mark();
            if self.at >= self.input.len() || !self.any_statement(mark, &mut joined) {
                return;
            }
            for start in self.worker.batch.starts_since(mark) {
                *start = locator.line(*start);
            }
        }
    }

    /// Reads one statement, or reports it. `false` if the parsing of this input ends here.
    fn any_statement(&mut self, mark: Mark, joined: &mut Option<Joined>) -> bool {
        let before = self.at;
        self.number = None;
        let mut start = before;
        let Err(mut stop) = self.statement_after_space(&mut start) else { return true };
        self.forget(mark);
        if let Stop::Expected(_) = stop {
            match self.retry_joined(&mut start, joined) {
                Some(Ok(())) => return true,
                Some(Err(later)) => stop = later,
                None => {}
            }
            self.forget(mark);
        }
        if let Stop::Limit(limit) = stop {
            let value = self.worker.options.limit(limit);
            self.at = self.at.clamp(self.value_start, self.input.len());
            self.note(self.value_start, Remark::Limit(limit, value));
            return false;
        }
        let has_recovered = self.recover(start, &stop);
        if !has_recovered {
            self.at = before;
        }
        has_recovered
    }

    /// Drops what has been read since `mark`.
    pub fn forget(&mut self, mark: Mark) {
        self.worker.batch.rewind(mark);
        self.worker.stack.clear();
    }

    /// Sets `start` to where the statement begins.
    #[inline(always)]
    pub fn statement_after_space(&mut self, start: &mut usize) -> Parsed<()> {
        self.skip_space()?;
        (*start, self.value_start) = (self.at, self.at);
        self.statement()
    }

    #[inline(always)]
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

    #[inline(always)]
    fn instance(&mut self) -> Parsed<()> {
        let start = self.at;
        self.at += 1;
        let number =
            self.unsigned().ok_or(Stop::Expected("an instance number that fits in 64 bits"))?;
        // Only now is it sure that the digits were the whole number.
        self.expect(b'=', "`=`")?;
        (self.number, self.has_integers) = (Some(number), false);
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
        self.worker.batch.push(head, number, start);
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
                self.take_while(|byte| matches!(byte, 0 | 0x1A));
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
        self.take_while(|byte| is_name_byte(byte) || byte == b'-');
        let name = String::from_utf8_lossy(&self.input[start..self.at]);
        if name.bytes().any(|byte| byte.is_ascii_lowercase()) {
            self.deviate(start, Deviation::LowerCase);
        }
        Some(name.to_ascii_uppercase())
    }

    /// The name of an entity or a type.
    pub fn kind(&mut self) -> Parsed<Kind> {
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
        // Half a name must not become a kind.
        if is_line_end(self.peek()) && self.joined_from(self.at).next().is_some_and(is_name_byte) {
            return Err(Stop::Expected("`(`"));
        }
        let (kind, has_lower_case) = match self.worker.names.get(name) {
            Some(&known) => known,
            None => {
                let kind = self.worker.kinds.named(&String::from_utf8_lossy(name));
                let has_lower_case = name.iter().any(u8::is_ascii_lowercase);
                let entry = (kind.ok_or(Stop::Limit(Limit::Capacity))?, has_lower_case);
                if let Some((key, _)) =
                    name_key(&[name, b"("].concat(), 0).filter(|_| !has_lower_case)
                {
                    self.worker.plain_names.insert(key, entry.0);
                }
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
        self.at += rest.iter().position(|&byte| !wanted(byte)).unwrap_or(rest.len());
    }

    #[inline]
    pub fn expect(&mut self, byte: u8, what: &'static str) -> Parsed<()> {
        if self.peek() != byte && self.skip_space()? != byte {
            return Err(Stop::Expected(what));
        }
        self.at += 1;
        Ok(())
    }

    /// Passes spaces, comments and directives for printing, and gives the byte after them.
    #[inline]
    pub fn skip_space(&mut self) -> Parsed<u8> {
        loop {
            match self.peek() {
                b' ' | b'\t'..=b'\r' => self.at += 1,
                b'/' if self.input.get(self.at + 1) == Some(&b'*') => self.skip_comment()?,
                b'\\' if self.skip_print_directive() => {}
                byte => return Ok(byte),
            }
        }
    }

    #[cold]
    fn skip_comment(&mut self) -> Parsed<()> {
        let body = &self.input[self.at + 2..];
        let end = memchr::memchr_iter(b'/', body).find(|&slash| ends_comment(body, slash));
        let fault = self.check_token(end.map_or(body.len(), |slash| slash - 1)).err();
        let (Some(slash), None) = (end, &fault) else {
            self.value_start = self.at;
            return Err(fault.unwrap_or(Stop::UnclosedComment));
        };
        self.at += slash + 3;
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

/// A line may end between `*` and `/`, but in a banner the next line may also begin with `/*`.
fn ends_comment(body: &[u8], slash: usize) -> bool {
    let last = body[..slash].iter().rposition(|&byte| !is_line_end(byte));
    last.is_some_and(|last| {
        body[last] == b'*' && (last + 1 == slash || body.get(slash + 1) != Some(&b'*'))
    })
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
