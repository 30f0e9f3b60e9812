//! Giving an object properties. What other objects share is copied, never changed.

use super::PropertyValue;
use crate::{
    Error, GlobalId, Id, Instance, Model, OwnedValue,
    ifc::graph::{
        properties::{BOUNDS, QUANTITY_SLOT},
        sets::{members, members_attribute, owners},
    },
    ifc::names::*,
};

impl<V> Model<V> {
    /// Sets one property or quantity of an object or a type object, and makes its set if need be.
    ///
    /// # Errors
    ///
    /// If `object` is not of this model or can have no sets, or a value cannot be written.
    pub fn set_property<E>(
        &mut self,
        object: Id<E>,
        set: &str,
        name: &str,
        value: PropertyValue,
    ) -> Result<(), Error> {
        self.write_properties(object.erase(), set, vec![(name, Some(value))])
    }

    /// `None` takes a property out of the object's own set.
    pub(super) fn write_properties(
        &mut self,
        object: Id,
        name: &str,
        values: Vec<(&str, Option<PropertyValue>)>,
    ) -> Result<(), Error> {
        self.store().index_of(object)?;
        let owner = self.instance(object).ok_or(Error::ForeignId)?;
        if owner.get("HasPropertySets").or(owner.get("IsDefinedBy")).is_none() {
            return Err(Error::Unsupported(format!(
                "sets cannot be written to an {}",
                owner.entity_name()
            )));
        }
        let old = owner
            .own_sets()
            .find(|it| it.label() == Some(name) && members_attribute(*it).is_some());
        let is_quantity =
            |it: &(&str, Option<PropertyValue>)| matches!(it.1, Some(PropertyValue::Quantity(..)));
        let entity = old
            .map_or(
                if values.iter().any(is_quantity) {
                    "IfcElementQuantity"
                } else {
                    "IfcPropertySet"
                },
                |it| it.entity_name(),
            )
            .to_owned();
        let holder = old
            .and_then(members_attribute)
            .map(AttributeKey::name)
            .unwrap_or(if entity == "IfcPropertySet" { "HasProperties" } else { "Quantities" });
        if values.iter().any(|it| it.1.is_some() && is_quantity(it) != (holder == "Quantities")) {
            return Err(Error::InvalidValue(format!(
                "{name} must hold either properties or quantities"
            )));
        }
        let is_written = |it: &Instance<'_>| values.iter().any(|value| Some(value.0) == it.label());
        let (replaced, kept): (Vec<_>, Vec<_>) =
            old.into_iter().flat_map(members).partition(is_written);
        let [replaced, mut list] =
            [replaced, kept].map(|all| all.into_iter().map(Instance::to_id).collect::<Vec<Id>>());
        let (is_shared, history) = (
            old.is_some_and(|it| is_shared(it, owner)),
            OwnedValue::from(owner.get("OwnerHistory")),
        );
        let old = old.map(Instance::to_id);

        for (name, value) in values {
            let previous = replaced
                .iter()
                .copied()
                .find(|&it| self.instance(it).is_some_and(|it| it.label() == Some(name)));
            list.extend(value.map(|it| self.property_instance(name, it, previous)).transpose()?);
        }
        match old {
            Some(old) if !is_shared && !list.is_empty() => self.set(old, holder, list)?,
            _ => {
                let root = || {
                    [
                        ("GlobalId", GlobalId::random().to_string().into()),
                        ("OwnerHistory", history.clone()),
                    ]
                };
                let new = (!list.is_empty()).then(|| {
                    self.create(
                        &entity,
                        root().into_iter().chain([("Name", name.into()), (holder, list.into())]),
                    )
                });
                self.swap_set(object, old, new.transpose()?, root())?;
            }
        }
        // What nothing refers to any more would only be in the way.
        old.filter(|_| !is_shared).into_iter().chain(replaced).for_each(|it| _ = self.remove(it));
        Ok(())
    }

    /// Keeps the instance of a property whose value stays, and else its unit and description.
    fn property_instance(
        &mut self,
        name: &str,
        value: PropertyValue,
        previous: Option<Id>,
    ) -> Result<Id, Error> {
        let previous = previous.and_then(|it| self.instance(it));
        let property = previous.map(|instance| super::Property {
            set: "",
            name: "",
            instance,
            is_inherited: false,
        });
        if let Some(same) = property.filter(|it| it.value() == value) {
            return Ok(same.instance.to_id());
        }
        let stored = |it: Instance<'_>| {
            (
                it.entity_name().to_owned(),
                it.attributes()
                    .iter()
                    .map(|it| it.name)
                    .zip(it.values().map(OwnedValue::from))
                    .collect::<Vec<_>>(),
            )
        };
        let previous = previous.map(stored);
        let (entity, mut attributes): (&str, Vec<(&str, OwnedValue)>) = match &value {
            PropertyValue::Single(value) => {
                ("IfcPropertySingleValue", vec![("NominalValue", value.clone())])
            }
            PropertyValue::Enumerated(all) => {
                ("IfcPropertyEnumeratedValue", vec![("EnumerationValues", all.clone().into())])
            }
            PropertyValue::List(all) => {
                ("IfcPropertyListValue", vec![("ListValues", all.clone().into())])
            }
            PropertyValue::Reference(id) => {
                ("IfcPropertyReferenceValue", vec![("PropertyReference", (*id).into())])
            }
            PropertyValue::Bounded(bounds) => {
                // IFC2X3 has no set point.
                let all = BOUNDS.map(AttributeKey::name).into_iter().zip(bounds.clone());
                (
                    "IfcPropertyBoundedValue",
                    all.filter(|it| it.0 != BOUNDS[2].name() || it.1 != OwnedValue::Unset)
                        .collect(),
                )
            }
            PropertyValue::Table(rows) => {
                let (defining, defined): (Vec<OwnedValue>, Vec<OwnedValue>) =
                    rows.iter().cloned().unzip();
                (
                    "IfcPropertyTableValue",
                    vec![("DefiningValues", defining.into()), ("DefinedValues", defined.into())],
                )
            }
            PropertyValue::Complex(parts) => {
                let parts = parts
                    .iter()
                    .map(|(name, value)| self.property_instance(name, value.clone(), None));
                (
                    "IfcComplexProperty",
                    vec![
                        ("UsageName", name.into()),
                        ("HasProperties", parts.collect::<Result<Vec<Id>, Error>>()?.into()),
                    ],
                )
            }
            PropertyValue::Quantity(entity, value) => {
                let schema = self.store().schema();
                let slot = schema.find(entity).and_then(|it| schema.slots(it).get(QUANTITY_SLOT));
                let slot = slot.ok_or_else(|| {
                    Error::UnknownName(format!("{entity:?} is no quantity of {}", schema.name))
                })?;
                let value = match (value, schema.underlying(slot.ty)) {
                    (OwnedValue::Real(count), crate::data::schema::Type::Integer)
                        if count.fract() == 0.0 =>
                    {
                        (*count as i64).into()
                    }
                    _ => value.clone(),
                };
                (entity, vec![(slot.name, value)])
            }
        };
        attributes.push(("Name", name.into()));
        let inherited = previous
            .filter(|it| it.0.eq_ignore_ascii_case(entity))
            .map(|it| it.1)
            .unwrap_or_default();
        self.create(
            entity,
            inherited.into_iter().filter(|it| it.0 != BOUNDS[2].name()).chain(attributes),
        )
    }

    /// Takes the set `old` from an object, and gives it `new`.
    fn swap_set(
        &mut self,
        object: Id,
        old: Option<Id>,
        new: Option<Id>,
        root: [(&str, OwnedValue); 2],
    ) -> Result<(), Error> {
        let owner = self.instance(object).ok_or(Error::ForeignId)?;
        let ids = |of: Instance<'_>, attribute: &AttributeKey, but: Option<Id>| -> Vec<Id> {
            of.many(attribute).map(Instance::to_id).filter(|&it| Some(it) != but).collect()
        };
        if owner.get("HasPropertySets").is_some() {
            let sets =
                [ids(owner, IfcTypeObject::HasPropertySets, old), Vec::from_iter(new)].concat();
            return self.set(object, "HasPropertySets", Some(sets).filter(|it| !it.is_empty()));
        }
        let mut attached = Vec::from_iter(new);
        let holds_old = |it: &Instance<'_>| {
            it.many(IfcRelDefinesByProperties::RelatingPropertyDefinition)
                .any(|set| Some(set.to_id()) == old)
        };
        let ends = |it: Instance<'_>| {
            (
                it.to_id(),
                ids(it, IfcRelDefinesByProperties::RelatedObjects, Some(object)),
                ids(it, IfcRelDefinesByProperties::RelatingPropertyDefinition, old),
            )
        };
        for (relation, others, siblings) in
            owner.many(any::IsDefinedBy).filter(holds_old).map(ends).collect::<Vec<_>>()
        {
            if others.is_empty() {
                self.detach_and_remove(relation).map(drop)
            } else {
                self.set(relation, "RelatedObjects", others)
            }?;
            attached.extend(siblings);
        }
        for set in attached {
            let ends = [
                ("GlobalId", GlobalId::random().to_string().into()),
                ("RelatedObjects", [object].into()),
                ("RelatingPropertyDefinition", set.into()),
            ];
            self.create("IfcRelDefinesByProperties", root.clone().into_iter().chain(ends))?;
        }
        Ok(())
    }
}

fn is_shared(set: Instance<'_>, owner: Instance<'_>) -> bool {
    owners(set).any(|it| it != owner)
}
