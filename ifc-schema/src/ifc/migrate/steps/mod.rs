//! The steps between neighbouring versions, and the way from one version to another.

mod audit;
mod tables;

pub use self::audit::{disagreements, successor};
use self::tables::STEPS;
use crate::data::schema::{Schema, layout::Layout};

pub const IFC2X3: &str = "IFC2X3";
pub const IFC4: &str = "IFC4";
pub const IFC4X3: &str = "IFC4X3_ADD2";

/// The oldest comes first.
const VERSIONS: [&str; 3] = [IFC2X3, IFC4, IFC4X3];

/// From one version to its neighbour.
pub struct Step {
    pub from: Option<&'static str>,
    /// `None` for the step that stays in its version.
    pub to: Option<&'static str>,
    pub is_backward: bool,
    /// Entities that become another without a change in meaning.
    entities: &'static [(&'static str, &'static str)],
    /// What stands in for the subtypes of an entity that the new version lacks.
    stand_ins: &'static [(&'static str, &'static str)],
    attributes: &'static [Rename],
    /// Entities, each with attributes that the new version does not have under any name.
    without_successor: &'static [(&'static str, &'static str)],
}

/// An attribute with two names. It is read from right to left by a step backward.
struct Rename {
    /// As the older version calls it. It stands for its subtypes too.
    entity: &'static str,
    older: &'static str,
    newer: &'static str,
}

const STAY: Step = Step {
    from: None,
    to: None,
    is_backward: false,
    entities: &[],
    stand_ins: &[],
    attributes: &[],
    without_successor: &[],
};

/// The steps from one schema to another. There is at least one.
#[inline]
pub fn way(from: &str, to: &str) -> Option<Vec<&'static Step>> {
    if from == to {
        return Some(vec![&STAY]);
    }
    let position = |name| VERSIONS.iter().position(|&version| version == name);
    let (start, end) = (position(from)?, position(to)?);
    let mut versions = VERSIONS[start.min(end)..=start.max(end)].to_vec();
    if end < start {
        versions.reverse();
    }
    versions.windows(2).map(|pair| STEPS.iter().find(|step| step.goes(pair[0], pair[1]))).collect()
}

/// What the version of the second entity calls an attribute of the first.
#[cfg(feature = "compare")]
pub fn renamed(name: &'static str, entities: [(&Schema, &Layout); 2]) -> &'static str {
    let steps = way(entities[0].0.name, entities[1].0.name).unwrap_or_default();
    steps.into_iter().fold(name, |name, step| {
        let new = entities.iter().find_map(|(schema, entity)| step.new_name(schema, entity, name));
        new.unwrap_or(name)
    })
}

/// The short name of the version that `name` stands for, if a step leads there.
#[inline]
pub fn version_named(name: &str) -> Option<&'static str> {
    VERSIONS.into_iter().find_map(|version| {
        let short = version.split_once('_').map_or(version, |(short, _)| short);
        (name.eq_ignore_ascii_case(version) || name.eq_ignore_ascii_case(short)).then_some(short)
    })
}

impl Step {
    #[inline]
    pub fn goes(&self, from: &str, to: &str) -> bool {
        self.from == Some(from) && self.to == Some(to)
    }

    #[inline]
    pub fn successor_of(&self, entity: &'static str) -> &'static str {
        translate(self.entities, entity)
    }

    #[inline]
    pub fn stand_in_for(&self, supertype: &'static str) -> &'static str {
        translate(self.stand_ins, supertype)
    }

    /// The other name of an attribute. `entity` is of `older`, the older of the step's two schemas.
    #[inline]
    pub fn new_name(&self, older: &Schema, entity: &Layout, name: &str) -> Option<&'static str> {
        self.attributes.iter().find_map(|row| {
            let (old, new) =
                if self.is_backward { (row.newer, row.older) } else { (row.older, row.newer) };
            (old == name && is_of(older, entity, row.entity)).then_some(new)
        })
    }
}

#[inline]
fn translate(table: &[(&str, &'static str)], name: &'static str) -> &'static str {
    table.iter().find(|(old, _)| *old == name).map_or(name, |&(_, new)| new)
}

/// Whether `entity` is the one with this name, or a subtype of it.
#[inline]
fn is_of(schema: &Schema, entity: &Layout, name: &str) -> bool {
    schema.find(name).is_some_and(|named| entity.types.contains(named))
}
