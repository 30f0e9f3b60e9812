//! Numbers that may be of either kind.

/// EXPRESS's `NUMBER`. It stays an integer or a real, as it was written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    /// An `INTEGER`.
    Integer(i64),
    /// A `REAL`.
    Real(f64),
}

impl From<Number> for f64 {
    fn from(number: Number) -> Self {
        match number {
            Number::Integer(value) => value as f64,
            Number::Real(value) => value,
        }
    }
}

impl From<i64> for Number {
    fn from(value: i64) -> Self {
        Self::Integer(value)
    }
}

impl From<f64> for Number {
    fn from(value: f64) -> Self {
        Self::Real(value)
    }
}

impl std::fmt::Display for Number {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Integer(value) => value.fmt(f),
            Self::Real(value) => value.fmt(f),
        }
    }
}
