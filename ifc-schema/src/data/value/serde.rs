//! Instances and values as data, through the tables. `docs/cli.md` has the shapes.

use serde::{Serialize, Serializer, ser::SerializeMap};

use crate::{Instance, Logical, Value};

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
        let attributes = self.0.attributes();
        // A value without a name of its own goes by its position, from 1.
        let key = |slot: usize| match attributes.get(slot).map(|attribute| attribute.name) {
            Some(name) if attributes[..slot].iter().all(|earlier| earlier.name != name) => {
                name.to_owned()
            }
            _ => (slot + 1).to_string(),
        };
        serializer.collect_map(self.0.values().enumerate().map(|(slot, value)| (key(slot), value)))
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
            Value::Typed(typed) => {
                let mut map = serializer.serialize_map(Some(2))?;
                map.serialize_entry("type", typed.type_name())?;
                map.serialize_entry("value", &typed.value())?;
                map.end()
            }
        }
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
