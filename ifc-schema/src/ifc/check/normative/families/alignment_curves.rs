//! ALS: the representations of an alignment, of its layouts and of their segments.

use super::{
    super::survey::reachable,
    alignment_layouts::{NO_LENGTH, curve_segment_count},
    prelude::*,
};

pub static RULES: &[Rule] = &[
    Rule::new("ALS004", Agreement, "Representation of a segment",
        "A representation of an alignment's segment is an Axis of the type Segment, and holds only IfcCurveSegment.",
        Each(&[IfcAlignmentSegment], |segment, audit| expect_axis(segment, "Segment", &[IfcCurveSegment], audit)),
    ).only(SINCE_IFC4X3),
    Rule::new("ALS005", Agreement, "Representation of an alignment",
        "A representation of an alignment is a FootPrint of the type Curve2D or an Axis, and holds only the curves that suit its type.",
        Each(&[IfcAlignment], shapes_of_alignment),
    ).only(SINCE_IFC4X3)
    .with_erratum("indexed-curve-misspelt", "it misspells IfcIndexedPolyCurve, which it means to allow"),
    Rule::new("ALS006", Agreement, "Representation of a horizontal layout",
        "A representation of a horizontal layout is an Axis of the type Curve2D, and holds only composite curves, indexed curves and polylines.",
        Each(&[IfcAlignmentHorizontal], |layout, audit| {
            expect_axis(layout, "Curve2D", &[IfcCompositeCurve, IfcIndexedPolyCurve, IfcPolyline], audit);
        }),
    ).only(SINCE_IFC4X3),
    Rule::new("ALS007", Agreement, "Representation of a vertical layout",
        "A representation of a vertical layout is an Axis of the type Curve3D, and holds only IfcGradientCurve.",
        Each(&[IfcAlignmentVertical], |layout, audit| expect_spatial_axis(layout, IfcGradientCurve, audit)),
    ).only(SINCE_IFC4X3),
    Rule::new("ALS008", Agreement, "Representation of a cant layout",
        "A representation of a cant layout is an Axis of the type Curve3D, and holds only IfcSegmentedReferenceCurve.",
        Each(&[IfcAlignmentCant], |layout, audit| expect_spatial_axis(layout, IfcSegmentedReferenceCurve, audit)),
    ).only(SINCE_IFC4X3),
    Rule::new("ALS010", Agreement, "Number of items of a segment",
        "A representation of an alignment's segment has one item, or two for a Helmert curve.",
        Each(&[IfcAlignmentSegment], number_of_items),
    ).only(SINCE_IFC4X3),
    Rule::new("ALS011", Agreement, "One entity for the segments of an alignment's curve",
        "The segments of an alignment's curve are all of one entity, which for a gradient curve or a segmented reference curve is IfcCurveSegment.",
        Each(&[IfcAlignment], uniform_alignment_curves),
    ).only(SINCE_IFC4X3),
    Rule::new("ALS012", Proposition, "Segments are measured in lengths",
        "In the curves of an alignment, the start and the length of each segment are written as IfcLengthMeasure.",
        Each(&[IfcAlignment], measured_in_lengths),
    ).only(SINCE_IFC4X3),
    Rule::new("ALS015", Agreement, "A curve ends with a segment of no length",
        "The last segment of an alignment's curve has the length 0 and the transition DISCONTINUOUS.",
        Each(&[IfcAlignment], ends_with_zero_length),
    ).only(SINCE_IFC4X3),
    Rule::new("GEM011", Agreement, "One entity for the segments of other curves",
        "The segments of a product's composite curve are all of one entity, which for a gradient curve or a segmented reference curve is IfcCurveSegment.",
        Each(&[IfcProduct], uniform_other_curves),
    ).only(SINCE_IFC4X3),
];

fn is_spatial(curve: Instance<'_>) -> bool {
    is_any(curve, &[IfcGradientCurve, IfcSegmentedReferenceCurve])
}

fn is_alignment_curve(curve: &Instance<'_>) -> bool {
    is_exactly(*curve, IfcCompositeCurve) || is_spatial(*curve)
}

fn expect_items<'m>(shape: Instance<'m>, entities: &[&TypeKey], audit: &mut Audit<'_, 'm>) {
    audit.expect_exactly(
        format_args!("the items of {shape}"),
        shape.many(IfcRepresentation::Items),
        entities,
    );
}

fn expect_axis<'m>(
    product: Instance<'m>,
    wanted_type: &str,
    entities: &[&TypeKey],
    audit: &mut Audit<'_, 'm>,
) {
    for shape in representations(product) {
        audit.expect_text(shape, IfcRepresentation::RepresentationIdentifier, &["Axis"]);
        audit.expect_text(shape, IfcRepresentation::RepresentationType, &[wanted_type]);
        expect_items(shape, entities, audit);
    }
}

/// These rules pass what is unset or differs only in its letter case.
fn expect_spatial_axis<'m>(layout: Instance<'m>, entity: &TypeKey, audit: &mut Audit<'_, 'm>) {
    let labels = [
        (IfcRepresentation::RepresentationIdentifier, "Axis"),
        (IfcRepresentation::RepresentationType, "Curve3D"),
    ];
    for shape in representations(layout) {
        for (attribute, wanted) in labels {
            if shape.text(attribute).is_some_and(|text| !text.eq_ignore_ascii_case(wanted)) {
                audit.expect_text(shape, attribute, &[wanted]);
            }
        }
        expect_items(shape, &[entity], audit);
    }
}

fn shapes_of_alignment<'m>(alignment: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let simple = [IfcPolyline, IfcIndexedPolyCurve, IfcOffsetCurveByDistances];
    for shape in representations(alignment) {
        audit.expect_text(
            shape,
            IfcRepresentation::RepresentationIdentifier,
            &["FootPrint", "Axis"],
        );
        if identifier(shape) == Some("FootPrint") {
            audit.expect_text(shape, IfcRepresentation::RepresentationType, &["Curve2D"]);
        } else if shape_type(shape).is_none() {
            audit.expect_text(
                shape,
                IfcRepresentation::RepresentationType,
                &["Curve2D", "Curve3D"],
            );
        }
        let segmented: &[&TypeKey] = match (identifier(shape), shape_type(shape)) {
            (Some("Axis"), Some("Curve2D")) => &[IfcCompositeCurve],
            (Some("Axis"), Some("Curve3D")) => &[IfcGradientCurve, IfcSegmentedReferenceCurve],
            _ => &[IfcCompositeCurve, IfcGradientCurve, IfcSegmentedReferenceCurve],
        };
        expect_items(shape, &[segmented, &simple].concat(), audit);
    }
    if let Some(curve) = items(alignment).find(|item| item.is(IfcIndexedPolyCurve)) {
        audit.excuse(format!("it is drawn by {curve}, which is allowed"));
    }
}

fn number_of_items<'m>(segment: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let wanted = curve_segment_count(segment);
    for shape in representations(segment) {
        let found = shape.many(IfcRepresentation::Items).count();
        if found != wanted {
            audit.fail(format!("the number of items of {shape} must be {wanted}, but is {found}"));
        }
    }
}

fn uniform_alignment_curves<'m>(alignment: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let bases = items(alignment)
        .filter(|&curve| is_spatial(curve))
        .filter_map(|curve| curve.one(any::BaseCurve));
    let bases = bases.filter(|&base| is_exactly(base, IfcCompositeCurve));
    let mut curves = Vec::from_iter(items(alignment).filter(is_alignment_curve).chain(bases));
    curves.sort_unstable_by_key(|curve| curve.index);
    curves.dedup();
    curves.into_iter().for_each(|curve| uniform_segments(curve, audit));
}

fn uniform_other_curves<'m>(product: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    if !product.is(IfcAlignment) {
        items(product).filter(is_alignment_curve).for_each(|curve| uniform_segments(curve, audit));
    }
}

fn uniform_segments<'m>(curve: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let mut segments = curve.many(IfcCompositeCurve::Segments);
    if is_spatial(curve) {
        audit.expect_exactly(format_args!("the segments of {curve}"), segments, &[IfcCurveSegment]);
    } else if let Some(first) = segments.next()
        && let Some(other) = segments.find(|segment| segment.kind != first.kind)
    {
        audit.fail(format!(
            "the segments of {curve} must be of one entity, unlike {first} and {other}"
        ));
    }
}

fn measured_in_lengths<'m>(alignment: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let fault = |(segment, attribute): (Instance<'m>, &AttributeKey)| match segment.value(attribute)
    {
        value @ Value::Typed(typed) if typed.type_name() != IfcLengthMeasure.name() => {
            Some(format!("the {attribute} of {segment} is {}", Brief(value)))
        }
        _ => None,
    };
    for curve in reachable(items(alignment)).into_iter().filter(is_alignment_curve) {
        let measures = curve.many(IfcCompositeCurve::Segments).flat_map(|segment| {
            [(segment, IfcCurveSegment::SegmentStart), (segment, IfcCurveSegment::SegmentLength)]
        });
        if let Some(fault) = some_of(measures.filter_map(fault)) {
            audit.fail(format!("{curve} must be measured in {IfcLengthMeasure}, but {fault}"));
        }
    }
}

fn ends_with_zero_length<'m>(alignment: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    for curve in items(alignment) {
        let Some(last) = curve.many(IfcCompositeCurve::Segments).last() else { continue };
        let length = last.real(IfcCurveSegment::SegmentLength);
        if let Some(length) = length.filter(|length| length.abs() > NO_LENGTH) {
            audit.fail(format!(
                "the last segment of {curve} must have the length 0, but {last} has {length:?}"
            ));
        }
        if let Some(transition) = last.item(any::Transition).filter(|&item| item != "DISCONTINUOUS")
        {
            audit.fail(format!(
                "the last segment of {curve} must be DISCONTINUOUS, but {last} is {transition}"
            ));
        }
    }
}
