//! Where a product is in the world.

use super::relations::chain;
use crate::{Instance, Value, ifc::names::*};

type Vector = [f64; 3];

/// A position and three axes at right angles, in the model's unit of length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    /// X, Y and Z, each of length 1.
    axes: [Vector; 3],
    origin: Vector,
}

const X: Vector = [1.0, 0.0, 0.0];
const Y: Vector = [0.0, 1.0, 0.0];
const Z: Vector = [0.0, 0.0, 1.0];

impl Placement {
    pub(crate) const WORLD: Self = Self { axes: [X, Y, Z], origin: [0.0; 3] };

    /// At a point, with the axes of the coordinates that the point is given in.
    #[inline]
    pub fn at(origin: [f64; 3]) -> Self {
        Self { origin, ..Self::WORLD }
    }

    /// At a point, with its Z axis along `z`, and its X axis as near to `x` as is then possible.
    /// `None` if a direction has no length, or the two are parallel.
    #[inline]
    pub fn with_axes(origin: [f64; 3], z: [f64; 3], x: [f64; 3]) -> Option<Self> {
        let (z, reference) = (normalised(z)?, normalised(x)?);
        let along = dot(reference, z);
        let x = normalised([0, 1, 2].map(|axis| reference[axis] - along * z[axis]))?;
        Some(Self { axes: [x, cross(z, x), z], origin })
    }

    /// The same, turned anticlockwise around its own Z axis.
    #[must_use]
    #[inline]
    pub fn turned(self, degrees: f64) -> Self {
        let (sin, cos) = degrees.to_radians().sin_cos();
        // Right angles are exact.
        let [sin, cos] = [sin, cos].map(|ratio| if ratio.abs() < 1e-15 { 0.0 } else { ratio });
        Self { axes: [[cos, sin, 0.0], [-sin, cos, 0.0], Z], origin: [0.0; 3] }.within(self)
    }

    /// Where its own point (0, 0, 0) is.
    #[inline]
    pub fn origin(&self) -> [f64; 3] {
        self.origin
    }

    /// The rows of its matrix. The columns are the X, Y and Z axes and the origin.
    #[inline]
    pub fn matrix(&self) -> [[f64; 4]; 4] {
        let [x, y, z] = self.axes;
        let row = |axis: usize| [x[axis], y[axis], z[axis], self.origin[axis]];
        [row(0), row(1), row(2), [0.0, 0.0, 0.0, 1.0]]
    }

    /// Where a point is that is given in its coordinates.
    #[inline]
    pub fn transform(&self, point: [f64; 3]) -> [f64; 3] {
        let turned = self.turn(point);
        [0, 1, 2].map(|axis| turned[axis] + self.origin[axis])
    }

    #[inline]
    fn turn(&self, vector: Vector) -> Vector {
        [0, 1, 2].map(|axis| dot(self.axes.map(|column| column[axis]), vector))
    }

    /// This placement, which is relative to `outer`, in the coordinates that `outer` is given in.
    #[inline]
    pub(crate) fn within(self, outer: Self) -> Self {
        Self { axes: self.axes.map(|axis| outer.turn(axis)), origin: outer.transform(self.origin) }
    }

    /// From an `IfcAxis2Placement2D` or `3D`, as the schema's `IfcBuildAxes` has it.
    #[inline]
    pub(crate) fn of_axes(placement: Instance<'_>) -> Option<Self> {
        let is_planar = placement.is(IfcAxis2Placement2D);
        if !is_planar && !placement.is(IfcAxis2Placement3D) {
            return None;
        }
        let direction = |attribute: &AttributeKey, default: Vector| match placement.value(attribute)
        {
            Value::Unset => Some(default),
            given => normalised(vector(given.as_instance()?.value(IfcDirection::DirectionRatios))?),
        };
        let z = direction(IfcAxis2Placement3D::Axis, Z)?;
        let is_along_x = z[1] == 0.0 && z[2] == 0.0;
        let reference = direction(any::RefDirection, if is_along_x { Y } else { X })?;
        let location = placement.one(IfcPlacement::Location)?;
        Self::with_axes(vector(location.value(IfcCartesianPoint::Coordinates))?, z, reference)
    }

    /// From an `IfcObjectPlacement`, through all that it is relative to.
    #[inline]
    pub(crate) fn of_object_placement(placement: Instance<'_>) -> Option<Self> {
        let mut world = Self::WORLD;
        for local in chain(placement, |local| local.one(IfcLocalPlacement::PlacementRelTo)) {
            world = world.within(Self::of_axes(local.one(IfcLocalPlacement::RelativePlacement)?)?);
            if matches!(local.value(IfcLocalPlacement::PlacementRelTo), Value::Unset) {
                return Some(world);
            }
        }
        // The chain ends in a cycle, or in a reference that leads nowhere.
        None
    }
}

#[cfg(feature = "editing")]
impl Placement {
    /// The reverse of [`within`](Self::within): this placement in the coordinates of `outer`.
    pub(crate) fn relative_to(self, outer: Self) -> Self {
        let local = |vector: Vector| outer.axes.map(|axis| dot(axis, vector));
        let offset = [0, 1, 2].map(|axis| self.origin[axis] - outer.origin[axis]);
        Self { axes: self.axes.map(local), origin: local(offset) }
    }

    /// The same in a unit of which `factor` make one of the present.
    pub(crate) fn scaled(self, factor: f64) -> Self {
        Self { origin: self.origin.map(|coordinate| coordinate * factor), ..self }
    }

    pub(crate) fn axes(&self) -> [Vector; 3] {
        self.axes
    }

    /// Whether the origins, and the ends of the axes, are no further apart than this in any coordinate.
    pub(crate) fn is_near(&self, other: &Self, tolerance: f64) -> bool {
        let [own, other] = [self, other].map(|placement| placement.matrix().into_iter().flatten());
        own.zip(other).all(|(own, other)| (own - other).abs() <= tolerance)
    }

    pub(crate) fn is_finite(&self) -> bool {
        self.matrix().as_flattened().iter().all(|entry| entry.is_finite())
    }

    /// Whether its X and Y axes lie in the plane z = 0.
    pub(crate) fn is_planar(&self) -> bool {
        self.axes[2] == Z && self.origin[2] == 0.0
    }
}

impl From<[f64; 3]> for Placement {
    #[inline]
    fn from(origin: [f64; 3]) -> Self {
        Self::at(origin)
    }
}

impl Instance<'_> {
    /// Where a product is in the project's coordinates, before any conversion to a map.
    ///
    /// `None` if it has no placement, if that or one above it is not an `IfcLocalPlacement`, such as
    /// one on a grid or along an alignment, or if they are broken.
    #[inline]
    pub fn world_placement(self) -> Option<Placement> {
        Placement::of_object_placement(self.one(IfcProduct::ObjectPlacement)?)
    }
}

/// Two coordinates lie in the plane z = 0.
#[inline]
fn vector(coordinates: Value<'_>) -> Option<Vector> {
    let coordinates = coordinates.as_aggregate()?;
    let at = |axis: usize| coordinates.get(axis)?.as_f64();
    match coordinates.len() {
        2 => Some([at(0)?, at(1)?, 0.0]),
        3 => Some([at(0)?, at(1)?, at(2)?]),
        _ => None,
    }
}

#[inline]
pub fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline]
pub fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

#[inline]
pub fn normalised(vector: Vector) -> Option<Vector> {
    let length = dot(vector, vector).sqrt();
    (length > 1e-12 && length.is_finite()).then(|| vector.map(|ratio| ratio / length))
}
