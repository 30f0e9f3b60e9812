//! The offending text of each finding: from the file if that can be read again, and else from the model.

mod held;
mod scan;

use std::io::{self, Read, Seek, SeekFrom};

use zip::ZipArchive;

use self::scan::{Anchor, Place};
use super::product::subject;
use crate::{
    Encoding, Finding, Report, base::transcoder::Transcoder, data::store::Scope,
    format::zip::model_index,
};

/// How many bytes an excerpt has at most.
const LONGEST: usize = 320;

pub trait ReadSeek: Read + Seek {}

impl<R: Read + Seek> ReadSeek for R {}

pub struct Excerpt {
    /// Printable, with `…` where it is cut.
    pub text: String,
    /// Whether it is the file's own text.
    pub is_quoted: bool,
}

pub struct Excerpts {
    excerpts: Vec<Option<Excerpt>>,
    /// By finding. Those at one place share an excerpt.
    places: Vec<u32>,
}

impl Excerpts {
    pub fn of<'m>(
        report: &Report,
        scope: &'m Scope<'m>,
        file: Option<&mut dyn ReadSeek>,
        encoding: Option<Encoding>,
    ) -> Self {
        let mut wanted: Vec<Place> = report.iter().map(|finding| place(&finding)).collect();
        wanted.sort_unstable();
        wanted.dedup();
        let mut quotes = vec![None; wanted.len()];
        if let Some(file) = file.filter(|_| wanted.iter().any(|place| place.line.is_some())) {
            // What a failure leaves unquoted is taken from the model, and is marked as that.
            _ = with_text(file, &mut |text| quote(text, encoding, &wanted, &mut quotes));
        }

        let quoted = |text| Excerpt { text, is_quoted: true };
        let mut excerpts = Vec::from_iter(quotes.into_iter().map(|quote| quote.map(quoted)));
        let mut places = Vec::with_capacity(report.rows.len());
        for finding in report.iter() {
            let position = wanted.partition_point(|other| *other < place(&finding));
            if excerpts[position].is_none() {
                let text = subject(&finding, scope).map(held::statement);
                excerpts[position] = text.map(|text| Excerpt { text, is_quoted: false });
            }
            places.push(position as u32);
        }
        Self { excerpts, places }
    }

    /// `position` is that of a finding in the report.
    pub fn get(&self, position: usize) -> Option<&Excerpt> {
        self.excerpts[self.places[position] as usize].as_ref()
    }
}

fn place(finding: &Finding) -> Place {
    let anchor = match (finding.column, finding.number) {
        (Some(column), _) => Anchor::Column(column),
        (None, Some(number)) => Anchor::Instance(number),
        (None, None) => Anchor::Start,
    };
    Place { line: finding.line, anchor }
}

/// Calls `read` with the bytes of the model, unpacked if the file is an archive.
fn with_text(
    file: &mut dyn ReadSeek,
    read: &mut dyn FnMut(&mut dyn Read) -> io::Result<()>,
) -> io::Result<()> {
    let mut magic = [0; 2];
    file.read_exact(&mut magic)?;
    file.seek(SeekFrom::Current(-2))?;
    if &magic != b"PK" {
        return read(file);
    }
    let mut archive = ZipArchive::new(file)?;
    let model = model_index(&mut archive).ok_or(io::ErrorKind::NotFound)?;
    read(&mut archive.by_index(model)?)
}

/// Chooses the encoding as the reader does, so that lines and columns are counted alike.
fn quote(
    input: &mut dyn Read,
    named: Option<Encoding>,
    places: &[Place],
    quotes: &mut [Option<String>],
) -> io::Result<()> {
    let mut start = Vec::new();
    input.take(256).read_to_end(&mut start)?;
    let (evident, mark) = Encoding::evident(&start).unzip();
    let encoding = evident.or(named).or_else(|| Encoding::declared(&start).ok().flatten());
    let mut bytes = start[mark.unwrap_or(0)..].chain(input);
    match encoding {
        Some(wide) if !wide.0.is_ascii_compatible() => {
            scan::quote(&mut Transcoder::new(bytes, wide), Some(Encoding::UTF_8), places, quotes)
        }
        _ => scan::quote(&mut bytes, encoding, places, quotes),
    }
}
