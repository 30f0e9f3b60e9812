//! File formats: telling them by their content, unwrapping them, and writing files safely.

mod document;
mod encoding;
mod file;
mod options;
mod step;
#[cfg(feature = "xml")]
mod xml;
#[cfg(feature = "zip")]
mod zip;

use std::{
    io::{Read, Write},
    path::Path,
};

use self::encoding::Encoding;
pub use self::{
    document::{Document, Origin},
    file::replace,
    options::ReadOptions,
};
use crate::{
    Error,
    base::utf16,
    data::{schema::Schema, store::Store},
};

/// A format in which a model can be written. When reading, the content tells the format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The clear text of ISO 10303-21: `.ifc`, `.stp`, `.step` or `.p21`.
    Step,
    /// That text in a zip archive: `.ifczip`. It needs the `zip` feature.
    Zip,
    /// ifcXML, for IFC4 and later: `.ifcxml` or `.xml`. It needs the `xml` feature.
    Xml,
}

impl Format {
    /// The format that the extension of `path` names, in any letter case.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        match path.as_ref().extension()?.to_ascii_lowercase().to_str()? {
            "ifc" | "stp" | "step" | "p21" => Some(Self::Step),
            "ifczip" => Some(Self::Zip),
            "ifcxml" | "xml" => Some(Self::Xml),
            _ => None,
        }
    }
}

/// Enough to pass any usual comment before the first keyword.
const PREVIEW: u64 = 4096;

fn preview(input: &mut (dyn Read + Send)) -> Result<Vec<u8>, Error> {
    let mut start = Vec::with_capacity(PREVIEW as usize);
    input.take(PREVIEW).read_to_end(&mut start)?;
    Ok(start)
}

pub(crate) fn read(
    input: &mut (dyn Read + Send),
    options: &ReadOptions,
    schemas: &[&'static Schema],
) -> Result<Document, Error> {
    let start = preview(input)?;
    let whole = &mut start.chain(input);
    match start[..] {
        #[cfg(feature = "zip")]
        [b'P', b'K', 3 | 5, 4 | 6, ..] => {
            zip::read(whole, options, |it| read_bytes(it, options, schemas))
        }
        _ => read_bytes(whole, options, schemas),
    }
}

fn read_bytes(
    input: &mut (dyn Read + Send),
    options: &ReadOptions,
    schemas: &[&'static Schema],
) -> Result<Document, Error> {
    let start = preview(input)?;
    match &start[..] {
        [0xEF, 0xBB, 0xBF, rest @ ..] => {
            read_text(&mut rest.chain(input), Encoding::Utf8WithMark, options, schemas)
        }
        [first @ 0xFF, 0xFE, rest @ ..] | [first @ 0xFE, 0xFF, rest @ ..] => {
            let text = &mut utf16::Utf8From16::new(rest.chain(input), *first == 0xFE);
            read_text(text, Encoding::Utf16, options, schemas)
        }
        // XML needs no mark, as its first character tells.
        all @ ([b'<', 0, ..] | [0, b'<', ..]) => {
            let text = &mut utf16::Utf8From16::new(all.chain(input), all[0] == 0);
            read_text(text, Encoding::Utf16, options, schemas)
        }
        all => read_text(&mut all.chain(input), Encoding::Plain, options, schemas),
    }
}

fn read_text(
    input: &mut (dyn Read + Send),
    encoding: Encoding,
    options: &ReadOptions,
    schemas: &[&'static Schema],
) -> Result<Document, Error> {
    let start = preview(input)?;
    match other_content(&start) {
        #[cfg(feature = "xml")]
        Some(XML) => xml::read(&mut start.chain(input), encoding, options, schemas),
        Some(what) => Err(Error::NotAModel(what.to_owned())),
        None => step::read(&mut start.chain(input), encoding, options, schemas),
    }
}

const XML: &str = "it is XML, which needs the `xml` feature";

/// Why a file that begins so is no ISO 10303-21 file.
fn other_content(start: &[u8]) -> Option<&'static str> {
    let mut rest = start.trim_ascii_start();
    while let Some(comment) = rest.strip_prefix(b"/*") {
        rest = comment[memchr::memmem::find(comment, b"*/")? + 2..].trim_ascii_start();
    }
    let begins = |text: &str| {
        rest.get(..text.len()).is_some_and(|it| it.eq_ignore_ascii_case(text.as_bytes()))
    };
    let is_undecided = start.len() as u64 == PREVIEW && rest.len() < "ISO-10303-21".len();
    match rest {
        _ if is_undecided || ["ISO-10303-21", "HEADER;", "DATA;"].into_iter().any(begins) => None,
        [] => Some("it is empty"),
        [b'<', ..] if begins("<!DOCTYPE html") || begins("<html") => Some("it is a web page"),
        [b'<', ..] => Some(XML),
        [b'P', b'K', 3 | 5, ..] if cfg!(feature = "zip") => {
            Some("it is an archive within an archive")
        }
        [b'P', b'K', 3 | 5, ..] => Some("it is a zip archive, which needs the `zip` feature"),
        [0x1F, 0x8B, ..] => Some("it is compressed with gzip; unpack it first"),
        _ if begins("version https://git-lfs") => {
            Some("it is a Git LFS pointer; fetch the file first")
        }
        _ if begins("SCHEMA") || begins("(*") => Some("it looks like an EXPRESS schema"),
        _ => Some("line 1 is not `ISO-10303-21;`"),
    }
}

/// `stem` names the model within an archive.
#[cfg_attr(not(feature = "zip"), expect(unused_variables))]
pub(crate) fn write(
    store: &Store,
    format: Format,
    stem: &str,
    output: &mut (dyn Write + Send),
) -> Result<(), Error> {
    match format {
        Format::Step => step::write(store, output),
        #[cfg(feature = "xml")]
        Format::Xml => xml::write(store, output),
        #[cfg(not(feature = "xml"))]
        Format::Xml => Err(Error::Unsupported("ifcXML needs the `xml` feature".to_owned())),
        #[cfg(feature = "zip")]
        Format::Zip => zip::write(store, stem, output),
        #[cfg(not(feature = "zip"))]
        Format::Zip => Err(Error::Unsupported("an archive needs the `zip` feature".to_owned())),
    }
}
