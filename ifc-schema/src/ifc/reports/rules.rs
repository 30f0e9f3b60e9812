//! The checks that ran on a model, and what their rules demand.

use rustc_hash::{FxHashMap, FxHashSet};

use super::words::shortened;
use crate::{
    Finding, FindingKind, GlobalId,
    check::{CheckRule, Checks},
    data::schema::{self, Schema},
    report::Row,
};

pub struct Catalogue {
    schema: &'static Schema,
    /// The reader's, the schema's if they ran, and then the further ones.
    pub checks: Vec<Run>,
    has_schema_checks: bool,
    rules: FxHashMap<String, Known>,
}

/// A check that ran.
pub struct Run {
    pub title: String,
    pub measure: Measure,
}

/// What can be counted as passed or failed.
pub enum Measure {
    Instances,
    /// Those that hold for the model's version and are not ignored.
    Rules(FxHashSet<String>),
    Specifications,
    Nothing,
}

struct Known {
    check: usize,
    /// Among the rules of its check.
    position: usize,
    sentence: String,
    identity: String,
}

impl Catalogue {
    pub fn new(schema: &'static Schema, checks: &Checks<'_>, has_schema_checks: bool) -> Self {
        let title = "File syntax".to_owned();
        let mut runs = vec![Run { title, measure: Measure::Instances }];
        if has_schema_checks {
            let (title, measure) = match schema == &schema::NONE {
                true => ("Header".to_owned(), Measure::Nothing),
                false => (format!("Schema {}", schema.name()), Measure::Instances),
            };
            runs.push(Run { title, measure });
        }

        let foreign = rules_of_other_versions(schema);
        let (mut known, mut repeats) = (FxHashMap::default(), FxHashMap::default());
        for check in &checks.checks {
            let rules = check.rules();
            let counts = |rule: &&CheckRule| {
                !foreign.contains(&*rule.name) && !checks.ignores(&rule.name, rule.kind)
            };
            let measure = match rules.first().map(|rule| rule.kind) {
                Some(FindingKind::Ids) => Measure::Specifications,
                None => Measure::Instances,
                Some(_) => Measure::Rules(
                    rules.iter().filter(counts).map(|rule| rule.name.clone()).collect(),
                ),
            };
            for (position, rule) in rules.into_iter().enumerate() {
                let identity = identity(&rule, &mut repeats);
                known.entry(rule.name).or_insert(Known {
                    check: runs.len(),
                    position,
                    sentence: rule.sentence,
                    identity,
                });
            }
            runs.push(Run { title: shortened(&check.title()), measure });
        }
        Self { schema, checks: runs, has_schema_checks, rules: known }
    }

    /// The position of the check that declares a rule.
    pub fn check_of_rule(&self, rule: &str) -> Option<usize> {
        self.rules.get(rule).map(|known| known.check)
    }

    /// The position of a rule among those of its check.
    pub fn position_of_rule(&self, rule: &str) -> Option<usize> {
        self.rules.get(rule).map(|known| known.position)
    }

    /// The position of the check that made a finding.
    pub fn check_of(&self, finding: &Row) -> usize {
        let is_of_reader = finding.check == 0 && finding.kind() == FindingKind::Syntax;
        finding.check as usize + usize::from(self.has_schema_checks && !is_of_reader)
    }

    /// What the rule of a finding demands, unless no check declares that rule.
    pub fn sentence(&self, finding: &Finding) -> Option<String> {
        let of_check = self.rules.get(finding.code()).map(|known| known.sentence.clone());
        let of_schema = || self.sentence_in_schema(finding.rule.as_deref()?);
        of_check.or_else(of_schema)
    }

    fn sentence_in_schema(&self, rule: &str) -> Option<String> {
        let (owner, label) = rule.split_once('.')?;
        let rules = match self.schema.find(owner) {
            Some(id) => {
                if let Some(unique) =
                    self.schema.unique_rules(id).iter().find(|unique| unique.label == label)
                {
                    return Some(format!(
                        "each {owner} must have its own {}",
                        unique.attributes.join(" and ")
                    ));
                }
                self.schema.rules(id)
            }
            None => self.schema.global_rules().find(|global| global.name == owner)?.rules,
        };
        rules.iter().find(|rule| rule.label == label).map(|rule| rule.sentence.to_owned())
    }

    /// What tells a rule from all others, in this run and in later ones.
    pub fn identity<'c>(&'c self, rule: &'c str) -> &'c str {
        self.rules.get(rule).map_or(rule, |known| &known.identity)
    }
}

/// Of two rules with one identity, the second is counted, as both may be in one run.
fn identity(rule: &CheckRule, repeats: &mut FxHashMap<GlobalId, usize>) -> String {
    let Some(identity) = rule.identity else { return rule.name.clone() };
    let count = repeats.entry(identity).or_default();
    *count += 1;
    format!("{identity} {count}")
}

#[cfg(feature = "normative")]
fn rules_of_other_versions(schema: &Schema) -> FxHashSet<&'static str> {
    use crate::normative::{self, Category};
    let rules = normative::rules().filter(|rule| rule.category != Category::Critical);
    rules.filter(|rule| !rule.versions.contains(&schema.name())).map(|rule| rule.code).collect()
}

#[cfg(not(feature = "normative"))]
fn rules_of_other_versions(_: &Schema) -> FxHashSet<&'static str> {
    FxHashSet::default()
}
