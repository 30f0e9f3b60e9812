//! Reading attributes in rules.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{
    Emitter,
    body::Body,
    code::Code,
    names::{Namespace, ident, snake, subject},
    types::Repr,
};
use crate::model::{AttributeId, AttributeKind, EntityId, Expression, Schema, Shape, Type};

/// An entity and its first supertypes, nearest first: the views that its own derefs to.
pub fn deref_chain(schema: &Schema, entity: EntityId) -> impl Iterator<Item = EntityId> {
    std::iter::successors(Some(entity), |&subtype| schema[subtype].supertypes.first().copied())
}

impl Emitter<'_> {
    /// What the accessor of an attribute gives, and whether in an `Option`.
    pub(super) fn accessor_holder(&self, id: AttributeId) -> (Repr, bool) {
        let attribute = &self.schema[id];
        let is_set = matches!(attribute.kind, AttributeKind::Inverse(role) if !self.schema[role].is_bag)
            && matches!(attribute.ty, Type::Aggregate(_));
        (self.repr(&attribute.ty), !is_set)
    }

    /// What a closure calls an instance of the entity.
    pub(super) fn subject(&self, entity: EntityId) -> Ident {
        Namespace::default().local(&subject(&self.schema[entity].name))
    }

    pub(super) fn dispatcher(
        &self,
        name: &str,
        candidates: &[AttributeId],
        ty: &Type,
    ) -> TokenStream {
        let (body, repr) = (self.body(), self.repr(ty));
        let arms = candidates.iter().map(|&candidate| {
            let owner = self.schema[candidate].entity;
            let instance = self.subject(owner);
            let value = body.read(&Code::plain(quote!(#instance), Repr::Entity(owner)), candidate);
            let (entity, value) = (self.names.entity(owner), body.coerce(value, &repr).to_option());
            quote!(if let Some(#instance) = value.group::<#entity>() { return #value; })
        });
        let doc = super::docs::doc([format!(
            "`{}`, of whichever entity has it.",
            self.schema[candidates[0]].name
        )]);
        let (name, ty) = (ident(name), self.view_type(&repr, &quote!('_)));
        quote! {
            #doc
            pub fn #name(value: Value<'_>) -> Option<#ty> {
                #(#arms)*
                None
            }
        }
    }
}

impl Body<'_> {
    pub fn attribute(&mut self, base: &Expression, candidates: &[AttributeId], ty: &Type) -> Code {
        let code = self.borrowed(base);
        if let [only] = candidates {
            return self.read(&code, *only);
        }
        let owner = match self.schema.shape(&base.ty) {
            Shape::Entity(_) | Shape::Select(..) => snake(&self.schema.describe(&base.ty)),
            _ => "any".to_owned(),
        };
        // No snake-case name of a function of the schema ends so.
        let name = format!("{}_of_{owner}_", snake(&self.schema[candidates[0]].name));
        let is_free = self
            .schema
            .algorithm_ids()
            .all(|algorithm| self.names.algorithm(algorithm) != name.trim_end_matches('_'));
        let name = if is_free { name.trim_end_matches('_').to_owned() } else { name };
        let (function, value) = (self.function_path(ident(&name)), code.to_value());
        self.dispatchers
            .borrow_mut()
            .entry(name)
            .or_insert_with(|| (candidates.to_vec(), ty.clone()));
        Code::optional(quote!(#function(#value)), self.repr(ty))
    }

    /// Calls the accessor of an attribute, on a view that has it.
    pub fn read(&self, base: &Code, attribute: AttributeId) -> Code {
        let schema = self.schema;
        let chain = match base.repr {
            Repr::Entity(entity) => deref_chain(schema, entity).collect(),
            _ => Vec::new(),
        };
        if !chain.contains(&schema[attribute].entity) {
            return self.read(
                &self.coerce(base.clone(), &Repr::Entity(schema[attribute].entity)),
                attribute,
            );
        }
        let mut declared = chain.iter().flat_map(|&owner| &schema[owner].attributes);
        let nearest = *declared
            .find(|&&other| schema[other].origin == schema[attribute].origin)
            .unwrap_or(&attribute);
        let (name, (repr, is_optional)) =
            (self.names.accessor(nearest), self.accessor_holder(nearest));
        // Unlike a closure, a path is compiled once for all its uses.
        let accessor = if schema[nearest].entity == chain[0] {
            let view = self.names.view(chain[0]);
            quote!(#view::#name)
        } else {
            let instance = self.subject(chain[0]);
            quote!(|#instance| #instance.#name())
        };
        match (base.is_optional, is_optional) {
            (false, _) => Code { is_optional, ..base.then(quote!(#name()), repr) },
            (true, true) => base.then(quote!(and_then(#accessor)), repr),
            (true, false) => base.then(quote!(map(#accessor)), repr),
        }
    }

    pub fn group(&mut self, base: &Expression, entity: EntityId) -> Code {
        let code = self.expression(base);
        match code.repr {
            Repr::Entity(known) if self.schema.is_subtype(known, entity) => code,
            _ => self.coerce(code, &Repr::Entity(entity)),
        }
    }
}
