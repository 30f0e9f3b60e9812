//! The static tables that the runtime is driven by.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{Emitter, names::ident, source::NOTICE};
use crate::{
    File,
    model::{AttributeId, AttributeKind, Combinator, EntityId, Named, Subtypes},
};

impl Emitter<'_> {
    pub(super) fn entity_table(&self, id: EntityId) -> TokenStream {
        let entity = &self.schema[id];
        let (name, constructor) = (
            self.schema.name_in_files(Named::Entity(id)),
            ident(if entity.is_abstract { "new_abstract" } else { "new" }),
        );
        let supertypes =
            entity.supertypes.iter().map(|&supertype| self.type_id(Named::Entity(supertype)));
        let attributes = entity.attributes.iter().map(|&attribute| self.attribute_entry(attribute));
        let constraints: Vec<TokenStream> = entity
            .constraints
            .iter()
            .filter(|constraint| constrains(constraint))
            .map(|constraint| self.subtypes(constraint))
            .collect();
        let constraints =
            (!constraints.is_empty()).then(|| quote!(.with_constraints(&[#(#constraints),*])));
        quote! {
            pub(crate) static TABLE: table::Entity =
                table::Entity::#constructor(#name, &[#(#supertypes),*], &[#(#attributes),*]) #constraints;
        }
    }

    fn subtypes(&self, subtypes: &Subtypes<EntityId>) -> TokenStream {
        match subtypes {
            Subtypes::Entity(id) => {
                let id = self.type_id(Named::Entity(*id));
                quote!(table::Subtypes::Entity(#id))
            }
            Subtypes::Group(combinator, operands) => {
                let (variant, operands) = (
                    ident(&format!("{combinator:?}")),
                    operands.iter().map(|operand| self.subtypes(operand)),
                );
                quote!(table::Subtypes::#variant(&[#(#operands),*]))
            }
        }
    }

    fn attribute_entry(&self, id: AttributeId) -> TokenStream {
        let attribute = &self.schema[id];
        let (name, ty) = (&attribute.name, self.table_type(&attribute.ty));
        let entry = match attribute.kind {
            AttributeKind::Explicit { optional: true } => quote!(optional(#name, #ty)),
            AttributeKind::Explicit { optional: false } => quote!(mandatory(#name, #ty)),
            AttributeKind::Inverse(role) => {
                let role = self.names.role(role);
                quote!(inverse(#name, #ty, role::#role))
            }
            AttributeKind::Derived(_) => {
                let (view, accessor) = (self.names.view(attribute.entity), self.names.accessor(id));
                quote!(derived(#name, #ty, |instance| #view::wrap(instance).#accessor().to_value()))
            }
        };
        let redeclaring = (attribute.origin != id).then(|| {
            let origin = &self.schema[attribute.origin];
            let (entity, name) = (self.type_id(Named::Entity(origin.entity)), &origin.name);
            quote!(.redeclaring(#entity, #name))
        });
        quote!(table::Attribute::#entry #redeclaring)
    }

    /// In the order in which the runtime searches them.
    fn declarations(&self) -> Vec<Named> {
        let schema = self.schema;
        let mut all: Vec<Named> = schema.declared().collect();
        all.sort_by_cached_key(|&named| schema.name_in_files(named).to_ascii_uppercase());
        all
    }

    pub(super) fn tables_file(&self) -> File {
        let (options, name) = (self.options, &self.schema.name);
        let declarations = self.declarations().into_iter().map(|named| {
            let module = self.names.module(named);
            match named {
                Named::Entity(_) => {
                    quote!(table::Declaration::Entity(&super::entities::#module::TABLE))
                }
                Named::Type(_) => quote!(table::Declaration::Type(&super::types::#module::TABLE)),
            }
        });
        let roles = self.schema.roles.iter().map(|role| {
            let (entity, attribute) =
                (self.type_id(Named::Entity(role.entity)), &self.schema[role.attribute].name);
            let constructor = ident(if role.is_bag { "bag" } else { "set" });
            quote!(table::Role::#constructor(#entity, #attribute))
        });
        let names = |method: &str, names: &[String]| {
            let method = ident(method);
            (!names.is_empty()).then(|| quote!(.#method(&[#(#names),*])))
        };
        let (aliases, withdrawn) =
            (names("with_aliases", &options.aliases), names("with_withdrawn", &options.withdrawn));
        let (page, pages) = self.page_table();
        let namespace =
            options.xml_namespace.as_ref().map(|namespace| quote!(.with_xml_namespace(#namespace)));
        let guid = self
            .guid_type()
            .map(|ty| self.type_id(Named::Type(ty)))
            .map(|id| quote!(.with_guid_type(#id)));
        let other_names = self.other_names();
        let (history, constants) = self.history_tables(&self.declarations());
        let mut source = self.source();
        source.head("//! The schema's tables.\n");
        source.items(quote! {
            pub static SCHEMA: table::Schema = table::Schema::new(#name, DECLARATIONS)
                #aliases #withdrawn #page #namespace #guid #other_names #history
                .with_roles(ROLES)
                .with_rules(super::rules::TABLE);
            const DECLARATIONS: &[table::Declaration] = &[#(#declarations),*];
            const ROLES: &[table::Role] = &[#(#roles),*];
            #constants
        });
        if !pages.is_empty() {
            source.plain(pages);
        }
        source.finish("tables.rs".to_owned())
    }

    /// What is imported under another name answers to both.
    fn other_names(&self) -> Option<TokenStream> {
        let schema = self.schema;
        let entries = schema.imported_as.iter().map(|(&named, new_name)| {
            let name = if schema.name_in_files(named) == new_name {
                schema.name_of(named)
            } else {
                new_name
            };
            let id = self.type_id(named);
            quote!((#name, #id))
        });
        (!schema.imported_as.is_empty()).then(|| quote!(.with_other_names(&[#(#entries),*])))
    }

    pub(super) fn id_file(&self) -> File {
        let names = self.declarations().into_iter().map(|named| self.names.constant(named));
        constants("id.rs", "The index of each entity and type in the tables.", "TypeId", names)
    }

    pub(super) fn role_file(&self) -> File {
        let names = self.schema.role_ids().map(|id| self.names.role(id));
        constants(
            "role.rs",
            "The index of each attribute that is read from its other end.",
            "RoleId",
            names,
        )
    }
}

/// The compiler counts the names, so that one more declaration is one more line.
fn constants(path: &str, summary: &str, ty: &str, names: impl Iterator<Item = Ident>) -> File {
    let lines: String = names.map(|name| format!("    {name},\n")).collect();
    let mut text = format!("{NOTICE}\n//! {summary}\n");
    if !lines.is_empty() {
        text += &format!(
            r#"
#![allow(dead_code, reason = "a feature may leave out its only use")]

use ifc_express_schema::express::{{indices, table::{ty}}};

indices! {{
    {ty}:
{lines}}}
"#
        );
    }
    File { path: path.to_owned(), text }
}

/// `ANDOR` alone allows every combination.
fn constrains(subtypes: &Subtypes<EntityId>) -> bool {
    match subtypes {
        Subtypes::Entity(_) => false,
        Subtypes::Group(combinator, operands) => {
            *combinator != Combinator::AndOr || operands.iter().any(constrains)
        }
    }
}
