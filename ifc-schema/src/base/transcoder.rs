//! Reads a stream of any encoding as UTF-8.

use std::io::{self, Read};

use encoding_rs::{Decoder, DecoderResult};

use crate::base::encoding::{Encoding, room_for};

const BLOCK: usize = 1 << 16;

pub struct Transcoder<R> {
    input: R,
    /// `None` once the input has ended.
    decoder: Option<Decoder>,
    decoded: io::Cursor<String>,
    /// How many lines have ended before `decoded`.
    lines: usize,
    /// The first line with bytes that are not of the encoding. U+FFFD stands for those.
    pub malformed_line: Option<u32>,
}

impl<R: Read> Transcoder<R> {
    pub fn new(input: R, encoding: Encoding) -> Self {
        let decoder = Some(encoding.0.new_decoder_without_bom_handling());
        Self { input, decoder, decoded: io::Cursor::default(), lines: 0, malformed_line: None }
    }

    fn decode_block(&mut self) -> io::Result<()> {
        let Some(decoder) = &mut self.decoder else { return Ok(()) };
        let mut bytes = Vec::with_capacity(BLOCK);
        let is_last = (&mut self.input).take(BLOCK as u64).read_to_end(&mut bytes)? < BLOCK;
        let (mut rest, mut text) = (&bytes[..], String::new());
        let line_ends = |text: &str| memchr::memchr_iter(b'\n', text.as_bytes()).count();
        loop {
            text.reserve(room_for(rest));
            let (result, read) =
                decoder.decode_to_string_without_replacement(rest, &mut text, is_last);
            rest = &rest[read..];
            match result {
                DecoderResult::InputEmpty => break,
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(..) => {
                    self.malformed_line.get_or_insert_with(|| {
                        u32::try_from(self.lines + line_ends(&text) + 1).unwrap_or(u32::MAX)
                    });
                    text.push(char::REPLACEMENT_CHARACTER);
                }
            }
        }
        self.lines += line_ends(&text);
        self.decoded = io::Cursor::new(text);
        if is_last {
            self.decoder = None;
        }
        Ok(())
    }
}

impl<R: Read> Read for Transcoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoder.is_some()
            && self.decoded.position() == self.decoded.get_ref().len() as u64
        {
            self.decode_block()?;
        }
        self.decoded.read(buffer)
    }
}
