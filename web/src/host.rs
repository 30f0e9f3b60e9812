//! What the worker's script offers: the bytes of the open file, and a way out for reports.

use std::io::{self, Read, Seek, SeekFrom, Write};

use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

#[wasm_bindgen(js_namespace = host)]
extern "C" {
    /// Fills the start of `buffer`, and gives the number of bytes. It throws a sentence.
    #[wasm_bindgen(catch)]
    fn read(position: f64, buffer: &mut [u8]) -> Result<usize, JsValue>;
    fn write(bytes: &[u8]);
    pub fn checking();
    fn panicked(message: &str);
}

/// A panic ends as a trap, which has no message. With this, the host can tell it from a lack of memory.
pub fn forward_panics() {
    std::panic::set_hook(Box::new(|panic| panicked(&panic.to_string())));
}

/// The file that the host has open. It is read in slices, and never held whole.
pub struct HostFile {
    size: u64,
    position: u64,
}

impl HostFile {
    pub fn new(size: u64) -> Self {
        Self { size, position: 0 }
    }
}

impl Read for HostFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = read(self.position as f64, buffer)
            .map_err(|reason| io::Error::other(reason.as_string().unwrap_or_default()))?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for HostFile {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        let position = match target {
            SeekFrom::Start(offset) => Some(offset),
            SeekFrom::End(offset) => self.size.checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

/// Hands bytes to the host as they come, so that a report takes no room beside the model.
pub struct Download;

impl Write for Download {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        write(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
