//! ALB: the layouts of an alignment, and how they agree with its curves.

use rustc_hash::{FxHashMap, FxHashSet};

use super::prelude::*;

const FIRST_NESTING: &str = "it counts only the layouts in the first IfcRelNests of an alignment";

pub static RULES: &[Rule] = &[
    Rule::new("ALB002", Agreement, "Relationships of layouts",
        "The parts of an alignment are alignments, and a layout nests only segments whose design parameters are of its own sort.",
        Each(&[IfcAlignment, IfcAlignmentHorizontal, IfcAlignmentVertical, IfcAlignmentCant], parts_and_segments),
    ).only(SINCE_IFC4X3),
    Rule::new("ALB003", Agreement, "What an alignment nests",
        "An alignment nests only layouts and referents.",
        Each(&[IfcAlignment], nests_layouts_and_referents),
    ).only(SINCE_IFC4X3),
    Rule::new("ALB004", Agreement, "An alignment belongs to the project",
        "An alignment is part of the project, directly or through other wholes.",
        Once(belong_to_project),
    ).only(SINCE_IFC4X3),
    Rule::new("ALB010", Practice, "An alignment has a referent",
        "An alignment with a horizontal layout nests a referent, which gives its stationing.",
        Each(&[IfcAlignment], has_referent),
    ).only(SINCE_IFC4X3),
    Rule::new("ALB012", Agreement, "Radius of vertical segments",
        "Only a vertical arc has a radius, and that of a parabola is its length divided by its change of gradient, within 0.001.",
        Each(&[IfcAlignmentVertical], vertical_radii),
    ).only(SINCE_IFC4X3)
    .with_difference("The service misses a parabola with equal gradients, and what comes after one without a radius."),
    Rule::new("ALB015", Agreement, "A layout ends with a segment of no length",
        "The last segment of a layout has the length 0.",
        Each(&[IfcAlignmentHorizontal, IfcAlignmentVertical, IfcAlignmentCant], ends_with_zero_length),
    ).only(SINCE_IFC4X3),
    Rule::new("ALB021", Agreement, "Layouts agree with the curves",
        "An alignment has a vertical layout if and only if its axis has a gradient curve, and a cant layout if and only if it has a segmented reference curve.",
        Each(&[IfcAlignment], layouts_match_curves),
    ).only(SINCE_IFC4X3)
    .with_difference("The service misses a lacking vertical layout, and layouts beside an axis that is a plain composite curve."),
    Rule::new("ALB022", Agreement, "Same number of segments",
        "A layout has as many segments as its curve, where a Helmert curve counts as two.",
        Each(&[IfcAlignment], same_number_of_segments),
    ).only(SINCE_IFC4X3)
    .with_difference("The service does not check vertical layouts."),
    Rule::new("ALB023", Agreement, "Same sorts of segments",
        "Each segment of a layout is drawn with the parent curve that its predefined type calls for.",
        Each(&[IfcAlignment, IfcAlignmentHorizontal, IfcAlignmentVertical, IfcAlignmentCant, IfcAlignmentSegment], same_sorts_of_segments),
    ).only(SINCE_IFC4X3)
    .with_difference("The service never reports it."),
    Rule::new("ALB030", Agreement, "Placement of an alignment",
        "The placement of an alignment is a local one.",
        Each(&[IfcAlignment], local_placement),
    ).only(SINCE_IFC4X3),
    Rule::new("ALB031", Agreement, "Layouts of a lone alignment",
        "An alignment that is neither whole nor part of another has one horizontal layout, at most one vertical layout, and only with that at most one cant layout.",
        Each(&[IfcAlignment], layouts_of_lone_alignment),
    ).only(SINCE_IFC4X3)
    .with_erratum("first-nesting-only", FIRST_NESTING),
    Rule::new("ALB032", Agreement, "Layouts where the horizontal one is shared",
        "An alignment with parts has just a horizontal layout. Each part has one vertical layout, at most one cant layout, and no parts.",
        Each(&[IfcAlignment], layouts_of_parent_alignment),
    ).only(SINCE_IFC4X3)
    .with_erratum("first-nesting-only", FIRST_NESTING),
];

/// One of the three sorts of layout, with what belongs to it.
struct Sort {
    layout: &'static TypeKey,
    parameters: &'static TypeKey,
    curve: &'static TypeKey,
}

static SORTS: [Sort; 3] = [
    Sort {
        layout: IfcAlignmentHorizontal,
        parameters: IfcAlignmentHorizontalSegment,
        curve: IfcCompositeCurve,
    },
    Sort {
        layout: IfcAlignmentVertical,
        parameters: IfcAlignmentVerticalSegment,
        curve: IfcGradientCurve,
    },
    Sort {
        layout: IfcAlignmentCant,
        parameters: IfcAlignmentCantSegment,
        curve: IfcSegmentedReferenceCurve,
    },
];

/// The predefined types of segments, with the parent curves that draw them.
static PARENT_CURVES: &[(&[&str], &[&TypeKey])] = &[
    (&["LINE"], &[IfcLine, IfcPolyline]),
    (&["CONSTANTGRADIENT", "CONSTANTCANT"], &[IfcLine]),
    (&["CIRCULARARC"], &[IfcCircle]),
    (&["CLOTHOID", "LINEARTRANSITION"], &[IfcClothoid]),
    (&["CUBIC", "PARABOLICARC"], &[IfcPolynomialCurve]),
    (&["HELMERTCURVE"], &[IfcSecondOrderPolynomialSpiral]),
    (&["BLOSSCURVE"], &[IfcThirdOrderPolynomialSpiral]),
    (&["VIENNESEBEND"], &[IfcSeventhOrderPolynomialSpiral]),
    (&["COSINECURVE"], &[IfcCosineSpiral]),
    (&["SINECURVE"], &[IfcSineSpiral]),
];

/// The most that a segment of no length may have.
pub const NO_LENGTH: f64 = 1e-12;

fn sort_of(layout: Instance<'_>) -> Option<&'static Sort> {
    SORTS.iter().find(|sort| layout.is(sort.layout))
}

fn segments(layout: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    nested(layout).filter(|segment| segment.is(IfcAlignmentSegment))
}

fn parameters(segment: Instance<'_>) -> Option<Instance<'_>> {
    segment.one(IfcAlignmentSegment::DesignParameters)
}

fn predefined_type(segment: Instance<'_>) -> Option<&str> {
    parameters(segment)?.item(any::PredefinedType)
}

/// How many segments of a curve draw one of a layout.
pub fn curve_segment_count(segment: Instance<'_>) -> usize {
    if predefined_type(segment) == Some("HELMERTCURVE") { 2 } else { 1 }
}

/// The segments of a layout, each as often as it has segments in the curve.
fn drawn_segments(layout: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    segments(layout).flat_map(|segment| std::iter::repeat_n(segment, curve_segment_count(segment)))
}

fn gradient_curve(alignment: Instance<'_>) -> Option<Instance<'_>> {
    let bases = items(alignment).filter_map(|item| item.one(IfcSegmentedReferenceCurve::BaseCurve));
    bases.chain(items(alignment)).filter(|curve| curve.is(IfcGradientCurve)).last()
}

/// The last layout of each sort, with the last curve that draws that sort.
fn layouts_with_curves(alignment: Instance<'_>) -> impl Iterator<Item = [Instance<'_>; 2]> {
    SORTS.iter().filter_map(move |sort| {
        let curve = match sort.curve == IfcGradientCurve {
            true => gradient_curve(alignment),
            false => items(alignment).filter(|&item| is_exactly(item, sort.curve)).last(),
        };
        Some([nested(alignment).filter(|layout| layout.is(sort.layout)).last()?, curve?])
    })
}

fn parts_and_segments<'m>(object: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let Some(sort) = sort_of(object) else {
        return audit.expect_exactly("its parts", aggregated(object), &[IfcAlignment]);
    };
    audit.expect_exactly("what it nests", nested(object), &[IfcAlignmentSegment]);
    let parameters = nested(object).filter_map(parameters);
    audit.expect_exactly("the DesignParameters of its segments", parameters, &[sort.parameters]);
}

fn nests_layouts_and_referents<'m>(alignment: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let mut reported = FxHashSet::default();
    for object in nested(alignment) {
        if sort_of(object).is_none()
            && !object.is(IfcReferent)
            && reported.insert(object.entity_name())
        {
            audit.fail(format!("it may nest only layouts and referents, but nests {object}"));
        }
    }
}

fn belong_to_project(audit: &mut Audit<'_, '_>) {
    // What is known of a whole spares its other parts the way up.
    let mut known = FxHashMap::default();
    for alignment in audit.model.all(IfcAlignment) {
        let mut way = Vec::new();
        let verdict = alignment.and_wholes().find_map(|object| {
            way.push(object.index);
            known.get(&object.index).copied().or(object.is(IfcProject).then_some(true))
        });
        let belongs = verdict.unwrap_or(false);
        known.extend(way.into_iter().map(|index| (index, belongs)));
        if !belongs {
            let whole = alignment
                .whole()
                .map_or("nothing".to_owned(), |whole| format!("{whole}, which is not"));
            audit
                .about(alignment)
                .fail(format!("it must be part of the project, but is part of {whole}"));
        }
    }
}

fn has_referent<'m>(alignment: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    if !nested(alignment).any(|object| object.is(IfcReferent)) {
        for layout in nested(alignment).filter(|layout| layout.is(IfcAlignmentHorizontal)) {
            audit
                .about(layout)
                .fail(format!("its alignment, {alignment}, should nest an IfcReferent"));
        }
    }
}

fn vertical_radii<'m>(layout: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    for segment in nested(layout).filter_map(parameters) {
        let Some(radius) = segment.real(IfcAlignmentVerticalSegment::RadiusOfCurvature) else {
            continue;
        };
        match segment.item(any::PredefinedType) {
            Some("CIRCULARARC") => {}
            Some("PARABOLICARC") => match parabola_radius(segment) {
                Some(wanted) if !wanted.is_finite() => {
                    audit.fail(format!("the parabola {segment} has the radius {radius:?}, but its gradient does not change"));
                }
                Some(wanted) if (radius - wanted).abs() > 1e-3 => {
                    audit.fail(format!("the parabola {segment} has the radius {radius:?}, but its length and gradients give {wanted:.4}"));
                }
                _ => {}
            },
            other => {
                let sort = other.unwrap_or("without a type");
                audit.fail(format!(
                    "{segment} is {sort} and must have no RadiusOfCurvature, but has {radius:?}"
                ));
            }
        }
    }
}

fn parabola_radius(segment: Instance<'_>) -> Option<f64> {
    let change = segment.real(IfcAlignmentVerticalSegment::EndGradient)?
        - segment.real(IfcAlignmentVerticalSegment::StartGradient)?;
    Some(segment.real(IfcAlignmentVerticalSegment::HorizontalLength)? / change)
}

fn ends_with_zero_length<'m>(layout: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    if let Some(last) = segments(layout).last().and_then(parameters)
        && let Some(length) = last.real(any::SegmentLength).or(last.real(any::HorizontalLength))
        && length.abs() > NO_LENGTH
    {
        audit.fail(format!("its last segment must have the length 0, but {last} has {length:?}"));
    }
}

fn layouts_match_curves<'m>(alignment: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let [horizontals, verticals, cants] = count_layouts(nested(alignment));
    if horizontals + verticals + cants == 0 {
        return;
    }
    let item = |entity| items(alignment).find(|item| item.is(entity));
    let plain_axis = representations(alignment)
        .filter(|&shape| identifier(shape) == Some("Axis"))
        .flat_map(|shape| shape.many(IfcRepresentation::Items))
        .find(|&item| is_exactly(item, IfcCompositeCurve));
    let clashes = [
        (item(IfcSegmentedReferenceCurve), cants == 0, "needs a cant layout"),
        (gradient_curve(alignment), verticals == 0, "needs a vertical layout"),
        (plain_axis, verticals + cants > 0, "allows no vertical or cant layout"),
        (item(IfcGradientCurve), cants > 0, "allows no cant layout"),
    ];
    for (curve, clashes, demand) in clashes {
        if let Some(curve) = curve.filter(|_| clashes) {
            audit.fail(format!("it is drawn by {curve}, which {demand}"));
        }
    }
}

fn same_number_of_segments<'m>(alignment: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    for [layout, curve] in layouts_with_curves(alignment) {
        if let Some(fault) = different_numbers(layout, curve) {
            audit.about(layout).fail(format!("it {fault}"));
        }
    }
}

fn different_numbers(layout: Instance<'_>, curve: Instance<'_>) -> Option<String> {
    let wanted = drawn_segments(layout).count();
    let found = curve.value(IfcCompositeCurve::Segments).as_aggregate()?.len();
    (wanted != found).then(|| format!("calls for {wanted} curve segments, but {curve} has {found}"))
}

fn same_sorts_of_segments<'m>(object: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    if object.is(IfcAlignmentSegment) {
        let faults = items(object).filter_map(|item| different_sorts(object, item));
        if let Some(fault) = some_of(faults) {
            audit.fail(fault);
        }
        return;
    }
    let pairs: Vec<_> = match object.is(IfcAlignment) {
        true => layouts_with_curves(object).collect(),
        false => items(object).map(|curve| [object, curve]).collect(),
    };
    for [layout, curve] in pairs {
        // With one segment too few, all after it would seem wrong.
        let fault = different_numbers(layout, curve).map(|fault| format!("{layout} {fault}"));
        let pairs = drawn_segments(layout).zip(curve.many(IfcCompositeCurve::Segments));
        let faults = pairs.filter_map(|(designed, drawn)| different_sorts(designed, drawn));
        if let Some(fault) = fault.or_else(|| some_of(faults)) {
            audit.fail(fault);
        }
    }
}

fn different_sorts(designed: Instance<'_>, drawn: Instance<'_>) -> Option<String> {
    let parent = drawn.one(any::ParentCurve)?;
    let sort = predefined_type(designed).unwrap_or("without a type");
    match PARENT_CURVES.iter().find(|(sorts, _)| sorts.contains(&sort)) {
        Some((_, wanted)) if wanted.iter().any(|entity| is_exactly(parent, entity)) => None,
        Some((_, wanted)) => Some(format!(
            "{designed} is {sort} and calls for {}, but {drawn} has {parent}",
            either(wanted)
        )),
        None => {
            Some(format!("{designed} is {sort}, which no curve draws, but {drawn} has {parent}"))
        }
    }
}

fn local_placement<'m>(alignment: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let placement = alignment.many(IfcProduct::ObjectPlacement);
    audit.expect_exactly("its ObjectPlacement", placement, &[IfcLocalPlacement]);
}

/// The numbers of horizontal, vertical and cant layouts.
type Counts = [usize; 3];

fn count_layouts<'m>(objects: impl Iterator<Item = Instance<'m>>) -> Counts {
    let objects = Vec::from_iter(objects);
    SORTS.each_ref().map(|sort| objects.iter().filter(|object| object.is(sort.layout)).count())
}

fn layouts_of_lone_alignment<'m>(alignment: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    if !aggregated(alignment).chain(alignment.whole()).any(|other| other.is(IfcAlignment)) {
        expect_layouts(alignment, "it", &[[1, 0, 0], [1, 1, 0], [1, 1, 1]], audit);
    }
}

fn layouts_of_parent_alignment<'m>(parent: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    if !is_set(parent, IfcObjectDefinition::IsDecomposedBy) {
        return;
    }
    expect_layouts(parent, "it", &[[1, 0, 0]], audit);
    for part in aggregated(parent).filter(|part| part.is(IfcAlignment)) {
        expect_layouts(part, &format!("its part {part}"), &[[0, 1, 0], [0, 1, 1]], audit);
        if is_set(part, IfcObjectDefinition::IsDecomposedBy) {
            audit.fail(format!("its part {part} must have no parts of its own"));
        }
    }
}

fn expect_layouts<'m>(
    alignment: Instance<'m>,
    who: &str,
    allowed: &[Counts],
    audit: &mut Audit<'_, 'm>,
) {
    let Some(first) = alignment.many(IfcObjectDefinition::IsNestedBy).next() else { return };
    let counts = count_layouts(nested(alignment));
    if !allowed.contains(&counts) {
        let spell =
            |[horizontal, vertical, cant]: &Counts| format!("({horizontal}, {vertical}, {cant})");
        let (allowed, found) = (either(&Vec::from_iter(allowed.iter().map(spell))), spell(&counts));
        audit.fail(format!(
            "{who} must nest {allowed} horizontal, vertical and cant layouts, but nests {found}"
        ));
    } else if !allowed.contains(&count_layouts(first.many(IfcRelNests::RelatedObjects))) {
        audit.excuse(format!("{who} has the right layouts, but not in {first}, which comes first"));
    }
}
