//! Values as the text of XML.

use crate::{
    BinaryRef, Logical,
    base::text::printable,
    data::store::{Cell, Store, Tag},
    format::xml::mapping::Sort,
};

/// Why a value cannot be written, to follow the name of its attribute.
pub type Refusal = String;

pub fn ill_typed() -> Refusal {
    "is not of its type, and ifcXML has no form for that".to_owned()
}

/// Within a list, a literal space ends a string, so those of a string are references.
#[inline]
pub fn string(text: &str, is_in_list: bool, out: &mut Vec<u8>) -> Result<(), Refusal> {
    let least = if is_in_list { b'!' } else { b' ' };
    // 0xEF begins U+FFFE and U+FFFF.
    let is_plain = |byte: u8| (byte >= least) & !matches!(byte, b'&' | b'<' | b'>' | b'"' | 0xEF);
    if text.bytes().fold(true, |all, byte| all & is_plain(byte)) {
        out.extend_from_slice(text.as_bytes());
        return Ok(());
    }
    let mut buffer = [0; 4];
    for character in text.chars() {
        let piece = match character {
            '&' => "&amp;",
            '<' => "&lt;",
            '>' => "&gt;",
            '"' => "&quot;",
            '\t' => "&#9;",
            '\n' => "&#10;",
            '\r' => "&#13;",
            ' ' if is_in_list => "&#32;",
            ..' ' | '\u{FFFE}' | '\u{FFFF}' => {
                let code = u32::from(character);
                return Err(format!("has the character U+{code:04X}, which XML cannot hold"));
            }
            _ => character.encode_utf8(&mut buffer),
        };
        out.extend_from_slice(piece.as_bytes());
    }
    Ok(())
}

#[inline]
pub fn comment(text: &str, out: &mut Vec<u8>) {
    let text = printable(text).replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}");
    out.extend(format!("  <!-- {} -->\n", text.replace("--", "- -").replace("--", "- -")).bytes());
}

#[inline]
pub fn integer(value: impl itoa::Integer, out: &mut Vec<u8>) {
    out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
}

/// How many bits fill the last octet of a binary.
pub fn extra_bits(store: &Store, cell: Cell) -> usize {
    if !cell.is(Tag::Binary) {
        return 0;
    }
    let length = BinaryRef::new(store.str(cell)).len();
    length.next_multiple_of(8) - length
}

/// A real always has a point or an exponent, so a `NUMBER` comes back as what it was.
#[inline]
pub fn literal(
    store: &Store,
    cell: Cell,
    sort: Sort,
    is_in_list: bool,
    out: &mut Vec<u8>,
) -> Result<(), Refusal> {
    let is_number = matches!(sort, Sort::Real | Sort::Integer | Sort::Number);
    let lower_case = |name: &str, out: &mut Vec<u8>| {
        out.extend(name.bytes().map(|byte| byte.to_ascii_lowercase()))
    };
    match (cell.tag(), sort) {
        (Tag::Real, _) if is_number => {
            let value = cell.as_real().unwrap_or_default();
            out.extend_from_slice(zmij::Buffer::new().format_finite(value).as_bytes());
        }
        (Tag::Integer, _) if is_number => integer(cell.to_integer(), out),
        (Tag::WideInteger, _) if is_number => out.extend(store.str(cell).bytes()),
        (Tag::String, Sort::String) => string(store.str(cell), is_in_list, out)?,
        (Tag::Item, Sort::Item) => lower_case(store.str(cell), out),
        (Tag::Logical, Sort::Item) => lower_case(cell.to_logical().letter(), out),
        (Tag::Logical, Sort::Logical) => out.extend_from_slice(match cell.to_logical() {
            Logical::False => b"false",
            Logical::Unknown => b"unknown",
            Logical::True => b"true",
        }),
        (Tag::Binary, Sort::Binary) => {
            let (digits, extra) = (store.str(cell), extra_bits(store, cell));
            let padded = || BinaryRef::new(digits).bits().chain(std::iter::repeat_n(false, extra));
            match digits.strip_prefix('0').filter(|_| extra == 0) {
                Some(octets) => out.extend(octets.bytes()),
                None => out
                    .extend(padded().collect::<crate::Binary>().as_ref().digits().bytes().skip(1)),
            }
        }
        _ => return Err(ill_typed()),
    }
    Ok(())
}
