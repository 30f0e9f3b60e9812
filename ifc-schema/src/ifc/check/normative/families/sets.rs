//! PSE and QTY: property sets and quantity sets. The comparison with a template is that of
//! [`Properties`](crate::check::Properties), but the service has its own idea of who may own a set.

use rustc_hash::FxHashSet;

use super::{super::tables::sets::*, prelude::*};
use crate::ifc::{
    check::properties::{
        Catalogue, Mismatch, definition, mark_owner, spell_owners, unlisted_value, wrong_type,
    },
    graph::sets::{members, owners},
    properties::{PropertyKind, SetTemplate, Template},
};

pub static RULES: &[Rule] = &[
    Rule::new("PSE001", Agreement, "Standard property sets",
        "A property set whose name starts with Pset_ is an official one, belongs to objects that it is for, and has only the properties, types and values of its definition.",
        Once(|audit| standard_sets(IfcPropertySet, "Pset_", audit)),
    ).with_erratum("other-definitions", "for a few sets of IFC4, its values or owners are not those of the official templates, and it does not let the style of a door or a window have the sets of an element")
    .with_difference("The service cannot read some definitions, such as Pset_BeamCommon, Pset_RoofCommon and Pset_StairCommon of IFC4. After one of these it checks only the names of sets."),
    Rule::new("PSE002", Practice, "Names that resemble standard ones",
        "The name of a property set that starts with pset, in any letter case, starts with exactly Pset_.",
        Each(&[IfcPropertySet], near_prefix),
    ),
    Rule::new("QTY001", Agreement, "Standard quantity sets",
        "A quantity set whose name starts with Qto_ has the method of measurement BaseQuantities. Since IFC4 it is an official one, belongs to objects that it is for, and has only the quantities of its definition.",
        Once(standard_quantity_sets),
    ),
];

fn named<'m>(
    entity: &TypeKey,
    prefix: &'static str,
    audit: &Audit<'_, 'm>,
) -> impl Iterator<Item = Instance<'m>> + use<'m> {
    audit
        .model
        .all(entity)
        .filter(move |set| set.label().is_some_and(|name| name.starts_with(prefix)))
}

fn near_prefix<'m>(set: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let name = set.label().unwrap_or_default();
    if name.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("pset"))
        && !name.starts_with("Pset_")
    {
        audit.fail(
            "its name should start with Pset_ if it is an official set, and else not resemble that",
        );
    }
}

fn standard_quantity_sets(audit: &mut Audit<'_, '_>) {
    if audit.model.version() != IFC2X3 {
        standard_sets(IfcElementQuantity, "Qto_", audit);
    }
    audit.each(named(IfcElementQuantity, "Qto_", audit), |set, audit| {
        audit.expect_text(set, IfcElementQuantity::MethodOfMeasurement, &["BaseQuantities"]);
    });
}

fn standard_sets(entity: &TypeKey, prefix: &'static str, audit: &mut Audit<'_, '_>) {
    let added = (audit.model.version() == IFC2X3).then_some(&PROVISION_FOR_VOID);
    let catalogue = Catalogue::new(audit.model.templates.iter().chain(added));
    audit.each(named(entity, prefix, audit), |set, audit| match catalogue.template(set) {
        Ok(template) => {
            set_owners(set, template, audit);
            members(set).for_each(|member| set_member(member, template, audit));
        }
        Err(mismatch) => mismatch.mark(audit.fail(&mismatch.message)),
    });
}

fn set_member<'m>(member: Instance<'m>, set: &SetTemplate, audit: &mut Audit<'_, 'm>) {
    let mismatch = match definition(member, set.name, set.properties) {
        Ok(template) => match template.kind {
            PropertyKind::Single => wrong_type(member, set.name, template),
            PropertyKind::Enumerated(items) => enumerated(member, set, template, items, audit),
            _ => None,
        },
        Err(mismatch) => Some(mismatch),
    };
    if let Some(mismatch) = mismatch {
        let finding = audit.fail(&mismatch.message);
        finding.notes.push(format!("the property is {member}"));
        mismatch.mark(finding);
    }
}

/// A value passes if the service has it, and is excused if only the template does.
fn enumerated<'m>(
    property: Instance<'m>,
    set: &SetTemplate,
    template: &Template,
    items: &[&str],
    audit: &mut Audit<'_, 'm>,
) -> Option<Mismatch<'m>> {
    let unlisted = |items| unlisted_value(property, set.name, template, items);
    let mut others = VALUES_IN_IFC4.iter().filter(|_| audit.model.version() == IFC4);
    let Some((.., of_service)) =
        others.find(|&&(holder, name, _)| (holder, name) == (set.name, template.name))
    else {
        return unlisted(items);
    };
    unlisted(of_service)?;
    let mismatch = unlisted(items);
    if mismatch.is_none() {
        audit.excuse(format!(
            "{property} has values of its template, but the service wants {}",
            either(of_service)
        ));
    }
    mismatch
}

fn set_owners<'m>(set: Instance<'m>, template: &SetTemplate, audit: &mut Audit<'_, 'm>) {
    let (version, name) = (audit.model.version(), template.name);
    let is_named = |owner: Instance<'_>| {
        let applies = |id| template.applies_by_name(owner.schema(), id, predefined_type(owner));
        owner.type_id().is_none_or(applies)
    };
    // Thousands of walls may share one set, and one finding serves for them all.
    let mut reported = FxHashSet::default();
    for owner in owners(set) {
        if reported.contains(&owner.kind) {
            continue;
        }
        let finding = match wrong_owner(owner, template, version) {
            Some(fault) => audit.fail(format!("{name} is {fault}")),
            None if (version, name) == (IFC4, ON_NOTHING_IN_IFC4) || !is_named(owner) => {
                audit.excuse(format!("it is attached to {owner}, as its template allows"))
            }
            None => continue,
        };
        mark_owner(finding, set, owner);
        reported.insert(owner.kind);
    }
}

/// The end of a message, if the set is not for this owner.
fn wrong_owner(owner: Instance<'_>, template: &SetTemplate, version: &str) -> Option<String> {
    let (entity, own_type) = (owner.type_id()?, predefined_type(owner));
    let mut restrictions = RESTRICTED_IN_IFC2X3.iter().filter(|_| version == IFC2X3);
    let allowed = if !template.applies(owner.schema(), entity, own_type) {
        spell_owners(template)
    } else if let Some((_, types)) = restrictions.find(|&&(name, _)| name == template.name)
        && !own_type.is_some_and(|own| types.iter().any(|wanted| own.eq_ignore_ascii_case(wanted)))
    {
        format!("{}/{}", spell_owners(template), either(types))
    } else {
        match (template.is_for_type_objects.filter(|_| version != IFC2X3), owner.is(IfcTypeObject))
        {
            (Some(true), false) => "type objects only".to_owned(),
            (Some(false), true) => "occurrences only".to_owned(),
            _ => return None,
        }
    };
    let own_type = own_type.map(|own| format!(", which is {}", Brief(Value::Item(own))));
    Some(format!("for {allowed}, but is attached to {owner}{}", own_type.unwrap_or_default()))
}

/// Unlike elsewhere, an object's own predefined type comes before that of its type object.
fn predefined_type(owner: Instance<'_>) -> Option<&str> {
    owner.and_type_object().find_map(|object| match object.item(any::PredefinedType)? {
        "USERDEFINED" => Some(object.text(IfcObject::ObjectType).or(object.text(any::ElementType))),
        item => Some(Some(item)),
    })?
}
