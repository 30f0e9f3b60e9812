//! Strings and their escapes, decoded in one pass.

use super::{
    batch::Remark,
    decoded::{self, Decoded},
    deviation::Deviation,
    parser::{Parsed, Parser, Stop},
    wrapping::is_line_end,
};
use crate::{
    base::encoding::{self, Encoding},
    data::store::{Cell, Tag},
    format::{content::Stored, words},
};

impl Parser<'_, '_> {
    #[inline]
    pub fn string(&mut self) -> Parsed<Cell> {
        self.at += 1;
        let start = self.at;
        self.at = words::plain_text(self.input, start);
        self.check_token(self.at - start)?;
        if let [b'\'', b',' | b')', ..] = self.input[self.at..] {
            self.at += 1;
            return Ok(self.text(Tag::String, &self.input[start..self.at - 1]));
        }
        self.at = start;
        self.escaped_string(self.worker.options.encoding)
    }

    #[inline(never)]
    fn escaped_string(&mut self, named: Option<Encoding>) -> Parsed<Cell> {
        let start = self.at - 1;
        // An encoding that ASCII is no part of was that of the whole file.
        let mut decoded = Decoded::new(named.filter(|named| named.0.is_ascii_compatible()));
        loop {
            self.check_token(self.at - start - 1)?;
            match self.next_byte().ok_or(Stop::UnclosedString)? {
                b'\'' if !self.eat(b"'") => break,
                b'\\' => self.escape(&mut decoded),
                first @ 0x80.. => self.raw_bytes(first, &mut decoded),
                byte => {
                    if byte.is_ascii_control() {
                        decoded.deviate(Deviation::ControlCharacter);
                    }
                    decoded.push_byte(byte);
                }
            }
        }
        let Some(text) = decoded.text() else {
            self.deviate(start, Deviation::OtherEncoding);
            self.at = start + 1;
            return self.escaped_string(None);
        };
        let cell = self.text(Tag::String, text.as_bytes());
        for deviation in decoded.deviations {
            self.deviate(start, deviation);
        }
        if let Some((offset, remark)) = decoded.fault {
            self.note(offset, remark);
        }
        Ok(cell)
    }

    /// Bytes of the input as they stand, for a message or a comment.
    pub fn raw_text(&self, bytes: &[u8]) -> String {
        let named = self.worker.options.encoding.filter(|_| self.worker.stored == Stored::Plain);
        named
            .and_then(|named| named.decode(bytes))
            .map_or_else(|| encoding::guess(bytes), Into::into)
    }

    /// `\N\` and `\F\` ask a printer for a new line or page, and carry no content.
    #[cold]
    pub fn skip_print_directive(&mut self) -> bool {
        self.eat(b"\\N\\") || self.eat(b"\\F\\")
    }

    /// A line may end anywhere in a string, even within an escape, and means nothing there.
    fn next_byte(&mut self) -> Option<u8> {
        self.take_while(is_line_end);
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
        self.attempt(|parser| {
            bytes.iter().all(|&byte| parser.next_byte() == Some(byte)).then_some(())
        })
        .is_some()
    }

    fn raw_bytes(&mut self, first: u8, decoded: &mut Decoded) {
        if let Some(named) = decoded.named.filter(|_| self.worker.stored == Stored::Plain) {
            let is_utf8 = named == Encoding::UTF_8;
            decoded.deviate(if is_utf8 { Deviation::RawUtf8 } else { Deviation::RawCodePage });
            decoded.push_byte(first);
            if decoded.awaits_second_byte && self.eat(b"\\") {
                decoded.push_byte(b'\\');
                self.skip_doubling();
            }
            return;
        }
        let high_byte = |parser: &mut Self| parser.next_byte().filter(|byte| !byte.is_ascii());
        let run: Vec<u8> =
            [first].into_iter().chain(std::iter::from_fn(|| self.attempt(high_byte))).collect();
        let is_utf8 = str::from_utf8(&run).is_ok();
        decoded.deviate(if is_utf8 { Deviation::RawUtf8 } else { Deviation::RawWindows1252 });
        decoded.push_str(&encoding::guess(&run));
    }

    /// A writer that knows no double-byte characters doubles a second byte that looks like a
    /// backslash. It has done so if, of the backslashes here, one is left over.
    fn skip_doubling(&mut self) {
        let count = self.joined_from(self.at).take_while(|&byte| byte == b'\\').count();
        let after: Vec<u8> = self.joined_from(self.at).skip(count).take(3).collect();
        let last_begins_escape = matches!(
            after[..],
            [b'X' | b'S' | b'N' | b'F', b'\\', ..] | [b'X', b'2' | b'4', b'\\'] | [b'P', _, b'\\']
        );
        if count.saturating_sub(usize::from(last_begins_escape)) % 2 == 1 {
            self.eat(b"\\");
        }
    }

    /// What follows a backslash.
    fn escape(&mut self, decoded: &mut Decoded) {
        let start = self.at;
        if self.eat(b"\\") {
            decoded.push_byte(b'\\');
        } else if self.eat(b"X2\\") {
            self.code_points(4, start, decoded);
        } else if self.eat(b"X4\\") {
            self.code_points(8, start, decoded);
        } else if let Some(byte) = self.attempt(Self::shifted) {
            match decoded.page {
                None => decoded.push_byte(byte),
                Some(page) => {
                    let character = page.decode(&[byte]).and_then(|text| text.chars().next());
                    decoded.push_escaped(character, start - 1);
                }
            }
        } else if let Some(page) = self.attempt(Self::page) {
            decoded.page = Some(page);
        } else if let Some(byte) = self.attempt(|parser| parser.arbitrary(decoded)) {
            if decoded.named.is_none() && (0x80..0xA0).contains(&byte) {
                decoded.deviate(Deviation::EscapedCodePage);
            }
            // A string that declares a page is written by the standard, where this is ISO 8859-1.
            match decoded.page {
                None => decoded.push_byte(byte),
                Some(_) => decoded.push_escaped(Some(byte.into()), start - 1),
            }
        } else {
            // After a backslash that is not doubled, `\N\` is a folder in a path.
            let is_path = decoded.deviations.contains(&Deviation::LoneBackslash);
            if is_path || !(self.eat(b"N\\") || self.eat(b"F\\")) {
                decoded.deviate(Deviation::LoneBackslash);
                decoded.push_byte(b'\\');
            }
        }
    }

    /// The byte of `\S\c`, where `c` may be an apostrophe that does not end the string.
    fn shifted(&mut self) -> Option<u8> {
        let byte = self.eat(b"S\\").then(|| self.next_byte())??;
        // Some writers double that apostrophe as they do any other.
        if byte == b'\'' {
            self.attempt(|parser| (parser.eat(b"'") && parser.string_goes_on()).then_some(()));
        }
        matches!(byte, b' '..=b'~').then(|| byte + 0x80)
    }

    /// Whether what follows an apostrophe shows that it has not ended the string.
    fn string_goes_on(&self) -> bool {
        let mut rest = self.joined_from(self.at);
        !matches!(rest.clone().next(), None | Some(b')' | b'\''))
            && rest.find(|byte| !byte.is_ascii_whitespace()) != Some(b',')
    }

    /// The byte of `\X\hh`.
    fn arbitrary(&mut self, decoded: &mut Decoded) -> Option<u8> {
        self.eat(b"X\\").then(|| self.hex(2, decoded))?.map(|code| code as u8)
    }

    /// `\PA\` to `\PI\`.
    fn page(&mut self) -> Option<Encoding> {
        let letter = self.eat(b"P").then(|| self.next_byte())??;
        decoded::page(letter).filter(|_| self.eat(b"\\"))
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
            std::iter::from_fn(|| self.attempt(|parser| parser.hex(digits, decoded))).collect();
        if !self.eat(b"\\X0\\") {
            let message = "this escape is malformed, so its text is kept as it stands";
            decoded.fault.get_or_insert_with(|| (start - 1, Remark::Fault(message.to_owned())));
            decoded.push_byte(b'\\');
            self.at = start;
            return;
        }
        if codes.is_empty() {
            decoded.deviate(Deviation::EmptyEscape);
        }
        let mut codes = codes.into_iter().peekable();
        while let Some(mut code) = codes.next() {
            if let 0xD800..0xDC00 = code
                && let Some(low) = codes.next_if(|next| (0xDC00..0xE000).contains(next))
            {
                decoded.deviate(Deviation::SurrogatePair);
                code = 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
            }
            decoded.push_escaped(char::from_u32(code), start - 1);
        }
    }
}
