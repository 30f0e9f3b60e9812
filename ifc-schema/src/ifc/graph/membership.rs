//! The wholes that an object is a direct part of, by the kind of relationship.

use crate::{Instance, ifc::names::*};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Aggregation,
    Nesting,
    Containment,
    /// From a filling to its opening, and from that to the element that it voids.
    Opening,
    Grouping,
}

impl Relation {
    pub const ALL: [Self; 5] =
        [Self::Aggregation, Self::Nesting, Self::Containment, Self::Opening, Self::Grouping];
}

impl<'m> Instance<'m> {
    /// All of them, even where the schema allows only one.
    pub(crate) fn wholes_by(self, relation: Relation) -> impl Iterator<Item = Instance<'m>> {
        let paths: &[Path] = match relation {
            Relation::Aggregation => &AGGREGATION,
            Relation::Nesting => &NESTING,
            Relation::Containment => &CONTAINMENT,
            Relation::Opening => &OPENING,
            Relation::Grouping => &GROUPING,
        };
        paths.iter().flat_map(move |&(inverse, end)| self.related(inverse, end))
    }
}

/// An inverse attribute of the part, and the attribute of its relationships that has the whole.
type Path = (&'static AttributeKey, &'static AttributeKey);

static AGGREGATION: [Path; 1] =
    [(IfcObjectDefinition::Decomposes, IfcRelAggregates::RelatingObject)];
/// IFC2X3 has one inverse attribute for nesting and aggregation.
static NESTING: [Path; 2] = [
    (IfcObjectDefinition::Nests, IfcRelNests::RelatingObject),
    (IfcObjectDefinition::Decomposes, IfcRelNests::RelatingObject),
];
static CONTAINMENT: [Path; 1] =
    [(any::ContainedInStructure, IfcRelContainedInSpatialStructure::RelatingStructure)];
static OPENING: [Path; 2] = [
    (IfcElement::FillsVoids, IfcRelFillsElement::RelatingOpeningElement),
    (IfcFeatureElementSubtraction::VoidsElements, IfcRelVoidsElement::RelatingBuildingElement),
];
static GROUPING: [Path; 1] =
    [(IfcObjectDefinition::HasAssignments, IfcRelAssignsToGroup::RelatingGroup)];
