//! Standard output: its format, its colours and its buffer.

use std::{
    fmt,
    io::{self, BufWriter, Write},
};

use anstyle::{AnsiColor, Style};
use clap::ValueEnum;
use ifc_express::printable;
use serde::Serialize;

pub const ERROR: Style = AnsiColor::Red.on_default().bold();
pub const WARNING: Style = AnsiColor::Yellow.on_default().bold();
pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const MARGIN: Style = AnsiColor::Blue.on_default().bold();
pub const BOLD: Style = Style::new().bold();

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// For people
    Text,
    /// For programs: each line is one JSON object
    Json,
}

/// Styles in text for people pass only to a terminal, and not under `NO_COLOR`.
pub fn stdout(is_text: bool) -> BufWriter<Box<dyn Write + Send>> {
    type Stream = Box<dyn Write + Send>;
    let stream: Stream = match anstream::AutoStream::choice(&io::stdout()) {
        _ if !is_text => Box::new(io::stdout()),
        // Taking the styles out leaves small pieces, of which each line would be a call to the system.
        anstream::ColorChoice::Never => {
            Box::new(anstream::StripStream::new(Box::new(BufWriter::new(io::stdout())) as Stream))
        }
        _ => Box::new(anstream::stdout()),
    };
    BufWriter::with_capacity(1 << 16, stream)
}

pub fn stderr() -> BufWriter<Box<dyn Write + Send>> {
    BufWriter::new(Box::new(anstream::stderr()))
}

/// Prints a line to standard error. If that is closed, there is nobody left to tell.
pub fn tell(line: fmt::Arguments<'_>) {
    _ = writeln!(anstream::stderr(), "{line}");
}

pub fn warn(message: &str) {
    tell(format_args!("{WARNING}warning{WARNING:#}: {}", printable(message)));
}

pub fn json_line(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut *out, Escaping))?;
    out.write_all(b"\n")
}

/// Also escapes the control characters that JSON allows as they are, since a terminal obeys them.
struct Escaping;

impl serde_json::ser::Formatter for Escaping {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        let is_special = |character: char| {
            character.is_control() || matches!(character, '\u{2028}' | '\u{2029}')
        };
        if fragment.bytes().fold(true, |all, byte| all & (byte < 0x7F)) {
            return out.write_all(fragment.as_bytes());
        }
        fragment.chars().try_for_each(|character| {
            if is_special(character) {
                write!(out, "\\u{:04x}", u32::from(character))
            } else {
                write!(out, "{character}")
            }
        })
    }
}

/// "1 error", "44,249 instances".
pub fn counted(count: usize, noun: &str) -> String {
    let digits = count.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    format!("{} {noun}{}", groups.join(","), if count == 1 { "" } else { "s" })
}
