//! Binary operators.

use super::Resolver;
use crate::{
    diagnostic::Span,
    model::{AggregateKind, Expression, Kind, Operator, Shape, Type},
    syntax::ast,
};

impl Resolver<'_> {
    pub(super) fn binary(
        &mut self,
        operator: Operator,
        left_source: &ast::Expression,
        right_source: &ast::Expression,
        span: Span,
    ) -> Expression {
        if operator == Operator::Join {
            return self.join(left_source, right_source);
        }
        // A bare enumeration item takes its type from the other side.
        let is_bare = matches!(&left_source.kind, ast::ExpressionKind::Name(name) if self.local_name(name).is_none());
        let (left, right) = if is_bare {
            let right = self.expression(right_source);
            (self.hinted(left_source, &right.ty), right)
        } else {
            let left = self.expression(left_source);
            let right = self.hinted(right_source, &left.ty);
            (left, right)
        };
        if let Some(test) = self.type_test(operator, &left, &right, left_source.span) {
            return test;
        }
        if operator == Operator::Add
            && let Some(head) = self.constant_text(&left)
            && let Some(tail) = self.constant_text(&right)
        {
            return Expression::new(Kind::String(head + &tail), Type::STRING);
        }
        self.check_comparison(&left.ty, &right.ty, span);
        let Some(ty) = self.result_type(operator, &left.ty, &right.ty) else {
            let (left, right) = (self.schema.describe(&left.ty), self.schema.describe(&right.ty));
            let symbol = operator.symbol();
            return self.error(span, format!("`{symbol}` does not apply to {left} and {right}"));
        };
        Expression::new(Kind::Binary(operator, left.into(), right.into()), ty)
    }

    /// A literal, or a constant that is one. Schemas build type strings from such.
    fn constant_text(&mut self, value: &Expression) -> Option<String> {
        match &value.kind {
            Kind::String(text) => Some(text.clone()),
            Kind::Call(id, _) => {
                self.within_constant(*id, |_, definition| match &definition.kind {
                    ast::ExpressionKind::String(text) => Some(text.clone()),
                    _ => None,
                })?
            }
            _ => None,
        }
    }

    fn result_type(&self, operator: Operator, left: &Type, right: &Type) -> Option<Type> {
        let both =
            |wanted: Type| self.is_compatible(left, &wanted) && self.is_compatible(right, &wanted);
        match operator {
            Operator::And | Operator::Or | Operator::Xor => {
                both(Type::Logical).then_some(Type::Logical)
            }
            Operator::Like => both(Type::STRING).then_some(Type::Logical),
            Operator::In => {
                let wanted = Type::aggregate(AggregateKind::Any, Type::Generic);
                self.is_compatible(right, &wanted).then_some(Type::Logical)
            }
            Operator::Divide | Operator::Power => both(Type::Number).then(|| {
                let is_whole =
                    operator == Operator::Power && self.schema.unify(left, right) == Type::Integer;
                if is_whole { Type::Integer } else { Type::Real }
            }),
            Operator::Div | Operator::Mod => both(Type::Number).then_some(Type::Integer),
            Operator::Add | Operator::Subtract | Operator::Multiply => {
                self.sum_type(operator, left, right)
            }
            _ => self.is_compatible(left, right).then_some(Type::Logical),
        }
    }

    fn sum_type(&self, operator: Operator, left: &Type, right: &Type) -> Option<Type> {
        let schema = &self.schema;
        let adds = operator == Operator::Add;
        match (schema.shape(left), schema.shape(right)) {
            (Shape::Aggregate(a), b) => {
                let (kind, other) = match b {
                    Shape::Aggregate(b) if !schema.is_element(right, a) => {
                        let takes_kind = a.kind == AggregateKind::Any
                            || (operator == Operator::Multiply && b.kind == AggregateKind::Set);
                        (if takes_kind { b.kind } else { a.kind }, &b.element)
                    }
                    _ if operator == Operator::Multiply && !b.is_open() => return None,
                    _ => (a.kind, right),
                };
                let element =
                    if adds { schema.unify(&a.element, other) } else { a.element.clone() };
                Some(Type::aggregate(kind, element))
            }
            (a, Shape::Aggregate(b)) if adds || a.is_open() => {
                Some(Type::aggregate(b.kind, schema.unify(left, &b.element)))
            }
            _ if schema.is_decided_late(operator, left, right) => Some(Type::Generic),
            (Shape::String, b) | (b, Shape::String) if b == Shape::String || b.is_open() => {
                adds.then_some(Type::STRING)
            }
            (Shape::Binary, b) | (b, Shape::Binary) if b == Shape::Binary || b.is_open() => {
                adds.then_some(Type::Binary(None))
            }
            (a, b) if (a.is_numeric() || a.is_open()) && (b.is_numeric() || b.is_open()) => {
                Some(schema.unify(&self.numeric_type(left), &self.numeric_type(right)))
            }
            _ => None,
        }
    }

    /// The simple type in which a value takes part in arithmetic.
    pub(super) fn numeric_type(&self, ty: &Type) -> Type {
        match self.schema.shape(ty) {
            Shape::Integer => Type::Integer,
            Shape::Real => Type::Real,
            _ => Type::Number,
        }
    }
}
