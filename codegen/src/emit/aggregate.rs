//! Expressions on aggregates.

use quote::quote;

use super::{body::Body, code::Code, names::ident, source::mentions, types::Repr};
use crate::model::{AggregateKind, Builtin, Expression, Kind, Operator, Shape, Type, VariableId};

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
        let (base, element) = self.aggregate(base, Some(&self.repr(ty)));
        let index = self.expression_as(index, &Repr::Integer);
        self.stored_array(base.then(quote!(at(#index)), element), ty)
    }

    /// A file does not hold the first index of an array, so its type must give it.
    pub fn stored_array(&self, code: Code, ty: &Type) -> Code {
        match self.schema.shape(ty) {
            Shape::Aggregate(it) if it.kind == AggregateKind::Array => match it.constant_bounds().0
            {
                None | Some(1) => code,
                Some(lower) => {
                    let lower = super::body::integer(lower);
                    code.then(quote!(starting_at(#lower)), code.repr.clone())
                }
            },
            _ => code,
        }
    }

    pub fn initializer(
        &mut self,
        elements: &[(Expression, Option<Expression>)],
        element: &Repr,
    ) -> Code {
        let (scope, ty) = (self.scope(), self.view_type(element, &quote!('_)));
        let repr = Repr::Aggregate(AggregateKind::Any, element.clone().into());
        let values: Vec<Code> =
            elements.iter().map(|it| self.expression_as(&it.0, element)).collect();
        if values.is_empty() {
            return Code::plain(quote!(#scope.empty::<#ty>()), repr);
        }
        if elements.iter().any(|it| it.1.is_some()) {
            let mut count = |times: &Option<Expression>| match times {
                Some(times) => self.expression_as(times, &Repr::Integer).to_option(),
                None => quote!(Some(1)),
            };
            let counts: Vec<_> = elements.iter().map(|it| count(&it.1)).collect();
            let values = values.iter().map(Code::to_value);
            return Code::optional(
                quote!(#scope.repeated::<#ty>(&[#((#values, #counts)),*])),
                repr,
            );
        }
        let is_mixed = values.iter().any(|it| it.is_optional);
        let values =
            values.iter().map(|it| if is_mixed { it.to_option() } else { it.tokens.clone() });
        Code::optional(quote!(#scope.aggregate::<#ty>(&[#(#values),*])), repr)
    }

    /// `QUERY`, or its `SIZEOF`, for which nothing need be built.
    pub fn query(
        &mut self,
        variable: VariableId,
        source: &Expression,
        condition: &Expression,
        is_counted: bool,
    ) -> Code {
        let (source, _) = self.aggregate(source, Some(&self.variable_holder(variable).0));
        let name = self.declare(variable);
        let condition = self.expression(condition).to_truth();
        self.namespace.release(&name);
        let name =
            if mentions(&condition.tokens, &name.to_string()) { quote!(#name) } else { quote!(_) };
        if is_counted {
            return source.then(quote!(count_where(|#name| #condition)), Repr::Integer);
        }
        let scope = self.scope();
        source.then(quote!(query(#scope, |#name| #condition)), source.repr.clone())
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
                (Operator::Add, Shape::Aggregate(it), _) if schema.is_element(&right.ty, it) => {
                    (left, right, "including")
                }
                (Operator::Add, Shape::Aggregate(_), _) => (left, right, "union"),
                (Operator::Add, ..) => (right, left, "preceded_by"),
                (_, Shape::Aggregate(it), _) if schema.is_element(&right.ty, it) => {
                    (left, right, "excluding")
                }
                _ => (left, right, "difference"),
            };
        let other = match method {
            "including" | "preceded_by" => self.expression_as(other, element),
            _ => self.borrowed(other),
        };
        let (method, scope) = (ident(method), self.scope());
        self.expression_as(whole, &result).then(quote!(#method(#scope, #other)), result)
    }
}
