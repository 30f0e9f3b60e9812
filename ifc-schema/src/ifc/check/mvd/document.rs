//! The elements of an XML file as a tree, without text and namespaces.

use quick_xml::{
    Reader,
    events::{BytesStart, Event},
};

use crate::base::encoding::decode_file;

/// Deeper than any view, and shallow enough to recurse over.
const DEEPEST: usize = 200;

#[derive(Default)]
pub struct Element {
    pub name: String,
    attributes: Vec<(String, String)>,
    pub children: Vec<Element>,
}

impl Element {
    /// The value of an attribute, or nothing.
    pub fn get(&self, name: &str) -> &str {
        self.attributes.iter().find(|it| it.0.eq_ignore_ascii_case(name)).map_or("", |it| &it.1)
    }

    pub fn named<'e>(&'e self, name: &'e str) -> impl Iterator<Item = &'e Element> {
        self.children.iter().filter(move |it| it.name == name)
    }

    pub fn within<'e>(
        &'e self,
        group: &'e str,
        name: &'e str,
    ) -> impl Iterator<Item = &'e Element> {
        self.named(group).flat_map(move |it| it.named(name))
    }

    pub fn descendants(&self, name: &str) -> Vec<&Element> {
        self.children
            .iter()
            .flat_map(|it| (it.name == name).then_some(it).into_iter().chain(it.descendants(name)))
            .collect()
    }
}

/// No DTD and no external entity is ever read.
pub fn parse(bytes: &[u8]) -> Result<Element, String> {
    let text = decode_file(bytes, None).map_err(|error| error.to_string())?.text;
    let (mut reader, mut open) = (Reader::from_str(&text), vec![Element::default()]);
    loop {
        let start = reader.buffer_position() as usize;
        let at = |fault: &dyn std::fmt::Display| {
            format!(
                "line {}: {fault}",
                text.as_bytes()[..start.min(text.len())].split(|&it| it == b'\n').count()
            )
        };
        let event = reader.read_event().map_err(|it| at(&it))?;
        if let Event::Start(tag) | Event::Empty(tag) = &event {
            open.push(element(tag).map_err(|it| at(&it))?);
        }
        match event {
            _ if open.len() > DEEPEST => {
                return Err(at(&format!("elements are nested over {DEEPEST} deep")));
            }
            Event::End(_) | Event::Empty(_) if open.len() > 1 => {
                let closed = open.pop();
                open.last_mut()
                    .into_iter()
                    .zip(closed)
                    .for_each(|(parent, it)| parent.children.push(it));
            }
            Event::Eof if open.len() > 1 => return Err(at(&"the file is cut short")),
            Event::Eof => break,
            _ => {}
        }
    }
    let root = open.pop().and_then(|it| it.children.into_iter().next());
    root.filter(|it| it.name == "mvdXML")
        .ok_or_else(|| "its root element is not `mvdXML`".to_owned())
}

fn element(tag: &BytesStart<'_>) -> Result<Element, quick_xml::Error> {
    let mut element = Element { name: tag.local_name().as_ref().to_owned(), ..Element::default() };
    for attribute in tag.attributes() {
        let attribute = attribute?;
        let value = quick_xml::escape::unescape(&attribute.value)?.into_owned();
        element.attributes.push((attribute.key.local_name().as_ref().to_owned(), value));
    }
    Ok(element)
}
