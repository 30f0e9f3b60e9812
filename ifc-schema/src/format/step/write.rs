//! The writer. Threads encode blocks of instances side by side and write them in order.

use std::{io::Write, sync::OnceLock};

use crate::{
    Error, OwnedValue,
    data::store::{Cell, Kind, Slot, Store, Tag},
    format::words,
};

pub fn write(store: &Store, output: &mut (dyn Write + Send)) -> Result<(), Error> {
    output.write_all(b"ISO-10303-21;\nHEADER;\n")?;
    for entity in store.header.entities() {
        writeln!(output, "{}", record(&entity.name, &entity.values))?;
    }
    output.write_all(b"ENDSEC;\nDATA;\n")?;

    let names = &Vec::from_iter((0..store.kinds.len()).map(|_| OnceLock::new()));
    store.places().write(output, |places, out| {
        let mut encoder = Encoder { store, out, names };
        for (fragments, index) in store.statements(places) {
            // As a comment, a broken statement is kept and cannot damage those after it.
            for (_, text) in fragments {
                // Not even a line end parts `*` from `/`.
                let text = text.replace("*/", "* /").replace("\n/", "\n /").replace("\r/", "\r /");
                encoder.out.extend(format!("/* {text} */\n").bytes());
            }
            index.into_iter().for_each(|index| encoder.instance(index));
        }
        Ok(())
    })?;
    output.write_all(b"ENDSEC;\nEND-ISO-10303-21;\n")?;
    Ok(output.flush()?)
}

struct Encoder<'s> {
    store: &'s Store,
    out: &'s mut Vec<u8>,
    /// The upper-case name of each kind that has been met.
    names: &'s [OnceLock<String>],
}

impl Encoder<'_> {
    fn instance(&mut self, index: u32) {
        let store = self.store;
        reference(store.numbers[index as usize], self.out);
        self.out.push(b'=');
        let (parts, mut values) = (&store.layout(index).parts, store.values(index));
        if parts.is_empty() {
            self.name(store.kind(index));
            self.list(values);
        } else {
            self.out.push(b'(');
            for (name, count) in parts {
                self.out.extend_from_slice(name.as_bytes());
                self.list(values.split_off(..*count).unwrap_or_default());
            }
            self.out.push(b')');
        }
        self.out.extend_from_slice(b";\n");
    }

    #[inline]
    fn name(&mut self, kind: Kind) {
        let upper_case = || self.store.kinds.layout(kind).name.to_ascii_uppercase();
        let name = self.names[usize::from(kind.0)].get_or_init(upper_case);
        self.out.extend_from_slice(name.as_bytes());
    }

    fn list(&mut self, elements: &[Slot]) {
        self.out.push(b'(');
        for (index, element) in elements.iter().enumerate() {
            if index > 0 {
                self.out.push(b',');
            }
            self.value(element.get());
        }
        self.out.push(b')');
    }

    #[inline(always)]
    fn value(&mut self, cell: Cell) {
        let (store, out) = (self.store, &mut *self.out);
        match cell.tag() {
            Tag::Real => real(cell.as_real().unwrap_or_default(), out),
            Tag::Unset | Tag::Built => out.push(if cell == Cell::DERIVED { b'*' } else { b'$' }),
            Tag::Logical => enclosed(b'.', cell.to_logical().letter(), out),
            Tag::Integer => integer(cell.to_integer(), out),
            Tag::Instance => reference(store.numbers[cell.low() as usize], out),
            Tag::Number => reference(cell.payload(), out),
            Tag::WideNumber => out.extend([b"#", store.str(cell).as_bytes()].concat()),
            Tag::String => string(store.str(cell), out),
            Tag::Item => enclosed(b'.', store.str(cell), out),
            Tag::Binary => enclosed(b'"', store.str(cell), out),
            Tag::Invalid | Tag::WideInteger => out.extend_from_slice(store.str(cell).as_bytes()),
            Tag::List => self.list(cell.elements(&store.cells)),
            Tag::Typed => {
                self.name(cell.kind());
                self.list(std::slice::from_ref(&store.cells[cell.low() as usize]));
            }
        }
    }
}

/// A statement of the header.
pub fn record(name: &str, values: &[OwnedValue]) -> String {
    let mut out = name.as_bytes().to_vec();
    owned_list(values, &mut out);
    String::from_utf8_lossy(&out).into_owned() + ";"
}

fn owned_list(values: &[OwnedValue], out: &mut Vec<u8>) {
    out.push(b'(');
    for (index, value) in values.iter().enumerate() {
        out.extend((index > 0).then_some(b','));
        match value {
            OwnedValue::Unset | OwnedValue::Instance(_) => out.push(b'$'),
            OwnedValue::Derived => out.push(b'*'),
            OwnedValue::Integer(value) => integer(*value, out),
            OwnedValue::Real(value) => real(*value, out),
            OwnedValue::Logical(value) => enclosed(b'.', value.letter(), out),
            OwnedValue::String(text) => string(text, out),
            OwnedValue::Binary(bits) => enclosed(b'"', bits.as_ref().digits(), out),
            OwnedValue::Item(name) => enclosed(b'.', name, out),
            OwnedValue::Aggregate(elements) => owned_list(elements, out),
            OwnedValue::Dangling(number) => reference(*number, out),
            OwnedValue::Invalid(text) => out.extend(text.0.bytes()),
            OwnedValue::Typed(name, inner) => {
                out.extend(name.bytes());
                owned_list(std::slice::from_ref(inner), out);
            }
        }
    }
    out.push(b')');
}

#[inline]
fn integer(value: i64, out: &mut Vec<u8>) {
    if value < 0 {
        out.push(b'-');
    }
    unsigned(value.unsigned_abs(), out);
}

#[inline]
fn reference(number: u64, out: &mut Vec<u8>) {
    out.push(b'#');
    unsigned(number, out);
}

/// The least number with more digits than fit in a word.
const NINE_DIGITS: u64 = 100_000_000;
const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// Up to eight digits are made in one word, with no branch on their count.
#[inline]
fn unsigned(value: u64, out: &mut Vec<u8>) {
    if value >= NINE_DIGITS {
        return out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
    }
    let digits = eight_digits(value);
    let leading_zeros = (digits.trailing_zeros() / 8).min(7);
    append((digits | ZEROS) >> (8 * leading_zeros), leading_zeros, out);
}

/// The value of each digit in a byte, the first in the lowest.
#[inline]
fn eight_digits(value: u64) -> u64 {
    // Each step halves all groups of digits at once. The products stand for dividing by 100 and 10.
    let fours = (value / 10_000) | ((value % 10_000) << 32);
    let hundreds = ((fours * 5243) >> 19) & 0x0000_007F_0000_007F;
    let pairs = hundreds | ((fours - hundreds * 100) << 16);
    let tens = ((pairs * 103) >> 10) & 0x000F_000F_000F_000F;
    tens | ((pairs - tens * 10) << 8)
}

/// Copying a whole word is quicker than copying some of its bytes.
#[inline]
fn append(text: u64, unused_bytes: u32, out: &mut Vec<u8>) {
    out.extend_from_slice(&text.to_le_bytes());
    out.truncate(out.len() - unused_bytes as usize);
}

fn enclosed(mark: u8, text: &str, out: &mut Vec<u8>) {
    out.push(mark);
    out.extend_from_slice(text.as_bytes());
    out.push(mark);
}

/// The shortest digits that read back as the same real, always with a point: `1.`, `1.5E-7`.
fn real(value: f64, out: &mut Vec<u8>) {
    let Some(scaled) = in_eight_decimals(value.abs()) else { return any_real(value, out) };
    // Signs come at random in coordinates, so a branch on them would be slow.
    append(u64::from(b'-'), 7 + u32::from(value.is_sign_positive()), out);
    unsigned(scaled / NINE_DIGITS, out);
    out.push(b'.');
    let decimals = eight_digits(scaled % NINE_DIGITS);
    append(decimals | ZEROS, decimals.leading_zeros() / 8, out);
}

/// The digits of a real that has at most eight decimals and needs no exponent, as most have.
///
/// No two numbers of up to 15 digits read as the same real, so these are its shortest.
#[inline]
fn in_eight_decimals(size: f64) -> Option<u64> {
    let scale = NINE_DIGITS as f64;
    let scaled = (size * scale + 0.5) as i64;
    let is_plain = (1e-5..1e7).contains(&size) | (size == 0.0);
    (is_plain & (scaled as f64 / scale == size)).then_some(scaled as u64)
}

fn any_real(value: f64, out: &mut Vec<u8>) {
    let mut buffer = zmij::Buffer::new();
    let text = buffer.format_finite(value).as_bytes();
    let Some(mark) = text.iter().rev().take(5).position(|&byte| byte == b'e') else {
        return out.extend_from_slice(if text.ends_with(b".0") {
            &text[..text.len() - 1]
        } else {
            text
        });
    };
    let (mantissa, exponent) = (&text[..text.len() - mark - 1], &text[text.len() - mark..]);
    out.extend_from_slice(mantissa);
    out.extend_from_slice(if mantissa.contains(&b'.') { b"E" } else { b".E" });
    out.extend_from_slice(exponent.strip_prefix(b"+").unwrap_or(exponent));
}

/// `text` as a string of a file.
#[cfg(feature = "xml")]
pub fn quoted(text: &str) -> String {
    let mut out = Vec::new();
    string(text, &mut out);
    String::from_utf8_lossy(&out).into_owned()
}

fn string(text: &str, out: &mut Vec<u8>) {
    let (plain, text) = text.split_at(words::plain_text(text.as_bytes(), 0));
    out.push(b'\'');
    out.extend_from_slice(plain.as_bytes());
    if text.is_empty() {
        return out.push(b'\'');
    }
    // The digits of each character in the escape that is open; 0 if none is.
    let mut open = 0;
    for character in text.chars() {
        // `\X4\` is used only where it must be, as some importers fail on it.
        let digits = match character {
            ' '..='~' => 0,
            ..='\u{FFFF}' => 4,
            _ => 8,
        };
        if digits != open {
            out.extend_from_slice(if open > 0 { b"\\X0\\" } else { b"" });
            out.extend_from_slice([&b""[..], b"\\X2\\", b"\\X4\\"][digits / 4]);
            open = digits;
        }
        match character {
            '\'' | '\\' => out.extend([character as u8; 2]),
            _ if digits == 0 => out.push(character as u8),
            _ => {
                let digit = |place: usize| (character as usize >> (4 * place)) % 16;
                out.extend((0..digits).rev().map(|place| b"0123456789ABCDEF"[digit(place)]));
            }
        }
    }
    out.extend_from_slice(if open > 0 { b"\\X0\\'" } else { b"'" });
}

#[cfg(test)]
mod tests {
    #[test]
    fn integers_are_written_as_the_standard_library_does() {
        let groups = (0..10_000).flat_map(|four| [four, four * 10_000, four * 10_001, -four]);
        for value in groups.chain([100_000_000, i64::MAX, i64::MIN]) {
            let mut out = Vec::new();
            super::integer(value, &mut out);
            assert_eq!(out, value.to_string().as_bytes());
        }
    }

    #[test]
    fn short_reals_are_written_as_any_others_are() {
        let mantissas = (0..2_000_i64).flat_map(|small| [small, small * 499_999_999_999 + 7]);
        for mantissa in mantissas.chain([999_999_999_999_999, 1_000_000_000_000_001]) {
            for exponent in -16..=8 {
                let size: f64 = format!("{mantissa}e{exponent}").parse().unwrap();
                for value in [size, -size, size.next_up(), size.next_down()] {
                    let (mut quick, mut general) = (Vec::new(), Vec::new());
                    super::real(value, &mut quick);
                    super::any_real(value, &mut general);
                    assert_eq!(String::from_utf8(quick), String::from_utf8(general));
                }
            }
        }
    }
}
