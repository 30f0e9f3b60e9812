//! The tree of a project's objects, and the groups that cut across it.

use rustc_hash::FxHashSet;

use crate::{Instance, ifc::names::*};

/// Each inverse attribute that leads down the tree, with the lower end of its relationships.
static BRANCHES: [(&AttributeKey, &AttributeKey); 8] = [
    (any::ContainsElements, IfcRelContainedInSpatialStructure::RelatedElements),
    (IfcObjectDefinition::IsDecomposedBy, any::RelatedObjects),
    (IfcObjectDefinition::IsNestedBy, IfcRelNests::RelatedObjects),
    (IfcElement::HasOpenings, IfcRelVoidsElement::RelatedOpeningElement),
    (IfcOpeningElement::HasFillings, IfcRelFillsElement::RelatedBuildingElement),
    (IfcElement::HasProjections, IfcRelProjectsElement::RelatedFeatureElement),
    (IfcElement::HasSurfaceFeatures, IfcRelAdheresToElement::RelatedSurfaceFeatures),
    (any::HasPorts, IfcRelConnectsPortToElement::RelatingPort),
];

/// An object in a [`subtree`](Instance::subtree).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node<'m> {
    /// The object.
    pub instance: Instance<'m>,
    /// How many levels it lies below the top of the subtree, whose depth is 0.
    pub depth: usize,
}

impl<'m> Instance<'m> {
    /// The objects whose [`parent`](Self::parent) this is, such as the elements and spaces of a storey.
    ///
    /// In a model that is not valid, an object may be among the children of its own children.
    #[inline]
    pub fn children(self) -> Vec<Instance<'m>> {
        let mut seen = FxHashSet::default();
        self.lowers().filter(|child| child.parent() == Some(self) && seen.insert(*child)).collect()
    }

    /// This object and all below it, each before its [`children`](Self::children). It ends even if
    /// the model has a cycle.
    #[inline]
    pub fn subtree(self) -> Vec<Node<'m>> {
        let (mut all, mut waiting) = (Vec::new(), vec![Node { instance: self, depth: 0 }]);
        while let Some(node) = waiting.pop() {
            all.push(node);
            // Each object has one parent, so a cycle can only lead back to the start.
            let children =
                node.instance.children().into_iter().rev().filter(|child| *child != self);
            waiting.extend(children.map(|instance| Node { instance, depth: node.depth + 1 }));
        }
        all
    }

    /// All objects that are directly under it, as a door is under both its storey and its opening.
    #[inline]
    pub(crate) fn lowers(self) -> impl Iterator<Item = Instance<'m>> {
        BRANCHES.iter().flat_map(move |&(inverse, end)| self.related(inverse, end))
    }

    /// The groups that an object is assigned to, zones and systems among them.
    #[inline]
    pub fn groups(self) -> Vec<Instance<'m>> {
        self.related(IfcObjectDefinition::HasAssignments, IfcRelAssignsToGroup::RelatingGroup)
            .collect()
    }

    /// Those of its groups that are systems, such as one for heating. Zones and structural analysis
    /// models are left out, although the schemas count them as systems.
    #[inline]
    pub fn systems(self) -> Vec<Instance<'m>> {
        let mut groups = self.groups();
        groups.retain(|group| {
            group.is(IfcSystem) && !group.is(IfcZone) && !group.is(IfcStructuralAnalysisModel)
        });
        groups
    }
}
