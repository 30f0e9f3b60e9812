//! Sets in a model against their official definitions.

use std::sync::Mutex;

use rustc_hash::FxHashMap;

use crate::{
    Finding, FindingKind, Instance, Model, Report, Severity, Value,
    base::{text::near_miss, threads::lock},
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
#[derive(Clone, Debug)]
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

    #[inline]
    fn label_and_sentence(self) -> (&'static str, &'static str) {
        match self {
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
        }
    }

    #[inline]
    fn rule(self) -> CheckRule {
        let (label, sentence) = self.label_and_sentence();
        CheckRule::new(format!("Properties.{label}"), sentence)
            .with_kind(FindingKind::Property)
            .with_severity(Severity::Warning)
    }

    #[inline]
    fn of(self, instance: Instance<'_>, message: String) -> Mismatch<'_> {
        Mismatch { fault: self, instance, message }
    }
}

/// How a set or a property departs from its definition. The normative rules report these too.
pub(super) struct Mismatch<'m> {
    fault: Fault,
    instance: Instance<'m>,
    pub message: String,
}

impl Mismatch<'_> {
    /// Notes that a finding tells of it.
    #[inline]
    pub fn mark(&self, finding: &mut Finding) {
        finding.shares(self.fault.label_and_sentence().0, Some(self.instance));
    }

    #[inline]
    fn finding(self) -> Finding {
        let mut finding = self.fault.rule().finding(&self.message).about(self.instance);
        self.mark(&mut finding);
        finding
    }
}

/// The official sets by name.
pub(super) struct Catalogue<'m> {
    by_name: FxHashMap<&'static str, &'static SetTemplate>,
    /// For each unknown name, since a model may have it thousands of times.
    advice: Mutex<FxHashMap<&'m str, String>>,
}

impl<'m> Catalogue<'m> {
    pub fn new(templates: impl IntoIterator<Item = &'static SetTemplate>) -> Self {
        let by_name = templates.into_iter().map(|template| (template.name, template)).collect();
        Self { by_name, advice: Mutex::default() }
    }

    /// The definition of a set whose name has a reserved prefix.
    #[inline]
    pub fn template(&self, set: Instance<'m>) -> Result<&'static SetTemplate, Mismatch<'m>> {
        let name = set.label().unwrap_or_default();
        self.by_name.get(name).copied().ok_or_else(|| {
            let mut known = lock(&self.advice);
            let advice =
                known.entry(name).or_insert_with(|| near_miss(name, self.by_name.keys().copied()));
            let (name, schema) = (Brief(Value::String(name)), set.schema().name);
            let message =
                format!("{name} has a reserved prefix, but {schema} defines no such set{advice}");
            Fault::UnknownSet.of(set, message)
        })
    }
}

impl Properties {
    /// `templates` gives the definitions of a version, as the generated `psets::templates` does.
    #[inline]
    pub fn new(templates: fn(&Schema) -> &'static [SetTemplate]) -> Self {
        Self(Definitions::ByVersion(templates))
    }
}

impl Check for Properties {
    #[inline]
    fn title(&self) -> String {
        "Official property sets".to_owned()
    }

    #[inline]
    fn rules(&self) -> Vec<CheckRule> {
        Fault::ALL.map(Fault::rule).into()
    }

    #[inline]
    fn run(&self, model: &mut Inspection<'_>) {
        let (scope, schema) = (model.scope, model.schema());
        let templates = match self.0 {
            Definitions::Fixed(templates) => templates,
            Definitions::ByVersion(templates) => templates(schema),
        };
        let catalogue = Catalogue::new(templates);
        let sets = scope.all(IfcPropertySetDefinition).chain(scope.all(IfcExtendedProperties));
        model.each(sets.filter(|&set| members_attribute(set).is_some()), |set, findings| {
            if !set
                .label()
                .is_some_and(|name| name.starts_with("Pset_") || name.starts_with("Qto_"))
            {
                return;
            }
            match catalogue.template(set) {
                Ok(template) => {
                    check_owners(set, template, findings);
                    check_members(set, template.name, template.properties, findings);
                }
                Err(mismatch) => findings.push(mismatch.finding()),
            }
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

#[inline]
fn check_owners(set: Instance<'_>, template: &SetTemplate, findings: &mut Vec<Finding>) {
    for owner in owners(set).filter(|&owner| !template.applies_to_object(owner)) {
        let message = format!("{} is for {}", template.name, spell_owners(template));
        let mut finding = Fault::Applicability.of(set, message).finding();
        mark_owner(&mut finding, set, owner);
        findings.push(finding.with_note(format!("it is attached to {owner}")));
    }
}

#[inline]
pub(super) fn spell_owners(template: &SetTemplate) -> String {
    let spell = |&(entity, predefined_type): &(&str, Option<&str>)| match predefined_type {
        Some(predefined_type) => format!("{entity}/{predefined_type}"),
        None => entity.to_owned(),
    };
    Vec::from_iter(template.applies_to.iter().map(spell)).join(", ")
}

/// Notes that a finding tells of a set on objects of a wrong entity.
#[inline]
pub(super) fn mark_owner(finding: &mut Finding, set: Instance<'_>, owner: Instance<'_>) {
    if let Some(entity) = owner.layout().declaration {
        finding.shares(entity.name(), Some(set));
    }
}

#[inline]
fn check_members(
    holder: Instance<'_>,
    set: &str,
    templates: &[Template],
    findings: &mut Vec<Finding>,
) {
    for property in members(holder) {
        let mismatch = match definition(property, set, templates) {
            Ok(Template { name, kind: PropertyKind::Complex(parts), .. }) => {
                check_members(property, name, parts, findings);
                None
            }
            Ok(template) => wrong_type(property, set, template).or_else(|| match template.kind {
                PropertyKind::Enumerated(items) => unlisted_value(property, set, template, items),
                _ => None,
            }),
            Err(mismatch) => Some(mismatch),
        };
        findings.extend(mismatch.map(Mismatch::finding));
    }
}

/// The template that has the name and the form of a property.
#[inline]
pub(super) fn definition<'m, 't>(
    property: Instance<'m>,
    set: &str,
    templates: &'t [Template],
) -> Result<&'t Template, Mismatch<'m>> {
    let name = property.label().unwrap_or_default();
    let Some(template) = templates.iter().find(|template| template.name == name) else {
        let advice = near_miss(name, templates.iter().map(|template| template.name));
        let message = format!("{set} has no property {}{advice}", Brief(Value::String(name)));
        return Err(Fault::UnknownProperty.of(property, message));
    };
    if property.entity_name() != template.entity() {
        return Err(
            Fault::Type.of(property, format!("{set}.{name} must be an {}", template.entity()))
        );
    }
    Ok(template)
}

#[inline]
fn values<'m>(
    property: Instance<'m>,
    attribute: &AttributeKey,
) -> impl Iterator<Item = Value<'m>> + use<'m> {
    let (list, single) = match property.value(attribute) {
        Value::Aggregate(list) => (Some(list), None),
        single => (None, Some(single)),
    };
    list.into_iter().flatten().chain(single).filter(|value| !value.is_indeterminate())
}

#[inline]
pub(super) fn wrong_type<'m>(
    property: Instance<'m>,
    set: &str,
    template: &Template,
) -> Option<Mismatch<'m>> {
    let measure = template.measure;
    let attributes: &[(&AttributeKey, &str)] = match template.kind {
        _ if template.is_untyped => &[],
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
    attributes.iter().find_map(|&(attribute, measure)| {
        let wanted = property.schema().find(measure)?;
        let found = Brief(values(property, attribute).find(|&value| !has_type(value, wanted))?);
        Some(
            Fault::Type.of(
                property,
                format!("{set}.{} must be an {measure}, but is {found}", template.name),
            ),
        )
    })
}

/// A definition without items allows any value.
#[inline]
pub(super) fn unlisted_value<'m>(
    property: Instance<'m>,
    set: &str,
    template: &Template,
    items: &[&str],
) -> Option<Mismatch<'m>> {
    let is_listed = |value: &Value<'_>| {
        items.is_empty() || value.as_str().is_some_and(|text| items.contains(&text))
    };
    let value = values(property, IfcPropertyEnumeratedValue::EnumerationValues)
        .find(|value| !is_listed(value))?;
    let advice = near_miss(value.as_str().unwrap_or_default(), items.iter().copied());
    let (name, items, found) = (template.name, items.join(", "), Brief(value.untyped()));
    Some(
        Fault::Enumeration
            .of(property, format!("{set}.{name} must be one of {items}, but is {found}{advice}")),
    )
}
