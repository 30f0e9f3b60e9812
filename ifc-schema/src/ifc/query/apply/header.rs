//! The key and the unit in the header of a column.

use super::text::unguarded;
use crate::ifc::{
    graph::units::{NamedUnit, Unit},
    properties::SetTemplate,
    query::{
        spelling::Spelling,
        syntax::{self, Step},
        table::ANY_SI_UNIT,
    },
};

/// The units that a header may name beside the model's own and SI: each with its SI unit and its
/// size in that.
const OTHER_UNITS: [(&str, &str, f64); 19] = [
    ("mm", "m", 1e-3),
    ("cm", "m", 1e-2),
    ("dm", "m", 1e-1),
    ("km", "m", 1e3),
    ("in", "m", 0.0254),
    ("inch", "m", 0.0254),
    ("ft", "m", 0.3048),
    ("foot", "m", 0.3048),
    ("mm²", "m²", 1e-6),
    ("cm²", "m²", 1e-4),
    ("ft²", "m²", 0.092_903_04),
    ("mm³", "m³", 1e-9),
    ("cm³", "m³", 1e-6),
    ("l", "m³", 1e-3),
    ("ft³", "m³", 0.028_316_846_592),
    ("g", "kg", 1e-3),
    ("t", "kg", 1e3),
    ("°", "rad", std::f64::consts::PI / 180.0),
    ("degree", "rad", std::f64::consts::PI / 180.0),
];

pub struct Header {
    pub steps: Vec<Step>,
    pub unit: Option<String>,
}

/// From the unit of a column to that of one value in the model, and back.
#[derive(Clone, Copy)]
pub struct Conversion {
    model: Unit,
    /// The size of the column's unit in SI.
    column: f64,
}

impl Header {
    /// `None` for a word that is like no key, as over a column of the user's own remarks.
    pub fn parse(
        cell: &str,
        spelling: &mut Spelling<'_>,
        templates: &[SetTemplate],
    ) -> Result<Option<Self>, String> {
        let text = unguarded(cell.trim());
        let with_unit = text.strip_suffix(']').and_then(|text| text.rsplit_once('['));
        let (key, unit) =
            with_unit.map_or((text, None), |(key, unit)| (key.trim_end(), Some(unit.trim())));
        // These are its names in the JSON of `ifc query`, and in the CSV of `ifc props`.
        let key = if key == "entity" { "class" } else { key };
        let mut written = syntax::key(key).map_err(|mistake| mistake.message)?;
        spelling.restore_letters(&mut written)?;
        let mut steps = written.clone();
        if !key.contains('"') {
            spelling.respell(&mut steps, templates);
        }
        // In `Site.Gap`, the first word is no keyword with a capital, but the name of a new set.
        let checked = spelling.key(&steps, &[]).or_else(|_| {
            steps = written;
            spelling.key(&steps, &[])
        });
        match checked {
            Ok(()) => Ok(Some(Self {
                steps,
                unit: unit.filter(|unit| !unit.is_empty()).map(str::to_owned),
            })),
            Err(_) if steps.len() == 1 && spelling.hint(key).is_empty() => Ok(None),
            Err(mistake) => Err(mistake.message),
        }
    }

    /// For a value that the model has in `unit`.
    pub fn conversion(&self, unit: Option<&NamedUnit>) -> Result<Conversion, String> {
        let none = Conversion { model: Unit::SI, column: 1.0 };
        let (Some(label), Some(unit)) = (&self.unit, unit) else { return Ok(none) };
        if is_symbol(label, unit.symbol()) || (label == ANY_SI_UNIT && unit.conversion().is_none())
        {
            return Ok(none);
        }
        if let Some(model) = unit.conversion().filter(|_| unit.si_symbol() == Some(label)) {
            return Ok(Conversion { model, column: 1.0 });
        }
        let size = self.si_unit().filter(|(symbol, _)| {
            unit.si_symbol().is_some_and(|si| is_symbol(symbol, si) || *symbol == ANY_SI_UNIT)
        });
        match (unit.conversion(), size) {
            (Some(model), Some((_, column))) => Ok(Conversion { model, column }),
            _ => Err(format!(
                "the column is in {label}, which cannot be converted to {}",
                unit.symbol()
            )),
        }
    }

    /// The SI unit behind the column's, and the size of the column's in it. One that is not known is
    /// taken for an SI unit.
    pub fn si_unit(&self) -> Option<(&str, f64)> {
        let label = self.unit.as_deref()?;
        let is_named =
            |symbol: &str| is_symbol(&label.to_lowercase(), symbol) && !label.contains('?');
        let mut known =
            OTHER_UNITS.iter().flat_map(|&(symbol, si, size)| [(symbol, si, size), (si, si, 1.0)]);
        Some(
            known
                .find(|(symbol, ..)| is_named(symbol))
                .map_or((label, 1.0), |(_, si, size)| (si, size)),
        )
    }
}

impl Conversion {
    pub fn to_column(self, number: f64) -> f64 {
        self.model.to_si(number) / self.column
    }

    pub fn to_model(self, number: f64) -> f64 {
        Unit::SI.convert(number * self.column, self.model)
    }
}

/// A user types `m2` for `m²`, and a code page that lacks a sign leaves a question mark.
pub fn is_symbol(label: &str, symbol: &str) -> bool {
    let is_same = |(typed, sign): (char, char)| {
        typed == sign
            || matches!((typed, sign), ('2', '²') | ('3', '³') | ('4', '⁴') | ('*' | '.', '·'))
            || (typed == '?' && !sign.is_ascii())
    };
    label.chars().count() == symbol.chars().count()
        && label.chars().zip(symbol.chars()).all(is_same)
}
