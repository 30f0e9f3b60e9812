//! The quick way through XML that has only elements and text, as nearly all has.
//!
//! It reports nothing. At a comment, a CDATA section or a fault it gives the piece up, and the XML
//! parser reads that from its start.

use quick_xml::events::{BytesRef, BytesText, Event};

use super::{
    builder::Builder,
    tag::{Attribute, Start},
};
use crate::format::words::{self, Word};

/// Gives the number of line ends, if the piece is whole instances with nothing to report.
pub fn parse(piece: &[u8], part: &mut Builder<'_>) -> Option<u64> {
    if piece.len() as u64 > part.options.max_token_size {
        return None;
    }
    let mut cursor = Cursor { text: str::from_utf8(piece).ok()?, at: 0, line: 0 };
    let (mut open, mut attributes) = (Vec::new(), Vec::new());
    while part.findings.is_empty() {
        cursor.content(part)?;
        part.line = cursor.line;
        if !cursor.eat(b'<') {
            return part.is_whole_piece().then_some(cursor.line.into());
        }
        if cursor.eat(b'/') {
            let is_paired = cursor.name() == open.pop()? && cursor.eat(b'>');
            is_paired.then(|| part.end())?;
            continue;
        }
        let name = cursor.peek().is_ascii_alphabetic().then(|| cursor.name())?;
        cursor.attributes(&mut attributes)?;
        part.start(&Start { name, attributes: &attributes, is_malformed: false }).ok()?;
        match cursor.eat(b'/') {
            true => part.end(),
            false => open.push(name),
        }
        cursor.eat(b'>').then_some(())?;
    }
    None
}

struct Cursor<'t> {
    text: &'t str,
    at: usize,
    line: u32,
}

impl<'t> Cursor<'t> {
    /// Passes on what stands before the next tag.
    #[inline(always)]
    fn content(&mut self, part: &mut Builder<'_>) -> Option<()> {
        let start = (self.at, self.line);
        self.skip_space();
        if self.peek() == b'<' && (self.at == start.0 || !part.wants_text()) {
            return Some(());
        }
        (self.at, self.line) = start;
        self.text_and_references(part)
    }

    fn text_and_references(&mut self, part: &mut Builder<'_>) -> Option<()> {
        loop {
            let rest = &self.text[self.at..];
            let (event, length) = match memchr::memchr2(b'<', b'&', rest.as_bytes()) {
                _ if rest.is_empty() || rest.starts_with('<') => return Some(()),
                Some(0) => {
                    let name = &rest[1..rest.find(';')?];
                    (Event::GeneralRef(BytesRef::new(name)), name.len() + 2)
                }
                end => {
                    let text = &rest[..end.unwrap_or(rest.len())];
                    (Event::Text(BytesText::from_escaped(text)), text.len())
                }
            };
            part.line = self.line;
            part.event(event).ok()?;
            self.advance(length);
        }
    }

    #[inline(always)]
    fn attributes(&mut self, attributes: &mut Vec<Attribute<'t>>) -> Option<()> {
        attributes.clear();
        while self.skip_space() && self.peek().is_ascii_alphabetic() {
            let key = self.name();
            let quote =
                self.eat(b'=').then(|| self.peek()).filter(|quote| b"\"'".contains(quote))?;
            self.at += 1;
            attributes.push(Attribute { key, value: self.value(quote)? });
        }
        Some(())
    }

    #[inline(always)]
    fn value(&mut self, quote: u8) -> Option<&'t str> {
        let start = self.at;
        self.at = words::run(self.text.as_bytes(), start, |word| word.in_line_before(quote));
        if self.peek() != quote {
            self.advance(memchr::memchr(quote, &self.text.as_bytes()[self.at..])?);
        }
        self.at += 1;
        Some(&self.text[start..self.at - 1])
    }

    #[inline(always)]
    fn name(&mut self) -> &'t str {
        let start = self.at;
        self.at = words::run(self.text.as_bytes(), start, Word::xml_name);
        &self.text[start..self.at]
    }

    /// Whether there was any.
    #[inline(always)]
    fn skip_space(&mut self) -> bool {
        let start = self.at;
        while let byte @ (b' ' | b'\t' | b'\r' | b'\n') = self.peek() {
            self.line += u32::from(byte == b'\n');
            self.at += 1;
        }
        self.at > start
    }

    fn advance(&mut self, length: usize) {
        let passed = &self.text.as_bytes()[self.at..][..length];
        self.line += passed.iter().filter(|&&byte| byte == b'\n').count() as u32;
        self.at += length;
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
        self.text.as_bytes().get(self.at).copied().unwrap_or(0)
    }
}
