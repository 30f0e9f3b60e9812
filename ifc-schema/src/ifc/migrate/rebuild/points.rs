//! IFC4's lists of points, as the single points of IFC2X3.

use rustc_hash::FxHashMap;

use crate::{
    Error, Id, Instance, Value,
    ifc::{migrate::draft::Draft, names::*},
};

/// A point in the plane has 0 as its third coordinate.
pub type Vector = [f64; 3];

#[derive(Clone, Copy)]
pub struct PointList<'m> {
    instance: Instance<'m>,
    pub dimensions: usize,
}

impl<'m> PointList<'m> {
    #[inline]
    pub fn of(instance: Instance<'m>) -> Self {
        Self { instance, dimensions: if instance.is(IfcCartesianPointList2D) { 2 } else { 3 } }
    }

    #[inline]
    pub fn len(self) -> usize {
        self.instance.value(any::CoordList).as_aggregate().map_or(0, |points| points.len())
    }

    /// The point at this position, counted from 0, unless there is none or it is malformed.
    #[inline]
    pub fn get(self, position: usize) -> Option<Vector> {
        let point = self.instance.value(any::CoordList).as_aggregate()?.get(position)?;
        vector(point, self.dimensions)
    }
}

#[inline]
pub fn vector(value: Value<'_>, dimensions: usize) -> Option<Vector> {
    let coordinates = value.as_aggregate().filter(|given| given.len() == dimensions)?;
    let mut vector = [0.0; 3];
    for (own, given) in vector.iter_mut().zip(coordinates) {
        *own = given.as_f64()?;
    }
    Some(vector)
}

/// A list of indices, which count from 1, as positions.
#[inline]
pub fn positions(indices: Value<'_>) -> Option<Vec<usize>> {
    let position = |index: Value<'_>| usize::try_from(index.as_i64()?).ok()?.checked_sub(1);
    indices.as_aggregate()?.iter().map(position).collect()
}

/// The points that have been made, so that faces and segments that meet share them.
#[derive(Default)]
pub struct Points(FxHashMap<(u32, usize), Id>);

impl Points {
    /// `position` must be one that the list has.
    pub fn shared<'m, V>(
        &mut self,
        draft: &mut Draft<'m, V>,
        list: PointList<'m>,
        position: usize,
    ) -> Result<Id, Error> {
        let key = (list.instance.index, position);
        if let Some(&point) = self.0.get(&key) {
            return Ok(point);
        }
        draft.absorb(list.instance, &[any::CoordList]);
        let point = add_point(draft, &list.get(position).expect(CHECKED)[..list.dimensions])?;
        Ok(*self.0.entry(key).or_insert(point))
    }
}

pub const CHECKED: &str = "every position was checked when the item was read";

pub fn add_point<V>(draft: &mut Draft<'_, V>, coordinates: &[f64]) -> Result<Id, Error> {
    let coordinates = coordinates.iter().copied().collect();
    draft.model.add(IfcCartesianPoint, [(IfcCartesianPoint::Coordinates, coordinates)])
}

pub fn add_direction<V>(draft: &mut Draft<'_, V>, ratios: &[f64]) -> Result<Id, Error> {
    draft
        .model
        .add(IfcDirection, [(IfcDirection::DirectionRatios, ratios.iter().copied().collect())])
}
