//! The struct of an entity.

use std::collections::{BTreeMap, HashMap};

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{
    Emitter,
    docs::{doc, sentence},
    history::deprecated,
    names::Namespace,
    source::list,
    summary::labelled,
};
use crate::model::{AttributeId, AttributeKind, EntityId, Named, Schema, Type, TypeId, Underlying};

struct Field {
    name: Ident,
    attribute: AttributeId,
    is_optional: bool,
}

/// The selects that list each entity, directly or through other selects.
pub fn selects(schema: &Schema) -> HashMap<EntityId, Vec<TypeId>> {
    let mut selects: HashMap<EntityId, Vec<TypeId>> = HashMap::new();
    let is_select = |&id: &TypeId| matches!(schema[id].underlying, Underlying::Select(_));
    for select in schema.type_ids().filter(is_select) {
        for leaf in schema.leaves(select) {
            if let Named::Entity(entity) = leaf {
                selects.entry(entity).or_default().push(select);
            }
        }
    }
    selects
}

impl Emitter<'_> {
    /// Of two inherited attributes with one name, the later has its entity's name before it.
    fn fields(&self, id: EntityId) -> Vec<Field> {
        let (schema, mut taken) = (self.schema, Namespace::default());
        let slots = &schema[id].slots;
        let field = |(index, &attribute): (usize, &AttributeId)| {
            let AttributeKind::Explicit { optional } = schema[attribute].kind else { return None };
            let name = &schema[attribute].name;
            let name = match slots[..index]
                .iter()
                .any(|&earlier| schema[earlier].name.eq_ignore_ascii_case(name))
            {
                true => taken.value(&format!("{}_{name}", schema[schema[attribute].entity].name)),
                false => taken.value(name),
            };
            Some(Field { name, attribute, is_optional: optional })
        };
        slots.iter().enumerate().filter_map(field).collect()
    }

    pub(super) fn record(&self, id: EntityId) -> TokenStream {
        let (name, fields) = (self.names.entity(id), self.fields(id));
        // On the struct itself, it would also warn of `model.all::<E>()`, which only reads.
        let whole = self.deprecation(Named::Entity(id), "");
        let (mut definitions, mut parameters, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for Field { name, attribute, is_optional } in &fields {
            let (ty, doc) =
                (self.field_type(&self.schema[*attribute].ty), self.field_doc(id, *attribute));
            let note = deprecated(whole.clone().or_else(|| self.attribute_deprecation(*attribute)));
            let doc = quote!(#doc #note);
            if *is_optional {
                definitions.push(quote!(#doc pub #name: Option<#ty>));
                values.push(quote!(#name: None));
            } else {
                definitions.push(quote!(#doc pub #name: #ty));
                parameters.push(quote!(#name: #ty));
                values.push(quote!(#name));
            }
        }
        let default =
            (parameters.is_empty() && whole.is_none()).then(|| quote!(#[derive(Default)]));
        let note = deprecated(whole);
        let constructor = (!self.schema[id].is_abstract).then(|| {
            quote! {
                impl #name {
                    #[doc = " Takes the mandatory attributes, and leaves the others unset."]
                    #note
                    #[inline]
                    pub fn new(#(#parameters),*) -> Self {
                        Self { #(#values),* }
                    }
                }
            }
        });
        let (doc, aliases) = (self.entity_doc(id), self.search_aliases(Named::Entity(id)));
        quote! {
            #doc
            #aliases
            #default
            pub struct #name { #(#definitions),* }
            #constructor
        }
    }

    fn field_doc(&self, entity: EntityId, id: AttributeId) -> TokenStream {
        let attribute = &self.schema[id];
        let mut text = format!("`{}`", attribute.name);
        if attribute.entity != entity {
            text += &format!(", from [`{}`]", self.names.entity(attribute.entity));
        }
        let summary = self.summaries.of_attribute(self.schema, id);
        let bounds = match attribute.ty {
            Type::Aggregate(_) => sentence(&self.type_doc(&attribute.ty)),
            _ => String::new(),
        };
        doc([labelled(&text, summary), bounds])
    }

    /// Each select that holds the entity, with the most special member that it is one of.
    fn selects(&self, id: EntityId) -> Vec<String> {
        let mut members = BTreeMap::new();
        for &member in &self.schema[id].lineage {
            for &select in self.selects.get(&member).into_iter().flatten() {
                members.insert(self.names.ty(select).to_string(), self.names.entity(member));
            }
        }
        members.iter().map(|(select, member)| format!("{select} as {member}")).collect()
    }

    pub(super) fn entity_macro(&self, id: EntityId) -> String {
        let (entity, names) = (&self.schema[id], &self.names);
        let (name, view, constant) =
            (names.entity(id), names.view(id), names.constant(Named::Entity(id)));
        let parent = entity
            .supertypes
            .first()
            .map_or("Instance".to_owned(), |&supertype| names.view(supertype).to_string());
        let supertypes: Vec<String> = entity
            .lineage
            .iter()
            .rev()
            .skip(1)
            .map(|&supertype| names.entity(supertype).to_string())
            .collect();
        let fields: Vec<String> =
            self.fields(id).iter().map(|field| field.name.to_string()).collect();
        [
            format!(
                "entity! {{\n    {name} in {} = id::{constant};\n    view {view}: {parent};\n",
                names.marker
            ),
            if entity.is_abstract { String::new() } else { format!("    concrete {name};\n") },
            list("supertypes [", &supertypes, "];", "    "),
            list("selects [", &self.selects(id), "];", "    "),
            list("fields [", &fields, "];", "    "),
            "}\n".to_owned(),
        ]
        .concat()
    }
}
