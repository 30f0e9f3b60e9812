//! Property sets and quantity sets: whose they are, and what they hold.

use crate::{Instance, Value, data::schema::Attribute, ifc::names::*};

impl<'m> Instance<'m> {
    /// The sets that are attached to this very object, type object, material or profile.
    pub(crate) fn own_sets(self) -> impl Iterator<Item = Instance<'m>> {
        let of_material = self.many(any::HasProperties).filter(|set| set.is(IfcExtendedProperties));
        self.related(any::IsDefinedBy, IfcRelDefinesByProperties::RelatingPropertyDefinition)
            .chain(self.many(IfcTypeObject::HasPropertySets))
            .chain(of_material)
    }
}

/// The objects that a set is attached to.
pub fn owners(set: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    let relationships = set
        .many(IfcPropertySetDefinition::DefinesOccurrence)
        .chain(set.many(IfcPropertySetDefinition::PropertyDefinitionOf));
    relationships
        .flat_map(|relationship| relationship.many(IfcRelDefinesByProperties::RelatedObjects))
        .chain(set.many(IfcPropertySetDefinition::DefinesType))
        .chain(set.many(IfcMaterialProperties::Material))
        .chain(set.many(IfcProfileProperties::ProfileDefinition))
}

/// The attribute in which a set or a complex property holds its members.
pub fn members_attribute(holder: Instance<'_>) -> Option<&'static AttributeKey> {
    let attributes = [
        IfcPropertySet::HasProperties,
        IfcElementQuantity::Quantities,
        IfcComplexProperty::HasProperties,
        IfcPhysicalComplexQuantity::HasQuantities,
        IfcExtendedProperties::Properties,
    ];
    attributes.into_iter().find(|attribute| holder.has(attribute))
}

/// The properties or quantities of a set or a complex property.
pub fn members(holder: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    members_attribute(holder).into_iter().flat_map(move |attribute| holder.many(attribute))
}

/// The attributes that are set, if `set` is one whose properties are attributes.
pub fn predefined(set: Instance<'_>) -> impl Iterator<Item = (&'static Attribute, Value<'_>)> {
    /// Those of `IfcRoot`.
    const INHERITED: usize = 4;
    let is_predefined = set.is(IfcPropertySetDefinition) && members_attribute(set).is_none();
    let attributes = if is_predefined { set.attributes() } else { &[] };
    let all = attributes.iter().copied().zip(set.values()).skip(INHERITED);
    all.filter(|(_, value)| !matches!(value, Value::Unset))
}
