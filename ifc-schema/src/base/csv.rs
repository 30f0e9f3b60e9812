//! Text in a CSV file, which a spreadsheet must not take for a formula.

use super::text::printable;

/// `text` as one cell of a CSV file: in quotes, and with escapes for control characters other than
/// a line break. Text that a spreadsheet would run as a formula gets an apostrophe before it.
pub fn csv_text(text: &str) -> String {
    format!("\"{}\"", guarded(text).replace('"', "\"\""))
}

/// What a spreadsheet shows in the cell that [`csv_text`] writes.
pub fn guarded(text: &str) -> String {
    let lines: Vec<String> = text.replace("\r\n", "\n").split('\n').map(printable).collect();
    let text = lines.join("\n");
    if needs_guard(&text) { format!("'{text}") } else { text }
}

/// Text that looks guarded already needs another, so that taking one away gives it back.
pub fn needs_guard(text: &str) -> bool {
    text.trim_start_matches('\'').trim_start().starts_with(['=', '+', '-', '@'])
}
