//! The edges of a shell or a face set. A vertex is its coordinates, whichever instance has them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{PointList, Vector, vector::at};
use crate::{Aggregate, Instance, Value, ifc::names::*};

/// From one vertex to another, by their places in [`Mesh::vertices`].
pub type Edge = [usize; 2];

#[derive(Default)]
pub struct Mesh {
    pub vertices: Vec<Vector>,
    /// Each runs as its face uses it.
    pub edges: Vec<Edge>,
    /// Where the edges of each face end.
    face_ends: Vec<usize>,
    places: FxHashMap<[u64; 3], usize>,
}

impl Mesh {
    /// From an `IfcConnectedFaceSet`. `None` if a part is broken, as all that follows would be wrong.
    pub fn of_shell(shell: Instance<'_>, shared_bounds: SharedBounds) -> Option<Self> {
        let (mut mesh, mut seen) = (Self::default(), FxHashSet::default());
        for face in shell.value(IfcConnectedFaceSet::CfsFaces).as_aggregate()? {
            for bound in face.as_instance()?.value(IfcFace::Bounds).as_aggregate()? {
                let bound = bound.as_instance()?;
                if shared_bounds == SharedBounds::CountEach || seen.insert(bound.index) {
                    mesh.add_bound(bound)?;
                }
            }
            mesh.face_ends.push(mesh.edges.len());
        }
        Some(mesh)
    }

    /// From an `IfcTriangulatedFaceSet` or an `IfcPolygonalFaceSet`, whose indices go through
    /// `renumbering` if there is one.
    pub fn of_face_set<'m>(set: Instance<'m>, renumbering: Option<Aggregate<'m>>) -> Option<Self> {
        let points = PointList::of(set, IfcTessellatedFaceSet::Coordinates)?;
        let point = |index: Value<'m>| {
            let index = renumbering.map_or(Some(index), |list| at(list, index.as_i64()?))?;
            points.get(index.as_i64()?)
        };
        let mut mesh = Self::default();
        let mut add =
            |indices: Value<'m>| mesh.add_polygon(indices.as_aggregate()?.iter().map(point));
        if set.is(IfcTriangulatedFaceSet) {
            set.value(IfcTriangulatedFaceSet::CoordIndex)
                .as_aggregate()?
                .iter()
                .try_for_each(add)?;
            return Some(mesh);
        }
        for face in set.value(IfcPolygonalFaceSet::Faces).as_aggregate()? {
            let face = face.as_instance()?;
            add(face.value(IfcIndexedPolygonalFace::CoordIndex))?;
            let holes = face.value(IfcIndexedPolygonalFaceWithVoids::InnerCoordIndices);
            holes.as_aggregate().into_iter().flatten().try_for_each(&mut add)?;
        }
        Some(mesh)
    }

    fn add_bound(&mut self, bound: Instance<'_>) -> Option<()> {
        let (first_edge, ring) = (self.edges.len(), bound.one(IfcFaceBound::Bound)?);
        if ring.is(IfcPolyLoop) {
            let points = ring.value(IfcPolyLoop::Polygon).as_aggregate()?;
            self.add_polygon(points.iter().map(|point| Vector::of_point(point.as_instance()?)))?;
        } else if ring.is(IfcEdgeLoop) {
            let mut edges = ring.value(IfcEdgeLoop::EdgeList).as_aggregate()?.iter();
            edges.try_for_each(|edge| self.add_oriented_edge(edge.as_instance()?))?;
        }
        if bound.value(IfcFaceBound::Orientation).as_bool() == Some(false) {
            self.edges[first_edge..].iter_mut().for_each(|edge| edge.reverse());
        }
        Some(())
    }

    fn add_oriented_edge(&mut self, oriented: Instance<'_>) -> Option<()> {
        let element = oriented.one(IfcOrientedEdge::EdgeElement)?;
        let mut vertex = |end: &AttributeKey| {
            let point = element.one(end)?.one(IfcVertexPoint::VertexGeometry)?;
            Some(self.place(Vector::of_point(point)?))
        };
        let mut edge = [vertex(IfcEdge::EdgeStart)?, vertex(IfcEdge::EdgeEnd)?];
        if oriented.value(IfcOrientedEdge::Orientation).as_bool() == Some(false) {
            edge.reverse();
        }
        self.edges.push(edge);
        Some(())
    }

    fn add_polygon(&mut self, mut points: impl Iterator<Item = Option<Vector>>) -> Option<()> {
        let first = self.place(points.next()??);
        let mut previous = first;
        for point in points {
            let vertex = self.place(point?);
            self.edges.push([previous, vertex]);
            previous = vertex;
        }
        self.edges.push([previous, first]);
        Some(())
    }

    fn place(&mut self, point: Vector) -> usize {
        *self.places.entry(point.bits()).or_insert_with(|| {
            self.vertices.push(point);
            self.vertices.len() - 1
        })
    }

    /// One vertex of each piece of a shell. The loops of one face are in one piece.
    pub fn pieces(&self) -> Vec<Vector> {
        // Each vertex points to an earlier one of its piece, and the first to itself.
        let mut earlier = Vec::from_iter(0..self.vertices.len());
        let first_of = |earlier: &mut [usize], mut vertex: usize| {
            while earlier[vertex] != vertex {
                earlier[vertex] = earlier[earlier[vertex]];
                vertex = earlier[vertex];
            }
            vertex
        };
        let mut start = 0;
        for &end in &self.face_ends {
            for pair in self.edges[start..end].as_flattened().windows(2) {
                let [one, other] = [pair[0], pair[1]].map(|vertex| first_of(&mut earlier, vertex));
                earlier[one.max(other)] = one.min(other);
            }
            start = end;
        }
        let firsts = earlier.iter().enumerate().filter(|&(vertex, &first)| vertex == first);
        firsts.map(|(vertex, _)| self.vertices[vertex]).collect()
    }

    /// The edges that are not used once in each direction, with the number of their uses. Each runs
    /// as it was first used.
    pub fn unpaired_edges(mut self) -> Vec<([Vector; 2], usize)> {
        let undirected = |&[start, end]: &Edge| (start.min(end), start.max(end));
        self.edges.sort_by_key(undirected);
        (self.edges.chunk_by(|one, other| undirected(one) == undirected(other)))
            .filter(|uses| !matches!(uses, [one, other] if one != other))
            .map(|uses| (uses[0].map(|vertex| self.vertices[vertex]), uses.len()))
            .collect()
    }
}

/// How often a bound counts that several faces of a shell have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SharedBounds {
    CountOnce,
    CountEach,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unpaired_edge_runs_as_it_was_first_used() {
        // With only a few edges, an unstable sort keeps their order too.
        let vertices = Vec::from_iter((0..=200).map(|x| Vector::planar(f64::from(x), 0.0)));
        let outwards = (1..=200).rev().map(|end| [0, end]);
        let inwards = (1..=200).flat_map(|start| [[start, 0]; 2]);
        let edges = outwards.chain(inwards).collect();
        let expected = Vec::from_iter(vertices[1..].iter().map(|&end| ([vertices[0], end], 3)));
        assert_eq!(Mesh { vertices, edges, ..Mesh::default() }.unpaired_edges(), expected);
    }
}
