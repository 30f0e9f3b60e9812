//! Operators on selects and generic values, where only the value tells which operator is meant.

use super::{AggregateOperand, NumericOperand, Operand, TextOperand, has_type};
use crate::{
    Aggregate, Logical, Number, Select, Value,
    data::{
        schema::{Declaration, Schema, Type, TypeId, Underlying},
        store::Scope,
        typed::Declared,
    },
};

impl<'m> Scope<'m> {
    /// `+`.
    pub fn sum(&'m self, left: impl Operand<'m>, right: impl Operand<'m>) -> Option<Value<'m>> {
        let (left, right) = (left.to_value(), right.to_value());
        known(match (aggregate(left), aggregate(right), left.untyped(), right.untyped()) {
            (Some(left), Some(right), ..) => left.union(self, right).to_value(),
            (Some(left), None, ..) => left.including(self, right).to_value(),
            (None, Some(right), ..) => right.preceded_by(self, left).to_value(),
            (.., Value::String(left), Value::String(right)) => {
                left.followed_by(self, right).to_value()
            }
            (.., Value::Binary(left), Value::Binary(right)) => {
                left.followed_by(self, right).to_value()
            }
            _ => number(left).plus(number(right)).to_value(),
        })
    }

    /// `-`.
    pub fn difference(
        &'m self,
        left: impl Operand<'m>,
        right: impl Operand<'m>,
    ) -> Option<Value<'m>> {
        let (left, right) = (left.to_value(), right.to_value());
        known(match (aggregate(left), aggregate(right)) {
            (Some(left), Some(right)) => left.difference(self, right).to_value(),
            (Some(left), None) => left.excluding(self, right).to_value(),
            _ => number(left).minus(number(right)).to_value(),
        })
    }

    /// `*`.
    pub fn product(&'m self, left: impl Operand<'m>, right: impl Operand<'m>) -> Option<Value<'m>> {
        let (left, right) = (left.to_value(), right.to_value());
        known(match aggregate(left) {
            Some(left) => left.intersection(self, right).to_value(),
            None => number(left).times(number(right)).to_value(),
        })
    }

    /// `whole[index]`: an element, a character or a bit.
    pub fn element(
        &'m self,
        whole: impl Operand<'m>,
        index: impl Operand<'m, Datum = i64>,
    ) -> Option<Value<'m>> {
        known(match whole.to_value().untyped() {
            Value::String(text) => text.substring(self, index, index).to_value(),
            Value::Binary(bits) => bits.substring(self, index, index).to_value(),
            _ => aggregate(whole.to_value()).at(index).to_value(),
        })
    }

    /// A value for the select `T`. If it is not of a member, it takes the first that could hold it.
    pub fn member_of<T: Declared>(&'m self, value: impl Operand<'m>) -> Option<Select<'m, T>> {
        self.as_member(T::ID, value.to_value()).map(Select::new)
    }

    #[inline]
    fn as_member(&'m self, select: TypeId, value: Value<'m>) -> Option<Value<'m>> {
        if has_type(value, select) || matches!(value, Value::Instance(_)) {
            return has_type(value, select).then_some(value);
        }
        let (schema, value) = (self.store().schema(), value.untyped());
        let leaves = leaves(schema, select);
        let fit = |&leaf: &TypeId| Some((distance(schema, value, leaf)?, leaf));
        let (_, leaf) = leaves.iter().filter_map(fit).min_by_key(|(distance, _)| *distance)?;
        self.typed(leaf, value)
    }
}

fn aggregate(value: Value<'_>) -> Option<Aggregate<'_>> {
    value.convert()
}

fn number(value: Value<'_>) -> Option<Number> {
    value.convert()
}

fn known(value: Value<'_>) -> Option<Value<'_>> {
    value.exists().then_some(value)
}

/// The members of a select, with nested selects replaced by their own members.
#[inline]
fn leaves(schema: &Schema, select: TypeId) -> Vec<TypeId> {
    let (mut all, mut next, mut leaves) = (vec![select], 0, Vec::new());
    while let Some(&id) = all.get(next) {
        next += 1;
        match definition(schema, id) {
            Some(Underlying::Select(members)) => {
                let new: Vec<TypeId> =
                    members.iter().copied().filter(|member| !all.contains(member)).collect();
                all.extend(new);
            }
            _ => leaves.push(id),
        }
    }
    leaves
}

/// What a type stands for, through any renamings. `None` for an entity.
fn definition(schema: &Schema, id: TypeId) -> Option<Underlying> {
    match schema.underlying(Type::Named(id)) {
        Type::Named(id) => Declaration::as_type(schema.declaration(id)).map(|ty| ty.underlying),
        ty => Some(Underlying::Type(ty)),
    }
}

/// 0 if the value is of just the sort that the type holds, and 1 if that is a wider one.
fn distance(schema: &Schema, value: Value<'_>, id: TypeId) -> Option<u8> {
    let ty = match definition(schema, id)? {
        Underlying::Type(ty) => ty,
        Underlying::Enumeration(items) => return items.contains(&value.as_item()?).then_some(0),
        Underlying::Select(_) => return None,
    };
    match (value, ty) {
        (Value::Logical(Logical::Unknown), Type::Boolean) => None,
        (Value::Aggregate(found), Type::Aggregate(wanted)) => {
            Some(u8::from(found.elements.kind != Some(wanted.kind)))
        }
        (Value::Integer(_), Type::Integer)
        | (Value::Real(_), Type::Real)
        | (Value::Logical(_), Type::Boolean)
        | (Value::String(_), Type::String(_))
        | (Value::Binary(_), Type::Binary(_)) => Some(0),
        (Value::Integer(_) | Value::Real(_), Type::Real | Type::Number)
        | (Value::Logical(_), Type::Logical) => Some(1),
        _ => None,
    }
}
