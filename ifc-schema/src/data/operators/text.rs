//! The operators and functions on strings and binaries.

use super::Operand;
use crate::data::typed::Datum;
use crate::{Binary, BinaryRef, Logical, Number, Value, data::store::Scope};

/// `STRING` or `BINARY`.
pub trait Text<'m>: Datum<'m> {
    fn length(self) -> usize;

    /// `self` and then `other`, from `skip` on for `take` characters or bits.
    fn splice(
        self,
        other: Option<Self>,
        skip: usize,
        take: usize,
        scope: &'m Scope<'m>,
    ) -> Option<Self>;
}

impl<'m> Text<'m> for &'m str {
    fn length(self) -> usize {
        self.chars().count()
    }

    fn splice(
        self,
        other: Option<Self>,
        skip: usize,
        take: usize,
        scope: &'m Scope<'m>,
    ) -> Option<Self> {
        scope.text(self.chars().chain(other.unwrap_or("").chars()).skip(skip).take(take).collect())
    }
}

impl<'m> Text<'m> for BinaryRef<'m> {
    fn length(self) -> usize {
        self.len()
    }

    fn splice(
        self,
        other: Option<Self>,
        skip: usize,
        take: usize,
        scope: &'m Scope<'m>,
    ) -> Option<Self> {
        let bits = self.bits().chain(other.into_iter().flat_map(BinaryRef::bits));
        let bits: Binary = bits.skip(skip).take(take).collect();
        scope.text(bits.as_ref().digits().to_owned()).map(BinaryRef::new)
    }
}

/// A string or a binary that may be `?`.
pub trait TextOperand<'m>: Operand<'m, Datum: Text<'m>> {
    /// `LENGTH` and `BLENGTH`.
    #[inline]
    fn text_length(self) -> Option<i64> {
        Some(self.known()?.length() as i64)
    }

    /// `+`.
    fn followed_by(
        self,
        scope: &'m Scope<'m>,
        other: impl Operand<'m, Datum = Self::Datum>,
    ) -> Option<Self::Datum> {
        self.known()?.splice(Some(other.known()?), 0, usize::MAX, scope)
    }

    /// `text[from : to]`.
    fn substring(
        self,
        scope: &'m Scope<'m>,
        from: impl Operand<'m, Datum = i64>,
        to: impl Operand<'m, Datum = i64>,
    ) -> Option<Self::Datum> {
        let (text, from, to) = (self.known()?, from.known()?, to.known()?);
        let is_within = 1 <= from && from <= to && to <= text.length() as i64;
        is_within.then(|| text.splice(None, from as usize - 1, (to - from) as usize + 1, scope))?
    }

    /// `LIKE`.
    fn is_like(self, pattern: impl Operand<'m, Datum = &'m str>) -> Logical {
        let characters = |text: &str| text.chars().collect::<Vec<char>>();
        let both = self.to_value().as_str().zip(pattern.known());
        both.map(|(text, pattern)| is_like(&characters(text), &characters(pattern))).into()
    }

    /// `VALUE`.
    fn to_number(self) -> Option<Number> {
        let text = self.to_value().as_str()?.trim();
        let is_literal =
            text.trim_start_matches(['+', '-']).starts_with(|first: char| first.is_ascii_digit());
        let real = || text.parse().ok().filter(|real: &f64| is_literal && real.is_finite());
        text.parse().ok().map(Number::Integer).or_else(|| real().map(Number::Real))
    }
}

impl<'m, O: Operand<'m, Datum: Text<'m>>> TextOperand<'m> for O {}

impl<'m> Scope<'m> {
    /// `FORMAT`.
    pub fn format(
        &'m self,
        number: impl Operand<'m>,
        format: impl Operand<'m, Datum = &'m str>,
    ) -> Option<&'m str> {
        self.text(super::format::format(number.convert()?, format.known()?)?)
    }

    /// A type's name as `TYPEOF` spells it: in upper case, and qualified by the schema's name.
    pub fn type_name(&'m self, text: impl Operand<'m>) -> Option<&'m str> {
        let Value::String(text) = text.to_value().untyped() else { return None };
        let schema = self.store().schema();
        let name = match text.rsplit_once('.') {
            Some((_, name)) => format!("{}.{name}", schema.name),
            None => text.to_owned(),
        };
        self.text(name.to_ascii_uppercase())
    }
}

/// Follows all ways to match at once, so that no pattern takes exponential time.
#[inline]
fn is_like(text: &[char], pattern: &[char]) -> bool {
    // Whether the pattern so far matches the text up to each position.
    let mut reached: Vec<bool> = (0..=text.len()).map(|position| position == 0).collect();
    let mut symbols = pattern.iter().copied();
    while let Some(mut symbol) = symbols.next() {
        let is_negated = symbol == '!';
        if is_negated {
            symbol = symbols.next().unwrap_or('!');
        }
        let literal = if symbol == '\\' { symbols.next() } else { None };
        let mut next = vec![false; reached.len()];
        for start in (0..reached.len()).filter(|&position| reached[position]) {
            let rest = &text[start..];
            match symbol {
                '*' => {
                    next[start..].fill(true);
                    break;
                }
                '&' => next[text.len()] = true,
                '$' => {
                    next[start + rest.iter().take_while(|&&character| character != ' ').count()] =
                        true
                }
                _ => {
                    let Some(&character) = rest.first() else { continue };
                    let fits = match symbol {
                        '@' => character.is_alphabetic(),
                        '^' => character.is_uppercase(),
                        '#' => character.is_ascii_digit(),
                        '?' => true,
                        _ => character == literal.unwrap_or(symbol),
                    };
                    next[start + 1] |= fits != is_negated;
                }
            }
        }
        reached = next;
    }
    reached[text.len()]
}
