//! How a command ends.

use std::{fmt, io};

use ifc_express::{Error, Limit, printable};

use crate::output::{ERROR, tell};

/// Of several files, the highest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Done = 0,
    Invalid = 1,
    Failed = 2,
}

/// Why a job could not be done.
#[derive(Clone)]
pub enum Failure {
    /// Whoever read the output has seen enough.
    ClosedPipe,
    Message(String),
    /// A message of several lines, such as one with a caret.
    Lines(String),
}

impl Failure {
    /// The library's error, with the option that helps.
    pub fn of(error: Error) -> Self {
        let advice = match &error {
            Error::Io { source, .. } if source.kind() == io::ErrorKind::BrokenPipe => {
                return Self::ClosedPipe;
            }
            Error::UnknownSchema { nearest: Some(name), .. } => {
                format!("; `--schema {name}` reads it as that")
            }
            Error::UnknownSchema { .. } => "; `--schema NAME` reads it as one of those".to_owned(),
            Error::Limit { limit: Limit::Nesting, .. } => " (--max-nesting)".to_owned(),
            Error::Limit { limit: Limit::TokenSize, .. } => " (--max-token-size)".to_owned(),
            Error::Limit { limit: Limit::UnzippedSize, .. } => " (--max-unzipped-size)".to_owned(),
            Error::Limit { limit: Limit::SyntaxErrors, .. } => " (--max-syntax-errors)".to_owned(),
            _ => String::new(),
        };
        Self::Message(format!("{error}{advice}"))
    }

    pub fn in_lines(error: impl fmt::Display) -> Self {
        Self::Lines(error.to_string())
    }

    pub fn in_file(self, name: &str) -> Self {
        match self {
            Self::Message(message) => Self::Message(format!("{name}: {message}")),
            Self::ClosedPipe | Self::Lines(_) => self,
        }
    }

    pub fn report(&self) -> Status {
        match self {
            Self::ClosedPipe => Status::Done,
            Self::Lines(lines) => {
                let lines = Vec::from_iter(lines.lines().map(printable)).join("\n");
                crate::output::tell(format_args!("{ERROR}error{ERROR:#}: {lines}"));
                Status::Failed
            }
            Self::Message(message) => {
                tell(format_args!("{ERROR}error{ERROR:#}: {}", printable(message)));
                Status::Failed
            }
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::of(error.into()).in_file("standard output")
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ClosedPipe => f.write_str("the pipe is closed"),
            Self::Message(message) | Self::Lines(message) => f.write_str(message),
        }
    }
}
