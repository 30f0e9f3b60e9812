//! The elements around the instances: the header, and what tells the version.

use super::tag::{Start, local};
use crate::{
    Error, Finding, FindingKind, Header, OwnedValue, ReadOptions,
    data::{header::REQUIRED, schema::Schema},
    format::xml::HEADER,
};

/// What an element outside all instances is.
pub enum Part {
    /// It holds the header and the instances.
    Container,
    Header,
    /// It says nothing but, at most, the version.
    Other,
}

#[derive(Default)]
pub struct Envelope {
    /// The version that `schema_name` gives, or else the namespace of the innermost element.
    schema: Option<String>,
    is_stated: bool,
    /// A version that a namespace names, and that the root element cannot be of.
    left_over: Option<String>,
    /// Whether the root is that of IFC2X3's encoding.
    pub is_old: bool,
    fields: [String; HEADER.len()],
    line: Option<u32>,
}

impl Envelope {
    /// `None` for an instance.
    #[inline]
    pub fn part(&mut self, name: &str, start: &Start<'_>, line: u32) -> Option<Part> {
        let part = match name {
            "ifcXML" | "iso_10303_28" | "uos" => Part::Container,
            "header" | "iso_10303_28_header" => Part::Header,
            "configuration" | "express" | "schema" | "schema_population" => Part::Other,
            _ => return None,
        };
        self.is_old |= name == "iso_10303_28";
        if self.line.is_none() || matches!(part, Part::Header) {
            self.line = Some(line);
        }
        // A declaration that nothing uses may be left over from another version.
        let rank = |key: &str| match local(key) {
            "schema_name" => Some(0),
            _ if self.is_stated => None,
            "xmlns" => Some(1),
            _ if key.starts_with("xmlns:") => Some(2),
            "schemaLocation" | "express" => Some(3),
            _ => None,
        };
        let named = (start.attributes.iter())
            .filter_map(|attribute| Some((rank(attribute.key)?, version(attribute.value)?)));
        // The root `ifcXML` came with IFC4, and some tools have kept a far older namespace with it.
        let is_left_over = |(rank, name): &(u8, String)| {
            *rank > 0 && !self.is_old && name.starts_with("IFC2") && name != "IFC2X3"
        };
        let (left_over, named): (Vec<_>, Vec<_>) = named.partition(is_left_over);
        self.left_over =
            self.left_over.take().or(left_over.into_iter().next().map(|(_, name)| name));
        if let Some((rank, name)) = named.into_iter().min() {
            (self.schema, self.is_stated) = (Some(name), rank == 0);
        }
        Some(part)
    }

    /// Whether it has met no element.
    pub fn is_empty(&self) -> bool {
        self.line.is_none()
    }

    pub fn field(name: &str) -> Option<usize> {
        HEADER.iter().position(|(field, _)| field.eq_ignore_ascii_case(name))
    }

    pub fn set(&mut self, field: usize, text: &str) {
        let all = &mut self.fields[field];
        all.extend((!all.is_empty()).then_some('\n'));
        all.push_str(text);
    }

    /// The tables, and a warning if the file does not say which.
    pub fn choose(
        &mut self,
        options: &ReadOptions,
        schemas: &[&'static Schema],
    ) -> Result<(&'static Schema, Option<Finding>), Error> {
        let is_guess = self.schema.is_none() && options.schema.is_none();
        let name = self.schema.get_or_insert_with(|| {
            options.schema.clone().unwrap_or(if self.is_old { "IFC2X3" } else { "IFC4" }.to_owned())
        });
        if schemas.is_empty() {
            return Err(Error::Unsupported("ifcXML cannot be read without a schema".to_owned()));
        }
        let schema = Schema::choose(schemas, options.schema.as_ref().unwrap_or(name))?;
        // A namespace is not expected to spell the name of the schema.
        if schema.answers_to(name) {
            schema.name.clone_into(name);
        }
        let why = match &self.left_over {
            Some(old) => format!("the namespace is of {old}, which has no root element `ifcXML`"),
            None => "no namespace names the version".to_owned(),
        };
        let message = format!("{why}, so the file is read as {}", schema.name);
        let warning = Finding { line: self.line, ..Finding::warning(FindingKind::Header, message) };
        Ok((schema, is_guess.then_some(warning)))
    }

    pub fn header(&self) -> Header {
        let mut header = Header::default();
        header.set_implementation_level("2;1");
        for (text, (_, place)) in self.fields.iter().zip(HEADER) {
            let is_list = REQUIRED[place.0].1[place.1].1;
            let value: OwnedValue =
                if is_list { text.split('\n').collect() } else { (&**text).into() };
            header.set(place, value);
        }
        header.set_schema_name(self.schema.as_deref().unwrap_or_default());
        header.set_line(self.line);
        header
    }
}

/// The version in a name or an address: `IFC2x3`, `…/IFC4/Add2`, `…/IFC4_3/…` or `…/IFC4/3/ADD2`.
fn version(text: &str) -> Option<String> {
    let text = text.to_ascii_uppercase();
    let mut rests = text.match_indices("IFC").map(|(at, _)| &text.as_bytes()[at + 3..]);
    rests.find_map(|rest| match *rest {
        [major @ b'2'..=b'9', b'X' | b'_' | b'/' | b'.', minor @ b'1'..=b'9', ..] => {
            let candidate = rest[3..].strip_prefix(b"_RC").or(rest[3..].strip_prefix(b"/RC"));
            let candidate =
                candidate.and_then(<[u8]>::first).map(|&digit| format!("_RC{}", char::from(digit)));
            Some(format!(
                "IFC{}X{}{}",
                char::from(major),
                char::from(minor),
                candidate.unwrap_or_default()
            ))
        }
        [b'2', b'X', ..] => Some("IFC2X".to_owned()),
        [major @ b'2'..=b'9', ..] => Some(format!("IFC{}", char::from(major))),
        _ => None,
    })
}
