//! The sets of characters that escapes stand for.

use std::sync::LazyLock;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};
use rustc_hash::FxHashMap;

/// `NameStartChar` of XML 1.0, fifth edition.
const NAME_STARTS: [(char, char); 16] = [
    (':', ':'),
    ('A', 'Z'),
    ('_', '_'),
    ('a', 'z'),
    ('\u{C0}', '\u{D6}'),
    ('\u{D8}', '\u{F6}'),
    ('\u{F8}', '\u{2FF}'),
    ('\u{370}', '\u{37D}'),
    ('\u{37F}', '\u{1FFF}'),
    ('\u{200C}', '\u{200D}'),
    ('\u{2070}', '\u{218F}'),
    ('\u{2C00}', '\u{2FEF}'),
    ('\u{3001}', '\u{D7FF}'),
    ('\u{F900}', '\u{FDCF}'),
    ('\u{FDF0}', '\u{FFFD}'),
    ('\u{10000}', '\u{EFFFF}'),
];

/// What `NameChar` adds to those.
const NAME_CONTINUATIONS: [(char, char); 5] = [
    ('-', '.'),
    ('0', '9'),
    ('\u{B7}', '\u{B7}'),
    ('\u{300}', '\u{36F}'),
    ('\u{203F}', '\u{2040}'),
];

/// The blocks that XML Schema 1.0 knows by an older name.
const RENAMED_BLOCKS: [(&str, &str); 3] = [
    ("Greek", "GreekandCoptic"),
    ("CombiningMarksforSymbols", "CombiningDiacriticalMarksforSymbols"),
    ("PrivateUse", "PrivateUseArea"),
];

pub fn of(ranges: &[(char, char)]) -> ClassUnicode {
    ClassUnicode::new(ranges.iter().map(|&(first, last)| ClassUnicodeRange::new(first, last)))
}

/// `.`
pub fn wildcard() -> ClassUnicode {
    let mut class = of(&[('\n', '\n'), ('\r', '\r')]);
    class.negate();
    class
}

/// `\s`, `\i`, `\c`, `\d` or `\w`, by its letter.
pub fn escape(letter: char) -> Option<ClassUnicode> {
    static WORD: LazyLock<Option<ClassUnicode>> = LazyLock::new(|| unicode(r"[^\p{P}\p{Z}\p{C}]"));
    match letter {
        's' => Some(of(&[(' ', ' '), ('\t', '\n'), ('\r', '\r')])),
        'i' => Some(of(&NAME_STARTS)),
        'c' => Some(of(&[&NAME_STARTS[..], &NAME_CONTINUATIONS].concat())),
        'd' => property("Nd"),
        'w' => WORD.clone(),
        _ => None,
    }
}

/// What `\p{name}` stands for: a general category or a block.
pub fn property(name: &str) -> Option<ClassUnicode> {
    if let Some(name) = name.strip_prefix("Is") {
        return block(name);
    }
    match name.as_bytes() {
        // Each has one member, for which `unicode` would get a literal and no class.
        b"Zl" => Some(of(&[('\u{2028}', '\u{2028}')])),
        b"Zp" => Some(of(&[('\u{2029}', '\u{2029}')])),
        [b'A'..=b'Z'] | [b'A'..=b'Z', b'a'..=b'z'] => unicode(&format!(r"\p{{gc={name}}}")),
        _ => None,
    }
}

/// A class in the syntax of `regex_syntax`, which has Unicode's tables.
fn unicode(class: &str) -> Option<ClassUnicode> {
    match regex_syntax::parse(class).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        _ => None,
    }
}

fn block(name: &str) -> Option<ClassUnicode> {
    static BLOCKS: LazyLock<FxHashMap<String, (char, char)>> = LazyLock::new(|| {
        let starting_at = |start: char| {
            let block = unicode_blocks::find_unicode_block(start)?;
            let end = char::from_u32(block.end()).filter(|_| block.start() == u32::from(start))?;
            Some((block.name().replace(' ', ""), (start, end)))
        };
        // Every block starts at a multiple of 16.
        ('\0'..=char::MAX).step_by(16).filter_map(starting_at).collect()
    });
    let renamed = RENAMED_BLOCKS.iter().find(|&&(old, _)| old == name);
    BLOCKS.get(renamed.map_or(name, |&(_, new)| new)).map(|&range| of(&[range]))
}
