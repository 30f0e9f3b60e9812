//! Wording that several formats share.

use crate::{FindingKind, printable};

/// `44,249`.
pub fn grouped(number: impl Into<u128>) -> String {
    let digits = number.into().to_string();
    let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
    Vec::from_iter(groups).join(",")
}

/// `1 error`, `44,249 instances`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}

/// A model's text as a label: printable, and cut if it is very long.
pub fn shortened(text: &str) -> String {
    const LONGEST: usize = 200;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
}

/// What findings of a kind demand, for those that name no rule.
pub fn demand(kind: FindingKind) -> &'static str {
    match kind {
        FindingKind::Syntax => "the text of the file must follow the syntax of its format",
        FindingKind::Header => "the header must be complete, and name a known schema",
        FindingKind::Attribute => "each instance must have the values that its entity declares",
        FindingKind::Inverse => "an instance must be referred to as often as its entity declares",
        FindingKind::Where | FindingKind::Global => "the rules of the schema must hold",
        FindingKind::Unique => "no two instances may share a value that must be unique",
        FindingKind::Unevaluated => "each rule must be evaluated to its end",
        FindingKind::Deprecated => "what the version has deprecated should not be used",
        FindingKind::Property => "official property sets should follow their definitions",
        FindingKind::Concept => "objects should be used as their concepts describe",
        FindingKind::Ids => "the requirements of the IDS must be met",
        FindingKind::Normative => "the normative rules must hold",
        FindingKind::Custom => "the checks of the program must pass",
    }
}

/// `text` in HTML or XML, as content or as an attribute in double quotes. Characters that XML
/// forbids become escapes that a reader can see.
pub fn escaped(text: &str) -> String {
    let mut markup = String::with_capacity(text.len());
    for character in printable(text).chars() {
        match character {
            '&' => markup.push_str("&amp;"),
            '<' => markup.push_str("&lt;"),
            '>' => markup.push_str("&gt;"),
            '"' => markup.push_str("&quot;"),
            '\u{FFFE}' | '\u{FFFF}' => markup.extend(character.escape_unicode()),
            _ => markup.push(character),
        }
    }
    markup
}
