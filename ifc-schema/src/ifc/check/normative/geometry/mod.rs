//! The little geometry that the rules need. It builds no solid.

pub mod contact;
pub mod flatten;
pub mod mesh;
pub mod route;
pub mod segment;
mod spline;
mod vector;

pub use self::vector::{PointList, Vector};
use crate::Instance;

/// Why a curve cannot be evaluated.
#[derive(Clone, Copy, Debug)]
pub enum Obstacle<'m> {
    /// It breaks the schema or another rule, whose findings say so.
    Broken,
    /// It is of a sort that is not implemented, or too large.
    Unsupported(Instance<'m>),
}

/// Turns a missing value into [`Obstacle::Broken`].
pub fn required<'m, T>(value: Option<T>) -> Result<T, Obstacle<'m>> {
    value.ok_or(Obstacle::Broken)
}
