//! Binary operators.

use quote::quote;

use super::{
    body::{Body, integer},
    code::{Binding, Code},
    names::ident,
    types::Repr,
};
use crate::model::{AttributeId, AttributeKind, Builtin, Expression, Kind, Operator, Type};

impl Body<'_> {
    pub fn binary(
        &mut self,
        operator: Operator,
        left: &Expression,
        right: &Expression,
        ty: &Type,
    ) -> Code {
        let method = match operator {
            Operator::And | Operator::Or | Operator::Xor => {
                let is_deferred = !self.is_cheap(right);
                let (left, right) = (self.expression(left), self.expression(right));
                return join_truths(operator, &left, &right, is_deferred);
            }
            Operator::Join => return self.join(left, right, ty),
            Operator::In => return self.membership(left, right),
            Operator::Like => {
                let [text, pattern] =
                    [left, right].map(|operand| self.expression_as(operand, &Repr::String));
                return text.then_plain(quote!(is_like(#pattern)), Repr::Logical);
            }
            Operator::Equal => "equals",
            Operator::NotEqual => "differs_from",
            Operator::InstanceEqual => "is_same_as",
            Operator::InstanceNotEqual => "is_other_than",
            Operator::Less => "less_than",
            Operator::LessOrEqual => "at_most",
            Operator::Greater => "greater_than",
            Operator::GreaterOrEqual => "at_least",
            _ => return self.arithmetic(operator, left, right, self.repr(ty)),
        };
        // Two partial values are compared by the attributes of their entities alone.
        let are_partial = matches!((&left.kind, &right.kind), (Kind::Group(..), Kind::Group(..)))
            && matches!(operator, Operator::Equal | Operator::NotEqual);
        let operands = [left, right].map(|operand| {
            if are_partial { self.partial_value(operand) } else { self.borrowed(operand) }
        });
        let [mut left, mut right] = self.noted(operator, [left, right], operands);
        // Items are ordered as their enumeration lists them.
        let is_order = matches!(method, "less_than" | "at_most" | "greater_than" | "at_least");
        let is_enumeration = |repr: &&Repr| is_order && matches!(repr, Repr::Enumeration(_));
        let enumeration = [&left.repr, &right.repr].into_iter().find(is_enumeration).cloned();
        if let Some(enumeration) = enumeration {
            [left, right] = [left, right].map(|operand| {
                let item = self.coerce(operand, &enumeration).to_option();
                Code::optional(quote!(#item.map(|item| item as i64)), Repr::Integer)
            });
        }
        let method = ident(method);
        left.then_plain(quote!(#method(#right)), Repr::Logical)
    }

    /// Whether it only looks at stored attributes of `SELF`. To do that in vain costs next to nothing,
    /// whereas the closure that would avoid it is slow to compile.
    fn is_cheap(&self, expression: &Expression) -> bool {
        let schema = self.schema;
        let is_simple = |operand: &Expression| {
            let repr = self.repr(&operand.ty);
            !repr.borrows() || repr == Repr::String
        };
        let is_stored = |&id: &AttributeId| {
            !matches!(schema[id].kind, AttributeKind::Derived(_))
                && schema[schema[id].origin].derived_by.is_empty()
        };
        !expression.any(&|part| match &part.kind {
            Kind::This | Kind::Integer(_) | Kind::Real(_) | Kind::String(_) => false,
            Kind::Item(..) | Kind::Group(..) | Kind::Not(_) | Kind::IsA(..) => false,
            Kind::Builtin(Builtin::Exists | Builtin::Sizeof, _) => false,
            Kind::Attribute(_, candidates) => !candidates.iter().all(is_stored),
            Kind::Index(base, _) => is_simple(base),
            Kind::Binary(_, left, right) => !is_simple(left) || !is_simple(right),
            _ => true,
        })
    }

    fn membership(&mut self, value: &Expression, aggregate: &Expression) -> Code {
        let sources = [value, aggregate];
        let value = self.borrowed(value);
        if let (Kind::Initializer(elements), Repr::Aggregate(_, element)) =
            (&aggregate.kind, self.repr(&aggregate.ty))
            && !elements.is_empty()
            && elements.iter().all(|(member, repetition)| {
                repetition.is_none() && self.repr(&member.ty) == *element
            })
            && elements.iter().all(|(member, _)| {
                matches!(
                    member.kind,
                    Kind::String(_) | Kind::Item(..) | Kind::Integer(_) | Kind::Real(_)
                )
            })
        {
            let literals: Vec<Code> =
                elements.iter().map(|(member, _)| self.expression(member)).collect();
            return value.then_plain(quote!(is_one_of(&[#(#literals),*])), Repr::Logical);
        }
        let aggregate = self.borrowed(aggregate);
        let [value, aggregate] = self.noted(Operator::In, sources, [value, aggregate]);
        value.then_plain(quote!(is_in(#aggregate)), Repr::Logical)
    }

    /// `+`, `-` or `*` on a select or a generic value, which may hold a number, a text or an aggregate.
    fn late_arithmetic(
        &mut self,
        operator: Operator,
        left: &Expression,
        right: &Expression,
        result: &Repr,
    ) -> Code {
        let method = ident(match operator {
            Operator::Add => "sum",
            Operator::Subtract => "difference",
            _ => "product",
        });
        let [left, right] = [left, right].map(|operand| self.typed_expression(operand));
        let scope = self.scope();
        self.coerce(Code::optional(quote!(#scope.#method(#left, #right)), Repr::Generic), result)
    }

    fn arithmetic(
        &mut self,
        operator: Operator,
        left: &Expression,
        right: &Expression,
        result: Repr,
    ) -> Code {
        if self.schema.is_decided_late(operator, &left.ty, &right.ty) {
            return self.late_arithmetic(operator, left, right, &result);
        }
        let method = ident(match (operator, &result) {
            (_, Repr::Aggregate(..)) => {
                return self.aggregate_operator(operator, left, right, result);
            }
            (_, Repr::String | Repr::Binary) => {
                let ([left, right], scope) = (
                    [left, right].map(|operand| self.expression_as(operand, &result)),
                    self.scope(),
                );
                return left.then(quote!(followed_by(#scope, #right)), result);
            }
            (Operator::Add, _) => "plus",
            (Operator::Subtract, _) => "minus",
            (Operator::Multiply, _) => "times",
            (Operator::Power, _) => "to_the",
            (Operator::Divide, _) => "divided_by",
            (Operator::Div, _) => "quotient",
            _ => "modulo",
        });
        let [left, right] =
            [left, right].map(|operand| match (operator, &operand.kind, self.repr(&operand.ty)) {
                (Operator::Div | Operator::Mod, Kind::Integer(number), _) => integer(*number),
                (Operator::Div | Operator::Mod, _, own @ (Repr::Integer | Repr::Real)) => {
                    self.expression_as(operand, &own)
                }
                (Operator::Div | Operator::Mod, ..) => self.expression_as(operand, &Repr::Number),
                _ => self.expression_as(operand, &result),
            });
        left.then(quote!(#method(#right)), result)
    }
}

/// `AND`, `OR` and `XOR`: Rust's own operators where no operand can be `UNKNOWN`.
pub fn connect(operator: Operator, left: &Code, right: &Code) -> Code {
    join_truths(operator, left, right, true)
}

fn join_truths(operator: Operator, left: &Code, right: &Code, is_deferred: bool) -> Code {
    if left.is_definite() && right.is_definite() {
        let (symbol, binding, operands) = match operator {
            Operator::And => (quote!(&&), Binding::And, Binding::And),
            Operator::Or => (quote!(||), Binding::Or, Binding::Or),
            _ => (quote!(!=), Binding::Comparison, Binding::Prefix),
        };
        let (left, right) = (left.operand(operands), right.operand(operands));
        return Code::plain(quote!(#left #symbol #right), Repr::Boolean).with_binding(binding);
    }
    let right = right.to_truth();
    let closure = (is_deferred || right.is_optional).then(|| quote!(||));
    let call = match operator {
        Operator::And => quote!(and(#closure #right)),
        Operator::Or => quote!(or(#closure #right)),
        _ => quote!(xor(#right)),
    };
    left.to_logical().then_plain(call, Repr::Logical)
}
