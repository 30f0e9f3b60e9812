//! What a name or a value must be: a `simpleValue` or an `xs:restriction`.

use std::{borrow::Cow, cmp::Ordering, fmt};

use rustc_hash::FxHashSet;

use super::{
    pattern::Pattern,
    words::{cut, is_alike, listed, quoted},
};

/// A value must be one of the choices, match one of the patterns and be within all limits, as far as
/// there are any.
#[derive(Debug, Default)]
pub struct Constraint {
    pub line: u32,
    pub choices: Choices,
    pub patterns: Vec<Pattern>,
    pub limits: Vec<Limit>,
    pub white_space: WhiteSpace,
}

/// A simple value, or the values of an enumeration. The model's value says how they are read.
#[derive(Debug, Default)]
pub struct Choices {
    written: Vec<String>,
    texts: FxHashSet<String>,
    integers: Vec<i64>,
    reals: Vec<f64>,
    booleans: Vec<bool>,
}

#[derive(Debug)]
pub enum Limit {
    Number(Comparison, f64),
    /// On a date or a time of ISO 8601, whose order is that of its text.
    Time(Comparison, String),
    Length(Comparison, usize),
    TotalDigits(usize),
    FractionDigits(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Above,
    AtLeast,
    Exactly,
    AtMost,
    Below,
}

/// What is done to a text before it is compared.
#[derive(Clone, Copy, Debug, Default)]
pub enum WhiteSpace {
    #[default]
    Preserve,
    Replace,
    Collapse,
}

/// A value that can be compared. Numbers are in SI.
#[derive(Clone, Copy, Debug)]
pub enum Scalar<'m> {
    Text(&'m str),
    Integer(i64),
    Real(f64),
    Boolean(bool),
}

/// The standard's 10⁻⁶, and a little more so that rounding does not fail a value on the very limit.
const TOLERANCE: f64 = 1e-6 * (1.0 + 1e-9);

pub fn parse_integer(text: &str) -> Option<i64> {
    text.trim().parse().ok()
}

pub fn parse_real(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|real: &f64| real.is_finite())
}

pub fn parse_boolean(text: &str) -> Option<bool> {
    match text.trim() {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}

impl Constraint {
    pub fn exactly(text: &str, line: u32) -> Self {
        let mut constraint = Self { line, ..Self::default() };
        constraint.choices.add(text);
        constraint
    }

    pub fn matches(&self, text: &str) -> bool {
        self.admits(Scalar::Text(text))
    }

    pub fn admits(&self, value: Scalar<'_>) -> bool {
        let Scalar::Text(text) = value else {
            return self.patterns.is_empty() && self.is_chosen_and_within_limits(value);
        };
        let text = self.white_space.apply(text);
        self.is_chosen_and_within_limits(Scalar::Text(&text))
            && (self.patterns.is_empty()
                || self.patterns.iter().any(|pattern| pattern.matches(&text)))
    }

    fn is_chosen_and_within_limits(&self, value: Scalar<'_>) -> bool {
        (self.choices.written.is_empty() || self.choices.contains(value))
            && self.limits.iter().all(|limit| limit.admits(value))
    }

    pub fn is_range(&self) -> bool {
        self.limits.iter().any(|limit| matches!(limit, Limit::Number(..) | Limit::Time(..)))
    }

    /// Why `text` nearly matches, if it does.
    pub fn near_miss(&self, text: &str) -> Option<String> {
        if self.matches(text) {
            return None;
        }
        if let Some(choice) = self.choices.iter().find(|choice| is_alike(choice, text)) {
            let difference =
                if choice.trim() == text.trim() { "white space" } else { "letter case" };
            return (choice != text).then(|| {
                format!("{} differs from {} in {difference}", quoted(text), quoted(choice))
            });
        }
        let has_word_escape = self.patterns.iter().any(|pattern| pattern.source.contains(r"\w"));
        if has_word_escape && self.matches(&text.replace('_', "a")) {
            return Some(r"in XML Schema, `\w` does not match `_`".to_owned());
        }
        let variants = [text.trim().to_owned(), text.to_uppercase(), text.to_lowercase()];
        let matching = variants.iter().find(|variant| self.matches(variant))?;
        Some(format!("{} would match", quoted(matching)))
    }

    /// `the set "A"`, or `a set whose name matches …`.
    pub fn naming(&self, noun: &str) -> String {
        if self.patterns.is_empty() && self.limits.is_empty() && !self.choices.written.is_empty() {
            return format!("the {noun} {}", self.choices);
        }
        let article = if noun.starts_with(['a', 'e']) { "an" } else { "a" };
        format!("{article} {noun} whose name {self}")
    }
}

/// What holds for a value that meets it, such as `is at least 0.9`.
impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut demands = Vec::new();
        if !self.choices.written.is_empty() {
            demands.push(format!("is {}", self.choices));
        }
        if !self.patterns.is_empty() {
            let sources =
                self.patterns.iter().map(|pattern| format!("`{}`", cut(&pattern.source, 200)));
            demands.push(format!("matches {}", listed(sources, "or")));
        }
        demands.extend(self.limits.iter().map(Limit::to_string));
        if demands.is_empty() {
            f.write_str("is anything")
        } else {
            f.write_str(&listed(demands, "and"))
        }
    }
}

impl Choices {
    pub fn add(&mut self, text: &str) {
        if self.texts.insert(text.to_owned()) {
            self.written.push(text.to_owned());
            self.integers.extend(parse_integer(text));
            self.reals.extend(parse_real(text));
            self.booleans.extend(parse_boolean(text));
        }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.written.iter().map(String::as_str)
    }

    fn contains(&self, value: Scalar<'_>) -> bool {
        match value {
            Scalar::Text(text) => self.texts.contains(text),
            Scalar::Integer(integer) => self.integers.contains(&integer),
            Scalar::Real(real) => self
                .reals
                .iter()
                .any(|choice| (real - choice).abs() <= TOLERANCE * (1.0 + choice.abs())),
            Scalar::Boolean(boolean) => self.booleans.contains(&boolean),
        }
    }
}

impl fmt::Display for Choices {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&listed(self.iter().map(quoted), "or"))
    }
}

impl Limit {
    fn admits(&self, value: Scalar<'_>) -> bool {
        match (self, value) {
            (Self::Length(comparison, length), Scalar::Text(text)) => {
                comparison.admits(text.chars().count().cmp(length))
            }
            (Self::Time(comparison, bound), Scalar::Text(text)) => {
                has_same_form(text, bound) && comparison.admits(text.cmp(bound))
            }
            (_, Scalar::Integer(integer)) => self.admits(Scalar::Real(integer as f64)),
            (Self::Number(comparison, bound), Scalar::Real(real)) => {
                real.partial_cmp(bound).is_some_and(|order| comparison.admits(order))
            }
            (Self::TotalDigits(most), Scalar::Real(real)) => {
                digits(real).iter().sum::<usize>() <= *most
            }
            (Self::FractionDigits(most), Scalar::Real(real)) => digits(real)[1] <= *most,
            _ => false,
        }
    }
}

/// Whether two dates or times have their digits in the same places, as far as both go.
fn has_same_form(text: &str, other: &str) -> bool {
    const SHORTEST: usize = "00:00:00".len();
    let agree =
        |(one, other): (u8, u8)| one == other || one.is_ascii_digit() && other.is_ascii_digit();
    text.len() >= SHORTEST && text.bytes().zip(other.bytes()).take(SHORTEST).all(agree)
}

/// How many digits a number has before and after the point.
fn digits(real: f64) -> [usize; 2] {
    let text = real.abs().to_string();
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
    [whole.trim_start_matches('0').len(), fraction.len()]
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(comparison, bound) => write!(f, "is {comparison} {bound}"),
            Self::Time(comparison, bound) => write!(f, "is {comparison} {}", quoted(bound)),
            Self::Length(comparison, length) => write!(f, "has a length of {comparison} {length}"),
            Self::TotalDigits(most) => write!(f, "has at most {most} digits"),
            Self::FractionDigits(most) => write!(f, "has at most {most} digits after the point"),
        }
    }
}

impl Comparison {
    /// `order` is that of the value to the bound.
    pub fn admits(self, order: Ordering) -> bool {
        match self {
            Self::Above => order.is_gt(),
            Self::AtLeast => order.is_ge(),
            Self::Exactly => order.is_eq(),
            Self::AtMost => order.is_le(),
            Self::Below => order.is_lt(),
        }
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Above => "more than",
            Self::AtLeast => "at least",
            Self::Exactly => "exactly",
            Self::AtMost => "at most",
            Self::Below => "less than",
        })
    }
}

impl WhiteSpace {
    fn apply(self, text: &str) -> Cow<'_, str> {
        match self {
            Self::Preserve => text.into(),
            Self::Replace => text.replace(['\t', '\n', '\r'], " ").into(),
            Self::Collapse => Vec::from_iter(text.split_ascii_whitespace()).join(" ").into(),
        }
    }
}
