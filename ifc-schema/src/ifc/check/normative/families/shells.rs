//! BRP and GEM001: faces, shells and face sets.

use super::{
    super::geometry::{
        Vector,
        mesh::{Mesh, SharedBounds},
    },
    prelude::*,
};

pub static RULES: &[Rule] = &[
    Rule::new("BRP002", Proposition, "A shell is in one piece",
        "All faces of a connected face set are joined by their edges and vertices.",
        Each(&[IfcConnectedFaceSet], in_one_piece),
    ),
    Rule::new("BRP003", Proposition, "Faces are planar",
        "All points of a polygonal face lie in one plane, within the precision of its context.",
        Each(&[IfcFace], planar),
    ),
    Rule::new("GEM001", Proposition, "Closed shells use each edge twice",
        "In the shell of a faceted B-rep and in a closed face set, each edge is used once in each direction.",
        Once(closed_shells),
    ).with_erratum("point-index-ignored", "it takes the indices of faces for those of points, and ignores PnIndex"),
];

fn in_one_piece<'m>(shell: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let pieces = Mesh::of_shell(shell, SharedBounds::CountEach).map(|mesh| mesh.pieces());
    if let Some(pieces @ [one, other, ..]) = pieces.as_deref() {
        let count = pieces.len();
        audit.fail(format!(
            "it must be in one piece, but is in {count}: no edges lead from {one} to {other}"
        ));
    }
}

fn planar<'m>(face: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    if is_exactly(face, IfcFace)
        && let Some((point, distance)) = furthest_from_plane(face)
        && let precision = audit.model.precision(face)
        && distance > precision
    {
        let distance = rounded(distance);
        audit.fail(format!(
            "its point {point} is {distance} from its plane, and the precision is {precision:?}"
        ));
    }
}

fn furthest_from_plane(face: Instance<'_>) -> Option<(Vector, f64)> {
    let bounds = || face.many(IfcFace::Bounds);
    let mut outer_bounds = bounds().filter(|bound| bound.is(IfcFaceOuterBound));
    let (Some(outer), None) = (outer_bounds.next(), outer_bounds.next()) else { return None };
    let polygon = |bound: Instance<'_>| {
        Vector::of_points(bound.one(IfcFaceBound::Bound)?, IfcPolyLoop::Polygon)
    };
    let outline = polygon(outer)?;
    let holes =
        Vec::from_iter(bounds().filter(|&bound| bound != outer).filter_map(polygon).flatten());
    if outline.len() <= 3 && holes.is_empty() {
        return None;
    }
    // Newell's method, from a point of the face, so that large coordinates cost no digits.
    let origin = *outline.first()?;
    let (mut normal, mut sum) = (Vector::default(), Vector::default());
    for edge in outline.windows(2) {
        normal = normal + (edge[0] - origin).cross(edge[1] - origin);
        sum = sum + (edge[1] - origin);
    }
    let (normal, mean) = (normal.normalised()?, sum * (outline.len() as f64).recip());
    let points = outline.into_iter().chain(holes);
    let distances = points.map(|point| (point, (point - origin - mean).dot(normal).abs()));
    distances.max_by(|(_, one), (_, other)| one.total_cmp(other))
}

fn closed_shells(audit: &mut Audit<'_, '_>) {
    let breps = audit.model.all(IfcFacetedBrep);
    let shells =
        breps.flat_map(|brep| brep.many(IfcManifoldSolidBrep::Outer).chain(brep.many(any::Voids)));
    let mut shells = Vec::from_iter(shells.filter(|shell| shell.is(IfcClosedShell)));
    shells.sort_unstable_by_key(|shell| shell.index);
    shells.dedup();
    audit.each(shells, |shell, audit| {
        if let Some(fault) = Mesh::of_shell(shell, SharedBounds::CountOnce).and_then(unpaired_edge)
        {
            audit.fail(fault);
        }
    });
    let face_sets = audit.model.all(IfcTessellatedFaceSet);
    audit.each(
        face_sets.filter(|set| set.value(any::Closed).as_bool() == Some(true)),
        closed_face_set,
    );
}

fn closed_face_set<'m>(set: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let fault = |renumbering| Mesh::of_face_set(set, renumbering).and_then(unpaired_edge);
    let renumbering = set.value(any::PnIndex).as_aggregate();
    if let Some(fault) = fault(renumbering) {
        audit.fail(fault);
    } else if renumbering.is_some() && fault(None).is_some() {
        audit.excuse("it is closed, but only by way of its PnIndex");
    }
}

fn unpaired_edge(mesh: Mesh) -> Option<String> {
    let edges = mesh.unpaired_edges();
    let &([start, end], uses) = edges.first()?;
    let uses = match uses {
        1 => "only once".to_owned(),
        2 => "twice in the same direction".to_owned(),
        more => format!("{more} times"),
    };
    let others = match edges.len() - 1 {
        0 => String::new(),
        more => format!(" (and {more} more)"),
    };
    Some(format!(
        "each edge must be used once in each direction, but that from {start} to {end} is used {uses}{others}"
    ))
}
