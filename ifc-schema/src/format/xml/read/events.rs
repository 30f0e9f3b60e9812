//! From the events of the XML parser to the calls of the builder.

use quick_xml::{
    Reader, escape,
    events::{BytesRef, Event},
};

use super::{builder::Builder, literal};
use crate::{Error, Severity};

pub fn reader<R>(input: R) -> Reader<R> {
    let mut reader = Reader::from_reader(input);
    reader.config_mut().allow_dangling_amp = true;
    reader
}

impl Builder<'_> {
    #[inline(always)]
    pub fn event(&mut self, event: Event<'_>) -> Result<(), Error> {
        match event {
            Event::Start(tag) => self.start(&tag)?,
            Event::Empty(tag) => self.start(&tag).map(|()| self.end())?,
            Event::End(_) => self.end(),
            Event::Text(text) if !self.wants_text() && text.trim_ascii_start().is_empty() => {}
            Event::Text(text) => {
                if text.starts_with('&') {
                    self.report(Severity::Error, literal::unresolved(&text));
                }
                self.text(&text.xml10_content());
            }
            Event::CData(text) => self.text(&text.xml10_content()),
            Event::GeneralRef(reference) => self.general_reference(&reference),
            // A DTD is passed over like a comment.
            _ => {}
        }
        Ok(())
    }

    fn general_reference(&mut self, reference: &BytesRef<'_>) {
        match (reference.resolve_char_ref(), escape::resolve_xml_entity(reference)) {
            (Ok(Some(character)), _) => self.text(character.encode_utf8(&mut [0; 4])),
            (_, Some(text)) => self.text(text),
            _ => {
                let written = format!("&{};", &**reference);
                self.report(Severity::Error, literal::unresolved(&written));
                self.text(&written);
            }
        }
    }
}
