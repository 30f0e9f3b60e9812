//! Doc comments.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::TokenStream;
use quote::quote;

use super::{Emitter, source::fill};
use crate::model::Named;

/// Ends a line of the source within a paragraph.
pub const NEW_LINE: char = '\u{2028}';

/// A comment of Markdown paragraphs, each filled to the width of a line. Empty ones are left out,
/// and those that begin with `- ` make a list.
pub fn doc(paragraphs: impl IntoIterator<Item = impl AsRef<str>>) -> TokenStream {
    let (mut lines, mut was_item) = (Vec::<String>::new(), false);
    for paragraph in paragraphs.into_iter().filter(|paragraph| !paragraph.as_ref().is_empty()) {
        let item = paragraph.as_ref().strip_prefix("- ");
        lines.extend((!(lines.is_empty() || item.is_some() && was_item)).then(String::new));
        let margins = if item.is_some() { [" - ", "   "] } else { [" "; 2] };
        let parts = item.unwrap_or(paragraph.as_ref()).split(NEW_LINE);
        let filled = parts.flat_map(|part| fill(part.split_whitespace(), 90));
        lines
            .extend(filled.enumerate().map(|(row, line)| format!("{}{line}", margins[row.min(1)])));
        was_item = item.is_some();
    }
    quote!(#(#[doc = #lines])*)
}

/// With a capital and a full stop.
pub fn sentence(phrase: &str) -> String {
    let mut letters = phrase.chars();
    let first: String = letters.next().into_iter().flat_map(char::to_uppercase).collect();
    format!("{first}{}.", letters.as_str())
}

/// "a, b and c".
pub fn series(items: &[String]) -> String {
    crate::english::series(items, "and")
}

impl Emitter<'_> {
    /// Plain text as Markdown. Declared names become links, and nothing else has any effect.
    pub(super) fn markdown(&self, text: &str) -> String {
        let is_name = |letter: char| letter.is_ascii_alphanumeric() || letter == '_';
        let mut out = String::new();
        for piece in text.split_inclusive(|letter: char| !is_name(letter)) {
            let (word, mark) =
                piece.split_at(piece.trim_end_matches(|letter: char| !is_name(letter)).len());
            // A name such as `point` may as well be the English word.
            let is_code = word.contains('_')
                || word.chars().skip(1).any(|letter| letter.is_ascii_uppercase());
            match self.names.by_spelling.get(word) {
                Some(name) if is_code && !mark.starts_with(['(', '[', ':']) => {
                    out += &format!("[`{name}`]")
                }
                _ if is_code || self.names.capitalised_attributes.contains(word) => {
                    out += &format!("`{word}`")
                }
                _ => out += word,
            }
            for character in mark.chars() {
                out.extend("\\`*[]<>&~|:".contains(character).then_some('\\'));
                out.push(character);
            }
        }
        out.replace("\\: ", ": ")
    }

    /// Empty if the declaration has no page.
    pub(super) fn page_link(&self, name: &str) -> String {
        let Some(template) = &self.options.page else { return String::new() };
        let address =
            template.replace("{Name}", name).replace("{name}", &name.to_ascii_lowercase());
        match self.options.page_parts.get(name) {
            Some(part) => format!("Official page: <{}>", address.replace("{part}", part)),
            None if address.contains("{part}") => String::new(),
            None => format!("Official page: <{address}>"),
        }
    }

    /// The call that gives the tables the addresses of pages, and the constant that it may name.
    pub(super) fn page_table(&self) -> (TokenStream, String) {
        let Some(template) = &self.options.page else { return Default::default() };
        if self.options.page_parts.is_empty() {
            return (quote!(.with_page(#template)), String::new());
        }
        let mut parts: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        for (name, part) in &self.options.page_parts {
            parts.entry(part).or_default().push(name);
        }
        let mut pieces = format!("    {template:?},\n");
        for (part, names) in parts {
            pieces += &format!("    {:?},\n", format!("\n{part} "));
            let lines = fill(names.into_iter(), 88).into_iter();
            pieces.extend(lines.map(|line| format!("    {:?},\n", line + " ")));
        }
        let doc =
            "/// The address of a page, and then the declarations in each part of the schema.";
        (quote!(.with_page(PAGES)), format!("{doc}\nconst PAGES: &str = concat!(\n{pieces});\n"))
    }

    /// Rust refuses quotes in an alias, and one that is the item's own name.
    pub(super) fn search_aliases(&self, named: Named) -> Option<TokenStream> {
        let given = self.options.search_aliases.get(self.schema.name_of(named))?;
        let tidy = |alias: &String| {
            alias.replace(['\'', '"'], "’").split_whitespace().collect::<Vec<&str>>().join(" ")
        };
        let mut aliases: BTreeSet<String> = given.iter().map(tidy).collect();
        aliases.retain(|alias| !alias.is_empty() && self.names.of(named) != alias);
        (!aliases.is_empty()).then(|| {
            let aliases = aliases.iter();
            quote!(#[doc(alias(#(#aliases),*))])
        })
    }
}
