//! The built-in functions on reals. Outside its domain, each gives `?`.

use super::{
    NumericOperand, Operand,
    arithmetic::{Numeric, finite},
};

macro_rules! functions {
    ($($name:ident = $method:ident,)*) => {$(
        #[inline]
        pub fn $name<'m>(number: impl Operand<'m, Datum = f64>) -> Option<f64> {
            let result = number.known()?.$method();
            if result == f64::NEG_INFINITY { None } else { finite(result) }
        }
    )*};
}

functions! {
    acos = acos,
    asin = asin,
    cos = cos,
    exp = exp,
    log = ln,
    log10 = log10,
    log2 = log2,
    sin = sin,
    sqrt = sqrt,
    tan = tan,
}

/// From -π/2 to π/2.
pub fn atan<'m>(
    rise: impl Operand<'m, Datum = f64>,
    run: impl Operand<'m, Datum = f64>,
) -> Option<f64> {
    finite((rise.known()? / (run.known()? + 0.0)).atan())
}

/// A number in the place of an integer, such as `n / 2`. It is `?` if it has a fraction.
pub fn whole<'m>(number: impl NumericOperand<'m>) -> Option<i64> {
    let real = number.known()?.to_real();
    number.truncated().filter(|&whole| whole as f64 == real)
}
