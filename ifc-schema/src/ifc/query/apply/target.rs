//! What in the model a cell stands for, and whether the cell still says what is there.

use super::{header::Header, number::Mark, text};
use crate::{
    Instance, Value,
    data::schema::{Attribute, AttributeKind},
    ifc::{
        graph::{
            PlainValue,
            plain::Reader,
            properties::Property,
            units::{NamedUnit, Units},
        },
        query::path::Found,
    },
};

pub enum Target<'m, 'h> {
    Attribute(&'static Attribute, Value<'m>),
    /// With the property that holds for the object now, if there is one.
    Property {
        set: &'h str,
        name: &'h str,
        present: Option<Property<'m>>,
    },
    /// With the reason why it cannot be written.
    Fixed(String),
}

/// What the model has for one cell.
pub struct Present<'m> {
    found: Found<'m>,
    pub value: PlainValue,
    pub unit: Option<NamedUnit>,
}

pub enum Likeness {
    Same,
    /// The cell differs, but only as a spreadsheet makes it.
    Mangled,
    Changed,
}

impl Target<'_, '_> {
    /// What it is called, unless it cannot be written.
    pub fn key(&self) -> Option<String> {
        match self {
            Self::Attribute(attribute, _) => Some(attribute.name.to_owned()),
            Self::Property { set, name, .. } => Some(format!("{set}.{name}")),
            Self::Fixed(_) => None,
        }
    }

    pub fn is_inherited(&self) -> bool {
        matches!(self, Self::Property { present: Some(property), .. } if property.is_inherited)
    }
}

impl<'m> Present<'m> {
    pub fn of(object: Instance<'m>, header: &Header, units: &Units) -> Self {
        let (found, mut reader) = (Found::along(object, &header.steps), Reader::as_written(units));
        let value = single(found.plain(&mut reader));
        Self { found, value, unit: reader.units_met.into_iter().next() }
    }

    /// Its number as the column shows it.
    pub fn number(&self, header: &Header) -> Option<f64> {
        let conversion = header.conversion(self.unit.as_ref()).ok()?;
        match self.value {
            PlainValue::Real(number) => Some(conversion.to_column(number)),
            PlainValue::Integer(number) => Some(conversion.to_column(number as f64)),
            _ => None,
        }
    }

    pub fn likeness(&self, cell: &str, header: &Header, mark: Mark, units: &Units) -> Likeness {
        let says = |value: &PlainValue| text::says(cell, &value.to_string());
        let is_same = match &self.value {
            PlainValue::Real(_) | PlainValue::Integer(_) => {
                let cell = cell.trim().trim_start_matches('\'');
                self.number(header).is_some_and(|number| mark.says(cell, number))
            }
            PlainValue::Bool(truth) => text::truth(cell) == Some(*truth),
            PlainValue::Text(own) if !says(&self.value) && text::is_mangled(cell, own) => {
                return Likeness::Mangled;
            }
            PlainValue::List(_) | PlainValue::Record(_) if header.unit.is_some() => {
                let is_own_unit =
                    header.unit.as_deref() == self.unit.as_ref().map(NamedUnit::symbol);
                (is_own_unit && says(&self.value))
                    || says(&single(self.found.plain(&mut Reader::in_si(units))))
            }
            other => says(other),
        };
        if is_same { Likeness::Same } else { Likeness::Changed }
    }

    pub fn target<'h>(&self, object: Instance<'m>, header: &'h Header) -> Target<'m, 'h>
    where
        'm: 'h,
    {
        let computed = || Target::Fixed("the column is computed".to_owned());
        let attribute =
            |name: Option<&str>| object.layout().member(name?).map(|member| member.attribute);
        match (&header.steps[..], &self.found) {
            ([first, ..], _) if first.keyword.is_some() => computed(),
            ([_], &Found::Value(value, _, attribute))
                if attribute.kind() == AttributeKind::Explicit =>
            {
                Target::Attribute(attribute, value)
            }
            ([only], Found::Plain(_)) => {
                Target::Fixed(format!("{} has no attribute {}", object.entity_name(), only.text))
            }
            ([_], _) => {
                Target::Fixed("only an attribute with one simple value can be written".to_owned())
            }
            ([_, _], &Found::Property(property)) => {
                Target::Property { set: property.set, name: property.name, present: Some(property) }
            }
            ([set, _], _) if attribute(set.name()).is_some() => computed(),
            ([set, name], Found::Plain(PlainValue::Null)) => match set.name().zip(name.name()) {
                Some((set, name)) => Target::Property { set, name, present: None },
                None => Target::Fixed("a regular expression cannot name a new property".to_owned()),
            },
            ([_, _], Found::Many(_)) => {
                Target::Fixed("the cell stands for several properties".to_owned())
            }
            _ => computed(),
        }
    }
}

/// A list of one value is written as that value.
fn single(value: PlainValue) -> PlainValue {
    match value {
        PlainValue::List(mut all) if all.len() == 1 => single(all.remove(0)),
        other => other,
    }
}
