//! What a migration reports.

use std::fmt;

use crate::Instance;

/// One thing that a migration did to an instance.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// Whether anything was made up or lost.
    pub kind: ChangeKind,
    /// The number of the instance.
    pub number: Option<u64>,
    /// The entity that it was of.
    pub entity: Option<String>,
    /// The attribute.
    pub attribute: Option<&'static str>,
    /// What was done.
    pub message: String,
}

/// How much a [`Change`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ChangeKind {
    /// The same is said in another way.
    Changed,
    /// The new version demands a value that the model did not have.
    Invented,
    /// A value or an instance has no place in the new version, or an instance is not valid there.
    Lost,
}

impl Change {
    pub(super) fn new(
        kind: ChangeKind,
        instance: Instance<'_>,
        attribute: Option<&'static str>,
        message: impl Into<String>,
    ) -> Self {
        let (number, entity) = (Some(instance.number()), Some(instance.entity_name().to_owned()));
        Self { kind, number, entity, attribute, message: message.into() }
    }
}

impl fmt::Display for ChangeKind {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Changed => "changed",
            Self::Invented => "invented",
            Self::Lost => "lost",
        })
    }
}

/// `docs/versions.md` has the shape.
#[cfg(feature = "serde")]
impl serde::Serialize for Change {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeMap;

        let mut map = serializer.serialize_map(Some(5))?;
        map.serialize_entry("kind", &self.kind.to_string())?;
        map.serialize_entry("id", &self.number)?;
        map.serialize_entry("entity", &self.entity)?;
        map.serialize_entry("attribute", &self.attribute)?;
        map.serialize_entry("message", &self.message)?;
        map.end()
    }
}
