//! The input as UTF-8, with its lines counted and its tokens bounded.

use std::{
    collections::VecDeque,
    io::{self, BufRead, Read},
};

use encoding_rs::{Decoder, DecoderResult};

use crate::{
    Error, ReadOptions,
    base::encoding::{self, Encoding},
    format::content::Stored,
};

const BLOCK: usize = 64 << 10;

pub struct Source<'r> {
    input: &'r mut (dyn Read + Send),
    /// What a run has taken from the input and not used.
    unread: VecDeque<u8>,
    /// For an encoding other than UTF-8.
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
        stored: Stored,
        options: &ReadOptions,
    ) -> Result<Self, Error> {
        let mut source = Self {
            input,
            unread: VecDeque::new(),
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
            max_token_size: options.max_token_size,
        };
        source.input.take(BLOCK as u64).read_to_end(&mut source.block)?;
        if stored == Stored::Plain {
            let encoding = match options.encoding {
                None => Encoding::declared(&source.block)?,
                named => named.filter(|&named| named != Encoding::UTF_8),
            };
            source.decoder = encoding.map(|encoding| encoding.0.new_decoder_without_bom_handling());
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

    /// A line end, the indentation of the next tag and its `<`. `None` if that begins no line, or
    /// the input has to be decoded.
    pub fn next_opening(&self) -> Option<Vec<u8>> {
        let rest = &self.block[self.at..];
        let tag = rest.iter().position(|byte| !byte.is_ascii_whitespace())?;
        let line_end = memchr::memrchr(b'\n', &rest[..tag])?;
        let is_plain = self.decoder.is_none() && self.line_end == b'\n';
        (is_plain && rest[tag] == b'<').then(|| rest[line_end..=tag].to_vec())
    }

    /// Gives up what has been read and not consumed, with the line on which that begins.
    pub fn take_rest(&mut self) -> (Vec<u8>, u64) {
        self.count_lines();
        let mut rest = self.block.split_off(self.at);
        rest.append(&mut self.held);
        (rest, self.line)
    }

    /// The input after the block.
    pub fn unparsed(&mut self) -> impl Read {
        (&mut self.unread).chain(&mut self.input)
    }

    /// The reverse of [`take_rest`](Self::take_rest).
    pub fn put_back(&mut self, mut rest: Vec<u8>, line: u64) {
        rest.extend(&self.unread);
        (self.unread, self.line) = (rest.into(), line);
    }

    #[inline]
    fn count_lines(&mut self) {
        let passed = &self.block[std::mem::replace(&mut self.counted, self.at)..self.at];
        self.line += passed.iter().filter(|&&byte| byte == self.line_end).count() as u64;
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
            let mut block = std::mem::take(&mut self.block);
            self.unparsed().take(BLOCK as u64).read_to_end(&mut block)?;
            self.block = block;
            self.decode();
        }
        match self.is_undecodable && self.block.is_empty() {
            true => Err(io::Error::other(Undecodable)),
            false => Ok(()),
        }
    }

    fn decode(&mut self) {
        let Some(decoder) = &mut self.decoder else { return self.mend() };
        let mut text = String::with_capacity(encoding::room_for(&self.block));
        let (result, _) =
            decoder.decode_to_string_without_replacement(&self.block, &mut text, false);
        self.is_undecodable = result != DecoderResult::InputEmpty;
        self.block = text.into_bytes();
    }

    /// Reads what is not UTF-8 as Windows-1252, as the reader of the other format does.
    fn mend(&mut self) {
        let Err(error) = str::from_utf8(&self.block) else { return };
        let tail = self.block.utf8_chunks().last().map_or(0, |chunk| chunk.invalid().len());
        if self.block.len() >= BLOCK {
            self.held = self.block.split_off(self.block.len() - tail);
        }
        if error.valid_up_to() < self.block.len() {
            let before = self.block[..error.valid_up_to()]
                .iter()
                .filter(|&&byte| byte == self.line_end)
                .count();
            self.stray_line
                .get_or_insert(u32::try_from(self.line + before as u64).unwrap_or(u32::MAX));
            let pieces = self
                .block
                .utf8_chunks()
                .map(|chunk| chunk.valid().to_owned() + &encoding::guess(chunk.invalid()));
            self.block = pieces.collect::<String>().into_bytes();
        }
    }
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
    error.get_ref().is_some_and(|inner| inner.is::<Undecodable>())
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
