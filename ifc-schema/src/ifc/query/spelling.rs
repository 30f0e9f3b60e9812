//! Holding the names in a selector or a key against a model, so that a misspelt one does not just
//! find nothing. A name that the schema lacks is an error. One that only this model lacks is a
//! warning, since the same selector may serve for many models.

use std::collections::BTreeSet;

use super::{
    error::Mistake,
    keyword::{KEYWORDS, Keyword},
    syntax::{Facet, Member, Step, Subject},
};
use crate::{
    Instance,
    base::text::near_miss,
    data::{
        schema::{Schema, TypeId},
        store::Scope,
    },
    ifc::{
        graph::sets::{self, members, predefined},
        names::*,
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
        for facet in facets {
            match facet {
                Facet::Include(member) => entities.extend(self.member(member)?),
                Facet::Exclude(member) => _ = self.member(member)?,
                Facet::Filter(Subject::Attribute(name), _) => self.attribute(name, &entities)?,
                Facet::Filter(Subject::Property { set, name }, _) => {
                    self.filtered_property(set, name)?
                }
                Facet::Filter(Subject::Path(steps), _) => self.key(steps)?,
                Facet::Filter(..) => {}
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
    fn attributes_of(&self, entities: &[TypeId]) -> BTreeSet<&'static str> {
        let schema = self.schema;
        let inherited = entities.iter().flat_map(|&entity| schema.attributes(entity));
        let own = schema
            .declarations()
            .filter(|&(id, _)| {
                entities.is_empty() || entities.iter().any(|&entity| schema.is_a(id, entity))
            })
            .filter_map(|(_, declaration)| declaration.as_entity())
            .flat_map(|entity| entity.attributes);
        own.chain(inherited.map(|(_, attribute)| attribute))
            .map(|attribute| attribute.name)
            .collect()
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
        let names: Vec<&str> =
            entities.iter().map(|&id| self.schema.declaration(id).name()).collect();
        let owner = if names.is_empty() { self.schema.name.to_owned() } else { names.join(" or ") };
        let relations = ["type", "material", "classification", "location", "parent", "group"];
        let hint = Some(near_miss(name, relations)).filter(|hint| !hint.is_empty());
        let hint = hint.unwrap_or_else(|| near_miss(name, self.attributes_of(entities)));
        let message = format!("`{name}` is no attribute of {owner}{hint}");
        if !self.is_attribute(name, &[]) {
            return Err(Mistake::new(message, &step.span));
        }
        self.warnings.push(message);
        Ok(())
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

    pub fn key(&mut self, steps: &[Step]) -> Result<(), Mistake> {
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
                _ if is_set || self.is_attribute(&step.text, &[]) => {}
                _ => {
                    let hint = self.hint(&step.text);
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
    pub fn respell(&self, steps: &mut [Step]) {
        let mut is_property = false;
        for position in 0..steps.len() {
            let (before, rest) = steps.split_at_mut(position);
            let Some((step, after)) = rest.split_first_mut() else { return };
            let known: Vec<&str> = match before.last().filter(|_| is_property) {
                Some(set) => self.sets_named(set).flat_map(property_names).collect(),
                None => {
                    let sets = self.set_names().into_iter().filter(|_| !after.is_empty());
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
        self.warnings.push(warning);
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
