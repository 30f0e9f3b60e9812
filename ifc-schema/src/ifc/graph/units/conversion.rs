//! From a unit of a model to SI, and back.

use super::symbols::PREFIXES;
use crate::{Instance, ifc::names::*};

/// How a value in some unit becomes one in the coherent SI unit: metres, kilograms, radians, kelvins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    factor: f64,
    /// What zero in the unit is in SI.
    offset: f64,
}

impl Unit {
    pub(crate) const SI: Self = Self { factor: 1.0, offset: 0.0 };

    #[inline]
    pub(super) fn times(factor: f64) -> Self {
        Self { factor, offset: 0.0 }
    }

    /// From an `IfcUnit`. `None` for money, for a unit that depends on its context, and for a broken one.
    #[inline]
    pub fn of(unit: Instance<'_>) -> Option<Self> {
        Self::within(unit, &mut 64)
            .filter(|unit| unit.factor.is_normal() && unit.offset.is_finite())
    }

    /// `budget` is how many more units may be looked at, so that a cycle ends.
    #[inline]
    fn within(unit: Instance<'_>, budget: &mut u32) -> Option<Self> {
        *budget = budget.checked_sub(1)?;
        if unit.is(IfcSIUnit) {
            return Self::prefixed(unit);
        }
        if let Some(measure) = unit.one(IfcConversionBasedUnit::ConversionFactor) {
            let base = Self::within(measure.one(IfcMeasureWithUnit::UnitComponent)?, budget)?;
            let factor = measure.real(IfcMeasureWithUnit::ValueComponent)?;
            // A value in the base unit, divided by the factor and plus this offset, is the value in this unit.
            let offset =
                unit.real(IfcConversionBasedUnitWithOffset::ConversionOffset).unwrap_or(0.0);
            return Some(Self {
                factor: tidy(factor * base.factor, 0.0),
                offset: base.to_si(-offset * factor),
            });
        }
        let elements = unit.value(IfcDerivedUnit::Elements).as_aggregate()?;
        let mut factor = (!elements.is_empty()).then_some(1.0)?;
        for element in elements {
            let element = element.as_instance()?;
            let base = Self::within(element.one(IfcDerivedUnitElement::Unit)?, budget)?;
            factor *= base
                .factor
                .powi(element.integer(IfcDerivedUnitElement::Exponent)?.try_into().ok()?);
        }
        Some(Self { factor: tidy(factor, 0.0), offset: 0.0 })
    }

    #[inline]
    fn prefixed(unit: Instance<'_>) -> Option<Self> {
        let power = match unit.item(IfcSIUnit::Prefix) {
            Some(name) => PREFIXES.iter().find(|prefix| prefix.name == name)?.power,
            None => 0,
        };
        let (power, offset) = match unit.item(IfcSIUnit::Name)? {
            "SQUARE_METRE" => (2 * power, 0.0),
            "CUBIC_METRE" => (3 * power, 0.0),
            "GRAM" => (power - 3, 0.0),
            "DEGREE_CELSIUS" => (power, 273.15),
            _ => (power, 0.0),
        };
        Some(Self { factor: tidy(10_f64.powi(power), 0.0), offset })
    }

    /// A value in this unit as one in SI.
    #[inline]
    pub fn to_si(self, value: f64) -> f64 {
        self.convert(value, Self::SI)
    }

    /// A value in this unit as one in `other`.
    #[inline]
    pub fn convert(self, value: f64, other: Self) -> f64 {
        if self == other {
            return value;
        }
        let offset = (self.offset - other.offset) / other.factor;
        tidy(value * self.factor / other.factor + offset, offset)
    }
}

/// `value` without the noise of binary arithmetic, so that 350 mm are 0.35 m and not
/// 0.35000000000000003. `added` is a term of it, which may have had fewer digits after the point.
#[inline]
fn tidy(value: f64, added: f64) -> f64 {
    let size = value.abs().max(added.abs());
    // Powers of ten up to this one are exact, so dividing by one rounds only once.
    let places = 14.0 - size.log10().floor();
    if !(0.0..=22.0).contains(&places) {
        return value;
    }
    let scale = 10_f64.powi(places as i32);
    let rounded = (value * scale).round() / scale;
    if (rounded - value).abs() <= 2.0 * f64::EPSILON * size { rounded } else { value }
}
