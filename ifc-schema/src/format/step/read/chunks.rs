//! Cuts the input into pieces that most likely end with a statement.

use std::io::Read;

use crate::Error;

/// How many times its usual size a chunk may get, to reach the end of a long statement.
const MOST_GROWTH: usize = 64;

pub struct Chunks<'r> {
    input: &'r mut (dyn Read + Send),
    size: usize,
    /// What followed the last cut.
    rest: Vec<u8>,
    ticket: usize,
    is_done: bool,
}

impl<'r> Chunks<'r> {
    pub fn new(input: &'r mut (dyn Read + Send), size: usize) -> Self {
        Self { input, size: size.max(1), rest: Vec::new(), ticket: 0, is_done: false }
    }

    pub fn renumbered(self) -> Self {
        Self { ticket: 0, ..self }
    }

    /// The number of the next chunk. A failure to read takes one too.
    pub fn ticket(&self) -> usize {
        self.ticket
    }

    pub fn is_done(&self) -> bool {
        self.is_done
    }

    pub fn stop(&mut self) {
        self.is_done = true;
    }

    /// Fills `chunk`. `None` once the last has been given.
    pub fn next(&mut self, chunk: &mut Vec<u8>) -> Result<Option<()>, Error> {
        if self.is_done {
            return Ok(None);
        }
        (self.ticket, self.is_done) = (self.ticket + 1, true);
        // What the buffer holds is overwritten, which is quicker than clearing and zeroing it.
        let mut length = self.rest.len();
        chunk.resize(length + self.size, 0);
        chunk[..length].copy_from_slice(&self.rest);
        self.rest.clear();
        while length < chunk.len() {
            match self.input.read(&mut chunk[length..]) {
                Ok(0) => {
                    chunk.truncate(length);
                    return Ok(Some(()));
                }
                Ok(count) => length += count,
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
            // A statement that spans chunks is parsed by one thread while the others wait.
            if length == chunk.len()
                && length / self.size < MOST_GROWTH
                && memchr::memchr(b';', &chunk[length - self.size..]).is_none()
            {
                chunk.resize(length + self.size, 0);
            }
        }
        self.is_done = false;
        let mut ends = memchr::memrchr_iter(b';', chunk).take(64);
        let likely = ends.find(|&end| end > 0 && chunk[end - 1] == b')');
        if let Some(end) = likely.or_else(|| memchr::memrchr(b';', chunk)) {
            self.rest.extend(chunk.drain(end + 1..));
        }
        Ok(Some(()))
    }
}
