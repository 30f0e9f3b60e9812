//! File formats: telling them by their content, unwrapping them, and writing files safely.

mod content;
mod document;
mod file;
mod options;
mod step;
mod stop;
mod words;
#[cfg(feature = "xml")]
mod xml;
#[cfg(feature = "zip")]
pub mod zip;

use std::{
    io::{Read, Write},
    path::Path,
    sync::atomic::AtomicBool,
};

use self::{
    content::{Content, Stored, preview},
    stop::Stop,
};
pub use self::{
    document::{Document, Origin},
    options::ReadOptions,
};
use crate::{
    Error, Finding, FindingKind,
    base::{encoding::Encoding, transcoder::Transcoder},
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

pub(crate) fn read(
    input: &mut (dyn Read + Send),
    options: &ReadOptions,
    schemas: &[&'static Schema],
) -> Result<Document, Error> {
    let start = preview(input)?;
    let whole = &mut start.chain(input);
    match Content::of(&start) {
        #[cfg(feature = "zip")]
        Content::Zip => zip::read(whole, options, |model| read_bytes(model, options, schemas)),
        _ => read_bytes(whole, options, schemas),
    }
}

fn read_bytes(
    input: &mut (dyn Read + Send),
    options: &ReadOptions,
    schemas: &[&'static Schema],
) -> Result<Document, Error> {
    let start = preview(input)?;
    let named = options.encoding.filter(|named| !named.0.is_ascii_compatible());
    let (encoding, mark) = Encoding::evident(&start).unzip();
    let bytes = &mut start[mark.unwrap_or(0)..].chain(input);
    let encoding = match encoding.or(named) {
        None => return read_text(bytes, Stored::Plain, options, schemas),
        Some(encoding) if encoding == Encoding::UTF_8 => {
            return read_text(bytes, Stored::Utf8WithMark, options, schemas);
        }
        Some(encoding) => encoding,
    };
    let mut text = Transcoder::new(bytes, encoding);
    let mut document = read_text(&mut text, Stored::Transcoded(encoding), options, schemas)?;
    if let line @ Some(_) = text.malformed_line {
        let message = format!("some bytes are not {encoding}; U+FFFD stands for them");
        let finding = Finding { line, ..Finding::error(FindingKind::Syntax, message) };
        document.origin.findings.push(finding);
        document.origin.has_gaps = true;
    }
    Ok(document)
}

fn read_text(
    input: &mut (dyn Read + Send),
    stored: Stored,
    options: &ReadOptions,
    schemas: &[&'static Schema],
) -> Result<Document, Error> {
    let start = preview(input)?;
    let whole = &mut start.chain(input);
    let why = match Content::of(&start) {
        Content::Step => return step::read(whole, stored, options, schemas),
        #[cfg(feature = "xml")]
        Content::Xml => return xml::read(whole, stored, options, schemas),
        #[cfg(not(feature = "xml"))]
        Content::Xml => "it is XML, which needs the `xml` feature",
        Content::Zip if cfg!(feature = "zip") => "it is an archive within an archive",
        Content::Zip => "it is a zip archive, which needs the `zip` feature",
        Content::Other(why) => why,
    };
    Err(Error::NotAModel(why.to_owned()))
}

/// The writing of one model.
pub(crate) struct Writing<'a> {
    pub store: &'a Store,
    #[cfg_attr(not(feature = "zip"), expect(dead_code))]
    pub origin: &'a Origin,
    /// Once it is set, the writing fails.
    pub stop: &'a AtomicBool,
}

impl Writing<'_> {
    /// Replaces the file at `path`, in the format that its extension names.
    #[inline]
    pub fn save(&self, path: &Path) -> Result<(), Error> {
        let format = Format::of_path(path).unwrap_or(Format::Step);
        let stem = path.file_stem().map_or("model".into(), |stem| stem.to_string_lossy());
        file::replace(path, Stop(self.stop), |file| self.write(format, &stem, file))
            .map_err(|error| error.at(path))
    }

    /// `stem` names the model within an archive.
    #[cfg_attr(not(feature = "zip"), expect(unused_variables))]
    #[inline]
    pub fn write(
        &self,
        format: Format,
        stem: &str,
        output: &mut (dyn Write + Send),
    ) -> Result<(), Error> {
        let (store, stop) = (self.store, Stop(self.stop));
        let output = &mut stop.guard(output);
        match format {
            Format::Step => step::write(store, output),
            #[cfg(feature = "xml")]
            Format::Xml => xml::write(store, output),
            #[cfg(not(feature = "xml"))]
            Format::Xml => Err(Error::Unsupported("ifcXML needs the `xml` feature".to_owned())),
            #[cfg(feature = "zip")]
            Format::Zip => {
                zip::write(store, self.origin.attachments.as_deref(), stem, stop, output)
            }
            #[cfg(not(feature = "zip"))]
            Format::Zip => Err(Error::Unsupported("an archive needs the `zip` feature".to_owned())),
        }
    }
}
