//! A model against the concepts of a view.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Concept, ModelView, Root, Rules, Test,
    comparison::{Binding, Context, Row},
    expression::{Expression, Metric, Operator, Term},
    plan::{Extent, Fault, Planner, Step},
    requirement::Demand,
    rows::rows,
};
use crate::{
    Finding, FindingKind, Instance, Model, Report, Severity, Value,
    base::text::printable,
    data::{
        operators::hash_value,
        schema::{Schema, Type, TypeId},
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
    #[inline]
    fn title(&self) -> String {
        "Model view".to_owned()
    }

    #[inline]
    fn rules(&self) -> Vec<CheckRule> {
        self.roots
            .iter()
            .flat_map(|root| root.concepts.iter().map(|concept| rule(root, concept)))
            .collect()
    }

    #[inline]
    fn run(&self, model: &mut Inspection<'_>) {
        let schema = model.schema();
        if let Some(line) = self.guessed_line {
            let message = format!(
                "line {line} of the model view has bytes that are not UTF-8, and it declares no \
                 encoding, so it was read as Windows-1252"
            );
            model.report(Finding::warning(FindingKind::Concept, message));
        }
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
                    Ok(_) if concept.demand == Demand::Nothing => {}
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

#[inline]
fn rule(root: &Root, concept: &Concept) -> CheckRule {
    let sentence = format!("it must meet the concept {:?} of the model view", concept.name);
    CheckRule::new(format!("{}.{}", root.entity, concept.name), sentence)
        .with_kind(FindingKind::Concept)
        .with_severity(concept.demand.severity())
}

#[inline]
fn failures<'m>(
    view: &ModelView,
    root: &Root,
    concept: &Concept,
    entity: TypeId,
    all: &[Instance<'m>],
) -> Result<Vec<(Instance<'m>, String)>, Fault> {
    let is_forbidden = match &concept.demand {
        Demand::Unclear(why, _) => return Err(why.clone()),
        demand => matches!(demand, Demand::Absence(_)),
    };
    let schema = all[0].schema();
    let overrides =
        |other: &Concept| other.overrides && other.test.template == concept.test.template;
    let below: Vec<TypeId> = (view.roots.iter())
        .filter(|other| other.concepts.iter().any(overrides))
        .filter_map(|other| schema.find(&other.entity))
        .filter(|&other| other != entity && schema.is_a(other, entity))
        .collect();
    let mut instances = all.to_vec();
    instances.retain(|instance| !below.iter().any(|&id| instance.has_type(id)));
    // Applicability without a rule says nothing.
    if let Some(test) = root.applicability.as_ref().filter(|test| test.rules.is_some()) {
        let (verdicts, _) =
            Judge { view, test, schema, entity, instances: &instances }.verdicts()?;
        let mut verdicts = verdicts.into_iter();
        instances.retain(|_| verdicts.next() == Some(true));
    }
    let judge = Judge { view, test: &concept.test, schema, entity, instances: &instances };
    let (verdicts, demand) = judge.verdicts()?;
    let not = if is_forbidden { "not " } else { "" };
    let message = printable(&format!("it must {not}have {demand}"));
    let failed = instances.into_iter().zip(verdicts).filter(|&(_, holds)| holds == is_forbidden);
    Ok(failed.map(|(instance, _)| (instance, message.clone())).collect())
}

struct Judge<'a, 'm> {
    view: &'a ModelView,
    test: &'a Test,
    schema: &'static Schema,
    entity: TypeId,
    instances: &'a [Instance<'m>],
}

impl<'a, 'm> Judge<'a, 'm> {
    /// Whether the test holds for each instance, and what it asks for.
    #[inline]
    fn verdicts(&self) -> Result<(Vec<bool>, String), Fault> {
        if let Some(rules) = &self.test.rules {
            return Ok((self.rules(rules)?, rules.to_string()));
        }
        // Only to check the names.
        self.plan(Extent::Whole)?;
        let (steps, _) = self.plan(Extent::FirstLevel)?;
        let is_used = |&instance: &Instance<'_>| {
            steps.iter().try_fold(steps.is_empty(), |found, step| {
                Ok::<_, Fault>(found || !step.ways(instance)?.is_empty())
            })
        };
        let verdicts = self.instances.iter().map(is_used).collect::<Result<_, _>>()?;
        let names: Vec<&str> = steps.iter().map(|step| step.attribute).collect();
        Ok((verdicts, format!("{} as its template has it", names.join(" or "))))
    }

    /// The steps, and the ids that they bind.
    #[inline]
    fn plan(&self, extent: Extent) -> Result<(Vec<Step<'a>>, Vec<String>), Fault> {
        let mut planner = Planner::new(self.view, self.schema, extent);
        let steps = planner.template(&self.test.template, "", Some(self.entity))?;
        Ok((steps, planner.found))
    }

    #[inline]
    fn rules(&self, rules: &Rules) -> Result<Vec<bool>, Fault> {
        let (name, members) = match rules {
            Rules::One(_, expression) => return self.expression(expression),
            Rules::Group(name, members) => (name, members),
        };
        let operator = Operator::named(name).ok_or_else(|| format!("{name:?} is no operator"))?;
        let results: Vec<Vec<bool>> =
            members.iter().map(|member| self.rules(member)).collect::<Result<_, _>>()?;
        let one = |index: usize| operator.combine(results.iter().map(|verdicts| verdicts[index]));
        Ok((0..self.instances.len()).map(one).collect())
    }

    #[inline]
    fn expression(&self, written: &Expression) -> Result<Vec<bool>, Fault> {
        let (steps, ids) = self.plan(Extent::Ids(written.ids("")?))?;
        let expression = written.resolved("", &ids, self.schema)?;
        let mut parameters = expression.terms()?.into_iter().flat_map(Term::parameters);
        let shared = match parameters.any(|parameter| parameter.metric == Metric::Unique) {
            true => self.shared_values(&steps)?,
            false => FxHashSet::default(),
        };
        let is_unique = |binding: &Binding<'_>| !shared.contains(&key(binding));
        let verdict = |&instance: &Instance<'m>| {
            let value = Value::Instance(instance);
            let own = &Binding { id: Rc::default(), value, size: 1, declared: Type::Generic };
            let is_met = |row: &Row<'m>| {
                let context = Context { schema: self.schema, row, own, is_unique: &is_unique };
                expression.holds(&|term| context.holds(term))
            };
            Ok(rows(instance, &steps)?.iter().any(is_met))
        };
        self.instances.iter().map(verdict).collect()
    }

    /// The values that more than one instance has for one id.
    #[inline]
    fn shared_values(&self, steps: &[Step<'_>]) -> Result<FxHashSet<Key>, Fault> {
        let (mut first_users, mut shared) = (FxHashMap::default(), FxHashSet::default());
        for (index, &instance) in self.instances.iter().enumerate() {
            for binding in rows(instance, steps)?.iter().flatten() {
                if *first_users.entry(key(binding)).or_insert(index) != index {
                    shared.insert(key(binding));
                }
            }
        }
        Ok(shared)
    }
}

/// An id, and the hash of a value.
type Key = (Rc<str>, u64);

#[inline]
fn key(binding: &Binding<'_>) -> Key {
    (binding.id.clone(), hash_value(binding.value))
}

impl std::fmt::Display for Rules {
    #[inline]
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
