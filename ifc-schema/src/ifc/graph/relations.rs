//! The objects that an object belongs to, and those that belong to it.

use rustc_hash::FxHashSet;

use crate::{Instance, ifc::names::*};

pub(crate) const USER_DEFINED: &str = "USERDEFINED";
const NOT_DEFINED: &str = "NOTDEFINED";

/// `first`, what `next` leads to from there, and so on. It ends before it would repeat itself.
pub(super) fn chain<'m>(
    first: Instance<'m>,
    next: impl Fn(Instance<'m>) -> Option<Instance<'m>>,
) -> impl Iterator<Item = Instance<'m>> {
    let mut seen = FxHashSet::default();
    std::iter::successors(Some(first), move |&current| next(current))
        .take_while(move |link| seen.insert(link.index))
}

impl<'m> Instance<'m> {
    /// The type object of an occurrence.
    #[inline]
    pub fn type_object(self) -> Option<Instance<'m>> {
        // IFC2X3 has no inverse attribute just for it.
        let inverse =
            if self.has(IfcObject::IsTypedBy) { IfcObject::IsTypedBy } else { any::IsDefinedBy };
        self.related(inverse, IfcRelDefinesByType::RelatingType).next()
    }

    /// This object, and then its type object.
    #[inline]
    pub(crate) fn and_type_object(self) -> impl Iterator<Item = Instance<'m>> {
        [self].into_iter().chain(self.type_object())
    }

    /// The spatial element that contains an element, or the assembly or the host that it is part of.
    #[inline]
    pub fn container(self) -> Option<Instance<'m>> {
        self.and_parents().find_map(Instance::own_container)
    }

    /// The spatial element that lists this very element.
    #[inline]
    pub(crate) fn own_container(self) -> Option<Instance<'m>> {
        self.related(
            any::ContainedInStructure,
            IfcRelContainedInSpatialStructure::RelatingStructure,
        )
        .next()
    }

    /// The storey that an element, an opening or a space is in, directly or through others.
    #[inline]
    pub fn storey(self) -> Option<Instance<'m>> {
        self.and_parents().skip(1).find(|parent| parent.is(IfcBuildingStorey))
    }

    /// The object that this one is a part of: an assembly, or the next level of the spatial structure.
    #[inline]
    pub fn whole(self) -> Option<Instance<'m>> {
        self.related(IfcObjectDefinition::Decomposes, IfcRelAggregates::RelatingObject).next()
    }

    /// The object that this one is nested in. IFC2X3 has no inverse attribute just for it.
    #[inline]
    pub(crate) fn nest(self) -> Option<Instance<'m>> {
        let inverses = [IfcObjectDefinition::Nests, IfcObjectDefinition::Decomposes];
        inverses
            .into_iter()
            .find_map(|inverse| self.related(inverse, IfcRelNests::RelatingObject).next())
    }

    /// The next object on the way up to the project: the container, whole, nest or host.
    #[inline]
    pub fn parent(self) -> Option<Instance<'m>> {
        let hosts = [
            (IfcFeatureElementAddition::ProjectsElements, IfcRelProjectsElement::RelatingElement),
            (IfcSurfaceFeature::AdheresToElement, IfcRelAdheresToElement::RelatingElement),
            (IfcPort::ContainedIn, IfcRelConnectsPortToElement::RelatedElement),
        ];
        (self.own_container())
            .or_else(|| self.whole())
            .or_else(|| self.nest())
            .or_else(|| self.filled_opening())
            .or_else(|| self.voided_element())
            .or_else(|| {
                hosts.into_iter().find_map(|(inverse, end)| self.related(inverse, end).next())
            })
    }

    /// This object, its parent, and so on.
    #[inline]
    pub(crate) fn and_parents(self) -> impl Iterator<Item = Instance<'m>> {
        chain(self, Instance::parent)
    }

    /// This object, the one that it is part of, and so on.
    #[inline]
    pub(crate) fn and_wholes(self) -> impl Iterator<Item = Instance<'m>> {
        chain(self, Instance::whole)
    }

    /// The opening that a door, a window or another element fills.
    #[inline]
    pub(crate) fn filled_opening(self) -> Option<Instance<'m>> {
        self.related(IfcElement::FillsVoids, IfcRelFillsElement::RelatingOpeningElement).next()
    }

    /// The element that an opening is in.
    #[inline]
    pub(crate) fn voided_element(self) -> Option<Instance<'m>> {
        self.related(
            IfcFeatureElementSubtraction::VoidsElements,
            IfcRelVoidsElement::RelatingBuildingElement,
        )
        .next()
    }

    /// The predefined type that holds for an object: its type object's, unless that leaves it open.
    /// For `USERDEFINED`, it is the name that the user gave.
    #[inline]
    pub fn predefined_type_name(self) -> Option<&'m str> {
        let (item, given) = self.predefined_item()?;
        given.or(Some(item)).filter(|_| item != NOT_DEFINED)
    }

    /// The item of the predefined type that holds for an object, and the name that the user gave for
    /// `USERDEFINED`. It is the type object's, unless that leaves it open.
    #[inline]
    pub(crate) fn predefined_item(self) -> Option<(&'m str, Option<&'m str>)> {
        let type_object = self.type_object();
        let items = [type_object, Some(self)]
            .map(|owner| Some((owner?, owner?.item(any::PredefinedType)?)));
        let (owner, item) =
            items.into_iter().flatten().min_by_key(|&(_, item)| item == NOT_DEFINED)?;
        let given = |owner: Instance<'m>| {
            let attributes =
                [any::ElementType, any::ProcessType, any::ResourceType, any::ObjectType];
            attributes
                .into_iter()
                .find_map(|attribute| owner.text(attribute).filter(|name| !name.is_empty()))
        };
        Some((item, (item == USER_DEFINED).then(|| given(owner).or_else(|| given(self))).flatten()))
    }
}
