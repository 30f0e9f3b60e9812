//! What goes wherever an object goes.

use rustc_hash::FxHashSet;

use crate::{Instance, ifc::names::*};

/// An inverse attribute, and the other end of the relationships in it.
type Step = (&'static AttributeKey, &'static AttributeKey);

/// To the parts, openings and other features, ports and loads of an object.
static PARTS: &[Step] = &[
    (IfcObjectDefinition::IsDecomposedBy, any::RelatedObjects),
    (IfcObjectDefinition::IsNestedBy, any::RelatedObjects),
    (IfcElement::HasOpenings, IfcRelVoidsElement::RelatedOpeningElement),
    (IfcElement::HasProjections, IfcRelProjectsElement::RelatedFeatureElement),
    (IfcElement::HasSurfaceFeatures, IfcRelAdheresToElement::RelatedSurfaceFeatures),
    (any::HasPorts, IfcRelConnectsPortToElement::RelatingPort),
    (any::AssignedStructuralActivity, IfcRelConnectsStructuralActivity::RelatedStructuralActivity),
];

pub fn parts(object: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    PARTS.iter().flat_map(move |&(inverse, end)| object.related(inverse, end))
}

/// The elements that a spatial element contains.
pub fn contents(object: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    object.related(any::ContainsElements, IfcRelContainedInSpatialStructure::RelatedElements)
}

/// Adds `objects` to `found`, then what `next` leads to from them, and so on. Gives those that are new.
pub fn gather<'m, I: Iterator<Item = Instance<'m>>>(
    found: &mut FxHashSet<u32>,
    mut objects: Vec<Instance<'m>>,
    next: impl Fn(Instance<'m>) -> I,
) -> Vec<Instance<'m>> {
    let mut new = Vec::new();
    while let Some(object) = objects.pop() {
        if found.insert(object.index) {
            objects.extend(next(object));
            new.push(object);
        }
    }
    new
}
