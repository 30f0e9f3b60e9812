//! Whether one term holds for one row.

use std::{borrow::Cow, cmp::Ordering, rc::Rc};

use super::expression::{Metric, Operand, Parameter, Term};
use crate::{
    Value,
    data::{
        operators::has_type,
        schema::{Schema, Type, TypeId, Underlying},
    },
};

/// One value of a rule id.
#[derive(Clone)]
pub struct Binding<'m> {
    pub id: Rc<str>,
    pub value: Value<'m>,
    /// How many values the attribute has that it is from.
    pub size: usize,
    /// The type of that attribute, which is all that tells the type of a plain value.
    pub declared: Type,
}

pub type Row<'m> = Vec<Binding<'m>>;

/// A row, and what else its terms can ask about.
pub struct Context<'a, 'm> {
    pub schema: &'static Schema,
    pub row: &'a [Binding<'m>],
    /// What a parameter without an id means.
    pub own: &'a Binding<'m>,
    pub is_unique: &'a dyn Fn(&Binding<'_>) -> bool,
}

impl<'m> Context<'_, 'm> {
    /// A comparison with an absent value is false.
    #[inline]
    pub fn holds(&self, term: &Term) -> bool {
        self.compare(term) == Some(true)
    }

    #[inline]
    fn compare(&self, Term { left, comparison, right }: &Term) -> Option<bool> {
        let value = self.measure(left)?;
        let is_type = left.metric == Metric::Type || matches!(value, Value::Instance(_));
        Some(match right {
            Operand::Literal(name) | Operand::Word(name) if is_type => {
                let binding = self.binding(left)?;
                let wanted = self.schema.find(name);
                comparison.accepts_match(wanted.is_some_and(|id| self.is_of(binding, id)))
            }
            Operand::Literal(text) | Operand::Word(text) => {
                comparison.accepts(order_by_literal(value.untyped(), text)?)
            }
            Operand::Pattern(pattern) => {
                let text = if is_type { self.type_name(left)?.into() } else { text(value)? };
                comparison.accepts_match(pattern.is_match(&text))
            }
            Operand::Parameter(right) if [left.metric, right.metric].contains(&Metric::Type) => {
                let name = |side: &Parameter| match side.metric {
                    Metric::Type => self.type_name(side).map(Cow::from),
                    _ => text(self.measure(side)?),
                };
                comparison.accepts_match(name(left)?.eq_ignore_ascii_case(&name(right)?))
            }
            Operand::Parameter(right) => match (value.untyped(), self.measure(right)?.untyped()) {
                (Value::Instance(one), Value::Instance(other)) => {
                    comparison.accepts_match(one == other)
                }
                (Value::Instance(_), _) | (_, Value::Instance(_)) => {
                    comparison.accepts_match(false)
                }
                (one, other) => match one.as_f64().zip(other.as_f64()) {
                    Some((one, other)) => comparison.accepts(one.partial_cmp(&other)?),
                    None => comparison.accepts(text(one)?.cmp(&text(other)?)),
                },
            },
        })
    }

    #[inline]
    fn binding(&self, parameter: &Parameter) -> Option<&Binding<'m>> {
        match &*parameter.id {
            "" => Some(self.own),
            id => self.row.iter().find(|binding| *binding.id == *id),
        }
    }

    #[inline]
    fn measure(&self, parameter: &Parameter) -> Option<Value<'m>> {
        let binding = self.binding(parameter);
        Some(match parameter.metric {
            Metric::Exists => Value::Logical(binding.is_some().into()),
            Metric::Size => Value::Integer(binding.map_or(0, |binding| binding.size as i64)),
            Metric::Unique => Value::Logical((self.is_unique)(binding?).into()),
            Metric::Value | Metric::Type => binding?.value,
        })
    }

    #[inline]
    fn is_of(&self, binding: &Binding<'_>, wanted: TypeId) -> bool {
        match binding.value {
            Value::Instance(_) | Value::Typed(_) => has_type(binding.value, wanted),
            _ => self.defined_types(binding.declared).any(|id| id == wanted),
        }
    }

    #[inline]
    fn type_name(&self, parameter: &Parameter) -> Option<&str> {
        let binding = self.binding(parameter)?;
        Some(match binding.value {
            Value::Instance(instance) => instance.entity_name(),
            Value::Typed(typed) => typed.type_name(),
            _ => self.schema.declaration(self.defined_types(binding.declared).next()?).name(),
        })
    }

    /// The types that a value or an element of `declared` is of, the nearest first.
    #[inline]
    fn defined_types(&self, declared: Type) -> impl Iterator<Item = TypeId> {
        let below = |ty: &Type| match *ty {
            Type::Aggregate(aggregate) => Some(aggregate.element),
            Type::Named(id) => match self.schema.declaration(id).as_type()?.underlying {
                Underlying::Type(ty) => Some(ty),
                _ => None,
            },
            _ => None,
        };
        std::iter::successors(Some(declared), below)
            .filter_map(|ty| if let Type::Named(id) = ty { Some(id) } else { None })
    }
}

#[inline]
fn order_by_literal(value: Value<'_>, literal: &str) -> Option<Ordering> {
    match value {
        Value::String(text) => Some(text.cmp(literal)),
        Value::Item(_) | Value::Logical(_) => {
            Some((*text(value)?).cmp(&literal.to_ascii_uppercase()))
        }
        _ => value.as_f64()?.partial_cmp(&literal.parse().ok()?),
    }
}

#[inline]
fn text(value: Value<'_>) -> Option<Cow<'_, str>> {
    match value.untyped() {
        Value::String(text) | Value::Item(text) => Some(text.into()),
        Value::Logical(truth) => Some(truth.to_string().into()),
        Value::Integer(number) => Some(number.to_string().into()),
        Value::Real(number) => Some(number.to_string().into()),
        _ => None,
    }
}
