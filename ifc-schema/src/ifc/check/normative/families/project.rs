//! PJS: the project, its units and its declarations.

use super::prelude::*;
use crate::{GlobalId, base::text::near_miss, ifc::graph::units::Unit};

pub static RULES: &[Rule] = &[
    Rule::new("PJS001", Agreement, "Conversion-based units",
        "A project's conversion-based unit of length, area, volume or angle has a name that the specification lists. Each unit with such a name has the listed factor, and every one is based on an SI unit.",
        Each(&[IfcProject], conversion_based_units),
    ).with_erratum("rounded-factors", "its factors for the acre, the UK pint and the UK gallon are not the exact ones"),
    Rule::new("PJS002", Agreement, "What a project declares",
        "A project declares only actors, controls, groups, processes, libraries, templates of sets, resources and type objects.",
        Each(&[IfcProject], declarations),
    ).only(SINCE_IFC4),
    Rule::new("PJS003", Agreement, "Form of a GlobalId",
        "A GlobalId has 22 of the characters 0-9, A-Z, a-z, _ and $, and starts with 0, 1, 2 or 3.",
        Each(&[IfcRoot], form_of_global_id),
    ),
    Rule::new("PJS101", Practice, "One project",
        "A model has exactly one project.",
        Once(one_project),
    ),
];

/// By type of unit: names, with their factors to the coherent SI unit.
#[rustfmt::skip]
static FACTORS: &[(&str, &[(&str, f64)])] = &[
    ("LENGTHUNIT", &[
        ("inch", 0.0254), ("foot", 0.3048), ("US survey foot", 1200.0 / 3937.0), ("yard", 0.9144),
        ("mile", 1609.344),
    ]),
    ("AREAUNIT", &[
        ("square inch", 0.00064516), ("square foot", 0.09290304), ("square yard", 0.83612736),
        ("acre", 4046.873), ("square mile", 2589988.0),
    ]),
    ("VOLUMEUNIT", &[
        ("cubic inch", 0.00001638706), ("cubic foot", 0.028316846592), ("cubic yard", 0.7645549),
        ("litre", 0.001), ("fluid ounce UK", 0.0000284130625), ("fluid ounce US", 0.00002957353),
        ("pint UK", 0.000568), ("pint US", 0.0004731765), ("gallon UK", 0.004546),
        ("gallon US", 0.003785412),
    ]),
    ("PLANEANGLEUNIT", &[("degree", std::f64::consts::PI / 180.0)]),
    ("MASSUNIT", &[
        ("ounce", 0.028349523125), ("pound", 0.45359237), ("ton UK", 1016.0469088),
        ("ton US", 907.18474),
    ]),
    ("FORCEUNIT", &[("lbf", 4.4482216153), ("kip", 4448.2216153)]),
    ("PRESSUREUNIT", &[("psi", 6894.7572932), ("ksi", 6894757.2932)]),
    ("TIMEUNIT", &[("minute", 60.0), ("hour", 3600.0), ("day", 86400.0)]),
    ("ENERGYUNIT", &[("btu", 1055.056)]),
];

const EXACT_FACTORS: [(&str, f64); 3] =
    [("acre", 4046.8564224), ("pint UK", 0.00056826125), ("gallon UK", 0.00454609)];

/// The types of unit that may have only listed names, with the SI unit of each.
const GEOMETRIC_UNITS: [(&str, &str); 4] = [
    ("LENGTHUNIT", "METRE"),
    ("AREAUNIT", "SQUARE_METRE"),
    ("VOLUMEUNIT", "CUBIC_METRE"),
    ("PLANEANGLEUNIT", "RADIAN"),
];

fn look_up<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, value)| value)
}

fn conversion_based_units<'m>(project: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let units = project.related(IfcProject::UnitsInContext, IfcUnitAssignment::Units);
    for unit in units.filter(|&unit| is_exactly(unit, IfcConversionBasedUnit)) {
        conversion_based_unit(unit, audit);
    }
}

fn conversion_based_unit<'m>(unit: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let unit_type = unit.item(any::UnitType).unwrap_or_default();
    let name = unit.text(IfcConversionBasedUnit::Name).unwrap_or_default();
    let (factors, si_name) =
        (look_up(FACTORS, unit_type).unwrap_or_default(), look_up(&GEOMETRIC_UNITS, unit_type));
    let listed = look_up(factors, name);
    if listed.is_none() && si_name.is_some() {
        let names = Vec::from_iter(factors.iter().map(|&(name, _)| name));
        let advice = near_miss(name, names.iter().copied());
        audit.fail(format!("its {unit_type} {unit} must be named {}{advice}", either(&names)));
    }

    let conversion = unit.one(IfcConversionBasedUnit::ConversionFactor);
    let Some(base) = conversion.and_then(|measure| measure.one(IfcMeasureWithUnit::UnitComponent))
    else {
        return;
    };
    if !base.is(IfcSIUnit) {
        audit.fail(format!("its unit {unit} must be based on an {IfcSIUnit}, but is on {base}"));
    } else if let Some(wanted) =
        si_name.filter(|&wanted| base.item(IfcSIUnit::Name) != Some(wanted))
    {
        audit.fail(format!(
            "its unit {unit} must be based on {wanted}, but is on {}",
            Brief(base.value(IfcSIUnit::Name))
        ));
    } else if let Some(listed) = listed
        && let Some(factor) =
            conversion.and_then(|measure| measure.real(IfcMeasureWithUnit::ValueComponent))
        && let Some(size) = Unit::of(base).map(|base| base.to_si(1.0))
    {
        let is_near = |wanted: f64| (factor * size - wanted).abs() <= 1e-6 * wanted;
        if is_near(listed) {
            return;
        }
        match look_up(&EXACT_FACTORS, name).is_some_and(is_near) {
            true => audit.excuse(format!("its unit {unit} has the exact factor {factor:?}")),
            false => audit.fail(format!(
                "its unit {unit} must have the factor {:?}, but has {factor:?}",
                listed / size
            )),
        };
    }
}

fn declarations<'m>(project: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    let allowed = [
        IfcActor,
        IfcControl,
        IfcGroup,
        IfcProcess,
        IfcProjectLibrary,
        IfcPropertySetTemplate,
        IfcResource,
        IfcTypeObject,
    ];
    let declared = project.related(IfcContext::Declares, IfcRelDeclares::RelatedDefinitions);
    if let Some(wrong) = some_of(declared.filter(|&definition| !is_any(definition, &allowed))) {
        audit.fail(format!("what it declares must be {}, unlike {wrong}", either(&allowed)));
    }
}

fn form_of_global_id<'m>(root: Instance<'m>, audit: &mut Audit<'_, 'm>) {
    if let Some(text) = root.text(IfcRoot::GlobalId)
        && let Some(fault) = GlobalId::fault(text)
    {
        audit.fail(format!("{} is not a GlobalId: {fault}", Brief(Value::String(text))));
    }
}

fn one_project(audit: &mut Audit<'_, '_>) {
    match Vec::from_iter(audit.model.all(IfcProject))[..] {
        [] => {
            audit.fail("the model should have an IfcProject");
        }
        [_] => {}
        ref all @ [first, second, ..] => {
            let count = all.len();
            audit.about(second).fail(format!(
                "the model should have one project, but has {count}, the first being {first}"
            ));
        }
    }
}
