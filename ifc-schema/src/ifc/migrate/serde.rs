//! Changes as data. `docs/cli.md` has the shape.

use serde::{Serialize, Serializer, ser::SerializeMap};

use super::Change;

impl Serialize for Change {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(5))?;
        map.serialize_entry("kind", &self.kind.to_string())?;
        map.serialize_entry("id", &self.number)?;
        map.serialize_entry("entity", &self.entity)?;
        map.serialize_entry("attribute", &self.attribute)?;
        map.serialize_entry("message", &self.message)?;
        map.end()
    }
}
