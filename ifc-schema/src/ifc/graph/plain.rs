//! Values as a table or a list of changes shows them.

use std::fmt::{self, Display, Formatter};

use super::{
    measures::Measure,
    properties::{Property, PropertyTree},
    units::{NamedUnit, Units},
};
use crate::{Value, ifc::names::*, printable};

/// A value without the names of its types, and without a tie to its model.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum PlainValue {
    /// No value.
    Null,
    /// `TRUE` or `FALSE`. `UNKNOWN` is text.
    Bool(bool),
    /// An integer.
    Integer(i64),
    /// A real.
    Real(f64),
    /// A string or an enumeration item.
    Text(String),
    /// The number of an instance, as in `#12`.
    Reference(u64),
    /// Several values.
    List(Vec<PlainValue>),
    /// Values by name, such as the bounds of a range or the properties of a set.
    Record(Vec<(String, PlainValue)>),
}

impl PlainValue {
    pub(crate) fn text(text: Option<&str>) -> Self {
        text.map_or(Self::Null, |text| Self::Text(text.to_owned()))
    }

    /// For a line that tells of a change: `"a" -> none`, or `900 -> 1000 mm`.
    pub(crate) fn becoming(&self, new: &Self, unit: Option<&str>) -> String {
        format!("{} -> {}", self.shown(unit.filter(|_| *new == Self::Null)), new.shown(unit))
    }

    /// Within a sentence: `"a"`, `none` or `900 mm`.
    pub(crate) fn shown(&self, unit: Option<&str>) -> String {
        let unit = unit.map(|symbol| format!(" {symbol}")).unwrap_or_default();
        printable(&match self {
            Self::Null => "none".to_owned(),
            Self::Text(text) => format!("\"{text}\"{unit}"),
            Self::List(_) | Self::Record(_) => format!("({self}){unit}"),
            _ => format!("{self}{unit}"),
        })
    }

    pub(crate) fn of(value: Value<'_>) -> Self {
        Self::with_numbers(value, &|number| number)
    }

    fn with_numbers(value: Value<'_>, convert: &dyn Fn(f64) -> f64) -> Self {
        match value {
            Value::Unset | Value::Derived => Self::Null,
            Value::Integer(number) if convert(number as f64) == number as f64 => {
                Self::Integer(number)
            }
            Value::Integer(number) => Self::Real(convert(number as f64)),
            Value::Real(number) => Self::Real(convert(number)),
            Value::Logical(truth) => {
                truth.to_bool().map_or_else(|| Self::Text(truth.to_string()), Self::Bool)
            }
            Value::String(text) | Value::Item(text) | Value::Invalid(text) => {
                Self::Text(text.to_owned())
            }
            Value::Binary(bits) => Self::Text(bits.digits().to_owned()),
            Value::Instance(built) if built.is_built() => Self::Text(built.to_string()),
            Value::Instance(instance) => Self::Reference(instance.number()),
            Value::Dangling(number) => Self::Reference(number),
            Value::Aggregate(all) => {
                Self::List(all.iter().map(|element| Self::with_numbers(element, convert)).collect())
            }
            Value::Typed(typed) => Self::with_numbers(typed.value(), convert),
        }
    }
}

/// The fields of the record that stands for a range.
pub const RANGE: [&str; 3] = ["lower", "upper", "set_point"];

/// Makes plain values, and notes the units that they were in.
pub struct Reader<'u> {
    pub units: &'u Units,
    is_si: bool,
    /// Each stands once.
    pub units_met: Vec<NamedUnit>,
}

impl<'u> Reader<'u> {
    pub fn as_written(units: &'u Units) -> Self {
        Self { units, is_si: false, units_met: Vec::new() }
    }

    /// A number whose unit has no conversion stays as it is.
    pub fn in_si(units: &'u Units) -> Self {
        Self { is_si: true, ..Self::as_written(units) }
    }

    pub fn measure(&mut self, measure: &Measure<'_>) -> PlainValue {
        let Some(unit) = &measure.unit else { return PlainValue::of(measure.value) };
        if !self.units_met.contains(unit) {
            self.units_met.push(unit.clone());
        }
        match unit.conversion().filter(|_| self.is_si) {
            Some(unit) => PlainValue::with_numbers(measure.value, &|number| unit.to_si(number)),
            None => PlainValue::of(measure.value),
        }
    }

    pub fn property(&mut self, property: &Property<'_>) -> PlainValue {
        self.tree(&property.tree())
    }

    fn tree(&mut self, PropertyTree { property, parts, .. }: &PropertyTree<'_>) -> PlainValue {
        if property.is_complex() {
            let named = |part: &PropertyTree<'_>| (part.property.name.to_owned(), self.tree(part));
            return PlainValue::Record(parts.iter().map(named).collect());
        }
        let measures = property.measures(self.units);
        let mut values: Vec<_> = measures.iter().map(|measure| self.measure(measure)).collect();
        let form = property.instance;
        if form.is(IfcPropertyBoundedValue) {
            PlainValue::Record(RANGE.map(str::to_owned).into_iter().zip(values).collect())
        } else if form.is(IfcPropertyTableValue) {
            PlainValue::List(values.chunks(2).map(|row| PlainValue::List(row.to_vec())).collect())
        } else if values.is_empty() {
            PlainValue::Null
        } else if form.is(IfcPropertyEnumeratedValue) || form.is(IfcPropertyListValue) {
            PlainValue::List(values)
        } else {
            values.swap_remove(0)
        }
    }
}

/// The symbol that all of `units` have, if there is one.
pub fn common_symbol(units: &[NamedUnit], symbol: fn(&NamedUnit) -> Option<&str>) -> Option<&str> {
    let first = symbol(units.first()?)?;
    units.iter().all(|unit| symbol(unit) == Some(first)).then_some(first)
}

/// As in a cell of a table: no value is no text, and text has no quotes. Control characters stay.
impl Display for PlainValue {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let nested = |value: &Self| match value {
            Self::List(_) | Self::Record(_) => format!("({value})"),
            _ => value.to_string(),
        };
        match self {
            Self::Null => Ok(()),
            Self::Bool(truth) => f.write_str(if *truth { "TRUE" } else { "FALSE" }),
            Self::Integer(number) => write!(f, "{number}"),
            Self::Real(number) if *number == 0.0 => f.write_str("0"),
            Self::Real(number) if (1e-6..1e16).contains(&number.abs()) => write!(f, "{number}"),
            Self::Real(number) => write!(f, "{number:e}"),
            Self::Text(text) => f.write_str(text),
            Self::Reference(number) => write!(f, "#{number}"),
            Self::List(all) => f.write_str(&Vec::from_iter(all.iter().map(nested)).join(", ")),
            Self::Record(all) => {
                let given = all.iter().filter(|(_, value)| *value != Self::Null);
                let fields = given.map(|(name, value)| format!("{name}: {}", nested(value)));
                f.write_str(&Vec::from_iter(fields).join(", "))
            }
        }
    }
}

/// A reference is `{"ref": 12}`.
#[cfg(feature = "serde")]
impl serde::Serialize for PlainValue {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_none(),
            Self::Bool(truth) => truth.serialize(serializer),
            Self::Integer(number) => number.serialize(serializer),
            Self::Real(number) => number.serialize(serializer),
            Self::Text(text) => text.serialize(serializer),
            Self::Reference(number) => serializer.collect_map([("ref", number)]),
            Self::List(all) => serializer.collect_seq(all),
            Self::Record(all) => {
                serializer.collect_map(all.iter().map(|(name, value)| (name, value)))
            }
        }
    }
}
