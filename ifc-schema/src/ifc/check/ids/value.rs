//! A value of a model as an IDS sees it.

use super::{
    constraint::{Constraint, Limit, Scalar, parse_real},
    words::quoted,
};
use crate::{
    Logical, Value,
    data::{
        schema::{Schema, Type},
        value::Brief,
    },
    ifc::{graph::measures::Measure, names::*},
};

/// `$`, `''`, `.U.` and an empty list are no value. `.F.` and 0 are values.
pub fn is_present(value: Value<'_>) -> bool {
    match value.untyped() {
        Value::String(text) => !text.is_empty(),
        Value::Logical(logical) => logical != Logical::Unknown,
        Value::Aggregate(elements) => !elements.is_empty(),
        other => !other.is_indeterminate(),
    }
}

pub fn meets(measure: &Measure<'_>, constraint: &Constraint, schema: &Schema) -> bool {
    scalar(measure, schema).is_some_and(|value| constraint.admits(value))
}

pub fn is_unconvertible(measure: &Measure<'_>) -> bool {
    measure.value.as_f64().is_some() && number(measure).is_none()
}

/// `None` for what equals no value, such as a reference, or a number that cannot be had in SI.
fn scalar<'m>(measure: &Measure<'m>, schema: &Schema) -> Option<Scalar<'m>> {
    match measure.value {
        Value::String(text) | Value::Item(text) => Some(Scalar::Text(text)),
        Value::Logical(logical) => logical.to_bool().map(Scalar::Boolean),
        // A value of a `NUMBER` is a real, however it is written.
        Value::Integer(integer) if measure.unit.is_none() && !is_declared_real(measure, schema) => {
            Some(Scalar::Integer(integer))
        }
        Value::Integer(_) | Value::Real(_) => number(measure).map(Scalar::Real),
        _ => None,
    }
}

fn is_declared_real(measure: &Measure<'_>, schema: &Schema) -> bool {
    let declared = measure.type_name.and_then(|name| schema.find(name));
    declared
        .is_some_and(|id| matches!(schema.underlying(Type::Named(id)), Type::Real | Type::Number))
}

/// The number in SI. Money and counts have no SI unit, and are taken as they are.
fn number(measure: &Measure<'_>) -> Option<f64> {
    let is_plain = [IfcMonetaryMeasure, IfcCountMeasure]
        .iter()
        .any(|key| measure.type_name == Some(key.name()));
    if is_plain { measure.value.as_f64() } else { measure.si_value() }
}

/// Such as `"Oak"`, `true` or `885 mm (0.885 m)`.
pub fn shown(measure: &Measure<'_>) -> String {
    match (measure.value, measure.value.as_f64().zip(measure.unit.as_ref())) {
        (Value::Logical(Logical::True), _) => "true".to_owned(),
        (Value::Logical(Logical::False), _) => "false".to_owned(),
        (_, Some((written, unit))) => {
            let symbol = unit.symbol();
            match (number(measure), unit.si_symbol()) {
                (Some(si), Some(si_symbol)) if si_symbol != symbol => {
                    format!("{written} {symbol} ({si} {si_symbol})")
                }
                (Some(_), _) => format!("{written} {symbol}"),
                (None, _) => format!("{written} {symbol}, which cannot be converted to SI"),
            }
        }
        (other, None) => Brief(other).to_string(),
    }
}

/// Why a value that does not meet a constraint nearly does.
pub fn near_miss(measure: &Measure<'_>, constraint: &Constraint) -> Option<String> {
    if let Value::String(text) | Value::Item(text) = measure.value {
        return constraint.near_miss(text).or_else(|| {
            let would_do =
                constraint.is_range() && constraint.admits(Scalar::Real(parse_real(text)?));
            would_do.then(|| format!("{} is text, and no number", quoted(text)))
        });
    }
    let written = measure.value.as_f64()?;
    if !constraint.patterns.is_empty() {
        return Some("a pattern matches only text, and never a number".to_owned());
    }
    let si = number(measure)?;
    let rounded = format!("{si:.11e}").parse().unwrap_or(si);
    if rounded != si && constraint.admits(Scalar::Real(rounded)) {
        return Some(format!("it is {rounded} but for rounding, and a bound has no tolerance"));
    }
    let unit = measure.unit.as_ref()?.si_symbol()?;
    // A bound of 900 is likely meant for 950 mm, and one of 0.9 is not meant for 350 mm.
    let is_of_its_size = |limit: &Limit| matches!(limit, Limit::Number(_, bound) if (written / bound).ln().abs() < (si / bound).ln().abs());
    let is_meant = !constraint.is_range() || constraint.limits.iter().any(is_of_its_size);
    (is_meant && si != written && constraint.admits(Scalar::Real(written)))
        .then(|| format!("the numbers of an IDS are in SI units, here {unit}"))
}
