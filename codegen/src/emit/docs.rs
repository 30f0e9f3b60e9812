//! Doc comments.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Emitter, source::fill};

/// Ends a line of the source within a paragraph.
pub const NEW_LINE: char = '\u{2028}';

/// A comment of Markdown paragraphs, each filled to the width of a line. Empty ones are left out,
/// and those that begin with `- ` make a list.
pub fn doc(paragraphs: impl IntoIterator<Item = impl AsRef<str>>) -> TokenStream {
    let (mut lines, mut was_item) = (Vec::<String>::new(), false);
    for paragraph in paragraphs.into_iter().filter(|it| !it.as_ref().is_empty()) {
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

/// "a, b and c".
pub fn series(items: &[String]) -> String {
    crate::english::series(items, "and")
}

impl Emitter<'_> {
    /// Plain text as Markdown. Declared names become links, and nothing else has any effect.
    pub(super) fn markdown(&self, text: &str) -> String {
        let is_name = |it: char| it.is_ascii_alphanumeric() || it == '_';
        let mut out = String::new();
        for piece in text.split_inclusive(|it: char| !is_name(it)) {
            let (word, mark) =
                piece.split_at(piece.trim_end_matches(|it: char| !is_name(it)).len());
            // A name such as `point` may as well be the English word.
            let is_code =
                word.contains('_') || word.chars().skip(1).any(|it| it.is_ascii_uppercase());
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

    pub(super) fn page_link(&self, name: &str) -> String {
        let Some(template) = &self.options.page else { return String::new() };
        let address =
            template.replace("{Name}", name).replace("{name}", &name.to_ascii_lowercase());
        format!("Official page: <{address}>")
    }
}
