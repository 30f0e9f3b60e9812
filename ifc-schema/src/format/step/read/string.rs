//! Strings and their escapes, decoded in one pass.

use super::{
    deviation::Deviation,
    parser::{Parsed, Parser, Stop},
};
use crate::{
    base::code_page,
    data::store::{Cell, Tag},
};

/// The state of a string that is not plain ASCII.
struct Decoded {
    text: String,
    /// The part of ISO 8859 that `\S\` refers to.
    page: u8,
    /// Each kind is noted once for a string.
    deviations: Vec<Deviation>,
    fault: Option<(usize, &'static str)>,
}

impl Decoded {
    fn deviate(&mut self, deviation: Deviation) {
        if !self.deviations.contains(&deviation) {
            self.deviations.push(deviation);
        }
    }
}

#[inline]
fn is_plain(byte: u8) -> bool {
    matches!(byte, b' '..=b'~') && byte != b'\'' && byte != b'\\'
}

impl Parser<'_, '_> {
    #[inline]
    pub fn string(&mut self) -> Parsed<Cell> {
        self.at += 1;
        let start = self.at;
        self.take_while(is_plain);
        self.check_token(self.at - start)?;
        if let [b'\'', b',' | b')', ..] = self.input[self.at..] {
            self.at += 1;
            return Ok(self.text(Tag::String, &self.input[start..self.at - 1]));
        }
        self.at = start;
        self.escaped_string()
    }

    #[inline(never)]
    fn escaped_string(&mut self) -> Parsed<Cell> {
        let start = self.at - 1;
        let mut decoded =
            Decoded { text: String::new(), page: b'A', deviations: Vec::new(), fault: None };
        loop {
            self.check_token(self.at - start - 1)?;
            match self.next_byte().ok_or(Stop::Unclosed("string"))? {
                b'\'' if !self.eat(b"'") => break,
                b'\\' => self.escape(&mut decoded),
                first @ 0x80.. => self.raw_run(first, &mut decoded),
                byte => {
                    if byte.is_ascii_control() {
                        decoded.deviate(Deviation::ControlCharacter);
                    }
                    decoded.text.push(char::from(byte));
                }
            }
        }
        for deviation in decoded.deviations {
            self.deviate(start, deviation);
        }
        if let Some((offset, message)) = decoded.fault {
            self.fault(offset, message.to_owned());
        }
        Ok(self.text(Tag::String, decoded.text.as_bytes()))
    }

    /// A line may end anywhere in a string, even within an escape, and means nothing there.
    fn next_byte(&mut self) -> Option<u8> {
        self.take_while(|it| matches!(it, b'\r' | b'\n'));
        let byte = *self.input.get(self.at)?;
        self.at += 1;
        Some(byte)
    }

    /// Moves on only if `read` gives something.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let start = self.at;
        let result = read(self);
        if result.is_none() {
            self.at = start;
        }
        result
    }

    fn eat(&mut self, bytes: &[u8]) -> bool {
        self.attempt(|it| bytes.iter().all(|&byte| it.next_byte() == Some(byte)).then_some(()))
            .is_some()
    }

    fn raw_run(&mut self, first: u8, decoded: &mut Decoded) {
        let rest =
            std::iter::from_fn(|| self.attempt(|it| it.next_byte().filter(|&it| it >= 0x80)));
        let run: Vec<u8> = [first].into_iter().chain(rest).collect();
        let is_utf8 = str::from_utf8(&run).is_ok();
        decoded.deviate(if is_utf8 { Deviation::RawUtf8 } else { Deviation::RawWindows1252 });
        decoded.text.push_str(&code_page::decode(&run));
    }

    /// What follows a backslash.
    fn escape(&mut self, decoded: &mut Decoded) {
        let start = self.at;
        if self.eat(b"\\") {
            decoded.text.push('\\');
        } else if let Some(byte) = self.attempt(Self::shifted) {
            decoded.text.push(code_page::iso_8859(decoded.page, byte + 0x80));
        } else if let Some(page) = self.attempt(Self::page) {
            decoded.page = page;
        } else if let Some(code) = self.attempt(|it| it.eat(b"X\\").then(|| it.hex(2, decoded))?) {
            decoded.text.push(char::from(code as u8));
        } else if let Some(digits) = [(b"X2\\", 4), (b"X4\\", 8)].iter().find(|it| self.eat(it.0)) {
            self.code_points(digits.1, start, decoded);
        } else {
            decoded.deviate(Deviation::LoneBackslash);
            decoded.text.push('\\');
        }
    }

    /// `\S\c`, where `c` may be an apostrophe that does not end the string.
    fn shifted(&mut self) -> Option<u8> {
        let byte =
            self.eat(b"S\\").then(|| self.next_byte())?.filter(|it| matches!(it, b' '..=b'~'))?;
        // Some writers double that apostrophe as they do any other.
        if let (b'\'', [b'\'', next, ..]) = (byte, &self.input[self.at..])
            && !matches!(next, b',' | b')' | b'\'')
            && !self.input[self.at + 1..].trim_ascii_start().starts_with(b",")
        {
            self.at += 1;
        }
        Some(byte)
    }

    /// `\PA\` to `\PI\`.
    fn page(&mut self) -> Option<u8> {
        let page = self.eat(b"P").then(|| self.next_byte())??;
        (matches!(page, b'A'..=b'I') && self.eat(b"\\")).then_some(page)
    }

    fn hex(&mut self, count: usize, decoded: &mut Decoded) -> Option<u32> {
        let (mut code, mut has_lower_case) = (0, false);
        for _ in 0..count {
            let digit = char::from(self.next_byte()?);
            code = code << 4 | digit.to_digit(16)?;
            has_lower_case |= digit.is_ascii_lowercase();
        }
        if has_lower_case {
            decoded.deviate(Deviation::LowerCaseHex);
        }
        Some(code)
    }

    /// The rest of `\X2\…\X0\` or `\X4\…\X0\`, which began before `start`.
    fn code_points(&mut self, digits: usize, start: usize, decoded: &mut Decoded) {
        let codes: Vec<u32> =
            std::iter::from_fn(|| self.attempt(|it| it.hex(digits, decoded))).collect();
        if !self.eat(b"\\X0\\") {
            let message = "this escape is malformed, so its text is kept as it stands";
            decoded.fault.get_or_insert((start - 1, message));
            decoded.text.push('\\');
            self.at = start;
            return;
        }
        if codes.is_empty() {
            decoded.deviate(Deviation::EmptyEscape);
        }
        let mut codes = codes.into_iter().peekable();
        while let Some(mut code) = codes.next() {
            if let 0xD800..0xDC00 = code
                && let Some(low) = codes.next_if(|it| (0xDC00..0xE000).contains(it))
            {
                decoded.deviate(Deviation::SurrogatePair);
                code = 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
            }
            decoded.text.push(char::from_u32(code).unwrap_or_else(|| {
                let message = "this escape holds a code that is no character; U+FFFD stands for it";
                decoded.fault.get_or_insert((start - 1, message));
                char::REPLACEMENT_CHARACTER
            }));
        }
    }
}
