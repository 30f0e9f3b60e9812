//! Property sets and quantity sets: whose they are, and what they hold.

use crate::{Instance, Value, data::schema::Attribute, ifc::names::*};

impl<'m> Instance<'m> {
    /// The sets that are attached to this very object, type object, material or profile.
    #[inline]
    pub(crate) fn own_sets(self) -> impl Iterator<Item = Instance<'m>> {
        let of_material = self.many(any::HasProperties).filter(|set| set.is(IfcExtendedProperties));
        // IFC2X3 has no inverse attribute for the sets of materials and profiles.
        let has_no_inverse =
            (self.is(IfcMaterial) || self.is(IfcProfileDef)) && !self.has(any::HasProperties);
        let referrers = has_no_inverse.then(|| self.referrers()).into_iter().flatten();
        self.related(any::IsDefinedBy, IfcRelDefinesByProperties::RelatingPropertyDefinition)
            .chain(self.many(IfcTypeObject::HasPropertySets))
            .chain(of_material)
            .chain(referrers.filter(move |&set| owners(set).any(|owner| owner == self)))
    }

    /// What one of its sets holds for this very object. IFC2X3 lets a relationship override members.
    #[inline]
    pub(crate) fn members_of(self, set: Instance<'m>) -> Vec<Instance<'m>> {
        let mut all: Vec<_> = members(set).collect();
        for overriding in self.overrides_of(set) {
            match all.iter_mut().find(|member| member.label() == overriding.label()) {
                Some(member) => *member = overriding,
                None => all.push(overriding),
            }
        }
        all
    }

    #[inline]
    pub(crate) fn overrides_of(self, set: Instance<'m>) -> impl Iterator<Item = Instance<'m>> {
        let relationships = (!self.has(IfcObject::IsTypedBy)).then(|| self.many(any::IsDefinedBy));
        relationships
            .unwrap_or_default()
            .filter(move |relationship| {
                relationship.one(IfcRelOverridesProperties::RelatingPropertyDefinition) == Some(set)
            })
            .flat_map(|relationship| {
                relationship.many(IfcRelOverridesProperties::OverridingProperties)
            })
    }
}

/// The objects that a set is attached to.
#[inline]
pub fn owners(set: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    let objects = IfcRelDefinesByProperties::RelatedObjects;
    (set.related(IfcPropertySetDefinition::DefinesOccurrence, objects))
        .chain(set.related(IfcPropertySetDefinition::PropertyDefinitionOf, objects))
        .chain(set.many(IfcPropertySetDefinition::DefinesType))
        .chain(set.many(IfcMaterialProperties::Material))
        .chain(set.many(IfcProfileProperties::ProfileDefinition))
}

/// The attribute in which a set or a complex property holds its members.
#[inline]
pub fn members_attribute(holder: Instance<'_>) -> Option<&'static AttributeKey> {
    let attributes = [
        IfcPropertySet::HasProperties,
        IfcElementQuantity::Quantities,
        IfcComplexProperty::HasProperties,
        IfcPhysicalComplexQuantity::HasQuantities,
        IfcExtendedProperties::Properties,
        IfcExtendedMaterialProperties::ExtendedProperties,
    ];
    attributes.into_iter().find(|attribute| holder.has(attribute))
}

/// The properties or quantities of a set or a complex property.
#[inline]
pub fn members(holder: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    members_attribute(holder).map(|attribute| holder.many(attribute)).unwrap_or_default()
}

/// The name of a set. Those of IFC2X3's materials and profiles have none, and go by their entity.
#[inline]
pub fn name(set: Instance<'_>) -> &str {
    if set.has(any::Name) { set.label().unwrap_or_default() } else { set.entity_name() }
}

/// The attributes that are set, if `set` is one whose properties are attributes.
#[inline]
pub fn predefined(set: Instance<'_>) -> impl Iterator<Item = (&'static Attribute, Value<'_>)> {
    // The first attributes say which set it is, and whose.
    let leading =
        [(IfcPropertySetDefinition, 4), (IfcMaterialProperties, 1), (IfcProfileProperties, 2)];
    let skipped = match leading.into_iter().find(|(entity, _)| set.is(entity)) {
        Some((_, count)) if members_attribute(set).is_none() => count,
        _ => usize::MAX,
    };
    let all = set.attributes().get(skipped..).unwrap_or_default().iter().copied();
    all.zip(set.values().skip(skipped)).filter(|(_, value)| !matches!(value, Value::Unset))
}
