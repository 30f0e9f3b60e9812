//! What the start of a file tells of the whole.

use std::io::Read;

use crate::{Error, base::encoding::Encoding};

/// Enough to pass any usual comment before the first keyword.
const PREVIEW: usize = 4096;

/// The note on a warning that the reader has had to guess what some bytes mean.
pub const ENCODING_ADVICE: &str = "if names look garbled, name the file's code page with \
    `--encoding`, as in `--encoding windows-1251`, or with `ReadOptions::encoding`";

pub enum Content {
    Step,
    Xml,
    Zip,
    /// No model, for this reason.
    Other(&'static str),
}

/// How the text of a file was stored before it became a reader's input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stored {
    /// As the bytes that the reader gets.
    Plain,
    Utf8WithMark,
    /// In an encoding that ASCII is no part of, such as UTF-16. The reader gets UTF-8.
    Transcoded(Encoding),
}

pub fn preview(input: &mut (dyn Read + Send)) -> Result<Vec<u8>, Error> {
    let mut start = Vec::with_capacity(PREVIEW);
    input.take(PREVIEW as u64).read_to_end(&mut start)?;
    Ok(start)
}

impl Content {
    /// `start` is a [`preview`].
    pub fn of(start: &[u8]) -> Self {
        if let [b'P', b'K', 3 | 5, 4 | 6, ..] = start {
            return Self::Zip;
        }
        let joined: Vec<u8> =
            start.iter().copied().filter(|byte| !b"\r\n".contains(byte)).collect();
        let mut rest = joined.trim_ascii_start();
        while let Some(comment) = rest.strip_prefix(b"/*") {
            let Some(end) = memchr::memmem::find(comment, b"*/") else { return Self::Step };
            rest = comment[end + 2..].trim_ascii_start();
        }
        let begins = |text: &str| {
            rest.get(..text.len()).is_some_and(|head| head.eq_ignore_ascii_case(text.as_bytes()))
        };
        let is_undecided = start.len() == PREVIEW && rest.len() < "ISO-10303-21".len();
        if is_undecided || ["ISO-10303-21", "HEADER;", "DATA;"].into_iter().any(begins) {
            return Self::Step;
        }
        Self::Other(match rest {
            [] => "it is empty",
            _ if begins("<!DOCTYPE html") || begins("<html") => "it is a web page",
            [b'<', ..] => return Self::Xml,
            [0x1F, 0x8B, ..] => "it is compressed with gzip; unpack it first",
            _ if begins("version https://git-lfs") => {
                "it is a Git LFS pointer; fetch the file first"
            }
            _ if begins("SCHEMA") || begins("(*") => "it looks like an EXPRESS schema",
            // Only a comment can have made joining the lines a mistake.
            _ if start.trim_ascii_start().starts_with(b"/*")
                && memchr::memmem::find(start, b"ISO-10303-21;").is_some() =>
            {
                return Self::Step;
            }
            _ => "line 1 is not `ISO-10303-21;`",
        })
    }
}
