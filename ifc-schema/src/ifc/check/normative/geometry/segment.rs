//! Where an `IfcCurveSegment` leads.
//!
//! A segment is a piece of its parent curve, moved so that it starts at its placement and heads
//! along that placement's x axis. So only the parent's shape matters, and not its position.

use std::f64::consts::{PI, TAU};

use super::{Obstacle, Vector, required};
use crate::{
    Instance, Value,
    ifc::{graph::Placement, names::*},
};

/// A point of a curve in the plane, and the angle at which the curve runs there.
#[derive(Clone, Copy, Debug)]
pub struct Pose {
    pub point: Vector,
    pub angle: f64,
}

pub struct Segment {
    pub start: Pose,
    /// Never negative.
    pub length: f64,
    /// The arc length of the parent at which the segment starts.
    offset: f64,
    /// -1 if it runs backwards along its parent, else 1.
    sense: f64,
    shape: Shape,
}

enum Shape {
    Line,
    Circle {
        radius: f64,
    },
    /// Its angle is a polynomial of the arc length, plus a wave.
    Spiral {
        angle: Polynomial,
        wave: Wave,
    },
    /// Its x and y are polynomials of a parameter.
    Parametric([Polynomial; 2]),
}

/// The coefficients, from the constant one up.
struct Polynomial(Vec<f64>);

#[derive(Default)]
struct Wave {
    amplitude: f64,
    frequency: f64,
    phase: f64,
}

impl Pose {
    /// Where a segment starts.
    pub fn of_segment(segment: Instance<'_>) -> Result<Self, Obstacle<'_>> {
        let placement = required(segment.one(IfcCurveSegment::Placement))?;
        if placement.is(IfcAxis2PlacementLinear) {
            return Err(Obstacle::Unsupported(placement));
        }
        let [x, y, ..] = required(Placement::of_axes(placement))?.matrix();
        Ok(Self { point: Vector::planar(x[3], y[3]), angle: y[0].atan2(x[0]) })
    }
}

impl Segment {
    /// `angle_unit` is the project's, in radians.
    pub fn of(segment: Instance<'_>, angle_unit: f64) -> Result<Self, Obstacle<'_>> {
        if segment.is(IfcCompositeCurveSegment) {
            return Err(Obstacle::Unsupported(segment));
        }
        let parent = required(segment.one(IfcCurveSegment::ParentCurve))?;
        let measure = |attribute| {
            let value = segment.value(attribute);
            match required(value.as_f64())? {
                steps if steps != 0.0 && value.is(IfcParameterValue) => {
                    step_length(parent, angle_unit)
                        .map(|length| steps * length)
                        .ok_or(Obstacle::Unsupported(segment))
                }
                length => Ok(length),
            }
        };
        let length = measure(IfcCurveSegment::SegmentLength)?;
        Ok(Self {
            start: Pose::of_segment(segment)?,
            length: length.abs(),
            offset: measure(IfcCurveSegment::SegmentStart)?,
            sense: length.signum(),
            shape: Shape::of(parent, length.abs())?,
        })
    }

    pub fn straight(start: Vector, end: Vector) -> Self {
        let pose = Pose { point: start.flat(), angle: (end - start).angle() };
        let length = (end - start).flat().length();
        Self { start: pose, length, offset: 0.0, sense: 1.0, shape: Shape::Line }
    }

    /// The pose at this distance from its start.
    pub fn at(&self, distance: f64) -> Pose {
        if distance == 0.0 {
            return self.start;
        }
        let (chord, turn) = self.shape.between(self.offset, self.offset + self.sense * distance);
        Pose {
            point: self.start.point + (chord * self.sense).turned(self.start.angle),
            angle: self.start.angle + turn,
        }
    }
}

/// How far one step of its parameter leads along a line or a circle. Exporters disagree about other
/// curves, which is why ALS012 forbids parameters.
fn step_length(curve: Instance<'_>, angle_unit: f64) -> Option<f64> {
    match curve.real(IfcCircle::Radius) {
        Some(radius) => Some(radius * angle_unit),
        None => curve.one(IfcLine::Dir)?.real(IfcVector::Magnitude),
    }
}

impl Shape {
    fn of(curve: Instance<'_>, length: f64) -> Result<Self, Obstacle<'_>> {
        if curve.is(IfcLine) || curve.many(IfcPolyline::Points).count() == 2 {
            Ok(Self::Line)
        } else if curve.is(IfcCircle) {
            let radius = required(curve.real(IfcCircle::Radius).filter(|&radius| radius != 0.0))?;
            Ok(Self::Circle { radius })
        } else if curve.is(IfcSpiral) {
            Ok(Self::of_spiral(curve, length))
        } else if curve.is(IfcPolynomialCurve) {
            let x = Polynomial::of(curve, IfcPolynomialCurve::CoefficientsX)?;
            Ok(Self::Parametric([x, Polynomial::of(curve, IfcPolynomialCurve::CoefficientsY)?]))
        } else {
            Err(Obstacle::Unsupported(curve))
        }
    }

    /// The term A of the power n adds ±sⁿ / |A|ⁿ⁺¹ to the curvature at the arc length s.
    fn of_spiral(spiral: Instance<'_>, length: f64) -> Self {
        let term = |attribute| spiral.real(attribute).filter(|&term| term != 0.0);
        let terms = [
            term(any::ConstantTerm),
            term(any::LinearTerm).or(term(IfcClothoid::ClothoidConstant)),
            term(any::QuadraticTerm),
            term(any::CubicTerm),
            term(any::QuarticTerm),
            term(any::QuinticTerm),
            term(any::SexticTerm),
            term(any::SepticTerm),
        ];
        let integrated = terms.into_iter().zip(1..).map(|(term, power)| {
            term.map_or(0.0, |term| term.signum() / (f64::from(power) * term.abs().powi(power)))
        });
        let wave = |term: f64, periods: f64, phase: f64| {
            let frequency = TAU * periods / length;
            Wave { amplitude: (term * frequency).recip(), frequency, phase }
        };
        let cosine = term(IfcCosineSpiral::CosineTerm).map(|term| wave(term, 0.5, 0.0));
        let sine = term(IfcSineSpiral::SineTerm).map(|term| wave(term, 1.0, -PI / 2.0));
        Self::Spiral {
            angle: Polynomial([0.0].into_iter().chain(integrated).collect()),
            wave: cosine.or(sine).unwrap_or_default(),
        }
    }

    /// The chord from one arc length to another, with x along the tangent at the first, and the
    /// angle by which the tangent turns.
    fn between(&self, start: f64, end: f64) -> (Vector, f64) {
        match self {
            Self::Line => (Vector::planar(end - start, 0.0), 0.0),
            Self::Circle { radius } => {
                let turn = (end - start) / radius;
                (Vector::heading(turn / 2.0) * (2.0 * radius * (turn / 2.0).sin()), turn)
            }
            Self::Spiral { angle, wave } => {
                let angle = |along: f64| {
                    angle.at(along) + wave.amplitude * (wave.frequency * along + wave.phase).sin()
                };
                let first = angle(start);
                let steps = quadrature(start, end)
                    .map(|(along, weight)| Vector::heading(angle(along) - first) * weight);
                (steps.fold(Vector::default(), |sum, step| sum + step), angle(end) - first)
            }
            Self::Parametric([x, y]) => {
                let tangent = |parameter| Vector::planar(x.slope(parameter), y.slope(parameter));
                let [(first, heading), (last, last_heading)] = [start, end].map(|along| {
                    let parameter = parameter_at(along, |parameter| tangent(parameter).length());
                    (Vector::planar(x.at(parameter), y.at(parameter)), tangent(parameter).angle())
                });
                ((last - first).turned(-heading), last_heading - heading)
            }
        }
    }
}

impl Polynomial {
    /// Beyond this, coefficients would cost time and mean nothing.
    const MOST_COEFFICIENTS: usize = 32;

    fn of<'m>(curve: Instance<'m>, attribute: &AttributeKey) -> Result<Self, Obstacle<'m>> {
        match curve.value(attribute).as_aggregate() {
            Some(all) if all.len() <= Self::MOST_COEFFICIENTS => {
                required(all.iter().map(Value::as_f64).collect()).map(Self)
            }
            _ => Err(Obstacle::Unsupported(curve)),
        }
    }

    fn at(&self, x: f64) -> f64 {
        self.0.iter().rev().fold(0.0, |sum, coefficient| sum * x + coefficient)
    }

    fn slope(&self, x: f64) -> f64 {
        let terms = self.0.iter().enumerate().skip(1).rev();
        terms.fold(0.0, |sum, (power, coefficient)| sum * x + power as f64 * coefficient)
    }
}

/// The parameter at which a curve has come `distance` from the parameter 0, by Newton's method.
fn parameter_at(distance: f64, speed: impl Fn(f64) -> f64) -> f64 {
    let mut parameter = if speed(0.0) > 0.0 { distance / speed(0.0) } else { distance };
    for _ in 0..64 {
        let come: f64 = quadrature(0.0, parameter).map(|(at, weight)| speed(at) * weight).sum();
        if (come - distance).abs() <= 1e-13 * distance.abs() {
            break;
        }
        parameter -= (come - distance) / speed(parameter);
    }
    parameter
}

/// The places and weights of Gauss-Legendre's rule of five points, on each of eight parts of a
/// range. For a spiral that turns by less than a circle, that is right to ten digits.
fn quadrature(start: f64, end: f64) -> impl Iterator<Item = (f64, f64)> {
    const PARTS: u8 = 8;
    const RULE: [(f64, f64); 5] = [
        (-0.906_179_845_938_664, 0.236_926_885_056_189_08),
        (-0.538_469_310_105_683_1, 0.478_628_670_499_366_47),
        (0.0, 0.568_888_888_888_888_9),
        (0.538_469_310_105_683_1, 0.478_628_670_499_366_47),
        (0.906_179_845_938_664, 0.236_926_885_056_189_08),
    ];
    let half = (end - start) / f64::from(2 * PARTS);
    (0..PARTS).flat_map(move |part| {
        let middle = start + half * f64::from(2 * part + 1);
        RULE.map(|(place, weight)| (middle + half * place, half * weight))
    })
}
