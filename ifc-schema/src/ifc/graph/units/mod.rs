//! Which unit a value is in.

mod conversion;
pub(crate) mod dimension;
mod symbols;

use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use self::conversion::Unit;
use super::relations::chain;
use crate::{Instance, Model, data::store::Scope, ifc::names::*, validate::Inspection};

/// A unit with its symbol.
#[derive(Clone, Debug, PartialEq)]
pub struct NamedUnit {
    symbol: Arc<str>,
    /// With the symbol of the SI unit.
    conversion: Option<(Unit, Arc<str>)>,
}

impl NamedUnit {
    /// From an `IfcUnit`.
    #[inline]
    pub(crate) fn of(unit: Instance<'_>) -> Self {
        let conversion = match (Unit::of(unit), symbols::usual_in_si(unit)) {
            (Some(to_si), Some(usual)) if to_si == Unit::SI => return Self::si(usual),
            (Some(to_si), Some(usual)) => Some((to_si, usual.into())),
            (Some(to_si), None) => Some((to_si, symbols::of_unit_in_si(unit).into())),
            (None, _) => None,
        };
        Self { symbol: symbols::of_unit(unit).into(), conversion }
    }

    /// A unit of length by its name, such as `METRE` or `US survey foot`.
    #[inline]
    pub(crate) fn of_length(name: &str) -> Option<Self> {
        let letters = name.replace([' ', '_', '-'], "").to_ascii_uppercase();
        let (symbol, metres) = match &*letters.replace("METER", "METRE") {
            "METRE" | "M" => ("m", 1.0),
            "MILLIMETRE" | "MM" => ("mm", 1e-3),
            "CENTIMETRE" | "CM" => ("cm", 1e-2),
            "KILOMETRE" | "KM" => ("km", 1e3),
            "INCH" => ("inch", 0.0254),
            "FOOT" | "FEET" | "FT" => ("foot", 0.3048),
            "USSURVEYFOOT" | "USSURVEYFEET" => ("US survey foot", 1200.0 / 3937.0),
            _ => return None,
        };
        Some(Self { symbol: symbol.into(), conversion: Some((Unit::times(metres), "m".into())) })
    }

    #[inline]
    fn si(symbol: &str) -> Self {
        Self { symbol: symbol.into(), conversion: Some((Unit::SI, symbol.into())) }
    }

    /// Stands for the unit of a value that may be in either of two.
    #[inline]
    fn either(&self, other: &Self, why: &str) -> Self {
        Self {
            symbol: format!("{} or {} ({why})", self.symbol, other.symbol).into(),
            conversion: None,
        }
    }

    #[inline]
    fn is_same_size_as(&self, other: &Self) -> bool {
        self.conversion() == other.conversion() && (self.conversion.is_some() || self == other)
    }

    /// Such as `mm`, `inch`, `kg/m³` or `EUR`.
    #[inline]
    pub fn symbol(&self) -> &str {
        &self.symbol
    }

    /// How its values become SI. `None` for money, for a unit without a factor, and where the model
    /// leaves open which of two units holds.
    #[inline]
    pub fn conversion(&self) -> Option<Unit> {
        self.conversion.as_ref().map(|&(unit, _)| unit)
    }

    /// The symbol of the unit that [`conversion`](Self::conversion) leads to.
    #[inline]
    pub fn si_symbol(&self) -> Option<&str> {
        self.conversion.as_ref().map(|(_, symbol)| &**symbol)
    }
}

/// The units of one project or library, by `UnitType`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Assignment(FxHashMap<String, NamedUnit>);

/// Stands for the `UnitType` that `IfcMonetaryUnit` does not have.
const MONEY: &str = "MONETARYUNIT";

/// The measures whose unit type does not follow from their name.
const IRREGULAR: [(&str, &str); 6] = [
    ("NONNEGATIVELENGTH", "LENGTH"),
    ("POSITIVELENGTH", "LENGTH"),
    ("POSITIVEPLANEANGLE", "PLANEANGLE"),
    ("SECTIONALAREAINTEGRAL", "SECTIONAREAINTEGRAL"),
    ("THERMALCONDUCTIVITY", "THERMALCONDUCTANCE"),
    ("WEIGHT", "MASS"),
];

/// The `UnitType` that the name of a measure or of a quantity's entity leads to, such as
/// `LENGTHUNIT`. For a type without a unit, it is one that no unit has.
#[inline]
pub(crate) fn unit_type(type_name: &str) -> String {
    let name = type_name.to_ascii_uppercase();
    let name =
        name.trim_start_matches("IFC").trim_start_matches("QUANTITY").trim_end_matches("MEASURE");
    let regular = IRREGULAR.iter().find(|&&(measure, _)| measure == name);
    format!("{}UNIT", regular.map_or(name, |&(_, regular)| regular))
}

impl Assignment {
    /// Adds the units of a context for the types that have none yet.
    #[inline]
    fn fill_from(&mut self, context: Instance<'_>) {
        let mut own: FxHashMap<&str, NamedUnit> = FxHashMap::default();
        for unit in context.related(any::UnitsInContext, IfcUnitAssignment::Units) {
            let Some(unit_type) =
                unit.item(any::UnitType).or(unit.is(IfcMonetaryUnit).then_some(MONEY))
            else {
                continue;
            };
            let unit = NamedUnit::of(unit);
            let first = own.entry(unit_type).or_insert_with(|| unit.clone());
            if first.conversion.is_some() && !first.is_same_size_as(&unit) {
                *first = first.either(&unit, "the project has both");
            }
        }
        for (unit_type, unit) in own {
            self.0.entry(unit_type.to_owned()).or_insert(unit);
        }
    }

    /// Where none is assigned, that is the SI unit.
    #[inline]
    fn of_unit_type(&self, unit_type: &str) -> Option<NamedUnit> {
        self.0.get(unit_type).cloned().or_else(|| match unit_type {
            MONEY => Some(NamedUnit { symbol: "money".into(), conversion: None }),
            _ => symbols::of_unit_type(unit_type).map(NamedUnit::si),
        })
    }

    /// The unit of the values of a type. `None` for a type without one, such as a count or a ratio.
    #[inline]
    pub(crate) fn of_measure(&self, type_name: &str) -> Option<NamedUnit> {
        self.of_unit_type(&unit_type(type_name))
    }

    /// Leaves open the unit of each type for which `other` has another.
    #[inline]
    fn reconcile(&mut self, other: &Self) {
        let unit_types: Vec<String> = self.0.keys().chain(other.0.keys()).cloned().collect();
        for unit_type in unit_types {
            if let Some((own, other)) =
                self.of_unit_type(&unit_type).zip(other.of_unit_type(&unit_type))
                && own.conversion.is_some()
                && !own.is_same_size_as(&other)
            {
                self.0.insert(unit_type, own.either(&other, "the projects differ"));
            }
        }
    }
}

/// The units of a model's project, and of its libraries.
#[derive(Clone, Debug, Default)]
pub struct Units {
    /// What holds for an object that belongs to no context of its own.
    common: Assignment,
    /// By the index of a project or a library. It is empty if the model has only one.
    by_context: FxHashMap<u32, Assignment>,
}

impl Units {
    #[inline]
    pub(crate) fn of<'m>(scope: &'m Scope<'m>) -> Self {
        let projects: Vec<_> = scope.all(IfcProject).collect();
        let libraries: Vec<_> = scope.all(IfcProjectLibrary).collect();
        let mut by_context = FxHashMap::default();
        for &context in projects.iter().chain(&libraries) {
            let assignment: &mut Assignment = by_context.entry(context.index).or_default();
            // What a library leaves open, it takes from those above it, and else from the project.
            let above = chain(context, declaring_context).take(MOST_NESTED_LIBRARIES);
            let only_project = projects.first().filter(|_| projects.len() == 1);
            above.chain(only_project.copied()).for_each(|context| assignment.fill_from(context));
        }
        let mut outermost = (if projects.is_empty() { &libraries } else { &projects }).iter();
        let mut common =
            outermost.next().map(|first| by_context[&first.index].clone()).unwrap_or_default();
        outermost.for_each(|other| common.reconcile(&by_context[&other.index]));
        if by_context.len() == 1 {
            by_context.clear();
        }
        Self { common, by_context }
    }

    /// The unit of the values of a type, such as `IfcPositiveLengthMeasure`. Where the project names
    /// none, that is the SI unit. `None` if it has no [conversion](NamedUnit::conversion).
    #[inline]
    pub fn of_measure(&self, type_name: &str) -> Option<Unit> {
        self.named(type_name).map_or(Some(Unit::SI), |unit| unit.conversion())
    }

    /// The same with its symbol. `None` for a type without a unit, such as a count or a ratio.
    #[inline]
    pub fn named(&self, type_name: &str) -> Option<NamedUnit> {
        self.common.of_measure(type_name)
    }

    /// The units that hold for an object: those of the library that declares it, or of its project.
    #[inline]
    pub(crate) fn of_object(&self, object: Instance<'_>) -> &Assignment {
        if self.by_context.is_empty() {
            return &self.common;
        }
        let mut above =
            chain(object, |object| declaring_context(object).or_else(|| object.parent()));
        above.find_map(|context| self.by_context.get(&context.index)).unwrap_or(&self.common)
    }
}

/// Keeps the time linear in the number of libraries.
const MOST_NESTED_LIBRARIES: usize = 32;

#[inline]
fn declaring_context(object: Instance<'_>) -> Option<Instance<'_>> {
    let declaring = object.related(any::HasContext, IfcRelDeclares::RelatingContext).next();
    declaring.or_else(|| object.parent().filter(|_| object.is(IfcProjectLibrary)))
}

impl<V> Model<V> {
    /// The units of its project and its libraries.
    pub fn units(&self) -> Units {
        Units::of(self.scope())
    }
}

impl Inspection<'_> {
    /// The units of the model's project and its libraries.
    #[inline]
    pub fn units(&self) -> Units {
        Units::of(self.scope)
    }
}
