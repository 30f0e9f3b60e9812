//! From offsets to lines and columns. LF, CR LF and a bare CR each end a line.

/// Both count from 0, the column in characters.
#[derive(Clone, Copy, Debug, Default)]
pub struct Place {
    pub line: usize,
    pub column: usize,
}

impl Place {
    /// This place of a chunk, in a file where the chunk starts at `start`.
    pub fn after(self, start: Place) -> Place {
        let indent = if self.line == 0 { start.column } else { 0 };
        Place { line: start.line + self.line, column: indent + self.column }
    }

    /// The line and the column as people count them.
    pub fn for_people(self) -> (u32, u32) {
        let count = |index: usize| u32::try_from(index + 1).unwrap_or(u32::MAX);
        (count(self.line), count(self.column))
    }
}

/// Answers for offsets that never go down, in one pass over the text.
pub struct Locator<'a> {
    text: &'a [u8],
    offset: usize,
    place: Place,
    has_bare_returns: bool,
}

impl<'a> Locator<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        let pairs = text.iter().zip(text.get(1..).unwrap_or_default());
        let has_bare_returns = text.last() == Some(&b'\r')
            || pairs
                .fold(0, |found, (&a, &b)| found | (u8::from(a == b'\r') & u8::from(b != b'\n')))
                != 0;
        Self { text, offset: 0, place: Place::default(), has_bare_returns }
    }

    /// A locator for the same text that starts again.
    pub fn restarted(&self) -> Self {
        Self { offset: 0, place: Place::default(), ..*self }
    }

    /// The column is of no use after this.
    #[inline]
    pub fn line(&mut self, offset: usize) -> usize {
        let range = std::mem::replace(&mut self.offset, offset)..offset;
        self.place.line += match self.has_bare_returns {
            true => range.filter(|&at| self.ends_line(at)).count(),
            false => memchr::memchr_iter(b'\n', &self.text[range]).count(),
        };
        self.place.line
    }

    /// Goes on from a later offset, whose line is known.
    pub fn jump(&mut self, offset: usize, line: usize) {
        (self.offset, self.place.line) = (offset, line);
    }

    pub fn place(&mut self, offset: usize) -> Place {
        let mut passed = &self.text[self.offset..offset];
        self.line(offset);
        if let Some(end) = memchr::memrchr2(b'\n', b'\r', passed) {
            (passed, self.place.column) = (&passed[end + 1..], 0);
        }
        self.place.column += match passed.is_ascii() {
            true => passed.len(),
            false => passed.iter().filter(|&&byte| byte & 0xC0 != 0x80).count(),
        };
        self.place
    }

    fn ends_line(&self, at: usize) -> bool {
        self.text[at] == b'\n' || (self.text[at] == b'\r' && self.text.get(at + 1) != Some(&b'\n'))
    }
}
