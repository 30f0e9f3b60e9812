//! Reads UTF-16 as UTF-8.

use std::io::{self, Read};

const BLOCK: u64 = 1 << 16;

pub struct Utf8From16<R> {
    input: R,
    is_big_endian: bool,
    /// The first half of a surrogate pair with which a block ended.
    held: Option<u16>,
    decoded: io::Cursor<String>,
}

impl<R: Read> Utf8From16<R> {
    pub fn new(input: R, is_big_endian: bool) -> Self {
        Self { input, is_big_endian, held: None, decoded: io::Cursor::default() }
    }

    fn decode_block(&mut self) -> io::Result<()> {
        let mut bytes = Vec::new();
        let is_last = (&mut self.input).take(BLOCK).read_to_end(&mut bytes)? < BLOCK as usize;
        let unit = |pair: &[u8]| match *pair {
            [high, low] if self.is_big_endian => u16::from_be_bytes([high, low]),
            [low, high] => u16::from_le_bytes([low, high]),
            _ => char::REPLACEMENT_CHARACTER as u16,
        };
        let mut units: Vec<u16> = self.held.into_iter().chain(bytes.chunks(2).map(unit)).collect();
        self.held = units.pop_if(|it| !is_last && (0xD800..0xDC00).contains(it));
        self.decoded = io::Cursor::new(String::from_utf16_lossy(&units));
        Ok(())
    }
}

impl<R: Read> Read for Utf8From16<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.decoded.position() == self.decoded.get_ref().len() as u64 {
            self.decode_block()?;
        }
        self.decoded.read(buffer)
    }
}
