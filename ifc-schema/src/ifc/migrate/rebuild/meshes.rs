//! Tessellated face sets, as the boundary representations and surface models of IFC2X3.

use rustc_hash::{FxHashMap, FxHashSet};

use super::points::{self, PointList, Points};
use crate::{
    Error, Id, Instance, Value,
    ifc::{migrate::draft::Draft, names::*},
};

/// The positions of the corners of a loop in the list of points.
type Loop = Vec<usize>;

struct Mesh<'m> {
    points: PointList<'m>,
    /// Each has its outer loop, and then those of its holes.
    faces: Vec<Vec<Loop>>,
}

/// `None` if the face set cannot be read.
#[inline]
pub fn entity_for(face_set: Instance<'_>) -> Option<&'static TypeKey> {
    let mesh = Mesh::read(face_set)?;
    let is_closed = face_set.value(any::Closed).as_bool().unwrap_or_else(|| mesh.is_closed());
    Some(if is_closed { IfcFacetedBrep } else { IfcShellBasedSurfaceModel })
}

pub fn to_faces<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    let mut points = Points::default();
    for face_set in draft.originals(IfcTessellatedFaceSet) {
        let (Some(id), Some(mesh)) = (draft.successor(face_set), Mesh::read(face_set)) else {
            continue;
        };
        let faces = mesh.faces.iter().map(|face| add_face(draft, &mut points, mesh.points, face));
        let faces = [(IfcConnectedFaceSet::CfsFaces, faces.collect::<Result<_, Error>>()?)];
        if draft.get(id).is(IfcFacetedBrep) {
            let shell = draft.model.add(IfcClosedShell, faces)?;
            draft.model.put(id, IfcManifoldSolidBrep::Outer, shell)?;
        } else if draft.get(id).is(IfcShellBasedSurfaceModel) {
            let shell = draft.model.add(IfcOpenShell, faces)?;
            draft.model.put(id, IfcShellBasedSurfaceModel::SbsmBoundary, [shell])?;
        }

        draft.place(
            face_set,
            &[any::Coordinates, any::Closed, any::CoordIndex, any::Faces, any::PnIndex],
        );
        if is_flat_shaded(face_set) == Some(true) {
            draft.place(face_set, &[IfcTriangulatedFaceSet::Normals]);
        }
        for face in face_set.many(IfcPolygonalFaceSet::Faces) {
            draft.absorb(face, &[any::CoordIndex, any::InnerCoordIndices]);
        }
    }
    Ok(())
}

impl<'m> Mesh<'m> {
    #[inline]
    fn read(face_set: Instance<'m>) -> Option<Self> {
        let points = PointList::of(face_set.one(IfcTessellatedFaceSet::Coordinates)?);
        let detour = match face_set.value(any::PnIndex) {
            Value::Unset => None,
            indices => Some(points::positions(indices)?),
        };
        let read_loop = |indices: Value<'m>| {
            let mut corners = points::positions(indices)?;
            for corner in &mut corners {
                *corner =
                    detour.as_ref().map_or(Some(*corner), |detour| detour.get(*corner).copied())?;
                points.get(*corner)?;
            }
            corners.dedup();
            if corners.first() == corners.last() {
                corners.pop();
            }
            Some(corners)
        };
        let read_face = |face: Value<'m>| -> Option<Vec<Loop>> {
            let Value::Instance(face) = face else { return Some(vec![read_loop(face)?]) };
            let holes = face.value(any::InnerCoordIndices).as_aggregate().into_iter().flatten();
            [face.value(any::CoordIndex)].into_iter().chain(holes).map(read_loop).collect()
        };
        let given = if face_set.is(IfcPolygonalFaceSet) { any::Faces } else { any::CoordIndex };
        let mut faces: Vec<Vec<Loop>> =
            face_set.value(given).as_aggregate()?.iter().map(read_face).collect::<Option<_>>()?;

        // A loop with fewer than three corners has no area, and IFC2X3 does not allow it.
        faces.retain(|face| face[0].len() >= 3);
        faces.iter_mut().for_each(|face| face.retain(|corners| corners.len() >= 3));
        (!faces.is_empty()).then_some(Self { points, faces })
    }

    /// Whether each edge is run along as often in one direction as in the other.
    #[inline]
    fn is_closed(&self) -> bool {
        let mut balances: FxHashMap<(usize, usize), i64> = FxHashMap::default();
        for corners in self.faces.iter().flatten() {
            for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                let balance = balances.entry((from.min(to), from.max(to))).or_default();
                *balance += if from < to { 1 } else { -1 };
            }
        }
        balances.values().all(|&balance| balance == 0)
    }
}

/// Whether the corners of each triangle have one normal, which then follows from the triangle.
#[inline]
fn is_flat_shaded(face_set: Instance<'_>) -> Option<bool> {
    const TOLERANCE: f64 = 1e-4;
    let normals = face_set.value(IfcTriangulatedFaceSet::Normals).as_aggregate()?;
    for triangle in face_set.value(any::CoordIndex).as_aggregate()? {
        let normal = |position: usize| points::vector(normals.get(position)?, 3);
        let corners: Vec<_> =
            points::positions(triangle)?.into_iter().map(normal).collect::<Option<_>>()?;
        let differ = |pair: &[points::Vector]| {
            (0..3).any(|axis| (pair[0][axis] - pair[1][axis]).abs() > TOLERANCE)
        };
        if corners.windows(2).any(differ) {
            return Some(false);
        }
    }
    Some(true)
}

fn add_face<'m, V>(
    draft: &mut Draft<'m, V>,
    points: &mut Points,
    list: PointList<'m>,
    loops: &[Loop],
) -> Result<Id, Error> {
    let mut bounds = Vec::new();
    for corners in loops {
        let (mut polygon, mut seen) = (Vec::new(), FxHashSet::default());
        for &corner in corners {
            // A loop that touches itself needs a second point there.
            let source = if seen.insert(corner) { &mut *points } else { &mut Points::default() };
            polygon.push(source.shared(draft, list, corner)?);
        }
        let polygon = draft.model.add(IfcPolyLoop, [(IfcPolyLoop::Polygon, polygon.into())])?;
        let entity = if bounds.is_empty() { IfcFaceOuterBound } else { IfcFaceBound };
        let bound =
            [(IfcFaceBound::Bound, polygon.into()), (IfcFaceBound::Orientation, true.into())];
        bounds.push(draft.model.add(entity, bound)?);
    }
    draft.model.add(IfcFace, [(IfcFace::Bounds, bounds.into())])
}
