//! Instances and values as data, through the tables. `docs/cli.md` has the shapes.

use serde::{Serialize, Serializer, ser::SerializeMap};

use crate::{GlobalId, Id, Instance, Logical, OwnedValue, Value};

/// `{"id": 7, "entity": "IfcDoor", "attributes": {…}}`.
impl Serialize for Instance<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(3))?;
        map.serialize_entry("id", &self.number())?;
        map.serialize_entry("entity", self.entity_name())?;
        map.serialize_entry("attributes", &Attributes(*self))?;
        map.end()
    }
}

struct Attributes<'m>(Instance<'m>);

impl Serialize for Attributes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let values = self.0.values().enumerate();
        serializer.collect_map(values.map(|(slot, value)| (self.0.slot_name(slot), value)))
    }
}

impl Serialize for Value<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Value::Unset => serializer.serialize_none(),
            Value::Derived => serializer.collect_map([("derived", true)]),
            Value::Integer(value) => value.serialize(serializer),
            Value::Real(value) => value.serialize(serializer),
            Value::Logical(value) => value.serialize(serializer),
            Value::String(text) | Value::Item(text) => text.serialize(serializer),
            Value::Binary(bits) => serializer.collect_map([("binary", bits.digits())]),
            Value::Instance(instance) if instance.is_built() => instance.serialize(serializer),
            Value::Instance(instance) => serializer.collect_map([("ref", instance.number())]),
            Value::Dangling(number) => serializer.collect_map([("ref", number)]),
            Value::Invalid(text) => serializer.collect_map([("invalid", text)]),
            Value::Aggregate(aggregate) => serializer.collect_seq(aggregate.elements.values()),
            Value::Typed(typed) => serialize_typed(typed.type_name(), &typed.value(), serializer),
        }
    }
}

/// As a [`Value`], except for a reference, which is as an [`Id`].
impl Serialize for OwnedValue {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let simple = match self {
            Self::Instance(id) => return id.serialize(serializer),
            Self::Aggregate(elements) => return elements.serialize(serializer),
            Self::Typed(name, value) => return serialize_typed(name, value, serializer),
            Self::Unset => Value::Unset,
            Self::Derived => Value::Derived,
            Self::Integer(number) => Value::Integer(*number),
            Self::Real(number) => Value::Real(*number),
            Self::Logical(truth) => Value::Logical(*truth),
            Self::String(text) => Value::String(text),
            Self::Binary(bits) => Value::Binary(bits.as_ref()),
            Self::Item(name) => Value::Item(name),
            Self::Dangling(number) => Value::Dangling(*number),
            Self::Invalid(text) => Value::Invalid(text.as_str()),
        };
        simple.serialize(serializer)
    }
}

fn serialize_typed<S: Serializer>(
    name: &str,
    value: &impl Serialize,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(Some(2))?;
    map.serialize_entry("type", name)?;
    map.serialize_entry("value", value)?;
    map.end()
}

/// `{"index": 6}`, which tells it from the other ids of its model. An id does not know the number
/// of its instance: to have that, serialize the [`Instance`].
impl<E> Serialize for Id<E> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map([("index", self.index)])
    }
}

/// Its 22 characters.
impl Serialize for GlobalId {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl Serialize for Logical {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.to_bool() {
            Some(value) => serializer.serialize_bool(value),
            None => serializer.serialize_str("UNKNOWN"),
        }
    }
}
