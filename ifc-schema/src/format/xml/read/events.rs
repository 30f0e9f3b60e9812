//! From the events of the XML parser to the calls of the builder.

use quick_xml::{
    escape,
    events::{BytesRef, BytesStart, Event},
};

use super::{
    builder::Builder,
    literal,
    tag::{Attribute, Start},
};
use crate::{Error, Severity};

impl Builder<'_> {
    #[inline(always)]
    pub fn event(&mut self, event: Event<'_>) -> Result<(), Error> {
        match event {
            Event::Start(tag) => self.start_tag(&tag)?,
            Event::Empty(tag) => self.start_tag(&tag).map(|()| self.end())?,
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

    fn start_tag(&mut self, tag: &BytesStart<'_>) -> Result<(), Error> {
        let mut is_malformed = false;
        let mut all = tag.attributes();
        let sound = all.with_checks(false).map_while(|attribute| {
            is_malformed = attribute.is_err();
            attribute.ok()
        });
        let sound: Vec<_> = sound.collect();
        let attributes: Vec<_> = (sound.iter())
            .map(|attribute| Attribute { key: attribute.key.0, value: &attribute.value })
            .collect();
        self.start(&Start { name: tag.name().0, attributes: &attributes, is_malformed })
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
