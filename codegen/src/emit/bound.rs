//! The functions that give a bound which is not constant.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Emitter, docs::doc, names::subject, source::mentions, types::Repr};
use crate::model::{BoundId, Type};

impl Emitter<'_> {
    /// It takes the instance, if the bound is one of an attribute.
    pub(super) fn bound_function(&self, id: BoundId) -> TokenStream {
        let (bound, mut body) = (&self.schema[id], self.body());
        let value = body.namespace.local("value");
        let this = bound.entity.map(|entity| {
            (
                body.name_this(&subject(&self.schema[entity].name), &Type::Entity(entity)),
                self.names.entity(entity),
            )
        });
        let result = body.expression_as(&bound.value, &Repr::Integer).to_option();
        let this = this
            .filter(|(name, _)| mentions(&result, &name.to_string()))
            .map(|(name, entity)| quote!(let #name = #value.group::<#entity>()?;));
        let scope = body
            .uses_scope
            .then(|| quote!(let scope = &Scope::for_value(&tables::SCHEMA, #value);));
        let begin = body.has_calls.then(|| quote!(begin();));
        let (name, doc) =
            (self.names.bound(id), doc([format!("The bound {}.", self.markdown(&bound.text))]));
        // A bound may read the very attribute that it bounds, so the call is guarded.
        quote! {
            #doc
            pub fn #name(#value: Value<'_>) -> Option<i64> {
                #this #scope #begin
                nested(|| #result)
            }
        }
    }
}
