//! GEM111 to GEM113: the points of loops and curves.

use super::{
    super::geometry::{PointList, Vector, contact::coinciding_points},
    prelude::*,
};

pub static RULES: &[Rule] = &[
    Rule::new(
        "GEM111",
        Agreement,
        "No repeated points in loops and polylines",
        "No two points of a loop or a polyline coincide, except that a closed polyline ends with the very instance that it starts with.",
        Each(&[IfcPolyLoop, IfcPolyline], distinct_points),
    ),
    Rule::new(
        "GEM112",
        Agreement,
        "No repeated points in indexed curves",
        "No two consecutive points of an indexed curve coincide.",
        Each(&[IfcIndexedPolyCurve], distinct_neighbours),
    )
    .only(SINCE_IFC4),
    Rule::new(
        "GEM113",
        Agreement,
        "Arcs are not straight",
        "The three points of an arc in an indexed curve do not lie on one line.",
        Each(&[IfcIndexedPolyCurve], curved_arcs),
    )
    .only(SINCE_IFC4)
    .with_difference("The service never reports it."),
];

fn distinct_points<'m>(curve: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let is_loop = curve.is(IfcPolyLoop);
    let attribute = if is_loop { IfcPolyLoop::Polygon } else { IfcPolyline::Points };
    let Some(points) = Vector::of_points(curve, attribute) else { return };
    let precision = audit.model.precision(curve);
    let instance = |place: usize| curve.many(attribute).nth(place);
    let name =
        |place: usize| format!("{} (#{})", place + 1, instance(place).map_or(0, Instance::number));

    let last = points.len().saturating_sub(1);
    let is_closed = !is_loop && last > 0 && points[0].distance(points[last]) < precision;
    if let Some([one, other]) =
        coinciding_points(&points[..points.len() - usize::from(is_closed)], precision)
    {
        let (place, one, other) = (points[one], name(one), name(other));
        audit.fail(format!(
            "its points {one} and {other} coincide at {place}, within the precision {precision:?}"
        ));
    }
    if is_closed && instance(0) != instance(last) {
        let (first, last) = (name(0), name(last));
        audit.fail(format!(
            "its first and last points, {first} and {last}, coincide and so must be one instance"
        ));
    }
}

fn segments(curve: Instance<'_>) -> impl Iterator<Item = Value<'_>> {
    curve.value(IfcIndexedPolyCurve::Segments).as_aggregate().into_iter().flatten()
}

fn indices(segment: Value<'_>) -> Vec<i64> {
    segment.as_aggregate().into_iter().flatten().filter_map(Value::as_i64).collect()
}

fn distinct_neighbours<'m>(curve: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let Some(list) = PointList::of(curve, IfcIndexedPolyCurve::Points) else { return };
    let mut runs = Vec::from_iter(segments(curve).map(indices));
    if runs.is_empty() {
        runs.push(list.indices().collect());
    }
    let precision = audit.model.precision(curve);
    let repeats = runs.iter().flat_map(|run| run.windows(2)).filter_map(|pair| {
        let (one, other) = (list.get(pair[0])?, list.get(pair[1])?);
        (one.distance(other) < precision)
            .then(|| format!("{} and {} coincide at {one}", pair[0], pair[1]))
    });
    if let Some(repeat) = some_of(repeats) {
        audit.fail(format!("its points {repeat}, within the precision {precision:?}"));
    }
}

fn curved_arcs<'m>(curve: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let Some(list) = PointList::of(curve, IfcIndexedPolyCurve::Points) else { return };
    let precision = audit.model.precision(curve);
    let straight = segments(curve).filter(|segment| segment.is(IfcArcIndex)).filter_map(|arc| {
        let [start, middle, end] = list.pick(arc)?.try_into().ok()?;
        let rise = middle.distance_from_line(start, end);
        (rise < precision)
            .then(|| format!("{} is only {} from its chord", Brief(arc), rounded(rise)))
    });
    if let Some(arc) = some_of(straight) {
        audit.fail(format!("the middle of its arc {arc}, and the precision is {precision:?}"));
    }
}
