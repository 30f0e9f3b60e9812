//! Views of what two schemas share. They read by name, so they work on a model of any version.

use std::{
    cell::RefCell,
    collections::{BTreeMap, BTreeSet},
};

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{
    docs::doc,
    names::{Names, Namespace, ident},
    source::{NOTICE, format, list},
    summary::{Summaries, labelled},
};
use crate::{
    File, Options, Rename,
    model::{AttributeId, AttributeKind, EntityId, Named, Schema, Shape, Type, TypeId},
};

pub fn common(old: &Schema, new: &Schema, renames: &[Rename], options: &Options) -> Vec<File> {
    let common = Common {
        old,
        new,
        renames,
        older_names: &options.older_names,
        summaries: Summaries::new(new, options, None),
        attribute_keys: RefCell::default(),
        names: Names::new(new, options),
    };
    let mut entities: Vec<EntityId> =
        new.entity_ids().filter(|&id| common.old_entity(id).is_some()).collect();
    entities.sort_by_key(|&id| &new[id].name);
    let views: Vec<String> = entities.iter().map(|&id| common.view(id)).collect();
    let enumerations: Vec<String> =
        new.type_ids().filter_map(|id| common.enumeration(id)).collect();
    let (old, new, credit) = (&old.name, &new.name, options.credit.join("\n//!\n//! "));
    let root = format!(
        "//! Views of all that {old} and {new} share. They read a model of any version, as far as it has\n\
         //! the attribute. Start with `Model::views`.\n//!\n//! {credit}\n\n\
         #![allow(clippy::enum_variant_names, clippy::wrong_self_convention, reason = \"the names are the schemas'\")]\n\n\
         mod enumerations;\nmod key;\nmod views;\n\npub use self::{{enumerations::*, views::*}};\n"
    );
    let runtime = "use ifc_express_schema::express::*;\n";
    let files = [
        ("enumerations.rs", format!("{runtime}\n{}", enumerations.join("\n"))),
        ("key.rs", common.keys(&entities)),
        ("mod.rs", root),
        (
            "views.rs",
            format!("{runtime}\nuse super::{{enumerations::*, key}};\n\n{}", views.join("\n")),
        ),
    ];
    files
        .into_iter()
        .map(|(path, text)| File { path: path.to_owned(), text: format!("{NOTICE}\n{text}") })
        .collect()
}

/// All is named as the new schema names it.
struct Common<'a> {
    old: &'a Schema,
    new: &'a Schema,
    renames: &'a [Rename],
    older_names: &'a [Rename],
    names: Names,
    summaries: Summaries,
    /// The variant for each list of spellings that an accessor has asked for.
    attribute_keys: RefCell<(Namespace, BTreeMap<Vec<String>, Ident>)>,
}

impl Common<'_> {
    fn old_entity(&self, id: EntityId) -> Option<EntityId> {
        let name = &self.new[id].name;
        let renamed =
            self.renames.iter().find(|rename| rename.entity.is_none() && rename.new == *name);
        match self.old.find(renamed.map_or(name, |rename| &rename.old))? {
            Named::Entity(id) => Some(id),
            Named::Type(_) => None,
        }
    }

    /// Whether the rename is of an attribute of `entity`.
    fn applies_to(&self, rename: &Rename, entity: EntityId) -> bool {
        self.new[entity]
            .lineage
            .iter()
            .any(|&of| rename.entity.as_ref() == Some(&self.new[of].name))
    }

    /// The older entities that count as `entity` or as a subtype, though they do not lie below it.
    fn older_entities(&self, entity: EntityId) -> impl Iterator<Item = &String> {
        let is_below = |schema: &Schema, name: &str, above: EntityId| matches!(schema.find(name), Some(Named::Entity(below)) if schema.is_subtype(below, above));
        let old = self.old_entity(entity);
        self.older_names
            .iter()
            .filter(move |older| {
                older.entity.is_none()
                    && is_below(self.new, &older.new, entity)
                    && !old.is_some_and(|old| is_below(self.old, &older.old, old))
            })
            .map(|older| &older.old)
    }

    fn old_attribute(&self, entity: EntityId, id: AttributeId) -> Option<AttributeId> {
        let name = &self.new[id].name;
        let applies = |rename: &&Rename| rename.new == *name && self.applies_to(rename, entity);
        self.old.find_attribute(
            self.old_entity(entity)?,
            self.renames.iter().find(applies).map_or(name, |rename| &rename.old),
        )
    }

    /// The nearest of `entity` and its supertypes that is shared and above `old` too.
    fn shared_above(&self, entities: &[EntityId], old: EntityId) -> Option<EntityId> {
        entities.iter().rev().copied().find(|&ancestor| {
            self.old_entity(ancestor).is_some_and(|of| self.old.is_subtype(old, of))
        })
    }

    /// A type that holds the values of both.
    fn wider(&self, before: &Type, after: &Type) -> TokenStream {
        match (self.old.shape(before), self.new.shape(after)) {
            (Shape::Integer, Shape::Integer) => quote!(i64),
            (Shape::Integer | Shape::Real, Shape::Integer | Shape::Real) => quote!(f64),
            (a, b) if a.is_numeric() && b.is_numeric() => quote!(Number),
            (Shape::Boolean, Shape::Boolean) => quote!(bool),
            (a, b) if a.is_logical() && b.is_logical() => quote!(Logical),
            (Shape::String, Shape::String) => quote!(&'m str),
            (Shape::Binary, Shape::Binary) => quote!(BinaryRef<'m>),
            (Shape::Enumeration(a, _), Shape::Enumeration(b, _))
                if self.old[a].name == self.new[b].name =>
            {
                let name = self.names.ty(b);
                quote!(#name)
            }
            (Shape::Aggregate(a), Shape::Aggregate(b)) => {
                let element = self.wider(&a.element, &b.element);
                quote!(Aggregate<'m, #element>)
            }
            (Shape::Entity(a), Shape::Entity(b)) => {
                let name = self
                    .shared_above(&self.new[b].lineage, a)
                    .map_or(ident("Instance"), |ancestor| self.names.entity(ancestor));
                quote!(#name<'m>)
            }
            (a, b) if holds_instances(self.old, a) && holds_instances(self.new, b) => {
                quote!(Instance<'m>)
            }
            _ => quote!(Value<'m>),
        }
    }

    /// The name and the function of each attribute that both versions of an entity have.
    fn accessors(&self, entity: EntityId) -> Vec<(Ident, String, TokenStream)> {
        let accessor = |id: AttributeId| {
            let (after, before) = (&self.new[id], &self.old[self.old_attribute(entity, id)?]);
            let (name, ty) = (self.names.accessor(id), self.wider(&before.ty, &after.ty));
            let mut names = vec![&after.name, &before.name];
            names.dedup_by(|a, b| a.eq_ignore_ascii_case(b));
            let is_set = [before, after].iter().all(|attribute| {
                matches!(
                    (&attribute.kind, &attribute.ty),
                    (AttributeKind::Inverse(_), Type::Aggregate(_))
                )
            });
            let of_entity = self.older_names.iter().filter(|older| self.applies_to(older, entity));
            let is_split =
                of_entity.clone().any(|older| [&older.old, &older.new].contains(&&after.name));
            let older = of_entity.filter(|older| older.new == after.name).map(|older| &older.old);
            let key = self.attribute_key(names.iter().copied().chain(older).cloned().collect());
            let key = quote!(key::Attribute::#key);
            let function = match (is_set, is_split) {
                (true, true) => {
                    quote!(pub fn #name(self) -> #ty { self.shared_inverse_part(#key) })
                }
                (true, false) => quote!(pub fn #name(self) -> #ty { self.shared_inverse(#key) }),
                (false, _) => quote!(pub fn #name(self) -> Option<#ty> { self.shared(#key) }),
            };
            let former = names
                .get(1)
                .map(|old_name| format!(", which is `{old_name}` in {}", self.old.name))
                .unwrap_or_default();
            let doc = doc([labelled(
                &format!("`{}`{former}", after.name),
                self.summaries.of_attribute(self.new, id),
            )]);
            Some((name, function.to_string(), quote!(#doc #[inline] #function)))
        };
        self.new.all_attributes(entity).into_iter().filter_map(accessor).collect()
    }

    fn view(&self, id: EntityId) -> String {
        let (entity, name) = (&self.new[id], self.names.entity(id));
        let old = self.old_entity(id).expect("it is shared");
        let parent = self.shared_above(&entity.lineage[..entity.lineage.len() - 1], old);
        let inherited: BTreeSet<String> = parent
            .into_iter()
            .flat_map(|parent| self.accessors(parent))
            .map(|(_, name, _)| name)
            .collect();
        let own: Vec<TokenStream> = self
            .accessors(id)
            .into_iter()
            .filter(|(_, name, _)| !inherited.contains(name))
            .map(|(.., method)| method)
            .collect();
        let methods = (!own.is_empty()).then(|| quote!(impl<'m> #name<'m> { #(#own)* }));
        let parent = parent.map_or(ident("Instance"), |parent| self.names.entity(parent));

        let former = if !entity.name.eq_ignore_ascii_case(&self.old[old].name) {
            format!(", which is `{}` in {},", self.old[old].name, self.old.name)
        } else {
            String::new()
        };
        let purpose =
            format!("Reads an instance of `{}`{former} and derefs to [`{parent}`].", entity.name);
        let doc = doc([self.summaries.of(&entity.name), &purpose]);
        let items = format(quote!(#doc pub struct #name<'m>(#parent<'m>); #methods));
        format!("{items}\nshared_view!({name}: {parent} = key::Entity::{name});\n")
    }

    fn attribute_key(&self, spellings: Vec<String>) -> Ident {
        let (taken, keys) = &mut *self.attribute_keys.borrow_mut();
        let name = spellings.join(" or ");
        keys.entry(spellings).or_insert_with(|| taken.variant(&name)).clone()
    }

    /// An entity's names and, as a still older version may have only those, those of its subtypes.
    fn spellings(&self, id: EntityId) -> Vec<String> {
        let (entity, old) = (&self.new[id], self.old_entity(id).expect("it is shared"));
        let mut names = vec![entity.name.clone(), self.old[old].name.clone()];
        names.dedup_by(|a, b| a.eq_ignore_ascii_case(b));
        let subtypes = self.new.entities.iter().filter(|subtype| {
            entity.is_abstract
                && subtype.supertypes.contains(&id)
                && self.old.find(&subtype.name).is_some()
        });
        names.extend(subtypes.map(|subtype| subtype.name.clone()));
        names.extend(self.older_entities(id).map(|name| name.to_string()));
        names
    }

    /// Must follow the views, which say what attributes they read.
    fn keys(&self, entities: &[EntityId]) -> String {
        let line = |variant: &Ident, spellings: &[String]| {
            let quoted: Vec<String> = spellings.iter().map(|name| format!("{name:?}")).collect();
            list(&format!("{variant} = ["), &quoted, "],", "    ")
        };
        let entities: String =
            entities.iter().map(|&id| line(&self.names.entity(id), &self.spellings(id))).collect();
        let (_, keys) = &*self.attribute_keys.borrow();
        let attributes: String = keys.iter().map(|(names, variant)| line(variant, names)).collect();
        format!(
            "//! The names that the views look for in the schema of a model.\n\n\
             use ifc_express_schema::express::*;\n\n\
             keys! {{\n    Entity for TypeKey by TypeKey::new;\n{entities}}}\n\n\
             keys! {{\n    Attribute for AttributeKey by |names| AttributeKey::new(None, names);\n\
             {attributes}}}\n"
        )
    }

    fn enumeration(&self, id: TypeId) -> Option<String> {
        let (before, after) = (self.old.find(&self.new[id].name)?.into(), Type::Defined(id));
        let (Shape::Enumeration(_, old), Shape::Enumeration(_, new)) =
            (self.old.shape(&before), self.new.shape(&after))
        else {
            return None;
        };
        let upper = |items: &[String]| {
            items.iter().map(|item| item.to_ascii_uppercase()).collect::<BTreeSet<String>>()
        };
        let (old, new, mut taken) = (upper(old), upper(new), Namespace::default());
        let (mut variants, mut pairs) = (Vec::new(), String::new());
        for item in old.union(&new) {
            let only = match (old.contains(item), new.contains(item)) {
                (true, true) => String::new(),
                (is_old, _) => {
                    format!(", only in {}", if is_old { &self.old.name } else { &self.new.name })
                }
            };
            let (variant, doc) = (
                taken.variant(item),
                doc([labelled(
                    &format!("`{item}`{only}"),
                    self.summaries.of_member(&self.new[id].name, item),
                )]),
            );
            pairs += &format!("    {variant} = {item:?},\n");
            variants.push(quote!(#doc #variant));
        }
        let (name, doc) = (
            self.names.ty(id),
            doc([
                self.summaries.of(&self.new[id].name),
                &format!("The items of `{}` in both versions.", self.new[id].name),
            ]),
        );
        let items = format(quote! {
            #doc
            #[derive(Clone, Copy, PartialEq, Hash)]
            #[non_exhaustive]
            pub enum #name { #(#variants),* }
        });
        Some(format!("{items}\nenumeration! {{\n    {name};\n{pairs}}}\n"))
    }
}

fn holds_instances(schema: &Schema, shape: Shape<'_>) -> bool {
    match shape {
        Shape::Select(id, _) => {
            schema.leaves(id).iter().all(|leaf| matches!(leaf, Named::Entity(_)))
        }
        other => matches!(other, Shape::Entity(_)),
    }
}
