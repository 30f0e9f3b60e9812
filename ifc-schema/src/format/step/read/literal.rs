//! Numbers and references.

use super::{
    deviation::Deviation,
    parser::{Parsed, Parser},
};
use crate::data::store::{Cell, Tag};

/// The powers of ten that a real holds exactly.
const POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// So many digits always fit in 63 bits.
const SAFE_DIGITS: usize = 18;

const TENS: [u64; 9] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

/// How many digits `bytes` begin with, and their value.
#[inline(always)]
fn leading_digits(bytes: [u8; 8]) -> (usize, u64) {
    const EACH: u64 = u64::MAX / 0xFF;
    let values = u64::from_le_bytes(bytes) ^ (EACH * u64::from(b'0'));
    // Adding 118 sets the top bit of a byte above 9. A carry can only follow such a byte.
    let count = ((values | values.wrapping_add(EACH * 118)) & (EACH * 0x80)).trailing_zeros() / 8;
    let digits = values.unbounded_shl(64 - 8 * count);
    // Neighbours are joined: digits to pairs, those to fours, and those to eight.
    let pairs = (digits * 10 + (digits >> 8)) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
    (count as usize, (fours & 0xFFFF) * 10_000 + (fours >> 32))
}

impl Parser<'_, '_> {
    /// Appends the digits here to `value`, which may wrap, and gives their count.
    #[inline(always)]
    fn digits(&mut self, value: &mut u64) -> usize {
        let (input, start) = (self.input, self.at);
        let mut at = start;
        // Eight bytes at once, with no branch on each, as the lengths of numbers cannot be predicted.
        while let Some(bytes) = input[at..].first_chunk() {
            let (count, digits) = leading_digits(*bytes);
            *value = value.wrapping_mul(TENS[count]).wrapping_add(digits);
            at += count;
            if count < 8 {
                self.at = at;
                return at - start;
            }
        }
        while let Some(digit @ 0..=9) = input.get(at).map(|byte| byte.wrapping_sub(b'0')) {
            *value = value.wrapping_mul(10).wrapping_add(digit.into());
            at += 1;
        }
        self.at = at;
        at - start
    }

    #[inline(always)]
    pub fn unsigned(&mut self) -> Option<u64> {
        let (start, mut value) = (self.at, 0);
        match self.digits(&mut value) {
            1..=SAFE_DIGITS => Some(value),
            _ => self.parse_since(start),
        }
    }

    #[inline(never)]
    fn parse_since<T: std::str::FromStr>(&self, start: usize) -> Option<T> {
        str::from_utf8(&self.input[start..self.at]).ok()?.parse().ok()
    }

    #[inline(always)]
    pub fn reference(&mut self) -> Option<Cell> {
        self.at += 1;
        let number = self.unsigned()?;
        Cell::number(number).or_else(|| Some(self.wide(Tag::WideNumber, &number)))
    }

    #[cold]
    fn wide(&mut self, tag: Tag, value: &dyn ToString) -> Cell {
        self.text(tag, value.to_string().as_bytes())
    }

    /// `None` if it is malformed or too large.
    #[inline]
    pub fn number(&mut self) -> Parsed<Option<Cell>> {
        let (start, is_negative) = (self.at, self.peek() == b'-');
        self.at += usize::from(matches!(self.peek(), b'-' | b'+'));
        let mut mantissa = 0;
        let whole = self.digits(&mut mantissa);
        if !matches!(self.peek(), b'.' | b'E' | b'e') {
            self.check_token(whole)?;
            return Ok(self.integer(start, whole, mantissa));
        }
        let mut is_standard = whole > 0 && self.peek() == b'.';
        self.at += usize::from(self.peek() == b'.');
        let fraction = self.digits(&mut mantissa);
        self.check_token(whole + fraction)?;
        let has_exponent = matches!(self.peek(), b'E' | b'e');
        is_standard &= self.peek() != b'e';
        let exponent = if has_exponent { self.exponent() } else { Some(0) };
        let Some(exponent) = exponent.filter(|_| whole + fraction > 0) else { return Ok(None) };

        // One exact operation on two exact values is rounded right.
        let scale = exponent - fraction as i64;
        let is_exact = whole + fraction <= SAFE_DIGITS && mantissa < 1 << 53;
        let value = match POWERS.get(scale.unsigned_abs() as usize) {
            Some(power) if is_exact => {
                let size =
                    if scale < 0 { mantissa as f64 / power } else { mantissa as f64 * power };
                Some(if is_negative { -size } else { size })
            }
            _ => self.parse_since(start).filter(|real: &f64| real.is_finite()),
        };
        if has_exponent && self.peek() == b'.' {
            (self.at, is_standard) = (self.at + 1, false);
        }
        if !is_standard {
            self.deviate(start, Deviation::RealForm);
        }
        Ok(value.map(Cell::real))
    }

    #[inline]
    fn integer(&mut self, start: usize, digits: usize, size: u64) -> Option<Cell> {
        self.has_integers = true;
        let value = match digits {
            1..=SAFE_DIGITS if self.input[start] == b'-' => -(size as i64),
            1..=SAFE_DIGITS => size as i64,
            _ => self.parse_since(start)?,
        };
        Cell::integer(value).or_else(|| Some(self.wide(Tag::WideInteger, &value)))
    }

    fn exponent(&mut self) -> Option<i64> {
        self.at += 1;
        let is_negative = self.peek() == b'-';
        self.at += usize::from(matches!(self.peek(), b'-' | b'+'));
        let size = self.unsigned()?.min(1 << 30) as i64;
        Some(if is_negative { -size } else { size })
    }
}
