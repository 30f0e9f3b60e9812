//! ALS016 and ALS017: the segments of an alignment's curves meet as their transitions say.

use std::f64::consts::{PI, TAU};

use super::{
    super::{
        geometry::{
            Obstacle,
            segment::{Pose, Segment},
        },
        survey::reachable,
    },
    prelude::*,
};

pub static RULES: &[Rule] = &[
    Rule::new("ALS016", Practice, "Horizontal continuity",
        "Each segment of an alignment's horizontal curve ends where the next begins, and in the same direction if its transition says so.",
        Each(&[IfcAlignment], |alignment, audit| continuous(alignment, Plane::Horizontal, audit)),
    ).only(SINCE_IFC4X3)
    .with_difference("The service leaves a curve at the first transition that calls for no check, passes the direction after a segment of negative length, and takes directions that differ by a full turn for different."),
    Rule::new("ALS017", Practice, "Vertical continuity",
        "Each segment of an alignment's gradient curve ends where the next begins, and with the same gradient if its transition says so.",
        Each(&[IfcAlignment], |alignment, audit| continuous(alignment, Plane::Vertical, audit)),
    ).only(SINCE_IFC4X3)
    .with_difference("The service does not compare gradients, and leaves a curve at the first transition that calls for no check."),
];

#[derive(Clone, Copy)]
enum Plane {
    Horizontal,
    /// That of the distance along and the height.
    Vertical,
}

fn continuous<'m>(alignment: Instance<'m>, plane: Plane, audit: &mut Audit<'_, 'm>) {
    let (wanted_type, entity) = match plane {
        Plane::Horizontal => ("Curve2D", IfcCompositeCurve),
        Plane::Vertical => ("Curve3D", IfcGradientCurve),
    };
    let shapes = representations(alignment).filter(|&shape| shape_type(shape) == Some(wanted_type));
    let reached = reachable(shapes.flat_map(|shape| shape.many(IfcRepresentation::Items)));
    for curve in reached.into_iter().filter(|&curve| is_exactly(curve, entity)) {
        let Some(segments) = curve.value(IfcCompositeCurve::Segments).as_aggregate() else {
            continue;
        };
        let precision = audit.model.precision(curve);
        let mut unsupported = Vec::new();
        for pair in segments.iter().zip(segments.iter().skip(1)) {
            if let (Value::Instance(segment), Value::Instance(next)) = pair
                && segment.is(IfcCurveSegment)
                && next.is(IfcCurveSegment)
                && let Err(Obstacle::Unsupported(part)) =
                    joint([segment, next], plane, precision, audit)
            {
                unsupported.push(part);
            }
        }
        if let Some(part) = some_of(unsupported.into_iter()) {
            audit.give_up(format_args!("{curve} cannot be followed through {part}"));
        }
    }
}

fn joint<'m>(
    [segment, next]: [Instance<'m>; 2],
    plane: Plane,
    precision: f64,
    audit: &mut Audit<'_, 'm>,
) -> Result<(), Obstacle<'m>> {
    let is_smooth = match segment.item(any::Transition) {
        Some("CONTINUOUS") => false,
        Some("CONTSAMEGRADIENT" | "CONTSAMEGRADIENTSAMECURVATURE") => true,
        _ => return Ok(()),
    };
    let path = Segment::of(segment, audit.model.angle_unit)?;
    let (end, start) = (path.at(path.length), Pose::of_segment(next)?);
    let gap = end.point.distance(start.point);
    if !gap.is_finite() {
        return Err(Obstacle::Unsupported(segment));
    }
    if gap > precision {
        audit
            .fail(format!(
                "{segment} ends {} from the start of {next}, and the precision is {precision:?}",
                rounded(gap)
            ))
            .notes
            .push(format!("it ends at {:#}, and the next starts at {:#}", end.point, start.point));
    }
    let (what, unit, change, allowed) = match plane {
        Plane::Horizontal => {
            let turn = (start.angle - end.angle + PI).rem_euclid(TAU) - PI;
            ("direction", " rad", turn, precision.atan2(path.length))
        }
        Plane::Vertical => ("gradient", "", start.angle.tan() - end.angle.tan(), precision),
    };
    if is_smooth && change.abs() > allowed {
        let (change, allowed) = (rounded(change), rounded(allowed));
        audit.fail(format!("the {what} changes by {change}{unit} from {segment} to {next}, and the precision allows {allowed}"));
    }
    Ok(())
}
