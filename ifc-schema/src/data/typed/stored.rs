//! The types of fields, on their way into the store and out of it.

use std::fmt;

use super::{Datum, Declared};
use crate::{Binary, BinaryRef, Error, Id, Instance, Logical, Number, OwnedValue, Value};

/// The type of a field.
pub trait Stored: Clone + fmt::Debug + 'static {
    /// `None` if the value is not of this type.
    fn read(value: Value<'_>) -> Option<Self>;

    fn write(&self) -> OwnedValue;

    /// Fills a field that could not be read. Its struct is then dropped unseen.
    fn blank() -> Self;
}

/// A generated enumeration.
pub trait EnumerationItem: for<'m> Datum<'m> + fmt::Debug + 'static {
    const FIRST: Self;
}

impl<T: EnumerationItem> Stored for T {
    fn read(value: Value<'_>) -> Option<Self> {
        T::from_value(value)
    }

    fn write(&self) -> OwnedValue {
        self.into_value().into()
    }

    fn blank() -> Self {
        T::FIRST
    }
}

macro_rules! simple {
    ($($ty:ty = $blank:expr),*) => {$(
        impl Stored for $ty {
            fn read(value: Value<'_>) -> Option<Self> {
                Datum::from_value(value)
            }

            fn write(&self) -> OwnedValue {
                self.into_value().into()
            }

            fn blank() -> Self {
                $blank
            }
        }
    )*};
}

simple!(i64 = 0, f64 = 0.0, bool = false, Logical = Logical::Unknown, Number = Number::Integer(0));

impl Stored for String {
    fn read(value: Value<'_>) -> Option<Self> {
        value.as_str().map(str::to_owned)
    }

    fn write(&self) -> OwnedValue {
        self.as_str().into()
    }

    fn blank() -> Self {
        Self::new()
    }
}

impl Stored for Binary {
    fn read(value: Value<'_>) -> Option<Self> {
        BinaryRef::from_value(value).map(Self::from)
    }

    fn write(&self) -> OwnedValue {
        self.clone().into()
    }

    fn blank() -> Self {
        Self::from_bytes(&[])
    }
}

impl Stored for OwnedValue {
    fn read(value: Value<'_>) -> Option<Self> {
        Some(value.into())
    }

    fn write(&self) -> OwnedValue {
        self.clone()
    }

    fn blank() -> Self {
        Self::Unset
    }
}

impl<T: Declared + 'static> Stored for Id<T> {
    fn read(value: Value<'_>) -> Option<Self> {
        Instance::from_value_of(value, T::ID).map(|instance| instance.to_id().retag())
    }

    fn write(&self) -> OwnedValue {
        (*self).into()
    }

    fn blank() -> Self {
        Self::new(u32::MAX, 0)
    }
}

impl<T: Stored> Stored for Option<T> {
    fn read(value: Value<'_>) -> Option<Self> {
        Some(T::read(value))
    }

    fn write(&self) -> OwnedValue {
        self.as_ref().map_or(OwnedValue::Unset, T::write)
    }

    fn blank() -> Self {
        None
    }
}

impl<T: Stored> Stored for Vec<T> {
    fn read(value: Value<'_>) -> Option<Self> {
        value.as_aggregate()?.iter().map(T::read).collect()
    }

    fn write(&self) -> OwnedValue {
        self.iter().map(T::write).collect()
    }

    fn blank() -> Self {
        Self::new()
    }
}

/// A member of a select, if the value names just that type.
pub fn read_member<T: Stored + Declared>(value: Value<'_>) -> Option<T> {
    match value {
        Value::Typed(typed) if typed.type_id() == Some(T::ID) => T::read(typed.value()),
        _ => None,
    }
}

pub fn write_member(name: &str, value: &impl Stored) -> OwnedValue {
    OwnedValue::typed(name, value.write())
}

/// The position of an item among `names`.
pub fn enumeration_item(names: &[&str], value: Value<'_>) -> Option<usize> {
    let name = value.as_item()?;
    names.iter().position(|&item| item == name)
}

/// The one of `items` that `text` names, in any letter case.
pub fn parse_item<T: Copy>(
    enumeration: &str,
    names: &[&str],
    items: &[T],
    text: &str,
) -> Result<T, Error> {
    match names.iter().position(|name| name.eq_ignore_ascii_case(text)) {
        Some(position) => Ok(items[position]),
        None => Err(Error::unknown(format!("item of {enumeration}"), text, names.iter().copied())),
    }
}

/// `variants` has their names, with spaces between.
pub fn debug_item(variants: &str, position: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.write_str(variants.split_whitespace().nth(position).unwrap_or_default())
}

/// A newtype prints as what it wraps, so that a width and a precision apply and a text has no quotes.
pub fn display_stored(value: &impl Stored, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    display(&value.write(), f)
}

fn display(value: &OwnedValue, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    match value {
        OwnedValue::Integer(number) => fmt::Display::fmt(number, f),
        OwnedValue::Real(number) => fmt::Display::fmt(number, f),
        OwnedValue::Logical(truth) => fmt::Display::fmt(truth, f),
        OwnedValue::String(text) | OwnedValue::Item(text) => f.pad(text),
        OwnedValue::Binary(bits) => f.pad(bits.as_ref().digits()),
        OwnedValue::Instance(id) => write!(f, "{id:?}"),
        OwnedValue::Aggregate(elements) => {
            f.write_str("(")?;
            for (position, element) in elements.iter().enumerate() {
                f.write_str(if position > 0 { ", " } else { "" })?;
                display(element, f)?;
            }
            f.write_str(")")
        }
        OwnedValue::Typed(name, inner) => {
            write!(f, "{name}(")?;
            display(inner, f)?;
            f.write_str(")")
        }
        OwnedValue::Unset => fmt::Display::fmt(&Value::Unset, f),
        OwnedValue::Derived => fmt::Display::fmt(&Value::Derived, f),
        OwnedValue::Dangling(number) => fmt::Display::fmt(&Value::Dangling(*number), f),
        OwnedValue::Invalid(text) => fmt::Display::fmt(&Value::Invalid(text.as_str()), f),
    }
}
