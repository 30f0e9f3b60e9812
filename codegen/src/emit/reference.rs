//! The documentation of an entity or a type: what its official page lists.

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::quote;

use super::{
    Emitter,
    docs::{NEW_LINE, doc, series},
};
use crate::model::{
    AttributeId, AttributeKind, EntityId, Kind, Named, Schema, Type, TypeId, Underlying,
    UniqueRule, WhereRule,
};

/// What names a declaration.
#[derive(Default)]
pub struct Uses {
    attributes: Vec<AttributeId>,
    types: Vec<TypeId>,
    subtypes: Vec<EntityId>,
}

pub fn uses(schema: &Schema) -> HashMap<Named, Uses> {
    fn innermost(ty: &Type) -> Option<Named> {
        match ty {
            Type::Aggregate(aggregate) => innermost(&aggregate.element),
            Type::Entity(id) => Some(Named::Entity(*id)),
            Type::Defined(id) => Some(Named::Type(*id)),
            _ => None,
        }
    }
    let mut all: HashMap<Named, Uses> = HashMap::new();
    for id in schema.entity_ids() {
        for &supertype in &schema[id].supertypes {
            all.entry(Named::Entity(supertype)).or_default().subtypes.push(id);
        }
        for &attribute in &schema[id].attributes {
            if let (AttributeKind::Explicit { .. }, Some(named)) =
                (&schema[attribute].kind, innermost(&schema[attribute].ty))
            {
                all.entry(named).or_default().attributes.push(attribute);
            }
        }
    }
    for id in schema.type_ids() {
        let members = match &schema[id].underlying {
            Underlying::Select(members) => members.clone(),
            Underlying::Type(ty) => innermost(ty).into_iter().collect(),
            Underlying::Enumeration(_) => Vec::new(),
        };
        for member in members {
            all.entry(member).or_default().types.push(id);
        }
    }
    all
}

/// A heading and its paragraphs, or nothing if those are empty.
fn section(title: &str, paragraphs: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut all: Vec<String> =
        paragraphs.into_iter().filter(|paragraph| !paragraph.is_empty()).collect();
    all.splice(..0, (!all.is_empty()).then(|| format!("# {title}")));
    all
}

/// The parts of Markdown, where each item of a list is one.
fn paragraphs(text: &str) -> Vec<String> {
    let mut parts = text.split("\n- ");
    let first = parts.next().map(str::to_owned);
    first.into_iter().chain(parts.map(|item| format!("- {item}"))).collect()
}

/// "Label: a, b and c.", or nothing.
///
/// In a long list each item has a line, so that one more item does not move all that follow it.
fn listing(label: &str, items: impl IntoIterator<Item = String>) -> String {
    const LONG: usize = 12;
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > LONG {
        items.iter_mut().for_each(|item| item.insert(0, NEW_LINE));
    }
    if items.is_empty() { String::new() } else { format!("{label}: {}.", series(&items)) }
}

impl Emitter<'_> {
    fn link(&self, named: Named) -> String {
        format!("[`{}`]", self.names.of(named))
    }

    pub(super) fn entity_doc(&self, id: EntityId) -> TokenStream {
        let (schema, entity, named) = (self.schema, &self.schema[id], Named::Entity(id));
        let link = |entity: &EntityId| self.link(Named::Entity(*entity));
        let supertypes: Vec<String> = entity.supertypes.iter().map(link).collect();
        let article = if entity.is_abstract { "An abstract" } else { "A" };
        let summary = match &supertypes[..] {
            [] if entity.is_abstract => "An abstract entity without a supertype.".to_owned(),
            [] => "An entity without a supertype.".to_owned(),
            all => format!("{article} subtype of {}.", series(all)),
        };
        let verb = if entity.is_abstract { "edits" } else { "builds and edits" };
        let subtypes = self.uses.get(&named).into_iter().flat_map(|uses| &uses.subtypes);
        let head = vec![
            self.summaries.of(&entity.name).to_owned(),
            summary,
            format!("This struct {verb} instances, and [`{}`] reads them.", self.names.view(id)),
            self.note(self.deprecation(named, "")),
            listing("Subtypes", subtypes.map(link)),
            self.page_link(&entity.name),
        ];
        let attributes = entity.lineage.iter().map(|&owner| self.attribute_group(id, owner));
        let rules = entity.lineage.iter().rev().map(|&owner| &schema[owner]).flat_map(|owner| {
            let unique = owner.unique_rules.iter().map(|rule| self.unique_item(&owner.name, rule));
            owner.where_rules.iter().map(|rule| self.rule_item(&owner.name, rule)).chain(unique)
        });
        doc([head, section("Attributes", attributes), section("Rules", rules), self.tail(named)]
            .concat())
    }

    pub(super) fn type_page(&self, id: TypeId, summary: String) -> TokenStream {
        let named = Named::Type(id);
        let owners = self.schema.renamings(id).map(|id| &self.schema[id]);
        let rules = owners.flat_map(|owner| {
            owner.where_rules.iter().map(|rule| self.rule_item(&owner.name, rule))
        });
        let head = vec![
            self.summaries.of(&self.schema[id].name).to_owned(),
            summary,
            self.note(self.deprecation(named, "")),
            self.page_link(&self.schema[id].name),
        ];
        let (doc, aliases) = (
            doc([head, section("Rules", rules), self.tail(named)].concat()),
            self.search_aliases(named),
        );
        quote!(#doc #aliases)
    }

    /// What `owner` declares. Its link leads to the accessors, which have the types.
    fn attribute_group(&self, entity: EntityId, owner: EntityId) -> String {
        let schema = self.schema;
        let (mut explicit, mut inverse, mut derived) = (Vec::new(), Vec::new(), Vec::new());
        for &id in &schema[owner].attributes {
            let name = format!("`{}`", schema[id].name);
            match (&schema[id].kind, schema.slot(entity, id)) {
                (AttributeKind::Explicit { .. }, Some(slot)) => {
                    explicit.push(format!("{name} ({})", slot + 1))
                }
                (AttributeKind::Inverse(_), _) => inverse.push(name),
                _ => derived.push(name),
            }
        }
        let kinds = [("", explicit), ("inverse ", inverse), ("derived ", derived)];
        let parts = kinds
            .iter()
            .filter(|(_, members)| !members.is_empty())
            .map(|(kind, all)| format!("{kind}{}", all.join(", ")));
        let parts = Some(parts.collect::<Vec<String>>().join("; ")).filter(|text| !text.is_empty());
        let (name, view) = (&schema[owner].name, self.names.view(owner));
        format!("- [`{name}`]({view}): {}", parts.as_deref().unwrap_or("none"))
    }

    fn rule_item(&self, owner: &str, rule: &WhereRule) -> String {
        format!("- `{owner}.{}`: {}.", rule.label, self.markdown(&self.sentence(rule)))
    }

    fn unique_item(&self, owner: &str, rule: &UniqueRule) -> String {
        let names = rule.key.iter().filter_map(|part| match &part.kind {
            Kind::Attribute(_, ids) => Some(format!("`{}`", self.schema[*ids.first()?].name)),
            _ => None,
        });
        let names: Vec<String> = names.collect();
        format!(
            "- `{owner}.{}`: no two instances may have the same {}.",
            rule.label,
            series(&names)
        )
    }

    fn tail(&self, named: Named) -> Vec<String> {
        let schema = self.schema;
        let given = self.options.sections.get(schema.name_of(named)).into_iter().flatten();
        let mut paragraphs: Vec<String> =
            given.flat_map(|(title, text)| section(title, paragraphs(text))).collect();
        if let Some(uses) = self.uses.get(&named) {
            let attribute = |id: &AttributeId| {
                let owner = schema[*id].entity;
                format!(
                    "[`{}.{}`]({})",
                    schema[owner].name,
                    schema[*id].name,
                    self.names.entity(owner)
                )
            };
            let types = listing("Types", uses.types.iter().map(|&id| self.link(Named::Type(id))));
            paragraphs.extend(section(
                "Referred to by",
                [listing("Attributes", uses.attributes.iter().map(attribute)), types],
            ));
        }
        let previous = self.options.previous.as_deref().unwrap_or_default();
        paragraphs.extend(section(&format!("Changes since {previous}"), self.change_log(named)));
        paragraphs
    }
}
