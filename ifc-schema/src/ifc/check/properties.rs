//! Sets in a model against their official definitions.

use rustc_hash::FxHashMap;

use crate::{
    Finding, FindingKind, Instance, Model, Report, Severity, Value,
    base::text::near_miss,
    data::{operators::has_type, schema::Schema, value::Brief},
    ifc::{
        graph::{
            properties::BOUNDS,
            sets::{members, members_attribute, owners},
        },
        names::*,
        properties::{PropertyKind, SetTemplate, Template},
    },
    validate::{Check, CheckRule, Inspection},
};

/// Warns of each set with a reserved prefix that is not defined or is on the wrong entity, and of
/// each property in one that is unknown or has a wrong type or value.
#[derive(Clone, Copy, Debug)]
pub struct Properties(Definitions);

#[derive(Clone, Copy, Debug)]
enum Definitions {
    Fixed(&'static [SetTemplate]),
    ByVersion(fn(&Schema) -> &'static [SetTemplate]),
}

#[derive(Clone, Copy)]
enum Fault {
    UnknownSet,
    Applicability,
    UnknownProperty,
    Type,
    Enumeration,
}

impl Fault {
    const ALL: [Self; 5] = [
        Self::UnknownSet,
        Self::Applicability,
        Self::UnknownProperty,
        Self::Type,
        Self::Enumeration,
    ];

    fn rule(self) -> CheckRule {
        let (label, sentence) = match self {
            Self::UnknownSet => {
                ("UnknownSet", "a set named Pset_… or Qto_… must be an official one")
            }
            Self::Applicability => ("Applicability", "a set must be on an object that it is for"),
            Self::UnknownProperty => {
                ("UnknownProperty", "a property must be one that its set defines")
            }
            Self::Type => ("Type", "a property must have the form and the type of its definition"),
            Self::Enumeration => {
                ("Enumeration", "an enumerated value must be an item of its definition")
            }
        };
        CheckRule::new(format!("Properties.{label}"), sentence)
            .with_kind(FindingKind::Property)
            .with_severity(Severity::Warning)
    }

    fn finding(self, instance: Instance<'_>, message: String) -> Finding {
        self.rule().finding(message).about(instance)
    }
}

impl Properties {
    /// `templates` gives the definitions of a version, as the generated `psets::templates` does.
    pub fn new(templates: fn(&Schema) -> &'static [SetTemplate]) -> Self {
        Self(Definitions::ByVersion(templates))
    }
}

impl Check for Properties {
    fn rules(&self) -> Vec<CheckRule> {
        Fault::ALL.map(Fault::rule).into()
    }

    fn run(&self, model: &mut Inspection<'_>) {
        let (scope, schema) = (model.scope, model.schema());
        let templates = match self.0 {
            Definitions::Fixed(templates) => templates,
            Definitions::ByVersion(templates) => templates(schema),
        };
        let by_name: FxHashMap<&str, &SetTemplate> =
            templates.iter().map(|template| (template.name, template)).collect();
        let sets = scope.all(IfcPropertySetDefinition).chain(scope.all(IfcExtendedProperties));
        model.each(sets.filter(|&set| members_attribute(set).is_some()), |set, findings| {
            let is_reserved = |name: &&str| name.starts_with("Pset_") || name.starts_with("Qto_");
            let Some(name) = set.label().filter(is_reserved) else { return };
            let Some(template) = by_name.get(name) else {
                let advice = near_miss(name, by_name.keys().copied());
                let message = format!(
                    "{} has a reserved prefix, but {} defines no such set{advice}",
                    Brief(Value::String(name)),
                    schema.name
                );
                return findings.push(Fault::UnknownSet.finding(set, message));
            };
            check_owners(set, template, findings);
            check_members(set, name, template.properties, findings);
        });
    }
}

impl<V> Model<V> {
    /// Warns of each set with a reserved prefix that is not among `templates` or is on the wrong
    /// entity, and of each property in one that is unknown or has a wrong type or value.
    pub fn check_properties(&self, templates: &'static [SetTemplate]) -> Report {
        self.findings_of(&Properties(Definitions::Fixed(templates)))
    }
}

fn check_owners(set: Instance<'_>, template: &SetTemplate, findings: &mut Vec<Finding>) {
    let spell = |&(entity, predefined_type): &(&str, Option<&str>)| match predefined_type {
        Some(predefined_type) => format!("{entity}/{predefined_type}"),
        None => entity.to_owned(),
    };
    for owner in owners(set).filter(|&owner| !template.applies_to_object(owner)) {
        let allowed: Vec<String> = template.applies_to.iter().map(spell).collect();
        let message = format!("{} is for {}", template.name, allowed.join(", "));
        findings.push(
            Fault::Applicability
                .finding(set, message)
                .with_note(format!("it is attached to {owner}")),
        );
    }
}

fn check_members(
    holder: Instance<'_>,
    set: &str,
    templates: &[Template],
    findings: &mut Vec<Finding>,
) {
    for property in members(holder) {
        let name = property.label().unwrap_or_default();
        let Some(template) = templates.iter().find(|template| template.name == name) else {
            let advice = near_miss(name, templates.iter().map(|template| template.name));
            let message = format!("{set} has no property {}{advice}", Brief(Value::String(name)));
            findings.push(Fault::UnknownProperty.finding(property, message));
            continue;
        };
        if property.entity_name() != template.entity() {
            let message = format!("{set}.{name} must be an {}", template.entity());
            findings.push(Fault::Type.finding(property, message));
        } else if let PropertyKind::Complex(parts) = template.kind {
            check_members(property, name, parts, findings);
        } else if let Some((fault, why)) = check_values(property, template) {
            findings.push(fault.finding(property, format!("{set}.{name} {why}")));
        }
    }
}

/// The first fault, with the end of its message.
fn check_values(property: Instance<'_>, template: &Template) -> Option<(Fault, String)> {
    let (schema, measure) = (property.schema(), template.measure);
    let attributes: &[(&AttributeKey, &str)] = match template.kind {
        PropertyKind::Single => &[(IfcPropertySingleValue::NominalValue, measure)],
        PropertyKind::Enumerated(_) => &[(IfcPropertyEnumeratedValue::EnumerationValues, measure)],
        PropertyKind::Bounded => &BOUNDS.map(|bound| (bound, measure)),
        PropertyKind::List => &[(IfcPropertyListValue::ListValues, measure)],
        PropertyKind::Table(defined) => &[
            (IfcPropertyTableValue::DefiningValues, measure),
            (IfcPropertyTableValue::DefinedValues, defined),
        ],
        PropertyKind::Reference => &[(IfcPropertyReferenceValue::PropertyReference, measure)],
        _ => &[],
    };
    for &(attribute, measure) in attributes {
        let wanted = schema.find(measure);
        let values = match property.value(attribute) {
            Value::Aggregate(all) => all.iter().collect(),
            single => vec![single],
        };
        for value in values.into_iter().filter(|value| !value.is_indeterminate()) {
            if wanted.is_some_and(|wanted| !has_type(value, wanted)) {
                return Some((
                    Fault::Type,
                    format!("must be an {measure}, but is {}", Brief(value)),
                ));
            }
            if let PropertyKind::Enumerated(items @ [_, ..]) = template.kind
                && let Some(text) = value.as_str().filter(|text| !items.contains(text))
            {
                let (found, advice) =
                    (Brief(value.untyped()), near_miss(text, items.iter().copied()));
                let why = format!("must be one of {}, but is {found}{advice}", items.join(", "));
                return Some((Fault::Enumeration, why));
            }
        }
    }
    None
}
