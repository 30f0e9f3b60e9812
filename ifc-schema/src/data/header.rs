//! The header section of a file.

use std::time::{Duration, SystemTime};

use crate::OwnedValue;

/// What a file says about itself. It is kept as written, whatever is wrong with it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Header {
    entities: Vec<HeaderEntity>,
}

#[derive(Clone, Debug)]
pub(crate) struct HeaderEntity {
    pub name: String,
    pub values: Vec<OwnedValue>,
    pub line: Option<u32>,
}

impl PartialEq for HeaderEntity {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, &self.values) == (&other.name, &other.values)
    }
}

/// The entities that every header has, in order: their fields, and whether each is a list.
pub(crate) const REQUIRED: [(&str, &[(&str, bool)]); 3] = [
    ("FILE_DESCRIPTION", &[("description", true), ("implementation_level", false)]),
    (
        "FILE_NAME",
        &[
            ("name", false),
            ("time_stamp", false),
            ("author", true),
            ("organization", true),
            ("preprocessor_version", false),
            ("originating_system", false),
            ("authorization", false),
        ],
    ),
    ("FILE_SCHEMA", &[("schema_identifiers", true)]),
];

macro_rules! fields {
    (
        texts { $($(#[$text_doc:meta])* $text:ident, $set_text:ident = $text_place:expr;)* }
        lists { $($(#[$list_doc:meta])* $list:ident, $set_list:ident = $list_place:expr;)* }
    ) => {
        $(
            $(#[$text_doc])*
            pub fn $text(&self) -> Option<&str> {
                self.texts($text_place).next()
            }

            #[doc = concat!("Sets [`", stringify!($text), "`](Self::", stringify!($text), ").")]
            pub fn $set_text(&mut self, text: impl Into<String>) {
                self.set($text_place, text.into().into());
            }
        )*
        $(
            $(#[$list_doc])*
            pub fn $list(&self) -> impl Iterator<Item = &str> {
                self.texts($list_place)
            }

            #[doc = concat!("Sets [`", stringify!($list), "`](Self::", stringify!($list), ").")]
            pub fn $set_list(&mut self, texts: impl IntoIterator<Item = impl Into<String>>) {
                self.set($list_place, texts.into_iter().map(Into::<String>::into).collect());
            }
        )*
    };
}

impl Header {
    fields! {
        texts {
            /// The edition of the file format, such as `2;1`.
            implementation_level, set_implementation_level = (0, 1);
            /// The name of the file.
            name, set_name = (1, 0);
            /// When the file was made, in the form of ISO 8601.
            time_stamp, set_time_stamp = (1, 1);
            /// The library that wrote the file.
            preprocessor_version, set_preprocessor_version = (1, 4);
            /// The application that the model comes from.
            originating_system, set_originating_system = (1, 5);
            /// Who approved the file.
            authorization, set_authorization = (1, 6);
        }
        lists {
            /// What the file holds. IFC names the model view here.
            description, set_description = (0, 0);
            /// Who made the file.
            authors, set_authors = (1, 2);
            /// Whom the authors work for.
            organizations, set_organizations = (1, 3);
        }
    }

    /// The name of the schema as the file spells it, without an object identifier after it.
    pub fn schema_name(&self) -> Option<&str> {
        let name = self.texts((2, 0)).next()?.split('{').next()?.trim();
        Some(name).filter(|name| !name.is_empty())
    }

    pub(crate) fn new(schema: &str) -> Self {
        let mut header = Self::default();
        header.set_implementation_level("2;1");
        header.set_time_stamp(time_stamp());
        header.set_preprocessor_version(concat!("ifc-express ", env!("CARGO_PKG_VERSION")));
        header.set_schema_name(schema);
        header
    }

    pub(crate) fn set_schema_name(&mut self, name: &str) {
        self.set((2, 0), [name].into());
    }

    #[cfg(feature = "xml")]
    pub(crate) fn set_line(&mut self, line: Option<u32>) {
        self.entities.iter_mut().for_each(|entity| entity.line = line);
    }

    /// Makes each field that is left out a blank one, and gives their names.
    pub(crate) fn fill_blanks(&mut self) -> Vec<&'static str> {
        let mut filled = Vec::new();
        for entity in &mut self.entities {
            let fields = REQUIRED
                .iter()
                .find(|&&(name, _)| name == entity.name)
                .map_or(&[][..], |&(_, fields)| fields);
            for (value, field) in entity.values.iter_mut().zip(fields) {
                let (before, empty) = (value.clone(), OwnedValue::Aggregate(Vec::new()));
                match value {
                    _ if before == OwnedValue::Unset || before == empty => *value = blank(field),
                    OwnedValue::Aggregate(all) => all
                        .iter_mut()
                        .filter(|element| **element == OwnedValue::Unset)
                        .for_each(|element| *element = "".into()),
                    _ => {}
                }
                filled.extend((*value != before).then_some(field.0));
            }
        }
        filled
    }

    pub(crate) fn entities(&self) -> &[HeaderEntity] {
        &self.entities
    }

    pub(crate) fn entity(&self, name: &str) -> Option<&HeaderEntity> {
        self.entities.iter().find(|entity| entity.name == name)
    }

    pub(crate) fn push(&mut self, name: String, values: Vec<OwnedValue>, line: Option<u32>) {
        self.entities.push(HeaderEntity { name, values, line });
    }

    pub(crate) fn texts(&self, (entity, field): (usize, usize)) -> impl Iterator<Item = &str> {
        let values =
            match self.entity(REQUIRED[entity].0).and_then(|entity| entity.values.get(field)) {
                Some(OwnedValue::Aggregate(elements)) => elements,
                Some(value) => std::slice::from_ref(value),
                None => &[],
            };
        values.iter().filter_map(|value| {
            if let OwnedValue::String(text) = value { Some(&**text) } else { None }
        })
    }

    pub(crate) fn set(&mut self, (entity, field): (usize, usize), value: OwnedValue) {
        let (name, fields) = REQUIRED[entity];
        let position =
            self.entities.iter().position(|entity| entity.name == name).unwrap_or_else(|| {
                let position = entity.min(self.entities.len());
                self.entities.insert(
                    position,
                    HeaderEntity { name: name.into(), values: Vec::new(), line: None },
                );
                position
            });
        let values = &mut self.entities[position].values;

        values.extend(fields.iter().skip(values.len()).map(blank));
        values[field] = value;
    }
}

fn blank(&(_, is_list): &(&str, bool)) -> OwnedValue {
    if is_list { [""].into() } else { "".into() }
}

/// It is 0 where there is no clock.
pub(crate) fn seconds_since_1970() -> u64 {
    let has_clock = !cfg!(all(target_family = "wasm", target_os = "unknown"));
    let elapsed = has_clock.then(|| SystemTime::UNIX_EPOCH.elapsed().ok()).flatten();
    elapsed.unwrap_or(Duration::ZERO).as_secs()
}

/// The present moment in UTC.
fn time_stamp() -> String {
    let seconds = seconds_since_1970();
    let (mut year, mut month, mut days) = (1970, 1, seconds / 86_400);
    loop {
        let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
        let length = match month {
            2 => 28 + u64::from(is_leap),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        if days < length {
            break;
        }
        (year, month, days) = (year + month / 12, month % 12 + 1, days - length);
    }
    let (hour, minute, second) = (seconds / 3600 % 24, seconds / 60 % 60, seconds % 60);
    format!("{year}-{month:02}-{:02}T{hour:02}:{minute:02}:{second:02}+00:00", days + 1)
}
