//! The elements of an XML file as a tree, without namespaces. Model views and IDS are read from it.

use std::fmt::Display;

use quick_xml::{
    Reader, XmlVersion, escape,
    events::{BytesRef, BytesStart, Event},
};

use crate::printable;

/// Deeper than any view or specification, and shallow enough to recurse over.
const DEEPEST: usize = 200;

#[derive(Default)]
#[cfg_attr(not(feature = "ids"), allow(dead_code))]
pub struct Element {
    pub name: String,
    pub line: u32,
    /// Their names keep their prefixes.
    pub attributes: Vec<(String, String)>,
    pub children: Vec<Element>,
    pub text: String,
    /// The first reference in its text to an entity that XML does not predefine.
    pub unexpanded: Option<String>,
}

impl Element {
    /// The value of an attribute, or nothing.
    #[inline]
    pub fn get(&self, name: &str) -> &str {
        let is_wanted =
            |key: &str| key.rsplit(':').take(1).any(|key| key.eq_ignore_ascii_case(name));
        self.attributes.iter().find(|(key, _)| is_wanted(key)).map_or("", |(_, value)| value)
    }

    #[inline]
    pub fn named<'e>(&'e self, name: &'e str) -> impl Iterator<Item = &'e Element> {
        self.children.iter().filter(move |child| child.name == name)
    }

    #[inline]
    pub fn within<'e>(
        &'e self,
        group: &'e str,
        name: &'e str,
    ) -> impl Iterator<Item = &'e Element> {
        self.named(group).flat_map(move |group| group.named(name))
    }

    #[inline]
    pub fn descendants(&self, name: &str) -> Vec<&Element> {
        let mut found = Vec::new();
        for child in &self.children {
            found.extend((child.name == name).then_some(child));
            found.extend(child.descendants(name));
        }
        found
    }

    #[inline]
    fn new(tag: &BytesStart<'_>, line: u32) -> Result<Self, quick_xml::Error> {
        let mut element =
            Self { name: tag.local_name().as_ref().to_owned(), line, ..Self::default() };
        for attribute in tag.attributes() {
            let attribute = attribute?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0)?.into_owned();
            element.attributes.push((attribute.key.as_ref().to_owned(), value));
        }
        Ok(element)
    }

    #[inline]
    fn add_reference(&mut self, reference: &BytesRef<'_>) {
        match (reference.resolve_char_ref(), escape::resolve_xml_entity(reference)) {
            (Ok(Some(character)), _) => self.text.push(character),
            (_, Some(text)) => self.text.push_str(text),
            _ => _ = self.unexpanded.get_or_insert_with(|| format!("&{};", &**reference)),
        }
    }
}

/// The root element, which must have the name `root`. No DTD is ever read.
#[inline]
pub fn parse(text: &str, root: &str) -> Result<Element, String> {
    let mut reader = Reader::from_str(text);
    let (mut ancestors, mut current) = (Vec::new(), Element::default());
    let (mut line, mut counted) = (1, 0);
    loop {
        let position = text.len().min(reader.buffer_position() as usize);
        line += line_ends(text.as_bytes(), counted..position);
        counted = position;
        let at =
            |fault: &dyn Display| format!("line {line}: {:.300}", printable(&fault.to_string()));

        let event = reader.read_event().map_err(|error| at(&error))?;
        match &event {
            Event::Start(tag) | Event::Empty(tag) => {
                let child = Element::new(tag, line).map_err(|error| at(&error))?;
                if ancestors.len() == DEEPEST {
                    return Err(at(&format!("elements are nested over {DEEPEST} deep")));
                } else if ancestors.is_empty() && !current.children.is_empty() {
                    return Err(at(&"there is a second root element"));
                } else if ancestors.is_empty() && child.name != root {
                    return Err(format!("its root element is not `{root}`"));
                }
                ancestors.push(std::mem::replace(&mut current, child));
            }
            Event::Text(text) => current.text.push_str(&text.xml10_content()),
            Event::CData(text) => current.text.push_str(&text.xml10_content()),
            Event::GeneralRef(reference) => current.add_reference(reference),
            Event::Eof if !ancestors.is_empty() => return Err(at(&"the file is cut short")),
            Event::Eof => break,
            _ => {}
        }
        if matches!(event, Event::End(_) | Event::Empty(_))
            && let Some(parent) = ancestors.pop()
        {
            let closed = std::mem::replace(&mut current, parent);
            current.children.push(closed);
        }
    }
    current.children.pop().ok_or_else(|| format!("its root element is not `{root}`"))
}

/// A line ends with a line feed, or with a carriage return that none follows.
#[inline]
fn line_ends(text: &[u8], part: std::ops::Range<usize>) -> u32 {
    let ends_line = |&place: &usize| match text[place] {
        b'\r' => text.get(place + 1) != Some(&b'\n'),
        byte => byte == b'\n',
    };
    part.filter(ends_line).count() as u32
}
