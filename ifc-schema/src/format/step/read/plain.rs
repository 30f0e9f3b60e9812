//! The quick way through instances that have nothing unusual, as nearly all have.
//!
//! It reports nothing. At a comment, a deviation, a fault or a name that has not been seen, it
//! gives the statement up, and the parser reads that from its start.

use std::hash::{Hash, Hasher};

use super::{
    literal::{SAFE_DIGITS, any_real, exact_real, signed},
    locator::Locator,
    parser::{Parser, Worker},
};
use crate::{
    Logical,
    data::store::{Cell, Head, Kind, Tag},
    format::words::{self, Word},
};

/// How many lists may be open within an instance.
const DEEPEST: usize = 4;

/// A name of up to 47 bytes, with the `(` after it and zeros after that.
#[derive(Clone, Copy, Default, Eq)]
pub struct NameKey([u64; 6]);

/// Derived, these two would go through the bytes in a call, for every instance.
impl PartialEq for NameKey {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        (0..6).fold(0, |unequal, part| unequal | (self.0[part] ^ other.0[part])) == 0
    }
}

impl Hash for NameKey {
    #[inline(always)]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(
            (0..6).fold(0, |all, part| all ^ self.0[part].rotate_left(11 * part as u32)),
        );
    }
}

/// The key of the name at `start`, and where its `(` ends.
#[inline(always)]
pub fn name_key(input: &[u8], start: usize) -> Option<(NameKey, usize)> {
    let mut key = NameKey::default();
    for (part, at) in key.0.iter_mut().zip((start..).step_by(8)) {
        let word = Word::at(input, at);
        let length = word.before(b'(') + 1;
        *part = word.first(length);
        if length <= 8 {
            return Some((key, at + length));
        }
    }
    None
}

impl Parser<'_, '_> {
    /// Reads instances up to the first statement that is not a plain one.
    pub fn plain_instances(&mut self, locator: &mut Locator<'_>) {
        let options = self.worker.options;
        let is_within_limits = options.max_nesting as usize >= DEEPEST
            && options.max_token_size >= self.input.len() as u64;
        if !is_within_limits || self.worker.stops_at_instance {
            return;
        }
        let mut line = locator.line(self.at);
        loop {
            let mark = self.worker.batch.mark();
            let mut cursor = Cursor { input: self.input, at: self.at, line, has_integers: false };
            cursor.skip_space();
            let (start, first_line) = (cursor.at, cursor.line);
            let Some((number, head)) = cursor.instance(self.worker) else {
                self.forget(mark);
                return locator.jump(self.at, line);
            };
            if cursor.has_integers {
                self.number = Some(number);
                self.widen_integers(head, start);
            }
            self.worker.batch.push(head, number, first_line);
            (self.at, line) = (cursor.at, cursor.line);
        }
    }
}

/// All its methods are inlined, so that it stays in registers.
struct Cursor<'i> {
    input: &'i [u8],
    at: usize,
    line: usize,
    has_integers: bool,
}

impl Cursor<'_> {
    #[inline(always)]
    fn instance(&mut self, worker: &mut Worker<'_>) -> Option<(u64, Head)> {
        let number = self.eat(b'#').then(|| self.unsigned())?.filter(|&number| number > 0)?;
        self.eat(b' ');
        self.eat(b'=').then(|| self.eat(b' '))?;
        let kind = self.kind(worker)?;
        let values = self.values(worker)?;
        self.eat(b';').then(|| (number, Head::new(kind, values)))
    }

    /// The rest of an instance's list, after its `(`.
    #[inline(always)]
    fn values(&mut self, worker: &mut Worker<'_>) -> Option<Cell> {
        // Where each open list starts on the stack, and the type whose name stands before it.
        let (mut open, mut depth) = ([(0, None); DEEPEST + 1], 0);
        loop {
            let mut cell = match self.peek() {
                b'#' => self.eat(b'#').then(|| self.unsigned())?.and_then(Cell::number)?,
                b'$' => self.eat(b'$').then_some(Cell::UNSET)?,
                b'*' => self.eat(b'*').then_some(Cell::DERIVED)?,
                b'0'..=b'9' | b'-' => self.number()?,
                b'\'' => self.string(worker)?,
                b'.' => self.item(worker)?,
                b'(' | b'A'..=b'Z' => {
                    let kind = if self.eat(b'(') { None } else { Some(self.kind(worker)?) };
                    depth += 1;
                    *open.get_mut(depth)? = (worker.stack.len(), kind);
                    continue;
                }
                _ if self.skip_space() => continue,
                _ => return None,
            };
            while self.eat(b')') {
                cell = match open[depth] {
                    (base, None) => worker.close_list_with(base, cell),
                    (base, Some(kind)) if base == worker.stack.len() => {
                        Cell::typed(kind, cell, &mut worker.batch.cells)
                    }
                    _ => return None,
                };
                if depth == 0 {
                    return Some(cell);
                }
                depth -= 1;
            }
            self.eat(b',').then(|| worker.stack.push(cell))?;
        }
    }

    /// A name and its `(`.
    #[inline(always)]
    fn kind(&mut self, worker: &Worker<'_>) -> Option<Kind> {
        let (key, end) = name_key(self.input, self.at)?;
        self.at = end;
        worker.plain_names.get(&key).copied()
    }

    #[inline(always)]
    fn number(&mut self) -> Option<Cell> {
        let (start, mut mantissa) = (self.at, 0);
        let is_negative = self.peek() == b'-';
        self.at += usize::from(is_negative);
        let whole = self.digits(&mut mantissa);
        if !(1..=SAFE_DIGITS).contains(&whole) {
            return None;
        }
        if !self.eat(b'.') {
            self.has_integers = true;
            return Cell::integer(if is_negative { -(mantissa as i64) } else { mantissa as i64 });
        }
        let fraction = self.digits(&mut mantissa);
        let exponent = if self.eat(b'E') { self.exponent()? } else { 0 };
        match exact_real(mantissa, whole + fraction, exponent - fraction as i64) {
            Some(size) => Some(Cell::real(signed(size, is_negative))),
            None => any_real(&self.input[start..self.at]).map(Cell::real),
        }
    }

    #[inline(always)]
    fn exponent(&mut self) -> Option<i64> {
        let is_negative = !self.eat(b'+') && self.eat(b'-');
        self.unsigned().map(|size| if is_negative { -(size as i64) } else { size as i64 })
    }

    /// It may have doubled apostrophes, and characters in `\X2\`.
    #[inline(always)]
    fn string(&mut self, worker: &mut Worker<'_>) -> Option<Cell> {
        let start = self.at + 1;
        let end = words::plain_text(self.input, start);
        if let [b'\'', b',' | b')', ..] = self.input.get(end..)? {
            self.at = end + 1;
            return Some(Cell::text(Tag::String, &self.input[start..end], &mut worker.batch.text));
        }
        self.at = unescape(self.input, start, &mut worker.unescaped)?;
        Some(Cell::text(Tag::String, &worker.unescaped, &mut worker.batch.text))
            .filter(|_| worker.options.encoding.is_none())
    }

    #[inline(always)]
    fn item(&mut self, worker: &mut Worker<'_>) -> Option<Cell> {
        let rest = self.input.get(self.at + 1..)?;
        let is_end = |byte: &u8| !matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'_');
        let name = &rest[..rest.iter().position(is_end)?];
        self.at += 1 + name.len();
        if !(name.first()?.is_ascii_uppercase() && self.eat(b'.')) {
            return None;
        }
        Some(match Logical::from_letter(name) {
            Some(value) => Cell::logical(value),
            None => Cell::text(Tag::Item, name, &mut worker.batch.text),
        })
    }

    #[inline(always)]
    fn unsigned(&mut self) -> Option<u64> {
        let mut value = 0;
        (1..=SAFE_DIGITS).contains(&self.digits(&mut value)).then_some(value)
    }

    #[inline(always)]
    fn digits(&mut self, value: &mut u64) -> usize {
        let start = self.at;
        self.at = words::digits(self.input, start, value);
        self.at - start
    }

    /// Whether there was any.
    #[inline(always)]
    fn skip_space(&mut self) -> bool {
        let start = self.at;
        loop {
            match self.peek() {
                b' ' | b'\t' => {}
                b'\n' => self.line += 1,
                b'\r' if self.input.get(self.at + 1) == Some(&b'\n') => {}
                _ => return self.at > start,
            }
            self.at += 1;
        }
    }

    #[inline(always)]
    fn eat(&mut self, byte: u8) -> bool {
        let is_here = self.peek() == byte;
        if is_here {
            self.at += 1;
        }
        is_here
    }

    #[inline(always)]
    fn peek(&self) -> u8 {
        self.input.get(self.at).copied().unwrap_or(0)
    }
}

/// Puts the string whose content begins at `at` into `text`, and gives where it ends.
fn unescape(input: &[u8], mut at: usize, text: &mut Vec<u8>) -> Option<usize> {
    text.clear();
    loop {
        let end = words::plain_text(input, at);
        text.extend_from_slice(input.get(at..end)?);
        at = match input[end..] {
            [b'\'', b',' | b')', ..] => return Some(end + 1),
            [b'\'', b'\'', ..] => {
                text.push(b'\'');
                end + 2
            }
            [b'\\', b'X', b'2', b'\\', ..] => code_points(input, end + 4, text)?,
            _ => return None,
        };
    }
}

/// The rest of `\X2\…\X0\`.
fn code_points(input: &[u8], mut at: usize, text: &mut Vec<u8>) -> Option<usize> {
    let digit = |byte: u8| char::from(byte).to_digit(16).filter(|_| !byte.is_ascii_lowercase());
    loop {
        let code =
            input.get(at..at + 4)?.iter().try_fold(0, |code, &byte| Some(code << 4 | digit(byte)?));
        text.extend(char::from_u32(code?)?.encode_utf8(&mut [0; 4]).bytes());
        at += 4;
        if input[at..].starts_with(br"\X0\") {
            return Some(at + 4);
        }
    }
}
