//! Curves, profiles and placements that one version spells out and another implies.

use super::points::{add_direction, add_point};
use crate::{
    Error, Instance, OwnedValue,
    ifc::{
        migrate::{change::ChangeKind::Changed, draft::Draft},
        names::*,
    },
};

/// A Bézier curve is the B-spline whose knots are 0, 1, 2… and each stand as often as its degree.
pub fn bezier_knots<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    for curve in draft.originals(IfcBezierCurve) {
        let points = curve.many(IfcBezierCurve::ControlPointsList).count() as i64;
        let degree =
            curve.integer(IfcBezierCurve::Degree).filter(|degree| (1..points).contains(degree));
        let (Some(id), Some(degree)) = (draft.successor(curve), degree) else { continue };
        let last = (points - 1) / degree;
        let knots: OwnedValue = (0..=last).map(|knot| knot as f64).collect();
        let multiplicities: OwnedValue =
            (0..=last).map(|knot| degree + i64::from(knot == 0 || knot == last)).collect();
        draft.model.put(id, IfcBSplineCurveWithKnots::KnotMultiplicities, multiplicities)?;
        let message = "it now has the knots of its Bézier segments";
        draft.amend(Changed, id, IfcBSplineCurveWithKnots::Knots, knots, message)?;
    }
    Ok(())
}

pub fn mirrored_profiles<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    for profile in draft.originals(IfcMirroredProfileDef) {
        let Some(id) = draft.successor(profile) else { continue };
        let mirror = [
            (any::Axis1, add_direction(draft, &[-1.0, 0.0])?.into()),
            (any::Axis2, add_direction(draft, &[0.0, 1.0])?.into()),
            (any::LocalOrigin, add_point(draft, &[0.0, 0.0])?.into()),
        ];
        let operator = draft.model.add(IfcCartesianTransformationOperator2D, mirror)?;
        draft.amend(Changed, id, IfcDerivedProfileDef::Operator, operator, "it now mirrors")?;
    }
    Ok(())
}

/// A placement on a grid is relative to that of the grid. IFC4X3 says so, and IFC4 implies it.
pub fn grid_placements<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    let relative_to = any::PlacementRelTo;
    for placement in draft.originals(IfcGridPlacement) {
        let (Some(id), Some(of_grid)) = (draft.successor(placement), grid_placement(placement))
        else {
            continue;
        };
        if placement.one(relative_to) == Some(of_grid) {
            draft.restate(placement, relative_to, "it is the grid's placement, which is implied");
        } else if let Some(of_grid) =
            draft.successor(of_grid).filter(|_| draft.get(id).has(relative_to))
        {
            draft.amend(Changed, id, relative_to, of_grid, "it now names the grid's placement")?;
        }
    }
    Ok(())
}

#[inline]
fn grid_placement(placement: Instance<'_>) -> Option<Instance<'_>> {
    let location = placement.one(IfcGridPlacement::PlacementLocation)?;
    let axis = location.many(IfcVirtualGridIntersection::IntersectingAxes).next()?;
    let roles = [IfcGridAxis::PartOfU, IfcGridAxis::PartOfV, IfcGridAxis::PartOfW];
    roles.into_iter().find_map(|role| axis.many(role).next())?.one(IfcProduct::ObjectPlacement)
}

/// The place along the alignment is lost, but an object can stay where it is.
pub fn linear_placements<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    for placement in draft.originals(IfcLinearPlacement) {
        let position = placement.one(IfcLinearPlacement::CartesianPosition);
        if let (Some(id), Some(position)) =
            (draft.successor(placement), position.and_then(|position| draft.successor(position)))
        {
            draft.model.put(id, IfcLocalPlacement::RelativePlacement, position)?;
            let how = "it is now the RelativePlacement";
            draft.restate(placement, IfcLinearPlacement::CartesianPosition, how);
        }
    }
    Ok(())
}

/// An annotation surface adds only a texture to its item. Without one, the item can take its place.
pub fn annotation_surfaces<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    let (items, inner) = (IfcRepresentation::Items, IfcAnnotationSurface::Item);
    if draft.originals(IfcAnnotationSurface).next().is_none() {
        return Ok(());
    }
    for surface in draft.originals(IfcAnnotationSurface) {
        if surface.one(inner).is_some_and(|item| draft.successor(item).is_some()) {
            draft.absorb(surface, &[inner]);
        }
    }
    for shape in draft.originals(IfcRepresentation) {
        let has_surface = shape.many(items).any(|item| item.is(IfcAnnotationSurface));
        let unwrapped =
            shape.many(items).map(|item| draft.successor(item.one(inner).unwrap_or(item)));
        if has_surface
            && let (Some(id), Some(unwrapped)) =
                (draft.successor(shape), unwrapped.collect::<Option<Vec<_>>>())
        {
            draft.model.put(id, items, unwrapped)?;
            draft.restate(shape, items, "each annotation surface is now given by its item");
        }
    }
    Ok(())
}
