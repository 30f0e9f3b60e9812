//! A model against the concepts of a view.

use rustc_hash::FxHashMap;

use super::{
    Concept, ModelView, Root, Rules, Test,
    expression::{Metric, Term, combine},
    rows::{Binding, Fault, Planner, Row, Step, compare, holds, rows},
};
use crate::{
    Finding, FindingKind, Instance, Model, Report, Severity,
    base::text::printable,
    data::{
        operators::hash_value,
        schema::{Schema, TypeId},
    },
    validate::{Check, CheckRule, Inspection},
};

impl<V> Model<V> {
    /// Reports each instance that fails a concept of `view`, and each concept that cannot be judged.
    pub fn check_view(&self, view: &ModelView) -> Report {
        self.findings_of(view)
    }
}

impl Check for ModelView {
    fn rules(&self) -> Vec<CheckRule> {
        self.roots
            .iter()
            .flat_map(|root| root.concepts.iter().map(|concept| rule(root, concept)))
            .collect()
    }

    fn run(&self, model: &mut Inspection<'_>) {
        let schema = model.schema();
        for root in &self.roots {
            let Some(entity) = schema.find(&root.entity) else {
                let message = format!(
                    "{} has no entity {:?}, so its concepts are not checked",
                    schema.name, root.entity
                );
                model.report(Finding::warning(FindingKind::Concept, message));
                continue;
            };
            let instances: Vec<Instance<'_>> = model.scope.instances_with(entity).collect();
            for concept in root.concepts.iter().filter(|_| !instances.is_empty()) {
                let rule = rule(root, concept);
                match failures(self, root, concept, entity, &instances) {
                    Ok(_) if concept.severity.is_none() => {}
                    Ok(failed) => {
                        for (instance, why) in failed {
                            model.report(rule.finding(why).about(instance));
                        }
                    }
                    Err(why) => {
                        let is_demanded = rule.severity == Severity::Error;
                        let kind = if is_demanded { FindingKind::Unevaluated } else { rule.kind };
                        model.report(
                            rule.with_kind(kind)
                                .finding(format!("the concept could not be checked: {why}")),
                        );
                    }
                }
            }
        }
    }
}

fn rule(root: &Root, concept: &Concept) -> CheckRule {
    let sentence = format!("it must meet the concept {:?} of the model view", concept.name);
    CheckRule::new(format!("{}.{}", root.entity, concept.name), sentence)
        .with_kind(FindingKind::Concept)
        .with_severity(concept.severity.unwrap_or(Severity::Warning))
}

fn failures<'m>(
    view: &ModelView,
    root: &Root,
    concept: &Concept,
    entity: TypeId,
    all: &[Instance<'m>],
) -> Result<Vec<(Instance<'m>, String)>, Fault> {
    let schema = all[0].schema();
    let overrides = |it: &&Root| {
        it.concepts.iter().any(|it| it.overrides && it.test.template == concept.test.template)
    };
    let below: Vec<TypeId> = view
        .roots
        .iter()
        .filter(overrides)
        .filter_map(|it| schema.find(&it.entity))
        .filter(|&it| it != entity && schema.is_a(it, entity))
        .collect();
    let mut instances: Vec<Instance<'m>> =
        all.iter().copied().filter(|it| !below.iter().any(|&id| it.has_type(id))).collect();
    // Applicability without a rule says nothing.
    if let Some(test) = root.applicability.as_ref().filter(|it| it.rules.is_some()) {
        let mut verdicts = judge(view, test, schema, entity, &instances)?.into_iter();
        instances.retain(|_| verdicts.next() == Some(None));
    }
    let verdicts = judge(view, &concept.test, schema, entity, &instances)?;
    Ok(instances
        .into_iter()
        .zip(verdicts)
        .filter_map(|(instance, why)| Some((instance, why?)))
        .collect())
}

/// For each instance, why it fails, if it does.
fn judge(
    view: &ModelView,
    test: &Test,
    schema: &'static Schema,
    entity: TypeId,
    instances: &[Instance<'_>],
) -> Result<Vec<Option<String>>, Fault> {
    let judge = Judge { view, test, schema, entity, instances };
    let (results, demand) = match &test.rules {
        Some(rules) => (judge.rules(rules)?, rules.to_string()),
        None => {
            judge.plan(None, true)?;
            let (steps, names) = (
                judge.plan(None, false)?,
                view.templates[&test.template]
                    .iter()
                    .map(|it| &*it.attribute)
                    .collect::<Vec<&str>>(),
            );
            let is_used = |&instance: &Instance<'_>| {
                steps.iter().try_fold(steps.is_empty(), |found, it| {
                    Ok::<_, Fault>(found || !it.ways(instance)?.is_empty())
                })
            };
            (
                instances.iter().map(is_used).collect::<Result<_, _>>()?,
                format!("{} as its template has it", names.join(" or ")),
            )
        }
    };
    let message =
        printable(&format!("it must {}have {demand}", if test.is_forbidden { "not " } else { "" }));
    Ok(results.into_iter().map(|it| (it == test.is_forbidden).then(|| message.clone())).collect())
}

struct Judge<'a, 'm> {
    view: &'a ModelView,
    test: &'a Test,
    schema: &'static Schema,
    entity: TypeId,
    instances: &'a [Instance<'m>],
}

impl<'a, 'm> Judge<'a, 'm> {
    fn plan(&self, wanted: Option<Vec<String>>, descends: bool) -> Result<Vec<Step<'a>>, Fault> {
        let mut planner = Planner {
            view: self.view,
            schema: self.schema,
            wanted: wanted.clone(),
            descends,
            found: Vec::new(),
            open: Vec::new(),
        };
        let steps = planner.template(&self.test.template, "", Some(self.entity))?;
        match wanted.into_iter().flatten().find(|it| !planner.found.contains(it)) {
            Some(id) => Err(format!("its template has no rule id {id:?}")),
            None => Ok(steps),
        }
    }

    fn rules(&self, rules: &Rules) -> Result<Vec<bool>, Fault> {
        let expression = match rules {
            Rules::One(_, expression) => expression,
            Rules::Group(operator, members) => {
                let results =
                    members.iter().map(|it| self.rules(it)).collect::<Result<Vec<_>, _>>()?;
                let one = |index: usize| {
                    combine(operator, &results.iter().map(|it| it[index]).collect::<Vec<bool>>())
                };
                return (0..self.instances.len())
                    .map(one)
                    .collect::<Option<_>>()
                    .ok_or_else(|| format!("{operator:?} is no operator"));
            }
        };
        let terms = expression.terms()?;
        let steps = self.plan(Some(terms.iter().map(|it| it.id.clone()).collect()), true)?;
        let tables = self
            .instances
            .iter()
            .map(|&it| rows(it, &steps))
            .collect::<Result<Vec<Vec<Row<'m>>>, _>>()?;

        // For each value, the first instance that has it, and whether another has it too.
        let mut users: FxHashMap<(&str, u64), (usize, bool)> = FxHashMap::default();
        for (index, table) in
            tables.iter().enumerate().filter(|_| terms.iter().any(|it| it.metric == Metric::Unique))
        {
            for binding in table.iter().flatten() {
                let entry =
                    users.entry((&binding.id, hash_value(binding.value))).or_insert((index, false));
                entry.1 |= entry.0 != index;
            }
        }
        let is_unique =
            |it: &Binding<'_>| users.get(&(&*it.id, hash_value(it.value))).is_none_or(|it| !it.1);
        let is_met = |row: &Row<'m>| {
            holds(expression, &|term: &Term| {
                compare(term, row.iter().find(|it| *it.id == *term.id), &is_unique)
            })
        };
        Ok(tables.iter().map(|table| table.iter().any(is_met)).collect())
    }
}

impl std::fmt::Display for Rules {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::One(text, _) => write!(f, "`{text}`"),
            Self::Group(operator, members) => match (&**operator, &members[..]) {
                ("and" | "or", [only]) => only.fmt(f),
                ("not" | "nor" | "nand", [only]) => write!(f, "not {only}"),
                _ => write!(
                    f,
                    "({})",
                    members
                        .iter()
                        .map(Self::to_string)
                        .collect::<Vec<String>>()
                        .join(&format!(" {operator} "))
                ),
            },
        }
    }
}
