//! Gives up writing when another thread, or the handler of a signal, asks for that.

use std::{
    io::{self, Write},
    sync::atomic::{AtomicBool, Ordering},
};

#[derive(Clone, Copy)]
pub struct Stop<'a>(pub &'a AtomicBool);

impl Stop<'_> {
    pub fn check(self) -> io::Result<()> {
        // Not `ErrorKind::Interrupted`, on which `write_all` tries again.
        match self.0.load(Ordering::Relaxed) {
            true => Err(io::Error::other("the writing was stopped")),
            false => Ok(()),
        }
    }

    /// `output`, which takes no more bytes after a stop.
    pub fn guard(self, output: impl Write + Send) -> impl Write + Send {
        Guarded(self, output)
    }
}

struct Guarded<'a, W>(Stop<'a>, W);

impl<W: Write> Write for Guarded<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.check()?;
        self.1.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.1.flush()
    }
}
