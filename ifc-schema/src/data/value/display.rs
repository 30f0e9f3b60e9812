//! Values as text for people. Control characters are escaped, so a terminal may show it.

use std::fmt::{self, Display, Formatter};

use crate::{Instance, Value};

/// All of the value, with references as `#12`.
impl Display for Value<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_value(f, *self, None)
    }
}

/// The number and the entity, and the name if it has one: `#12 IfcDoor "Entrance"`.
impl Display for Instance<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.is_built() {
            let values: Vec<String> = self.values().map(|value| Brief(value).to_string()).collect();
            return write!(f, "{}({})", self.entity_name(), values.join(", "));
        }
        write!(f, "#{} {}", self.number(), self.entity_name())?;
        match self.label() {
            Some(name) => write!(f, " {}", Brief(Value::String(name))),
            None => Ok(()),
        }
    }
}

/// A value for a message: long ones are cut, and instances have their entity and name.
pub struct Brief<'m>(pub Value<'m>);

impl Display for Brief<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_value(f, self.0, Some(Limit { characters: 60, elements: 8 }))
    }
}

/// All of a value, in which instances have their entity and name.
pub struct Named<'m>(pub Value<'m>);

impl Display for Named<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_value(f, self.0, Some(Limit { characters: usize::MAX, elements: usize::MAX }))
    }
}

#[derive(Clone, Copy)]
struct Limit {
    characters: usize,
    elements: usize,
}

fn write_value(f: &mut Formatter<'_>, value: Value<'_>, limit: Option<Limit>) -> fmt::Result {
    let cut = |text: &str| -> String {
        match limit.and_then(|limit| text.char_indices().nth(limit.characters)) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text.to_owned(),
        }
    };
    match value {
        Value::Unset => f.write_str("unset"),
        Value::Derived => f.write_str("*"),
        Value::Integer(value) => write!(f, "{value}"),
        Value::Real(value) => write!(f, "{value:?}"),
        Value::Logical(value) => write!(f, "{value}"),
        Value::String(text) => write!(f, "{:?}", cut(text)),
        Value::Binary(bits) => write!(f, "binary {}", cut(bits.digits())),
        Value::Item(name) => f.write_str(&cut(name)),
        Value::Instance(instance) if limit.is_some() || instance.is_built() => instance.fmt(f),
        Value::Instance(instance) => write!(f, "#{}", instance.number()),
        Value::Typed(typed) => {
            write!(f, "{}(", typed.type_name())?;
            write_value(f, typed.value(), limit)?;
            f.write_str(")")
        }
        Value::Aggregate(aggregate) => {
            let shown = limit.map_or(usize::MAX, |limit| limit.elements);
            let inner = limit.map(|limit| Limit { elements: limit.elements / 2, ..limit });
            f.write_str("(")?;
            for (index, element) in aggregate.iter().take(shown).enumerate() {
                f.write_str(if index > 0 { ", " } else { "" })?;
                write_value(f, element, inner)?;
            }
            if aggregate.len() > shown {
                write!(
                    f,
                    "{}{} more",
                    if shown > 0 { " and " } else { "" },
                    aggregate.len() - shown
                )?;
            }
            f.write_str(")")
        }
        Value::Dangling(number) => write!(f, "#{number} (missing)"),
        Value::Invalid(text) => {
            write!(f, "`{}` (invalid)", crate::base::text::printable(&cut(text)))
        }
    }
}
