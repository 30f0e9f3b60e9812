//! Numbers and references.

use super::{
    deviation::Deviation,
    parser::{Parsed, Parser},
};
use crate::{
    data::store::{Cell, Tag},
    format::words,
};

/// The powers of ten that a real holds exactly.
const POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// So many digits always fit in 63 bits.
pub const SAFE_DIGITS: usize = 18;

/// The real of `count` digits that are `mantissa`, times ten to the power of `scale`. `None` unless
/// that takes one operation on two exact values, which is rounded right.
#[inline(always)]
pub fn exact_real(mantissa: u64, count: usize, scale: i64) -> Option<f64> {
    let power = POWERS.get(usize::try_from(scale.unsigned_abs()).ok()?)?;
    let mantissa =
        (count <= SAFE_DIGITS && mantissa < 1 << 53).then_some(mantissa as i64 as f64)?;
    Some(if scale < 0 { mantissa / power } else { mantissa * power })
}

/// Signs come at random in coordinates, so a branch on them would be slow.
#[inline(always)]
pub fn signed(size: f64, is_negative: bool) -> f64 {
    f64::from_bits(size.to_bits() | u64::from(is_negative) << 63)
}

#[inline(never)]
pub fn any_real(written: &[u8]) -> Option<f64> {
    str::from_utf8(written).ok()?.parse().ok().filter(|real: &f64| real.is_finite())
}

impl Parser<'_, '_> {
    /// Appends the digits here to `value`, which may wrap, and gives their count.
    #[inline(always)]
    fn digits(&mut self, value: &mut u64) -> usize {
        let start = self.at;
        self.at = words::digits(self.input, start, value);
        self.at - start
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

        let value = match exact_real(mantissa, whole + fraction, exponent - fraction as i64) {
            Some(size) => Some(signed(size, is_negative)),
            None => any_real(&self.input[start..self.at]),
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
