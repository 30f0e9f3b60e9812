//! A pass before parsing, which refuses nesting that could overflow the stack.
//!
//! It also finds strings and remarks that never end, which the parser would blame on another place.

use super::Parsed;
use crate::diagnostic::{Diagnostic, Span};

const DEEPEST: usize = 100;
const BLOCKS: [&str; 7] = ["ALIAS", "BEGIN", "CASE", "FUNCTION", "IF", "PROCEDURE", "REPEAT"];

pub fn check(text: &str) -> Parsed<()> {
    let bytes = text.as_bytes();
    // `OF` nests aggregate types, and has no closing word: the next `;` ends them all.
    let (mut at, mut brackets, mut blocks, mut aggregates) = (0, 0_usize, 0_usize, 0);
    while at < bytes.len() {
        let start = at;
        let until = |end: fn(&u8) -> bool| bytes[start + 1..].iter().position(end).map(|n| n + 1);
        let rest = bytes.len() - at;
        at += match bytes[at..] {
            [b'(', b'*', ..] => remark_length(bytes, at)?,
            [b'-', b'-', ..] => until(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(rest),
            [b'\'', ..] => {
                1 + until(|byte| *byte == b'\'')
                    .ok_or_else(|| error(at, "this string never ends"))?
            }
            [first, ..] if first.is_ascii_alphabetic() => {
                until(|byte| !byte.is_ascii_alphanumeric() && *byte != b'_').unwrap_or(rest)
            }
            _ => 1,
        };
        let is_block =
            |word: &[u8]| BLOCKS.iter().any(|block| word.eq_ignore_ascii_case(block.as_bytes()));
        let token = &bytes[start..at];
        let (head, tail) = token.split_at(token.len().min(4));
        match token {
            b"(" | b"[" | b"{" => brackets += 1,
            b")" | b"]" | b"}" => brackets = brackets.saturating_sub(1),
            b";" => (brackets, aggregates) = (0, 0),
            _ if token.eq_ignore_ascii_case(b"OF") => aggregates += 1,
            _ if is_block(token) => blocks += 1,
            _ if token.eq_ignore_ascii_case(b"END")
                || head.eq_ignore_ascii_case(b"END_") && is_block(tail) =>
            {
                blocks = blocks.saturating_sub(1);
            }
            _ => {}
        }
        if brackets + blocks + aggregates > DEEPEST {
            return Err(too_deep(start));
        }
    }
    Ok(())
}

pub fn remark_length(bytes: &[u8], start: usize) -> Parsed<usize> {
    let (mut at, mut depth) = (start, 0);
    loop {
        match bytes[at..] {
            [b'(', b'*', ..] if depth == DEEPEST => return Err(too_deep(at)),
            [b'(', b'*', ..] => (at, depth) = (at + 2, depth + 1),
            [b'*', b')', ..] if depth == 1 => return Ok(at + 2 - start),
            [b'*', b')', ..] => (at, depth) = (at + 2, depth - 1),
            [] => return Err(error(start, "this remark never ends: `*)` is missing")),
            _ => at += 1,
        }
    }
}

fn too_deep(at: usize) -> Diagnostic {
    error(at, &format!("this is nested more than {DEEPEST} levels deep"))
}

fn error(at: usize, message: &str) -> Diagnostic {
    Diagnostic::error(Span { start: at, end: at + 1 }, message)
}
