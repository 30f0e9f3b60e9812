//! One way in which an object has changed.

use std::fmt::{self, Display, Formatter};

use crate::{Instance, ifc::graph::PlainValue, printable};

/// One way in which an object differs between two models.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change {
    /// What sort of thing has changed.
    pub aspect: Aspect,
    /// Which one, such as `Name`, `Pset_WallCommon.IsExternal` or `IfcExtrudedAreaSolid.Depth`.
    /// It is empty where the aspect says all.
    pub name: String,
    /// What it was. An object stands as a record of its `name` and `global_id`.
    pub old: PlainValue,
    /// What it is now.
    pub new: PlainValue,
    /// The unit of the numbers. Where the two have different units, both are given in SI.
    pub unit: Option<String>,
}

/// What sort of thing a [`Change`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Aspect {
    /// The entity of the object.
    Entity,
    /// One of its attributes.
    Attribute,
    /// A property or a quantity, its own or one from its type object.
    Property,
    /// Its type object.
    Type,
    /// Its [`parent`](Instance::parent).
    Container,
    /// Its materials, its own or those of its type object.
    Material,
    /// Where it is in the world. For a project, where it is on the map.
    Placement,
    /// Its shapes. The change gives the first difference in them.
    Geometry,
    /// Any other relationship, such as that to a group or a classification.
    Relationship,
}

impl Change {
    pub(super) fn new(aspect: Aspect, name: &str, [old, new]: [PlainValue; 2]) -> Self {
        Self { aspect, name: name.to_owned(), old, new, unit: None }
    }
}

/// An instance without its number, which means nothing in another model.
pub fn described(instance: Option<Instance<'_>>) -> PlainValue {
    let Some(instance) = instance else { return PlainValue::Null };
    if let Some(global_id) = instance.guid() {
        let fields = [("name", instance.label()), ("global_id", Some(global_id))];
        return PlainValue::Record(
            fields.map(|(name, text)| (name.to_owned(), PlainValue::text(text))).into(),
        );
    }
    let texts = instance.values().filter_map(|value| value.as_str().or(value.as_item()));
    let words =
        [instance.entity_name()].into_iter().chain(texts.filter(|text| !text.is_empty()).take(4));
    PlainValue::Text(Vec::from_iter(words).join(" "))
}

/// In lower case, such as `property`.
impl Display for Aspect {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// Such as `attribute OverallWidth: 900 -> 1000 mm`. Control characters are escaped.
impl Display for Change {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let subject = format!("{} {}", self.aspect, self.name);
        let transition = self.old.becoming(&self.new, self.unit.as_deref());
        write!(f, "{}: {transition}", printable(subject.trim_end()))
    }
}

/// `{"aspect": "attribute", "name": "Tag", "old": null, "new": "W1", "unit": null}`.
#[cfg(feature = "serde")]
impl serde::Serialize for Change {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeMap;
        let mut map = serializer.serialize_map(Some(5))?;
        map.serialize_entry("aspect", &self.aspect.to_string())?;
        map.serialize_entry("name", &self.name)?;
        map.serialize_entry("old", &self.old)?;
        map.serialize_entry("new", &self.new)?;
        map.serialize_entry("unit", &self.unit)?;
        map.end()
    }
}
