//! The state of one function's body, and the conversions between types within it.

use std::collections::HashMap;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::{
    Emitter,
    code::{Binding, Code},
    names::Namespace,
    types::Repr,
};
use crate::model::{
    AggregateKind, AlgorithmId, Expression, Kind, Named, Shape, Statement, Type, TypeId,
    VariableId, VariableKind,
};

pub struct Body<'e> {
    pub emitter: &'e Emitter<'e>,
    /// `SELF`.
    pub this: Option<Code>,
    pub algorithm: Option<AlgorithmId>,
    pub namespace: Namespace,
    pub variables: HashMap<VariableId, Ident>,
    /// The expressions that a `let` holds, each with the code that reads it.
    pub shared: Vec<(Expression, Code)>,
    /// The variables that each statement is the first to assign.
    pub declarations: HashMap<*const Statement, Vec<(VariableId, bool)>>,
    /// The `UNTIL` condition of each loop around the statement.
    pub loops: Vec<Option<TokenStream>>,
    pub uses_scope: bool,
    /// Whether it calls a function, whose steps are counted.
    pub has_calls: bool,
}

impl<'e> std::ops::Deref for Body<'e> {
    type Target = Emitter<'e>;

    fn deref(&self) -> &Emitter<'e> {
        self.emitter
    }
}

impl Emitter<'_> {
    pub(super) fn body(&self) -> Body<'_> {
        Body {
            emitter: self,
            this: None,
            algorithm: None,
            namespace: Namespace::default(),
            variables: HashMap::new(),
            shared: Vec::new(),
            declarations: HashMap::new(),
            loops: Vec::new(),
            uses_scope: false,
            has_calls: false,
        }
    }

    /// How a variable or a function's result holds values of `ty`, and whether in an `Option`.
    /// A truth value needs none, unless `?` must stay apart from `UNKNOWN`.
    pub(super) fn holder(&self, ty: &Type, is_tested: bool) -> (Repr, bool) {
        if self.schema.shape(ty).is_logical() {
            (Repr::Logical, is_tested)
        } else {
            (self.repr(ty), true)
        }
    }

    pub(super) fn variable_holder(&self, id: VariableId) -> (Repr, bool) {
        let variable = &self.schema[id];
        match variable.kind {
            VariableKind::Control => (self.repr(&variable.ty), false),
            _ => self.holder(&variable.ty, variable.is_tested),
        }
    }

    pub(super) fn holder_type(
        &self,
        (repr, is_optional): &(Repr, bool),
        lifetime: &TokenStream,
    ) -> TokenStream {
        let ty = self.view_type(repr, lifetime);
        if *is_optional { quote!(Option<#ty>) } else { ty }
    }
}

impl Body<'_> {
    /// Gives `SELF` a name, and gives that name.
    pub fn name_this(&mut self, name: &str, ty: &Type) -> Ident {
        let name = self.namespace.local(name);
        self.this = Some(Code::plain(quote!(#name), self.repr(ty)));
        name
    }

    pub fn scope(&mut self) -> TokenStream {
        self.uses_scope = true;
        quote!(scope)
    }

    pub fn declare(&mut self, id: VariableId) -> Ident {
        let name = self.namespace.local(&self.emitter.schema[id].name);
        self.variables.insert(id, name.clone());
        name
    }

    /// `code` as a `wanted`, which it may turn out not to be.
    pub fn coerce(&self, code: Code, wanted: &Repr) -> Code {
        match (&code.repr, wanted) {
            (found, _) if found == wanted => code,
            (Repr::Boolean, Repr::Logical) if !code.is_optional => code.to_logical(),
            (Repr::Real | Repr::Number, Repr::Integer) => {
                Code::optional(quote!(math::whole(#code)), Repr::Integer)
            }
            (_, Repr::Entity(id)) => {
                let entity = self.names.entity(*id);
                code.then(quote!(group::<#entity>()), wanted.clone())
            }
            _ => {
                let ty = self.view_type(wanted, &quote!('_));
                code.then(quote!(convert::<#ty>()), wanted.clone())
            }
        }
    }

    pub fn expression_as(&mut self, expression: &Expression, wanted: &Repr) -> Code {
        match (&expression.kind, wanted) {
            (Kind::Indeterminate, _) => {
                let ty = self.view_type(wanted, &quote!('_));
                Code::optional(quote!(None::<#ty>), wanted.clone())
            }
            (Kind::Integer(number), Repr::Real) => real(*number as f64),
            (Kind::Initializer(elements), Repr::Aggregate(kind, element)) => {
                self.initializer(elements, *kind, element)
            }
            (_, Repr::Select(id)) if self.lacks_member_type(&expression.ty, *id) => {
                let (code, select, scope) =
                    (self.typed_expression(expression), self.names.ty(*id), self.scope());
                Code::optional(quote!(#scope.member_of::<#select>(#code)), wanted.clone())
            }
            (_, Repr::Select(_) | Repr::Generic) => {
                let code = self.typed_expression(expression);
                self.coerce(code, wanted)
            }
            _ => {
                let code = self.expression(expression);
                self.coerce(code, wanted)
            }
        }
    }

    /// Whether a value of `ty` may suit a member of the select without being of that member's type.
    fn lacks_member_type(&self, ty: &Type, select: TypeId) -> bool {
        let schema = self.schema;
        let is_plain = |shape: Shape<'_>| !matches!(shape, Shape::Entity(_) | Shape::Select(..));
        let is_member = |id: TypeId| schema.leaves(select).contains(&Named::Type(id));
        is_plain(schema.shape(ty))
            && schema.may_be(&Type::Defined(select), is_plain)
            && !matches!(ty, Type::Defined(id) if schema.renamings(*id).any(is_member))
    }

    /// An expression whose value carries the name of its defined type, as those in selects do.
    pub fn typed_expression(&mut self, expression: &Expression) -> Code {
        let code = self.expression(expression);
        let Type::Defined(id) = expression.ty else { return code };
        if matches!(code.repr, Repr::Select(_) | Repr::Generic) {
            return code;
        }
        let (name, scope) = (self.names.ty(id), self.scope());
        code.then(quote!(typed_as::<#name>(#scope)), Repr::Generic)
    }

    /// The value that something of type `ty` takes from `expression`.
    pub fn assigned(&mut self, expression: &Expression, ty: &Type) -> Code {
        let schema = self.emitter.schema;
        let repr = self.repr(ty);
        let code = self.expression_as(expression, &repr);
        let (Shape::Aggregate(target), Shape::Aggregate(source)) =
            (schema.shape(ty), schema.shape(&expression.ty))
        else {
            return code;
        };
        let is_short = matches!(&expression.kind, Kind::Initializer(all) if matches!(all[..], [] | [(_, None)]));
        match (target.kind, &target.lower) {
            (AggregateKind::Set, _) if source.kind != AggregateKind::Set && !is_short => {
                let scope = self.scope();
                code.then(quote!(distinct(#scope)), repr)
            }
            // Whatever reads such an array gives it its first index.
            (AggregateKind::Array, Some(Expression { kind: Kind::Bound(_, instance), .. }))
                if instance.kind != Kind::Indeterminate =>
            {
                code
            }
            (AggregateKind::Array, Some(lower))
                if lower.as_integer().is_none() || source.lower.as_ref() != Some(lower) =>
            {
                let lower = self.expression_as(lower, &Repr::Integer);
                code.then(quote!(starting_at(#lower)), repr)
            }
            _ => code,
        }
    }

    /// [`Body::assigned`], in a place whose type Rust knows.
    pub fn passed(&mut self, expression: &Expression, ty: &Type) -> Code {
        if !self.schema.is_within(&expression.ty, ty) {
            return self.assigned(expression, ty);
        }
        let (code, wanted) = (self.expression(expression), self.repr(ty));
        let is_narrower = match code.repr {
            _ if code.repr == wanted => false,
            Repr::Entity(id) => self.schema.is_within(&Type::Entity(id), ty),
            Repr::Select(id) => self.schema.is_within(&Type::Defined(id), ty),
            _ => false,
        };
        if !is_narrower {
            return self.coerce(code, &wanted);
        }
        let value = code.to_option();
        Code::optional(quote!(#value.upcast()), wanted)
    }

    /// The statements that give the value of a derived attribute.
    pub fn derived(&mut self, value: &Expression, ty: &Type) -> TokenStream {
        let (lets, value) = self.sharing(&[value], |body| body.passed(value, ty).to_option());
        quote!(#lets #value)
    }

    /// The statements that give the verdict of a rule.
    pub fn verdict(&mut self, condition: &Expression) -> TokenStream {
        let (lets, verdict) =
            self.sharing(&[condition], |body| body.expression(condition).to_logical());
        quote!(#lets #verdict)
    }

    /// [`Body::passed`], for a variable, a parameter or a result.
    pub fn held(
        &mut self,
        expression: &Expression,
        ty: &Type,
        holder: &(Repr, bool),
    ) -> TokenStream {
        match (&expression.kind, holder) {
            (Kind::Indeterminate, _) => indeterminate(holder),
            (_, (Repr::Logical, false)) => self.expression(expression).to_logical().tokens,
            (_, (Repr::Logical, true)) => {
                self.expression_as(expression, &Repr::Logical).to_option()
            }
            _ => self.passed(expression, ty).to_option(),
        }
    }
}

pub fn indeterminate((_, is_optional): &(Repr, bool)) -> TokenStream {
    if *is_optional { quote!(None) } else { quote!(Logical::Unknown) }
}

pub fn real(number: f64) -> Code {
    let tokens = match number {
        std::f64::consts::PI => return Code::plain(quote!(std::f64::consts::PI), Repr::Real),
        std::f64::consts::E => return Code::plain(quote!(std::f64::consts::E), Repr::Real),
        _ => format!("{number:?}").parse().expect("a finite number is a token"),
    };
    Code::plain(tokens, Repr::Real).with_binding(Binding::Literal)
}

pub fn integer(number: i64) -> Code {
    let literal = Literal::i64_unsuffixed(number);
    Code::plain(quote!(#literal), Repr::Integer).with_binding(Binding::Literal)
}
