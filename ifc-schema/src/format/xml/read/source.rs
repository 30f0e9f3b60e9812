//! The input as UTF-8, with its lines counted and its tokens bounded.

use std::io::{self, BufRead, Read};

use encoding_rs::{Decoder, DecoderResult};

use crate::{Error, base::text::printable, format::encoding::Encoding};

const BLOCK: usize = 64 << 10;

pub struct Source<'r> {
    input: &'r mut (dyn Read + Send),
    /// For a declared encoding other than UTF-8.
    decoder: Option<Decoder>,
    block: Vec<u8>,
    /// The start of a character with which the last block ended.
    held: Vec<u8>,
    /// The first line with bytes that should have been UTF-8 and are not.
    pub stray_line: Option<u32>,
    /// Whether bytes that are not of the encoding follow the block.
    is_undecodable: bool,
    /// How much of the block has been consumed, and in how much of that lines have been counted.
    at: usize,
    counted: usize,
    line: u64,
    line_end: u8,
    token_size: u64,
    max_token_size: u64,
}

impl<'r> Source<'r> {
    pub fn new(
        input: &'r mut (dyn Read + Send),
        encoding: Encoding,
        max_token_size: u64,
    ) -> Result<Self, Error> {
        let mut source = Self {
            input,
            decoder: None,
            block: Vec::new(),
            held: Vec::new(),
            stray_line: None,
            is_undecodable: false,
            at: 0,
            counted: 0,
            line: 1,
            line_end: b'\n',
            token_size: 0,
            max_token_size,
        };
        source.input.take(BLOCK as u64).read_to_end(&mut source.block)?;
        if matches!(encoding, Encoding::Plain) {
            source.decoder = declared(&source.block)?;
        }
        if source.block.contains(&b'\r') && !source.block.contains(&b'\n') {
            source.line_end = b'\r';
        }
        source.decode();
        Ok(source)
    }

    /// Gives the line on which it begins.
    #[inline]
    pub fn begin_token(&mut self) -> u32 {
        self.token_size = 0;
        self.count_lines();
        u32::try_from(self.line).unwrap_or(u32::MAX)
    }

    #[inline]
    pub fn is_past_limit(&self) -> bool {
        self.token_size > self.max_token_size
    }

    #[inline]
    fn count_lines(&mut self) {
        let passed = &self.block[std::mem::replace(&mut self.counted, self.at)..self.at];
        self.line += passed.iter().filter(|&&it| it == self.line_end).count() as u64;
    }

    #[cold]
    fn next_block(&mut self) -> io::Result<()> {
        self.count_lines();
        self.block.clear();
        (self.at, self.counted) = (0, 0);
        if self.is_past_limit() {
            return Ok(());
        }
        if !self.is_undecodable {
            self.block.append(&mut self.held);
            self.input.take(BLOCK as u64).read_to_end(&mut self.block)?;
            self.decode();
        }
        match self.is_undecodable && self.block.is_empty() {
            true => Err(io::Error::other(Undecodable)),
            false => Ok(()),
        }
    }

    fn decode(&mut self) {
        let Some(decoder) = &mut self.decoder else { return self.mend() }; // No encoding grows by more than three times, and a character may be held over.
        let mut text = String::with_capacity(3 * self.block.len() + 16);
        let (result, _) =
            decoder.decode_to_string_without_replacement(&self.block, &mut text, false);
        self.is_undecodable = result != DecoderResult::InputEmpty;
        self.block = text.into_bytes();
    }

    /// Reads what is not UTF-8 as Windows-1252, as the reader of the other format does.
    fn mend(&mut self) {
        let Err(error) = str::from_utf8(&self.block) else { return };
        let tail = self.block.utf8_chunks().last().map_or(0, |it| it.invalid().len());
        if self.block.len() >= BLOCK {
            self.held = self.block.split_off(self.block.len() - tail);
        }
        if error.valid_up_to() < self.block.len() {
            let before =
                self.block[..error.valid_up_to()].iter().filter(|&&it| it == self.line_end).count();
            self.stray_line
                .get_or_insert(u32::try_from(self.line + before as u64).unwrap_or(u32::MAX));
            let pieces = self
                .block
                .utf8_chunks()
                .map(|it| it.valid().to_owned() + &crate::base::code_page::decode(it.invalid()));
            self.block = pieces.collect::<String>().into_bytes();
        }
    }
}

/// A decoder for the encoding that the XML declaration names, unless the bytes are UTF-8.
fn declared(start: &[u8]) -> Result<Option<Decoder>, Error> {
    let label = || {
        let declaration =
            start.trim_ascii_start().strip_prefix(b"<?xml")?.split(|&it| it == b'>').next()?;
        let rest = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
        rest.split(|it| b"\"'".contains(it)).nth(1)
    };
    let Some(label) = label() else { return Ok(None) };
    let encoding = encoding_rs::Encoding::for_label_no_replacement(label).ok_or_else(|| {
        let label = printable(&String::from_utf8_lossy(label));
        Error::Unsupported(format!("line 1: the encoding `{label:.60}` is not known"))
    })?;
    // A declaration that reads as ASCII is not in UTF-16, whatever it says.
    let is_utf8 = encoding.output_encoding() == encoding_rs::UTF_8;
    Ok((!is_utf8).then(|| encoding.new_decoder_without_bom_handling()))
}

#[derive(Debug)]
struct Undecodable;

impl std::fmt::Display for Undecodable {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("the bytes are not of the declared encoding")
    }
}

impl std::error::Error for Undecodable {}

pub fn is_undecodable(error: &io::Error) -> bool {
    error.get_ref().is_some_and(|it| it.is::<Undecodable>())
}

impl BufRead for Source<'_> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.at == self.block.len() {
            self.next_block()?;
        }
        Ok(&self.block[self.at..])
    }

    #[inline]
    fn consume(&mut self, count: usize) {
        self.at += count;
        self.token_size += count as u64;
    }
}

impl Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
