//! Values that borrow no model.

use crate::{Binary, Id, Logical, Value};

/// A value to put into a model by name. Its variants are those of [`Value`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum OwnedValue {
    /// `$`.
    #[default]
    Unset,
    /// `*`.
    Derived,
    /// An `INTEGER`.
    Integer(i64),
    /// A `REAL`. A model refuses one that is not finite.
    Real(f64),
    /// A `BOOLEAN` or a `LOGICAL`.
    Logical(Logical),
    /// A `STRING`.
    String(String),
    /// A `BINARY`.
    Binary(Binary),
    /// An enumeration item, in any letter case.
    Item(String),
    /// A reference to an instance.
    Instance(Id),
    /// An `ARRAY`, `LIST`, `SET` or `BAG`.
    Aggregate(Vec<OwnedValue>),
    /// The name of a type, and a value of it.
    Typed(String, Box<OwnedValue>),
    /// A reference to a number that no instance has.
    Dangling(u64),
    /// Text that the reader could not understand.
    Invalid(InvalidText),
}

/// The text of a [`Value::Invalid`]. Only the reader makes one, since it is written back as it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InvalidText(pub(crate) String);

impl InvalidText {
    /// The text as the file had it.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl OwnedValue {
    /// An enumeration item.
    pub fn item(name: impl Into<String>) -> Self {
        Self::Item(name.into())
    }

    /// A value that names its type, as a select wants it.
    pub fn typed(type_name: impl Into<String>, value: impl Into<OwnedValue>) -> Self {
        Self::Typed(type_name.into(), Box::new(value.into()))
    }
}

impl From<Value<'_>> for OwnedValue {
    fn from(value: Value<'_>) -> Self {
        match value {
            Value::Unset => Self::Unset,
            Value::Derived => Self::Derived,
            Value::Integer(value) => Self::Integer(value),
            Value::Real(value) => Self::Real(value),
            Value::Logical(value) => Self::Logical(value),
            Value::String(text) => text.into(),
            Value::Binary(bits) => Self::Binary(bits.into()),
            Value::Item(name) => Self::item(name),
            Value::Instance(instance) => Self::Instance(instance.to_id()),
            Value::Aggregate(aggregate) => aggregate.iter().collect(),
            Value::Typed(typed) => Self::typed(typed.type_name(), typed.value()),
            Value::Dangling(number) => Self::Dangling(number),
            Value::Invalid(text) => Self::Invalid(InvalidText(text.to_owned())),
        }
    }
}

macro_rules! conversions {
    ($($from:ty => $variant:ident,)*) => {$(
        impl From<$from> for OwnedValue {
            fn from(value: $from) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

conversions! {
    i32 => Integer,
    i64 => Integer,
    f64 => Real,
    bool => Logical,
    Logical => Logical,
    &str => String,
    String => String,
    Binary => Binary,
}

impl<T> From<Id<T>> for OwnedValue {
    fn from(id: Id<T>) -> Self {
        Self::Instance(id.erase())
    }
}

impl<T: Into<OwnedValue>> From<Option<T>> for OwnedValue {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Unset, T::into)
    }
}

impl<T: Into<OwnedValue>> From<Vec<T>> for OwnedValue {
    fn from(elements: Vec<T>) -> Self {
        elements.into_iter().collect()
    }
}

impl<T: Into<OwnedValue>, const N: usize> From<[T; N]> for OwnedValue {
    fn from(elements: [T; N]) -> Self {
        elements.into_iter().collect()
    }
}

impl<T: Into<OwnedValue>> FromIterator<T> for OwnedValue {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Self::Aggregate(elements.into_iter().map(T::into).collect())
    }
}
