//! Arithmetic. A result that has no meaning is `?`; one that does not fit ends the rule unevaluated.

use super::{Operand, give_up, step};
use crate::data::typed::Datum;
use crate::{Number, Value};

/// `INTEGER`, `REAL` or `NUMBER`.
pub trait Numeric: Copy {
    fn apply(
        self,
        other: Self,
        whole: fn(i64, i64) -> Option<i64>,
        real: fn(f64, f64) -> f64,
    ) -> Option<Self>;

    fn to_real(self) -> f64;
}

impl Numeric for i64 {
    #[inline]
    fn apply(
        self,
        other: Self,
        whole: fn(i64, i64) -> Option<i64>,
        _: fn(f64, f64) -> f64,
    ) -> Option<Self> {
        whole(self, other).or_else(|| give_up("an integer overflows"))
    }

    #[inline]
    fn to_real(self) -> f64 {
        self as f64
    }
}

impl Numeric for f64 {
    #[inline]
    fn apply(
        self,
        other: Self,
        _: fn(i64, i64) -> Option<i64>,
        real: fn(f64, f64) -> f64,
    ) -> Option<Self> {
        finite(real(self, other))
    }

    #[inline]
    fn to_real(self) -> f64 {
        self
    }
}

impl Numeric for Number {
    fn apply(
        self,
        other: Self,
        whole: fn(i64, i64) -> Option<i64>,
        real: fn(f64, f64) -> f64,
    ) -> Option<Self> {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => a.apply(b, whole, real).map(Self::Integer),
            _ => self.to_real().apply(other.to_real(), whole, real).map(Self::Real),
        }
    }

    fn to_real(self) -> f64 {
        self.into()
    }
}

#[inline]
pub(super) fn finite(value: f64) -> Option<f64> {
    match value {
        _ if value.is_finite() => Some(value),
        _ if value.is_nan() => None,
        _ => give_up("a real overflows"),
    }
}

/// A number that may be `?`.
pub trait NumericOperand<'m>: Operand<'m, Datum: Numeric> {
    /// `+`.
    #[inline]
    fn plus(self, other: impl Operand<'m, Datum = Self::Datum>) -> Option<Self::Datum> {
        self.known()?.apply(other.known()?, i64::checked_add, |a, b| a + b)
    }

    /// `-`.
    #[inline]
    fn minus(self, other: impl Operand<'m, Datum = Self::Datum>) -> Option<Self::Datum> {
        self.known()?.apply(other.known()?, i64::checked_sub, |a, b| a - b)
    }

    /// `*`.
    #[inline]
    fn times(self, other: impl Operand<'m, Datum = Self::Datum>) -> Option<Self::Datum> {
        self.known()?.apply(other.known()?, i64::checked_mul, |a, b| a * b)
    }

    /// `**`. A negative power of an integer is no integer, and so `?`.
    #[inline]
    fn to_the(self, exponent: impl Operand<'m, Datum = Self::Datum>) -> Option<Self::Datum> {
        let (base, exponent) = (self.known()?, exponent.known()?);
        let is_whole = base.into_value().as_i64().is_some();
        if exponent.to_real() < 0.0 && (is_whole || base.to_real() == 0.0) {
            return None;
        }
        base.apply(exponent, |a, b| a.checked_pow(b.try_into().ok()?), f64::powf)
    }

    /// Unary `-`.
    #[inline]
    fn negated(self) -> Option<Self::Datum> {
        self.known()?.apply(self.known()?, |a, _| a.checked_neg(), |a, _| -a)
    }

    /// `ABS`.
    #[inline]
    fn absolute(self) -> Option<Self::Datum> {
        self.known()?.apply(self.known()?, |a, _| a.checked_abs(), |a, _| a.abs())
    }

    /// `/`.
    #[inline]
    fn divided_by(self, divisor: impl Operand<'m, Datum: Numeric>) -> Option<f64> {
        let divisor = Some(divisor.known()?.to_real()).filter(|&divisor| divisor != 0.0)?;
        finite(self.known()?.to_real() / divisor)
    }

    /// The integer part, which is what `DIV` and `MOD` see of a real.
    #[inline]
    fn truncated(self) -> Option<i64> {
        let number = self.known()?;
        number.into_value().as_i64().or(Some(number.to_real() as i64))
    }

    /// `DIV`, which rounds down.
    fn quotient(self, divisor: impl NumericOperand<'m>) -> Option<i64> {
        let (dividend, divisor) = (self.truncated()?, divisor.truncated()?);
        dividend.minus(dividend.modulo(divisor))?.checked_div(divisor)
    }

    /// `MOD`, whose result has the sign of the divisor.
    fn modulo(self, divisor: impl NumericOperand<'m>) -> Option<i64> {
        let (dividend, divisor) = (self.truncated()?, divisor.truncated()?);
        let remainder = (divisor != 0).then(|| dividend.wrapping_rem(divisor))?;
        Some(if remainder != 0 && (remainder < 0) != (divisor < 0) {
            remainder + divisor
        } else {
            remainder
        })
    }

    /// `ODD`.
    fn is_odd(self) -> crate::Logical {
        self.truncated().map(|whole| whole % 2 != 0).into()
    }
}

impl<'m, O: Operand<'m, Datum: Numeric>> NumericOperand<'m> for O {}

/// The values of `REPEAT i := from TO to`. There are none if a bound is `?`.
#[inline]
pub fn range<'m>(from: impl Operand<'m, Datum = i64>, to: impl Operand<'m, Datum = i64>) -> Steps {
    range_by(from, to, 1)
}

/// The values of `REPEAT i := from TO to BY by`.
#[inline]
pub fn range_by<'m>(
    from: impl Operand<'m, Datum = i64>,
    to: impl Operand<'m, Datum = i64>,
    by: impl Operand<'m, Datum = i64>,
) -> Steps {
    match (to.known(), by.known()) {
        (Some(to), Some(by)) if by != 0 => Steps { next: from.known(), to, by },
        _ => Steps { next: None, to: 0, by: 1 },
    }
}

/// The values of `REPEAT x := from TO to BY by`, where not all three are known to be integers.
pub fn range_of_numbers<'m, T: Datum<'m>>(
    from: Value<'m>,
    to: Value<'m>,
    by: Value<'m>,
) -> impl Iterator<Item = T> {
    let [from, to, by] = [from, to, by].map(Number::from_value);
    // Each is computed from the first, so that rounding errors do not add up.
    (0..).map_while(move |turn| {
        let value = from.plus(by.times(Number::Integer(turn)))?;
        let is_within = match by?.to_real() {
            0.0 => return None,
            0.0.. => value.at_most(to),
            _ => value.at_least(to),
        };
        (is_within.is_true() && step()).then(|| value.convert())?
    })
}

pub struct Steps {
    next: Option<i64>,
    to: i64,
    by: i64,
}

impl Iterator for Steps {
    type Item = i64;

    #[inline]
    fn next(&mut self) -> Option<i64> {
        let is_within =
            |value: &i64| if self.by > 0 { *value <= self.to } else { *value >= self.to };
        let value = self.next.filter(|value| is_within(value) && step())?;
        self.next = value.checked_add(self.by);
        Some(value)
    }
}
