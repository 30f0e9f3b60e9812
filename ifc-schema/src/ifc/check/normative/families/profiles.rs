//! SWE: the profiles of swept solids.

use super::{
    super::{
        geometry::{
            Obstacle, Vector,
            contact::{Ring, gap},
            flatten::{Flattener, is_joint},
        },
        survey::DEFAULT_PRECISION,
    },
    prelude::*,
};

pub static RULES: &[Rule] = &[
    Rule::new("SWE001", Proposition, "Profiles do not cross themselves",
        "No curve of an arbitrary closed profile crosses or touches itself, or folds back.",
        Each(&[IfcArbitraryClosedProfileDef], simple_curves),
    ).with_difference("The service turns arcs and splines into other edges, so it may judge a near miss otherwise."),
    Rule::new("SWE002", Proposition, "Derived profiles do not mirror",
        "The operator of a derived profile does not mirror, and a tapered solid has no mirrored profile.",
        Each(&[IfcDerivedProfileDef, IfcExtrudedAreaSolidTapered, IfcRevolvedAreaSolidTapered], not_mirrored),
    ).only(SINCE_IFC4)
    .with_difference("The service may miss an IfcMirroredProfileDef."),
];

fn simple_curves<'m>(profile: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let unit = audit.model.length_unit;
    let precision = audit.model.given_precision(profile).unwrap_or(DEFAULT_PRECISION / unit);
    let deviation = (10.0 * precision * unit).clamp(1e-4, 1e-2) / unit;
    let mut flattener = Flattener::new(deviation, audit.model.angle_unit);
    let inner = profile.many(IfcArbitraryProfileDefWithVoids::InnerCurves);
    for curve in profile.many(IfcArbitraryClosedProfileDef::OuterCurve).chain(inner) {
        match flattener.points(curve) {
            Ok(points) => {
                let ring = Ring { corners: &corners(points, precision), precision };
                // The service also takes the precision in metres for a sine.
                if let Some(fault) = fold(ring, precision * unit).or_else(|| contact(ring)) {
                    audit.fail(format!("{curve} {fault}"));
                }
            }
            Err(Obstacle::Unsupported(part)) => {
                return audit.give_up(format_args!("{part} cannot be turned into edges"));
            }
            Err(Obstacle::Broken) => return,
        }
    }
}

/// The corners of a closed polygon. Repeated points are left to GEM111 and GEM112.
fn corners(points: Vec<Vector>, precision: f64) -> Vec<Vector> {
    let mut corners = Vec::from_iter(points.into_iter().map(Vector::flat));
    corners.dedup_by(|point, before| point.distance(*before) < precision);
    if let [start, after, .., before, end] = corners[..]
        && (end.distance(start) < precision || is_joint([before, end], [start, after]))
    {
        corners.pop();
    }
    corners
}

fn fold(ring: Ring<'_>, least_sine: f64) -> Option<String> {
    (0..ring.corners.len()).find_map(|number| {
        let ([before, corner], [_, after]) = (ring.edge(number), ring.edge(number + 1));
        let (back, on) = ((before - corner).normalised()?, (after - corner).normalised()?);
        (back.cross(on).length() < least_sine && back.dot(on) > 0.0)
            .then(|| format!("folds back at {corner:#}, between {before:#} and {after:#}"))
    })
}

fn contact(ring: Ring<'_>) -> Option<String> {
    let [one, other] = ring.touching_edges()?.map(|number| ring.edge(number));
    let meets = match gap(one, other) {
        0.0 => "meets".to_owned(),
        gap => format!("is only {} from", rounded(gap)),
    };
    let [one, other] = [one, other].map(|[start, end]| format!("from {start:#} to {end:#}"));
    Some(format!("crosses or touches itself: the edge {one} {meets} that {other}"))
}

fn not_mirrored<'m>(subject: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    if let Some(operator) = mirroring_operator(subject) {
        audit.fail(format!("its Operator {operator} must not mirror"));
    }
    for attribute in [IfcSweptAreaSolid::SweptArea, any::EndSweptArea] {
        if let Some(profile) = subject.one(attribute)
            && (profile.is(IfcMirroredProfileDef) || mirroring_operator(profile).is_some())
        {
            audit.fail(format!("its {attribute} {profile} must not be mirrored"));
        }
    }
}

fn mirroring_operator(profile: Instance<'_>) -> Option<Instance<'_>> {
    let operator = is_exactly(profile, IfcDerivedProfileDef)
        .then(|| profile.one(IfcDerivedProfileDef::Operator))??;
    let axis = |attribute| operator.one(attribute).and_then(Vector::of_direction);
    let axes = axis(IfcCartesianTransformationOperator::Axis1)
        .zip(axis(IfcCartesianTransformationOperator::Axis2));
    let scale = operator.real(IfcCartesianTransformationOperator::Scale).unwrap_or(1.0);
    let scales = scale.signum() * operator.real(any::Scale2).unwrap_or(scale);
    (axes.map_or(1.0, |(x, y)| x.cross(y).z) * scales <= 0.0).then_some(operator)
}
