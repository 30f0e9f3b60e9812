//! The instance that holds a new value of a property.

use super::{Property, PropertyValue};
use crate::{
    Error, Id, Instance, Model, OwnedValue, Value,
    data::schema::{Schema, Type, TypeId},
    ifc::{
        graph::{
            properties::{BOUNDS, QUANTITY_SLOT},
            units::unit_type,
        },
        names::*,
    },
};

/// A member of a set, planned while the model is only read.
pub enum Member {
    Kept(Id),
    New {
        entity: &'static str,
        /// A later one takes the place of an earlier one with its name.
        attributes: Vec<(&'static str, OwnedValue)>,
        /// For a complex property: the attribute that holds its parts, and those.
        parts: Option<(&'static AttributeKey, Vec<Member>)>,
    },
}

impl PropertyValue {
    #[inline]
    pub(super) fn is_quantity(&self) -> bool {
        match self {
            Self::Complex(parts) => parts.iter().any(|(_, part)| part.is_quantity()),
            _ => matches!(self, Self::Quantity(..)),
        }
    }
}

impl Member {
    /// Keeps the instance of a property whose value stays, and else what still applies of it.
    #[inline]
    pub fn plan(
        schema: &'static Schema,
        name: &str,
        value: &PropertyValue,
        previous: Option<Property<'_>>,
    ) -> Result<Self, Error> {
        if let Some(same) = previous.filter(|previous| previous.value() == *value) {
            return Ok(Self::Kept(same.instance.to_id()));
        }
        let (entity, values) = form(schema, value)?;
        values.iter().try_for_each(|(_, value)| check_type_names(schema, value))?;

        let (mut attributes, mut parts) = (Vec::new(), None);
        if let PropertyValue::Complex(named) = value {
            let (usage, holder) = match value.is_quantity() {
                true => (
                    IfcPhysicalComplexQuantity::Discrimination,
                    IfcPhysicalComplexQuantity::HasQuantities,
                ),
                false => (IfcComplexProperty::UsageName, IfcComplexProperty::HasProperties),
            };
            if named.iter().any(|(_, part)| part.is_quantity() != value.is_quantity()) {
                return Err(Error::InvalidValue(format!(
                    "{name} must hold either properties or quantities"
                )));
            }
            let old_parts = previous.map(|previous| previous.parts()).unwrap_or_default();
            let plan = |(name, part): &(String, PropertyValue)| {
                Self::plan(
                    schema,
                    name,
                    part,
                    old_parts.iter().copied().find(|old| old.name == name),
                )
            };
            attributes.push((usage.name(), name.into()));
            parts = Some((holder, named.iter().map(plan).collect::<Result<_, _>>()?));
        }
        if let Some(previous) = previous {
            attributes.extend(carried_over(previous.instance, entity, &values));
        }
        attributes.extend(values);
        attributes.push((any::Name.name(), name.into()));
        Ok(Self::New { entity, attributes, parts })
    }

    pub fn create<V>(self, model: &mut Model<V>) -> Result<Id, Error> {
        match self {
            Self::Kept(id) => Ok(id),
            Self::New { entity, mut attributes, parts } => {
                if let Some((holder, parts)) = parts {
                    let parts = parts.into_iter().map(|part| part.create(model));
                    attributes.push((holder.name(), parts.collect::<Result<OwnedValue, _>>()?));
                }
                model.create(entity, attributes)
            }
        }
    }
}

type Attributes = Vec<(&'static str, OwnedValue)>;

/// The entity that holds such a value, and the attributes that it fills.
#[inline]
fn form(
    schema: &'static Schema,
    value: &PropertyValue,
) -> Result<(&'static str, Attributes), Error> {
    // A list that may be left out must not be empty.
    let list = |all: Vec<OwnedValue>| OwnedValue::from(Some(all).filter(|all| !all.is_empty()));
    let (entity, values): (&TypeKey, Vec<(&AttributeKey, OwnedValue)>) = match value {
        PropertyValue::Single(value) => {
            (IfcPropertySingleValue, vec![(IfcPropertySingleValue::NominalValue, value.clone())])
        }
        PropertyValue::Enumerated(all) => (
            IfcPropertyEnumeratedValue,
            vec![(IfcPropertyEnumeratedValue::EnumerationValues, list(all.clone()))],
        ),
        PropertyValue::List(all) => {
            (IfcPropertyListValue, vec![(IfcPropertyListValue::ListValues, list(all.clone()))])
        }
        PropertyValue::Reference(id) => (
            IfcPropertyReferenceValue,
            vec![(IfcPropertyReferenceValue::PropertyReference, (*id).into())],
        ),
        PropertyValue::Bounded(bounds) => {
            // IFC2X3 has no set point, so only those that are set are named.
            let all = BOUNDS.into_iter().zip(bounds.clone());
            (
                IfcPropertyBoundedValue,
                all.filter(|(_, bound)| *bound != OwnedValue::Unset).collect(),
            )
        }
        PropertyValue::Table(rows) => {
            let (defining, defined) = rows.iter().cloned().unzip();
            let columns = vec![
                (IfcPropertyTableValue::DefiningValues, list(defining)),
                (IfcPropertyTableValue::DefinedValues, list(defined)),
            ];
            (IfcPropertyTableValue, columns)
        }
        PropertyValue::Complex(_) if value.is_quantity() => {
            (IfcPhysicalComplexQuantity, Vec::new())
        }
        PropertyValue::Complex(_) => (IfcComplexProperty, Vec::new()),
        PropertyValue::Quantity(entity, value) => return quantity(schema, entity, value),
    };
    Ok((entity.name(), values.into_iter().map(|(key, value)| (key.name(), value)).collect()))
}

#[inline]
fn quantity(
    schema: &'static Schema,
    entity: &str,
    value: &OwnedValue,
) -> Result<(&'static str, Attributes), Error> {
    let quantities = || {
        members_of_type(schema, IfcPhysicalSimpleQuantity)
            .filter(|&id| schema.slots(id).len() > QUANTITY_SLOT)
    };
    let Some(id) = schema.find(entity).filter(|&id| {
        is_a(schema, id, IfcPhysicalSimpleQuantity) && schema.slots(id).len() > QUANTITY_SLOT
    }) else {
        let known = quantities().map(|id| schema.declaration(id).name());
        return Err(Error::unknown(format!("quantity of {}", schema.name), entity, known));
    };
    let slot = schema.slots(id)[QUANTITY_SLOT];
    let value = match (value, schema.underlying(slot.ty)) {
        (OwnedValue::Real(count), Type::Integer) if count.fract() == 0.0 => (*count as i64).into(),
        _ => value.clone(),
    };
    Ok((schema.declaration(id).name(), vec![(slot.name, value)]))
}

#[inline]
fn is_a(schema: &'static Schema, id: TypeId, key: &TypeKey) -> bool {
    key.find(schema).is_some_and(|other| id != other && schema.is_a(id, other))
}

#[inline]
fn members_of_type(schema: &'static Schema, key: &TypeKey) -> impl Iterator<Item = TypeId> {
    schema.declarations().map(|(id, _)| id).filter(move |&id| is_a(schema, id, key))
}

#[inline]
fn check_type_names(schema: &'static Schema, value: &OwnedValue) -> Result<(), Error> {
    match value {
        OwnedValue::Aggregate(all) => {
            all.iter().try_for_each(|element| check_type_names(schema, element))
        }
        OwnedValue::Typed(name, _)
            if !schema.find(name).is_some_and(|id| is_a(schema, id, IfcValue)) =>
        {
            let known = members_of_type(schema, IfcValue).map(|id| schema.declaration(id).name());
            Err(Error::unknown(
                format!("type that a property of {} can hold", schema.name),
                name,
                known,
            ))
        }
        _ => Ok(()),
    }
}

/// What an instance of `entity` with the new `values` keeps of the one that it replaces.
#[inline]
fn carried_over(previous: Instance<'_>, entity: &str, values: &Attributes) -> Attributes {
    let all = previous.attributes().iter().map(|attribute| attribute.name).zip(previous.values());
    let is_description =
        |name: &str| [any::Description, any::Specification].iter().any(|key| key.name() == name);
    let still_applies = |name: &str| {
        let column = |key: &AttributeKey| {
            has_same_measure(previous, values.iter().filter(|(name, _)| *name == key.name()))
        };
        match name {
            _ if previous.entity_name() != entity => is_description(name),
            _ if BOUNDS.iter().any(|bound| bound.name() == name) => false,
            _ if name == IfcPropertyTableValue::DefiningUnit.name() => {
                column(IfcPropertyTableValue::DefiningValues)
            }
            _ if name == IfcPropertyTableValue::DefinedUnit.name() => {
                column(IfcPropertyTableValue::DefinedValues)
            }
            _ if name == any::Unit.name()
                || name == IfcPropertyEnumeratedValue::EnumerationReference.name() =>
            {
                has_same_measure(previous, values.iter())
            }
            _ => true,
        }
    };
    all.filter(|&(name, _)| still_applies(name)).map(|(name, value)| (name, value.into())).collect()
}

/// Whether the unit of the old values suits the new ones. A length's does not suit a label.
fn has_same_measure<'v>(
    previous: Instance<'_>,
    values: impl Iterator<Item = &'v (&'static str, OwnedValue)>,
) -> bool {
    #[inline]
    fn measure(value: &OwnedValue) -> Option<String> {
        match value {
            OwnedValue::Typed(name, _) => Some(unit_type(name)),
            OwnedValue::Aggregate(all) => measure(all.first()?),
            _ => None,
        }
    }
    let bounds = || BOUNDS.iter().find_map(|bound| measure(&previous.value(bound).into()));
    values.into_iter().all(|(name, value)| {
        let old = measure(&previous.get(name).unwrap_or(Value::Unset).into()).or_else(bounds);
        old.zip(measure(value)).is_none_or(|(old, new)| old == new)
    })
}
