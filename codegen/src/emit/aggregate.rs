//! Expressions on aggregates.

use proc_macro2::TokenStream;
use quote::quote;

use super::{
    body::Body,
    code::{Binding, Code},
    names::ident,
    source::mentions,
    types::Repr,
};
use crate::model::{
    AggregateKind, AggregateType, Builtin, Expression, Kind, Operator, Shape, Type, VariableId,
};

impl Body<'_> {
    /// An expression as an aggregate, with the type of its elements.
    pub fn aggregate(&mut self, expression: &Expression, element: Option<&Repr>) -> (Code, Repr) {
        let code = self.borrowed(expression);
        let (kind, found) = match &code.repr {
            Repr::Aggregate(kind, found) => (*kind, (**found).clone()),
            _ => (AggregateKind::Any, Repr::Generic),
        };
        let element = element.cloned().unwrap_or(found);
        (self.coerce(code, &Repr::Aggregate(kind, element.clone().into())), element)
    }

    pub fn index(&mut self, base: &Expression, index: &Expression, ty: &Type) -> Code {
        let index = self.expression_as(index, &Repr::Integer);
        if self.schema.may_be(&base.ty, |shape| shape.is_text()) {
            let (base, scope) = (self.borrowed(base), self.scope());
            return Code::optional(quote!(#scope.element(#base, #index)), Repr::Generic);
        }
        let (base, element) = self.aggregate(base, Some(&self.repr(ty)));
        self.stored_array(base.then(quote!(at(#index)), element), ty)
    }

    /// A file does not hold the first index of an array, so its type must give it.
    pub fn stored_array(&mut self, code: Code, ty: &Type) -> Code {
        let Shape::Aggregate(AggregateType {
            kind: AggregateKind::Array, lower: Some(lower), ..
        }) = self.emitter.schema.shape(ty)
        else {
            return code;
        };
        if !matches!(lower.kind, Kind::Integer(..=0 | 2..) | Kind::Bound(..)) {
            return code;
        }
        let lower = self.expression(lower);
        code.then(quote!(starting_at(#lower)), code.repr.clone())
    }

    pub fn initializer(
        &mut self,
        elements: &[(Expression, Option<Expression>)],
        kind: AggregateKind,
        element: &Repr,
    ) -> Code {
        let (scope, repr) = (self.scope(), Repr::Aggregate(kind, element.clone().into()));
        let ty = self.view_type(&repr, &quote!('_));
        let values: Vec<Code> =
            elements.iter().map(|(value, _)| self.expression_as(value, element)).collect();
        if values.is_empty() {
            return Code::plain(quote!(#scope.empty::<#ty>()), repr);
        }
        if elements.iter().any(|(_, times)| times.is_some()) {
            let mut count = |times: &Option<Expression>| match times {
                Some(times) => self.expression_as(times, &Repr::Integer).to_option(),
                None => quote!(Some(1)),
            };
            let counts: Vec<_> = elements.iter().map(|(_, times)| count(times)).collect();
            let values = values.iter().map(Code::to_value);
            return Code::optional(
                quote!(#scope.repeated::<#ty>(&[#((#values, #counts)),*])),
                repr,
            );
        }
        let is_mixed = values.iter().any(|value| value.is_optional);
        let values = values.iter().enumerate().map(|(index, value)| match (index, element) {
            _ if is_mixed => value.to_option(),
            // A suffix on the first keeps the integers from being `i32`.
            (0, Repr::Integer) if value.binding == Binding::Literal => value.suffixed(),
            _ => value.tokens.clone(),
        });
        let method = match kind {
            AggregateKind::Any => ident("aggregate_of"),
            _ => ident(&format!("{kind:?}_of").to_lowercase()),
        };
        Code::optional(quote!(#scope.#method(&[#(#values),*])), repr)
    }

    /// `QUERY`, or its `SIZEOF`, for which nothing need be built.
    pub fn query(
        &mut self,
        variable: VariableId,
        source: &Expression,
        condition: &Expression,
        is_counted: bool,
    ) -> Code {
        let (all, _) = self.aggregate(source, Some(&self.variable_holder(variable).0));
        let source = self.narrowed(all, variable, source, condition);
        let test = self.test_of(variable, condition);
        if is_counted {
            return source.then(quote!(count_where(#test)), Repr::Integer);
        }
        let scope = self.scope();
        source.then(quote!(query(#scope, #test)), source.repr.clone())
    }

    /// A closure that takes the variable of a query, and gives `condition`.
    pub fn test_of(&mut self, variable: VariableId, condition: &Expression) -> TokenStream {
        let name = self.declare(variable);
        let test = self.closure_body(condition, Code::to_truth).tokens;
        self.namespace.release(&name);
        if mentions(&test, &name.to_string()) { quote!(|#name| #test) } else { quote!(|_| #test) }
    }

    pub fn aggregate_builtin(&mut self, builtin: Builtin, arguments: &[Expression]) -> Code {
        if let (Builtin::Sizeof, Kind::Query(variable, source, condition)) =
            (builtin, &arguments[0].kind)
        {
            return self.query(*variable, source, condition, true);
        }
        let (aggregate, element) = self.aggregate(&arguments[0], None);
        let repr = aggregate.repr.clone();
        match builtin {
            Builtin::ValueUnique => aggregate.then_plain(quote!(value_unique()), Repr::Logical),
            Builtin::ValueIn => {
                let value = self.expression(&arguments[1]);
                aggregate.then_plain(quote!(value_in(#value)), Repr::Logical)
            }
            Builtin::Insert => {
                let value = self.expression_as(&arguments[1], &element);
                let (after, scope) =
                    (self.expression_as(&arguments[2], &Repr::Integer), self.scope());
                aggregate.then(quote!(inserted(#scope, #value, #after)), repr)
            }
            Builtin::Remove => {
                let (index, scope) =
                    (self.expression_as(&arguments[1], &Repr::Integer), self.scope());
                aggregate.then(quote!(removed(#scope, #index)), repr)
            }
            _ => {
                let method = ident(&format!("{builtin:?}").to_lowercase());
                aggregate.then(quote!(#method()), Repr::Integer)
            }
        }
    }

    /// `+`, `-` and `*`, where the result is an aggregate.
    pub fn aggregate_operator(
        &mut self,
        operator: Operator,
        left: &Expression,
        right: &Expression,
        result: Repr,
    ) -> Code {
        let schema = self.emitter.schema;
        let Repr::Aggregate(_, element) = &result else { unreachable!("it is an aggregate") };
        let (whole, other, method) =
            match (operator, schema.shape(&left.ty), schema.shape(&right.ty)) {
                (Operator::Multiply, ..) => (left, right, "intersection"),
                (Operator::Add, Shape::Aggregate(aggregate), _)
                    if schema.is_element(&right.ty, aggregate) =>
                {
                    (left, right, "including")
                }
                (Operator::Add, Shape::Aggregate(_), _) => (left, right, "union"),
                (Operator::Add, ..) => (right, left, "preceded_by"),
                (_, Shape::Aggregate(aggregate), _) if schema.is_element(&right.ty, aggregate) => {
                    (left, right, "excluding")
                }
                _ => (left, right, "difference"),
            };
        let other = match method {
            "including" | "preceded_by" => self.expression_as(other, element),
            _ => self.borrowed(other),
        };
        let whole = self.expression_as(whole, &result);
        let [whole, other] = self.noted(operator, [left, right], [whole, other]);
        let (method, scope) = (ident(method), self.scope());
        whole.then(quote!(#method(#scope, #other)), result)
    }
}
