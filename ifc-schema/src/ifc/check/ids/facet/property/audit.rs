//! A property facet against the data types and the official sets of a version.

use super::PropertyFacet;
use crate::{
    base::text::near_miss,
    data::schema::{Type, Underlying},
    ifc::{
        check::ids::{auditor::Auditor, words::quoted},
        graph::properties::QUANTITY_SLOT,
        properties::{PropertyKind, Template},
    },
};

/// How many of the sets and of the properties in an enumeration are looked up.
const MOST_NAMES: usize = 32;

impl PropertyFacet {
    pub(super) fn audit_all(&self, auditor: &mut Auditor<'_>) {
        auditor.text(&self.set);
        auditor.text(&self.name);
        let types = Vec::from_iter(self.audited_type(auditor));
        if let Some(wanted) = &self.value {
            auditor.value(wanted, &types);
        }
        for set in self.set.choices.iter().take(MOST_NAMES) {
            self.audit_official_set(set, auditor);
        }
    }

    fn audited_type(&self, auditor: &mut Auditor<'_>) -> Option<Type> {
        let (schema, name) = (auditor.schema, self.data_type.as_ref()?);
        let data_types = || {
            schema.declarations().filter(|(_, declaration)| {
                declaration
                    .as_type()
                    .is_some_and(|ty| !matches!(ty.underlying, Underlying::Select(_)))
            })
        };
        let found =
            data_types().find(|(_, declaration)| declaration.name().eq_ignore_ascii_case(name));
        if found.is_none() {
            let names: Vec<String> = data_types()
                .map(|(_, declaration)| declaration.name().to_ascii_uppercase())
                .collect();
            let advice = near_miss(name, names.iter().map(String::as_str));
            auditor.report(
                self.line,
                true,
                &format!("there is no data type {}{advice}", quoted(name)),
            );
        }
        found.map(|(id, _)| Type::Named(id))
    }

    /// A model may have what no template defines, so all of this only warns.
    fn audit_official_set(&self, name: &str, auditor: &mut Auditor<'_>) {
        let templates = auditor.templates;
        let Some(set) = templates.iter().find(|set| set.name == name) else {
            let advice = near_miss(name, templates.iter().map(|set| set.name));
            let has_prefix = |name: &str, prefix: &str| {
                name.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
            };
            let is_reserved = |prefix: &&str| {
                has_prefix(name, prefix) && templates.iter().any(|set| set.name.starts_with(prefix))
            };
            if ["Pset_", "Qto_"].iter().any(is_reserved) {
                auditor.report(
                    self.set.line,
                    false,
                    &format!("there is no official set {}{advice}", quoted(name)),
                );
            }
            return;
        };
        for wanted in self.name.choices.iter().take(MOST_NAMES) {
            match set.properties.iter().find(|template| template.name == wanted) {
                Some(template) => self.audit_official_property(template, auditor),
                None => {
                    let advice =
                        near_miss(wanted, set.properties.iter().map(|template| template.name));
                    auditor.report(
                        self.name.line,
                        false,
                        &format!("{name} defines no property {}{advice}", quoted(wanted)),
                    );
                }
            }
        }
    }

    fn audit_official_property(&self, template: &Template, auditor: &mut Auditor<'_>) {
        let name = template.name;
        let official = match template.kind {
            PropertyKind::Reference | PropertyKind::Complex(_) => {
                return auditor.report(
                    self.name.line,
                    false,
                    &format!("{name} is complex or a reference, which IDS does not count"),
                );
            }
            PropertyKind::Table(defined) => vec![template.measure, defined],
            PropertyKind::Quantity => Vec::from_iter(quantity_type(template, auditor)),
            _ => vec![template.measure],
        };
        if let Some((wanted, first)) = self.data_type.as_ref().zip(official.first())
            && !first.is_empty()
            && !official.iter().any(|official| official.eq_ignore_ascii_case(wanted))
        {
            let message = format!(
                "the official data type of {name} is {}, not {wanted}",
                first.to_ascii_uppercase()
            );
            auditor.report(self.line, false, &message);
        }
        if let (PropertyKind::Enumerated(items @ [_, ..]), Some(wanted)) =
            (template.kind, &self.value)
        {
            let fault = |choice: &str| {
                (!items.contains(&choice)).then(|| {
                    format!(
                        "{} is no official value of {name}{}",
                        quoted(choice),
                        near_miss(choice, items.iter().copied())
                    )
                })
            };
            auditor.names(wanted, "official value", false, fault);
        }
    }
}

/// The template of a quantity names its entity, and not the type of its value.
fn quantity_type(template: &Template, auditor: &Auditor<'_>) -> Option<&'static str> {
    let schema = auditor.schema;
    let value = schema.slots(schema.find(template.measure)?).get(QUANTITY_SLOT)?;
    let Type::Named(id) = value.ty else { return None };
    Some(schema.declaration(id).name())
}
