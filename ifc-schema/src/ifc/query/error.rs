//! A mistake in a selector or a key, with its place.

use std::{fmt, ops::Range};

use crate::{Error, printable};

/// A mistake in a selector or in the key of a column.
///
/// It displays as three lines: the message, the line that has the mistake, and carets under that.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct QueryError {
    /// What is wrong.
    pub message: String,
    /// The selector or the key.
    pub text: String,
    /// The bytes of `text` that are wrong.
    pub span: Range<usize>,
}

/// A [`QueryError`] that does not know its text yet.
pub struct Mistake {
    pub message: String,
    pub span: Range<usize>,
}

impl Mistake {
    pub fn new(message: impl ToString, span: &Range<usize>) -> Self {
        Self { message: message.to_string(), span: span.clone() }
    }

    pub fn within(self, text: &str) -> QueryError {
        QueryError { message: self.message, text: text.to_owned(), span: self.span }
    }
}

impl fmt::Display for QueryError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (before, rest) =
            self.text.split_at_checked(self.span.start).unwrap_or((&self.text, ""));
        let before = printable(before.rsplit('\n').next().unwrap_or_default());
        let rest = rest.lines().next().unwrap_or_default();
        let wrong = printable(rest.get(..self.span.len()).unwrap_or(rest));
        let indent = " ".repeat(before.chars().count());
        let carets = "^".repeat(wrong.chars().count().max(1));
        write!(f, "{}\n  {before}{}\n  {indent}{carets}", printable(&self.message), printable(rest))
    }
}

impl std::error::Error for QueryError {}

impl From<QueryError> for Error {
    fn from(error: QueryError) -> Self {
        Self::InvalidValue(error.to_string())
    }
}
