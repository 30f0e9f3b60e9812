//! Text for findings.

use crate::{Value, data::value::Brief, printable};

/// How many members of a list are named.
pub const LISTED: usize = 6;

/// In quotes, and cut if it is long.
pub fn quoted(text: &str) -> String {
    Brief(Value::String(text)).to_string()
}

/// At most `length` characters of `text`.
pub fn cut(text: &str, length: usize) -> String {
    match text.char_indices().nth(length) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// An author's text on one line, or `None` if there is none.
pub fn prose(text: &str) -> Option<String> {
    let words: Vec<&str> = text.split_whitespace().collect();
    (!words.is_empty()).then(|| printable(&cut(&words.join(" "), 2000)))
}

/// "a, b or c", with the rest of a long list only counted.
pub fn listed(members: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut members = members.into_iter().fuse();
    let mut shown: Vec<String> = members.by_ref().take(LISTED + 1).collect();
    if let more @ 1.. = members.count() {
        shown[LISTED] = format!("{} more", more + 1);
    }
    match shown.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} {conjunction} {last}", others.join(", ")),
        None => String::new(),
    }
}

/// The same name, but for letter case and the white space around it.
pub fn is_alike(text: &str, other: &str) -> bool {
    fn folded(text: &str) -> impl Iterator<Item = char> {
        text.trim().chars().flat_map(char::to_lowercase)
    }
    folded(text).eq(folded(other))
}
