//! What units are called.

use super::dimension::{RAISED, is_same_unit};
use crate::{Instance, ifc::names::*};

pub struct Prefix {
    pub name: &'static str,
    symbol: &'static str,
    pub power: i32,
}

pub const PREFIXES: &[Prefix] = &[
    Prefix { name: "EXA", symbol: "E", power: 18 },
    Prefix { name: "PETA", symbol: "P", power: 15 },
    Prefix { name: "TERA", symbol: "T", power: 12 },
    Prefix { name: "GIGA", symbol: "G", power: 9 },
    Prefix { name: "MEGA", symbol: "M", power: 6 },
    Prefix { name: "KILO", symbol: "k", power: 3 },
    Prefix { name: "HECTO", symbol: "h", power: 2 },
    Prefix { name: "DECA", symbol: "da", power: 1 },
    Prefix { name: "DECI", symbol: "d", power: -1 },
    Prefix { name: "CENTI", symbol: "c", power: -2 },
    Prefix { name: "MILLI", symbol: "m", power: -3 },
    Prefix { name: "MICRO", symbol: "µ", power: -6 },
    Prefix { name: "NANO", symbol: "n", power: -9 },
    Prefix { name: "PICO", symbol: "p", power: -12 },
    Prefix { name: "FEMTO", symbol: "f", power: -15 },
    Prefix { name: "ATTO", symbol: "a", power: -18 },
];

/// By the item of `IfcSIUnitName`.
const SI_NAMES: &[(&str, &str)] = &[
    ("AMPERE", "A"),
    ("BECQUEREL", "Bq"),
    ("CANDELA", "cd"),
    ("COULOMB", "C"),
    ("CUBIC_METRE", "m³"),
    ("DEGREE_CELSIUS", "°C"),
    ("FARAD", "F"),
    ("GRAM", "g"),
    ("GRAY", "Gy"),
    ("HENRY", "H"),
    ("HERTZ", "Hz"),
    ("JOULE", "J"),
    ("KELVIN", "K"),
    ("LUMEN", "lm"),
    ("LUX", "lx"),
    ("METRE", "m"),
    ("MOLE", "mol"),
    ("NEWTON", "N"),
    ("OHM", "Ω"),
    ("PASCAL", "Pa"),
    ("RADIAN", "rad"),
    ("SECOND", "s"),
    ("SIEMENS", "S"),
    ("SIEVERT", "Sv"),
    ("SQUARE_METRE", "m²"),
    ("STERADIAN", "sr"),
    ("TESLA", "T"),
    ("VOLT", "V"),
    ("WATT", "W"),
    ("WEBER", "Wb"),
];

/// The coherent SI unit, by the item of `IfcUnitEnum` or `IfcDerivedUnitEnum`.
const UNIT_TYPES: &[(&str, &str)] = &[
    ("ABSORBEDDOSEUNIT", "Gy"),
    ("ACCELERATIONUNIT", "m/s²"),
    ("AMOUNTOFSUBSTANCEUNIT", "mol"),
    ("ANGULARVELOCITYUNIT", "rad/s"),
    ("AREAUNIT", "m²"),
    ("AREADENSITYUNIT", "kg/m²"),
    ("CURVATUREUNIT", "rad/m"),
    ("DOSEEQUIVALENTUNIT", "Sv"),
    ("DYNAMICVISCOSITYUNIT", "Pa·s"),
    ("ELECTRICCAPACITANCEUNIT", "F"),
    ("ELECTRICCHARGEUNIT", "C"),
    ("ELECTRICCONDUCTANCEUNIT", "S"),
    ("ELECTRICCURRENTUNIT", "A"),
    ("ELECTRICRESISTANCEUNIT", "Ω"),
    ("ELECTRICVOLTAGEUNIT", "V"),
    ("ENERGYUNIT", "J"),
    ("FORCEUNIT", "N"),
    ("FREQUENCYUNIT", "Hz"),
    ("HEATFLUXDENSITYUNIT", "W/m²"),
    ("HEATINGVALUEUNIT", "J/kg"),
    ("ILLUMINANCEUNIT", "lx"),
    ("INDUCTANCEUNIT", "H"),
    ("INTEGERCOUNTRATEUNIT", "1/s"),
    ("IONCONCENTRATIONUNIT", "kg/m³"),
    ("ISOTHERMALMOISTURECAPACITYUNIT", "m³/kg"),
    ("KINEMATICVISCOSITYUNIT", "m²/s"),
    ("LENGTHUNIT", "m"),
    ("LINEARFORCEUNIT", "N/m"),
    ("LINEARMOMENTUNIT", "N·m/m"),
    ("LINEARSTIFFNESSUNIT", "N/m"),
    ("LINEARVELOCITYUNIT", "m/s"),
    ("LUMINOUSFLUXUNIT", "lm"),
    ("LUMINOUSINTENSITYUNIT", "cd"),
    ("LUMINOUSINTENSITYDISTRIBUTIONUNIT", "cd/lm"),
    ("MAGNETICFLUXUNIT", "Wb"),
    ("MAGNETICFLUXDENSITYUNIT", "T"),
    ("MASSUNIT", "kg"),
    ("MASSDENSITYUNIT", "kg/m³"),
    ("MASSFLOWRATEUNIT", "kg/s"),
    ("MASSPERLENGTHUNIT", "kg/m"),
    ("MODULUSOFELASTICITYUNIT", "Pa"),
    ("MODULUSOFLINEARSUBGRADEREACTIONUNIT", "N/m²"),
    ("MODULUSOFROTATIONALSUBGRADEREACTIONUNIT", "N·m/(m·rad)"),
    ("MODULUSOFSUBGRADEREACTIONUNIT", "N/m³"),
    ("MOISTUREDIFFUSIVITYUNIT", "m³/s"),
    ("MOLECULARWEIGHTUNIT", "kg/mol"),
    ("MOMENTOFINERTIAUNIT", "m⁴"),
    ("PLANARFORCEUNIT", "N/m²"),
    ("PLANEANGLEUNIT", "rad"),
    ("POWERUNIT", "W"),
    ("PRESSUREUNIT", "Pa"),
    ("RADIOACTIVITYUNIT", "Bq"),
    ("ROTATIONALFREQUENCYUNIT", "1/s"),
    ("ROTATIONALMASSUNIT", "kg·m²"),
    ("ROTATIONALSTIFFNESSUNIT", "N·m/rad"),
    ("SECTIONAREAINTEGRALUNIT", "m⁵"),
    ("SECTIONMODULUSUNIT", "m³"),
    ("SHEARMODULUSUNIT", "Pa"),
    ("SOLIDANGLEUNIT", "sr"),
    ("SOUNDPOWERUNIT", "W"),
    ("SOUNDPOWERLEVELUNIT", "dB"),
    ("SOUNDPRESSUREUNIT", "Pa"),
    ("SOUNDPRESSURELEVELUNIT", "dB"),
    ("SPECIFICHEATCAPACITYUNIT", "J/(kg·K)"),
    ("TEMPERATUREGRADIENTUNIT", "K/m"),
    ("TEMPERATURERATEOFCHANGEUNIT", "K/s"),
    ("THERMALADMITTANCEUNIT", "W/(m²·K)"),
    ("THERMALCONDUCTANCEUNIT", "W/(m·K)"),
    ("THERMALEXPANSIONCOEFFICIENTUNIT", "1/K"),
    ("THERMALRESISTANCEUNIT", "m²·K/W"),
    ("THERMALTRANSMITTANCEUNIT", "W/(m²·K)"),
    ("THERMODYNAMICTEMPERATUREUNIT", "K"),
    ("TIMEUNIT", "s"),
    ("TORQUEUNIT", "N·m"),
    ("VAPORPERMEABILITYUNIT", "kg/(s·m·Pa)"),
    ("VOLUMEUNIT", "m³"),
    ("VOLUMETRICFLOWRATEUNIT", "m³/s"),
    ("WARPINGCONSTANTUNIT", "m⁶"),
    ("WARPINGMOMENTUNIT", "N·m²"),
];

#[inline]
fn look_up(table: &[(&str, &'static str)], name: &str) -> Option<&'static str> {
    table.iter().find(|&&(other, _)| other == name).map(|&(_, symbol)| symbol)
}

#[inline]
pub fn of_unit_type(unit_type: &str) -> Option<&'static str> {
    look_up(UNIT_TYPES, unit_type)
}

/// Such as `mm`, `inch`, `kg/m³` or `EUR`.
#[inline]
pub fn of_unit(unit: Instance<'_>) -> String {
    let symbol = if unit.is(IfcDerivedUnit) { product(unit, of_named) } else { of_named(unit) };
    symbol.unwrap_or_else(|| format!("unit #{}", unit.number()))
}

/// For a derived unit, the symbol that its type has in SI, if its elements amount to that in SI.
/// Exporters often spell a unit in base units, as `kg/(K·s³)` for `W/(m²·K)`.
#[inline]
pub fn usual_in_si(unit: Instance<'_>) -> Option<&'static str> {
    let usual = of_unit_type(unit.item(any::UnitType).filter(|_| unit.is(IfcDerivedUnit))?)?;
    is_same_unit(&of_unit_in_si(unit), usual).then_some(usual)
}

/// The symbol of the SI unit that the values of `unit` are converted to.
#[inline]
pub fn of_unit_in_si(unit: Instance<'_>) -> String {
    let by_type = |unit: Instance<'_>| Some(of_unit_type(unit.item(any::UnitType)?)?.to_owned());
    // What a unit is made of says more than its type, which exporters often get wrong.
    let of_base = |unit: Instance<'_>| {
        let measure = unit.one(IfcConversionBasedUnit::ConversionFactor);
        let base = measure.and_then(|measure| measure.one(IfcMeasureWithUnit::UnitComponent));
        match base.unwrap_or(unit).item(IfcSIUnit::Name) {
            Some("GRAM") => Some("kg".to_owned()),
            Some("DEGREE_CELSIUS") => Some("K".to_owned()),
            Some(name) => look_up(SI_NAMES, name).map(str::to_owned),
            None => by_type(unit),
        }
    };
    let symbol = if unit.is(IfcDerivedUnit) { product(unit, of_base) } else { of_base(unit) };
    symbol.unwrap_or_else(|| "SI".to_owned())
}

#[inline]
fn of_named(unit: Instance<'_>) -> Option<String> {
    if let Some(name) = unit.item(IfcSIUnit::Name) {
        let prefix = match unit.item(IfcSIUnit::Prefix) {
            Some(name) => PREFIXES.iter().find(|prefix| prefix.name == name)?.symbol,
            None => "",
        };
        return Some(format!("{prefix}{}", look_up(SI_NAMES, name)?));
    }
    // IFC2X3 has an enumeration of currencies, and later versions a label.
    let currency = unit.value(IfcMonetaryUnit::Currency);
    let name = currency.as_str().or(currency.as_item()).or(unit.label());
    name.filter(|name| !name.is_empty()).map(str::to_owned)
}

/// A derived unit as a fraction, such as `W/(m²·K)`.
fn product(unit: Instance<'_>, symbol: impl Fn(Instance<'_>) -> Option<String>) -> Option<String> {
    let (mut above, mut below) = (Vec::new(), Vec::new());
    for element in unit.many(IfcDerivedUnit::Elements) {
        let exponent = element.integer(IfcDerivedUnitElement::Exponent)?;
        let factor =
            power(symbol(element.one(IfcDerivedUnitElement::Unit)?)?, exponent.unsigned_abs());
        match exponent {
            0 => {}
            1.. => above.push(factor),
            _ => below.push(factor),
        }
    }
    let above = if above.is_empty() { "1".to_owned() } else { above.join("·") };
    Some(match &below[..] {
        [] => above,
        [only] => format!("{above}/{only}"),
        _ => format!("{above}/({})", below.join("·")),
    })
}

#[inline]
fn power(symbol: String, exponent: u64) -> String {
    match exponent {
        0 | 1 => symbol,
        2..=9 if !symbol.ends_with(RAISED) => format!("{symbol}{}", RAISED[exponent as usize - 2]),
        _ => format!("({symbol})^{exponent}"),
    }
}
