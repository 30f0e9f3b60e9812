//! Whether a value meets the comparison of a filter.

use std::{cmp::Ordering, ops::Range};

use regex::Regex;

use crate::ifc::graph::PlainValue;

#[derive(Clone, Debug)]
pub struct Condition {
    /// The filter then keeps just those objects that it would otherwise drop.
    pub is_negated: bool,
    pub operator: Operator,
    pub operand: Operand,
    /// The operand without its quotes or slashes, and where it stands.
    pub text: String,
    pub span: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Equal,
    Contains,
    Greater,
    GreaterOrEqual,
    Less,
    LessOrEqual,
}

impl Operator {
    pub fn is_ordering(self) -> bool {
        !matches!(self, Self::Equal | Self::Contains)
    }
}

#[derive(Clone, Debug)]
pub enum Operand {
    Null,
    Bool(bool),
    /// It is a number where the value is one.
    Text(String),
    Pattern(Regex),
}

/// Whether a comparison makes sense for some values. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    NoValue,
    /// With what the values are.
    Senseless(&'static str),
    Sensible,
}

pub const NUMBERS: &str = "numbers; write a number without a unit, and with a decimal point";

impl Condition {
    pub fn fit(&self, value: &PlainValue) -> Fit {
        let is_truth = |text: &str| {
            ["true", "false", "unknown", "1", "0"]
                .iter()
                .any(|word| text.eq_ignore_ascii_case(word))
        };
        let best = |all: &mut dyn Iterator<Item = &PlainValue>| {
            all.map(|one| self.fit(one)).max().unwrap_or(Fit::NoValue)
        };
        match (&self.operand, value) {
            (Operand::Null | Operand::Pattern(_), _) => Fit::Sensible,
            (_, PlainValue::Null) => Fit::NoValue,
            (_, PlainValue::List(all)) => best(&mut all.iter()),
            (_, PlainValue::Record(all)) => best(&mut all.iter().map(|(_, one)| one)),
            (_, PlainValue::Integer(_) | PlainValue::Real(_)) if number(&self.text).is_none() => {
                Fit::Senseless(NUMBERS)
            }
            (_, PlainValue::Bool(_)) if !is_truth(&self.text) => Fit::Senseless("TRUE or FALSE"),
            (_, PlainValue::Reference(_)) if !self.text.starts_with('#') => {
                Fit::Senseless("instances; a key such as query:storey.Name leads on to a name")
            }
            (Operand::Bool(_), PlainValue::Text(text)) if text != "UNKNOWN" => {
                Fit::Senseless("text; write it in quotes")
            }
            (_, PlainValue::Text(text))
                if self.operator.is_ordering()
                    && number(&self.text).is_some()
                    && number(text).is_none() =>
            {
                Fit::Senseless("text that spells no number")
            }
            _ => Fit::Sensible,
        }
    }

    /// The sentence on a comparison that is [`Fit::Senseless`].
    pub fn misfit(&self, key: &str, values: &str) -> String {
        format!("`{}` cannot be compared with {key}, whose values are {values}", self.text)
    }

    /// Whether the value, or one of the values within it, meets the comparison before any negation.
    pub fn is_met_by(&self, value: &PlainValue) -> bool {
        match (&self.operand, value) {
            (Operand::Null, PlainValue::List(all)) => all.iter().all(|one| self.is_met_by(one)),
            (Operand::Null, _) => *value == PlainValue::Null,
            (_, PlainValue::Null) => false,
            (_, PlainValue::List(all)) => all.iter().any(|one| self.is_met_by(one)),
            (_, PlainValue::Record(all)) => all.iter().any(|(_, one)| self.is_met_by(one)),
            (Operand::Bool(wanted), _) => *value == PlainValue::Bool(*wanted),
            (Operand::Pattern(pattern), _) => pattern.is_match(&value.to_string()),
            (Operand::Text(wanted), PlainValue::Text(text)) => self.is_met_by_text(text, wanted),
            (Operand::Text(wanted), PlainValue::Bool(truth)) => {
                let digit = if *truth { "1" } else { "0" };
                wanted == digit || wanted.eq_ignore_ascii_case(&value.to_string())
            }
            (Operand::Text(wanted), PlainValue::Integer(own)) => match wanted.parse::<i64>() {
                Ok(wanted) => self.accepts(Some(own.cmp(&wanted))),
                Err(_) => self.is_met_by_number(*own as f64, wanted),
            },
            (Operand::Text(wanted), PlainValue::Real(own)) => self.is_met_by_number(*own, wanted),
            (Operand::Text(wanted), PlainValue::Reference(_)) => *wanted == value.to_string(),
        }
    }

    fn is_met_by_text(&self, text: &str, wanted: &str) -> bool {
        match self.operator {
            Operator::Equal => text == wanted,
            Operator::Contains => text.contains(wanted),
            // Models often hold numbers as text, and "120" is more than "90".
            _ if number(wanted).is_some() => {
                number(text).is_some_and(|own| self.is_met_by_number(own, wanted))
            }
            _ => self.accepts(Some(text.cmp(wanted))),
        }
    }

    fn is_met_by_number(&self, own: f64, wanted: &str) -> bool {
        self.accepts(number(wanted).and_then(|wanted| own.partial_cmp(&wanted)))
    }

    fn accepts(&self, order: Option<Ordering>) -> bool {
        order.is_some_and(|order| match self.operator {
            Operator::Equal | Operator::Contains => order.is_eq(),
            Operator::Greater => order.is_gt(),
            Operator::GreaterOrEqual => order.is_ge(),
            Operator::Less => order.is_lt(),
            Operator::LessOrEqual => order.is_le(),
        })
    }
}

pub fn number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}
