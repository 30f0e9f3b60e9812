//! Follows a template through a model. Each way through it is a row of values by rule id.

use std::{cmp::Ordering, rc::Rc};

use super::{
    AttributeRule, EntityRule, ModelView,
    expression::{Expression, Metric, Term, combine},
};
use crate::{Instance, Value, data::schema::TypeId};

/// Deeper than any template that does not refer to itself.
const DEEPEST: usize = 24;
const MOST_ROWS: usize = 100_000;

/// One value of a rule id, and how many the attribute has that it is from.
#[derive(Clone)]
pub struct Binding<'m> {
    pub id: Rc<str>,
    pub value: Value<'m>,
    pub size: usize,
}

pub type Row<'m> = Vec<Binding<'m>>;

/// Why a concept could not be judged.
pub type Fault = String;

/// The part of a template that leads to some ids.
pub struct Step<'v> {
    id: Option<Rc<str>>,
    attribute: &'v str,
    /// Empty if the attribute may hold anything.
    branches: Vec<Branch<'v>>,
    constraints: &'v [Expression],
}

struct Branch<'v> {
    id: Option<Rc<str>>,
    entity: Option<TypeId>,
    steps: Vec<Step<'v>>,
    constraints: &'v [Expression],
}

/// Cuts a template down to what some ids need, and checks its names against a schema.
pub struct Planner<'v> {
    pub view: &'v ModelView,
    pub schema: &'static crate::data::schema::Schema,
    /// `None` keeps the first level of the template, which is then what must exist.
    pub wanted: Option<Vec<String>>,
    /// Whether to go below that level all the same, to check the names there.
    pub descends: bool,
    pub found: Vec<String>,
    pub open: Vec<&'v str>,
}

impl<'v> Planner<'v> {
    pub fn template(
        &mut self,
        uuid: &'v str,
        prefix: &str,
        entity: Option<TypeId>,
    ) -> Result<Vec<Step<'v>>, Fault> {
        let rules = self
            .view
            .templates
            .get(uuid)
            .ok_or_else(|| format!("the template {uuid:?} is not in the file"))?;
        if self.open.contains(&uuid) || self.open.len() > DEEPEST {
            return Ok(Vec::new());
        }
        self.open.push(uuid);
        let steps = self.steps(rules, prefix, entity);
        self.open.pop();
        steps
    }

    fn id(&mut self, id: &str, prefix: &str) -> Option<Rc<str>> {
        let name = format!("{prefix}{id}");
        let is_wanted =
            !id.is_empty() && self.wanted.as_ref().is_none_or(|all| all.contains(&name));
        is_wanted.then(|| {
            self.found.push(name.clone());
            name.into()
        })
    }

    fn want(&mut self, constraints: &[Expression], prefix: &str) -> Result<(), Fault> {
        for constraint in constraints {
            let ids = constraint.terms()?.into_iter().map(|it| format!("{prefix}{}", it.id));
            self.wanted.iter_mut().zip([ids]).for_each(|(wanted, ids)| wanted.extend(ids));
        }
        Ok(())
    }

    fn steps(
        &mut self,
        rules: &'v [AttributeRule],
        prefix: &str,
        entity: Option<TypeId>,
    ) -> Result<Vec<Step<'v>>, Fault> {
        let mut steps = Vec::new();
        for rule in rules {
            self.want(&rule.constraints, prefix)?;
            let (known, id) = (self.found.len(), self.id(&rule.id, prefix));
            let branches = rule
                .entities
                .iter()
                .map(|it| self.branch(it, prefix))
                .collect::<Result<Vec<_>, _>>()?;
            if self.wanted.is_some() && self.found.len() == known {
                continue;
            }
            let schema = self.schema;
            let has_it = |id: TypeId| schema.layout(id).member(&rule.attribute).is_some();
            if let Some(entity) = entity.filter(|&it| {
                !has_it(it)
                    && !schema.declarations().any(|sub| has_it(sub.0) && schema.is_a(sub.0, it))
            }) {
                return Err(format!(
                    "{} has no attribute {:?}",
                    schema.declaration(entity).name(),
                    rule.attribute
                ));
            }
            steps.push(Step {
                id,
                attribute: &rule.attribute,
                branches,
                constraints: &rule.constraints,
            });
        }
        Ok(steps)
    }

    fn branch(&mut self, rule: &'v EntityRule, prefix: &str) -> Result<Branch<'v>, Fault> {
        let (entity, id, mut steps) =
            (self.schema.find(&rule.entity), self.id(&rule.id, prefix), Vec::new());
        self.want(&rule.constraints, prefix)?;
        if self.descends {
            let known = self.found.len();
            steps = self.steps(&rule.attributes, prefix, entity)?;
            for (uuid, more) in &rule.references {
                steps.extend(self.template(uuid, &format!("{prefix}{more}"), entity)?);
            }
            if entity.is_none() && self.found.len() > known {
                return Err(format!("{} declares no {:?}", self.schema.name, rule.entity));
            }
        }
        Ok(Branch { id, entity, steps, constraints: &rule.constraints })
    }
}

/// Every combination of a way through each step. A step that leads nowhere leaves its ids unset.
pub fn rows<'m>(instance: Instance<'m>, steps: &[Step<'_>]) -> Result<Vec<Row<'m>>, Fault> {
    let mut all: Vec<Row<'m>> = vec![Vec::new()];
    for step in steps {
        let ways = step.ways(instance)?;
        if all.len() * ways.len() > MOST_ROWS {
            return Err(format!("its template matches in over {MOST_ROWS} ways"));
        }
        if !ways.is_empty() {
            all = all
                .iter()
                .flat_map(|row| ways.iter().map(move |way| [&row[..], &way[..]].concat()))
                .collect();
        }
    }
    Ok(all)
}

impl Step<'_> {
    pub fn ways<'m>(&self, instance: Instance<'m>) -> Result<Vec<Row<'m>>, Fault> {
        let whole = instance.get(self.attribute).unwrap_or(Value::Unset);
        let mut values: Vec<Value<'m>> =
            whole.as_aggregate().map_or_else(|| vec![whole], |it| it.iter().collect());
        let suits = |branch: &Branch<'_>, value: Value<'_>| match value {
            Value::Instance(_) | Value::Typed(_) => {
                branch.entity.is_some_and(|it| crate::data::operators::has_type(value, it))
            }
            // The attribute's own type says what a plain value is.
            _ => true,
        };
        values.retain(|&value| {
            !value.is_indeterminate()
                && (self.branches.is_empty() || self.branches.iter().any(|it| suits(it, value)))
        });
        let mut ways = Vec::new();
        for &value in &values {
            let bind = |id: &Option<Rc<str>>| {
                id.clone().map(|id| Binding { id, value, size: values.len() })
            };
            ways.extend(self.branches.is_empty().then(|| Vec::from_iter(bind(&self.id))));
            for branch in self.branches.iter().filter(|it| suits(it, value)) {
                for mut row in value
                    .as_instance()
                    .map_or(Ok(vec![Vec::new()]), |it| rows(it, &branch.steps))?
                {
                    row.extend(bind(&self.id).into_iter().chain(bind(&branch.id)));
                    ways.extend(meets(&row, branch.constraints).then_some(row));
                }
            }
        }
        ways.retain(|it| meets(it, self.constraints));
        Ok(ways)
    }
}

/// A constraint names its ids without the prefix that a reference gives them.
fn meets(row: &Row<'_>, constraints: &[Expression]) -> bool {
    constraints.iter().all(|constraint| {
        let is_bound = |term: &&Term| row.iter().any(|it| it.id.ends_with(&term.id));
        let test =
            |term: &Term| compare(term, row.iter().find(|it| it.id.ends_with(&term.id)), &|_| true);
        // One that is about ids further down has no say where only the first level is followed.
        !constraint.terms().is_ok_and(|it| it.iter().any(is_bound)) || holds(constraint, &test)
    })
}

pub fn holds(expression: &Expression, test: &dyn Fn(&Term) -> bool) -> bool {
    match expression {
        Expression::Term(term) => test(term),
        Expression::Group(operator, all) => {
            combine(operator, &all.iter().map(|it| holds(it, test)).collect::<Vec<bool>>())
                == Some(true)
        }
        Expression::NotUnderstood(_) => false,
    }
}

pub fn compare(
    term: &Term,
    binding: Option<&Binding<'_>>,
    is_unique: &dyn Fn(&Binding<'_>) -> bool,
) -> bool {
    let wanted = &*term.value;
    let truth = |value: bool| {
        ["false", "true"]
            .iter()
            .position(|it| it.eq_ignore_ascii_case(wanted))
            .map(|it| usize::from(value).cmp(&it))
    };
    let number = |value: f64| value.partial_cmp(&wanted.parse().ok()?);
    let order = match (term.metric, binding.map(|it| it.value)) {
        (Metric::Exists, value) => truth(value.is_some()),
        (Metric::Size, _) => number(binding.map_or(0, |it| it.size) as f64),
        (_, None) => None,
        (Metric::Unique, _) => binding.and_then(|it| truth(is_unique(it))),
        (Metric::Type, Some(value))
        | (Metric::Implied | Metric::Value, Some(value @ Value::Instance(_))) => {
            let id = value.scope().and_then(|it| it.store().schema().find(wanted));
            Some(if id.is_some_and(|it| crate::data::operators::has_type(value, it)) {
                Ordering::Equal
            } else {
                Ordering::Less
            })
        }
        (_, Some(value)) => match value.untyped() {
            Value::String(text) => Some(text.cmp(wanted)),
            Value::Item(item) => Some(item.cmp(&wanted.to_ascii_uppercase())),
            Value::Logical(value) => Some(value.to_string().cmp(&wanted.to_ascii_uppercase())),
            other => other.as_f64().and_then(number),
        },
    };
    order.is_some_and(|it| match term.comparison {
        "=" => it.is_eq(),
        "<" => it.is_lt(),
        "<=" => it.is_le(),
        ">" => it.is_gt(),
        ">=" => it.is_ge(),
        _ => it.is_ne(),
    })
}
