//! The logical form of a condition.

use super::Speaker;
use crate::model::{Expression, Kind, Operator};

#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    Claim(Claim),
    All(Vec<Formula>),
    Any(Vec<Formula>),
    /// An odd number of them hold or, if `false`, an even number.
    Parity(Vec<Formula>, bool),
    /// So many elements of an aggregate, each called "it", meet a condition.
    Count {
        amount: Amount,
        of: String,
        condition: Box<Formula>,
    },
}

/// "`subject` is `complement`", or "has", or the denial of that.
#[derive(Clone, Debug, PartialEq)]
pub struct Claim {
    pub subject: String,
    pub verb: Verb,
    pub complement: String,
    pub holds: bool,
    /// The complement that says the denial without "not".
    pub opposite: Option<String>,
    /// The path of attributes to the subject, if it is one.
    pub path: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    Be,
    Have,
    /// The subject is a whole demand, such as what a function decides.
    Stated,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Amount {
    Each,
    NotEach,
    Compared(Operator, i64),
}

impl Claim {
    pub fn is_absence(&self) -> bool {
        matches!((&*self.complement, self.holds), ("set", false) | ("empty", true))
    }
}

impl Formula {
    pub fn negated(self) -> Self {
        let all = |parts: Vec<Formula>| parts.into_iter().map(Self::negated).collect();
        match self {
            Self::Claim(claim) => Self::Claim(Claim { holds: !claim.holds, ..claim }),
            Self::All(parts) => Self::Any(all(parts)),
            Self::Any(parts) => Self::All(all(parts)),
            Self::Parity(parts, is_odd) => Self::Parity(parts, !is_odd),
            Self::Count { amount, of, condition } => {
                let amount = match amount {
                    Amount::Each => Amount::NotEach,
                    Amount::NotEach => Amount::Each,
                    Amount::Compared(operator, count) => Amount::Compared(denial(operator), count),
                };
                Self::Count { amount, of, condition }
            }
        }
    }

    /// Whether it reads best as the denial of a condition: "if …".
    pub fn is_exemption(&self) -> bool {
        match self {
            Self::Claim(claim) => {
                claim.is_absence() || (!claim.holds && claim.complement != "empty")
            }
            Self::All(parts) | Self::Any(parts) => parts.iter().all(Self::is_exemption),
            _ => false,
        }
    }

    fn parts(self, is_all: bool) -> Vec<Self> {
        match self {
            Self::All(parts) if is_all => parts,
            Self::Any(parts) if !is_all => parts,
            other => vec![other],
        }
    }

    pub fn all(parts: Vec<Self>) -> Self {
        let mut distinct: Vec<Self> = Vec::new();
        for part in parts.into_iter().flat_map(|part| part.parts(true)) {
            distinct.extend((!distinct.contains(&part)).then_some(part));
        }
        if distinct.len() == 1 { distinct.remove(0) } else { Self::All(distinct) }
    }

    /// Drops what one alternative says only because another does not hold.
    pub fn any(parts: Vec<Self>) -> Self {
        let mut parts: Vec<Self> = parts.into_iter().flat_map(|part| part.parts(false)).collect();
        for index in (0..parts.len()).chain(0..parts.len()) {
            let denied = parts[index].clone().negated();
            for part in &mut parts {
                if let Self::All(inner) = part
                    && inner.contains(&denied)
                {
                    *part = Self::all(
                        inner.iter().filter(|formula| **formula != denied).cloned().collect(),
                    );
                }
            }
        }
        let mut parts: Vec<Self> = parts.into_iter().flat_map(|part| part.parts(false)).collect();
        if parts.len() == 1 { parts.remove(0) } else { Self::Any(std::mem::take(&mut parts)) }
    }
}

/// The comparison that holds where `operator` does not.
pub fn denial(operator: Operator) -> Operator {
    match operator {
        Operator::Equal => Operator::NotEqual,
        Operator::NotEqual => Operator::Equal,
        Operator::Less => Operator::GreaterOrEqual,
        Operator::LessOrEqual => Operator::Greater,
        Operator::Greater => Operator::LessOrEqual,
        _ => Operator::Less,
    }
}

impl Speaker<'_> {
    pub(super) fn formula(&mut self, expression: &Expression, holds: bool) -> Formula {
        let mut parts = |operator: Operator, holds: bool| -> Vec<Formula> {
            expression
                .chain(operator)
                .into_iter()
                .map(|operand| self.formula(operand, holds))
                .collect()
        };
        match (&expression.kind, holds) {
            (Kind::Not(inner), _) => self.formula(inner, !holds),
            (Kind::Binary(operator @ Operator::And, ..), true)
            | (Kind::Binary(operator @ Operator::Or, ..), false) => {
                Formula::all(parts(*operator, holds))
            }
            (Kind::Binary(operator @ (Operator::And | Operator::Or), ..), _) => {
                Formula::any(parts(*operator, holds))
            }
            (Kind::Binary(Operator::Xor, ..), _) => {
                Formula::Parity(parts(Operator::Xor, true), holds)
            }
            (_, true) => self.claim(expression),
            (_, false) => self.claim(expression).negated(),
        }
    }
}
