//! The properties that hold for an object.

use rustc_hash::{FxHashMap, FxHashSet};

use super::sets::{self, members, predefined};
use crate::{Id, Instance, OwnedValue, Value, data::schema::Type, ifc::names::*};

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
    /// Its set, which tells two sets of one name apart.
    pub set_instance: Instance<'m>,
    /// Whether the object has it from its type object.
    pub is_inherited: bool,
    /// The object or the type object that the set is attached to, whose units hold for it.
    pub(crate) owner: Instance<'m>,
}

/// A property with its parts, if it is a complex one, and theirs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PropertyTree<'m> {
    /// The property.
    pub property: Property<'m>,
    /// Its parts. One that two complex properties share is under both.
    pub parts: Vec<PropertyTree<'m>>,
    /// Whether its parts are left out, as it holds itself, lies more than 64 levels deep, or would
    /// make the tree repeat more than 10,000 parts.
    pub is_cut: bool,
}

const DEEPEST: usize = 64;
const MOST_REPEATS: usize = 10_000;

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

    #[inline]
    fn of_tree(tree: &PropertyTree<'_>) -> Self {
        if !tree.property.is_complex() {
            return tree.property.value();
        }
        let named = |part: &PropertyTree<'_>| (part.property.name.to_owned(), Self::of_tree(part));
        Self::Complex(tree.parts.iter().map(named).collect())
    }
}

/// The elements of a list attribute.
#[inline]
pub(super) fn elements<'m>(
    property: Instance<'m>,
    attribute: &AttributeKey,
) -> impl Iterator<Item = Value<'m>> + use<'m> {
    property.value(attribute).as_aggregate().into_iter().flatten()
}

/// The rows of a table. Where one column is the shorter, which is not valid, it is filled with `$`.
#[inline]
pub(super) fn rows(table: Instance<'_>) -> impl Iterator<Item = [Value<'_>; 2]> {
    let mut columns = [IfcPropertyTableValue::DefiningValues, IfcPropertyTableValue::DefinedValues]
        .map(|column| elements(table, column));
    std::iter::from_fn(move || match columns.each_mut().map(Iterator::next) {
        [None, None] => None,
        row => Some(row.map(|cell| cell.unwrap_or(Value::Unset))),
    })
}

impl<'m> Property<'m> {
    /// Its whole value. That of a complex property has what its [`tree`](Self::tree) has.
    #[inline]
    pub fn value(&self) -> PropertyValue {
        let property = self.instance;
        let get = |attribute: &AttributeKey| OwnedValue::from(property.value(attribute));
        let list = |attribute| elements(property, attribute).map(OwnedValue::from).collect();
        if let Some((type_name, value)) = self.attribute() {
            match (type_name, value) {
                (_, Value::Instance(instance)) => PropertyValue::Reference(Some(instance.to_id())),
                (Some(name), _) if !matches!(value, Value::Typed(_)) => {
                    PropertyValue::single(name, value)
                }
                _ => PropertyValue::Single(value.into()),
            }
        } else if property.is(IfcPropertyEnumeratedValue) {
            PropertyValue::Enumerated(list(IfcPropertyEnumeratedValue::EnumerationValues))
        } else if property.is(IfcPropertyBoundedValue) {
            PropertyValue::Bounded(BOUNDS.map(get))
        } else if property.is(IfcPropertyListValue) {
            PropertyValue::List(list(IfcPropertyListValue::ListValues))
        } else if property.is(IfcPropertyTableValue) {
            PropertyValue::Table(
                rows(property)
                    .map(|[defining, defined]| (defining.into(), defined.into()))
                    .collect(),
            )
        } else if property.is(IfcPropertyReferenceValue) {
            PropertyValue::Reference(
                property.one(IfcPropertyReferenceValue::PropertyReference).map(Instance::to_id),
            )
        } else if property.is(IfcPhysicalSimpleQuantity) {
            PropertyValue::Quantity(property.entity_name().to_owned(), self.simple_value().into())
        } else if self.is_complex() {
            PropertyValue::of_tree(&self.tree())
        } else {
            PropertyValue::Single(get(IfcPropertySingleValue::NominalValue))
        }
    }

    /// For an attribute of a predefined set: the name of its type, and its value.
    #[inline]
    pub(super) fn attribute(&self) -> Option<(Option<&'static str>, Value<'m>)> {
        if self.instance != self.set_instance {
            return None;
        }
        let (attribute, value) =
            predefined(self.instance).find(|(attribute, _)| attribute.name == self.name)?;
        let Type::Named(id) = attribute.ty else { return Some((None, value)) };
        Some((Some(self.instance.schema().declaration(id).name()), value))
    }

    /// The value of a single property or a quantity.
    #[inline]
    pub fn simple_value(&self) -> Option<Value<'m>> {
        if self.instance.is(IfcPhysicalSimpleQuantity) {
            return self.instance.values().nth(QUANTITY_SLOT);
        }
        let nominal = self.instance.read(IfcPropertySingleValue::NominalValue);
        nominal.or_else(|| self.attribute().map(|(_, value)| value))
    }

    /// Whether it is a property or a quantity that has parts in place of a value.
    #[inline]
    pub fn is_complex(&self) -> bool {
        self.instance.is(IfcComplexProperty) || self.instance.is(IfcPhysicalComplexQuantity)
    }

    /// The properties within a complex one.
    #[inline]
    pub fn parts(&self) -> Vec<Property<'m>> {
        let part = |instance: Instance<'m>| Property {
            name: instance.label().unwrap_or_default(),
            instance,
            ..*self
        };
        members(self.instance).filter(|_| self.is_complex()).map(part).collect()
    }

    /// Its [`parts`](Self::parts) at every depth. It ends even if the model has a cycle.
    #[inline]
    pub fn tree(&self) -> PropertyTree<'m> {
        TreeWalk::default().tree(*self)
    }
}

#[derive(Default)]
struct TreeWalk<'m> {
    /// The complex properties around the present one.
    path: Vec<Instance<'m>>,
    opened: FxHashSet<u32>,
    repeats: usize,
}

impl<'m> TreeWalk<'m> {
    #[inline]
    fn tree(&mut self, property: Property<'m>) -> PropertyTree<'m> {
        let mut tree = PropertyTree { property, parts: Vec::new(), is_cut: false };
        if !property.is_complex() {
            return tree;
        }
        let is_repeat = !self.opened.insert(property.instance.index);
        tree.is_cut = self.path.len() >= DEEPEST
            || is_repeat && (self.repeats > MOST_REPEATS || self.path.contains(&property.instance));
        if !tree.is_cut {
            let parts = property.parts();
            self.repeats += if is_repeat { parts.len() } else { 0 };
            self.path.push(property.instance);
            tree.parts = parts.into_iter().map(|part| self.tree(part)).collect();
            self.path.pop();
        }
        tree
    }
}

impl<'m> Instance<'m> {
    /// The properties and quantities that hold for an object: those of its type object, and its own.
    /// One of its own takes the place of those of the type with its name in a set of the same name.
    ///
    /// A name may stand twice, as where a door has two panels.
    #[inline]
    pub fn properties(self) -> Vec<Property<'m>> {
        self.properties_in(&|_| true)
    }

    /// One of [`properties`](Self::properties). Of several with this name, it is the last.
    #[inline]
    pub fn property(self, set: &str, name: &str) -> Option<Property<'m>> {
        self.properties_in(&|other| other == set)
            .into_iter()
            .rfind(|property| property.name == name)
    }

    /// The [`properties`](Self::properties) of the sets whose name is wanted.
    #[inline]
    pub(crate) fn properties_in(self, is_wanted: &dyn Fn(&str) -> bool) -> Vec<Property<'m>> {
        let own = self.own_properties(is_wanted);
        let inherited =
            self.type_object().map(|owner| owner.own_properties(is_wanted)).unwrap_or_default();
        if inherited.is_empty() {
            return own;
        }
        let mut first_places = FxHashMap::default();
        for (place, property) in own.iter().enumerate() {
            first_places.entry((property.set, property.name)).or_insert(place);
        }
        let mut own: Vec<Option<Property<'m>>> = own.into_iter().map(Some).collect();
        let mut all = Vec::with_capacity(inherited.len() + own.len());
        for property in inherited {
            match first_places.get(&(property.set, property.name)) {
                Some(&place) => all.extend(own[place].take()),
                None => all.push(Property { is_inherited: true, ..property }),
            }
        }
        all.extend(own.into_iter().flatten());
        all
    }

    /// The properties in those of its own sets whose name is wanted.
    #[inline]
    pub(crate) fn own_properties(self, is_wanted: &dyn Fn(&str) -> bool) -> Vec<Property<'m>> {
        let (mut all, mut seen) = (Vec::new(), FxHashSet::default());
        for set_instance in self.own_sets() {
            let set = sets::name(set_instance);
            if !is_wanted(set) || !seen.insert(set_instance.index) {
                continue;
            }
            let members = self
                .members_of(set_instance)
                .into_iter()
                .map(|member| (member.label().unwrap_or_default(), member));
            let attributes =
                predefined(set_instance).map(|(attribute, _)| (attribute.name, set_instance));
            all.extend(members.chain(attributes).map(|(name, instance)| Property {
                set,
                name,
                instance,
                set_instance,
                is_inherited: false,
                owner: self,
            }));
        }
        all
    }
}
