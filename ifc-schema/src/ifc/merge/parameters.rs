//! Parameters of curves and surfaces. Their type has no unit, but on a circle they are angles and on a
//! plane they are lengths.

use std::{collections::BTreeMap, f64::consts::TAU};

use super::measures::number;
use crate::{
    Instance, Value,
    data::store::{Scope, Slot, Tag},
    ifc::{graph::units::Units, names::*},
};

/// An entity, its curve, and its attributes that may hold parameters of that curve.
static ON_CURVES: &[(&TypeKey, &AttributeKey, &[&AttributeKey])] = &[
    (IfcTrimmedCurve, any::BasisCurve, &[IfcTrimmedCurve::Trim1, IfcTrimmedCurve::Trim2]),
    (IfcPointOnCurve, any::BasisCurve, &[IfcPointOnCurve::PointParameter]),
    (IfcPointByDistanceExpression, any::BasisCurve, &[IfcPointByDistanceExpression::DistanceAlong]),
    (IfcCurveSegment, any::ParentCurve, &[any::SegmentStart, any::SegmentLength]),
    (IfcSolidModel, any::Directrix, &[any::StartParam, any::EndParam]),
];

/// The attributes that hold the first and the second parameter of a `BasisSurface`.
static ON_SURFACES: [[&AttributeKey; 3]; 2] =
    [[any::U1, any::U2, any::PointParameterU], [any::V1, any::V2, any::PointParameterV]];

/// How many curves or surfaces may be based on each other, so that a cycle ends.
const DEEPEST: u32 = 16;

/// The new values of a model's parameters, once its lengths and its angles grow by some factors.
pub struct Parameters<'m> {
    length: f64,
    angle: f64,
    /// In the old unit.
    full_turn: f64,
    pub values: Vec<(&'m Slot, f64)>,
    /// How many instances of each entity have parameters whose meaning is not known.
    doubtful: BTreeMap<&'m str, usize>,
}

impl<'m> Parameters<'m> {
    pub fn of(scope: &'m Scope<'m>, length: f64, angle: f64) -> Self {
        let unit = Units::of(scope).of_measure(IfcPlaneAngleMeasure.name());
        let full_turn = TAU / unit.map_or(1.0, |unit| unit.to_si(1.0));
        let mut all =
            Self { length, angle, full_turn, values: Vec::new(), doubtful: BTreeMap::new() };
        for &(entity, curve, attributes) in ON_CURVES {
            for holder in scope.all(entity) {
                let Some(curve) = holder.one(curve) else { continue };
                all.convert(holder, attributes, &|all, value| all.on_curve(curve, value, DEEPEST));
            }
        }
        for holder in scope.all(IfcRectangularTrimmedSurface).chain(scope.all(IfcPointOnSurface)) {
            let Some(surface) = holder.one(any::BasisSurface) else { continue };
            for (axis, attributes) in ON_SURFACES.iter().enumerate() {
                all.convert(holder, attributes, &|all, value| {
                    all.on_surface(surface, axis, value, DEEPEST)
                });
            }
        }
        scope.all(IfcPolynomialCurve).for_each(|curve| all.convert_coefficients(curve));
        // The points of such a curve are converted as lengths, which they are only on a plane.
        let is_bent =
            |curve: &Instance<'_>| !curve.one(any::BasisSurface).is_some_and(|on| on.is(IfcPlane));
        for curve in scope.all(IfcPcurve).filter(is_bent).filter(|_| length != 1.0 || angle != 1.0)
        {
            *all.doubtful.entry(curve.entity_name()).or_default() += 1;
        }
        all
    }

    pub fn doubts(&self) -> impl Iterator<Item = String> {
        self.doubtful.iter().map(|(entity, count)| {
            format!(
                "the parameters of {count} {entity} may not fit the new units; check their shapes"
            )
        })
    }

    fn convert(
        &mut self,
        holder: Instance<'m>,
        attributes: &[&AttributeKey],
        conversion: &dyn Fn(&Self, f64) -> Option<f64>,
    ) {
        let mut is_doubtful = false;
        for slot in attributes.iter().flat_map(|attribute| numbers(holder, attribute)) {
            let Some(old) = number(slot.get()) else { continue };
            match conversion(self, old) {
                Some(new) if new != old => self.values.push((slot, new)),
                Some(_) => {}
                None => is_doubtful = true,
            }
        }
        if is_doubtful {
            *self.doubtful.entry(holder.entity_name()).or_default() += 1;
        }
    }

    /// Exporters take the parameter of a polynomial as a length, so it grows as the coordinates do.
    fn convert_coefficients(&mut self, curve: Instance<'m>) {
        for attribute in [any::CoefficientsX, any::CoefficientsY, any::CoefficientsZ] {
            for (power, slot) in (0..).zip(numbers(curve, attribute)) {
                let new = number(slot.get()).map(|old| old * self.length.powi(1 - power));
                self.values.extend(new.map(|new| (slot, new)));
            }
        }
    }

    fn on_curve(&self, curve: Instance<'_>, value: f64, depth: u32) -> Option<f64> {
        let is_by_distance = curve.is(IfcPolynomialCurve)
            || curve.is(IfcOffsetCurveByDistances)
            || curve.many(any::Segments).next().is_some_and(|segment| segment.is(IfcCurveSegment));
        if curve.is(IfcConic) {
            Some(value * self.angle)
        } else if is_by_distance {
            Some(value * self.length)
        } else if let Some(basis) = curve.one(any::BasisCurve) {
            self.on_curve(basis, value, depth.checked_sub(1)?)
        } else if self.angle == 1.0 || value == 0.0 {
            // That of a line counts its vector, which is converted as a length.
            Some(value)
        } else if curve.is(IfcCompositeCurve) {
            self.on_composite(curve, value, depth.checked_sub(1)?)
        } else {
            let segments = curve.value(IfcIndexedPolyCurve::Segments).as_aggregate();
            (!segments.into_iter().flatten().any(|segment| segment.is(IfcArcIndex)))
                .then_some(value)
        }
    }

    /// The parameter of a composite curve adds up those of its segments.
    fn on_composite(&self, curve: Instance<'_>, mut rest: f64, depth: u32) -> Option<f64> {
        let mut new = 0.0;
        for segment in curve.many(any::Segments) {
            let part =
                rest.min(match segment.real(IfcReparametrisedCompositeCurveSegment::ParamLength) {
                    Some(span) => span,
                    None => self.span(segment.one(any::ParentCurve)?)?,
                });
            new += match segment.is(IfcReparametrisedCompositeCurveSegment) {
                true => part,
                false => self.on_curve(segment.one(any::ParentCurve)?, part, depth)?,
            };
            rest -= part;
        }
        Some(new + rest)
    }

    /// By how much the parameter changes along a bounded curve.
    fn span(&self, curve: Instance<'_>) -> Option<f64> {
        if curve.is(IfcPolyline) {
            return Some(curve.many(IfcPolyline::Points).count().checked_sub(1)? as f64);
        }
        let trim = |end| curve.value(end).as_aggregate()?.iter().find_map(Value::as_f64);
        let span = trim(IfcTrimmedCurve::Trim2)? - trim(IfcTrimmedCurve::Trim1)?;
        if !curve.one(any::BasisCurve)?.is(IfcConic) {
            return Some(span.abs());
        }
        let is_forward = curve.value(IfcTrimmedCurve::SenseAgreement).as_bool()?;
        let span = if is_forward { span } else { -span };
        Some(if span > 0.0 { span } else { span + self.full_turn })
    }

    fn on_surface(
        &self,
        surface: Instance<'_>,
        axis: usize,
        value: f64,
        depth: u32,
    ) -> Option<f64> {
        let depth = depth.checked_sub(1)?;
        if let Some(basis) = surface.one(any::BasisSurface) {
            return self.on_surface(basis, axis, value, depth);
        }
        if let Some(profile) = surface.one(IfcSweptSurface::SweptCurve) {
            return match (surface.is(IfcSurfaceOfRevolution), axis) {
                (true, 0) => Some(value * self.angle),
                // It counts the depth of the extrusion.
                (false, 1) => Some(value),
                _ => self.on_curve(
                    profile.one(any::Curve).or(profile.one(any::OuterCurve))?,
                    value,
                    depth,
                ),
            };
        }
        let is_straight = surface.is(IfcPlane) || surface.is(IfcCylindricalSurface) && axis == 1;
        Some(match surface.is(IfcElementarySurface) {
            true if is_straight => value * self.length,
            true => value * self.angle,
            false => value,
        })
    }
}

/// Where an attribute has values that are no measures: bare, in a list, or as an `IfcParameterValue`.
fn numbers<'m>(holder: Instance<'m>, attribute: &AttributeKey) -> Vec<&'m Slot> {
    let (scope, Some(slot)) = (holder.scope, holder.slot_for(attribute)) else { return Vec::new() };
    let cells = &scope.store().cells;
    let slots = match slot.get() {
        list if list.is(Tag::List) => list.elements(cells),
        _ => std::slice::from_ref(slot),
    };
    let bare = |slot: &'m Slot| match slot.get() {
        typed if typed.is(Tag::Typed) => {
            scope.value(typed).is(IfcParameterValue).then(|| &cells[typed.low() as usize])
        }
        _ => Some(slot),
    };
    slots.iter().filter_map(bare).collect()
}
