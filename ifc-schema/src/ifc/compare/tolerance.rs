//! When two numbers, each in the units of its model, count as the same.

use crate::{
    data::store::Scope,
    ifc::{
        graph::units::{Unit, Units, unit_type},
        names::*,
    },
};

/// In metres. It holds where neither model gives a precision.
const USUAL_PRECISION: f64 = 1e-5;
/// Some exporters claim less than rounding leaves, and others so much that it would hide real changes.
const PRECISIONS: std::ops::RangeInclusive<f64> = 1e-9..=1e-3;
/// The share by which numbers that are no geometry may differ.
const ROUNDING: f64 = 1e-9;

/// What two models say of their numbers.
pub struct Scales {
    /// Of the old model and of the new one.
    pub units: [Units; 2],
    /// In metres: the coarser of the two.
    pub precision: f64,
    /// Those of lengths and of angles, as far as the two models differ in them.
    parameter_units: Vec<[Unit; 2]>,
}

/// How the numbers of one type are compared.
#[derive(Clone, Copy)]
pub struct Scale {
    /// Of the old model and of the new one.
    pub units: [Unit; 2],
    /// In SI.
    pub tolerance: Tolerance,
    /// A parameter has no unit, but on a circle it is an angle, and on a spiral a length. This is
    /// set only if the models differ in one of these units.
    pub is_parameter: bool,
}

#[derive(Clone, Copy)]
pub enum Tolerance {
    Absolute(f64),
    Rounding,
}

impl Scales {
    pub fn new<'m>(scopes: [&'m Scope<'m>; 2]) -> Self {
        let units = scopes.map(Units::of);
        let precisions = scopes.into_iter().zip(&units).flat_map(|(scope, units)| {
            let length = units.of_measure(IfcLengthMeasure.name()).unwrap_or(Unit::SI);
            let contexts = scope.all(IfcGeometricRepresentationContext);
            contexts
                .filter(|context| !context.is(IfcGeometricRepresentationSubContext))
                .filter_map(|context| context.real(IfcGeometricRepresentationContext::Precision))
                .map(move |precision| length.to_si(precision))
        });
        let precision = precisions.reduce(f64::max).unwrap_or(USUAL_PRECISION);
        let precision = precision.clamp(*PRECISIONS.start(), *PRECISIONS.end());
        let mut scales = Self { units, precision, parameter_units: Vec::new() };
        let units = [IfcLengthMeasure, IfcPlaneAngleMeasure]
            .map(|measure| scales.of(Some(measure.name()), true).units);
        scales.parameter_units.extend(units.into_iter().filter(|[old, new]| old != new));
        scales
    }

    /// For a type such as `IfcLengthMeasure`. In geometry, a direction or an angle may be off by as
    /// much as makes up the precision over one metre.
    pub fn of(&self, type_name: Option<&str>, is_geometry: bool) -> Scale {
        let type_name = type_name.unwrap_or_default();
        let units = match self.units.each_ref().map(|units| units.of_measure(type_name)) {
            [Some(old), Some(new)] => [old, new],
            _ => [Unit::SI; 2],
        };
        let is_length = unit_type(type_name) == unit_type(IfcLengthMeasure.name());
        let tolerance = match is_length || is_geometry {
            true => Tolerance::Absolute(self.precision),
            false => Tolerance::Rounding,
        };
        let is_parameter =
            type_name == IfcParameterValue.name() && !self.parameter_units.is_empty();
        Scale { units, tolerance, is_parameter }
    }

    /// A parameter is the same if it is so as a plain number, as a length or as an angle.
    #[inline]
    pub fn is_same(&self, scale: Scale, old: f64, new: f64) -> bool {
        let is_same_in = |&units| Scale { units, ..scale }.is_same(old, new);
        scale.is_same(old, new)
            || (scale.is_parameter && self.parameter_units.iter().any(is_same_in))
    }
}

impl Scale {
    /// For numbers that name their own unit, which is compared too.
    pub const AS_WRITTEN: Self =
        Self { units: [Unit::SI; 2], tolerance: Tolerance::Rounding, is_parameter: false };

    #[inline]
    pub fn is_same(self, old: f64, new: f64) -> bool {
        let [old_unit, new_unit] = self.units;
        (old == new && old_unit == new_unit)
            || self.tolerance.is_same(old_unit.to_si(old), new_unit.to_si(new))
    }
}

impl Tolerance {
    pub fn is_same(self, old: f64, new: f64) -> bool {
        (old - new).abs() <= self.at(old.abs().max(new.abs()))
    }

    /// How far a number of this size may be off.
    pub fn at(self, size: f64) -> f64 {
        match self {
            Self::Absolute(tolerance) => tolerance + 1e-14 * size,
            Self::Rounding => ROUNDING * size,
        }
    }
}
