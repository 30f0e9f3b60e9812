//! Text as values.

use std::borrow::Cow;

use quick_xml::{XmlVersion, events::attributes::Attribute, name::QName};

use super::builder::Builder;
use crate::{
    Binary, BinaryRef, Logical, Severity,
    base::text::printable,
    data::store::{Cell, Tag},
    format::xml::mapping::{Shape, Sort},
};

pub fn unresolved(text: &str) -> String {
    format!(
        "`{:.60}` has a `&` that XML does not define: a plain one is `&amp;`, and no DTD is read",
        printable(text)
    )
}

/// Where a text stood. That of an attribute still has its references.
#[derive(Clone, Copy)]
pub enum Origin {
    Attribute,
    Element { extra_bits: usize },
}

impl Builder<'_> {
    /// The value of `text`: one literal, or those between its spaces.
    #[inline]
    pub fn literals(&mut self, text: &str, shape: Shape, origin: Origin) -> Cell {
        if shape.depth == 0 {
            return self.literal(text, shape.sort, origin);
        }
        let base = self.stack.len();
        for word in text.split_ascii_whitespace() {
            let cell = self.literal(word, shape.sort, origin);
            self.stack.push(cell);
        }
        self.close_list(base, shape, shape.width)
    }

    /// Makes a value of the stack from `base` up, in rows of `width` for a list of lists.
    pub fn close_list(&mut self, base: usize, shape: Shape, width: Option<usize>) -> Cell {
        let count = self.stack.len() - base;
        if shape.depth > 1 && count > 0 && width.is_none() {
            self.report(
                Severity::Error,
                "no `arraySize` or `pos` tells where the rows of this list end".to_owned(),
            );
        }
        let (values, cells) = (&self.stack[base..], &mut self.store.cells);
        let list = match shape.depth {
            ..=1 => Cell::list(values, cells),
            _ => {
                let rows =
                    values.chunks(width.unwrap_or(usize::MAX)).map(|row| Cell::list(row, cells));
                Cell::list(&rows.collect::<Vec<Cell>>(), cells)
            }
        };
        self.stack.truncate(base);
        list
    }

    #[inline]
    fn literal(&mut self, written: &str, sort: Sort, origin: Origin) -> Cell {
        let (text, extra_bits) = match origin {
            Origin::Attribute => (self.unescape(written), 0),
            Origin::Element { extra_bits } => (written.into(), extra_bits),
        };
        if sort == Sort::String {
            return Cell::str(Tag::String, &text, &mut self.store.text);
        }
        let word = text.trim_ascii();
        let real = || word.parse().ok().filter(|real: &f64| real.is_finite()).map(Cell::real);
        let cell = match sort {
            _ if word.is_empty() && sort != Sort::Binary => Some(Cell::UNSET),
            Sort::Real => real(),
            Sort::Integer | Sort::Number => match word.parse() {
                Ok(value) => Cell::integer(value).or_else(|| {
                    Some(Cell::str(Tag::WideInteger, &value.to_string(), &mut self.store.text))
                }),
                Err(_) => real(),
            },
            Sort::Logical => logical(word).map(Cell::logical),
            Sort::Item => self.item(word),
            Sort::Binary => self.binary(word, extra_bits),
            _ => None,
        };
        cell.unwrap_or_else(|| self.invalid(word, sort))
    }

    #[inline]
    fn unescape<'t>(&mut self, written: &'t str) -> Cow<'t, str> {
        if written.bytes().fold(true, |all, byte| all & (byte != b'&') & (byte >= b' ')) {
            return written.into();
        }
        let attribute = Attribute { key: QName(""), value: written.into() };
        attribute.normalized_value(XmlVersion::Implicit1_0).unwrap_or_else(|_| {
            self.report(Severity::Error, unresolved(written));
            written.into()
        })
    }

    fn item(&mut self, name: &str) -> Option<Cell> {
        if let Some(value) = Logical::from_letter(name.as_bytes()) {
            return Some(Cell::logical(value));
        }
        let text = &mut self.store.text;
        let cell = crate::data::store::is_name(name).then(|| Cell::str(Tag::Item, name, text))?;
        let start = text.len() - name.len();
        text[start..].make_ascii_uppercase();
        Some(cell)
    }

    fn binary(&mut self, octets: &str, extra_bits: usize) -> Option<Cell> {
        let mut digits = format!("0{}", octets.to_ascii_uppercase());
        let bits = BinaryRef::is_valid(digits.as_bytes()).then(|| BinaryRef::new(&digits))?;
        if extra_bits > 0 {
            let kept: Binary = bits.bits().take(bits.len().checked_sub(extra_bits)?).collect();
            digits = kept.as_ref().digits().to_owned();
        }
        Some(Cell::str(Tag::Binary, &digits, &mut self.store.text))
    }

    #[cold]
    fn invalid(&mut self, text: &str, sort: Sort) -> Cell {
        let wanted = match sort {
            Sort::Integer => "an integer",
            Sort::Real | Sort::Number if text.contains(',') => {
                "a number: its decimal mark must be a point"
            }
            Sort::Real | Sort::Number => "a finite number",
            Sort::Logical => "`true`, `false` or `unknown`",
            Sort::Item => "the name of an item",
            Sort::Binary => "a binary in hexadecimal digits",
            _ => "an element, which must stand here",
        };
        self.report(Severity::Error, format!("`{:.60}` is not {wanted}", printable(text)));
        // An invalid value is written back as it is, so it must be safe among others.
        Cell::str(Tag::Invalid, &crate::format::step::quoted(text), &mut self.store.text)
    }
}

fn logical(word: &str) -> Option<Logical> {
    let spellings = [
        ("true", Logical::True),
        ("false", Logical::False),
        ("unknown", Logical::Unknown),
        ("1", Logical::True),
        ("0", Logical::False),
    ];
    spellings
        .iter()
        .find(|(spelling, _)| spelling.eq_ignore_ascii_case(word))
        .map(|&(_, value)| value)
}
