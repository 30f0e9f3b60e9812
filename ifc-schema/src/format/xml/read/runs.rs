//! Reads runs of top-level elements side by side.
//!
//! The input is cut on the guess that a line with the indentation of a top-level element begins one.
//! A piece counts only if it turns out to be whole instances with nothing to report. From the first
//! that is not, the input goes back to the one reader, so the result never depends on the cuts.

use std::{io::Read, sync::Mutex};

use memchr::memmem;

use super::{builder::Builder, plain, source::Source};
use crate::{
    Error, ReadOptions,
    base::threads::{self, Threads, Turns, lock},
};

/// An element of more bytes is left to the one reader, which does not hold it as a whole.
const LONGEST: usize = 8 << 20;

/// Decides when to try a run.
pub struct Runs {
    /// How many bytes the one reader reads between two tries. It doubles when nothing is gained,
    /// which keeps the time linear.
    pause: u64,
    next_try: u64,
}

impl Runs {
    pub fn new(options: &ReadOptions) -> Self {
        let pause = options.chunk_size.max(1) as u64;
        Self { pause, next_try: pause }
    }

    /// `position` counts the bytes of the one reader, which must have just ended an element.
    #[inline]
    pub fn attempt(
        &mut self,
        position: u64,
        source: &mut Source<'_>,
        builder: &mut Builder<'_>,
    ) -> Result<(), Error> {
        if position < self.next_try || !builder.is_between_instances() {
            return Ok(());
        }
        let count = builder.store.heads.len();
        let refused = read_run(source, builder)?;
        let has_gained = builder.store.heads.len() > count;
        self.pause = if has_gained { 1 } else { self.pause.saturating_mul(2) }.max(refused as u64);
        self.next_try = position.saturating_add(self.pause);
        Ok(())
    }
}

/// What the threads add to, in the order of the file.
struct Progress<'b, 'o> {
    builder: &'b mut Builder<'o>,
    line: u64,
    /// The first piece that was refused, and those after it.
    unread: Vec<Vec<u8>>,
}

/// Gives the size of the piece that ended the run.
fn read_run(source: &mut Source<'_>, builder: &mut Builder<'_>) -> Result<usize, Error> {
    let Some(opening) = source.next_opening() else { return Ok(0) };
    let (options, blank, (rest, line)) = (builder.options, builder.for_piece(), source.take_rest());
    let pieces = Mutex::new(Pieces {
        input: source,
        opening: memmem::FinderRev::new(&opening),
        size: options.chunk_size.max(1),
        rest,
        ticket: 0,
        ending: None,
    });
    let turns = Turns::new(Progress { builder, line, unread: Vec::new() });
    threads::run(Threads(options.threads).count(), || {
        work(&pieces, &turns, &mut blank.for_piece())
    });

    let Pieces { rest, ending, .. } = threads::into_inner(pieces);
    let Progress { line, mut unread, .. } = turns.into_inner();
    ending.transpose()?;
    unread.push(rest);
    source.put_back(unread.concat(), line);
    Ok(unread[0].len())
}

fn work(pieces: &Mutex<Pieces<'_, '_>>, turns: &Turns<Progress<'_, '_>>, part: &mut Builder<'_>) {
    let mut piece = Vec::new();
    loop {
        let Some(ticket) = lock(pieces).next(&mut piece) else { return };
        let lines = plain::parse(&piece, part);
        let is_refused = turns.take(ticket, |progress| {
            match lines.filter(|_| progress.unread.is_empty()) {
                Some(lines) if progress.builder.adopt(part, progress.line) => {
                    progress.line += lines
                }
                _ => progress.unread.push(std::mem::take(&mut piece)),
            }
            !progress.unread.is_empty()
        });
        if is_refused {
            lock(pieces).ending.get_or_insert(Ok(()));
            return;
        }
    }
}

struct Pieces<'s, 'r> {
    input: &'s mut Source<'r>,
    /// A line end, the indentation and `<`.
    opening: memmem::FinderRev<'s>,
    size: usize,
    /// What followed the last cut.
    rest: Vec<u8>,
    ticket: usize,
    ending: Option<std::io::Result<()>>,
}

impl Pieces<'_, '_> {
    /// Fills `piece`, and gives its ticket. What follows the last cut stays in `rest`.
    fn next(&mut self, piece: &mut Vec<u8>) -> Option<usize> {
        while self.ending.is_none() {
            let known = self.rest.len();
            self.rest.reserve(self.size);
            let read = self.input.unparsed().take(self.size as u64).read_to_end(&mut self.rest);
            if !matches!(read, Ok(1..)) || known > LONGEST {
                self.ending = Some(read.map(drop));
            } else if let Some(cut) = self.last_cut(known) {
                std::mem::swap(piece, &mut self.rest);
                self.rest.clear();
                self.rest.extend(piece.drain(cut..));
                self.ticket += 1;
                return Some(self.ticket - 1);
            }
        }
        None
    }

    /// Looks only at what has been added after the first `known` bytes.
    fn last_cut(&self, known: usize) -> Option<usize> {
        let length = self.opening.needle().len();
        let from = known.saturating_sub(length).max(1);
        let mut openings = self.opening.rfind_iter(&self.rest[from..]).map(|at| from + at);
        openings.find(|at| self.rest.get(at + length).is_some_and(u8::is_ascii_alphabetic))
    }
}
