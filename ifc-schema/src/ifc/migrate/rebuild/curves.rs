//! Indexed curves, as the polylines and composite curves of IFC2X3.

use std::f64::consts::TAU;

use super::points::{self, CHECKED, PointList, Points, Vector, add_direction, add_point};
use crate::{
    Error, Id, Instance, Logical, OwnedValue, Value,
    ifc::{
        graph::placement::{cross, dot, normalised},
        migrate::{
            change::ChangeKind::{Changed, Lost},
            draft::Draft,
        },
        names::*,
    },
};

struct Curve<'m> {
    points: PointList<'m>,
    segments: Vec<Segment>,
}

struct Segment {
    /// Positions in the list of points. An arc has its two ends.
    corners: Vec<usize>,
    arc: Option<Arc>,
}

struct Arc {
    centre: Vector,
    radius: f64,
    /// Seen from its tip, the arc runs anticlockwise.
    axis: Vector,
    /// From the centre to the start.
    start: Vector,
    /// In radians.
    angle: f64,
}

/// `None` if the curve cannot be read.
#[inline]
pub fn entity_for(curve: Instance<'_>) -> Option<&'static TypeKey> {
    Some(if Curve::read(curve)?.polyline().is_some() { IfcPolyline } else { IfcCompositeCurve })
}

pub fn to_segments<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    let mut points = Points::default();
    for old in draft.originals(IfcIndexedPolyCurve) {
        let (Some(id), Some(curve)) = (draft.successor(old), Curve::read(old)) else { continue };
        if let Some(corners) = curve.polyline() {
            let corners = curve.add_corners(draft, &mut points, corners)?;
            draft.model.put(id, IfcPolyline::Points, corners)?;
        } else {
            let segments = curve.add_segments(draft, &mut points)?;
            draft.model.put(id, IfcCompositeCurve::Segments, segments)?;
            let crosses =
                old.value(any::SelfIntersect).as_bool().map_or(Logical::Unknown, Logical::from);
            draft.model.put(id, IfcCompositeCurve::SelfIntersect, crosses)?;
        }
        draft.place(old, &[any::Points, any::Segments, any::SelfIntersect]);
    }
    Ok(())
}

/// IFC2X3 demands where a sweep starts and ends, even if it runs along all of its directrix.
pub fn sweep_parameters<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    let unit = draft.model.units().of_measure(IfcPlaneAngleMeasure.name());
    let radians_per_unit = unit.map_or(1.0, |unit| unit.to_si(1.0));
    let disks = draft.originals(IfcSweptDiskSolid);
    for solid in disks.chain(draft.originals(IfcSurfaceCurveSweptAreaSolid)) {
        let (Some(id), Some(directrix)) = (draft.successor(solid), solid.one(any::Directrix))
        else {
            continue;
        };
        let end = parameter_length(directrix, radians_per_unit).filter(|end| end.is_finite());
        let has_arcs = entity_for(directrix) == Some(IfcCompositeCurve);
        for (attribute, whole) in [(any::StartParam, Some(0.0)), (any::EndParam, end)] {
            match (solid.real(attribute), whole.filter(|_| end.is_some())) {
                (None, Some(whole)) => {
                    let message = format!("it must be set, and is now {whole}, for all the curve");
                    draft.amend(Changed, id, attribute, whole, message)?;
                }
                (Some(given), _) if has_arcs && given != 0.0 => {
                    let message = "it may mean another point, as arcs now count by their angle";
                    draft.note(Lost, id, Some(attribute.name()), message);
                }
                _ => {}
            }
        }
    }
    Ok(())
}

/// The parameter of the end of a curve that starts at 0. A line between two points counts as 1.
#[inline]
fn parameter_length(curve: Instance<'_>, radians_per_unit: f64) -> Option<f64> {
    let of_polyline = |curve: Instance<'_>| {
        Some(curve.value(IfcPolyline::Points).as_aggregate()?.len() as f64 - 1.0)
    };
    if curve.is(IfcIndexedPolyCurve) {
        let length = |segment: &Segment| match &segment.arc {
            Some(arc) => arc.angle / radians_per_unit,
            None => segment.corners.len() as f64 - 1.0,
        };
        Some(Curve::read(curve)?.segments.iter().map(length).sum())
    } else if curve.is(IfcCompositeCurve) {
        let length = |segment: Instance<'_>| of_polyline(segment.one(any::ParentCurve)?);
        curve.many(IfcCompositeCurve::Segments).map(length).sum()
    } else {
        of_polyline(curve)
    }
}

impl<'m> Curve<'m> {
    #[inline]
    fn read(curve: Instance<'m>) -> Option<Self> {
        let points = PointList::of(curve.one(IfcIndexedPolyCurve::Points)?);
        let given: Vec<(Vec<usize>, bool)> = match curve.value(IfcIndexedPolyCurve::Segments) {
            Value::Unset => vec![((0..points.len()).collect(), false)],
            segments => (segments.as_aggregate()?.iter())
                .map(|segment| Some((points::positions(segment)?, segment.is(IfcArcIndex))))
                .collect::<Option<_>>()?,
        };
        let mut segments: Vec<Segment> = Vec::new();
        for (corners, is_arc) in given {
            let located: Vec<Vector> =
                corners.iter().map(|&at| points.get(at)).collect::<Option<_>>()?;
            let arc = match located[..] {
                [] | [_] => return None,
                [start, middle, end] if is_arc => Arc::through(start, middle, end),
                _ => None,
            };
            match segments.last_mut() {
                _ if arc.is_some() => {
                    segments.push(Segment { corners: vec![corners[0], corners[2]], arc })
                }
                Some(last) if last.arc.is_none() && last.corners.last() == corners.first() => {
                    last.corners.extend(&corners[1..]);
                }
                _ => segments.push(Segment { corners, arc }),
            }
        }
        let mut curve = Self { points, segments };
        // A closed curve of IFC2X3 ends in the very point that it starts with.
        let start = curve.segments.first()?.corners[0];
        let end = curve.segments.last_mut()?.corners.last_mut()?;
        if points.get(*end) == points.get(start) {
            *end = start;
        }
        Some(curve)
    }

    /// Its corners, if it is all straight lines.
    #[inline]
    fn polyline(&self) -> Option<&[usize]> {
        match &self.segments[..] {
            [Segment { corners, arc: None }] => Some(corners),
            _ => None,
        }
    }

    fn add_corners<V>(
        &self,
        draft: &mut Draft<'m, V>,
        points: &mut Points,
        corners: &[usize],
    ) -> Result<Vec<Id>, Error> {
        corners.iter().map(|&corner| points.shared(draft, self.points, corner)).collect()
    }

    fn add_segments<V>(
        &self,
        draft: &mut Draft<'m, V>,
        points: &mut Points,
    ) -> Result<Vec<Id>, Error> {
        let start = self.segments.first().expect(CHECKED).corners.first();
        let mut added = Vec::new();
        for segment in &self.segments {
            let corners = self.add_corners(draft, points, &segment.corners)?;
            let parent = match &segment.arc {
                Some(arc) => arc.add(draft, &corners, self.points.dimensions)?,
                None => draft.model.add(IfcPolyline, [(IfcPolyline::Points, corners.into())])?,
            };
            let is_open_end =
                added.len() + 1 == self.segments.len() && segment.corners.last() != start;
            let transition = if is_open_end { "DISCONTINUOUS" } else { "CONTINUOUS" };
            let attributes = [
                (IfcCompositeCurveSegment::Transition, OwnedValue::item(transition)),
                (IfcCompositeCurveSegment::SameSense, true.into()),
                (IfcCompositeCurveSegment::ParentCurve, parent.into()),
            ];
            added.push(draft.model.add(IfcCompositeCurveSegment, attributes)?);
        }
        Ok(added)
    }
}

impl Arc {
    /// `None` if the points are in a line, and so stand for a polyline.
    #[inline]
    fn through(start: Vector, middle: Vector, end: Vector) -> Option<Self> {
        const FLATTEST: f64 = 1e-9;
        let minus = |a: Vector, b: Vector| [0, 1, 2].map(|axis| a[axis] - b[axis]);
        let (a, b) = (minus(middle, start), minus(end, start));
        let normal = cross(a, b);
        let (aa, bb, area) = (dot(a, a), dot(b, b), dot(normal, normal));
        if area <= FLATTEST * FLATTEST * aa * bb {
            return None;
        }
        let (along_a, along_b) = (cross(b, normal), cross(normal, a));
        let inward = [0, 1, 2].map(|axis| (aa * along_a[axis] + bb * along_b[axis]) / (2.0 * area));
        let centre = [0, 1, 2].map(|axis| start[axis] + inward[axis]);
        let axis = normalised(normal.map(|ratio| ratio / area.sqrt()))?;
        let (from, to) = (normalised(minus(start, centre))?, minus(end, centre));
        let angle = dot(cross(from, to), axis).atan2(dot(from, to)).rem_euclid(TAU);
        Some(Self { centre, radius: dot(inward, inward).sqrt(), axis, start: from, angle })
    }

    fn add<V>(
        &self,
        draft: &mut Draft<'_, V>,
        ends: &[Id],
        dimensions: usize,
    ) -> Result<Id, Error> {
        let mut placement = vec![
            (IfcPlacement::Location, add_point(draft, &self.centre[..dimensions])?.into()),
            (any::RefDirection, add_direction(draft, &self.start[..dimensions])?.into()),
        ];
        let (entity, is_anticlockwise) = if dimensions == 2 {
            (IfcAxis2Placement2D, self.axis[2] > 0.0)
        } else {
            placement.push((IfcAxis2Placement3D::Axis, add_direction(draft, &self.axis)?.into()));
            (IfcAxis2Placement3D, true)
        };
        let position = draft.model.add(entity, placement)?;
        let circle =
            [(IfcConic::Position, position.into()), (IfcCircle::Radius, self.radius.into())];
        let attributes = [
            (IfcTrimmedCurve::BasisCurve, draft.model.add(IfcCircle, circle)?.into()),
            (IfcTrimmedCurve::Trim1, [ends[0]].into()),
            (IfcTrimmedCurve::Trim2, [ends[1]].into()),
            (IfcTrimmedCurve::SenseAgreement, is_anticlockwise.into()),
            (IfcTrimmedCurve::MasterRepresentation, OwnedValue::item("CARTESIAN")),
        ];
        draft.model.add(IfcTrimmedCurve, attributes)
    }
}
