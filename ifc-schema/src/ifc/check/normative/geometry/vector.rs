//! Points and directions, and how a model holds them.

use std::{
    fmt,
    ops::{Add, Mul, Sub},
};

use crate::{Aggregate, Instance, Value, ifc::names::*};

/// A point or a direction. One of two dimensions has z = 0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Vector {
    pub x: f64,
    pub y: f64,
    pub z: f64,
}

impl Vector {
    pub const fn planar(x: f64, y: f64) -> Self {
        Self { x, y, z: 0.0 }
    }

    /// Of length 1, at this angle from the x axis.
    pub fn heading(angle: f64) -> Self {
        Self::planar(angle.cos(), angle.sin())
    }

    /// From a list of two or three numbers.
    #[inline(always)]
    pub fn of_numbers(numbers: Value<'_>) -> Option<Self> {
        let numbers = numbers.as_aggregate()?;
        let z = numbers.get(2).map_or(Some(0.0), Value::as_f64)?;
        Some(Self { x: numbers.get(0)?.as_f64()?, y: numbers.get(1)?.as_f64()?, z })
    }

    pub fn of_point(point: Instance<'_>) -> Option<Self> {
        Self::of_numbers(point.value(IfcCartesianPoint::Coordinates))
    }

    pub fn of_direction(direction: Instance<'_>) -> Option<Self> {
        Self::of_numbers(direction.value(IfcDirection::DirectionRatios))?.normalised()
    }

    /// From an attribute that lists `IfcCartesianPoint`s. `None` if one of them is broken.
    pub fn of_points(owner: Instance<'_>, attribute: &AttributeKey) -> Option<Vec<Self>> {
        let points = owner.value(attribute).as_aggregate()?;
        points.iter().map(|point| Self::of_point(point.as_instance()?)).collect()
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    pub fn cross(self, other: Self) -> Self {
        Self {
            x: self.y * other.z - self.z * other.y,
            y: self.z * other.x - self.x * other.z,
            z: self.x * other.y - self.y * other.x,
        }
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn distance(self, other: Self) -> f64 {
        (self - other).length()
    }

    pub fn normalised(self) -> Option<Self> {
        let length = self.length();
        length.is_normal().then(|| self * length.recip())
    }

    /// From the x axis, seen from above.
    pub fn angle(self) -> f64 {
        self.y.atan2(self.x)
    }

    /// Turned about the z axis.
    pub fn turned(self, angle: f64) -> Self {
        let (sine, cosine) = angle.sin_cos();
        Self { x: self.x * cosine - self.y * sine, y: self.x * sine + self.y * cosine, ..self }
    }

    /// Seen from above.
    pub fn flat(self) -> Self {
        Self { z: 0.0, ..self }
    }

    /// From the line through two points, or from the point if they are one.
    pub fn distance_from_line(self, start: Self, end: Self) -> f64 {
        let along = (end - start).normalised();
        along.map_or(self.distance(start), |along| (self - start).cross(along).length())
    }

    /// What is equal for equal points, 0 and -0 included.
    pub fn bits(self) -> [u64; 3] {
        [self.x, self.y, self.z].map(|coordinate| (coordinate + 0.0).to_bits())
    }
}

impl From<[f64; 3]> for Vector {
    fn from([x, y, z]: [f64; 3]) -> Self {
        Self { x, y, z }
    }
}

impl From<Vector> for [f64; 3] {
    fn from(Vector { x, y, z }: Vector) -> Self {
        [x, y, z]
    }
}

impl Add for Vector {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y, z: self.z + other.z }
    }
}

impl Sub for Vector {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y, z: self.z - other.z }
    }
}

impl Mul<f64> for Vector {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self { x: self.x * factor, y: self.y * factor, z: self.z * factor }
    }
}

/// To twelve digits, which hides the noise of arithmetic. The alternate form leaves out z.
impl fmt::Display for Vector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let clean = |number: f64| format!("{number:.13e}").parse().unwrap_or(number) + 0.0;
        let [x, y, z] = <[f64; 3]>::from(*self).map(clean);
        if f.alternate() { write!(f, "({x:?}, {y:?})") } else { write!(f, "({x:?}, {y:?}, {z:?})") }
    }
}

/// An `IfcCartesianPointList`.
#[derive(Clone, Copy)]
pub struct PointList<'m>(Aggregate<'m>);

impl<'m> PointList<'m> {
    /// The one that an attribute refers to.
    pub fn of(owner: Instance<'m>, attribute: &AttributeKey) -> Option<Self> {
        owner.one(attribute)?.value(any::CoordList).as_aggregate().map(Self)
    }

    /// `index` counts from 1.
    pub fn get(self, index: i64) -> Option<Vector> {
        Vector::of_numbers(at(self.0, index)?)
    }

    /// The points of a list of indices. `None` if one of them is broken.
    pub fn pick(self, indices: Value<'m>) -> Option<Vec<Vector>> {
        indices.as_aggregate()?.iter().map(|index| self.get(index.as_i64()?)).collect()
    }

    pub fn indices(self) -> impl Iterator<Item = i64> {
        (1..).take(self.0.len())
    }

    pub fn all(self) -> Option<Vec<Vector>> {
        self.0.iter().map(Vector::of_numbers).collect()
    }
}

/// The element that an index from 1 stands for.
pub(super) fn at(list: Aggregate<'_>, index: i64) -> Option<Value<'_>> {
    list.get(usize::try_from(index).ok()?.checked_sub(1)?)
}
