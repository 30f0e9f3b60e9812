//! Sets in a model against their official definitions.

use rustc_hash::FxHashMap;

use super::{
    PropertyKind, SetTemplate, Template,
    read::{BOUNDS, members, members_attribute},
    write::owners,
};
use crate::{
    Finding, FindingKind, Instance, Model, Report, Value, finding::near_miss, validate,
    value::Brief,
};

impl<V> Model<V> {
    /// Warns of each set with a reserved prefix that is not among `templates` or is on the wrong
    /// entity, and of each property in one that is unknown or has a wrong type or value.
    pub fn check_properties(&self, templates: &'static [SetTemplate]) -> Report {
        let by_name: FxHashMap<&str, &SetTemplate> =
            templates.iter().map(|it| (it.name, it)).collect();
        let schema = self.store().schema();
        let kinds = ["IfcPropertySetDefinition", "IfcExtendedProperties"].map(|it| schema.find(it));
        validate::each_instance(self.scope(), |set, findings| {
            if !kinds.iter().flatten().any(|&it| set.has_type(it))
                || members_attribute(set).is_none()
            {
                return;
            }
            let Some(name) = set
                .stored_text("Name")
                .filter(|it| it.starts_with("Pset_") || it.starts_with("Qto_"))
            else {
                return;
            };
            let Some(template) = by_name.get(name) else {
                let advice = near_miss(name, templates.iter().map(|it| it.name));
                let message = format!(
                    "{} has a reserved prefix, but {} defines no such set{advice}",
                    Brief(Value::String(name)),
                    schema.name
                );
                return findings.push(warning(set, "UnknownSet", message));
            };
            for owner in owners(set).filter(|&it| !template.applies_to_object(it)) {
                let spell = |it: &(&str, Option<&str>)| {
                    it.1.map_or(it.0.to_owned(), |kind| format!("{}/{kind}", it.0))
                };
                let allowed: Vec<String> = template.applies_to.iter().map(spell).collect();
                let finding =
                    warning(set, "Applicability", format!("{name} is for {}", allowed.join(", ")));
                findings
                    .push(Finding { notes: vec![format!("it is attached to {owner}")], ..finding });
            }
            check_members(set, name, template.properties, findings);
        })
    }
}

fn warning(instance: Instance<'_>, label: &str, message: String) -> Finding {
    Finding {
        rule: Some(format!("Properties.{label}")),
        ..Finding::warning(FindingKind::Property, message)
    }
    .about(instance)
}

fn check_members(
    holder: Instance<'_>,
    set: &str,
    templates: &[Template],
    findings: &mut Vec<Finding>,
) {
    for property in members(holder) {
        let name = property.stored_text("Name").unwrap_or_default();
        let Some(template) = templates.iter().find(|it| it.name == name) else {
            let advice = near_miss(name, templates.iter().map(|it| it.name));
            findings.push(warning(
                property,
                "UnknownProperty",
                format!("{set} has no property {}{advice}", Brief(Value::String(name))),
            ));
            continue;
        };
        match template.kind {
            _ if property.entity_name() != template.entity() => {
                findings.push(warning(
                    property,
                    "Type",
                    format!("{set}.{name} must be an {}", template.entity()),
                ));
            }
            PropertyKind::Complex(parts) => check_members(property, name, parts, findings),
            _ => {
                findings.extend(check_values(property, template).map(|(label, fault)| {
                    warning(property, label, format!("{set}.{name} {fault}"))
                }))
            }
        }
    }
}

/// The first fault, with its label.
fn check_values(property: Instance<'_>, template: &Template) -> Option<(&'static str, String)> {
    let (schema, measure) = (property.schema(), template.measure);
    let attributes: &[(&str, &str)] = match template.kind {
        PropertyKind::Single => &[("NominalValue", measure)],
        PropertyKind::Enumerated(_) => &[("EnumerationValues", measure)],
        PropertyKind::Bounded => &BOUNDS.map(|it| (it, measure)),
        PropertyKind::List => &[("ListValues", measure)],
        PropertyKind::Table(defined) => &[("DefiningValues", measure), ("DefinedValues", defined)],
        PropertyKind::Reference => &[("PropertyReference", measure)],
        _ => &[],
    };
    for &(attribute, measure) in attributes {
        let (whole, wanted) =
            (property.get(attribute).unwrap_or(Value::Unset), schema.find(measure));
        let values: Vec<Value<'_>> =
            if let Value::Aggregate(all) = whole { all.iter().collect() } else { vec![whole] };
        for value in values.into_iter().filter(|it| !it.is_indeterminate()) {
            let id = if let Value::Typed(typed) = value {
                typed.type_id()
            } else {
                value.as_instance().and_then(Instance::type_id)
            };
            if wanted.is_some_and(|wanted| !id.is_some_and(|it| schema.is_a(it, wanted))) {
                return Some(("Type", format!("must be an {measure}, but is {}", Brief(value))));
            }
            if let (PropertyKind::Enumerated(items @ [_, ..]), Some(text)) =
                (template.kind, value.as_str())
                && !items.contains(&text)
            {
                let advice = near_miss(text, items.iter().copied());
                return Some((
                    "Enumeration",
                    format!(
                        "must be one of {}, but is {}{advice}",
                        items.join(", "),
                        Brief(value.untyped())
                    ),
                ));
            }
        }
    }
    None
}
