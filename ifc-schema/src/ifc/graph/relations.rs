//! The objects that an object belongs to, and those that belong to it.

use rustc_hash::FxHashSet;

use crate::{Instance, ifc::names::*};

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
    pub fn type_object(self) -> Option<Instance<'m>> {
        // IFC2X3 has no inverse attribute just for it.
        let inverse =
            if self.has(IfcObject::IsTypedBy) { IfcObject::IsTypedBy } else { any::IsDefinedBy };
        self.related(inverse, IfcRelDefinesByType::RelatingType).next()
    }

    /// This object, and then its type object.
    pub(crate) fn and_type_object(self) -> impl Iterator<Item = Instance<'m>> {
        [self].into_iter().chain(self.type_object())
    }

    /// The spatial element that contains an element, or the assembly that it is part of.
    pub fn container(self) -> Option<Instance<'m>> {
        self.and_wholes().find_map(Instance::own_container)
    }

    /// The spatial element that lists this very element.
    pub(crate) fn own_container(self) -> Option<Instance<'m>> {
        self.related(
            any::ContainedInStructure,
            IfcRelContainedInSpatialStructure::RelatingStructure,
        )
        .next()
    }

    /// The storey that an element is in, directly or through a space or an assembly.
    pub fn storey(self) -> Option<Instance<'m>> {
        self.container()?.and_wholes().find(|whole| whole.is(IfcBuildingStorey))
    }

    /// The object that this one is a part of: an assembly, or the next level of the spatial structure.
    pub fn whole(self) -> Option<Instance<'m>> {
        self.related(IfcObjectDefinition::Decomposes, any::RelatingObject).next()
    }

    /// This object, the one that it is part of, and so on.
    pub(crate) fn and_wholes(self) -> impl Iterator<Item = Instance<'m>> {
        chain(self, Instance::whole)
    }

    /// The opening that a door, a window or another element fills.
    pub(crate) fn filled_opening(self) -> Option<Instance<'m>> {
        self.related(IfcElement::FillsVoids, IfcRelFillsElement::RelatingOpeningElement).next()
    }

    /// The element that an opening is in.
    pub(crate) fn voided_element(self) -> Option<Instance<'m>> {
        self.related(
            IfcFeatureElementSubtraction::VoidsElements,
            IfcRelVoidsElement::RelatingBuildingElement,
        )
        .next()
    }

    /// The predefined type that holds for an object: its type object's, unless that leaves it open.
    /// For `USERDEFINED`, it is the name that the user gave.
    pub fn predefined_type_name(self) -> Option<&'m str> {
        let own = |object: Instance<'m>| match object.item(any::PredefinedType)? {
            "NOTDEFINED" => None,
            "USERDEFINED" => {
                let given = object.text(any::ElementType).or(object.text(any::ObjectType));
                given.or(Some("USERDEFINED"))
            }
            item => Some(item),
        };
        self.type_object().and_then(own).or_else(|| own(self))
    }
}
