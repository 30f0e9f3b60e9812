//! The normative rules of buildingSMART's Validation Service: what it demands beyond the schema.
//!
//! [`Normative`] is the check, and [`rules`] lists what it demands. This is an implementation of its
//! own. It is not the service, and a model that passes has no certificate of buildingSMART's.

mod audit;
mod families;
mod geometry;
mod rule;
mod survey;
mod tables;

pub use self::rule::{Category, Erratum, Rule};
use self::{audit::Audit, survey::Survey};
use crate::{
    data::schema::Schema,
    ifc::properties::SetTemplate,
    validate::{Check, CheckRule, Inspection},
};

/// Checks a model against all [`rules`] of its version.
///
/// A finding names the code of its rule, such as `SPS007`. Where the service is known to reject a
/// model that is right, the finding is a warning with an [`erratum`](crate::Finding::erratum).
#[derive(Clone, Debug)]
pub struct Normative {
    templates: fn(&Schema) -> &'static [SetTemplate],
}

impl Normative {
    /// `templates` gives the official sets of a version, as the generated `psets::templates` does.
    pub fn new(templates: fn(&Schema) -> &'static [SetTemplate]) -> Self {
        Self { templates }
    }
}

impl Check for Normative {
    fn title(&self) -> String {
        "Normative rules".to_owned()
    }

    fn rules(&self) -> Vec<CheckRule> {
        rules().map(Rule::to_check_rule).collect()
    }

    fn run(&self, model: &mut Inspection<'_>) {
        let schema = model.schema();
        let survey = Survey::new(model.scope, (self.templates)(schema));
        for rule in rules().filter(|rule| rule.applies_to(schema)) {
            Audit::run(rule, &survey, model);
        }
    }
}

/// All rules, in the order of their codes.
pub fn rules() -> impl Iterator<Item = &'static Rule> {
    let mut rules = Vec::from_iter(families::ALL.iter().copied().flatten());
    rules.sort_unstable_by_key(|rule| rule.code);
    rules.into_iter()
}

/// The rule with this code, in any letter case.
pub fn rule(code: &str) -> Option<&'static Rule> {
    rules().find(|rule| rule.code.eq_ignore_ascii_case(code))
}
