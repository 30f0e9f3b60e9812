//! What each reference means to the instance that holds it.
//!
//! Most instances use what they refer to. An *attachment*, such as a relationship, a style or a layer,
//! is there for the sake of its *subjects*: it does not keep them in a model, and goes when they go.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::{
    Instance,
    data::store::{Scope, Store},
    ifc::names::*,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tie {
    /// The holder needs the target.
    Use,
    /// The holder means nothing without the target or, of a list, without one of the targets.
    Subject,
    /// Neither needs the other.
    Mention,
}

/// The ends of a relationship are its subjects, but for these and for what is associated.
static USED_ENDS: &[&AttributeKey] = &[
    IfcConstraintAggregationRelationship::RelatedConstraints,
    IfcExternalReferenceRelationship::RelatingReference,
    IfcPropertyConstraintRelationship::RelatingConstraint,
    IfcRelAdheresToElement::RelatingElement,
    IfcRelAggregates::RelatingObject,
    IfcRelAssignsToGroup::RelatingGroup,
    IfcRelConnectsPortToElement::RelatedElement,
    IfcRelConnectsStructuralActivity::RelatingElement,
    IfcRelContainedInSpatialStructure::RelatingStructure,
    IfcRelDeclares::RelatingContext,
    IfcRelDefinesByProperties::RelatingPropertyDefinition,
    IfcRelDefinesByTemplate::RelatingTemplate,
    IfcRelDefinesByType::RelatingType,
    IfcRelNests::RelatingObject,
    IfcRelProjectsElement::RelatingElement,
    IfcRelVoidsElement::RelatingBuildingElement,
    IfcResourceApprovalRelationship::RelatingApproval,
    IfcResourceConstraintRelationship::RelatingConstraint,
];

/// The subjects that are not named as the ends of a relationship are.
static OTHER_SUBJECTS: &[&AttributeKey] = &[
    IfcAppliedValueRelationship::ComponentOfTotal,
    IfcApprovalActorRelationship::Approval,
    IfcApprovalPropertyRelationship::ApprovedProperties,
    IfcConstraintClassificationRelationship::ClassifiedConstraint,
    IfcCoordinateOperation::SourceCRS,
    IfcDocumentInformation::DocumentReferences,
    IfcGeometricRepresentationSubContext::ParentContext,
    IfcIndexedColourMap::MappedTo,
    IfcIndexedTextureMap::MappedTo,
    IfcLibraryInformation::LibraryReference,
    IfcMaterialClassificationRelationship::ClassifiedMaterial,
    IfcMaterialDefinitionRepresentation::RepresentedMaterial,
    IfcMaterialProperties::Material,
    IfcPresentationLayerAssignment::AssignedItems,
    IfcProfileProperties::ProfileDefinition,
    IfcPropertyDependencyRelationship::DependantProperty,
    IfcPropertyDependencyRelationship::DependingProperty,
    IfcReferencesValueDocument::ReferencingValues,
    IfcRelConnectsWithRealizingElements::RealizingElements,
    IfcShapeAspect::PartOfProductDefinitionShape,
    IfcStyledItem::Item,
    IfcTextureMap::MappedTo,
    IfcTimeSeriesReferenceRelationship::ReferencedTimeSeries,
    IfcWellKnownText::CoordinateReferenceSystem,
];

static MENTIONS: &[&AttributeKey] = &[
    IfcRelConnectsPorts::RealizingElement,
    IfcRelInteractionRequirements::LocationOfInteraction,
    IfcRelInterferesElements::InterferenceSpace,
    IfcRelSpaceBoundary1stLevel::ParentBoundary,
    IfcRelSpaceBoundary2ndLevel::CorrespondingBoundary,
];

/// The inverse attributes of which a `WHERE` rule, and not a bound, demands that one has a member.
static DEMANDED_INVERSES: &[&AttributeKey] = &[
    IfcDoorLiningProperties::DefinesType,
    IfcDoorPanelProperties::DefinesType,
    IfcGridAxis::PartOfU,
    IfcGridAxis::PartOfV,
    IfcGridAxis::PartOfW,
    IfcSlabElementedCase::IsDecomposedBy,
    IfcWallElementedCase::IsDecomposedBy,
    IfcWindowLiningProperties::DefinesType,
    IfcWindowPanelProperties::DefinesType,
];

/// What holds for all instances of one kind.
#[derive(Clone, Default)]
pub struct Nature {
    /// By slot. It is empty unless they are attachments.
    ties: Vec<Tie>,
    /// Whether they are in a model for their own sake, and not only for as long as they are used.
    is_independent: bool,
    /// Whether they have [`keepers`].
    pub has_keepers: bool,
    pub is_local_placement: bool,
}

impl Nature {
    fn of(sample: Instance<'_>) -> Self {
        let layout = sample.layout();
        // IFC2X3 has no supertype for the relationships between resources.
        let is_relationship = sample.is(IfcRelationship) || layout.name.ends_with("Relationship");
        let tie_by_name = |name: &str| {
            let is_associated = sample.is(IfcRelAssociates) && name.starts_with("Relating");
            let is_end = is_relationship && name.starts_with("Relat") && !is_associated;
            if is_end { Tie::Subject } else { Tie::Use }
        };
        let mut ties: Vec<Tie> = layout.slots.iter().map(|slot| tie_by_name(slot.name)).collect();
        let listed =
            [(USED_ENDS, Tie::Use), (OTHER_SUBJECTS, Tie::Subject), (MENTIONS, Tie::Mention)];
        for (attributes, tie) in listed {
            let own = attributes.iter().filter(|attribute| sample.has(attribute));
            own.filter_map(|attribute| layout.member(attribute.name())?.slot)
                .for_each(|slot| ties[slot] = tie);
        }
        if !ties.contains(&Tie::Subject) {
            ties.clear();
        }
        let serves_others = sample.is(IfcTypeObject) || sample.is(IfcGroup);
        Self {
            ties,
            is_independent: sample.is(IfcRepresentationContext)
                || sample.is(IfcObjectDefinition) && !serves_others,
            is_local_placement: sample.is(IfcLocalPlacement),
            has_keepers: layout.bounded_inverses.iter().any(|inverse| inverse.least > 0)
                || DEMANDED_INVERSES.iter().any(|inverse| sample.has(inverse)),
        }
    }

    pub fn is_attachment(&self) -> bool {
        !self.ties.is_empty()
    }

    pub fn tie(&self, slot: usize) -> Tie {
        self.ties.get(slot).copied().unwrap_or(Tie::Use)
    }
}

/// The referrers of which an instance needs one to be valid, such as the grid of an axis.
pub fn keepers(instance: Instance<'_>) -> impl Iterator<Item = u32> {
    let store = instance.scope.store();
    let bounded = instance.layout().bounded_inverses.iter().filter(|inverse| inverse.least > 0);
    let by_bound = bounded.flat_map(move |inverse| store.inverse(instance.index, inverse.role));
    let by_rule = DEMANDED_INVERSES.iter().flat_map(move |inverse| instance.many(inverse));
    by_bound.map(|keeper| keeper.get().low()).chain(by_rule.map(|keeper| keeper.index))
}

/// The ties of one model.
pub struct Ties<'m> {
    pub scope: &'m Scope<'m>,
    pub store: &'m Store,
    /// By kind.
    natures: Vec<Nature>,
    /// Subject and attachment, sorted.
    attachments: Vec<(u32, u32)>,
    /// By index. It spares most instances the search in `attachments`.
    is_subject: Vec<bool>,
}

impl<'m> Ties<'m> {
    pub fn of(scope: &'m Scope<'m>) -> Self {
        let store = scope.store();
        let mut natures: Vec<Option<Nature>> = vec![None; store.kinds.len()];
        let mut holders = Vec::new();
        for index in store.indices() {
            let nature = natures[usize::from(store.kind(index).0)]
                .get_or_insert_with(|| Nature::of(scope.instance(index)));
            holders.extend(nature.is_attachment().then_some(index));
        }
        let mut ties = Self {
            scope,
            store,
            natures: natures.into_iter().map(Option::unwrap_or_default).collect(),
            attachments: Vec::new(),
            is_subject: vec![false; store.heads.len()],
        };
        let mut attachments = Vec::new();
        for holder in holders {
            ties.targets(holder, Tie::Subject, &mut |subject| attachments.push((subject, holder)));
        }
        attachments.sort_unstable();
        attachments.iter().for_each(|&(subject, _)| ties.is_subject[subject as usize] = true);
        Self { attachments, ..ties }
    }

    #[inline]
    pub fn nature(&self, index: u32) -> &Nature {
        &self.natures[usize::from(self.store.kind(index).0)]
    }

    /// Calls `visit` with each instance that `holder` has such a tie to.
    #[inline]
    pub fn targets(&self, holder: u32, tie: Tie, visit: &mut impl FnMut(u32)) {
        let nature = self.nature(holder);
        for (slot, value) in self.store.values(holder).iter().enumerate() {
            if nature.tie(slot) == tie {
                self.store.targets(value.get(), visit);
            }
        }
    }

    #[inline]
    pub fn attachments(&self, subject: u32) -> impl Iterator<Item = u32> {
        let start = match self.is_subject[subject as usize] {
            true => self.attachments.partition_point(|&(other, _)| other < subject),
            false => self.attachments.len(),
        };
        let pairs =
            self.attachments[start..].iter().take_while(move |(other, _)| *other == subject);
        pairs.map(|&(_, attachment)| attachment)
    }

    /// The instances that are not there for the sake of others: the objects, what a project or a
    /// library declares, and whatever nothing uses.
    pub fn roots(&self) -> Vec<u32> {
        let flags = Vec::from_iter(self.store.heads.iter().map(|_| AtomicBool::new(false)));
        self.store.blocks().map(|range| {
            for index in self.store.live(range) {
                self.targets(index, Tie::Use, &mut |used| {
                    flags[used as usize].store(true, Relaxed)
                });
            }
        });
        let is_used: Vec<bool> = flags.into_iter().map(AtomicBool::into_inner).collect();
        let mut serves = is_used.clone();
        for &(subject, attachment) in &self.attachments {
            serves[attachment as usize] = true;
            // An attachment that is itself used, such as an annotation's styled curve, uses its subjects.
            serves[subject as usize] |= is_used[attachment as usize];
        }
        for declaration in self.scope.all(IfcRelDeclares) {
            let declared = declaration.many(IfcRelDeclares::RelatedDefinitions);
            declared.for_each(|definition| serves[definition.index as usize] = false);
        }
        let is_root = |&index: &u32| !serves[index as usize] || self.nature(index).is_independent;
        self.store.indices().filter(is_root).collect()
    }
}
