//! Building instances in rules: constructors, `||`, and the functions that set an attribute.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::{
    Emitter,
    body::Body,
    code::Code,
    docs::doc,
    names::{Namespace, ident},
    types::Repr,
};
use crate::{
    File,
    model::{AttributeId, AttributeKind, EntityId, Expression, Kind, Named, Type},
};

const MAY_BE_UNUSED: &str =
    "#![allow(dead_code, reason = \"a feature may leave out its only use\")]\n";

impl Emitter<'_> {
    pub(super) fn constructors_file(&self) -> File {
        let mut source = self.source();
        source.head(&format!(
            "//! The entity constructors that functions and rules call.\n\n{MAY_BE_UNUSED}"
        ));
        for &entity in self.constructors.borrow().iter() {
            source.items(self.constructor(entity));
        }
        source.finish("new.rs".to_owned())
    }

    fn constructor(&self, entity: EntityId) -> TokenStream {
        let (schema, mut taken) = (self.schema, Namespace::default());
        let (mut parameters, mut values) = (Vec::new(), Vec::new());
        for &slot in &schema[entity].slots {
            if self.is_explicit(slot) {
                let (name, ty) =
                    (taken.local(&schema[slot].name), self.operand_type(schema[slot].origin));
                parameters.push(quote!(#name: #ty));
                values.push(quote!(#name.to_value()));
            } else {
                values.push(quote!(Value::Unset));
            }
        }
        let (function, name, view) = (
            self.names.module(Named::Entity(entity)),
            self.names.entity(entity),
            self.names.view(entity),
        );
        let doc = doc([format!("A new `{}`.", schema[entity].name)]);
        quote! {
            #doc
            pub fn #function<'m>(scope: &'m Scope<'m>, #(#parameters),*) -> Option<#view<'m>> {
                scope.construct::<#name>(&[#(#values),*])
            }
        }
    }

    pub(super) fn setters_file(&self) -> File {
        let mut source = self.source();
        source.head(&format!(
            "//! Assignments to attributes. Each gives a changed copy of the instance.\n\n{MAY_BE_UNUSED}"
        ));
        for (name, &attribute) in self.setters.borrow().iter() {
            source.items(self.setter(&ident(name), attribute));
        }
        source.finish("set.rs".to_owned())
    }

    fn setter(&self, name: &Ident, attribute: AttributeId) -> TokenStream {
        let (schema, entity) = (self.schema, self.schema[attribute].entity);
        let slot = Literal::usize_unsuffixed(schema.slot(entity, attribute).unwrap_or_default());
        let id = self.type_id(Named::Entity(entity));
        let doc = doc([format!("Sets `{}.{}`.", schema[entity].name, schema[attribute].name)]);
        let ty = self.operand_type(attribute);
        quote! {
            #doc
            pub fn #name<'m, I: Operand<'m>>(scope: &'m Scope<'m>, instance: I, value: #ty) -> Option<I::Datum> {
                instance.with_attribute(scope, (#id, #slot), value)
            }
        }
    }

    /// The attribute's own name, unless another entity has one like it.
    fn setter_name(&self, attribute: AttributeId) -> Ident {
        let (accessor, entity) = (self.names.accessor(attribute), self.schema[attribute].entity);
        let mut others = self
            .schema
            .attribute_ids()
            .filter(|&other| other != attribute && self.is_explicit(other));
        let mut name = accessor.to_string();
        if others.any(|other| self.names.accessor(other) == accessor) {
            name = format!(
                "{}_of_{}",
                name.trim_end_matches('_'),
                self.names.module(Named::Entity(entity))
            );
        }
        while *self.setters.borrow_mut().entry(name.clone()).or_insert(attribute) != attribute {
            name.push('_');
        }
        ident(&name)
    }

    fn is_explicit(&self, attribute: AttributeId) -> bool {
        matches!(self.schema[attribute].kind, AttributeKind::Explicit { .. })
    }

    fn operand_type(&self, attribute: AttributeId) -> TokenStream {
        let ty = self.view_type(&self.repr(&self.schema[attribute].ty), &quote!('m));
        quote!(impl Operand<'m, Datum = #ty>)
    }
}

impl Body<'_> {
    pub fn construct(
        &mut self,
        entities: &[EntityId],
        values: &[(AttributeId, Expression)],
    ) -> Code {
        let (schema, scope) = (self.emitter.schema, self.scope());
        let value = |origin: AttributeId| {
            let given = values.iter().rfind(|(attribute, _)| *attribute == origin);
            given.map_or(Expression::INDETERMINATE, |(_, value)| value.clone())
        };
        if let [entity] = *entities {
            let slots = schema[entity].slots.iter().filter(|&&slot| self.emitter.is_explicit(slot));
            let origins = slots.map(|&slot| schema[slot].origin);
            let arguments: Vec<Code> =
                origins.map(|origin| self.passed(&value(origin), &schema[origin].ty)).collect();
            self.constructors.borrow_mut().insert(entity);
            let function = self.names.module(Named::Entity(entity));
            return Code::optional(
                quote!(new::#function(#scope, #(#arguments),*)),
                Repr::Entity(entity),
            );
        }
        let mut parts: Vec<EntityId> =
            entities.iter().flat_map(|&leaf| &schema[leaf].lineage).copied().collect();
        parts.sort_by_key(|&part| schema.name_in_files(Named::Entity(part)).to_ascii_uppercase());
        parts.dedup();
        let parts = parts.into_iter().map(|part| {
            let id = self.type_id(Named::Entity(part));
            let own = schema[part].attributes.iter().copied();
            let stored = own.filter(|&attribute| {
                schema[attribute].origin == attribute && self.emitter.is_explicit(attribute)
            });
            let values = stored.map(|attribute| {
                self.assigned(&value(attribute), &schema[attribute].ty).to_value()
            });
            quote!((#id, &[#(#values),*]))
        });
        let whole = Code::optional(quote!(#scope.construct_complex(&[#(#parts),*])), Repr::Generic);
        self.coerce(whole, &Repr::Entity(entities[entities.len() - 1]))
    }

    /// `left || right`, where not both are constructors.
    pub fn join(&mut self, left: &Expression, right: &Expression, ty: &Type) -> Code {
        let ([left, right], scope) =
            ([left, right].map(|operand| self.partial_value(operand)), self.scope());
        self.coerce(
            Code::optional(quote!(#scope.join(#left, #right)), Repr::Generic),
            &self.repr(ty),
        )
    }

    /// An expression, of which a group qualifier keeps only what its entity declares.
    pub fn partial_value(&mut self, operand: &Expression) -> Code {
        let Kind::Group(whole, entity) = &operand.kind else { return self.expression(operand) };
        let (whole, name, scope) =
            (self.expression(whole), self.names.entity(*entity), self.scope());
        Code::optional(quote!(#scope.part::<#name>(#whole)), Repr::Entity(*entity))
    }

    /// A copy of `instance` in which `attribute`, if it has that, is `value`.
    pub fn with_attribute(&mut self, instance: &Code, attribute: AttributeId, value: Code) -> Code {
        let value = self.coerce(value, &self.repr(&self.schema[attribute].ty));
        let (function, scope) = (self.setter_name(attribute), self.scope());
        Code::optional(quote!(set::#function(#scope, #instance, #value)), instance.repr.clone())
    }
}
