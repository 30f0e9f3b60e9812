//! Why a job could not be done. What is wrong within a model is a [`Finding`](crate::Finding).

use std::{fmt, io, path::PathBuf};

use crate::base::text::{near_miss, printable};

/// Why a model could not be read, edited or written.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The system refused to read or write.
    #[non_exhaustive]
    Io {
        /// The file, where there is one.
        path: Option<PathBuf>,
        /// The system's reason.
        source: io::Error,
    },
    /// The input is something else than a model, for this reason.
    NotAModel(String),
    /// The header names a schema that this kind of model does not have.
    #[non_exhaustive]
    UnknownSchema {
        /// What the header says.
        name: String,
        /// The schemas that would do.
        known: Vec<&'static str>,
        /// If `name` is of a withdrawn version, the schema that is most like it.
        nearest: Option<&'static str>,
    },
    /// The input is past one of the limits of [`ReadOptions`](crate::ReadOptions).
    #[non_exhaustive]
    Limit {
        /// Which one.
        limit: Limit,
        /// What it is set to.
        value: u64,
        /// Where it was passed.
        line: Option<u32>,
    },
    /// An [`Id`](crate::Id) is not of this model.
    ForeignId,
    /// An [`Id`](crate::Id) is of an instance that has been removed.
    #[non_exhaustive]
    Removed {
        /// The number that it had.
        number: u64,
    },
    /// An instance cannot be removed, as others refer to it.
    #[non_exhaustive]
    Referenced {
        /// Its number.
        number: u64,
        /// Their numbers.
        referrers: Vec<u64>,
    },
    /// An instance does not fit its struct, as a mandatory value is absent or of a wrong type.
    #[non_exhaustive]
    IllTyped {
        /// Its number.
        number: u64,
        /// The attribute.
        attribute: &'static str,
        /// The value that it has.
        found: String,
    },
    /// A name is not that of an entity, an attribute or an item, whichever was wanted.
    UnknownName(String),
    /// A value is not one of its type.
    InvalidValue(String),
    /// The library has no way to do this.
    Unsupported(String),
    /// A file could not hold this value, or the attribute cannot be set.
    Unwritable(String),
}

/// A limit on the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`ReadOptions::max_nesting`](crate::ReadOptions::max_nesting).
    Nesting,
    /// [`ReadOptions::max_token_size`](crate::ReadOptions::max_token_size).
    TokenSize,
    /// [`ReadOptions::max_unzipped_size`](crate::ReadOptions::max_unzipped_size).
    UnzippedSize,
    /// [`ReadOptions::max_syntax_errors`](crate::ReadOptions::max_syntax_errors).
    SyntaxErrors,
    /// What a model can hold at all.
    Capacity,
}

impl Error {
    pub(crate) fn unknown<'k>(
        what: String,
        name: &str,
        known: impl Iterator<Item = &'k str>,
    ) -> Self {
        Self::UnknownName(format!("`{}` is no {what}{}", printable(name), near_miss(name, known)))
    }

    pub(crate) fn at(self, file: &std::path::Path) -> Self {
        match self {
            Self::Io { path: None, source } => Self::Io { path: Some(file.to_owned()), source },
            other => other,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io { path: Some(path), source } => write!(f, "{}: {source}", path.display()),
            Self::Io { path: None, source } => source.fmt(f),
            Self::NotAModel(why) => write!(f, "not a model: {why}"),
            Self::UnknownSchema { name, nearest: Some(nearest), .. } => {
                write!(f, "the schema {} was withdrawn; the nearest is {nearest}", printable(name))
            }
            Self::UnknownSchema { name, known, .. } => {
                write!(f, "the schema is `{}`, not {}", printable(name), known.join(" or "))
            }
            Self::Limit { limit, value, line } => {
                if let Some(line) = line {
                    write!(f, "line {line}: ")?;
                }
                match limit {
                    Limit::Nesting => write!(f, "lists are nested past the limit of {value} levels"),
                    Limit::TokenSize => write!(f, "a token is longer than the limit of {value} bytes"),
                    Limit::UnzippedSize => write!(f, "the unzipped size is past the limit of {value} bytes"),
                    Limit::SyntaxErrors => write!(f, "there are more syntax errors than the limit of {value}"),
                    Limit::Capacity => f.write_str(
                        "a model holds at most 2^31 values, 2 GiB of text, 65,535 kinds of instance \
                         and numbers below 2^64",
                    ),
                }
            }
            Self::ForeignId => f.write_str("the id is not of an instance of this model"),
            Self::Removed { number } => write!(f, "#{number} has been removed"),
            Self::Referenced { number, referrers } => {
                let first: Vec<String> =
                    referrers.iter().take(10).map(|referrer| format!("#{referrer}")).collect();
                write!(f, "#{number} is still referred to by {}", first.join(", "))?;
                match referrers.len() - first.len() {
                    0 => Ok(()),
                    more => write!(f, " and {more} more"),
                }
            }
            Self::IllTyped { number, attribute, found } => {
                write!(f, "#{number} does not fit its struct: {attribute} is {found}")
            }
            Self::UnknownName(why)
            | Self::InvalidValue(why)
            | Self::Unsupported(why)
            | Self::Unwritable(why) => f.write_str(why),
        }
    }
}

/// The message includes that of the system's error, so that is not given again as a source.
impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(source: io::Error) -> Self {
        Self::Io { path: None, source }
    }
}
