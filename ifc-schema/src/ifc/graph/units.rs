//! From the units of a model to SI.

use rustc_hash::FxHashMap;

use super::properties::Property;
use crate::{Instance, Model, Value, ifc::names::*};

/// How a value in some unit becomes one in the coherent SI unit: metres, kilograms, radians, kelvins.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    factor: f64,
    /// What zero in the unit is in SI.
    offset: f64,
}

const PREFIXES: [(&str, i32); 16] = [
    ("EXA", 18),
    ("PETA", 15),
    ("TERA", 12),
    ("GIGA", 9),
    ("MEGA", 6),
    ("KILO", 3),
    ("HECTO", 2),
    ("DECA", 1),
    ("DECI", -1),
    ("CENTI", -2),
    ("MILLI", -3),
    ("MICRO", -6),
    ("NANO", -9),
    ("PICO", -12),
    ("FEMTO", -15),
    ("ATTO", -18),
];

impl Unit {
    const SI: Self = Self { factor: 1.0, offset: 0.0 };

    /// From an `IfcUnit`. `None` for money, for a unit that depends on its context, and for a broken one.
    pub fn of(unit: Instance<'_>) -> Option<Self> {
        Self::within(unit, &mut 64)
    }

    /// `budget` is how many more units may be looked at, so that a cycle ends.
    fn within(unit: Instance<'_>, budget: &mut u32) -> Option<Self> {
        *budget = budget.checked_sub(1)?;
        if unit.is(IfcSIUnit) {
            let power = unit
                .item(IfcSIUnit::Prefix)
                .map_or(Some(0), |name| Some(PREFIXES.iter().find(|it| it.0 == name)?.1))?;
            let (power, offset) = match unit.item(IfcSIUnit::Name)? {
                "SQUARE_METRE" => (2 * power, 0.0),
                "CUBIC_METRE" => (3 * power, 0.0),
                "GRAM" => (power - 3, 0.0),
                "DEGREE_CELSIUS" => (power, 273.15),
                _ => (power, 0.0),
            };
            return Some(Self { factor: 10_f64.powi(power), offset });
        }
        if let Some(measure) = unit.one(IfcConversionBasedUnit::ConversionFactor) {
            let (base, factor) = (
                Self::within(measure.one(IfcMeasureWithUnit::UnitComponent)?, budget)?,
                measure.real(IfcMeasureWithUnit::ValueComponent)?,
            );
            // A value in the base unit, divided by the factor and plus this offset, is the value in this unit.
            let offset =
                unit.real(IfcConversionBasedUnitWithOffset::ConversionOffset).unwrap_or(0.0);
            return Some(Self {
                factor: factor * base.factor,
                offset: base.to_si(-offset * factor),
            });
        }
        let mut factor = unit.is(IfcDerivedUnit).then_some(1.0)?;
        for element in unit.many(IfcDerivedUnit::Elements) {
            factor *= Self::within(element.one(IfcDerivedUnitElement::Unit)?, budget)?
                .factor
                .powi(element.integer(IfcDerivedUnitElement::Exponent)?.try_into().ok()?);
        }
        Some(Self { factor, offset: 0.0 })
    }

    /// A value in this unit as one in SI.
    pub fn to_si(self, value: f64) -> f64 {
        value * self.factor + self.offset
    }
}

/// The units of a model's project.
#[derive(Clone, Debug, Default)]
pub struct Units {
    /// By `UnitType`.
    by_type: FxHashMap<String, Option<Unit>>,
}

/// The measures whose unit type does not follow from their name.
const IRREGULAR: [(&str, &str); 7] = [
    ("NONNEGATIVELENGTH", "LENGTH"),
    ("POSITIVELENGTH", "LENGTH"),
    ("POSITIVEPLANEANGLE", "PLANEANGLE"),
    ("SECTIONALAREAINTEGRAL", "SECTIONAREAINTEGRAL"),
    ("THERMALCONDUCTIVITY", "THERMALCONDUCTANCE"),
    ("WEIGHT", "MASS"),
    ("MONETARY", "MONEY"),
];

impl Units {
    /// The unit of the values of a type, such as `IfcPositiveLengthMeasure`. Where the project names
    /// none, that is the SI unit.
    pub fn of_measure(&self, type_name: &str) -> Option<Unit> {
        let name = type_name.to_ascii_uppercase();
        let name = name
            .trim_start_matches("IFC")
            .trim_start_matches("QUANTITY")
            .trim_end_matches("MEASURE");
        match IRREGULAR.iter().find(|it| it.0 == name).map_or(name, |it| it.1) {
            "MONEY" => None,
            name => self.by_type.get(&format!("{name}UNIT")).copied().unwrap_or(Some(Unit::SI)),
        }
    }
}

impl<V> Model<V> {
    /// The units of its project.
    pub fn units(&self) -> Units {
        let project = self.scope().all(IfcProject).next();
        let units = project
            .into_iter()
            .flat_map(|it| it.related(IfcProject::UnitsInContext, IfcUnitAssignment::Units));
        Units {
            by_type: units
                .filter_map(|it| Some((it.item(any::UnitType)?.to_owned(), Unit::of(it))))
                .collect(),
        }
    }
}

impl Property<'_> {
    /// The unit of its values of this type: its own, or else the project's.
    pub fn unit(&self, type_name: &str, units: &Units) -> Option<Unit> {
        self.instance.one(any::Unit).map_or_else(|| units.of_measure(type_name), Unit::of)
    }

    /// The number that a single property or a quantity holds, in SI.
    pub fn si_value(&self, units: &Units) -> Option<f64> {
        let value = self.simple_value()?;
        let measure = if let Value::Typed(typed) = value {
            typed.type_name()
        } else {
            self.instance.entity_name()
        };
        Some(self.unit(measure, units)?.to_si(value.as_f64()?))
    }
}
