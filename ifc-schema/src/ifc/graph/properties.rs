//! The properties that hold for an object.

use rustc_hash::FxHashMap;

use super::sets::{members, predefined};
use crate::{
    Id, Instance, OwnedValue, Value,
    data::schema::{Attribute, Type},
    ifc::names::*,
};

/// A property or a quantity of an object.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Property<'m> {
    /// The name of its set.
    pub set: &'m str,
    /// Its name.
    pub name: &'m str,
    /// The `IfcProperty` or `IfcPhysicalQuantity`. For an attribute of a predefined set, such as
    /// `IfcDoorLiningProperties`, it is that set.
    pub instance: Instance<'m>,
    /// Whether the object has it from its type object.
    pub is_inherited: bool,
}

/// The value of a property. The values within name their types, as `IFCLABEL('a')` does.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum PropertyValue {
    /// One value, which may be unset.
    Single(OwnedValue),
    /// The chosen values of an enumeration.
    Enumerated(Vec<OwnedValue>),
    /// The lower bound, the upper bound and the set point.
    Bounded([OwnedValue; 3]),
    /// Values in order.
    List(Vec<OwnedValue>),
    /// Defining and defined values.
    Table(Vec<(OwnedValue, OwnedValue)>),
    /// An instance.
    Reference(Option<Id>),
    /// Properties or quantities, by name.
    Complex(Vec<(String, PropertyValue)>),
    /// The entity of a quantity, such as `IfcQuantityLength`, and its value.
    Quantity(String, OwnedValue),
}

pub static BOUNDS: [&AttributeKey; 3] = [
    IfcPropertyBoundedValue::LowerBoundValue,
    IfcPropertyBoundedValue::UpperBoundValue,
    IfcPropertyBoundedValue::SetPointValue,
];

/// Every simple quantity has its value after `Name`, `Description` and `Unit`.
pub const QUANTITY_SLOT: usize = 3;

impl PropertyValue {
    /// One value of the type with this name.
    pub fn single(type_name: &str, value: impl Into<OwnedValue>) -> Self {
        Self::Single(OwnedValue::typed(type_name, value))
    }

    /// `path` holds the complex properties around it, so that a cycle ends.
    fn of<'m>(property: Instance<'m>, path: &mut Vec<Instance<'m>>) -> Self {
        let get = |attribute: &AttributeKey| OwnedValue::from(property.value(attribute));
        let list = |attribute| {
            if let OwnedValue::Aggregate(all) = get(attribute) { all } else { Vec::new() }
        };
        if property.is(IfcPropertyEnumeratedValue) {
            Self::Enumerated(list(IfcPropertyEnumeratedValue::EnumerationValues))
        } else if property.is(IfcPropertyBoundedValue) {
            Self::Bounded(BOUNDS.map(get))
        } else if property.is(IfcPropertyListValue) {
            Self::List(list(IfcPropertyListValue::ListValues))
        } else if property.is(IfcPropertyTableValue) {
            let defining = list(IfcPropertyTableValue::DefiningValues);
            Self::Table(
                defining.into_iter().zip(list(IfcPropertyTableValue::DefinedValues)).collect(),
            )
        } else if property.is(IfcPropertyReferenceValue) {
            Self::Reference(
                property.one(IfcPropertyReferenceValue::PropertyReference).map(Instance::to_id),
            )
        } else if property.is(IfcComplexProperty) || property.is(IfcPhysicalComplexQuantity) {
            // Each is opened once, so shared parts cannot make the result grow without bound.
            let is_new = !path.contains(&property) && path.len() < 256;
            path.push(property);
            let named = |part: Instance<'m>| {
                (part.label().unwrap_or_default().to_owned(), Self::of(part, path))
            };
            Self::Complex(members(property).filter(|_| is_new).map(named).collect())
        } else if property.is(IfcPhysicalSimpleQuantity) {
            Self::Quantity(
                property.entity_name().to_owned(),
                property.values().nth(QUANTITY_SLOT).into(),
            )
        } else {
            Self::Single(get(IfcPropertySingleValue::NominalValue))
        }
    }
}

impl<'m> Property<'m> {
    /// Its whole value.
    pub fn value(&self) -> PropertyValue {
        let Some((attribute, value)) = self.attribute() else {
            return PropertyValue::of(self.instance, &mut Vec::new());
        };
        match (attribute.ty, value) {
            (_, Value::Instance(instance)) => PropertyValue::Reference(Some(instance.to_id())),
            (Type::Named(id), _) => {
                PropertyValue::single(self.instance.schema().declaration(id).name(), value)
            }
            _ => PropertyValue::Single(value.into()),
        }
    }

    fn attribute(&self) -> Option<(&'static Attribute, Value<'m>)> {
        predefined(self.instance).find(|it| it.0.name == self.name)
    }

    /// The properties within a complex one.
    pub fn parts(&self) -> Vec<Property<'m>> {
        members(self.instance)
            .map(|it| Property { name: it.label().unwrap_or_default(), instance: it, ..*self })
            .collect()
    }

    /// The value of a single property or a quantity.
    pub fn simple_value(&self) -> Option<Value<'m>> {
        if self.instance.is(IfcPhysicalSimpleQuantity) {
            self.instance.values().nth(QUANTITY_SLOT)
        } else {
            self.instance
                .read(IfcPropertySingleValue::NominalValue)
                .or_else(|| Some(self.attribute()?.1))
        }
    }
}

impl<'m> Instance<'m> {
    /// The properties and quantities that hold for an object: those of its type object, and its own.
    /// One of its own takes the place of one with the same name in a set of the same name.
    pub fn properties(self) -> Vec<Property<'m>> {
        let (mut all, mut places) = (Vec::new(), FxHashMap::default());
        let inherited =
            self.type_object().into_iter().flat_map(Instance::own_sets).map(|it| (it, true));
        for (holder, is_inherited) in inherited.chain(self.own_sets().map(|it| (it, false))) {
            let set = holder.label().unwrap_or_default();
            let named = members(holder).map(|it| (it.label().unwrap_or_default(), it));
            for (name, instance) in named.chain(predefined(holder).map(|it| (it.0.name, holder))) {
                let property = Property { set, name, instance, is_inherited };
                match *places.entry((set, property.name)).or_insert(all.len()) {
                    place if place == all.len() => all.push(property),
                    place => all[place] = property,
                }
            }
        }
        all
    }

    /// One of [`properties`](Self::properties).
    pub fn property(self, set: &str, name: &str) -> Option<Property<'m>> {
        self.properties().into_iter().find(|it| (it.set, it.name) == (set, name))
    }
}
