//! Cuts a template down to what some rule ids need, and checks its names against a schema.

use std::rc::Rc;

use super::{
    AttributeRule, EntityRule, ModelView,
    expression::{Expression, Metric, Term},
};
use crate::data::schema::{Schema, TypeId};

/// Deeper than any template that does not refer to itself.
const DEEPEST: usize = 24;

/// Why a concept could not be judged.
pub type Fault = String;

/// An attribute rule that leads to some of the ids.
pub struct Step<'v> {
    pub id: Option<Rc<str>>,
    pub attribute: &'v str,
    /// Empty if the attribute may hold anything.
    pub branches: Vec<Branch<'v>>,
    pub constraints: Vec<Expression>,
}

pub struct Branch<'v> {
    pub id: Option<Rc<str>>,
    pub entity: Option<TypeId>,
    pub steps: Vec<Step<'v>>,
    pub constraints: Vec<Expression>,
}

/// How much of a template a plan keeps.
pub enum Extent {
    /// What leads to these ids, and to those of constraints.
    Ids(Vec<String>),
    Whole,
    FirstLevel,
}

pub struct Planner<'v> {
    view: &'v ModelView,
    schema: &'static Schema,
    extent: Extent,
    /// The ids that the plan binds, each with its prefix.
    pub found: Vec<String>,
    /// The templates that are being planned.
    open: Vec<&'v str>,
}

impl<'v> Planner<'v> {
    #[inline]
    pub fn new(view: &'v ModelView, schema: &'static Schema, extent: Extent) -> Self {
        Self { view, schema, extent, found: Vec::new(), open: Vec::new() }
    }

    #[inline]
    pub fn template(
        &mut self,
        uuid: &'v str,
        prefix: &str,
        entity: Option<TypeId>,
    ) -> Result<Vec<Step<'v>>, Fault> {
        let rules = self.view.template(uuid)?;
        if self.open.contains(&uuid) || self.open.len() > DEEPEST {
            return Ok(Vec::new());
        }
        self.open.push(uuid);
        let steps = self.steps(rules, prefix, entity);
        self.open.pop();
        steps
    }

    #[inline]
    fn steps(
        &mut self,
        rules: &'v [AttributeRule],
        prefix: &str,
        entity: Option<TypeId>,
    ) -> Result<Vec<Step<'v>>, Fault> {
        let mut steps = Vec::new();
        for rule in rules {
            let below = rule.entities.iter().flat_map(|entity| &entity.constraints);
            for constraint in rule.constraints.iter().chain(below) {
                let ids = constraint.ids(prefix)?;
                if let Extent::Ids(wanted) = &mut self.extent {
                    wanted.extend(ids);
                }
            }
            let (known, id) = (self.found.len(), self.id(&rule.id, prefix));
            let branches = (rule.entities.iter())
                .map(|entity| self.branch(entity, prefix, id.as_deref()))
                .collect::<Result<Vec<_>, _>>()?;
            let constraints = self.constraints(&rule.constraints, prefix, &self.found[known..])?;
            if matches!(self.extent, Extent::Ids(_)) && self.found.len() == known {
                continue;
            }
            if let Some(entity) = entity {
                self.check_attribute(entity, &rule.attribute)?;
            }
            steps.push(Step { id, attribute: &rule.attribute, branches, constraints });
        }
        Ok(steps)
    }

    /// `outer` is the id of the attribute rule that holds `rule`.
    #[inline]
    fn branch(
        &mut self,
        rule: &'v EntityRule,
        prefix: &str,
        outer: Option<&str>,
    ) -> Result<Branch<'v>, Fault> {
        let first = self.found.len();
        let (entity, id) = (self.schema.find(&rule.entity), self.id(&rule.id, prefix));
        let mut steps = Vec::new();
        if !matches!(self.extent, Extent::FirstLevel) {
            let known = self.found.len();
            steps = self.steps(&rule.attributes, prefix, entity)?;
            for (uuid, more) in &rule.references {
                steps.extend(self.template(uuid, &format!("{prefix}{more}"), entity)?);
            }
            if entity.is_none() && self.found.len() > known {
                return Err(format!("{} declares no {:?}", self.schema.name, rule.entity));
            }
        }
        let ids = [&self.found[first..], outer.map(str::to_owned).as_slice()].concat();
        let constraints = self.constraints(&rule.constraints, prefix, &ids)?;
        Ok(Branch { id, entity, steps, constraints })
    }

    #[inline]
    fn id(&mut self, id: &str, prefix: &str) -> Option<Rc<str>> {
        let name = format!("{prefix}{id}");
        let is_wanted = match &self.extent {
            Extent::Ids(wanted) => wanted.contains(&name),
            Extent::Whole | Extent::FirstLevel => true,
        };
        (is_wanted && !id.is_empty()).then(|| {
            self.found.push(name.clone());
            name.into()
        })
    }

    /// A constraint names its ids without the prefix. `ids` are those that its rule can see.
    #[inline]
    fn constraints(
        &self,
        written: &[Expression],
        prefix: &str,
        ids: &[String],
    ) -> Result<Vec<Expression>, Fault> {
        let mut constraints = Vec::new();
        for constraint in written {
            let mut parameters = constraint.terms()?.into_iter().flat_map(Term::parameters);
            if parameters.any(|parameter| parameter.metric == Metric::Unique) {
                return Err("a constraint cannot ask for `[Unique]`".to_owned());
            }
            match constraint.resolved(prefix, ids, self.schema) {
                Ok(resolved) => constraints.push(resolved),
                // It is about ids further down. The plan of the whole has shown that it is sound.
                Err(_) if matches!(self.extent, Extent::FirstLevel) => {}
                Err(why) => return Err(format!("{why}, at or below the rule with a constraint")),
            }
        }
        Ok(constraints)
    }

    #[inline]
    fn check_attribute(&self, entity: TypeId, attribute: &str) -> Result<(), Fault> {
        let schema = self.schema;
        let has = |id: TypeId| schema.layout(id).member(attribute).is_some();
        if has(entity) || schema.declarations().any(|(id, _)| schema.is_a(id, entity) && has(id)) {
            return Ok(());
        }
        Err(format!("{} has no attribute {attribute:?}", schema.declaration(entity).name()))
    }
}
