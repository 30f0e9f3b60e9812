//! Points and edges that come too near each other, found without trying all pairs.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Vector;

/// Among so few points or edges, it is quickest to try all pairs.
const FEW: usize = 16;

/// The places of two points that are nearer than `precision`, the earlier one first.
pub fn coinciding_points(points: &[Vector], precision: f64) -> Option<[usize; 2]> {
    let coincide = |one: usize, other: usize| points[one].distance(points[other]) < precision;
    if points.len() <= 4 * FEW {
        let mut pairs =
            (0..points.len()).flat_map(|late| (0..late).map(move |early| [early, late]));
        return pairs.find(|&[early, late]| coincide(early, late));
    }
    // The cells are so large that the cube around a point meets only those of its corners. None
    // gets crowded, as the search ends with the first pair.
    let cell = |point: Vector| {
        let place = <[f64; 3]>::from(point).map(|along| (along / (3.0 * precision)).floor());
        Vector::from(place).bits()
    };
    let mut grid = FxHashMap::<[u64; 3], Vec<usize>>::default();
    for (late, &point) in points.iter().enumerate() {
        let bounds = [-precision, precision].map(|reach| cell(point + Vector::from([reach; 3])));
        let cells =
            (0..8).map(|corner: usize| [0, 1, 2].map(|axis| bounds[corner >> axis & 1][axis]));
        let mut near = cells.filter_map(|cell| grid.get(&cell)).flatten();
        if let Some(&early) = near.find(|&&early| coincide(early, late)) {
            return Some([early, late]);
        }
        grid.entry(cell(point)).or_default().push(late);
    }
    None
}

/// A closed polygon in the plane. Edge `n` runs from corner `n` to the next.
#[derive(Clone, Copy)]
pub struct Ring<'p> {
    pub corners: &'p [Vector],
    pub precision: f64,
}

/// A run of edges in a rectangle that lies along the longest of them. That keeps it tight around
/// the teeth of a comb or the rays of a star, whichever way they point.
struct Strip {
    edges: Range<usize>,
    centre: Vector,
    /// The directions of its sides, each with half its length.
    sides: [(Vector, f64); 2],
    halves: Option<Box<[Strip; 2]>>,
}

impl Ring<'_> {
    pub fn edge(self, number: usize) -> [Vector; 2] {
        [number, number + 1].map(|corner| self.corners[corner % self.corners.len()])
    }

    /// Two edges that are not neighbours and are nearer than the precision.
    pub fn touching_edges(self) -> Option<[usize; 2]> {
        self.within(&self.strip(0..self.corners.len()))
    }

    fn strip(self, edges: Range<usize>) -> Strip {
        let spans = edges.clone().map(|number| self.edge(number)).map(|[start, end]| end - start);
        let longest = spans.max_by(|one, other| one.dot(*one).total_cmp(&other.dot(*other)));
        let along = longest.and_then(Vector::normalised).unwrap_or(Vector::planar(1.0, 0.0));
        let mut centre = Vector::default();
        let sides = [along, Vector::planar(-along.y, along.x)].map(|axis| {
            let corners = edges.clone().flat_map(|number| self.edge(number));
            let (low, high) = corners
                .map(|corner| corner.dot(axis))
                .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), reach| {
                    (low.min(reach), high.max(reach))
                });
            centre = centre + axis * low.midpoint(high);
            (axis, (high - low) / 2.0)
        });
        let middle = edges.start.midpoint(edges.end);
        let halves = (edges.len() > FEW / 2).then(|| {
            Box::new([edges.start..middle, middle..edges.end].map(|half| self.strip(half)))
        });
        Strip { edges, centre, sides, halves }
    }

    fn within(self, strip: &Strip) -> Option<[usize; 2]> {
        let Some([early, late]) = strip.halves.as_deref() else {
            return self.try_all(strip, strip);
        };
        self.within(early).or_else(|| self.between(early, late)).or_else(|| self.within(late))
    }

    fn between(self, early: &Strip, late: &Strip) -> Option<[usize; 2]> {
        if early.is_clear_of(late, self.precision) {
            return None;
        }
        match (&early.halves, &late.halves) {
            (Some(halves), other) if other.is_none() || early.area() >= late.area() => {
                halves.iter().find_map(|half| self.between(half, late))
            }
            (_, Some(halves)) => halves.iter().find_map(|half| self.between(early, half)),
            _ => self.try_all(early, late),
        }
    }

    fn try_all(self, early: &Strip, late: &Strip) -> Option<[usize; 2]> {
        let pairs =
            early.edges.clone().flat_map(|one| late.edges.clone().map(move |other| [one, other]));
        pairs
            .filter(|&[one, other]| other > one + 1 && other - one < self.corners.len() - 1)
            .find(|&[one, other]| gap(self.edge(one), self.edge(other)) < self.precision)
    }
}

impl Strip {
    fn area(&self) -> f64 {
        self.sides.iter().map(|(_, half)| half).product()
    }

    fn is_clear_of(&self, other: &Self, margin: f64) -> bool {
        let sides = || self.sides.iter().chain(&other.sides);
        sides().any(|&(axis, _)| {
            let reach: f64 = sides().map(|(side, half)| side.dot(axis).abs() * half).sum();
            let distance = (self.centre - other.centre).dot(axis).abs();
            // Numbers that have overflowed tell nothing, and must not lead to a search of all pairs.
            distance > reach + margin || !(distance + reach).is_finite()
        })
    }
}

/// The least distance between two edges in the plane.
pub fn gap(one: [Vector; 2], other: [Vector; 2]) -> f64 {
    if straddles(one, other) && straddles(other, one) {
        return 0.0;
    }
    let ends = [(one[0], other), (one[1], other), (other[0], one), (other[1], one)];
    ends.into_iter().map(|(end, edge)| distance_from_edge(end, edge)).fold(f64::INFINITY, f64::min)
}

/// Whether the ends of an edge lie on both sides of a line. Rounding scatters those that are on it.
fn straddles(edge: [Vector; 2], [start, end]: [Vector; 2]) -> bool {
    let noise = 16.0 * f64::EPSILON * (start.length() + edge[0].length()) * start.distance(end);
    let [one, other] = edge.map(|point| (end - start).cross(point - start).z);
    one.min(other) < -noise && one.max(other) > noise
}

fn distance_from_edge(point: Vector, [start, end]: [Vector; 2]) -> f64 {
    let span = end - start;
    let share = ((point - start).dot(span) / span.dot(span)).clamp(0.0, 1.0);
    point.distance(start + span * share)
}
