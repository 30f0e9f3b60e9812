//! The properties that hold for an object.

use rustc_hash::FxHashMap;

use crate::{
    Id, Instance, OwnedValue, Value,
    schema::{Attribute, Type},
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

pub(super) const BOUNDS: [&str; 3] = ["LowerBoundValue", "UpperBoundValue", "SetPointValue"];

/// Every simple quantity has its value after `Name`, `Description` and `Unit`.
pub(super) const QUANTITY_SLOT: usize = 3;

impl PropertyValue {
    /// One value of the type with this name.
    pub fn single(type_name: &str, value: impl Into<OwnedValue>) -> Self {
        Self::Single(OwnedValue::typed(type_name, value))
    }

    /// `path` holds the complex properties around it, so that a cycle ends.
    fn of<'m>(property: Instance<'m>, path: &mut Vec<Instance<'m>>) -> Self {
        let get = |name: &str| property.get(name).map_or(OwnedValue::Unset, OwnedValue::from);
        let list =
            |name: &str| if let OwnedValue::Aggregate(all) = get(name) { all } else { Vec::new() };
        match property.entity_name() {
            "IfcPropertyEnumeratedValue" => Self::Enumerated(list("EnumerationValues")),
            "IfcPropertyBoundedValue" => Self::Bounded(BOUNDS.map(get)),
            "IfcPropertyListValue" => Self::List(list("ListValues")),
            "IfcPropertyTableValue" => {
                Self::Table(list("DefiningValues").into_iter().zip(list("DefinedValues")).collect())
            }
            "IfcPropertyReferenceValue" => {
                Self::Reference(property.one("PropertyReference").map(Instance::to_id))
            }
            "IfcComplexProperty" | "IfcPhysicalComplexQuantity" => {
                // Each is opened once, so shared parts cannot make the result grow without bound.
                let is_new = !path.contains(&property) && path.len() < 256;
                path.push(property);
                let parts = members(property).filter(|_| is_new);
                Self::Complex(
                    parts
                        .map(|it| {
                            (
                                it.stored_text("Name").unwrap_or_default().to_owned(),
                                Self::of(it, path),
                            )
                        })
                        .collect(),
                )
            }
            entity if entity.starts_with("IfcQuantity") => {
                Self::Quantity(entity.to_owned(), property.values().nth(QUANTITY_SLOT).into())
            }
            _ => Self::Single(get("NominalValue")),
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
            .map(|it| Property {
                name: it.stored_text("Name").unwrap_or_default(),
                instance: it,
                ..*self
            })
            .collect()
    }

    /// The value of a single property or a quantity.
    pub fn simple_value(&self) -> Option<Value<'m>> {
        let is_quantity = self.instance.entity_name().starts_with("IfcQuantity");
        if is_quantity {
            self.instance.values().nth(QUANTITY_SLOT)
        } else {
            self.instance.get("NominalValue").or_else(|| Some(self.attribute()?.1))
        }
    }
}

/// The attributes in which sets and complex properties hold their members.
const MEMBERS: [&str; 4] = ["HasProperties", "Quantities", "HasQuantities", "Properties"];

pub(super) fn members_attribute(set: Instance<'_>) -> Option<&'static str> {
    MEMBERS.into_iter().find(|it| set.layout().member(it).is_some_and(|it| it.slot.is_some()))
}

pub(super) fn members(set: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    members_attribute(set).into_iter().flat_map(move |it| set.many(it))
}

/// The attributes that are set, if `set` is one whose properties are attributes.
fn predefined(set: Instance<'_>) -> impl Iterator<Item = (&'static Attribute, Value<'_>)> {
    /// Those of `IfcRoot`.
    const INHERITED: usize = 4;
    let is_one = set.slots().len() > INHERITED
        && members_attribute(set).is_none()
        && set.is_of("IfcPropertySetDefinition");
    let all = set.attributes().iter().copied().zip(set.values()).skip(INHERITED);
    all.filter(move |it| is_one && !matches!(it.1, Value::Unset))
}

impl<'m> Instance<'m> {
    /// The sets that are attached to this very object, type object, material or profile.
    pub(crate) fn own_sets(self) -> impl Iterator<Item = Instance<'m>> {
        let of_material =
            self.many("HasProperties").filter(|it| members_attribute(*it) == Some("Properties"));
        self.related("IsDefinedBy", "RelatingPropertyDefinition")
            .chain(self.many("HasPropertySets"))
            .chain(of_material)
    }

    /// The properties and quantities that hold for an object: those of its type object, and its own.
    /// One of its own takes the place of one with the same name in a set of the same name.
    pub fn properties(self) -> Vec<Property<'m>> {
        let (mut all, mut places) = (Vec::new(), FxHashMap::default());
        let inherited =
            self.type_object().into_iter().flat_map(Instance::own_sets).map(|it| (it, true));
        for (holder, is_inherited) in inherited.chain(self.own_sets().map(|it| (it, false))) {
            let set = holder.stored_text("Name").unwrap_or_default();
            let named = members(holder).map(|it| (it.stored_text("Name").unwrap_or_default(), it));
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
