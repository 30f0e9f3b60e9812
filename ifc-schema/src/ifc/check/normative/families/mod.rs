//! The rules, in a file for each family or for a few that belong together.

mod alignment_curves;
mod alignment_layouts;
mod continuity;
mod curves;
mod deprecated;
mod georeferencing;
mod model;
mod objects;
mod placements;
mod profiles;
mod project;
mod representations;
mod sets;
mod shells;
mod spatial;

use super::Rule;
use crate::{Instance, ifc::names::*};

pub static ALL: &[&[Rule]] = &[
    alignment_curves::RULES,
    alignment_layouts::RULES,
    continuity::RULES,
    curves::RULES,
    deprecated::RULES,
    georeferencing::RULES,
    model::RULES,
    objects::RULES,
    placements::RULES,
    profiles::RULES,
    project::RULES,
    representations::RULES,
    sets::RULES,
    shells::RULES,
    spatial::RULES,
];

/// What every family needs.
mod prelude {
    pub(super) use super::{
        super::{
            audit::*,
            rule::{Category::*, Test::*, *},
        },
        aggregated, first_parts, identifier, items, nested, representations, shape_type,
    };
    pub(super) use crate::{Instance, Value, data::value::Brief, ifc::names::*};
}

fn representations(product: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    product.related(IfcProduct::Representation, IfcProductRepresentation::Representations)
}

/// Those of all its representations. Mapped items are not entered.
fn items(product: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    representations(product).flat_map(|shape| shape.many(IfcRepresentation::Items))
}

fn identifier(representation: Instance<'_>) -> Option<&str> {
    representation.text(IfcRepresentation::RepresentationIdentifier)
}

fn shape_type(representation: Instance<'_>) -> Option<&str> {
    representation.text(IfcRepresentation::RepresentationType)
}

fn nested(object: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    object.related(IfcObjectDefinition::IsNestedBy, IfcRelNests::RelatedObjects)
}

fn aggregated(whole: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    whole.related(IfcObjectDefinition::IsDecomposedBy, IfcRelAggregates::RelatedObjects)
}

/// The parts in the first relationship of a whole, which is all that some rules look at. In IFC2X3,
/// that may be an `IfcRelNests`.
fn first_parts(whole: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    let first = whole.many(IfcObjectDefinition::IsDecomposedBy).take(1);
    first.flat_map(|relationship| relationship.many(any::RelatedObjects))
}
