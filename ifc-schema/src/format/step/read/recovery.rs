//! Going on after a fault: a bad value costs that value, and a broken statement that statement.

use super::{
    batch::Remark,
    parser::{Parsed, Parser, Stop, is_name_byte},
};
use crate::{
    base::text::printable,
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
        let text = self.raw_text(self.input[start..end].trim_ascii_end());
        let notes = &mut self.worker.batch.notes;
        let own = notes[self.first_note..].iter().rev();
        notes.truncate(notes.len() - own.take_while(|note| note.offset >= start).count());
        self.fault(start, explain(&text));
        self.at = end;
        Ok(self.text(Tag::Invalid, text.as_bytes()))
    }

    /// An apostrophe that is not doubled: the string ends at one that a `,` or `)` follows.
    fn end_of_bad_string(&self, start: usize) -> Option<usize> {
        for at in start + 1..self.input.len() {
            match self.input[at..] {
                [b'\r' | b'\n', ..] | [b')', b';', ..] => return None,
                [b'#', ..] if at >= self.at && self.begins_statement(at) => return None,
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
            Stop::UnclosedString | Stop::UnclosedComment if !self.is_last => return false,
            Stop::Expected(_) if is_at_end && !self.is_last => return false,
            Stop::UnclosedComment => None,
            _ => self.next_statement(from),
        };
        if next.is_none() && !self.is_last {
            return false;
        }
        let end = next.unwrap_or(self.input.len());
        let cut_within = match stop {
            _ if next.is_some() => None,
            Stop::UnclosedString => Some((self.value_start, "string")),
            Stop::UnclosedComment => Some((self.value_start, "comment")),
            _ => is_at_end.then_some((start, "statement")),
        };
        let (offset, message) = match (cut_within, stop) {
            (Some((offset, what)), _) => {
                (offset, format!("the file ends within this {what}: it is cut short"))
            }
            (None, Stop::Expected(what)) if self.at <= end => {
                (self.at, format!("expected {what}, found {}", self.found()))
            }
            _ => (self.value_start, "this string is not closed".to_owned()),
        };
        // A fault that shows only at the next statement belongs to the end of this one.
        let offset = offset.min(start + self.input[start..end].trim_ascii_end().len());
        let text = self.raw_text(self.input[start..end].trim_ascii());
        self.note(offset, Remark::Broken { message, text, is_cut_short: cut_within.is_some() });
        self.at = end;
        true
    }

    fn found(&self) -> String {
        let rest = &self.input[self.at..];
        let length =
            rest.iter().take(40).take_while(|&&byte| is_name_byte(byte) || byte >= 0x80).count();
        format!("`{}`", printable(&self.raw_text(&rest[..length.max(1).min(rest.len())])))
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
        let mut rest = self.joined_from(at).peekable();
        if rest.next_if_eq(&b'#').is_some() {
            let digits = std::iter::from_fn(|| rest.next_if(u8::is_ascii_digit)).count();
            return digits > 0 && rest.find(|byte| !byte.is_ascii_whitespace()) == Some(b'=');
        }
        KEYWORDS.iter().any(|keyword| {
            let mut rest = rest.clone().map(|byte| byte.to_ascii_uppercase());
            keyword.bytes().all(|letter| rest.next() == Some(letter))
                && matches!(rest.find(|byte| !byte.is_ascii_whitespace()), Some(b';' | b'('))
        })
    }
}

fn explain(text: &str) -> String {
    let shown: String = text.chars().take(60).collect();
    let shown = printable(&shown) + if shown.len() < text.len() { "…" } else { "" };
    let is_numeral = |byte: u8| byte.is_ascii_digit() || b"+-.Ee".contains(&byte);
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
