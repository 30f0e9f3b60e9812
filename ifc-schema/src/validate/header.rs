//! The header section, against the schema that ISO 10303-21 gives it.

use crate::{
    Finding,
    FindingKind::Header,
    OwnedValue,
    base::text::printable,
    data::{
        header::{HeaderEntity, REQUIRED},
        store::Store,
    },
};

/// What the standard allows after the required entities, besides names that begin with `!`.
const OPTIONAL: [&str; 4] =
    ["FILE_POPULATION", "SCHEMA_POPULATION", "SECTION_CONTEXT", "SECTION_LANGUAGE"];

/// The width of the strings in a header.
const WIDTH: usize = 256;

pub fn check(store: &Store) -> Vec<Finding> {
    let mut findings = Vec::new();
    let mut seen = [false; REQUIRED.len()];
    for entity in store.header.entities() {
        let start = findings.len();
        let name = &entity.name;
        match REQUIRED.iter().position(|&(required, _)| required == name) {
            Some(position) => {
                if seen[position] {
                    findings.push(Finding::error(Header, format!("the header has {name} twice")));
                } else if let Some(later) = (position..seen.len()).find(|&later| seen[later]) {
                    let later = REQUIRED[later].0;
                    findings
                        .push(Finding::warning(Header, format!("{name} belongs before {later}")));
                }
                seen[position] = true;
                check_fields(entity, REQUIRED[position].1, &mut findings);
            }
            None if OPTIONAL.contains(&&**name) || name.starts_with('!') => {}
            None => {
                findings.push(Finding::error(Header, format!("{name} is no entity of a header")))
            }
        }
        findings[start..].iter_mut().for_each(|finding| finding.line = entity.line);
    }
    for (name, _) in
        REQUIRED.iter().zip(seen).filter(|(_, is_seen)| !is_seen).map(|(required, _)| required)
    {
        findings.push(Finding::error(Header, format!("the header has no {name}")));
    }
    findings.extend(check_schema_name(store));
    findings
}

fn check_fields(
    entity: &HeaderEntity,
    fields: &[(&'static str, bool)],
    findings: &mut Vec<Finding>,
) {
    let (name, found) = (&entity.name, entity.values.len());
    if found != fields.len() {
        let plural = if fields.len() == 1 { "" } else { "s" };
        let message = format!("{name} must have {} value{plural}, but has {found}", fields.len());
        return findings.push(Finding::error(Header, message));
    }
    for (value, &(field, is_list)) in entity.values.iter().zip(fields) {
        let texts = match value {
            OwnedValue::Aggregate(elements) if is_list => elements,
            other => std::slice::from_ref(other),
        };
        let is_long = |value: &OwnedValue| matches!(value, OwnedValue::String(text) if text.chars().count() > WIDTH);
        let is_text =
            |value: &OwnedValue| matches!(value, OwnedValue::String(_) | OwnedValue::Unset);
        let finding = if texts.is_empty()
            || texts.contains(&OwnedValue::Unset) && texts.iter().all(is_text)
        {
            let blank = if is_list { "('')" } else { "''" };
            Finding::warning(
                Header,
                format!("the {field} of {name} is left out; a blank one is `{blank}`"),
            )
        } else if !texts.iter().all(is_text) || is_list != matches!(value, OwnedValue::Aggregate(_))
        {
            let wanted = if is_list { "a list of strings" } else { "a string" };
            Finding::error(Header, format!("the {field} of {name} must be {wanted}"))
        } else if texts.iter().any(is_long) {
            Finding::warning(
                Header,
                format!("the {field} of {name} is longer than {WIDTH} characters"),
            )
        } else {
            continue;
        };
        findings.push(Finding { attribute: Some(field), ..finding });
    }
}

fn check_schema_name(store: &Store) -> Option<Finding> {
    let (line, schema) = (store.header.entity("FILE_SCHEMA")?.line, store.schema());
    let finding = match store.header.schema_name() {
        None => Finding::error(Header, "FILE_SCHEMA names no schema".to_owned()),
        Some(name) if schema.declarations.is_empty() => Finding::error(
            Header,
            format!("the schema `{}` is unknown, so nothing is checked", printable(name)),
        ),
        Some(name) if name == schema.name => return None,
        // Schemas other than IFC's declare their name in lower case, and files give it in upper.
        Some(name) if name == schema.name.to_ascii_uppercase() => return None,
        Some(name) => {
            let message = format!("the schema `{}` is read as {}", printable(name), schema.name);
            Finding::warning(Header, message)
        }
    };
    Some(Finding { line, ..finding })
}
