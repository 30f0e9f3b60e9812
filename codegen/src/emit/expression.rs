//! Expressions: literals, variables, calls and built-in functions.

use proc_macro2::TokenStream;
use quote::quote;

use super::{
    body::{Body, integer, real},
    code::Code,
    names::ident,
    types::Repr,
};
use crate::model::{
    AggregateKind, AlgorithmId, Builtin, Expression, Kind, Operator, Type, TypeName,
};

impl Body<'_> {
    pub fn expression(&mut self, expression: &Expression) -> Code {
        if let Some(code) = self.shared_code(expression) {
            return code;
        }
        let repr = self.repr(&expression.ty);
        match &expression.kind {
            Kind::Untranslated => Code::plain(quote!(untranslated()), Repr::Generic),
            Kind::Indeterminate => Code::plain(quote!(Value::Unset), Repr::Generic),
            Kind::Integer(number) => integer(*number),
            Kind::Real(number) => real(*number),
            Kind::Logical(Some(value)) => Code::plain(quote!(#value), Repr::Boolean),
            Kind::Logical(None) => Code::plain(quote!(Logical::Unknown), Repr::Logical),
            Kind::String(text) => Code::plain(quote!(#text), repr),
            Kind::Bits(bits) => {
                let digits = hexadecimal(bits);
                Code::plain(quote!(BinaryRef::new(#digits)), repr)
            }
            Kind::Item(id, index) => {
                let (name, variant) = (self.names.ty(*id), self.names.variant(*id, *index));
                Code::plain(quote!(#name::#variant), repr)
            }
            Kind::This => {
                self.this.clone().expect("the resolver allows SELF only where it is known")
            }
            // Such a variable changes in place, which no other may see.
            Kind::Variable(id) if self.schema[*id].is_assigned_by_index => {
                let (variable, scope) = (self.borrowed(expression), self.scope());
                if matches!(repr, Repr::Aggregate(..)) {
                    variable.then(quote!(copied(#scope)), repr)
                } else {
                    variable
                }
            }
            Kind::Variable(_) => self.borrowed(expression),
            Kind::Extent(id) => {
                let (entity, scope) = (self.names.entity(*id), self.scope());
                Code::optional(quote!(#scope.extent::<#entity>()), repr)
            }
            Kind::Bound(id, instance) => {
                let (function, instance) = (
                    self.function_path(self.names.bound(*id)),
                    self.expression(instance).to_value(),
                );
                Code::optional(quote!(#function(#instance)), repr)
            }
            Kind::Attribute(base, candidates) => self.attribute(base, candidates, &expression.ty),
            Kind::Group(base, entity) => self.group(base, *entity),
            Kind::Index(base, index) => self.index(base, index, &expression.ty),
            Kind::Not(inner) => self.expression(inner).negated(),
            Kind::Negate(inner) => self.expression_as(inner, &repr).then(quote!(negated()), repr),
            Kind::Binary(operator, left, right) => {
                self.binary(*operator, left, right, &expression.ty)
            }
            Kind::Interval(operands, [low, high]) => {
                let above = self.binary(*low, &operands[0], &operands[1], &expression.ty);
                let below = self.binary(*high, &operands[1], &operands[2], &expression.ty);
                super::operator::connect(Operator::And, &above, &below)
            }
            Kind::Initializer(elements) => {
                let Repr::Aggregate(kind, element) = repr else {
                    unreachable!("it is an aggregate")
                };
                self.initializer(elements, kind, &element)
            }
            Kind::Query(variable, source, condition) => {
                self.query(*variable, source, condition, false)
            }
            Kind::Call(id, arguments) => {
                let (repr, is_optional) = self.holder(&expression.ty, false);
                Code { is_optional, ..Code::plain(self.call(*id, arguments), repr) }
            }
            Kind::Builtin(builtin, arguments) => self.builtin(*builtin, arguments, &expression.ty),
            Kind::Construct(entities, values) => self.construct(entities, values),
            Kind::IsA(value, name) => self.is_a(value, name),
            Kind::CountTypes(value, names) => {
                // No value is of a type that is not declared.
                let ids = names.iter().filter_map(|name| match name {
                    TypeName::Declared(named) => Some(self.type_id(*named)),
                    TypeName::Undeclared(_) => None,
                });
                let call = quote!(count_types(&[#(#ids),*]));
                self.typed_expression(value).then_plain(call, Repr::Integer)
            }
            Kind::SameType(left, right) => {
                let (left, right) = (self.typed_expression(left), self.typed_expression(right));
                left.then_plain(quote!(same_type_as(#right)), Repr::Boolean)
            }
            Kind::UsedIn(value, role) => {
                let (view, role) =
                    (self.names.view(self.schema[*role].entity), self.names.role(*role));
                self.expression(value).then(quote!(used_in::<#view<'_>>(role::#role)), repr)
            }
        }
    }

    /// An expression whose value is looked at and not kept, so that a variable needs no copy.
    pub fn borrowed(&mut self, expression: &Expression) -> Code {
        let Kind::Variable(id) = expression.kind else { return self.expression(expression) };
        let (name, (repr, is_optional)) = (&self.variables[&id], self.variable_holder(id));
        Code { is_optional, ..Code::plain(quote!(#name), repr) }
    }

    fn is_a(&mut self, value: &Expression, name: &TypeName) -> Code {
        let call = match name {
            TypeName::Declared(named) => {
                let name = self.names.of(*named);
                quote!(is_a::<#name>())
            }
            TypeName::Undeclared(name) => quote!(is_a_named(#name)),
        };
        self.typed_expression(value).then_plain(call, Repr::Boolean)
    }

    pub fn call(&mut self, id: AlgorithmId, arguments: &[Expression]) -> TokenStream {
        let schema = self.emitter.schema;
        self.has_calls = true;
        let mut all = Vec::from_iter(self.analysis.scope_users.contains(&id).then(|| self.scope()));
        for (argument, &parameter) in arguments.iter().zip(&schema[id].parameters) {
            all.push(self.held(argument, &schema[parameter].ty, &self.variable_holder(parameter)));
        }
        let name = self.function_path(self.names.algorithm(id));
        quote!(#name(#(#all),*))
    }

    /// Functions call each other without the name of their module.
    pub fn function_path(&self, name: proc_macro2::Ident) -> TokenStream {
        let is_inside = self.algorithm.is_some_and(|id| self.schema[id].where_rules().is_empty());
        match (is_inside, self.namespace.contains(&name)) {
            (true, false) => quote!(#name),
            (true, true) => quote!(self::#name),
            (false, _) => quote!(functions::#name),
        }
    }

    fn builtin(&mut self, builtin: Builtin, arguments: &[Expression], ty: &Type) -> Code {
        let (first, repr) = (&arguments[0], self.repr(ty));
        match builtin {
            Builtin::Math(name) => {
                let (function, number) = (ident(name), self.expression_as(first, &repr));
                Code::optional(quote!(math::#function(#number)), repr)
            }
            Builtin::Cast => self.assigned(first, ty),
            Builtin::Abs => self.expression_as(first, &repr).then(quote!(absolute()), repr),
            Builtin::Atan => {
                let [rise, run] = [0, 1].map(|index| self.expression_as(&arguments[index], &repr));
                Code::optional(quote!(math::atan(#rise, #run)), repr)
            }
            Builtin::Blength => {
                self.expression_as(first, &Repr::Binary).then(quote!(text_length()), repr)
            }
            Builtin::Length => {
                self.expression_as(first, &Repr::String).then(quote!(text_length()), repr)
            }
            Builtin::Exists => self.borrowed(first).then_plain(quote!(exists()), Repr::Boolean),
            Builtin::Nvl => {
                let repr = if repr == Repr::Boolean { Repr::Logical } else { repr };
                let value = self.expression_as(first, &repr);
                let substitute = match repr {
                    Repr::Entity(_) | Repr::Select(_) => self.passed(&arguments[1], ty),
                    _ => self.expression_as(&arguments[1], &repr),
                };
                value.then(quote!(nvl(#substitute)), repr)
            }
            Builtin::Odd => {
                self.expression_as(first, &Repr::Integer).then_plain(quote!(is_odd()), repr)
            }
            Builtin::Value => {
                self.expression_as(first, &Repr::String).then(quote!(to_number()), repr)
            }
            Builtin::Substring => {
                let [from, to] =
                    [1, 2].map(|index| self.expression_as(&arguments[index], &Repr::Integer));
                let scope = self.scope();
                self.expression_as(first, &repr).then(quote!(substring(#scope, #from, #to)), repr)
            }
            Builtin::Format => {
                let (number, format) =
                    (self.expression(first), self.expression_as(&arguments[1], &repr));
                let scope = self.scope();
                Code::optional(quote!(#scope.format(#number, #format)), repr)
            }
            Builtin::TypeName => {
                let (text, scope) = (self.expression(first), self.scope());
                Code::optional(quote!(#scope.type_name(#text)), repr)
            }
            Builtin::Typeof | Builtin::Rolesof => {
                let method =
                    ident(if builtin == Builtin::Typeof { "type_names" } else { "role_names" });
                let scope = self.scope();
                self.typed_expression(first).then(quote!(#method(#scope)), repr)
            }
            Builtin::Usedin => {
                let (role, scope) =
                    (self.expression_as(&arguments[1], &Repr::String), self.scope());
                let repr = Repr::Aggregate(AggregateKind::Bag, Repr::Generic.into());
                self.expression(first).then(quote!(used_in_named(#scope, #role)), repr)
            }
            Builtin::Hibound
            | Builtin::Hiindex
            | Builtin::Insert
            | Builtin::Lobound
            | Builtin::Loindex
            | Builtin::Remove
            | Builtin::Sizeof
            | Builtin::ValueIn
            | Builtin::ValueUnique => self.aggregate_builtin(builtin, arguments),
        }
    }
}

/// Bits as ISO 10303-21 writes them: the count of bits that pad the first digit, and the digits.
fn hexadecimal(bits: &str) -> String {
    let digit =
        |bits: &[u8]| format!("{:X}", bits.iter().fold(0, |sum, bit| sum * 2 + (bit - b'0')));
    let digits: String = bits.as_bytes().rchunks(4).rev().map(digit).collect();
    format!("{}{digits}", digits.len() * 4 - bits.len())
}
