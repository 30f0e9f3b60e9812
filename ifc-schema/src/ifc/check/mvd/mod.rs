//! Model views in mvdXML 1.1. `docs/model-views.md` says how they are read.

mod check;
mod comparison;
mod expression;
mod grammar;
mod pattern;
mod plan;
mod requirement;
mod rows;

use std::{borrow::Borrow, collections::HashMap, io::Read, path::Path};

use self::{expression::Expression, requirement::Demand};
use super::document::{self, Element};
use crate::{Error, base::encoding::decode_file};

/// The concepts of an mvdXML file, which [`Model::check_view`](crate::Model::check_view) checks.
#[derive(Debug)]
pub struct ModelView {
    /// The attribute rules of each concept template, by its UUID. `None` if different ones have it.
    templates: HashMap<String, Option<Vec<AttributeRule>>>,
    roots: Vec<Root>,
    /// The first line that is not UTF-8, in a file that declares no encoding.
    guessed_line: Option<u32>,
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
    demand: Demand,
    /// Whether it takes the place of a supertype's concept with the same template.
    overrides: bool,
    test: Test,
}

#[derive(Debug)]
struct Test {
    template: String,
    rules: Option<Rules>,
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
            .map_err(|error| error.at(path))
    }

    /// Reads mvdXML from bytes or anything else that reads.
    ///
    /// # Errors
    ///
    /// As for [`open`](Self::open).
    pub fn read(mut input: impl Read) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        input.read_to_end(&mut bytes)?;
        let refusal = |why: String| Error::InvalidValue(format!("not mvdXML: {why}"));
        let decoded = decode_file(&bytes, None).map_err(|error| refusal(error.to_string()))?;
        let document = document::parse(&decoded.text, "mvdXML").map_err(refusal)?;
        let exchanges = document.descendants("ExchangeRequirement");
        let roots = document.descendants("ConceptRoot");
        Ok(Self {
            templates: templates(&document),
            roots: roots.into_iter().map(|element| root(element, &exchanges)).collect(),
            guessed_line: decoded.guessed_line,
        })
    }

    #[inline]
    fn template(&self, uuid: &str) -> Result<&[AttributeRule], String> {
        match self.templates.get(uuid) {
            Some(Some(rules)) => Ok(rules),
            Some(None) => Err(format!("several templates have the UUID {uuid:?}")),
            None => Err(format!("the template {uuid:?} is not in the file")),
        }
    }
}

#[inline]
fn templates(document: &Element) -> HashMap<String, Option<Vec<AttributeRule>>> {
    let mut by_uuid: HashMap<String, Option<Vec<&Element>>> = HashMap::new();
    for template in document.descendants("ConceptTemplate") {
        let rules: Vec<&Element> = template.within("Rules", "AttributeRule").collect();
        let first = by_uuid.entry(template.get("uuid").to_ascii_lowercase());
        first.or_insert_with(|| Some(rules.clone())).take_if(|first| !are_alike(first, &rules));
    }
    let read = |rules: Vec<&Element>| rules.into_iter().map(attribute_rule).collect();
    by_uuid.into_iter().map(|(uuid, rules)| (uuid, rules.map(read))).collect()
}

fn are_alike<E: Borrow<Element>>(some: &[E], others: &[E]) -> bool {
    let is_alike = |one: &Element, other: &Element| {
        (&one.name, &one.attributes) == (&other.name, &other.attributes)
            && are_alike(&one.children, &other.children)
    };
    some.len() == others.len()
        && some.iter().zip(others).all(|(one, other)| is_alike(one.borrow(), other.borrow()))
}

#[inline]
fn constraints(rule: &Element) -> Vec<Expression> {
    rule.within("Constraints", "Constraint")
        .map(|constraint| Expression::parse(constraint.get("Expression")))
        .collect()
}

#[inline]
fn attribute_rule(rule: &Element) -> AttributeRule {
    let entities = rule.within("EntityRules", "EntityRule").map(entity_rule).collect();
    AttributeRule {
        id: rule.get("RuleID").to_owned(),
        attribute: rule.get("AttributeName").to_owned(),
        entities,
        constraints: constraints(rule),
    }
}

#[inline]
fn entity_rule(rule: &Element) -> EntityRule {
    let reference = |all: &Element| {
        all.named("Template")
            .map(|template| {
                (template.get("ref").to_ascii_lowercase(), all.get("IdPrefix").to_owned())
            })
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

#[inline]
fn root(root: &Element, exchanges: &[&Element]) -> Root {
    let concept = |concept: &Element| Concept {
        name: concept.get("name").to_owned(),
        demand: Demand::of(concept, exchanges),
        overrides: matches!(concept.get("override"), "true" | "1"),
        test: test(concept),
    };
    Root {
        entity: root.get("applicableRootEntity").to_owned(),
        applicability: root.named("Applicability").next().map(test),
        concepts: root.within("Concepts", "Concept").map(concept).collect(),
    }
}

#[inline]
fn test(holder: &Element) -> Test {
    let uuid = holder.named("Template").next().map_or("", |template| template.get("ref"));
    Test { template: uuid.to_ascii_lowercase(), rules: rules(holder) }
}

/// `None` if there is no rule within. The draft of mvdXML 1.1 calls a group `Rules`.
#[inline]
fn rules(group: &Element) -> Option<Rules> {
    let member = |child: &Element| match &*child.name {
        "TemplateRule" => {
            let text = child.get("Parameters").trim();
            Some(Rules::One(text.to_owned(), Expression::parse(text)))
        }
        "TemplateRules" | "Rules" => rules(child),
        name if group.name == "TemplateRules" && name != "Definitions" => {
            let why = format!("`TemplateRules` cannot hold {name:?}");
            Some(Rules::One(String::new(), Expression::NotUnderstood(why)))
        }
        _ => None,
    };
    let members: Vec<Rules> = group.children.iter().filter_map(member).collect();
    let operator = Some(group.get("operator")).filter(|name| !name.is_empty()).unwrap_or("and");
    (!members.is_empty()).then(|| Rules::Group(operator.to_ascii_lowercase(), members))
}
