//! Lines that are cut within a name or a number, as by a writer with a fixed width.
//!
//! A line end means nothing in ISO 10303-21, wherever it stands. To look for one at each byte
//! would slow all files down, so only a statement that fails is read again without them.

use super::{
    batch::Remark,
    parser::{Parsed, Parser, Stop},
};

#[inline]
pub fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

/// Keeps the time linear where each of many broken statements reads on to the end of the chunk.
const MOST_PASSES: usize = 64;

/// A chunk without its line ends.
pub struct Joined {
    text: Vec<u8>,
    /// Where each line that is not empty starts, here and in the chunk. The last is the end.
    lines: Vec<Line>,
    /// How many bytes the readings have passed that were then given up.
    wasted: usize,
}

#[derive(Clone, Copy)]
struct Line {
    joined: usize,
    original: usize,
}

impl Joined {
    /// Joins the lines of `chunk` from `start` on.
    fn new(chunk: &[u8], start: usize) -> Self {
        let (mut text, mut lines) = (Vec::with_capacity(chunk.len() - start), Vec::new());
        let mut original = start;
        let ends = memchr::memchr2_iter(b'\r', b'\n', &chunk[start..]).map(|end| start + end);
        for end in ends.chain([chunk.len()]) {
            if end > original {
                lines.push(Line { joined: text.len(), original });
                text.extend_from_slice(&chunk[original..end]);
            }
            original = end + 1;
        }
        lines.push(Line { joined: text.len(), original: chunk.len() });
        Self { text, lines, wasted: 0 }
    }

    /// The offset in the chunk of the byte at `offset`.
    fn original(&self, offset: usize) -> usize {
        let line = self.lines[self.lines.partition_point(|line| line.joined <= offset) - 1];
        line.original + (offset - line.joined)
    }

    /// The lines from that of the chunk's byte at `offset` on.
    fn lines_from(&self, offset: usize) -> &[Line] {
        &self.lines[self.lines.partition_point(|line| line.original <= offset) - 1..]
    }
}

impl Parser<'_, '_> {
    /// The bytes from `at` on, without line ends.
    pub fn joined_from(&self, at: usize) -> impl Iterator<Item = u8> + Clone {
        self.input[at..].iter().copied().filter(|&byte| !is_line_end(byte))
    }

    /// Reads the statement at `start` again, without line ends, and moves to where that ends or
    /// stops. `None` if the first reading stands. `joined` is made once for a chunk.
    #[cold]
    pub fn retry_joined(
        &mut self,
        start: &mut usize,
        joined: &mut Option<Joined>,
    ) -> Option<Parsed<()>> {
        let joined = joined.get_or_insert_with(|| Joined::new(self.input, *start));
        if joined.wasted / MOST_PASSES > joined.text.len() {
            return None;
        }
        let (first, later) = joined.lines_from(*start).split_first()?;
        let mut begin = first.joined + (*start - first.original);
        let mark = self.worker.batch.mark();
        let mut parser = Parser::new(self.worker, &joined.text, begin, self.is_last);
        let outcome = parser.statement_after_space(&mut begin);
        let Parser { at, value_start, number, .. } = parser;
        let is_at_end = at >= joined.text.len() && outcome.is_err();
        let is_in_comment = matches!(outcome, Err(Stop::UnclosedComment));
        if (is_at_end || is_in_comment) && !self.is_last {
            return Some(Err(Stop::Unfinished));
        }

        // A statement that is broken anyway must not take the next one with it.
        let notes = self.worker.batch.notes_since(mark);
        let is_sound =
            outcome.is_ok() && !notes.iter().any(|note| matches!(note.what, Remark::Fault(_)));
        let reached = if is_in_comment { joined.text.len() } else { at };
        let mut within = later.iter().take_while(|line| line.joined < reached);
        if !is_sound
            && within.any(|line| line.joined > begin && self.begins_statement(line.original))
        {
            joined.wasted += reached - begin;
            return None;
        }

        let end = match outcome {
            Ok(()) => joined.original(at - 1) + 1,
            Err(_) => joined.original(at.min(joined.text.len())),
        };
        let batch = &mut self.worker.batch;
        for note in batch.notes_since(mark) {
            note.offset = joined.original(note.offset).min(end);
        }
        for offset in batch.starts_since(mark) {
            *offset = joined.original(*offset);
        }
        *start = joined.original(begin);
        (self.at, self.value_start, self.number) = (end, joined.original(value_start), number);
        Some(outcome)
    }
}
