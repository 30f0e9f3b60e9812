//! What an object is related to, in any version: its type object, container, whole, groups,
//! materials, classifications and placement.
//!
//! The methods are those of [`Instance`](crate::Instance), such as
//! [`used_materials`](crate::Instance::used_materials). None is misled by a cycle in the model.

pub(crate) mod attributes;
mod classifications;
mod edit;
mod hierarchy;
#[cfg(feature = "editing")]
mod links;
#[cfg(feature = "query")]
mod map;
pub(crate) mod map_sets;
mod materials;
pub(crate) mod measures;
#[cfg(feature = "ids")]
pub(crate) mod membership;
pub(crate) mod placement;
#[cfg(any(feature = "compare", feature = "query", feature = "serde"))]
#[cfg_attr(not(feature = "query"), allow(dead_code, reason = "only queries use all of it"))]
pub(crate) mod plain;
pub(crate) mod properties;
pub(crate) mod relations;
pub(crate) mod sets;
#[cfg(feature = "ids")]
pub(crate) mod specific;
pub(crate) mod units;

#[cfg(feature = "editing")]
pub use self::links::{Cut, Relationships};
#[cfg(any(feature = "compare", feature = "query"))]
pub use self::plain::PlainValue;
pub use self::{
    classifications::Classification, hierarchy::Node, materials::UsedMaterial, placement::Placement,
};
