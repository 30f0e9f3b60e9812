//! Looks, for each rule, for a small model on which it is TRUE and one on which it is FALSE.
//!
//! Every value in a witness is of a type that the schema allows. The search is seeded by the rule's
//! name, so it is the same on every run.

mod catalogue;
mod hints;
mod maker;

use ifc_express::{
    AnyVersion, FindingKind, Logical, Model, Value,
    express::Scope,
    schema::{Rule, Schema, TypeId},
};

use self::{catalogue::Catalogue, hints::Hints, maker::Maker};

/// How many models are made for a rule before the search gives up.
const ATTEMPTS: u64 = 400;

/// The models for the rules that chance does not reach. Each is tried on every rule.
const WRITTEN: [(&str, &str); 3] = [
    ("IFC2X3", include_str!("ifc2x3.txt")),
    ("IFC4", include_str!("ifc4.txt")),
    ("IFC4X3_ADD2", include_str!("ifc4.txt")),
];

/// What was found for one rule.
pub struct Witnesses {
    /// As findings name it.
    pub rule: String,
    /// A model on which it is TRUE.
    pub holds: Option<Model<AnyVersion>>,
    /// A model on which the validator reports it.
    pub fails: Option<Model<AnyVersion>>,
}

impl Witnesses {
    /// Whether both were found.
    pub fn is_complete(&self) -> bool {
        self.holds.is_some() && self.fails.is_some()
    }
}

/// Searches for the witnesses of all `WHERE` and global rules.
pub fn search(schema: &'static Schema) -> Vec<Witnesses> {
    let catalogue = Catalogue::new(schema);
    let declared = schema.declarations().flat_map(|(id, declaration)| {
        schema.rules(id).iter().map(move |rule| (Some(id), declaration.name(), rule))
    });
    let global =
        schema.global_rules().flat_map(|set| set.rules.iter().map(|rule| (None, set.name, rule)));
    declared
        .chain(global)
        .map(|(owner, name, rule)| search_one(&catalogue, owner, name, rule))
        .collect()
}

fn search_one(catalogue: &Catalogue, owner: Option<TypeId>, name: &str, rule: &Rule) -> Witnesses {
    let schema = catalogue.schema;
    let mut found = Witnesses { rule: format!("{name}.{}", rule.label), holds: None, fails: None };
    let seed =
        found.rule.bytes().fold(0_u64, |sum, byte| sum.wrapping_mul(31).wrapping_add(byte.into()));
    let hints = Hints::new(schema, rule);
    let made = (0..ATTEMPTS).filter_map(|attempt| {
        Maker::new(catalogue, &hints, seed.wrapping_add(attempt)).model(owner)
    });
    for model in made.chain(written(schema, name)) {
        let (holds, fails) = verdicts(&model, owner, rule);
        let wanted = match (holds && found.holds.is_none(), fails && found.fails.is_none()) {
            (_, true) => &mut found.fails,
            (true, _) if !fails => &mut found.holds,
            _ => continue,
        };
        let report = model.validate();
        let is_typed = report.findings().iter().all(|finding| {
            !matches!(
                finding.kind,
                FindingKind::Attribute | FindingKind::Syntax | FindingKind::Unevaluated
            )
        });
        if is_typed
            && report.findings().iter().any(|finding| finding.rule.as_ref() == Some(&found.rule))
                == fails
        {
            *wanted = Some(model);
        }
        if found.is_complete() {
            break;
        }
    }
    found
}

/// The written models, each a paragraph that starts with the names of the declarations it is for.
fn written(schema: &'static Schema, owner: &str) -> impl Iterator<Item = Model<AnyVersion>> {
    let paragraphs = WRITTEN
        .iter()
        .filter(|&&(version, _)| version == schema.name())
        .flat_map(|(_, text)| text.split("\n\n"));
    let is_for_owner = move |paragraph: &&str| {
        paragraph
            .lines()
            .next()
            .is_some_and(|line| line.split_whitespace().any(|word| word == owner))
    };
    paragraphs
        .filter(is_for_owner)
        .filter_map(|data| Model::read(crate::file(schema.name(), data).as_bytes()).ok())
}

/// Whether the rule is TRUE somewhere in the model, and whether it is FALSE somewhere.
fn verdicts(model: &Model<AnyVersion>, owner: Option<TypeId>, rule: &Rule) -> (bool, bool) {
    let mut results = Vec::new();
    let (Some(owner), Some(schema)) = (owner, model.schema()) else {
        let result = rule.evaluate_global(&Scope::of_model(model));
        return (result == Logical::True, result == Logical::False);
    };
    for instance in model.instances() {
        let mut values = vec![(Value::Instance(instance), instance.type_id())];
        if schema.declaration(owner).as_type().is_some() {
            for (value, attribute) in instance.values().zip(instance.attributes()) {
                catalogue::named_values(schema, value, attribute.ty, &mut values);
            }
        }
        let owned =
            values.into_iter().filter(|(_, ty)| ty.is_some_and(|id| schema.is_a(id, owner)));
        results.extend(owned.map(|(value, _)| rule.evaluate(value)));
    }
    (results.contains(&Logical::True), results.contains(&Logical::False))
}
