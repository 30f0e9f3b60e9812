//! The steps through a model that IFC's logic takes again and again.

use crate::{Instance, Value};

impl<'m> Instance<'m> {
    /// The instance that an attribute refers to.
    pub(crate) fn one(self, attribute: &str) -> Option<Instance<'m>> {
        self.get(attribute)?.as_instance()
    }

    /// The instances that an attribute refers to, be it one or an aggregate of them.
    pub(crate) fn many(self, attribute: &str) -> impl Iterator<Item = Instance<'m>> + use<'m> {
        let value = self.get(attribute).unwrap_or(Value::Unset);
        let elements = value.as_aggregate().into_iter().flatten();
        elements.chain([value]).filter_map(Value::as_instance)
    }

    /// Follows an inverse attribute to its relationships, and those to their other end.
    pub(crate) fn related(
        self,
        inverse: &str,
        end: &'static str,
    ) -> impl Iterator<Item = Instance<'m>> + use<'m> {
        self.many(inverse).flat_map(move |it| it.many(end))
    }

    pub(crate) fn item(self, attribute: &str) -> Option<&'m str> {
        self.get(attribute)?.as_item()
    }

    /// The type object of an occurrence. IFC2X3 has no inverse attribute just for it.
    pub fn type_object(self) -> Option<Instance<'m>> {
        self.related("IsTypedBy", "RelatingType")
            .chain(self.related("IsDefinedBy", "RelatingType"))
            .next()
    }

    /// The spatial element that contains an element, or the assembly that it is part of.
    pub fn container(self) -> Option<Instance<'m>> {
        self.and_wholes()
            .find_map(|it| it.related("ContainedInStructure", "RelatingStructure").next())
    }

    /// The storey that an element is in, directly or through a space or an assembly.
    pub fn storey(self) -> Option<Instance<'m>> {
        self.container()?.and_wholes().find(|it| it.is_of("IfcBuildingStorey"))
    }

    /// This object, the one that it is part of, and so on. A cycle ends too.
    pub(crate) fn and_wholes(self) -> impl Iterator<Item = Instance<'m>> {
        std::iter::successors(Some(self), |it| it.related("Decomposes", "RelatingObject").next())
            .take(64)
    }

    /// The predefined type that holds for an object: its type object's, unless that leaves it open.
    /// For `USERDEFINED`, it is the name that the user gave.
    pub fn predefined_type_name(self) -> Option<&'m str> {
        let own = |it: Instance<'m>| match it.item("PredefinedType")? {
            "NOTDEFINED" => None,
            "USERDEFINED" => it
                .stored_text("ElementType")
                .or(it.stored_text("ObjectType"))
                .or(Some("USERDEFINED")),
            item => Some(item),
        };
        self.type_object().and_then(own).or_else(|| own(self))
    }
}
