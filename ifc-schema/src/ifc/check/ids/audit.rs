//! Holds each specification against the versions that it names.

use super::{
    auditor::{Auditor, Class, Fault},
    remark::Remark,
    specification::Specification,
    words::listed,
};
use crate::{Severity, data::schema::Schema, ifc::properties::SetTemplate};

struct Version {
    schema: &'static Schema,
    templates: &'static [SetTemplate],
    classes: Vec<Class>,
}

/// What is wrong with one facet in one version.
struct Faults {
    schema: &'static Schema,
    /// Whether the specification names the version.
    is_named: bool,
    faults: Vec<Fault>,
}

pub fn audit(
    specifications: &mut [Specification],
    schemas: &[&'static Schema],
    templates: fn(&Schema) -> &'static [SetTemplate],
) {
    let version = |&schema: &&'static Schema| Version {
        schema,
        templates: templates(schema),
        classes: Class::all(schema),
    };
    let versions: Vec<Version> = schemas.iter().map(version).collect();
    for specification in specifications {
        let remarks = remarks_on(specification, &versions);
        specification.remarks.extend(remarks);
        specification.remarks.sort_by_key(|remark| remark.line);
    }
}

fn remarks_on(specification: &Specification, versions: &[Version]) -> Vec<Remark> {
    let names = |schema: &Schema| specification.versions.iter().any(|name| schema.answers_to(name));
    let names_none = !versions.iter().any(|version| names(version.schema));
    let mut auditors: Vec<Auditor<'_>> = versions
        .iter()
        .map(|Version { schema, templates, classes }| Auditor {
            schema,
            templates,
            classes,
            selected: None,
            is_in_applicability: true,
            faults: Vec::new(),
        })
        .collect();

    let mut remarks = Vec::new();
    let applicability = specification.applicability.iter().map(|clause| (clause, true));
    let requirements = specification.requirements.iter().map(|clause| (clause, false));
    for (clause, is_in_applicability) in
        applicability.chain(requirements).filter(|(clause, _)| !clause.is_broken)
    {
        let audit = |auditor: &mut Auditor<'_>| {
            auditor.is_in_applicability = is_in_applicability;
            clause.facet.audit(auditor);
            let (schema, faults) = (auditor.schema, std::mem::take(&mut auditor.faults));
            Faults { schema, is_named: names_none || names(schema), faults }
        };
        remarks.extend(merge(&Vec::from_iter(auditors.iter_mut().map(audit))));
    }
    remarks
}

/// Each fault in a named version, once. It is an error if the facet is meaningless in all of them.
fn merge(versions: &[Faults]) -> Vec<Remark> {
    let is_sound = |version: &&Faults| !version.faults.iter().any(|fault| fault.is_fatal);
    let named = || versions.iter().filter(|version| version.is_named);
    let is_meaningless = !named().any(|version| is_sound(&version));
    let sound_in: Vec<_> = versions.iter().filter(is_sound).map(|version| version.schema).collect();

    let mut remarks = Vec::new();
    for fault in named().flat_map(|version| &version.faults) {
        let has_it = |version: &&Faults| {
            version
                .faults
                .iter()
                .any(|other| (other.line, &other.message) == (fault.line, &fault.message))
        };
        let message = if versions.iter().all(|version| has_it(&version)) {
            fault.message.clone()
        } else {
            let names = named().filter(has_it).map(|version| version.schema.name().to_owned());
            format!("in {}, {}", listed(names, "and"), fault.message)
        };
        let severity =
            if fault.is_fatal && is_meaningless { Severity::Error } else { Severity::Warning };
        let remark =
            Remark { sound_in: sound_in.clone(), ..Remark::new(severity, fault.line, &message) };
        if !remarks.contains(&remark) {
            remarks.push(remark);
        }
    }
    remarks
}
