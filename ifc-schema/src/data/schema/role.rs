//! The attributes that are read from their other end.

use super::TypeId;

/// The references from instances of `entity` through one attribute.
#[derive(Debug)]
pub struct Role {
    pub(crate) entity: TypeId,
    pub(crate) attribute: &'static str,
    pub(crate) is_bag: bool,
}

/// The index of a role in its schema.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RoleId(pub u16);
