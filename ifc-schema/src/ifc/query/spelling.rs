//! Holding the names in a selector or a key against a model, so that a misspelt one does not just
//! find nothing. A name that the schema lacks is an error. One that only this model lacks is a
//! warning, since the same selector may serve for many models.

use std::collections::BTreeSet;

use super::{
    condition::Condition,
    error::Mistake,
    keyword::{KEYWORDS, Keyword},
    operands,
    syntax::{Facet, Member, Step, Subject},
};
use crate::{
    Instance,
    base::text::near_miss,
    data::{
        schema::{Attribute, Schema, TypeId},
        store::Scope,
    },
    ifc::{
        graph::sets::{self, members, owners, predefined},
        names::*,
        properties::SetTemplate,
    },
    printable,
};

pub struct Spelling<'m> {
    scope: &'m Scope<'m>,
    schema: &'static Schema,
    pub warnings: Vec<String>,
    /// Those of the warnings about sets and properties that suggest another name.
    pub near_misses: Vec<String>,
}

impl<'m> Spelling<'m> {
    pub fn new(scope: &'m Scope<'m>) -> Self {
        Self {
            scope,
            schema: scope.store().schema(),
            warnings: Vec::new(),
            near_misses: Vec::new(),
        }
    }

    pub fn group(&mut self, facets: &[Facet]) -> Result<(), Mistake> {
        let mut entities = Vec::new();
        if !matches!(facets.first(), Some(Facet::Include(_))) {
            entities
                .extend([IfcProduct, IfcTypeProduct].iter().flat_map(|key| key.find(self.schema)));
        }
        for facet in facets {
            match facet {
                Facet::Include(member) => entities.extend(self.member(member)?),
                Facet::Exclude(member) => _ = self.member(member)?,
                Facet::Filter(Subject::Attribute(name), condition) => {
                    self.attribute(name, &entities)?;
                    self.operand(&name.text, &entities, condition)?;
                }
                Facet::Filter(Subject::Property { set, name }, _) => {
                    self.filtered_property(set, name)?
                }
                Facet::Filter(Subject::Path(steps), _) => self.key(steps, &entities)?,
                Facet::Filter(relation, condition) => {
                    self.warnings.extend(operands::absent_name(self.scope, relation, condition));
                }
            }
        }
        Ok(())
    }

    fn member(&mut self, member: &Member) -> Result<Option<TypeId>, Mistake> {
        match member {
            Member::Entity(name) => match self.schema.find_entity(&name.text) {
                Ok(entity) => Ok(Some(entity)),
                Err(error) => Err(Mistake::new(error, &name.span)),
            },
            Member::GlobalId(global_id) => {
                let holder = self.scope.store().with_global_id(global_id).next();
                if holder.is_none() {
                    self.warnings.push(format!("no instance has the GlobalId {global_id}"));
                }
                Ok(holder.and_then(|index| self.scope.instance(index).type_id()))
            }
        }
    }

    /// The attributes of these entities and of their subtypes. No entities stand for all.
    fn declared(&self, entities: &[TypeId]) -> impl Iterator<Item = &'static Attribute> {
        let schema = self.schema;
        let inherited = entities.iter().flat_map(move |&entity| schema.attributes(entity));
        let own = schema
            .declarations()
            .filter(move |&(id, _)| {
                entities.is_empty() || entities.iter().any(|&entity| schema.is_a(id, entity))
            })
            .filter_map(|(_, declaration)| declaration.as_entity())
            .flat_map(|entity| entity.attributes);
        own.chain(inherited.map(|(_, attribute)| attribute))
    }

    fn attributes_of(&self, entities: &[TypeId]) -> BTreeSet<&'static str> {
        self.declared(entities).map(|attribute| attribute.name).collect()
    }

    fn is_attribute(&self, name: &str, entities: &[TypeId]) -> bool {
        let has = |id| self.schema.layout(id).member(name).is_some();
        entities.iter().copied().any(has)
            || self.attributes_of(entities).iter().any(|known| known.eq_ignore_ascii_case(name))
    }

    fn attribute(&mut self, step: &Step, entities: &[TypeId]) -> Result<(), Mistake> {
        let name = step.text.as_str();
        if self.is_attribute(name, entities) || name == any::PredefinedType.name() {
            return Ok(());
        }
        if step.keyword.is_some() {
            let message = format!("`{name}` is no attribute; did you mean query:{name}?");
            return Err(Mistake::new(message, &step.span));
        }
        let relations = ["type", "material", "classification", "location", "parent", "group"];
        let hint = first_hint([
            near_miss(name, relations),
            self.set_hint(name, entities),
            near_miss(name, self.attributes_of(entities)),
        ]);
        let message = format!("`{name}` is no attribute of {}{hint}", self.spelt(entities));
        if !self.is_attribute(name, &[]) {
            let advice = if hint.is_empty() { NEEDS_SET } else { "" };
            return Err(Mistake::new(message + advice, &step.span));
        }
        self.warnings.push(printable(&message));
        Ok(())
    }

    fn operand(
        &mut self,
        attribute: &str,
        entities: &[TypeId],
        condition: &Condition,
    ) -> Result<(), Mistake> {
        let declared = |entities| {
            let all = self.declared(entities);
            Vec::from_iter(all.filter(|known| known.name.eq_ignore_ascii_case(attribute)))
        };
        operands::expect_number(self.schema, &declared(entities), condition)?;
        // An object may have the predefined type of its type object, which is of another entity.
        let is_predefined = attribute.eq_ignore_ascii_case(any::PredefinedType.name());
        let declared = declared(if is_predefined { &[] } else { entities });
        self.warnings.extend(operands::absent_item(self.scope, &declared, condition));
        Ok(())
    }

    /// Such as `IfcDoor or IfcWindow`.
    fn spelt(&self, entities: &[TypeId]) -> String {
        let names = Vec::from_iter(entities.iter().map(|&id| self.schema.declaration(id).name()));
        match names.len() {
            0 => self.schema.name.to_owned(),
            1..=3 => names.join(" or "),
            _ => "any of the selected entities".to_owned(),
        }
    }

    /// The end of a message that suggests the set of a property, rather one that `entities` have.
    fn set_hint(&self, property: &str, entities: &[TypeId]) -> String {
        let is_selected = |owner: Instance<'_>| {
            let is_a = |id| entities.iter().any(|&entity| self.schema.is_a(id, entity));
            owner.type_id().is_some_and(is_a)
        };
        let keys = self.sets().filter_map(|set| {
            let name = property_names(set).find(|name| name.eq_ignore_ascii_case(property))?;
            Some((!owners(set).any(is_selected), sets::name(set), name))
        });
        keys.min().map_or_else(String::new, |(_, set, name)| {
            format!("; did you mean {}.{}?", quoted(set), quoted(name))
        })
    }

    fn filtered_property(&mut self, set: &Step, name: &Step) -> Result<(), Mistake> {
        if set.keyword.is_some() && self.sets_named(set).next().is_none() {
            let key = format!("{}.{}", set.text, name.text);
            let message = format!("`{}` is no property set; did you mean query:{key}?", set.text);
            return Err(Mistake::new(message, &set.span));
        }
        self.property(set, name);
        Ok(())
    }

    /// A key that starts from instances of `entities`.
    pub fn key(&mut self, steps: &[Step], entities: &[TypeId]) -> Result<(), Mistake> {
        for (position, step) in steps.iter().enumerate() {
            let is_position = position > 0 && step.text.parse::<usize>().is_ok();
            if step.keyword.is_some() || is_position {
                continue;
            }
            let is_set = step.pattern.is_some() || self.sets_named(step).next().is_some();
            match steps.get(position + 1) {
                Some(name) if is_set || self.may_be_absent_set(step, name) => {
                    self.property(step, name);
                    break;
                }
                _ if is_set => {}
                _ if self.is_attribute(&step.text, &[]) => {
                    if position == 0 && !self.is_attribute(&step.text, entities) {
                        let (name, owner) = (&step.text, self.spelt(entities));
                        let hint = first_hint([keyword_hint(name), self.set_hint(name, entities)]);
                        let warning = format!("`{name}` is no attribute of {owner}{hint}");
                        self.warnings.push(printable(&warning));
                    }
                }
                _ => {
                    let hint = first_hint([
                        keyword_hint(&step.text),
                        self.set_hint(&step.text, entities),
                        self.hint(&step.text),
                        NEEDS_SET.to_owned(),
                    ]);
                    let message = format!("`{}` is no attribute, keyword or set{hint}", step.text);
                    return Err(Mistake::new(message, &step.span));
                }
            }
        }
        Ok(())
    }

    /// The end of a message that suggests an attribute, a keyword or a set, if one is near.
    pub fn hint(&self, name: &str) -> String {
        let known = self.attributes_of(&[]).into_iter().chain(keywords());
        near_miss(name, known.chain(self.set_names()))
    }

    /// Gives the names of a key their known spelling, where they differ from one only in letter case,
    /// spaces and underscores, as the headers of a table that has been dressed up do.
    pub fn respell(&self, steps: &mut [Step], templates: &[SetTemplate]) {
        let mut is_property = false;
        for position in 0..steps.len() {
            let (before, rest) = steps.split_at_mut(position);
            let Some((step, after)) = rest.split_first_mut() else { return };
            let known: Vec<&str> = match before.last().filter(|_| is_property) {
                Some(set) => {
                    let official = templates.iter().filter(|template| set.matches(template.name));
                    let defined = official.flat_map(|template| template.properties);
                    let present = self.sets_named(set).flat_map(property_names);
                    present.chain(defined.map(|property| property.name)).collect()
                }
                None => {
                    let official = templates.iter().map(|template| template.name);
                    let sets =
                        self.set_names().into_iter().chain(official).filter(|_| !after.is_empty());
                    // No key leads on from `x`, `y` or `z`.
                    let words = KEYWORDS
                        .iter()
                        .map(|(word, _)| *word)
                        .filter(|word| after.is_empty() || !matches!(*word, "x" | "y" | "z"));
                    sets.chain(words).chain(self.attributes_of(&[])).collect()
                }
            };
            let wanted = folded(&step.text);
            if step.name().is_some_and(|name| !known.contains(&name))
                && let Some(name) = known.into_iter().find(|name| folded(name) == wanted)
            {
                step.text = name.to_owned();
                step.keyword = Keyword::named(name);
            }
            is_property = step.keyword.is_none() && !self.is_attribute(&step.text, &[])
                || self.sets_named(step).next().is_some();
        }
    }

    /// Gives the names of a set and its property the letters back for which a code page has left `?`.
    pub fn restore_letters(&self, steps: &mut [Step]) -> Result<(), String> {
        for position in 0..steps.len() {
            let Some(name) = steps[position].name().filter(|name| name.contains('?')) else {
                continue;
            };
            let mut known = self.set_names();
            if let Some(set) = steps[..position].last() {
                known.extend(self.sets_named(set).flat_map(property_names));
            }
            if known.contains(name) {
                continue;
            }
            known.retain(|whole| whole.chars().count() == name.chars().count());
            let is_left_of = |(left, letter): (char, char)| {
                left == letter || (left == '?' && !letter.is_ascii())
            };
            known.retain(|whole| name.chars().zip(whole.chars()).all(is_left_of));
            match Vec::from_iter(known)[..] {
                [] => {}
                [only] => steps[position].text = only.to_owned(),
                [one, other, ..] => {
                    return Err(printable(&format!(
                        "`{name}` has lost letters, and may be `{one}` or `{other}`; save the table as UTF-8"
                    )));
                }
            }
        }
        Ok(())
    }

    /// Any name may be that of a set in other models, even an attribute's, as `Dimensions` is.
    fn may_be_absent_set(&self, step: &Step, next: &Step) -> bool {
        let objects = Vec::from_iter(IfcObjectDefinition.find(self.schema));
        if self.is_attribute(&step.text, &[]) {
            let leads_on = next.keyword.is_some()
                || next.text.parse::<usize>().is_ok()
                || self.is_attribute(&next.text, &[]);
            return !leads_on && !self.is_attribute(&step.text, &objects);
        }
        step.text.contains(char::is_uppercase) || near_miss(&step.text, keywords()).is_empty()
    }

    fn property(&mut self, set: &Step, name: &Step) {
        if self.sets_named(set).flat_map(property_names).any(|known| name.matches(known)) {
            return;
        }
        let known: BTreeSet<&str> = self.sets_named(set).flat_map(property_names).collect();
        let (lack, hint) = if self.sets_named(set).next().is_none() {
            (format!("the model has no set `{}`", set.text), near_miss(&set.text, self.set_names()))
        } else if name.keyword.is_some() {
            return;
        } else {
            (
                format!("no set `{}` of the model has a property `{}`", set.text, name.text),
                near_miss(&name.text, known),
            )
        };
        let warning = printable(&format!("{lack}{hint}"));
        self.near_misses.extend((!hint.is_empty()).then(|| warning.clone()));
        let is_unknown = hint.is_empty() && self.sets_named(set).next().is_none();
        self.warnings.push(if is_unknown { warning + &keyword_hint(&set.text) } else { warning });
    }

    fn sets(&self) -> impl Iterator<Item = Instance<'m>> + use<'m> {
        let scope = self.scope;
        [IfcPropertySetDefinition, IfcMaterialProperties, IfcProfileProperties]
            .into_iter()
            .flat_map(|entity| scope.all(entity))
    }

    fn sets_named(&self, name: &Step) -> impl Iterator<Item = Instance<'m>> {
        self.sets().filter(|set| name.matches(sets::name(*set)))
    }

    fn set_names(&self) -> BTreeSet<&'m str> {
        self.sets().map(sets::name).collect()
    }
}

const NEEDS_SET: &str = "; a property needs its set, as in Pset_DoorCommon.FireRating";

fn first_hint(hints: impl IntoIterator<Item = String>) -> String {
    hints.into_iter().find(|hint| !hint.is_empty()).unwrap_or_default()
}

/// Keywords are in lower case only, since `Elevation` is an attribute and `Site` may be a set.
fn keyword_hint(name: &str) -> String {
    let word = name.to_ascii_lowercase();
    match Keyword::named(&word) {
        Some(_) if word != name => format!("; did you mean {word}, in lower case?"),
        _ => String::new(),
    }
}

/// As a selector needs it.
fn quoted(name: &str) -> String {
    match name.chars().all(|letter| letter.is_alphanumeric() || letter == '_') {
        true => name.to_owned(),
        false => format!("\"{}\"", name.replace('\\', r"\\").replace('"', "\\\"")),
    }
}

/// Those of one letter are near to every other letter.
fn keywords<'k>() -> impl Iterator<Item = &'k str> {
    KEYWORDS.iter().map(|(word, _)| *word).filter(|word| word.len() > 1)
}

fn property_names(set: Instance<'_>) -> impl Iterator<Item = &str> {
    let attributes = predefined(set).map(|(attribute, _)| attribute.name);
    members(set).filter_map(Instance::label).chain(attributes)
}

fn folded(name: &str) -> String {
    name.chars()
        .filter(|letter| !matches!(letter, ' ' | '_'))
        .flat_map(char::to_lowercase)
        .collect()
}
