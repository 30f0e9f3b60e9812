//! Points that are given by their distance along a curve.

use super::{Obstacle, PointList, Vector, required, segment::Segment};
use crate::{Instance, ifc::names::*};

/// A curve that is ready for many look-ups, each of which takes logarithmic time.
pub struct Route<'m> {
    curve: Instance<'m>,
    plan: Vec<Leg>,
    /// In the plane of distance and height. It is empty where the curve has no gradients.
    profile: Result<Vec<Segment>, Obstacle<'m>>,
    /// Whether it tilts offsets in a way that is not worked out: by cant, or as a sloping polyline.
    is_tilted: bool,
}

/// A segment as it is seen from above.
struct Leg {
    /// The distances at which it starts and ends. A sloping edge covers more than its plan's length.
    distances: [f64; 2],
    segment: Segment,
}

impl<'m> Route<'m> {
    /// `angle_unit` is the project's, in radians.
    pub fn of(curve: Instance<'m>, angle_unit: f64) -> Result<Self, Obstacle<'m>> {
        let mut route = Self { curve, plan: Vec::new(), profile: Ok(Vec::new()), is_tilted: false };
        let mut base = curve;
        if let Some(below) = base.one(IfcSegmentedReferenceCurve::BaseCurve) {
            (route.is_tilted, base) = (true, below);
        }
        if let Some(below) = base.one(IfcGradientCurve::BaseCurve) {
            (route.profile, base) = (segments(base, angle_unit), below);
        }
        let pieces: Vec<(f64, Segment)> = if base.is(IfcCompositeCurve) {
            segments(base, angle_unit)?
                .into_iter()
                .map(|segment| (segment.length, segment))
                .collect()
        } else {
            let corners = corners(base)?;
            route.is_tilted |= corners.iter().any(|corner| corner.z != corners[0].z);
            let edge =
                |ends: &[Vector]| (ends[0].distance(ends[1]), Segment::straight(ends[0], ends[1]));
            corners.windows(2).map(edge).collect()
        };
        let mut distance = 0.0;
        for (length, segment) in pieces.into_iter().filter(|&(length, _)| length > 1e-9) {
            route.plan.push(Leg { distances: [distance, distance + length], segment });
            distance += length;
        }
        Ok(route)
    }

    /// The x and y of an `IfcPointByDistanceExpression`, and by how much they may be wrong.
    pub fn locate(&self, station: Instance<'m>) -> Result<(Vector, f64), Obstacle<'m>> {
        let distance = station.value(IfcPointByDistanceExpression::DistanceAlong);
        if distance.is(IfcParameterValue) && distance.as_f64() != Some(0.0) {
            return Err(Obstacle::Unsupported(self.curve));
        }
        let distance = required(distance.as_f64())?;
        // At a joint, the segment before it counts.
        let place = self.plan.partition_point(|leg| leg.distances[0] < distance).saturating_sub(1);
        let Leg { distances: [start, end], segment } = required(self.plan.get(place))?;
        let pose = segment.at(segment.length * (distance - start) / (end - start));

        let offset = |attribute| station.real(attribute).unwrap_or(0.0);
        let ahead = offset(IfcPointByDistanceExpression::OffsetLongitudinal);
        let left = offset(IfcPointByDistanceExpression::OffsetLateral);
        let up = offset(IfcPointByDistanceExpression::OffsetVertical);
        let slope = if (ahead, up) == (0.0, 0.0) { 0.0 } else { self.slope(distance)? };
        let ahead_in_plan = Vector::planar(ahead, up).turned(slope).x;
        let point = pose.point + Vector::planar(ahead_in_plan, left).turned(pose.angle);
        let doubt =
            if self.is_tilted { MOST_TILT * (ahead.abs() + left.abs() + up.abs()) } else { 0.0 };
        point
            .length()
            .is_finite()
            .then_some((point, doubt))
            .ok_or(Obstacle::Unsupported(self.curve))
    }

    /// The angle at which the curve rises.
    fn slope(&self, distance: f64) -> Result<f64, Obstacle<'m>> {
        let profile = self.profile.as_ref().map_err(|obstacle| *obstacle)?;
        let passed = profile.partition_point(|segment| segment.start.point.x < distance);
        let Some(segment) = profile.get(passed.saturating_sub(1)) else { return Ok(0.0) };
        // Newton's method for the arc length, which a gentle slope keeps near the distance.
        let (mut along, mut pose) = (0.0, segment.start);
        for _ in 0..3 {
            along += (distance - pose.point.x) / pose.angle.cos();
            pose = segment.at(along);
        }
        Ok(pose.angle)
    }
}

/// The sine of an angle that the cant of no track reaches.
const MOST_TILT: f64 = 0.2;

fn segments(curve: Instance<'_>, angle_unit: f64) -> Result<Vec<Segment>, Obstacle<'_>> {
    let segments = required(curve.value(IfcCompositeCurve::Segments).as_aggregate())?;
    segments
        .iter()
        .map(|segment| Segment::of(required(segment.as_instance())?, angle_unit))
        .collect()
}

fn corners(curve: Instance<'_>) -> Result<Vec<Vector>, Obstacle<'_>> {
    if curve.is(IfcPolyline) {
        required(Vector::of_points(curve, IfcPolyline::Points))
    } else if curve.is(IfcIndexedPolyCurve) {
        straight_corners(curve).ok_or(Obstacle::Unsupported(curve))
    } else {
        Err(Obstacle::Unsupported(curve))
    }
}

/// `None` if it has an arc.
fn straight_corners(curve: Instance<'_>) -> Option<Vec<Vector>> {
    let list = PointList::of(curve, IfcIndexedPolyCurve::Points)?;
    let Some(segments) = curve.value(IfcIndexedPolyCurve::Segments).as_aggregate() else {
        return list.all();
    };
    let lines =
        segments.iter().map(|segment| list.pick(segment).filter(|_| segment.is(IfcLineIndex)));
    Some(lines.collect::<Option<Vec<_>>>()?.concat())
}
