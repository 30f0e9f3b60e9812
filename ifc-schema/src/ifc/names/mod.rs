//! Every entity, type and attribute of IFC that hand-written code names.
//!
//! `IfcDoor` is the key of an entity, and `IfcDoor::OverallWidth` that of its attribute, which reads
//! as unset on an instance of any other. `any::PredefinedType` is read from whatever has it.

// With `expect`, the compiler would search the whole crate for the uses of each name.
#[allow(non_snake_case, non_upper_case_globals, reason = "the names are the schemas'")]
#[cfg_attr(
    not(all(feature = "editing", feature = "ids", feature = "normative", feature = "query")),
    allow(dead_code, reason = "a feature may leave out the only use of a key")
)]
mod declared;

pub use self::declared::*;
pub use crate::data::key::{AttributeKey, TypeKey};
use crate::data::schema::{Schema, TypeId};

/// A key as it is declared.
struct Claim {
    /// `None` for an attribute of any entity.
    entity: Option<&'static str>,
    attribute: Option<&'static str>,
    since: Option<&'static str>,
    until: Option<&'static str>,
}

macro_rules! keys {
    (
        any { $($free:ident $(since $free_since:ident)? $(until $free_until:ident)?),* $(,)? };
        $($entity:ident $(since $since:ident)? $(until $until:ident)? $({
            $($attribute:ident $(since $first:ident)? $(until $last:ident)?),* $(,)?
        })?;)*
    ) => {
        use super::{AttributeKey, TypeKey};

        pub mod any {
            $(super::keys!(@attribute $free of None);)*
        }

        $(
            pub static $entity: &TypeKey = {
                static KEY: TypeKey = TypeKey::new(&[stringify!($entity)]);
                &KEY
            };

            $(pub mod $entity {
                $(super::keys!(@attribute $attribute of Some(super::$entity));)*
            })?
        )*

        // As a table, this would be the largest function to compile, though only a test reads it.
        pub(super) const CLAIMS: &str = concat!(
            $(keys!(@claim [] [$free] [$($free_since)?] [$($free_until)?]),)*
            $(
                keys!(@claim [$entity] [] [$($since)?] [$($until)?]),
                $($(keys!(@claim [$entity] [$attribute] [$($first)?] [$($last)?]),)*)?
            )*
        );
    };
    (@attribute $name:ident of $entity:expr) => {
        pub static $name: &super::AttributeKey = {
            static KEY: super::AttributeKey = super::AttributeKey::new($entity, &[stringify!($name)]);
            &KEY
        };
    };
    (@claim $([$($part:ident)?])*) => {
        concat!($(stringify!($($part)?), ",",)* "\n")
    };
}

use keys;

impl Claim {
    #[inline]
    fn parse(line: &'static str) -> Self {
        let mut parts = line.split(',');
        let mut next = || parts.next().filter(|part| !part.is_empty());
        Self { entity: next(), attribute: next(), since: next(), until: next() }
    }

    /// Whether the schema has the name, spelt just so. `None` for an attribute of an entity that it
    /// lacks, of which the entity's own claim speaks.
    #[inline]
    fn is_in(&self, schema: &'static Schema) -> Option<bool> {
        let find =
            |name: &str| schema.find(name).filter(|&id| schema.declaration(id).name() == name);
        let has =
            |id: TypeId, name: &str| schema.attributes(id).any(|(_, found)| found.name == name);
        Some(match (self.entity, self.attribute) {
            (Some(entity), None) => find(entity).is_some(),
            (Some(entity), Some(attribute)) => has(find(entity)?, attribute),
            (None, name) => {
                schema.declarations().any(|(id, _)| name.is_some_and(|name| has(id, name)))
            }
        })
    }
}

/// Where the keys say other than the tables of `versions`, which must begin with the oldest.
#[inline]
pub fn disagreements(versions: &[&'static Schema]) -> Vec<String> {
    let position = |name: &str| versions.iter().position(|schema| schema.answers_to(name));
    let mut faults = Vec::new();
    for claim in CLAIMS.lines().map(Claim::parse) {
        let first = claim.since.and_then(position).unwrap_or(0);
        let last = claim.until.and_then(position).unwrap_or(versions.len());
        let name = Vec::from_iter(claim.entity.into_iter().chain(claim.attribute)).join(".");
        for (version, schema) in versions.iter().enumerate() {
            match (claim.is_in(schema), (first..=last).contains(&version)) {
                (Some(false), true) => faults.push(format!("{} lacks {name}", schema.name)),
                (Some(true), false) => faults.push(format!("{} has {name}", schema.name)),
                _ => {}
            }
        }
    }
    faults
}
