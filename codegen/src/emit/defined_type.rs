//! Enumerations, selects and newtypes.

use proc_macro2::TokenStream;
use quote::quote;

use super::{
    Emitter,
    docs::doc,
    source::{Source, format, list},
    summary::labelled,
};
use crate::{
    File,
    model::{Named, Shape, Type, TypeId, Underlying},
};

impl Emitter<'_> {
    pub(super) fn type_file(&self, id: TypeId) -> File {
        let (mut source, defined) = (self.source(), &self.schema[id]);
        let (name, spelling) = (self.names.ty(id), &defined.name);
        let table = match &defined.underlying {
            Underlying::Enumeration(items) => {
                self.enumeration(id, items, &mut source);
                quote!(enumeration(#spelling, #name::NAMES))
            }
            Underlying::Select(members) => {
                self.select(id, members, &mut source);
                let ids = members.iter().map(|&member| self.type_id(member));
                quote!(select(#spelling, &[#(#ids),*]))
            }
            Underlying::Type(ty) => {
                self.newtype(id, ty, &mut source);
                let ty = self.table_type(ty);
                quote!(new(#spelling, #ty))
            }
        };
        let rules = (!defined.where_rules.is_empty()).then(|| quote!(.with_rules(rules::TABLE)));
        source.items(quote!(pub(crate) static TABLE: table::DefinedType = table::DefinedType::#table #rules;));
        source.rules(self.type_rules(id), None);
        source.finish(format!("types/{}.rs", self.names.module(Named::Type(id))))
    }

    fn enumeration(&self, id: TypeId, items: &[String], source: &mut Source<'_>) {
        let (name, constant) = (self.names.ty(id), self.names.constant(Named::Type(id)));
        let items: Vec<String> = items.iter().map(|item| item.to_ascii_uppercase()).collect();
        let variants: Vec<_> =
            (0..items.len()).map(|position| self.names.variant(id, position)).collect();
        let docs = items.iter().map(|item| {
            let summary = self.summaries.of_member(&self.schema[id].name, item);
            let note = self.note(self.deprecation(Named::Type(id), item));
            doc([labelled(&format!("`{item}`"), summary), note])
        });
        let doc = self.type_page(id, format!("An enumeration of {} items.", items.len()));
        source.define(name.to_string());
        source.plain(format(quote! {
            #doc
            #[derive(Clone, Copy, PartialEq, PartialOrd, Ord, Hash)]
            pub enum #name { #(#docs #variants),* }
        }));
        let head = format!("enumeration! {{\n    {name} = id::{constant};\n");
        let pairs: String = variants
            .iter()
            .zip(&items)
            .map(|(variant, item)| format!("    {variant} = {item:?},\n"))
            .collect();

        source.import("id");
        source.plain(format!("{head}{pairs}}}\n"));
    }

    fn select(&self, id: TypeId, members: &[Named], source: &mut Source<'_>) {
        let (name, constant) = (self.names.ty(id), self.names.constant(Named::Type(id)));
        let leaves = self.schema.leaves(id);
        let variants = leaves.iter().map(|&leaf| {
            let (variant, ty) = (self.names.of(leaf), self.field_type(&leaf.into()));
            let summary = self.summaries.of(self.schema.name_of(leaf));
            let doc = doc([labelled(&format!("[`{variant}`]"), summary)]);
            quote!(#doc #variant(#ty))
        });
        let members: Vec<String> =
            members.iter().map(|&member| format!("[`{}`]", self.names.of(member))).collect();
        let doc =
            self.type_page(id, format!("A select of {}.", crate::english::series(&members, "and")));
        let copy =
            leaves.iter().all(|leaf| matches!(leaf, Named::Entity(_))).then(|| quote!(Copy,));
        source.items(quote! {
            #doc
            #[derive(Clone, #copy Debug, PartialEq)]
            pub enum #name { #(#variants),* }
        });

        // An instance is read as the most special member that it is one of.
        let depth = |leaf: &Named| {
            if let Named::Entity(id) = leaf { self.schema[*id].lineage.len() } else { 0 }
        };
        let (mut entities, types): (Vec<Named>, Vec<Named>) =
            leaves.into_iter().partition(|leaf| depth(leaf) > 0);
        entities.sort_by_key(|leaf| std::cmp::Reverse(depth(leaf)));
        let entities: Vec<String> =
            entities.iter().map(|&leaf| self.names.of(leaf).to_string()).collect();
        let types: Vec<String> = types
            .iter()
            .map(|&leaf| format!("{} = {:?}", self.names.of(leaf), self.schema.name_of(leaf)))
            .collect();
        let (entities, types) =
            (list("entities [", &entities, "];", "    "), list("types [", &types, "];", "    "));
        source.text(format!("select! {{\n    {name} = id::{constant};\n{entities}{types}}}\n"));
    }

    /// It wraps the simple type at the end of its renamings, so that values are not wrapped twice.
    fn newtype(&self, id: TypeId, underlying: &Type, source: &mut Source<'_>) {
        let (schema, name, constant) =
            (self.schema, self.names.ty(id), self.names.constant(Named::Type(id)));
        let root = schema.renamings(id).last().unwrap_or(id);
        let base = match &schema[root].underlying {
            Underlying::Type(ty) => ty.clone(),
            _ => Type::Defined(root),
        };
        let (inner, shape) = (self.field_type(&base), schema.shape(&base));
        let derives = match shape {
            Shape::Real => quote!(Copy, Debug, PartialEq, PartialOrd),
            Shape::Number => quote!(Copy, Debug, PartialEq),
            Shape::Integer | Shape::Boolean | Shape::Logical | Shape::Enumeration(..) => {
                quote!(Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)
            }
            Shape::String => quote!(Debug, PartialEq, Eq, PartialOrd, Ord, Hash),
            _ => quote!(Debug, PartialEq),
        };
        let doc = self.type_page(id, format!("A defined type: {}.", self.type_doc(underlying)));
        source.items(quote!(#doc #[derive(Clone, #derives)] pub struct #name(pub #inner);));

        let inner = inner.to_string().replace(' ', "");
        let has_rules = schema.renamings(id).any(|renamed| !schema[renamed].where_rules.is_empty());
        let is_guid = self.guid_type() == Some(id);
        let sources: &[&str] = match shape {
            _ if has_rules || is_guid => &[],
            Shape::String => &["String", "&str"],
            Shape::Logical => &["Logical", "bool"],
            _ => &[&inner],
        };
        let sources: String =
            sources.iter().map(|source| format!("    from {source};\n")).collect();
        source.text(format!(
            "newtype! {{\n    {name}({inner}) in tables::SCHEMA = id::{constant};\n{sources}}}\n"
        ));
        if is_guid {
            source.items(guid_methods(&name));
        }
    }

    pub(super) fn guid_type(&self) -> Option<TypeId> {
        let name = self.options.guid_type.as_ref()?;
        let is_string = |&id: &TypeId| self.schema.shape(&Type::Defined(id)) == Shape::String;
        self.schema
            .type_ids()
            .find(|&id| self.schema[id].name.eq_ignore_ascii_case(name))
            .filter(is_string)
    }
}

fn guid_methods(name: &proc_macro2::Ident) -> TokenStream {
    quote! {
        impl #name {
            #[doc = " A new one, from a random UUID."]
            pub fn random() -> Self {
                GlobalId::random().into()
            }
        }

        impl From<GlobalId> for #name {
            fn from(id: GlobalId) -> Self {
                Self(id.to_string())
            }
        }

        impl std::convert::TryFrom<&#name> for GlobalId {
            type Error = Error;

            fn try_from(text: &#name) -> Result<Self, Error> {
                text.0.parse()
            }
        }

        impl std::convert::TryFrom<#name> for GlobalId {
            type Error = Error;

            fn try_from(text: #name) -> Result<Self, Error> {
                text.0.parse()
            }
        }
    }
}
