//! Model views in mvdXML 1.1. `docs/model-views.md` says how they are read.

mod check;
mod expression;
mod rows;

use std::{collections::HashMap, io::Read, path::Path};

use self::expression::Expression;
use super::document::{self, Element};
use crate::{Error, Severity, base::encoding::decode_file};

/// The concepts of an mvdXML file, which [`Model::check_view`](crate::Model::check_view) checks.
#[derive(Debug)]
pub struct ModelView {
    /// The attribute rules of each concept template, by its UUID.
    templates: HashMap<String, Vec<AttributeRule>>,
    roots: Vec<Root>,
}

#[derive(Debug)]
struct AttributeRule {
    id: String,
    attribute: String,
    entities: Vec<EntityRule>,
    constraints: Vec<Expression>,
}

#[derive(Debug)]
struct EntityRule {
    id: String,
    entity: String,
    attributes: Vec<AttributeRule>,
    /// The UUID of each template that goes on from here, and the prefix of its ids.
    references: Vec<(String, String)>,
    constraints: Vec<Expression>,
}

#[derive(Debug)]
struct Root {
    entity: String,
    applicability: Option<Test>,
    concepts: Vec<Concept>,
}

#[derive(Debug)]
struct Concept {
    name: String,
    /// `None` if it is not to be reported.
    severity: Option<Severity>,
    /// Whether it takes the place of a supertype's concept with the same template.
    overrides: bool,
    test: Test,
}

#[derive(Debug)]
struct Test {
    template: String,
    rules: Option<Rules>,
    /// Whether it is met where its rules do not hold.
    is_forbidden: bool,
}

#[derive(Debug)]
enum Rules {
    /// The text as written, and what it means.
    One(String, Expression),
    Group(String, Vec<Rules>),
}

impl ModelView {
    /// Reads an mvdXML file.
    ///
    /// # Errors
    ///
    /// If it cannot be read, or is not mvdXML.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        std::fs::File::open(path)
            .map_err(Error::from)
            .and_then(Self::read)
            .map_err(|it| it.at(path))
    }

    /// Reads mvdXML from bytes or anything else that reads.
    ///
    /// # Errors
    ///
    /// As for [`open`](Self::open).
    pub fn read(mut input: impl Read) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        input.read_to_end(&mut bytes)?;
        let document = decode_file(&bytes, None)
            .map_err(|error| error.to_string())
            .and_then(|decoded| document::parse(&decoded.text, "mvdXML"))
            .map_err(|why| Error::InvalidValue(format!("not mvdXML: {why}")))?;
        let template = |it: &Element| {
            (
                it.get("uuid").to_ascii_lowercase(),
                it.within("Rules", "AttributeRule").map(attribute_rule).collect(),
            )
        };
        let templates = document.descendants("ConceptTemplate").into_iter().map(template).collect();
        Ok(Self {
            templates,
            roots: document.descendants("ConceptRoot").into_iter().map(root).collect(),
        })
    }
}

fn constraints(rule: &Element) -> Vec<Expression> {
    rule.within("Constraints", "Constraint")
        .map(|it| Expression::parse(it.get("Expression")))
        .collect()
}

fn attribute_rule(rule: &Element) -> AttributeRule {
    let entities = rule.within("EntityRules", "EntityRule").map(entity_rule).collect();
    AttributeRule {
        id: rule.get("RuleID").to_owned(),
        attribute: rule.get("AttributeName").to_owned(),
        entities,
        constraints: constraints(rule),
    }
}

fn entity_rule(rule: &Element) -> EntityRule {
    let reference = |all: &Element| {
        all.named("Template")
            .map(|it| (it.get("ref").to_ascii_lowercase(), all.get("IdPrefix").to_owned()))
            .collect::<Vec<_>>()
    };
    EntityRule {
        id: rule.get("RuleID").to_owned(),
        entity: rule.get("EntityName").to_owned(),
        attributes: rule.within("AttributeRules", "AttributeRule").map(attribute_rule).collect(),
        references: rule.named("References").flat_map(reference).collect(),
        constraints: constraints(rule),
    }
}

fn root(root: &Element) -> Root {
    let applicability = root.named("Applicability").next().map(test);
    Root {
        entity: root.get("applicableRootEntity").to_owned(),
        applicability,
        concepts: root.within("Concepts", "Concept").map(concept).collect(),
    }
}

fn concept(concept: &Element) -> Concept {
    // A model is what has been exported.
    let requirements = concept
        .within("Requirements", "Requirement")
        .filter(|it| it.get("applicability") != "import");
    let severity = |it: &Element| match &*it.get("requirement").to_ascii_lowercase() {
        "mandatory" | "excluded" => Some(Severity::Error),
        "optional" | "not-relevant" => None,
        _ => Some(Severity::Warning),
    };
    let severity = requirements.map(severity).max().unwrap_or(Some(Severity::Warning));
    let has = |requirement: &str| {
        concept.within("Requirements", "Requirement").any(|it| it.get("requirement") == requirement)
    };
    let test = Test { is_forbidden: has("excluded") || has("not-recommended"), ..test(concept) };
    Concept {
        name: concept.get("name").to_owned(),
        severity,
        overrides: concept.get("override") == "true",
        test,
    }
}

fn test(holder: &Element) -> Test {
    let template =
        holder.named("Template").next().map_or("", |it| it.get("ref")).to_ascii_lowercase();
    Test { template, rules: rules(holder, "and"), is_forbidden: false }
}

/// `None` if there is no rule within. The draft of mvdXML 1.1 calls a group `Rules`.
fn rules(group: &Element, operator: &str) -> Option<Rules> {
    let member = |it: &Element| match &*it.name {
        "TemplateRule" => Some(Rules::One(
            it.get("Parameters").trim().to_owned(),
            Expression::parse(it.get("Parameters")),
        )),
        "TemplateRules" | "Rules" => {
            rules(it, Some(it.get("operator")).filter(|it| !it.is_empty()).unwrap_or("and"))
        }
        _ => None,
    };
    let members: Vec<Rules> = group.children.iter().filter_map(member).collect();
    (!members.is_empty()).then(|| Rules::Group(operator.to_ascii_lowercase(), members))
}
