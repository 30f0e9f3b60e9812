//! Text and truth values in cells, and what a spreadsheet does to them unasked.

use super::number::{MARKS, Written};
use crate::base::csv::{guarded, needs_guard};

/// A spreadsheet saves truth values in its own language.
const TRUTHS: [(&str, &str); 15] = [
    ("true", "false"),
    ("1", "0"),
    ("yes", "no"),
    ("wahr", "falsch"),
    ("vrai", "faux"),
    ("verdadero", "falso"),
    ("verdadeiro", "falso"),
    ("vero", "falso"),
    ("waar", "onwaar"),
    ("sant", "falskt"),
    ("sann", "usann"),
    ("sand", "falsk"),
    ("tosi", "epätosi"),
    ("prawda", "fałsz"),
    ("истина", "ложь"),
];

pub fn truth(cell: &str) -> Option<bool> {
    let word = cell.trim().to_lowercase();
    TRUTHS.iter().find(|(yes, no)| word == *yes || word == *no).map(|(yes, _)| word == *yes)
}

pub fn is_number(cell: &str) -> bool {
    MARKS.iter().any(|&mark| Written::with_mark(cell, mark).is_some())
}

/// Whether it is `#N/A`, `#REF!`, `#NAME?` or the like, in any language.
pub fn is_error(cell: &str) -> bool {
    let Some(word) = cell.trim().strip_prefix('#') else { return false };
    let is_capitals = |name: &str| {
        name.len() > 2
            && name.chars().all(|letter| letter.is_uppercase() || "/0¡¿".contains(letter))
    };
    ["N/A", "N/B", "N/D", "NV"].contains(&word)
        || word.strip_suffix(['!', '?']).is_some_and(is_capitals)
}

/// Without the apostrophe that marks a formula or a number as text.
pub fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| needs_guard(rest) || is_number(rest)).unwrap_or(cell)
}

/// Whether a cell still has the text that was written to it.
pub fn says(cell: &str, text: &str) -> bool {
    let written = guarded(text);
    let is_text = |cell: &str| {
        cell == text || unguarded(cell) == text || cell == written || cell == unguarded(&written)
    };
    is_text(cell) || is_text(cell.trim()) || (cell.trim().is_empty() && text.trim().is_empty())
}

/// Whether a cell has what becomes of `text` when a spreadsheet opens and saves it: `7` for `007`,
/// `90.0` for `90`, `TRUE` for `true`, or other characters for the same letters.
pub fn is_mangled(cell: &str, text: &str) -> bool {
    let (cell, text) = (cell.trim(), text.trim());
    let is_truth = ["true", "false"].iter().any(|word| text.eq_ignore_ascii_case(word))
        && !is_number(cell)
        && !cell.contains(char::is_lowercase)
        && truth(cell) == truth(text);
    let is_same_number = MARKS.iter().any(|&mark| {
        let numbers = Written::with_mark(cell, mark).zip(Written::with_mark(text, mark));
        // A column of whole numbers with a gap in it becomes one of reals.
        let has_gained_fraction = cell.ends_with(&format!("{mark}0")) && !text.contains(MARKS);
        numbers.is_some_and(|(saved, number)| match cell.split_once("E+") {
            Some((shown, _)) => {
                let decimals = shown.split_once(mark).map_or(0, |(_, decimals)| decimals.len());
                let last_digit = 10_f64.powf(saved.value.abs().log10().floor() - decimals as f64);
                (saved.value - number.value).abs()
                    <= (last_digit / 2.0).max(1e-5 * number.value.abs())
            }
            None => saved.value == number.value && (cell.len() < text.len() || has_gained_fraction),
        })
    });
    has_other_letters(cell, text) || is_truth || is_same_number
}

/// A code page leaves a question mark for a letter that it lacks. Pasting turns spaces into ones that
/// do not break, and some systems split a letter from its accent.
fn has_other_letters(cell: &str, text: &str) -> bool {
    let is_accent = |letter: &char| ('\u{300}'..='\u{36F}').contains(letter);
    let mut saved = cell.chars().peekable();
    let stands_for = |letter: char| {
        let Some(first) = saved.next() else { return false };
        let is_split =
            first != letter && std::iter::from_fn(|| saved.next_if(is_accent)).count() > 0;
        first == letter
            || (first, letter) == ('\u{A0}', ' ')
            || (!letter.is_ascii() && (first == '?' || is_split))
    };
    text.chars().all(stands_for) && saved.next().is_none()
}
