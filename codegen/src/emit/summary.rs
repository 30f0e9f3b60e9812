//! What declarations mean, from the schema's remarks and from the caller.

use std::collections::{HashMap, HashSet};

use super::names::Names;
use crate::{
    Options,
    model::{AttributeId, Schema, Underlying},
};

/// Each as Markdown, by `DECLARATION` or `DECLARATION.MEMBER`.
pub struct Summaries(HashMap<String, String>);

impl Summaries {
    /// With `names`, the declarations that a summary mentions become links.
    pub fn new(schema: &Schema, options: &Options, names: Option<&Names>) -> Self {
        let items = schema.types.iter().flat_map(|defined| match &defined.underlying {
            Underlying::Enumeration(items) => &items[..],
            _ => &[],
        });
        let writer = Writer { names, items: items.map(String::as_str).collect() };
        let texts = options.summaries.iter().chain(&schema.remarks);
        Self(texts.map(|(key, text)| (key.to_ascii_uppercase(), writer.markdown(text))).collect())
    }

    /// Empty if there is none.
    pub fn of(&self, declaration: &str) -> &str {
        self.0.get(&declaration.to_ascii_uppercase()).map_or("", String::as_str)
    }

    pub fn of_member(&self, declaration: &str, member: &str) -> &str {
        self.of(&format!("{declaration}.{member}"))
    }

    /// An attribute that is redeclared means what it did, unless more is said.
    pub fn of_attribute(&self, schema: &Schema, id: AttributeId) -> &str {
        let own =
            |id: AttributeId| self.of_member(&schema[schema[id].entity].name, &schema[id].name);
        if own(id).is_empty() { own(schema[id].origin) } else { own(id) }
    }
}

/// "`Width`: How wide it is.", or else the label and a full stop.
pub fn labelled(label: &str, summary: &str) -> String {
    if summary.is_empty() { format!("{label}.") } else { format!("{label}: {summary}") }
}

struct Writer<'a> {
    names: Option<&'a Names>,
    items: HashSet<&'a str>,
}

impl Writer<'_> {
    /// Names become code, and nothing else in the text has any effect.
    fn markdown(&self, text: &str) -> String {
        let is_mark = |letter: char| !letter.is_alphanumeric() && letter != '_';
        let mut out = String::new();
        for piece in text.trim().split_inclusive(is_mark) {
            let (word, mark) = piece.split_at(piece.trim_end_matches(is_mark).len());
            let is_at_start = out.is_empty() && word.chars().all(|letter| letter.is_ascii_digit());
            let target = self.names.and_then(|names| names.by_spelling.get(word));
            match target.filter(|_| !mark.starts_with(['(', '[', ':'])) {
                _ if !self.is_code(word) => out += word,
                Some(name) => out += &format!("[`{name}`]"),
                None => out += &format!("`{word}`"),
            }
            for mark in mark.chars() {
                let begins_block = is_at_start && "#+-=.)".contains(mark);
                out.extend((begins_block || "\\`*[]<>&~|".contains(mark)).then_some('\\'));
                out.push(if is_hidden(mark) { ' ' } else { mark });
            }
        }
        // Rustdoc warns of an address that is not a link.
        out.replace("://", "\\://")
    }

    /// An abbreviation such as `MIME` is not, nor is a name such as `point` that may be English.
    fn is_code(&self, word: &str) -> bool {
        let has_inner_capital = word.chars().skip(1).any(char::is_uppercase);
        let is_camel =
            word.len() > 4 && word.chars().filter(|letter| letter.is_lowercase()).count() > 1;
        word.contains('_') || has_inner_capital && (is_camel || self.items.contains(word))
    }
}

/// Rust refuses a comment with a mark that turns the direction of text.
fn is_hidden(mark: char) -> bool {
    mark.is_control() || matches!(mark, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}
