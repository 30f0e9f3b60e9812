//! The curves of profiles as straight edges.

use std::f64::consts::TAU;

use super::{Obstacle, PointList, Vector, required, spline::Spline};
use crate::{
    Instance, Value,
    ifc::{graph::Placement, names::*},
};

/// How deep curves may be nested. Beyond it, they are taken for a cycle.
const DEEPEST: usize = 32;
/// The most edges that stand for one arc, however large it is.
const MOST_CHORDS: f64 = 2048.0;
/// The most points of one curve. Nested curves that share parts could have any number.
const MOST_POINTS: usize = 1 << 23;

type Points<'m> = Result<Vec<Vector>, Obstacle<'m>>;

pub struct Flattener {
    /// How far an edge may be from the curve.
    deviation: f64,
    /// In radians.
    angle_unit: f64,
    depth: usize,
    points_made: usize,
}

/// A circle or an ellipse.
struct Conic {
    centre: Vector,
    /// From the centre to the points at 0° and 90°.
    axes: [Vector; 2],
}

impl Flattener {
    pub fn new(deviation: f64, angle_unit: f64) -> Self {
        Self { deviation, angle_unit, depth: 0, points_made: 0 }
    }

    /// The ends of the edges, in order.
    pub fn points<'m>(&mut self, curve: Instance<'m>) -> Points<'m> {
        let points = if curve.is(IfcPolyline) {
            required(Vector::of_points(curve, IfcPolyline::Points))?
        } else if curve.is(IfcIndexedPolyCurve) {
            required(self.indexed(curve))?
        } else if curve.is(IfcCompositeCurve) {
            self.composite(curve)?
        } else if curve.is(IfcTrimmedCurve) {
            self.trimmed(curve)?
        } else if curve.is(IfcConic) {
            self.arc(&required(Conic::of(curve))?, 0.0, TAU)
        } else if curve.is(IfcBSplineCurve) {
            let spline = required(Spline::of(curve))?;
            spline.points(spline.domain(), self.deviation)
        } else {
            return Err(if curve.is(IfcCurve) {
                Obstacle::Unsupported(curve)
            } else {
                Obstacle::Broken
            });
        };
        self.points_made += points.len();
        match points.len() {
            _ if self.points_made > MOST_POINTS => Err(Obstacle::Unsupported(curve)),
            0 | 1 => Err(Obstacle::Broken),
            _ => Ok(points),
        }
    }

    fn indexed(&self, curve: Instance<'_>) -> Option<Vec<Vector>> {
        let list = PointList::of(curve, IfcIndexedPolyCurve::Points)?;
        let Some(segments) = curve.value(IfcIndexedPolyCurve::Segments).as_aggregate() else {
            return list.all();
        };
        let mut points = Vec::new();
        for segment in segments {
            let corners = list.pick(segment)?;
            let arc = match corners[..] {
                [start, middle, end] if segment.is(IfcArcIndex) => {
                    self.arc_through(start, middle, end)
                }
                _ => None,
            };
            join(&mut points, &arc.unwrap_or(corners));
            if points.len() > MOST_POINTS {
                break;
            }
        }
        Some(points)
    }

    fn composite<'m>(&mut self, curve: Instance<'m>) -> Points<'m> {
        if self.depth == DEEPEST {
            return Err(Obstacle::Broken);
        }
        self.depth += 1;
        let mut points = Vec::new();
        for segment in required(curve.value(IfcCompositeCurve::Segments).as_aggregate())? {
            let segment = required(segment.as_instance())?;
            if segment.is(IfcCurveSegment) {
                return Err(Obstacle::Unsupported(segment));
            }
            let mut piece =
                self.points(required(segment.one(IfcCompositeCurveSegment::ParentCurve))?)?;
            if segment.value(IfcCompositeCurveSegment::SameSense).as_bool() == Some(false) {
                piece.reverse();
            }
            join(&mut points, &piece);
        }
        self.depth -= 1;
        Ok(points)
    }

    fn trimmed<'m>(&self, curve: Instance<'m>) -> Points<'m> {
        let basis = required(curve.one(IfcTrimmedCurve::BasisCurve))?;
        let start = required(Trim::of(curve, IfcTrimmedCurve::Trim1))?;
        let end = required(Trim::of(curve, IfcTrimmedCurve::Trim2))?;
        if basis.is(IfcLine) {
            return required([start, end].into_iter().map(|trim| trim.on_line(basis)).collect());
        }
        if basis.is(IfcConic) {
            let is_forward = curve.value(IfcTrimmedCurve::SenseAgreement).as_bool() != Some(false);
            return Ok(self.trimmed_conic(&required(Conic::of(basis))?, [start, end], is_forward));
        }
        match (start, end) {
            (Trim::Parameter(start), Trim::Parameter(end)) if basis.is(IfcBSplineCurve) => {
                Ok(required(Spline::of(basis))?.points([start, end], self.deviation))
            }
            _ => Err(Obstacle::Unsupported(curve)),
        }
    }

    fn trimmed_conic(&self, conic: &Conic, trims: [Trim; 2], is_forward: bool) -> Vec<Vector> {
        let [start, end] = trims.map(|trim| match trim {
            Trim::Point(point) => conic.angle_of(point),
            Trim::Parameter(angle) => angle * self.angle_unit,
        });
        let sign = if is_forward { 1.0 } else { -1.0 };
        let sweep = (sign * (end - start)).rem_euclid(TAU);
        // With a rounded factor for degrees, 360° come to a little more than one turn.
        let is_whole = sweep < 1e-12 || (sweep < 1e-4 && (end - start).abs() > TAU);
        self.arc(conic, start, sign * if is_whole { TAU } else { sweep })
    }

    /// `None` if the points are on one line.
    fn arc_through(&self, start: Vector, middle: Vector, end: Vector) -> Option<Vec<Vector>> {
        let (to_middle, to_end) = (middle - start, end - start);
        let normal = to_middle.cross(to_end);
        if middle.distance_from_line(start, end) < 1e-9 * to_end.length() {
            return None;
        }
        let lever = to_end * to_middle.dot(to_middle) - to_middle * to_end.dot(to_end);
        let to_centre = lever.cross(normal) * (0.5 / normal.dot(normal));
        let axes = [to_centre * -1.0, to_centre.cross(normal.normalised()?)];
        let circle = Conic { centre: start + to_centre, axes };
        Some(self.arc(&circle, 0.0, circle.angle_of(end).rem_euclid(TAU)))
    }

    fn arc(&self, conic: &Conic, start: f64, sweep: f64) -> Vec<Vector> {
        let radius = conic.axes[0].length().max(conic.axes[1].length());
        let step = (8.0 * self.deviation / radius).sqrt().min(TAU / 8.0);
        let chords = (sweep.abs() / step).ceil().clamp(2.0, MOST_CHORDS);
        let angles = (0..=chords as u32).map(|corner| start + sweep * f64::from(corner) / chords);
        angles.map(|angle| conic.at(angle)).collect()
    }
}

/// Appends a piece to a curve. Exporters round, so a gap that is small beside the edges on either
/// side is closed, where an edge of its own might point backwards.
fn join(points: &mut Vec<Vector>, piece: &[Vector]) {
    let is_joined = match (&points[..], piece) {
        (&[.., before, end], &[start, after, ..]) => is_joint([before, end], [start, after]),
        _ => false,
    };
    points.extend(&piece[usize::from(is_joined)..]);
}

/// Whether the end of one edge is meant to be the start of another.
pub fn is_joint([before, end]: [Vector; 2], [start, after]: [Vector; 2]) -> bool {
    end.distance(start) <= 0.1 * before.distance(end).min(start.distance(after))
}

impl Conic {
    fn of(conic: Instance<'_>) -> Option<Self> {
        let position = Placement::of_axes(conic.one(IfcConic::Position)?)?;
        let radius = |attribute| conic.real(attribute).or(conic.real(IfcCircle::Radius));
        let (x, y) = (radius(IfcEllipse::SemiAxis1)?, radius(IfcEllipse::SemiAxis2)?);
        let centre = Vector::from(position.origin());
        let axes = [[x, 0.0, 0.0], [0.0, y, 0.0]]
            .map(|tip| Vector::from(position.transform(tip)) - centre);
        (x > 0.0 && y > 0.0).then_some(Self { centre, axes })
    }

    fn at(&self, angle: f64) -> Vector {
        self.centre + self.axes[0] * angle.cos() + self.axes[1] * angle.sin()
    }

    fn angle_of(&self, point: Vector) -> f64 {
        let [x, y] = self.axes.map(|axis| (point - self.centre).dot(axis) / axis.dot(axis));
        y.atan2(x)
    }
}

/// Where a trimmed curve starts or ends.
#[derive(Clone, Copy)]
enum Trim {
    Point(Vector),
    Parameter(f64),
}

impl Trim {
    fn of(curve: Instance<'_>, attribute: &AttributeKey) -> Option<Self> {
        let point = curve.many(attribute).find_map(Vector::of_point).map(Self::Point);
        let mut values = curve.value(attribute).as_aggregate()?.iter();
        let parameter = values.find_map(Value::as_f64).map(Self::Parameter);
        match curve.item(IfcTrimmedCurve::MasterRepresentation) {
            Some("PARAMETER") => parameter.or(point),
            _ => point.or(parameter),
        }
    }

    fn on_line(self, line: Instance<'_>) -> Option<Vector> {
        match self {
            Self::Point(point) => Some(point),
            Self::Parameter(steps) => {
                let step = line.one(IfcLine::Dir)?;
                let direction = Vector::of_direction(step.one(IfcVector::Orientation)?)?;
                let origin = Vector::of_point(line.one(IfcLine::Pnt)?)?;
                Some(origin + direction * (steps * step.real(IfcVector::Magnitude)?))
            }
        }
    }
}
