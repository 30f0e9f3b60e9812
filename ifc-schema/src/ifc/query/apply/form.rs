//! Which values an attribute or a property takes, and reading a cell as one.

use super::{header::Conversion, number::Mark, text};
use crate::{
    Instance, Logical, OwnedValue, Value,
    base::text::near_miss,
    data::schema::{Schema, Type},
    ifc::{
        graph::{
            PlainValue,
            plain::RANGE,
            properties::{Property, QUANTITY_SLOT},
            units::Units,
        },
        names::*,
        properties::{PropertyKind, PropertyValue, Template},
        query::operands::{is_numeric, items},
    },
};

/// How the numbers of one cell are read.
#[derive(Clone, Copy)]
pub struct Numbers {
    pub mark: Mark,
    pub conversion: Conversion,
}

/// The form and the type of a property's value.
#[derive(Clone)]
pub struct Form {
    pub shape: Shape,
    /// Such as `IfcLabel`.
    pub type_name: String,
}

#[derive(Clone)]
pub enum Shape {
    Single,
    /// With the values to choose from, if they are known.
    Enumerated(Vec<String>),
    List,
    Bounded,
    /// With its entity.
    Quantity(String),
}

const UNWRITABLE: &str = "a table, a reference or a complex property cannot be written from a cell";

impl Form {
    pub fn single(type_name: &TypeKey) -> Self {
        Self { shape: Shape::Single, type_name: type_name.name().to_owned() }
    }

    /// `None` if it has no value that names a type.
    pub fn of_property(property: &Property<'_>, units: &Units) -> Result<Option<Self>, String> {
        let instance = property.instance;
        let choices = || {
            let enumeration = instance.one(IfcPropertyEnumeratedValue::EnumerationReference);
            let values = enumeration
                .map(|enumeration| enumeration.value(IfcPropertyEnumeration::EnumerationValues));
            values.and_then(Value::as_aggregate).into_iter().flatten()
        };
        let shape = match property.value() {
            PropertyValue::Single(_) => Shape::Single,
            PropertyValue::Enumerated(_) => Shape::Enumerated(
                choices().map(|choice| PlainValue::of(choice).to_string()).collect(),
            ),
            PropertyValue::List(_) => Shape::List,
            PropertyValue::Bounded(_) => Shape::Bounded,
            PropertyValue::Quantity(entity, _) => Shape::Quantity(entity),
            _ => return Err(UNWRITABLE.to_owned()),
        };
        let of_choices = || {
            choices().find_map(|choice| {
                if let Value::Typed(typed) = choice { Some(typed.type_name()) } else { None }
            })
        };
        let type_name = property
            .measures(units)
            .iter()
            .find_map(|measure| measure.type_name)
            .or_else(of_choices);
        Ok(type_name.map(|name| Self { shape, type_name: name.to_owned() }))
    }

    /// `None` if the template names no type of the schema.
    pub fn of_template(
        template: &Template,
        schema: &'static Schema,
    ) -> Result<Option<Self>, String> {
        let shape = match template.kind {
            PropertyKind::Single => Shape::Single,
            PropertyKind::Enumerated(choices) => {
                Shape::Enumerated(choices.iter().map(|&choice| choice.to_owned()).collect())
            }
            PropertyKind::List => Shape::List,
            PropertyKind::Bounded => Shape::Bounded,
            PropertyKind::Quantity => return Ok(Self::quantity(template.measure, schema)),
            _ => return Err(UNWRITABLE.to_owned()),
        };
        Ok(schema
            .find(template.measure)
            .map(|_| Self { shape, type_name: template.measure.to_owned() }))
    }

    /// An enumeration that lists no choices has the official ones, unless `present` shows otherwise.
    pub fn with_choices_of(mut self, template: Option<&Template>, present: &PlainValue) -> Self {
        if let Shape::Enumerated(choices) = &mut self.shape
            && let Some(PropertyKind::Enumerated(official)) = template.map(|template| template.kind)
            && choices.is_empty()
            && present.to_string().split(", ").all(|chosen| official.contains(&chosen))
        {
            choices.extend(official.iter().map(|&choice| choice.to_owned()));
        }
        self
    }

    pub fn quantity(entity: &str, schema: &'static Schema) -> Option<Self> {
        let attribute = schema.slots(schema.find(entity)?).get(QUANTITY_SLOT)?;
        Some(Self {
            shape: Shape::Quantity(entity.to_owned()),
            type_name: schema.describe(attribute.ty),
        })
    }

    pub fn is_numeric(&self, schema: &Schema) -> bool {
        schema.find(&self.type_name).is_some_and(|id| is_numeric(schema, Type::Named(id)))
    }

    pub fn read(
        &self,
        cell: &str,
        schema: &'static Schema,
        numbers: Numbers,
    ) -> Result<PropertyValue, String> {
        let id = schema
            .find(&self.type_name)
            .ok_or_else(|| format!("{} is no type of {}", self.type_name, schema.name))?;
        let bare = |cell: &str| read_simple(cell, schema, Type::Named(id), numbers);
        let typed = |cell: &str| Ok(OwnedValue::typed(&self.type_name, bare(cell)?));
        // A comma alone may be a decimal mark.
        let parts = || cell.trim().split(", ").flat_map(|part| part.split(';')).map(str::trim);
        Ok(match &self.shape {
            Shape::Single => PropertyValue::Single(typed(cell)?),
            Shape::Quantity(entity) => PropertyValue::Quantity(entity.clone(), bare(cell)?),
            Shape::List => PropertyValue::List(parts().map(typed).collect::<Result<_, String>>()?),
            Shape::Enumerated(choices) => {
                let chosen = match choose(cell.trim(), choices).ok().filter(|_| !choices.is_empty())
                {
                    Some(whole) => vec![whole],
                    None => parts().map(|part| choose(part, choices)).collect::<Result<_, _>>()?,
                };
                PropertyValue::Enumerated(
                    chosen.into_iter().map(typed).collect::<Result<_, String>>()?,
                )
            }
            Shape::Bounded => {
                let mut bounds: [OwnedValue; 3] = Default::default();
                for part in parts() {
                    let (field, value) = part.split_once(':').unwrap_or_default();
                    let bound = RANGE.iter().position(|name| *name == field.trim());
                    bounds[bound.ok_or("a range is written as `lower: 1, upper: 2`")?] =
                        typed(value.trim())?;
                }
                PropertyValue::Bounded(bounds)
            }
        })
    }
}

/// The type in which a new value of an attribute is given. Of a select, it is that of the old value.
pub fn type_for(holder: Instance<'_>, declared: Type, old: Value<'_>) -> Type {
    match old {
        Value::Typed(typed) => {
            holder.schema().find(typed.type_name()).map_or(declared, Type::Named)
        }
        _ => declared,
    }
}

pub fn read_simple(
    cell: &str,
    schema: &Schema,
    ty: Type,
    numbers: Numbers,
) -> Result<OwnedValue, String> {
    let number = || {
        let number = numbers.mark.read(cell.trim().trim_start_matches('\''))?;
        Ok::<f64, String>(numbers.conversion.to_model(number))
    };
    let shown = cell.trim();
    match schema.underlying(ty) {
        Type::String(_) => Ok(text::unguarded(cell).into()),
        Type::Real | Type::Number => number().map(OwnedValue::Real),
        Type::Integer => match (shown.parse::<i64>(), number()?) {
            (Ok(exact), _) => Ok(exact.into()),
            (_, whole) if whole.fract() == 0.0 && whole.abs() < 1e15 => Ok((whole as i64).into()),
            _ => Err(format!("`{shown}` is no whole number")),
        },
        Type::Logical if shown.eq_ignore_ascii_case("unknown") => Ok(Logical::Unknown.into()),
        Type::Boolean | Type::Logical => text::truth(cell)
            .map(OwnedValue::from)
            .ok_or_else(|| format!("`{shown}` is neither TRUE nor FALSE")),
        other => match items(schema, other) {
            Some(items) => choose(shown, items).map(OwnedValue::item),
            None => {
                Err(format!("a value of {} cannot be written from a cell", schema.describe(ty)))
            }
        },
    }
}

/// The choice that a cell names, in any letter case. Where none are known, any will do.
fn choose<'a>(cell: &'a str, choices: &'a [impl AsRef<str>]) -> Result<&'a str, String> {
    let all = || choices.iter().map(AsRef::as_ref);
    let exact = all().find(|choice| *choice == cell);
    match exact.or_else(|| all().find(|choice| choice.eq_ignore_ascii_case(cell))) {
        Some(choice) => Ok(choice),
        None if choices.is_empty() => Ok(cell),
        None => Err(format!(
            "`{cell}` is none of {}{}",
            Vec::from_iter(all()).join(", "),
            near_miss(cell, all())
        )),
    }
}
