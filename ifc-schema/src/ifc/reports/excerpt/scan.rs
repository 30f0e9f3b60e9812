//! Quotes places of a text in one pass, with little memory however long its lines are.

use std::io::{self, Read};

use memchr::{memchr, memchr2, memmem};
use rustc_hash::FxHashMap;

use super::LONGEST;
use crate::{Encoding, base::encoding::guess, printable};

/// How many bytes of a long line are quoted before a column.
const BEHIND: usize = 80;
/// A longer line may hold many instances, so its start is no excerpt of one.
const AHEAD: usize = 1024;
const BLOCK: u64 = 1 << 16;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub line: Option<u32>,
    pub anchor: Anchor,
}

/// Where in its line a place is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Anchor {
    Start,
    Column(u32),
    /// Where the instance with this number begins.
    Instance(u64),
}

/// Sets the quote of each of `places`, which must be sorted, as far as the text has them.
pub fn quote(
    input: &mut dyn Read,
    encoding: Option<Encoding>,
    places: &[Place],
    mut quotes: &mut [Option<String>],
) -> io::Result<()> {
    let mut window = Window { input, encoding, bytes: Vec::new(), at: 0, has_ended: false };
    let mut line = 1;
    for on_line in places.chunk_by(|first, second| first.line == second.line) {
        let quotes = quotes.split_off_mut(..on_line.len()).unwrap_or_default();
        let Some(wanted) = on_line[0].line else { continue };
        while line < wanted {
            if !window.skip_line()? {
                return Ok(());
            }
            line += 1;
        }
        window.quote_line(on_line, quotes)?;
    }
    Ok(())
}

/// The part of a text around a position.
struct Window<'r> {
    input: &'r mut dyn Read,
    encoding: Option<Encoding>,
    bytes: Vec<u8>,
    at: usize,
    has_ended: bool,
}

impl Window<'_> {
    /// Makes sure that more than [`AHEAD`] bytes follow the position, if the text has so many.
    #[inline]
    fn fill(&mut self) -> io::Result<()> {
        if self.bytes.len() - self.at <= AHEAD && !self.has_ended {
            let passed = self.at.saturating_sub(BEHIND);
            self.bytes.drain(..passed);
            self.at -= passed;
            self.has_ended = (self.input.take(BLOCK).read_to_end(&mut self.bytes)? as u64) < BLOCK;
        }
        Ok(())
    }

    fn ahead(&self) -> &[u8] {
        &self.bytes[self.at..self.bytes.len().min(self.at + AHEAD)]
    }

    /// Goes to the start of the next line, if there is one. LF, CR LF and a bare CR each end a line.
    fn skip_line(&mut self) -> io::Result<bool> {
        loop {
            self.fill()?;
            match memchr2(b'\n', b'\r', &self.bytes[self.at..]) {
                Some(end) => {
                    self.at += end;
                    self.fill()?;
                    self.at += if self.ahead().starts_with(b"\r\n") { 2 } else { 1 };
                    return Ok(true);
                }
                None if self.has_ended => return Ok(false),
                None => self.at = self.bytes.len(),
            }
        }
    }

    /// The position must be at the start of the line, and stays within it.
    fn quote_line(&mut self, places: &[Place], quotes: &mut [Option<String>]) -> io::Result<()> {
        self.fill()?;
        let line = first_line(self.ahead());
        let (length, start) = (line.len(), self.text(line.trim_ascii_start()));
        let (mut columns, mut numbers) = (Vec::new(), FxHashMap::default());
        for (slot, place) in places.iter().enumerate().rev() {
            match place.anchor {
                Anchor::Column(column) if length > LONGEST => columns.push((column as usize, slot)),
                Anchor::Instance(number) => _ = numbers.insert(number, slot),
                Anchor::Column(_) | Anchor::Start => quotes[slot].clone_from(&start),
            }
        }

        let (mut offset, mut column, mut may_begin) = (0, 0, true);
        while !columns.is_empty() || !numbers.is_empty() {
            self.fill()?;
            let byte = self.bytes.get(self.at).copied().unwrap_or(b'\n');
            column += usize::from(!is_continuation(byte));
            while let Some((_, slot)) = columns.pop_if(|(wanted, _)| *wanted <= column) {
                quotes[slot] = self.surroundings(offset);
            }
            let begun = match byte {
                b'\n' | b'\r' => break,
                b'#' if may_begin => statement_number(self.ahead()),
                b'<' => element_number(self.ahead()),
                _ => None,
            };
            if let Some(slot) = begun.and_then(|number| numbers.remove(&number)) {
                let extent = if byte == b'#' { statement } else { first_line };
                quotes[slot] = self.text(extent(self.ahead()));
            }
            may_begin = matches!(byte, b';' | b'/') || (may_begin && byte.is_ascii_whitespace());
            (self.at, offset) = (self.at + 1, offset + 1);
        }
        for slot in numbers.into_values().filter(|_| length < AHEAD) {
            quotes[slot].clone_from(&start);
        }
        Ok(())
    }

    /// The text around the position, which is `offset` bytes into its line.
    fn surroundings(&self, offset: usize) -> Option<String> {
        let before = &self.bytes[self.at - offset.min(BEHIND)..self.at];
        let split = before.iter().take(3).take_while(|&&byte| is_continuation(byte)).count();
        let text = self.text(&[&before[split..], first_line(self.ahead())].concat())?;
        Some(if offset > BEHIND { format!("…{text}") } else { text })
    }

    /// `bytes` on one line, cut if they are too many. `None` if they are blank.
    fn text(&self, bytes: &[u8]) -> Option<String> {
        let is_cut = bytes.len() > LONGEST;
        let is_boundary = |&end: &usize| !is_continuation(bytes[end]);
        let end = match is_cut {
            true => (LONGEST - 3..=LONGEST).rfind(is_boundary).unwrap_or(LONGEST),
            false => bytes.len(),
        };
        let decoded = match self.encoding {
            Some(encoding) => encoding.0.decode_without_bom_handling(&bytes[..end]).0.into_owned(),
            None => guess(&bytes[..end]),
        };
        let text =
            printable(decoded.replace("\r\n", " ").replace(['\n', '\r', '\t'], " ").trim_end());
        (!text.is_empty()).then(|| if is_cut { text + "…" } else { text })
    }
}

fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

fn first_line(bytes: &[u8]) -> &[u8] {
    &bytes[..memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len())]
}

/// Up to the first `;` that is in no string.
fn statement(bytes: &[u8]) -> &[u8] {
    let mut is_in_string = false;
    let end = bytes.iter().position(|&byte| {
        is_in_string ^= byte == b'\'';
        byte == b';' && !is_in_string
    });
    end.map_or(bytes, |end| &bytes[..=end])
}

/// 12 for `#12=`.
fn statement_number(bytes: &[u8]) -> Option<u64> {
    let (number, rest) = leading_number(&bytes[1..])?;
    rest.trim_ascii_start().starts_with(b"=").then_some(number)
}

/// 12 for `<IfcWall id="i12">`.
fn element_number(bytes: &[u8]) -> Option<u64> {
    const ID: &[u8] = b" id=\"i";
    let tag = &bytes[..memchr(b'>', bytes).unwrap_or(bytes.len())];
    let (number, rest) = leading_number(&tag[memmem::find(tag, ID)? + ID.len()..])?;
    rest.starts_with(b"\"").then_some(number)
}

fn leading_number(bytes: &[u8]) -> Option<(u64, &[u8])> {
    let (digits, rest) =
        bytes.split_at(bytes.iter().take_while(|byte| byte.is_ascii_digit()).count());
    Some((str::from_utf8(digits).ok()?.parse().ok()?, rest))
}
