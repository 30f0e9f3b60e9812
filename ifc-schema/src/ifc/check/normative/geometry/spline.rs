//! B-spline curves, and the Bézier curves of IFC2X3.

use std::iter::repeat_n;

use super::Vector;
use crate::{Instance, Value, ifc::names::*};

/// A point costs the square of the degree.
const HIGHEST_DEGREE: usize = 32;
/// How often an edge may be halved to come near the curve.
const MOST_HALVINGS: u32 = 6;

pub struct Spline {
    degree: usize,
    /// Each control point times its weight, and the weight.
    controls: Vec<(Vector, f64)>,
    /// Each as often as its multiplicity says.
    knots: Vec<f64>,
}

impl Spline {
    pub fn of(curve: Instance<'_>) -> Option<Self> {
        let points = Vector::of_points(curve, IfcBSplineCurve::ControlPointsList)?;
        let degree = usize::try_from(curve.integer(IfcBSplineCurve::Degree)?).ok()?;
        if !(1..points.len().min(HIGHEST_DEGREE + 1)).contains(&degree) {
            return None;
        }
        let weights = match curve.value(any::WeightsData).as_aggregate() {
            Some(weights) => weights.iter().map(Value::as_f64).collect::<Option<_>>()?,
            None => vec![1.0; points.len()],
        };
        let knot_count = points.len() + degree + 1;
        let knots = match curve.is(IfcBSplineCurveWithKnots) {
            true => listed_knots(curve, knot_count)?,
            // A Bézier curve has a piece for each `degree` points after the first.
            false => {
                let piece = |knot: usize| (knot.clamp(1, knot_count - 2) - 1) / degree;
                (0..knot_count).map(|knot| piece(knot) as f64).collect()
            }
        };
        let is_sound = knots.len() == knot_count
            && knots.is_sorted()
            && knots[degree] < knots[points.len()]
            && weights.len() == points.len()
            && weights.iter().all(|&weight| weight > 0.0);
        let controls = points.iter().zip(weights).map(|(&point, weight)| (point * weight, weight));
        is_sound.then(|| Self { degree, controls: controls.collect(), knots })
    }

    /// The first and the last parameter.
    pub fn domain(&self) -> [f64; 2] {
        [self.knots[self.degree], self.knots[self.controls.len()]]
    }

    /// The ends of edges from one parameter to another, which stay within `deviation` of the curve.
    pub fn points(&self, [start, end]: [f64; 2], deviation: f64) -> Vec<Vector> {
        let [first, last] = self.domain();
        let [low, high] = [start.min(end), start.max(end)].map(|bound| bound.clamp(first, last));
        let mut breaks = Vec::from_iter(self.knots.iter().map(|knot| knot.clamp(low, high)));
        breaks.dedup();
        let mut points = vec![self.at(low)];
        for span in breaks.windows(2) {
            // A span may cross its chord, but a piece of this size hardly does.
            let cut =
                |piece: usize| span[0] + (span[1] - span[0]) * piece as f64 / self.degree as f64;
            for piece in 0..self.degree {
                self.refine([cut(piece), cut(piece + 1)], deviation, MOST_HALVINGS, &mut points);
            }
        }
        if start > end {
            points.reverse();
        }
        points
    }

    fn refine(
        &self,
        [start, end]: [f64; 2],
        deviation: f64,
        halvings: u32,
        points: &mut Vec<Vector>,
    ) {
        let (middle, last) = (start.midpoint(end), self.at(end));
        if halvings > 0 && self.at(middle).distance_from_line(self.at(start), last) > deviation {
            self.refine([start, middle], deviation, halvings - 1, points);
            self.refine([middle, end], deviation, halvings - 1, points);
        } else {
            points.push(last);
        }
    }

    /// By de Boor's algorithm.
    fn at(&self, parameter: f64) -> Vector {
        let [_, last] = self.domain();
        let passed = self.knots.partition_point(|&knot| knot <= parameter && knot < last);
        let first = passed.saturating_sub(self.degree + 1);
        let mut controls = self.controls[first..=first + self.degree].to_vec();
        for round in 1..=self.degree {
            for place in (round..=self.degree).rev() {
                let (low, high) = (
                    self.knots[first + place],
                    self.knots[first + place + self.degree + 1 - round],
                );
                let share = (parameter - low) / (high - low);
                let ((before, weight_before), (point, weight)) =
                    (controls[place - 1], controls[place]);
                controls[place] = (
                    before * (1.0 - share) + point * share,
                    weight_before * (1.0 - share) + weight * share,
                );
            }
        }
        let (point, weight) = controls[self.degree];
        point * weight.recip()
    }
}

/// `None` if there are more than `most`.
fn listed_knots(curve: Instance<'_>, most: usize) -> Option<Vec<f64>> {
    let values = curve.value(IfcBSplineCurveWithKnots::Knots).as_aggregate()?;
    let counts = curve.value(IfcBSplineCurveWithKnots::KnotMultiplicities).as_aggregate()?;
    let mut knots = Vec::new();
    for (value, count) in values.iter().zip(counts) {
        let count =
            usize::try_from(count.as_i64()?).ok().filter(|&count| count <= most - knots.len())?;
        knots.extend(repeat_n(value.as_f64()?, count));
    }
    Some(knots)
}
