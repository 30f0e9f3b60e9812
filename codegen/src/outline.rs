//! All that a summary may be about.

use crate::model::{AttributeKind, Named, Schema, Underlying};

/// A declaration, an attribute or an item.
#[doc(hidden)]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Topic {
    pub declaration: String,
    pub member: Option<String>,
    /// Whether a reader needs a summary of it, however well it is named.
    pub needs_summary: bool,
}

pub fn topics(schema: &Schema) -> Vec<Topic> {
    let mut topics = Vec::new();
    for named in schema.declared() {
        let mut add = |member: Option<&String>, needs_summary: bool| {
            let declaration = schema.name_of(named).to_owned();
            topics.push(Topic { declaration, member: member.cloned(), needs_summary });
        };
        add(None, true);
        match named {
            Named::Entity(entity) => {
                for &id in &schema[entity].attributes {
                    let is_explicit = matches!(schema[id].kind, AttributeKind::Explicit { .. });
                    add(Some(&schema[id].name), is_explicit && schema[id].origin == id);
                }
            }
            Named::Type(id) => {
                if let Underlying::Enumeration(items) = &schema[id].underlying {
                    items.iter().for_each(|item| add(Some(&item.to_ascii_uppercase()), false));
                }
            }
        }
    }
    topics
}
