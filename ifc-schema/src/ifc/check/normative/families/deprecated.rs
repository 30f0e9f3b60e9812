//! IFC102: what the service counts as deprecated.

use super::{super::tables::deprecated::in_version, prelude::*};
use crate::validate::Deprecated;

pub static RULES: &[Rule] = &[
    Rule::new("IFC102", Agreement, "Nothing deprecated",
        "A model uses no entity, attribute or value that the service lists as deprecated in its version.",
        Once(nothing_deprecated),
    ).with_difference("The service takes 0 and the empty string for unset, so it passes a storey with the Elevation 0."),
];

fn nothing_deprecated(audit: &mut Audit<'_, '_>) {
    let model = audit.model;
    let deprecated = in_version(model.version());
    let exactly = |entity| model.all(entity).filter(move |&instance| is_exactly(instance, entity));
    for entity in deprecated.entities {
        let mut instances = exactly(entity);
        let Some(first) = instances.next() else { continue };
        let what = match instances.count() {
            0 => entity.to_string(),
            more => format!("{entity}, of which the model has {},", more + 1),
        };
        report(&what, first, None, audit);
    }
    for entity in deprecated.supertypes {
        audit.each(exactly(entity), |instance, audit| {
            report(&format!("{entity} in place of one of its subtypes"), instance, None, audit);
        });
    }
    for (entity, attributes) in deprecated.attributes {
        audit.each(model.all(entity), |instance, audit| {
            for attribute in attributes.iter().filter(|attribute| is_set(instance, attribute)) {
                let what =
                    format!("{entity}.{attribute}, which is {},", Brief(instance.value(attribute)));
                report(&what, instance, Some(attribute), audit);
            }
        });
    }
    for (entity, attribute, values) in deprecated.values {
        audit.each(model.all(entity), |instance, audit| {
            let value = instance.item(attribute).or(instance.text(attribute));
            if let Some(value) = value.filter(|value| values.contains(value)) {
                report(
                    &format!("{value} for {entity}.{attribute}"),
                    instance,
                    Some(attribute),
                    audit,
                );
            }
        });
    }
}

fn report<'m>(
    what: &str,
    instance: Instance<'m>,
    attribute: Option<&AttributeKey>,
    audit: &mut Audit<'_, 'm>,
) {
    let (version, attribute) = (audit.model.version(), attribute.map(AttributeKey::name));
    let message =
        format!("{what} is deprecated in {version}{}", Deprecated::advice(instance, attribute));
    Deprecated::mark(audit.about(instance).fail(message), instance, attribute);
}
