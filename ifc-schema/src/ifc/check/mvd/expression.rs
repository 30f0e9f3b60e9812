//! The parameters of a template rule, such as `Name[Value]='a' AND Parts[Size]>1`.

use std::cmp::Ordering;

use super::pattern::Pattern;
use crate::data::schema::Schema;

#[derive(Clone, Debug)]
pub enum Expression {
    Term(Term),
    Group(Operator, Vec<Expression>),
    /// Why the text has no meaning here.
    NotUnderstood(String),
}

#[derive(Clone, Debug)]
pub struct Term {
    pub left: Parameter,
    pub comparison: Comparison,
    pub right: Operand,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    /// Empty for the value that the expression is about: `SELF`, or a metric alone.
    pub id: String,
    pub metric: Metric,
}

#[derive(Clone, Debug)]
pub enum Operand {
    /// A text, a number, an item or the name of a type, whichever the other side is.
    Literal(String),
    Pattern(Pattern),
    Parameter(Parameter),
    /// A rule id if the template has this one, and else a literal.
    Word(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Metric {
    /// The value or, for an instance, its type. It is meant where none is written.
    Value,
    Size,
    Type,
    Unique,
    Exists,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    And,
    Nand,
    Or,
    Nor,
    Xor,
    Nxor,
    Not,
}

impl Operator {
    #[inline]
    pub fn named(name: &str) -> Option<Self> {
        Some(match &*name.to_ascii_lowercase() {
            "and" => Self::And,
            "nand" => Self::Nand,
            "or" => Self::Or,
            "nor" => Self::Nor,
            "xor" => Self::Xor,
            "nxor" => Self::Nxor,
            "not" => Self::Not,
            _ => return None,
        })
    }

    pub fn combine(self, results: impl ExactSizeIterator<Item = bool>) -> bool {
        let (all, held) = (results.len(), results.filter(|&holds| holds).count());
        match self {
            Self::And => held == all,
            Self::Nand => held != all,
            Self::Or => held > 0,
            Self::Nor | Self::Not => held == 0,
            Self::Xor => held == 1,
            Self::Nxor => held != 1,
        }
    }
}

impl Comparison {
    #[inline]
    pub fn accepts(self, order: Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::NotEqual => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::LessOrEqual => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::GreaterOrEqual => order.is_ge(),
        }
    }

    /// The answer for two things that either match or not, and have no order.
    #[inline]
    pub fn accepts_match(self, matches: bool) -> bool {
        match self {
            Self::NotEqual => !matches,
            Self::Less | Self::Greater => false,
            _ => matches,
        }
    }
}

impl Term {
    #[inline]
    pub fn parameters(&self) -> impl Iterator<Item = &Parameter> {
        let right = if let Operand::Parameter(right) = &self.right { Some(right) } else { None };
        [&self.left].into_iter().chain(right)
    }

    #[inline]
    fn resolved(&self, prefix: &str, ids: &[String], schema: &Schema) -> Result<Self, String> {
        let resolve = |Parameter { id, metric }: &Parameter| {
            let name = format!("{prefix}{id}");
            match id.is_empty() {
                true => Ok(Parameter { id: String::new(), metric: *metric }),
                false if ids.contains(&name) => Ok(Parameter { id: name, metric: *metric }),
                false => Err(format!("its template has no rule id {name:?}")),
            }
        };
        let left = resolve(&self.left)?;
        let right = match &self.right {
            Operand::Parameter(right) => Operand::Parameter(resolve(right)?),
            Operand::Word(word) => resolve(&Parameter { id: word.clone(), metric: Metric::Value })
                .map_or_else(|_| Operand::Literal(word.clone()), Operand::Parameter),
            other => other.clone(),
        };
        if let Operand::Literal(text) = &right {
            let is_truth = ["true", "false"].iter().any(|truth| truth.eq_ignore_ascii_case(text));
            match left.metric {
                Metric::Type if schema.find(text).is_none() => {
                    return Err(format!("{} declares no {text:?}", schema.name));
                }
                Metric::Size if !text.parse().is_ok_and(f64::is_finite) => {
                    return Err(format!("a size is compared with {text:?}, which is no number"));
                }
                Metric::Exists | Metric::Unique if !is_truth => {
                    return Err(format!("{text:?} stands for TRUE or FALSE, and is neither"));
                }
                _ => {}
            }
        }
        Ok(Self { left, comparison: self.comparison, right })
    }
}

impl Expression {
    /// Its terms, or the reason why it has none.
    #[inline]
    pub fn terms(&self) -> Result<Vec<&Term>, &str> {
        match self {
            Self::Term(term) => Ok(vec![term]),
            Self::Group(_, all) => {
                Ok(all.iter().map(Self::terms).collect::<Result<Vec<_>, _>>()?.concat())
            }
            Self::NotUnderstood(why) => Err(why),
        }
    }

    /// All that it may mean as rule ids, each after `prefix`.
    #[inline]
    pub fn ids(&self, prefix: &str) -> Result<Vec<String>, &str> {
        let mut ids = Vec::new();
        for term in self.terms()? {
            let word = if let Operand::Word(word) = &term.right { Some(word) } else { None };
            let names = term.parameters().map(|parameter| &parameter.id).chain(word);
            ids.extend(names.filter(|id| !id.is_empty()).map(|id| format!("{prefix}{id}")));
        }
        Ok(ids)
    }

    /// The same with `prefix` before its rule ids, which must then be among `ids`, and without words.
    #[inline]
    pub fn resolved(&self, prefix: &str, ids: &[String], schema: &Schema) -> Result<Self, String> {
        match self {
            Self::Term(term) => term.resolved(prefix, ids, schema).map(Self::Term),
            Self::Group(operator, all) => {
                let all = all.iter().map(|member| member.resolved(prefix, ids, schema));
                Ok(Self::Group(*operator, all.collect::<Result<_, _>>()?))
            }
            Self::NotUnderstood(why) => Err(why.clone()),
        }
    }

    #[inline]
    pub fn holds(&self, test: &dyn Fn(&Term) -> bool) -> bool {
        match self {
            Self::Term(term) => test(term),
            Self::Group(operator, all) => operator.combine(all.iter().map(|one| one.holds(test))),
            Self::NotUnderstood(_) => false,
        }
    }
}
