//! From bytes to text: byte order marks, UTF-16, code pages and XML declarations.

use std::{borrow::Cow, fmt, str::FromStr};

use encoding_rs::{
    BIG5, DecoderResult, GB18030, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252,
};

use crate::base::{Error, text::printable};

/// A character encoding, by its label in the WHATWG Encoding Standard or its number in Windows.
///
/// ```
/// let encoding: ifc_express_schema::Encoding = "cp1251".parse()?;
/// assert_eq!(encoding.to_string(), "windows-1251");
/// # Ok::<(), ifc_express_schema::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(label: &str) -> Result<Self, Error> {
        let find = |label: &str| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        let known = find(label).or_else(|| find(&code_page_label(label)?));
        known.map(Self).ok_or_else(|| {
            Error::UnknownName(format!(
                "the encoding `{:.60}` is not known; try a name such as windows-1251, gbk or shift_jis",
                printable(label)
            ))
        })
    }
}

/// The standard's label for a code page such as `1251` or `cp932`.
fn code_page_label(name: &str) -> Option<String> {
    let name = name.to_ascii_lowercase();
    let number = name.strip_prefix("cp").or(name.strip_prefix("windows-")).unwrap_or(&name);
    Some(match number.parse::<u16>().ok()? {
        866 => "ibm866".to_owned(),
        932 => "shift_jis".to_owned(),
        936 => "gbk".to_owned(),
        950 => "big5".to_owned(),
        65001 => "utf-8".to_owned(),
        number => format!("windows-{number}"),
    })
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.name())
    }
}

impl Encoding {
    pub(crate) const UTF_8: Self = Self(UTF_8);

    /// `None` if the bytes are not of this encoding.
    pub(crate) fn decode(self, bytes: &[u8]) -> Option<Cow<'_, str>> {
        self.0.decode_without_bom_handling_and_without_replacement(bytes)
    }

    /// Whether `byte` begins a character whose second byte may be that of a backslash.
    pub(crate) fn begins_pair(self, byte: u8) -> bool {
        match byte {
            0x81..=0x9F | 0xE0..=0xFC if self.0 == SHIFT_JIS => true,
            0x81..=0xFE => [GBK, GB18030, BIG5].contains(&self.0),
            _ => false,
        }
    }

    /// The encoding that a file's first bytes show, and the length of its byte order mark.
    pub(crate) fn evident(start: &[u8]) -> Option<(Self, usize)> {
        let unmarked = || match start {
            [1..0x80, 0, 1..0x80, 0, ..] => Some((UTF_16LE, 0)),
            [0, 1..0x80, 0, 1..0x80, ..] => Some((UTF_16BE, 0)),
            _ => None,
        };
        let (encoding, mark) = encoding_rs::Encoding::for_bom(start).or_else(unmarked)?;
        Some((Self(encoding), mark))
    }

    /// The encoding that an XML declaration at `start` names, unless the bytes are UTF-8.
    pub(crate) fn declared(start: &[u8]) -> Result<Option<Self>, Error> {
        let label = || {
            let rest = start.trim_ascii_start().strip_prefix(b"<?xml")?;
            let declaration = &rest[..memchr::memchr(b'>', rest)?];
            let rest = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
            rest.split(|byte| b"\"'".contains(byte)).nth(1)
        };
        let Some(label) = label() else { return Ok(None) };
        let encoding: Self = String::from_utf8_lossy(label)
            .parse()
            .map_err(|error| Error::Unsupported(format!("line 1: {error}")))?;
        // A declaration that reads as ASCII is not in UTF-16, whatever it says.
        Ok((encoding.0.output_encoding() != UTF_8).then_some(encoding))
    }
}

/// The text of a whole file.
#[cfg_attr(not(feature = "xml"), allow(dead_code))]
pub struct Decoded {
    pub text: String,
    /// The first line with bytes that were taken for Windows-1252, as they are not UTF-8.
    pub guessed_line: Option<u32>,
}

/// Decodes a file by the first of these that it has: a byte order mark or the zeros of UTF-16,
/// an encoding that the user has `named`, an XML declaration. Without any, it is UTF-8 or else
/// Windows-1252. It fails, with the line, on bytes that are not of the encoding.
#[cfg_attr(not(feature = "xml"), allow(dead_code))]
pub fn decode_file(bytes: &[u8], named: Option<Encoding>) -> Result<Decoded, Error> {
    let (encoding, bytes) = match Encoding::evident(bytes) {
        Some((encoding, mark)) => (Some(encoding), &bytes[mark..]),
        None if named.is_some() => (named, bytes),
        None => (Encoding::declared(bytes)?, bytes),
    };
    let Some(encoding) = encoding else {
        let fault = str::from_utf8(bytes).err();
        let guessed_line = fault.map(|fault| last_line(&bytes[..fault.valid_up_to()]));
        return Ok(Decoded { text: guess(bytes), guessed_line });
    };
    let mut decoder = encoding.0.new_decoder_without_bom_handling();
    let mut text = String::with_capacity(room_for(bytes));
    match decoder.decode_to_string_without_replacement(bytes, &mut text, true).0 {
        DecoderResult::InputEmpty => Ok(Decoded { text, guessed_line: None }),
        _ => Err(Error::InvalidValue(format!(
            "line {}: the bytes are not {encoding}",
            last_line(text.as_bytes())
        ))),
    }
}

/// The most that `bytes` of any encoding take in UTF-8, with a character that a decoder holds over.
pub fn room_for(bytes: &[u8]) -> usize {
    3 * bytes.len() + 16
}

/// UTF-8 if the bytes are that, and else Windows-1252, in which any bytes are text.
pub fn guess(bytes: &[u8]) -> String {
    let single_bytes = |_| WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned();
    str::from_utf8(bytes).map_or_else(single_bytes, str::to_owned)
}

fn last_line(text: &[u8]) -> u32 {
    u32::try_from(memchr::memchr_iter(b'\n', text).count() + 1).unwrap_or(u32::MAX)
}
