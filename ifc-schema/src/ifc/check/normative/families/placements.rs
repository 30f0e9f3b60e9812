//! LIP and OJP: linear placements, and the placements of parts.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    super::geometry::{Obstacle, Vector, required, route::Route},
    prelude::*,
};
use crate::ifc::{check::concepts::RELATIVE_PLACEMENT, graph::Placement};

pub static RULES: &[Rule] = &[
    Rule::new("LIP002", Practice, "Fallback position of a linear placement",
        "A linear placement has a CartesianPosition, whose x and y are within 0.1 mm of the point that it gives along its curve.",
        Once(fallback_positions),
    ).only(SINCE_IFC4X3)
    .with_erratum("rotated-parent", "it leaves the rotation of PlacementRelTo out of the CartesianPosition"),
    Rule::new("OJP001", Agreement, "Parts are placed relative to their whole",
        "Each element that is part of another has a local placement, which is relative to the placement of that whole.",
        Each(&[IfcElement], parts_are_placed_in_whole),
    ).only(&[IFC2X3, IFC4])
    .with_difference("Once a part has no local placement, the service checks no further what placements are relative to."),
];

/// In metres.
const TOLERANCE: f64 = 1e-4;

/// What the placements along one curve share.
#[derive(Default)]
struct Known<'m> {
    routes: FxHashMap<Instance<'m>, Result<Route<'m>, Obstacle<'m>>>,
    parents: FxHashMap<Instance<'m>, Option<Placement>>,
    /// The obstacles and the rotated parents that have had their finding.
    reported: FxHashSet<Instance<'m>>,
}

fn fallback_positions(audit: &mut Audit<'_, '_>) {
    let mut known = Known::default();
    for placement in audit.model.all(IfcLinearPlacement) {
        let audit = &mut audit.about(placement);
        if !is_set(placement, IfcLinearPlacement::CartesianPosition) {
            audit.fail(
                "it should have a CartesianPosition, for programs that cannot follow its curve",
            );
        } else if let Err(Obstacle::Unsupported(part)) =
            fallback_position(placement, &mut known, audit)
            && known.reported.insert(part)
        {
            audit
                .give_up(format_args!("this and other placements cannot be followed along {part}"));
        }
    }
}

fn fallback_position<'m>(
    placement: Instance<'m>,
    known: &mut Known<'m>,
    audit: &mut Audit<'_, 'm>,
) -> Result<(), Obstacle<'m>> {
    let location =
        |attribute| required(placement.related(attribute, IfcPlacement::Location).next());
    let given = required(Vector::of_point(location(IfcLinearPlacement::CartesianPosition)?))?;
    let station = location(IfcLinearPlacement::RelativePlacement)?;
    let curve = required(station.one(IfcPointByDistanceExpression::BasisCurve))?;
    let route =
        known.routes.entry(curve).or_insert_with(|| Route::of(curve, audit.model.angle_unit));
    let (wanted, doubt) = route.as_ref().map_err(|obstacle| *obstacle)?.locate(station)?;

    let tolerance = TOLERANCE / audit.model.length_unit;
    let miss = |one: Vector, other: Vector| (one.x - other.x).abs().max((one.y - other.y).abs());
    if miss(given, wanted) > tolerance + doubt {
        let distance = rounded(given.flat().distance(wanted));
        audit.fail(format!(
            "its CartesianPosition {given:#} is {distance} from {wanted:#}, which {station} gives"
        ));
    } else if miss(given, wanted) > tolerance {
        return Err(Obstacle::Unsupported(curve));
    } else if let Some(parent) = placement.one(any::PlacementRelTo)
        && let Some(axes) =
            known.parents.entry(parent).or_insert_with(|| Placement::of_object_placement(parent))
        && miss(Vector::from(axes.transform(given.into())), given + axes.origin().into())
            > tolerance
        && known.reported.insert(parent)
    {
        audit.excuse(format!(
            "its CartesianPosition is right, but it is one of those within the rotated {parent}"
        ));
    }
    Ok(())
}

fn parts_are_placed_in_whole<'m>(whole: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let wanted = whole.one(IfcProduct::ObjectPlacement);
    for part in aggregated(whole).filter(|part| part.is(IfcElement)) {
        let placement = part.value(IfcProduct::ObjectPlacement);
        let Some(local) = placement.as_instance().filter(|local| local.is(IfcLocalPlacement))
        else {
            audit.fail(format!(
                "the placement of its part {part} must be a local one, but is {}",
                Brief(placement)
            ));
            continue;
        };
        if local.one(IfcLocalPlacement::PlacementRelTo) != wanted {
            let wanted = Brief(whole.value(IfcProduct::ObjectPlacement));
            let found = Brief(local.value(IfcLocalPlacement::PlacementRelTo));
            audit
                .fail(format!("the PlacementRelTo of its part {part} must be its own placement, {wanted}, but is {found}"))
                .shares(RELATIVE_PLACEMENT, Some(part));
        }
    }
}
