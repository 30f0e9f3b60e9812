//! The reader. It takes one XML event at a time, and never holds the whole document. Where all is
//! in order, `runs` lets several threads do that.
//!
//! One reader serves the encodings of IFC2X3 and IFC4, and the mixtures that tools write: it takes
//! each attribute in any form that can be told, and ignores namespaces but for the version.

mod builder;
mod envelope;
mod events;
mod holder;
mod ids;
mod instance;
mod links;
mod literal;
mod piece;
mod plain;
mod runs;
mod source;
mod tag;

use std::io::Read;

use quick_xml::{Reader, events::Event};

use self::{builder::Builder, runs::Runs, source::Source};
use crate::{
    Error, Finding, FindingKind, Limit, ReadOptions,
    base::text::printable,
    data::schema::Schema,
    format::{
        content::{ENCODING_ADVICE, Stored},
        document::Document,
    },
};

pub fn read(
    input: &mut (dyn Read + Send),
    stored: Stored,
    options: &ReadOptions,
    schemas: &[&'static Schema],
) -> Result<Document, Error> {
    let mut reader = Reader::from_reader(Source::new(input, stored, options)?);
    reader.config_mut().allow_dangling_amp = true;
    let mut runs = Runs::new(options);
    let (mut builder, mut buffer) = (Builder::new(options, schemas), Vec::new());
    let fault = loop {
        buffer.clear();
        builder.line = reader.get_mut().begin_token();
        let event = reader.read_event_into(&mut buffer);
        if reader.get_ref().is_past_limit() {
            return Err(builder.limit(Limit::TokenSize));
        }
        match event {
            Ok(Event::Eof) => break None,
            Ok(event @ (Event::End(_) | Event::Empty(_))) => {
                builder.event(event)?;
                builder.check_limits()?;
                runs.attempt(reader.buffer_position(), reader.get_mut(), &mut builder)?;
            }
            Ok(event) => builder.event(event)?,
            Err(quick_xml::Error::Io(error)) if !source::is_undecodable(&error) => {
                return Err(std::io::Error::new(error.kind(), error.to_string()).into());
            }
            Err(error) => break Some(explain(&error) + "; nothing after this is read"),
        }
        builder.check_limits()?;
    };
    let mut document = builder.finish(fault)?;
    document.origin.findings.extend(reader.get_ref().stray_line.map(|line| {
        let message = "the file has bytes that are not UTF-8, which were read as Windows-1252";
        let warning = Finding::warning(FindingKind::Syntax, message.to_owned());
        Finding { line: Some(line), notes: vec![ENCODING_ADVICE.to_owned()], ..warning }
    }));
    Ok(document)
}

fn explain(error: &quick_xml::Error) -> String {
    match error {
        quick_xml::Error::Syntax(_) => format!("the XML is broken or cut short ({error})"),
        quick_xml::Error::Encoding(_) | quick_xml::Error::Io(_) => {
            "the text is not in the encoding that the file declares, or that `--encoding` names"
                .to_owned()
        }
        _ => format!("{:.300}", printable(&error.to_string())),
    }
}
