//! The changes to an entity, inherited ones included.

use super::{Differ, canonical::Canonical, pair};
use crate::model::{AttributeId, AttributeKind, EntityId, Schema};

fn noun(schema: &Schema, id: AttributeId) -> &'static str {
    match schema[id].kind {
        AttributeKind::Explicit { .. } => "attribute",
        AttributeKind::Derived(_) => "derived",
        AttributeKind::Inverse(_) => "inverse",
    }
}

fn inherited_from(schema: &Schema, entity: EntityId, owner: EntityId) -> Option<String> {
    (owner != entity).then(|| schema[owner].name.clone())
}

impl Differ<'_> {
    pub(super) fn entity(&mut self, a: EntityId, b: EntityId) {
        let (old, new) = (self.old, self.new);
        let supertypes = |schema: &Schema, id: EntityId| {
            let names: Vec<String> = schema[id]
                .supertypes
                .iter()
                .map(|&supertype| schema[supertype].name.clone())
                .collect();
            if names.is_empty() { "none".to_owned() } else { names.join(", ") }
        };
        let (before, after) = (supertypes(old, a), supertypes(new, b));
        if !before.eq_ignore_ascii_case(&after) {
            // A file may refer to it as one of a supertype that it no longer has.
            let is_lost = |supertype: &EntityId| matches!(new.find(&old[*supertype].name), Some(crate::model::Named::Entity(id)) if !new.is_subtype(b, id));
            self.push("supertype", None, "changed", old[a].lineage.iter().any(is_lost)).from_to =
                Some((before, after));
        }
        if old[a].is_abstract != new[b].is_abstract {
            let word =
                |is_abstract: bool| if is_abstract { "abstract" } else { "concrete" }.to_owned();
            self.push("entity", None, "changed", new[b].is_abstract).from_to =
                Some((word(old[a].is_abstract), word(new[b].is_abstract)));
        }
        let named = |schema, id| {
            Schema::all_attributes(schema, id)
                .into_iter()
                .map(move |attribute| (&*schema[attribute].name, attribute))
        };
        for (name, before, after) in pair(named(old, a), named(new, b)) {
            let start = self.changes.len();
            self.attribute(
                &name,
                before.map(|attribute| (a, attribute)),
                after.map(|attribute| (b, attribute)),
            );
            let owner = match (before, after) {
                (_, Some(attribute)) => inherited_from(new, b, new[attribute].entity),
                (_, None) => {
                    before.and_then(|attribute| inherited_from(old, a, old[attribute].entity))
                }
            };
            self.changes[start..]
                .iter_mut()
                .for_each(|change| change.inherited_from.clone_from(&owner));
        }
        let rules = |schema: &Schema, id: EntityId| {
            let (mut rules, mut unique) = (Vec::new(), Vec::new());
            for &owner in &schema[id].lineage {
                let (text, from) = (
                    |condition| Canonical::new(schema).expression(condition),
                    inherited_from(schema, id, owner),
                );
                rules.extend(
                    schema[owner]
                        .where_rules
                        .iter()
                        .map(|rule| (rule.label.clone(), text(&rule.condition), from.clone())),
                );
                unique.extend(schema[owner].unique_rules.iter().map(|rule| {
                    (rule.label.clone(), rule.key.iter().map(text).collect(), from.clone())
                }));
            }
            (rules, unique)
        };
        let (before, after) = (rules(old, a), rules(new, b));
        self.rules("rule", &before.0, &after.0);
        self.rules("unique", &before.1, &after.1);
    }

    fn attribute(
        &mut self,
        name: &str,
        before: Option<(EntityId, AttributeId)>,
        after: Option<(EntityId, AttributeId)>,
    ) {
        let (old, new, name) = (self.old, self.new, Some(name));
        let (Some((old_entity, a)), Some((new_entity, b))) = (before, after) else {
            return self.add_and_remove(name, before, after);
        };
        let what = noun(new, b);
        if noun(old, a) != what {
            return self.add_and_remove(name, before, after);
        }
        if let (Some(from), Some(to)) = (old.slot(old_entity, a), new.slot(new_entity, b))
            && from != to
        {
            self.push(what, name, "moved", true).from_to =
                Some((format!("place {}", from + 1), format!("place {}", to + 1)));
        }
        let (from, to) = (old.spell(&old[a].ty), new.spell(&new[b].ty));
        if !from.eq_ignore_ascii_case(&to) {
            let is_breaking = what != "derived" && !self.widens(&old[a].ty, &new[b].ty, false);
            self.push(what, name, "retyped", is_breaking).from_to = Some((from, to));
        }
        match (&old[a].kind, &new[b].kind) {
            (
                AttributeKind::Explicit { optional: false },
                AttributeKind::Explicit { optional: true },
            ) => _ = self.push(what, name, "made optional", false),
            (
                AttributeKind::Explicit { optional: true },
                AttributeKind::Explicit { optional: false },
            ) => _ = self.push(what, name, "made mandatory", true),
            (AttributeKind::Derived(a), AttributeKind::Derived(b))
                if Canonical::new(old).expression(a) != Canonical::new(new).expression(b) =>
            {
                // Rules may read it.
                self.push(what, name, "changed", true);
            }
            (AttributeKind::Inverse(a), AttributeKind::Inverse(b)) => {
                let (from, to) = (&old[old[*a].attribute].name, &new[new[*b].attribute].name);
                if !from.eq_ignore_ascii_case(to) {
                    self.push(what, name, "changed", false).from_to =
                        Some((format!("FOR {from}"), format!("FOR {to}")));
                }
            }
            _ => {}
        }
    }

    /// A file gives a value for every slot, so any change in their number breaks it.
    fn add_and_remove(
        &mut self,
        name: Option<&str>,
        before: Option<(EntityId, AttributeId)>,
        after: Option<(EntityId, AttributeId)>,
    ) {
        let (old, new) = (self.old, self.new);
        if let Some((entity, id)) = before {
            self.push(noun(old, id), name, "removed", old.slot(entity, id).is_some());
        }
        if let Some((entity, id)) = after {
            let is_bounded = match new.shape(&new[id].ty) {
                crate::model::Shape::Aggregate(aggregate) => {
                    !matches!(aggregate.constant_bounds(), (None | Some(0), None))
                }
                _ => true,
            };
            let is_breaking =
                new.slot(entity, id).is_some() || (noun(new, id) == "inverse" && is_bounded);
            self.push(noun(new, id), name, "added", is_breaking);
        }
    }
}
