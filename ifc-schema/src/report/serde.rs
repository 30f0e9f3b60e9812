//! Findings as data. `docs/cli.md` has the shape.

use serde::{Serialize, Serializer, ser::SerializeMap};

use super::{Finding, Report, SpecificationOutcome};

/// `{"valid": false, "findings": […], "specifications": […]}`.
impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(3))?;
        map.serialize_entry("valid", &self.is_valid())?;
        map.serialize_entry("findings", &EachFinding(self))?;
        map.serialize_entry("specifications", self.specifications())?;
        map.end()
    }
}

struct EachFinding<'r>(&'r Report);

impl Serialize for EachFinding<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter())
    }
}

impl Serialize for Finding {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(14))?;
        map.serialize_entry("severity", self.severity.as_str())?;
        map.serialize_entry("kind", self.kind.as_str())?;
        map.serialize_entry("rule", &self.rule)?;
        map.serialize_entry("id", &self.number)?;
        map.serialize_entry("entity", &self.entity)?;
        map.serialize_entry("attribute", &self.attribute)?;
        map.serialize_entry("line", &self.line)?;
        map.serialize_entry("column", &self.column)?;
        map.serialize_entry("message", &self.message)?;
        map.serialize_entry("name", &self.name)?;
        map.serialize_entry("global_id", &self.global_id)?;
        map.serialize_entry("notes", &self.notes)?;
        map.serialize_entry("erratum", &self.erratum)?;
        map.serialize_entry("page", &self.page)?;
        map.end()
    }
}

impl Serialize for SpecificationOutcome {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(7))?;
        map.serialize_entry("code", &self.code)?;
        map.serialize_entry("name", &self.name)?;
        map.serialize_entry("description", &self.description)?;
        map.serialize_entry("applicable", &self.applicable)?;
        map.serialize_entry("failed", &self.failed)?;
        map.serialize_entry("passed", &self.has_passed)?;
        map.serialize_entry("notes", &self.notes)?;
        map.end()
    }
}
