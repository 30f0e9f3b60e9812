//! The entity of an object, and its predefined type.

use std::{collections::BTreeMap, fmt};

use rustc_hash::FxHashMap;

use super::{Context, Facet, Verdict};
use crate::{
    Instance,
    base::text::near_miss,
    data::{
        schema::{Type, TypeId, Underlying},
        store::{Kind, Kinds},
    },
    ifc::{
        check::ids::{
            auditor::{Auditor, Class},
            constraint::Constraint,
            words::{listed, quoted},
        },
        graph::{relations::USER_DEFINED, specific},
        names::*,
    },
};

#[derive(Debug)]
pub struct EntityFacet {
    pub name: Constraint,
    pub predefined_type: Option<Constraint>,
}

impl EntityFacet {
    /// A test of objects, which matches each name only once.
    pub fn selector<'m>(&self) -> impl FnMut(Instance<'m>) -> bool {
        let mut known = FxHashMap::default();
        move |object| {
            let mut is_named = |name| *known.entry(name).or_insert_with(|| self.names(name));
            (is_named(object.entity_name()) || object.specific_name().is_some_and(is_named))
                && self
                    .predefined_type
                    .as_ref()
                    .is_none_or(|wanted| predefined_types(object).any(|name| wanted.matches(name)))
        }
    }

    fn names(&self, entity: &str) -> bool {
        self.name.matches(&entity.to_ascii_uppercase())
    }

    /// A near miss: it names a supertype of the object's entity, which is not enough.
    pub fn supertype_note(&self, object: Instance<'_>) -> Option<String> {
        let supertype = self.named_supertype(object)?;
        Some(format!("{supertype} does not select its subtype {}", object.entity_name()))
    }

    fn named_supertype(&self, object: Instance<'_>) -> Option<String> {
        let lineage = object.layout().lineage.iter().rev();
        let mut names = lineage.map(|&id| object.schema().declaration(id).name());
        let nearest = names.find(|name| self.names(name))?;
        (nearest != object.entity_name()).then(|| nearest.to_ascii_uppercase())
    }

    pub fn write_noun(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name.naming("entity"))?;
        self.predefined_type
            .iter()
            .try_for_each(|wanted| write!(f, ", with {}", wanted.naming("predefined type")))
    }

    /// What it selects in the audited version.
    pub fn audited_classes(&self, auditor: &mut Auditor<'_>) -> Vec<Class> {
        let (schema, all) = (auditor.schema, auditor.classes);
        let is_named = |class: &&Class| self.name.matches(&class.name);
        let is_abstract = |class: &Class| {
            schema.declaration(class.entity).as_entity().is_some_and(|entity| entity.is_abstract)
        };
        let classes: Vec<Class> =
            all.iter().filter(is_named).filter(|class| !is_abstract(class)).cloned().collect();

        let fault = |name: &str| match all.iter().find(|class| class.name == name) {
            Some(class) => is_abstract(class)
                .then(|| format!("{name} is abstract, and a name does not select subtypes")),
            None if all.iter().any(|class| class.name.eq_ignore_ascii_case(name)) => {
                Some(format!("the entity {} must be written in upper case", quoted(name)))
            }
            None => {
                let advice = near_miss(name, all.iter().map(|class| &*class.name));
                Some(format!("there is no entity {}{advice}", quoted(name)))
            }
        };
        auditor.names(&self.name, "entity that can have instances", classes.is_empty(), fault);
        if let Some(wanted) = &self.predefined_type {
            auditor.text(wanted);
            audit_predefined_type(wanted, &classes, auditor);
        }
        classes
    }
}

/// `USERDEFINED` goes by that name and by the user's.
fn predefined_types(object: Instance<'_>) -> impl Iterator<Item = &str> {
    object.predefined_item().into_iter().flat_map(|(item, given)| given.into_iter().chain([item]))
}

fn audit_predefined_type(wanted: &Constraint, classes: &[Class], auditor: &mut Auditor<'_>) {
    let schema = auditor.schema;
    let items_of = |entity: TypeId| {
        let attribute =
            schema.slots(entity).iter().find(|slot| slot.name == any::PredefinedType.name())?;
        let Type::Named(id) = attribute.ty else { return None };
        let Underlying::Enumeration(items) = schema.declaration(id).as_type()?.underlying else {
            return None;
        };
        Some(items)
    };
    let entities = classes.iter().flat_map(|class| class.and_type_entities(schema));
    let items: Vec<&str> = entities.filter_map(items_of).flatten().copied().collect();
    if items.is_empty() {
        if !classes.is_empty() {
            // A model may give an object a type object of any entity.
            let may_be_typed = classes.iter().any(|class| class.is(IfcObject, schema));
            auditor.report(wanted.line, !may_be_typed, "the entity has no predefined type");
        }
        return;
    }
    let is_open = items.contains(&USER_DEFINED);
    let fault = |name: &str| {
        let advice = near_miss(name, items.iter().copied());
        let looks_like_item = name.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_');
        let is_suspect =
            !items.contains(&name) && (!is_open || looks_like_item || !advice.is_empty());
        let effect = if is_open { ", so it matches only a user-defined one" } else { "" };
        is_suspect.then(|| {
            format!("{} is no predefined type of the entity{effect}{advice}", quoted(name))
        })
    };
    let is_void = !is_open && !items.iter().any(|item| wanted.matches(item));
    auditor.names(wanted, "predefined type of the entity", is_void, fault);
}

impl Facet for EntityFacet {
    fn topic(&self) -> &'static str {
        "an entity"
    }

    fn concerns(&self, kinds: &Kinds, kind: Kind) -> bool {
        let mut specific =
            specific::all(kinds.schema).filter(|specific| specific.occurrence.covers(kinds, kind));
        self.names(&kinds.layout(kind).name) || specific.any(|specific| self.names(specific.name()))
    }

    fn judge<'m>(&self, objects: &[Instance<'m>], _: &Context<'m>) -> Vec<Verdict> {
        objects
            .iter()
            .copied()
            .map(self.selector())
            .map(|is_match| Verdict::of_any([is_match]))
            .collect()
    }

    fn found<'m>(&self, object: Instance<'m>, _: &Context<'m>) -> Vec<String> {
        let mut what = format!("it is an {}", object.entity_name());
        what.extend(object.specific_name().map(|name| format!(" that is typed as an {name}")));
        let Some(wanted) = &self.predefined_type else {
            return [what].into_iter().chain(self.supertype_note(object)).collect();
        };
        what += &match object.predefined_item() {
            Some((_, Some(given))) => format!(" with the user-defined type {}", quoted(given)),
            Some((item, None)) => format!(" with the predefined type {item}"),
            None => " without a predefined type".to_owned(),
        };
        let own = object.item(any::PredefinedType);
        if let (Some((item, _)), Some(type_object)) =
            (object.predefined_item(), object.type_object())
            && own != Some(item)
        {
            what += &format!(", which it has from its type object {type_object}");
        }
        let near = predefined_types(object)
            .find(|name| !wanted.matches(name))
            .and_then(|name| wanted.near_miss(name));
        [what].into_iter().chain(self.supertype_note(object)).chain(near).collect()
    }

    fn advice(&self, model: &Context<'_>) -> Option<String> {
        let store = model.scope.store();
        let is_subtype = |kind| {
            let layout = store.kinds.layout(kind);
            let is_named = |&id: &TypeId| self.names(model.schema.declaration(id).name());
            !self.names(&layout.name) && layout.lineage.iter().any(is_named)
        };
        let mut counts = BTreeMap::new();
        let mut supertype = None;
        for instance in model.scope.instances_where(&is_subtype) {
            supertype = supertype.or_else(|| self.named_supertype(instance));
            *counts.entry(instance.entity_name()).or_insert(0_usize) += 1;
        }
        let subtypes = listed(counts.iter().map(|(name, count)| format!("{count} {name}")), "and");
        Some(format!(
            "{} does not select its subtypes, of which the model has {subtypes}",
            supertype?
        ))
    }

    fn audit(&self, auditor: &mut Auditor<'_>) {
        let classes = self.audited_classes(auditor);
        let overlaps = |one: &Class| classes.iter().any(|other| one.overlaps(other));
        if auditor
            .selected
            .as_ref()
            .is_some_and(|selected| !classes.is_empty() && !selected.iter().any(overlaps))
        {
            auditor.report(
                self.name.line,
                true,
                "no entity that the specification applies to has this name",
            );
        } else if auditor.is_in_applicability && !classes.is_empty() {
            auditor.selected = Some(classes);
        }
    }
}

impl fmt::Display for EntityFacet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("be of ")?;
        self.write_noun(f)
    }
}
