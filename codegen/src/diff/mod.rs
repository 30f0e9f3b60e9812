//! What changed between two schemas. Names are compared in any letter case, and rules and
//! functions as resolved expressions.

mod canonical;
mod entity;

use std::collections::BTreeMap;

use self::canonical::Canonical;
use crate::model::{
    AlgorithmId, AlgorithmKind, Expression, Kind, Named, Schema, Shape, Type, TypeId, Underlying,
    WhereRule, Width,
};

/// One difference between two schemas.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The name of the entity, type, function or global rule.
    pub item: String,
    /// `entity`, `type`, `function`, `global rule`, `supertype`, `attribute`, `inverse`, `derived`,
    /// `rule`, `unique`, `item` or `member`.
    pub what: &'static str,
    /// The name of the attribute, rule, item or member, if the change is to one.
    pub name: Option<String>,
    /// `added`, `removed`, `moved`, `retyped`, `made optional`, `made mandatory` or `changed`.
    pub how: &'static str,
    /// What it was and what it is, where that can be said in a few words.
    pub from_to: Option<(String, String)>,
    /// The supertype that declares it, if the entity inherits the change.
    pub inherited_from: Option<String>,
    /// Whether a file that was valid may no longer be.
    pub is_breaking: bool,
}

/// The change without its item: `attribute OwnerHistory made optional (in IfcRoot)`.
impl std::fmt::Display for Change {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let words = [Some(self.what), self.name.as_deref(), Some(self.how)];
        f.write_str(&words.into_iter().flatten().collect::<Vec<&str>>().join(" "))?;
        if let Some((from, to)) = &self.from_to {
            write!(f, " from {from} to {to}")?;
        }
        self.inherited_from.iter().try_for_each(|owner| write!(f, " (in {owner})"))
    }
}

pub fn diff(old: &Schema, new: &Schema) -> Vec<Change> {
    let mut differ = Differ { old, new, item: String::new(), changes: Vec::new() };
    for (name, before, after) in pair(items(old), items(new)) {
        differ.item = name;
        match (before, after) {
            (Some(Item::Named(Named::Entity(a))), Some(Item::Named(Named::Entity(b)))) => {
                differ.entity(a, b)
            }
            (Some(Item::Named(Named::Type(a))), Some(Item::Named(Named::Type(b)))) => {
                differ.defined_type(a, b)
            }
            (Some(Item::Algorithm(a)), Some(Item::Algorithm(b))) => {
                if Canonical::new(old).algorithm(a) != Canonical::new(new).algorithm(b) {
                    differ.push(Item::Algorithm(b).noun(new), None, "changed", true);
                }
            }
            _ => {
                if let Some(item) = before {
                    differ.push(item.noun(old), None, "removed", item.is_in_files(old));
                }
                if let Some(item) = after {
                    differ.push(item.noun(new), None, "added", item.noun(new) == "global rule");
                }
            }
        }
    }
    differ.changes
}

#[derive(Clone, Copy)]
enum Item {
    Named(Named),
    Algorithm(AlgorithmId),
}

impl Item {
    fn noun(self, schema: &Schema) -> &'static str {
        match self {
            Self::Named(Named::Entity(_)) => "entity",
            Self::Named(Named::Type(_)) => "type",
            Self::Algorithm(id) if matches!(schema[id].kind, AlgorithmKind::Rule(_)) => {
                "global rule"
            }
            Self::Algorithm(_) => "function",
        }
    }

    /// Whether a file may hold its name.
    fn is_in_files(self, schema: &Schema) -> bool {
        let is_member = |named: Named| {
            schema
                .types
                .iter()
                .any(|ty| matches!(&ty.underlying, Underlying::Select(all) if all.contains(&named)))
        };
        match self {
            Self::Named(Named::Entity(id)) => !schema[id].is_abstract,
            Self::Named(named) => {
                is_member(named) && !matches!(schema.shape(&named.into()), Shape::Select(..))
            }
            Self::Algorithm(_) => false,
        }
    }
}

fn items(schema: &Schema) -> impl Iterator<Item = (&str, Item)> {
    let named = schema.declared().map(|named| (schema.name_of(named), Item::Named(named)));
    named.chain(schema.algorithm_ids().map(|id| (&*schema[id].name, Item::Algorithm(id))))
}

/// Matches up by name, in alphabetical order. The name is spelled as the new side has it.
fn pair<'n, T>(
    old: impl IntoIterator<Item = (&'n str, T)>,
    new: impl IntoIterator<Item = (&'n str, T)>,
) -> impl Iterator<Item = (String, Option<T>, Option<T>)> {
    let mut pairs: BTreeMap<String, (String, Option<T>, Option<T>)> = BTreeMap::new();
    for (name, value) in old {
        pairs.insert(name.to_ascii_uppercase(), (name.to_owned(), Some(value), None));
    }
    for (name, value) in new {
        let entry = pairs.entry(name.to_ascii_uppercase()).or_insert((String::new(), None, None));
        (entry.0, entry.2) = (name.to_owned(), Some(value));
    }
    pairs.into_values()
}

struct Differ<'s> {
    old: &'s Schema,
    new: &'s Schema,
    item: String,
    changes: Vec<Change>,
}

impl Differ<'_> {
    fn push(
        &mut self,
        what: &'static str,
        name: Option<&str>,
        how: &'static str,
        is_breaking: bool,
    ) -> &mut Change {
        let (item, name) = (self.item.clone(), name.map(str::to_owned));
        self.changes.push(Change {
            item,
            what,
            name,
            how,
            from_to: None,
            inherited_from: None,
            is_breaking,
        });
        let last = self.changes.len() - 1;
        &mut self.changes[last]
    }

    fn defined_type(&mut self, a: TypeId, b: TypeId) {
        let (old, new) = (self.old, self.new);
        let names = |schema: &'_ Schema, id: TypeId| -> Vec<String> {
            match &schema[id].underlying {
                Underlying::Enumeration(items) => items.clone(),
                Underlying::Select(members) => {
                    members.iter().map(|&member| schema.name_of(member).to_owned()).collect()
                }
                Underlying::Type(_) => Vec::new(),
            }
        };
        let kind = |schema: &Schema, id: TypeId| match &schema[id].underlying {
            Underlying::Enumeration(_) => "ENUMERATION".to_owned(),
            Underlying::Select(_) => "SELECT".to_owned(),
            Underlying::Type(ty) => schema.spell(ty),
        };
        let (before, after) = (kind(old, a), kind(new, b));
        if !before.eq_ignore_ascii_case(&after) {
            let is_breaking = !self.widens(&Type::Defined(a), &Type::Defined(b), true);
            self.push("type", None, "retyped", is_breaking).from_to = Some((before, after));
        } else {
            let (what, before, after) =
                (if after == "SELECT" { "member" } else { "item" }, names(old, a), names(new, b));
            for (name, before, after) in pair(
                before.iter().map(|member| (&**member, ())),
                after.iter().map(|member| (&**member, ())),
            ) {
                let is_kept = what == "member"
                    && old
                        .find(&name)
                        .is_some_and(|named| self.widens(&named.into(), &Type::Defined(b), false));
                match (before, after) {
                    (None, _) => _ = self.push(what, Some(&name), "added", false),
                    (_, None) => _ = self.push(what, Some(&name), "removed", !is_kept),
                    _ => {}
                }
            }
        }
        let own = |rules: &'_ [WhereRule],
                   schema: &Schema|
         -> Vec<(String, String, Option<String>)> {
            rules
                .iter()
                .map(|rule| {
                    (rule.label.clone(), Canonical::new(schema).expression(&rule.condition), None)
                })
                .collect()
        };
        self.rules("rule", &own(&old[a].where_rules, old), &own(&new[b].where_rules, new));
    }

    /// Each rule is its label, its canonical text and the supertype that it is inherited from.
    fn rules(
        &mut self,
        what: &'static str,
        old: &[(String, String, Option<String>)],
        new: &[(String, String, Option<String>)],
    ) {
        let is_in = |rule: &(String, String, Option<String>),
                     all: &[(String, String, Option<String>)]| {
            all.iter()
                .any(|(label, text, _)| label.eq_ignore_ascii_case(&rule.0) && *text == rule.1)
        };
        let mut gone: Vec<_> = old.iter().filter(|rule| !is_in(rule, new)).collect();
        for (label, text, owner) in new.iter().filter(|rule| !is_in(rule, old)) {
            let former = gone
                .iter()
                .position(|(other, _, of)| other.eq_ignore_ascii_case(label) && of == owner);
            let how =
                if former.map(|index| gone.remove(index)).is_some() { "changed" } else { "added" };
            // A rule that only has a new label rejects nothing new.
            let is_breaking = old.iter().all(|(_, known, _)| known != text);
            self.push(what, Some(label), how, is_breaking).inherited_from.clone_from(owner);
        }
        for (label, _, owner) in gone {
            self.push(what, Some(label), "removed", false).inherited_from.clone_from(owner);
        }
    }

    /// Whether all that a file may hold for `before` is still right for `after`. With `is_same_item`
    /// the two are one declaration, whose rules are compared elsewhere.
    fn widens(&self, before: &Type, after: &Type, is_same_item: bool) -> bool {
        let (old, new) = (self.old, self.new);
        let defined = |schema: &Schema, ty: &Type| -> Vec<TypeId> {
            if let Type::Defined(id) = ty { schema.renamings(*id).collect() } else { Vec::new() }
        };
        let had = |id: &TypeId| {
            defined(old, before)
                .iter()
                .any(|&known| old[known].name.eq_ignore_ascii_case(&new[*id].name))
        };
        let gains_rules = defined(new, after)
            .iter()
            .skip(is_same_item.into())
            .any(|id| !new[*id].where_rules.is_empty() && !had(id));
        let admits = |leaves: &[Named], named: Named| match new.find(old.name_of(named)) {
            Some(Named::Entity(id)) => leaves
                .iter()
                .any(|leaf| matches!(leaf, Named::Entity(of) if new.is_subtype(id, *of))),
            found => found.is_some_and(|named| leaves.contains(&named)),
        };
        let leaves = |schema: &Schema, shape: Shape<'_>| match shape {
            Shape::Entity(id) => vec![Named::Entity(id)],
            Shape::Select(id, _) => schema.leaves(id),
            _ => Vec::new(),
        };
        !gains_rules
            && match (old.shape(before), new.shape(after)) {
                (a @ (Shape::Entity(_) | Shape::Select(..)), b) => {
                    leaves(old, a).into_iter().all(|leaf| admits(&leaves(new, b), leaf))
                }
                (Shape::Enumeration(_, a), Shape::Enumeration(_, b)) => {
                    a.iter().all(|item| b.iter().any(|other| other.eq_ignore_ascii_case(item)))
                }
                (Shape::Aggregate(a), Shape::Aggregate(b)) => {
                    let ((least_a, most_a), (least_b, most_b)) =
                        (a.constant_bounds(), b.constant_bounds());
                    let varies = |bound: &Expression| matches!(bound.kind, Kind::Bound(..));
                    let has_new_varying_bound = b.lower.iter().chain(&b.upper).any(varies)
                        && old.spell_bounds(a) != new.spell_bounds(b);
                    !has_new_varying_bound
                        && least_b.unwrap_or(0) <= least_a.unwrap_or(0)
                        && most_b.unwrap_or(i64::MAX) >= most_a.unwrap_or(i64::MAX)
                        && (a.is_distinct() || !b.is_distinct())
                        && self.widens(&a.element, &b.element, false)
                }
                (Shape::String, Shape::String) | (Shape::Binary, Shape::Binary) => {
                    match (old.width(before), new.width(after)) {
                        (Some(a), Some(Width { width, fixed: false })) => a.width <= width,
                        (a, b) => b.is_none() || a == b,
                    }
                }
                (Shape::Integer | Shape::Real, Shape::Number)
                | (Shape::Boolean, Shape::Logical) => true,
                (a, b) => a == b,
            }
    }
}
