//! Going on after a fault: a bad value costs that value, and a broken statement that statement.

use super::{
    batch::Remark,
    parser::{Parsed, Parser, Stop, is_name_byte},
};
use crate::{
    base::{code_page, text::printable},
    data::store::{Cell, Tag},
};

/// What begins a statement besides an instance's number.
const KEYWORDS: [&str; 7] = [
    "ENDSEC",
    "DATA",
    "HEADER",
    "END-ISO-10303-21",
    "FILE_DESCRIPTION",
    "FILE_NAME",
    "FILE_SCHEMA",
];

impl Parser<'_, '_> {
    /// Takes the text from `start` up to the next `,` or `)` as one invalid value.
    pub fn invalid_value(&mut self, start: usize) -> Parsed<Cell> {
        let is_string = self.input.get(start) == Some(&b'\'');
        let end =
            if is_string { self.end_of_bad_string(start) } else { self.end_of_bad_value(start) };
        let Some(end) = end else {
            self.check_token(self.at - self.value_start)?;
            return Err(Stop::Expected(if self.at == start { "a value" } else { "`,` or `)`" }));
        };
        self.check_token(end - start)?;
        let text = code_page::decode(self.input[start..end].trim_ascii_end());
        let notes = &mut self.worker.batch.notes;
        notes.truncate(notes.iter().rposition(|it| it.offset < start).map_or(0, |it| it + 1));
        self.fault(start, explain(&text));
        self.at = end;
        Ok(self.text(Tag::Invalid, text.as_bytes()))
    }

    /// An apostrophe that is not doubled: the string ends at one that a `,` or `)` follows.
    fn end_of_bad_string(&self, start: usize) -> Option<usize> {
        for at in start + 1..self.input.len() {
            match self.input[at..] {
                [b'\r' | b'\n', ..] | [b')', b';', ..] => return None,
                [b'\'', b',' | b')', ..] if at >= self.at => return Some(at + 1),
                _ => {}
            }
        }
        None
    }

    fn end_of_bad_value(&self, start: usize) -> Option<usize> {
        let (mut depth, mut is_quoted) = (0_usize, false);
        for (at, &byte) in self.input.iter().enumerate().skip(start) {
            match byte {
                b'\r' | b'\n' | b';' | b'=' => return None,
                b'\'' => is_quoted = !is_quoted,
                _ if is_quoted => {}
                b',' | b')' if depth == 0 => return Some(at),
                b'(' => depth += 1,
                b')' => depth -= 1,
                b'*' if at > 0 && self.input[at - 1] == b'/' => return None,
                _ => {}
            }
        }
        None
    }

    /// Reports the statement at `start` and moves on to the next. `false` if that needs more input.
    pub fn recover(&mut self, start: usize, stop: &Stop) -> bool {
        let is_at_end = self.at >= self.input.len();
        let from = self.value_start.max(start) + 1;
        let next = match stop {
            Stop::Unfinished | Stop::Limit(_) => return false,
            Stop::Unclosed(_) if !self.is_last => return false,
            Stop::Expected(_) if is_at_end && !self.is_last => return false,
            Stop::Unclosed("comment") => None,
            _ => self.next_statement(from),
        };
        if next.is_none() && !self.is_last {
            return false;
        }
        let end = next.unwrap_or(self.input.len());
        let (offset, message) = match stop {
            Stop::Unclosed(what) if next.is_none() => {
                (self.value_start, format!("the file ends within this {what}: it is cut short"))
            }
            Stop::Expected(_) if is_at_end && next.is_none() => {
                (start, "the file ends within this statement: it is cut short".to_owned())
            }
            Stop::Expected(what) if self.at <= end => {
                (self.at, format!("expected {what}, found {}", self.found()))
            }
            _ => (self.value_start, "this string is not closed".to_owned()),
        };
        // A fault that shows only at the next statement belongs to the end of this one.
        let offset = offset.min(start + self.input[start..end].trim_ascii_end().len());
        self.fault(offset, message);
        self.note(start, Remark::Fragment(code_page::decode(self.input[start..end].trim_ascii())));
        self.at = end;
        true
    }

    fn found(&self) -> String {
        let rest = &self.input[self.at..];
        let length = rest.iter().take(40).take_while(|&&it| is_name_byte(it) || it >= 0x80).count();
        format!("`{}`", printable(&code_page::decode(&rest[..length.max(1).min(rest.len())])))
    }

    /// The first statement from `from` on that follows a `;` or begins a line.
    fn next_statement(&self, from: usize) -> Option<usize> {
        let mut at = from.saturating_sub(1);
        loop {
            at += memchr::memchr3(b';', b'\n', b'\r', self.input.get(at..)?)? + 1;
            at = self.input.len() - self.input[at..].trim_ascii_start().len();
            if at >= from && self.begins_statement(at) {
                return Some(at);
            }
        }
    }

    pub fn begins_statement(&self, at: usize) -> bool {
        let rest = &self.input[at..];
        let next_after = |length: usize| rest[length..].trim_ascii_start().first().copied();
        if let [b'#', digits @ ..] = rest {
            let count = digits.iter().take_while(|it| it.is_ascii_digit()).count();
            return count > 0 && next_after(1 + count) == Some(b'=');
        }
        KEYWORDS.iter().any(|keyword| {
            rest.get(..keyword.len()).is_some_and(|it| it.eq_ignore_ascii_case(keyword.as_bytes()))
                && matches!(next_after(keyword.len()), Some(b';' | b'('))
        })
    }
}

fn explain(text: &str) -> String {
    let shown: String = text.chars().take(60).collect();
    let shown = printable(&shown) + if shown.len() < text.len() { "…" } else { "" };
    let is_numeral = |it: u8| it.is_ascii_digit() || b"+-.Ee".contains(&it);
    match text.bytes().next() {
        None => "a value is missing here; `$` stands for an unset one".to_owned(),
        Some(b'\'') => format!("`{shown}` is not one string: an apostrophe within must be doubled"),
        _ if text.bytes().all(is_numeral) && text.parse::<f64>().is_ok() => {
            format!("the number `{shown}` is too large")
        }
        Some(b'0'..=b'9' | b'-' | b'+') => format!("`{shown}` is not a number"),
        _ => format!("`{shown}` is not a value"),
    }
}
