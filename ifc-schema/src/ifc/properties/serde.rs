//! Properties as data.

use serde::{Serialize, Serializer, ser::SerializeMap};

use super::{Property, PropertyValue, Units};
use crate::ifc::graph::plain::Reader;

/// `{"set": "Pset_DoorCommon", "name": "FireRating", "value": "T30", "inherited": false}`. Numbers
/// are as the model has them, and the value has the shape that `ifc props` gives it.
impl Serialize for Property<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(4))?;
        map.serialize_entry("set", self.set)?;
        map.serialize_entry("name", self.name)?;
        map.serialize_entry("value", &Reader::as_written(&Units::default()).property(self))?;
        map.serialize_entry("inherited", &self.is_inherited)?;
        map.end()
    }
}

/// One entry, whose key is the form: `{"single": {"type": "IfcLabel", "value": "T30"}}`.
impl Serialize for PropertyValue {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(1))?;
        match self {
            Self::Single(value) => map.serialize_entry("single", value),
            Self::Enumerated(values) => map.serialize_entry("enumerated", values),
            Self::Bounded(bounds) => map.serialize_entry("bounded", bounds),
            Self::List(values) => map.serialize_entry("list", values),
            Self::Table(rows) => map.serialize_entry("table", rows),
            Self::Reference(id) => map.serialize_entry("reference", id),
            Self::Complex(parts) => map.serialize_entry("complex", parts),
            Self::Quantity(entity, value) => map.serialize_entry("quantity", &(entity, value)),
        }?;
        map.end()
    }
}
