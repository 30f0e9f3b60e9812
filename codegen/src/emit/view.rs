//! The view of an entity, with its explicit, inverse and derived attributes.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{
    Emitter,
    access::deref_chain,
    algorithm::memoised,
    code::Code,
    docs::{doc, sentence},
    names::subject,
    source::mentions,
    summary::labelled,
    types::Repr,
};
use crate::model::{AttributeId, AttributeKind, EntityId, Expression, Kind, Named, Type};

impl Emitter<'_> {
    pub(super) fn view(&self, id: EntityId) -> TokenStream {
        let (entity, view) = (&self.schema[id], self.names.view(id));
        let parent = entity
            .supertypes
            .first()
            .map_or(super::names::ident("Instance"), |&supertype| self.names.view(supertype));
        let mut accessors: Vec<TokenStream> = entity
            .attributes
            .iter()
            .map(|&attribute| self.accessor(attribute, self.accessor_body(attribute)))
            .collect();
        accessors.extend(self.side_accessors(id));
        let methods =
            (!accessors.is_empty()).then(|| quote!(impl<'m> #view<'m> { #(#accessors)* }));
        let purpose = format!(
            "Reads an instance of [`{}`] in a model, and derefs to [`{parent}`].",
            self.names.entity(id)
        );
        let doc = doc([self.summaries.of(&entity.name), &purpose]);
        quote! {
            #doc
            pub struct #view<'m>(#parent<'m>);
            #methods
        }
    }

    /// Those of the supertypes after the first, to which the view cannot deref.
    fn side_accessors(&self, id: EntityId) -> Vec<TokenStream> {
        let schema = self.schema;
        let Some(&first) = schema[id].supertypes.first() else { return Vec::new() };
        let reached = deref_chain(schema, id).flat_map(|ancestor| &schema[ancestor].attributes);
        let mut taken: Vec<_> = reached.map(|&attribute| self.names.accessor(attribute)).collect();
        let mut accessors = Vec::new();
        let side = schema[id]
            .lineage
            .iter()
            .rev()
            .filter(|&&ancestor| ancestor != id && !schema.is_subtype(first, ancestor));
        for &attribute in side.flat_map(|&ancestor| &schema[ancestor].attributes) {
            let (name, view) =
                (self.names.accessor(attribute), self.names.view(schema[attribute].entity));
            if !taken.contains(&name) {
                accessors
                    .push(self.accessor(attribute, quote!(#view::wrap(self.instance()).#name())));
                taken.push(name);
            }
        }
        accessors
    }

    fn accessor(&self, id: AttributeId, body: TokenStream) -> TokenStream {
        let (attribute, name) = (&self.schema[id], self.names.accessor(id));
        let ty = self.holder_type(&self.accessor_holder(id), &quote!('m));
        let declared = self.type_doc(&attribute.ty);
        let (text, is_inline) = match &attribute.kind {
            AttributeKind::Explicit { optional: true } => (format!("optional {declared}"), true),
            AttributeKind::Explicit { optional: false } => (declared, true),
            AttributeKind::Derived(_) => (format!("derived {declared}"), false),
            AttributeKind::Inverse(role) => {
                let through = &self.schema[self.schema[*role].attribute].name;
                (format!("inverse {declared} whose `{through}` refers to this instance"), true)
            }
        };
        let summary = self.summaries.of_attribute(self.schema, id);
        let (doc, inline) = (
            doc([
                labelled(&format!("`{}`", attribute.name), summary),
                sentence(&text),
                self.note(self.attribute_deprecation(id)),
            ]),
            is_inline.then(|| quote!(#[inline])),
        );
        quote!(#doc #inline pub fn #name(self) -> #ty { #body })
    }

    fn accessor_body(&self, id: AttributeId) -> TokenStream {
        let (schema, attribute, mut body) = (self.schema, &self.schema[id], self.body());
        body.this = Some(Code::plain(quote!(self), Repr::Entity(attribute.entity)));
        let repr = self.repr(&attribute.ty);
        // A subtype may derive what this entity stores, or derive it otherwise. The deepest counts.
        let overrides = schema[attribute.origin].derived_by.iter().rev();
        let overrides = overrides.filter(|&&other| {
            !schema.is_subtype(attribute.entity, schema[other].entity) && other > id
        });
        let overrides: Vec<TokenStream> = overrides
            .map(|&redeclared| {
                let subtype = schema[redeclared].entity;
                let (entity, instance) = (self.names.entity(subtype), self.subject(subtype));
                let value =
                    body.read(&Code::plain(quote!(#instance), Repr::Entity(subtype)), redeclared);
                let value = body.coerce(value, &repr).to_option();
                quote!(if let Some(#instance) = self.group::<#entity>() { return #value; })
            })
            .collect();
        let own = match &attribute.kind {
            AttributeKind::Explicit { .. } => {
                let slot = Literal::usize_unsuffixed(
                    schema.slot(attribute.entity, id).unwrap_or_default(),
                );
                let (entity, ty) = (
                    self.type_id(Named::Entity(attribute.entity)),
                    self.view_type(&repr, &quote!('_)),
                );
                let typed =
                    Code::optional(quote!(self.0.explicit::<#ty>(#entity, #slot)), repr.clone());
                let shifted = body.stored_array(typed.clone(), &attribute.ty).tokens;
                if shifted.to_string() == typed.tokens.to_string() {
                    quote!(self.0.explicit(#entity, #slot))
                } else {
                    shifted
                }
            }
            AttributeKind::Inverse(role) => {
                let name = self.names.role(*role);
                match (&attribute.ty, schema[*role].is_bag) {
                    (Type::Aggregate(_), true) => quote!(self.used_in(role::#name)),
                    (Type::Aggregate(_), false) => quote!(self.0.inverse(role::#name)),
                    _ => quote!(self.0.inverse(role::#name).first()),
                }
            }
            AttributeKind::Derived(value) => self.derivation(id, value),
        };
        quote!(#(#overrides)* #own)
    }

    fn derivation(&self, id: AttributeId, value: &Expression) -> TokenStream {
        let attribute = &self.schema[id];
        let (this, repr) = (Type::Entity(attribute.entity), self.repr(&attribute.ty));
        let mut body = self.body();
        body.this = Some(Code::plain(quote!(self), self.repr(&this)));
        let direct = match value.kind {
            Kind::Indeterminate => quote!(None),
            _ => body.derived(value, &attribute.ty),
        };
        let begin = body.has_calls.then(|| quote!(begin();));
        if !body.uses_scope && !self.analysis.guarded_attributes.contains(&id) {
            return quote!(#begin #direct);
        }
        let name = body.name_this(&subject(&self.schema[attribute.entity].name), &this);
        let value = body.derived(value, &attribute.ty);
        let name = if mentions(&value, &name.to_string()) { quote!(#name) } else { quote!(_) };
        let view = self.names.view(attribute.entity);
        let (generics, lifetime, scope, passed) = match body.uses_scope {
            true => (quote!(<'s>), quote!('s), quote!(scope: &'s Scope<'s>,), quote!(scope,)),
            false => (quote!(), quote!('_), quote!(), quote!()),
        };
        let ty = self.view_type(&repr, &lifetime);
        let call = if body.uses_scope { quote!(|view| body(#passed view)) } else { quote!(body) };
        let memoised =
            memoised(&quote!(self), body.uses_scope, quote!(value.convert().and_then(#call)));
        quote! {
            fn body #generics(#scope #name: #view<#lifetime>) -> Option<#ty> { #value }
            #begin
            #memoised
        }
    }
}
