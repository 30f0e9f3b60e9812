//! Looking at eight bytes at once, with no branch on each: the lengths of tokens cannot be predicted.

const EACH: u64 = u64::MAX / 0xFF;
const TOP_BITS: u64 = EACH * 0x80;

const TENS: [u64; 9] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

/// Eight bytes, the first in the lowest place.
#[derive(Clone, Copy)]
pub struct Word(u64);

impl Word {
    /// Zeros stand for what is past the end.
    #[inline(always)]
    pub fn at(input: &[u8], at: usize) -> Self {
        match input.get(at..at + 8).and_then(<[u8]>::first_chunk) {
            Some(bytes) => Self(u64::from_le_bytes(*bytes)),
            None => Self::last(input, at),
        }
    }

    #[cold]
    fn last(input: &[u8], at: usize) -> Self {
        let rest = input.get(at..).unwrap_or_default();
        Self(rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)))
    }

    /// The first `count` bytes, and zeros after them.
    #[inline(always)]
    pub fn first(self, count: usize) -> u64 {
        self.0 & !u64::MAX.unbounded_shl(8 * count as u32)
    }

    /// How many bytes come before the first that is `byte`.
    #[inline(always)]
    pub fn before(self, byte: u8) -> usize {
        before_mark(self.equal(byte))
    }

    /// How many bytes come before the first that is `byte` or a control character.
    #[cfg(feature = "xml")]
    #[inline(always)]
    pub fn in_line_before(self, byte: u8) -> usize {
        before_mark(self.below(b' ') | self.equal(byte))
    }

    /// How many bytes stand for themselves in a string, from the first on.
    #[inline(always)]
    pub fn plain_text(self) -> usize {
        let from_delete = self.0 | self.0.wrapping_add(EACH);
        before_mark(self.below(b' ') | from_delete | self.equal(b'\'') | self.equal(b'\\'))
    }

    /// How many bytes may be part of a name in XML, from the first on.
    #[cfg(feature = "xml")]
    #[inline(always)]
    pub fn xml_name(self) -> usize {
        before_mark(self.below(b'-') | self.equal(b'/') | self.equal(b'=') | self.equal(b'>'))
    }

    /// How many digits it begins with, and their value.
    #[inline(always)]
    fn digits(self) -> (usize, u64) {
        let values = self.0 ^ (EACH * u64::from(b'0'));
        // Adding 118 sets the top bit of a byte above 9.
        let count = before_mark(values | values.wrapping_add(EACH * 118));
        let digits = values.unbounded_shl(64 - 8 * count as u32);
        // Neighbours are joined: digits to pairs, those to fours, and those to eight.
        let pairs = (digits * 10 + (digits >> 8)) & 0x00FF_00FF_00FF_00FF;
        let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
        (count, (fours & 0xFFFF) * 10_000 + (fours >> 32))
    }

    #[inline(always)]
    fn equal(self, byte: u8) -> u64 {
        Self(self.0 ^ (EACH * u64::from(byte))).below(1)
    }

    #[inline(always)]
    fn below(self, limit: u8) -> u64 {
        self.0.wrapping_sub(EACH * u64::from(limit)) & !self.0
    }
}

/// A byte is marked by its top bit. Only the first mark is sure, as a carry may follow it.
#[inline(always)]
fn before_mark(marks: u64) -> usize {
    (marks & TOP_BITS).trailing_zeros() as usize / 8
}

/// Appends the digits at `start` to `value`, which may wrap, and gives where they end.
#[inline(always)]
pub fn digits(input: &[u8], start: usize, value: &mut u64) -> usize {
    let mut at = start;
    loop {
        let (count, digits) = Word::at(input, at).digits();
        *value = value.wrapping_mul(TENS[count]).wrapping_add(digits);
        at += count;
        if count < 8 {
            return at;
        }
    }
}

/// Where the bytes from `start` on end that stand for themselves in a string.
#[inline(always)]
pub fn plain_text(input: &[u8], start: usize) -> usize {
    run(input, start, Word::plain_text)
}

/// Where the bytes from `start` on end that `count` accepts. It must refuse a zero.
#[inline(always)]
pub fn run(input: &[u8], start: usize, count: impl Fn(Word) -> usize) -> usize {
    let mut at = start;
    loop {
        let count = count(Word::at(input, at));
        at += count;
        if count < 8 {
            return at;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_agree_with_single_bytes() {
        let is_plain = |byte: &&u8| matches!(byte, b' '..=b'~') && !b"'\\".contains(byte);
        for (first, second) in (0..=u16::MAX).map(|pair| pair.to_le_bytes().into()) {
            for lead in [0, 3, 7] {
                let text = [&b"1234567"[..lead], &[first, second], b"89"].concat();
                assert_eq!(plain_text(&text, 0), text.iter().take_while(is_plain).count());
                let count = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
                assert_eq!(digits(&text, 0, &mut 0), count);
                let bracket = text.iter().position(|&byte| byte == b'(').unwrap_or(8);
                assert_eq!(Word::at(&text, 0).before(b'('), bracket.min(8));
            }
        }
    }
}
