//! What has changed since the version before, and what is deprecated.

use super::{Schema, TypeId};

/// A change to an entity or a type, which may be inherited.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// Such as `attribute OwnerHistory made optional (in IfcRoot)`.
    pub text: &'static str,
    /// Whether a file that was valid may no longer be.
    pub is_breaking: bool,
}

/// Something that may be imported but should not be exported.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Deprecation {
    /// The entity or the type.
    pub declaration: TypeId,
    /// Its attribute or item, if only that is deprecated.
    pub member: Option<&'static str>,
    /// What to use instead.
    pub replacement: Option<&'static str>,
}

impl Schema {
    /// The name of the version that [`changes`](Self::changes) start from.
    pub fn previous(&self) -> Option<&'static str> {
        self.previous
    }

    /// How an entity or a type differs from that of the previous version.
    pub fn changes(&self, id: TypeId) -> impl Iterator<Item = Change> + use<> {
        let texts = self
            .changes
            .iter()
            .filter(move |(changed, _)| *changed == id)
            .flat_map(|(_, texts)| texts.split("; "));
        texts.map(|text| Change {
            text: text.trim_start_matches('!'),
            is_breaking: text.starts_with('!'),
        })
    }

    /// All that is deprecated in this version.
    pub fn deprecations(&self) -> &'static [Deprecation] {
        self.deprecations
    }
}
