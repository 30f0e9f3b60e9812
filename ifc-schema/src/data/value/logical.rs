//! Three-valued logic.

use std::{fmt, ops::Not};

/// EXPRESS's `LOGICAL`. Only [`False`](Logical::False) violates a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Logical {
    /// `FALSE`.
    False,
    /// `UNKNOWN`.
    Unknown,
    /// `TRUE`.
    True,
}

impl Logical {
    /// `AND`. `other` is a truth value, or a closure that is called only if it can change the result.
    #[inline]
    pub fn and<T: Into<Logical>>(self, other: impl Deferred<T>) -> Self {
        if self == Self::False { self } else { self.min(other.evaluate().into()) }
    }

    /// `OR`. `other` is a truth value, or a closure that is called only if it can change the result.
    #[inline]
    pub fn or<T: Into<Logical>>(self, other: impl Deferred<T>) -> Self {
        if self == Self::True { self } else { self.max(other.evaluate().into()) }
    }

    /// `XOR`.
    #[inline]
    pub fn xor(self, other: impl Into<Logical>) -> Self {
        self.to_bool().zip(other.into().to_bool()).map(|(left, right)| left != right).into()
    }

    /// Whether it is `TRUE`, and neither `FALSE` nor `UNKNOWN`.
    #[inline]
    pub fn is_true(self) -> bool {
        self == Self::True
    }

    /// `None` for `UNKNOWN`.
    #[inline]
    pub fn to_bool(self) -> Option<bool> {
        (self != Self::Unknown).then_some(self == Self::True)
    }

    /// The name of the value in a file, between dots.
    pub(crate) fn letter(self) -> &'static str {
        ["F", "U", "T"][self as usize]
    }

    #[inline]
    pub(crate) fn from_letter(name: &[u8]) -> Option<Self> {
        match name {
            b"F" | b"f" => Some(Self::False),
            b"U" | b"u" => Some(Self::Unknown),
            b"T" | b"t" => Some(Self::True),
            _ => None,
        }
    }
}

/// A truth value, or a closure that gives one.
pub trait Deferred<T> {
    fn evaluate(self) -> T;
}

impl<T, F: FnOnce() -> T> Deferred<T> for F {
    #[inline(always)]
    fn evaluate(self) -> T {
        self()
    }
}

impl Deferred<Logical> for Logical {
    #[inline]
    fn evaluate(self) -> Self {
        self
    }
}

impl Deferred<bool> for bool {
    #[inline]
    fn evaluate(self) -> Self {
        self
    }
}

impl Not for Logical {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        self.to_bool().map(bool::not).into()
    }
}

impl From<bool> for Logical {
    #[inline]
    fn from(value: bool) -> Self {
        if value { Self::True } else { Self::False }
    }
}

impl<T: Into<Logical>> From<Option<T>> for Logical {
    #[inline]
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Unknown, T::into)
    }
}

impl fmt::Display for Logical {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["FALSE", "UNKNOWN", "TRUE"][*self as usize])
    }
}
