//! The characters of a string that is not plain ASCII, from its bytes and its escapes.

use encoding_rs::{
    ISO_8859_2, ISO_8859_3, ISO_8859_4, ISO_8859_5, ISO_8859_6, ISO_8859_7, ISO_8859_8,
    WINDOWS_1252, WINDOWS_1254,
};

use super::{batch::Remark, deviation::Deviation};
use crate::base::encoding::Encoding;

/// The page of `\PA\` to `\PI\`. From 0xA0 up, those of Windows are ISO 8859-1 and 8859-9.
pub fn page(letter: u8) -> Option<Encoding> {
    let pages = [
        WINDOWS_1252,
        ISO_8859_2,
        ISO_8859_3,
        ISO_8859_4,
        ISO_8859_5,
        ISO_8859_6,
        ISO_8859_7,
        ISO_8859_8,
        WINDOWS_1254,
    ];
    pages.get(usize::from(letter.checked_sub(b'A')?)).copied().map(Encoding)
}

#[derive(Default)]
pub struct Decoded {
    text: String,
    /// The encoding that the user has named.
    pub named: Option<Encoding>,
    /// The bytes of that encoding which follow `text`. One character may be written in two ways,
    /// as in `\X\8AK`, so they are decoded together.
    pending: Vec<u8>,
    /// Whether those end in the first half of a character.
    pub awaits_second_byte: bool,
    is_of_other_encoding: bool,
    /// The part of ISO 8859 that the string has declared.
    pub page: Option<Encoding>,
    /// Each kind is noted once for a string.
    pub deviations: Vec<Deviation>,
    /// The first error, or the first loss if there is one, with its offset.
    pub fault: Option<(usize, Remark)>,
}

impl Decoded {
    pub fn new(named: Option<Encoding>) -> Self {
        Self { named, ..Self::default() }
    }

    pub fn deviate(&mut self, deviation: Deviation) {
        if !self.deviations.contains(&deviation) {
            self.deviations.push(deviation);
        }
    }

    /// A byte of the named encoding, or else of ISO 8859-1.
    #[inline]
    pub fn push_byte(&mut self, byte: u8) {
        let Some(named) = self.named else { return self.text.push(char::from(byte)) };
        self.awaits_second_byte = !self.awaits_second_byte && named.begins_pair(byte);
        self.pending.push(byte);
    }

    pub fn push_str(&mut self, text: &str) {
        self.flush();
        self.text.push_str(text);
    }

    /// A character from the escape at `offset`, which may have failed to encode one.
    pub fn push_escaped(&mut self, character: Option<char>, offset: usize) {
        self.flush();
        self.text.push(character.unwrap_or(char::REPLACEMENT_CHARACTER));
        if character.is_none() && !matches!(self.fault, Some((_, Remark::Loss(_)))) {
            let message = "this escape holds a code that is no character; U+FFFD stands for it";
            self.fault = Some((offset, Remark::Loss(message.to_owned())));
        }
    }

    #[inline]
    fn flush(&mut self) {
        let Some(named) = self.named else { return };
        match named.decode(&self.pending) {
            Some(text) => self.text.push_str(&text),
            None => self.is_of_other_encoding = true,
        }
        self.pending.clear();
        self.awaits_second_byte = false;
    }

    /// `None` if the string is not in the named encoding.
    pub fn text(&mut self) -> Option<&str> {
        self.flush();
        (!self.is_of_other_encoding).then_some(&self.text)
    }
}
