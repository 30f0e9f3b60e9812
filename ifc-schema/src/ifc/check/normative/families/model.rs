//! IFC101, IFC106 and GRP: the model as a whole.

use rustc_hash::FxHashMap;

use super::{super::survey::references, prelude::*};
use crate::{
    data::{
        schema::{RoleId, Source},
        store::Kind,
    },
    ifc::graph::sets::owners,
};

pub static RULES: &[Rule] = &[
    Rule::new("IFC101", Critical, "Official schema",
        "The header names IFC2X3, IFC4 or IFC4X3_ADD2.",
        Once(official_schema),
    ).with_difference("The service checks nothing further in such a model. Here the other rules still run if the name is an alias, such as IFC4X3."),
    Rule::new("IFC106", Practice, "Resources are in use",
        "Every instance without a GlobalId is used, directly or through others, by one that has a GlobalId.",
        Once(resources_in_use),
    ).with_erratum("descriptions-unreached", "in IFC2X3 it does not find the properties and classifications of materials and profiles"),
    Rule::new("GRP001", Agreement, "Groups have no cycles",
        "No group is a member of itself, directly or through other groups.",
        Once(acyclic_groups),
    ).with_difference("The service stops at the first system or zone, and at a group that leads into a cycle."),
];

fn official_schema(audit: &mut Audit<'_, '_>) {
    let header = &audit.model.scope.store().header;
    let name = header.schema_name().unwrap_or_default();
    if !ALL_VERSIONS.iter().any(|version| version.eq_ignore_ascii_case(name)) {
        let (allowed, found) = (either(ALL_VERSIONS), Brief(Value::String(name)));
        audit.fail(format!("the header must name {allowed}, but names {found}")).line =
            header.entity("FILE_SCHEMA").and_then(|entity| entity.line);
    }
}

/// The inverse attributes by which an instance keeps what refers to it in use.
static KEEPERS: &[&AttributeKey] = &[
    any::ApprovedResources,
    any::ExternalReferenceForResources,
    any::HasApprovals,
    any::HasColours,
    any::HasConstraints,
    any::HasCoordinateOperation,
    any::HasExternalReference,
    any::HasExternalReferences,
    any::HasProperties,
    any::HasRepresentation,
    any::HasShapeAspects,
    any::HasSubContexts,
    any::HasTextures,
    any::IsPointedTo,
    any::IsPointer,
    any::IsRelatedBy,
    any::IsRelatedWith,
    any::LayerAssignment,
    any::LayerAssignments,
    any::PropertiesForConstraint,
    any::PropertyDependsOn,
    any::PropertyForDependance,
    any::Relates,
    any::RelatesTo,
    any::StyledByItem,
    any::WellKnownText,
];

fn keeping_roles(instance: Instance<'_>) -> Vec<RoleId> {
    let members = KEEPERS.iter().filter_map(|keeper| instance.layout().member(keeper.name()));
    let role = |source| if let Source::Inverse(role) = source { Some(role) } else { None };
    members.filter_map(|member| role(member.attribute.source)).collect()
}

fn resources_in_use<'m>(audit: &mut Audit<'_, 'm>) {
    let scope = audit.model.scope;
    let all = || scope.store().indices().map(|index| scope.instance(index));
    // An instance of an unknown entity has its finding, and what it uses should get none for that.
    let is_root = |instance: &Instance<'_>| {
        instance.is(IfcRoot) || instance.attributes().is_empty() && instance.type_id().is_none()
    };
    let mut is_used = vec![false; scope.store().heads.len()];
    mark_used(all().filter(is_root).collect(), &mut is_used);

    // In IFC2X3, no keeper leads from a material or a profile to what describes it.
    let has_use = |instance: Instance<'_>| is_used[instance.index as usize];
    let sets = scope.all(IfcMaterialProperties).chain(scope.all(IfcProfileProperties));
    let materials = scope.all(IfcMaterial).filter(|&material| has_use(material));
    let descriptions = (sets.filter(|&set| owners(set).any(has_use)))
        .chain(materials.flat_map(|material| material.many(IfcMaterial::ClassifiedAs)));
    let mut describes = is_used.clone();
    mark_used(descriptions.collect(), &mut describes);

    audit.each(all().filter(|&instance| !has_use(instance)), |instance, audit| {
        match describes[instance.index as usize] {
            true => audit.excuse("it describes a material or a profile that is in use"),
            false => audit.fail("nothing with a GlobalId uses it, directly or through others"),
        };
    });
}

/// Marks these instances, and all that they keep in use.
fn mark_used<'m>(mut open: Vec<Instance<'m>>, is_used: &mut [bool]) {
    open.iter().for_each(|start| is_used[start.index as usize] = true);
    let mut roles = FxHashMap::<Kind, Vec<RoleId>>::default();
    while let Some(instance) = open.pop() {
        let mut reach = |other: Instance<'m>| {
            let is_new = !std::mem::replace(&mut is_used[other.index as usize], true);
            // Each end of such a relationship must be in use for a reason of its own.
            if is_new && !other.is(IfcResourceLevelRelationship) {
                open.push(other);
            }
        };
        references(instance, &mut reach);
        for &role in roles.entry(instance.kind).or_insert_with(|| keeping_roles(instance)).iter() {
            instance
                .inverse_elements(role)
                .values()
                .filter_map(Value::as_instance)
                .for_each(&mut reach);
        }
    }
}

fn acyclic_groups(audit: &mut Audit<'_, '_>) {
    let groups = Vec::from_iter(audit.model.all(IfcGroup));
    let places = FxHashMap::from_iter(groups.iter().copied().zip(0..));
    let owners = |group: &Instance<'_>| -> Vec<usize> {
        let owners =
            group.related(IfcObjectDefinition::HasAssignments, IfcRelAssignsToGroup::RelatingGroup);
        owners.filter_map(|owner| places.get(&owner).copied()).collect()
    };
    let edges = Vec::from_iter(groups.iter().map(owners));
    let components = strong_components(&edges);
    for (place, owners) in edges.iter().enumerate() {
        if let Some(&owner) = owners.iter().find(|&&owner| components[owner] == components[place]) {
            audit.about(groups[place]).fail(match owner == place {
                true => "it is a member of itself".to_owned(),
                false => format!("it is a member of itself, through {}", groups[owner]),
            });
        }
    }
}

/// For each node, one that stands for all which it leads to and which lead back to it. This is
/// Kosaraju's algorithm, without recursion.
fn strong_components(edges: &[Vec<usize>]) -> Vec<Option<usize>> {
    let mut unfollowed = Vec::from_iter(edges.iter().map(|targets| targets.iter()));
    let (mut is_seen, mut finished) = (vec![false; edges.len()], Vec::new());
    let mut sources = vec![Vec::new(); edges.len()];
    for start in 0..edges.len() {
        let mut path =
            Vec::from_iter((!std::mem::replace(&mut is_seen[start], true)).then_some(start));
        while let Some(&node) = path.last() {
            let Some(&target) = unfollowed[node].next() else {
                finished.extend(path.pop());
                continue;
            };
            sources[target].push(node);
            if !std::mem::replace(&mut is_seen[target], true) {
                path.push(target);
            }
        }
    }
    let mut components = vec![None; edges.len()];
    for first in finished.into_iter().rev() {
        let mut open = vec![first];
        while let Some(node) = open.pop() {
            if components[node].is_none() {
                components[node] = Some(first);
                open.extend(&sources[node]);
            }
        }
    }
    components
}
