//! Between generated structs and the store.

use std::fmt;

use super::{Datum, Declared};
use crate::{
    Binary, BinaryRef, Error, Id, Instance, Logical, Number, OwnedValue, Value,
    data::schema::{AttributeKind, TypeId},
};

/// The type of a field.
pub trait Stored: Sized {
    /// `None` if the value is not of this type.
    fn read(value: Value<'_>) -> Option<Self>;

    fn write(&self) -> OwnedValue;

    /// Fills a field that could not be read. Its struct is then dropped unseen.
    fn blank() -> Self;
}

/// A field of any type.
pub trait Field: fmt::Debug {
    fn to_owned_value(&self) -> OwnedValue;
}

impl<T: Stored + fmt::Debug> Field for T {
    fn to_owned_value(&self) -> OwnedValue {
        self.write()
    }
}

/// A generated struct. Its fields are the slots of its entity that are not derived.
pub trait Record: Sized {
    /// Their names, with spaces between.
    const FIELDS: &'static str;

    /// Has no `?`, since one for each field would make a schema slower to compile.
    fn read(fields: &mut Fields<'_>) -> Self;

    fn fields(&self) -> Vec<&dyn Field>;

    fn write(&self) -> Vec<OwnedValue> {
        self.fields().into_iter().map(Field::to_owned_value).collect()
    }
}

pub fn list_fields<'r>(fields: &[&'r (dyn Field + 'static)]) -> Vec<&'r dyn Field> {
    fields.to_vec()
}

pub fn debug_record<R: Record>(record: &R, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut out = f.debug_struct(name);
    for (name, value) in R::FIELDS.split_whitespace().zip(record.fields()) {
        out.field(name, value);
    }
    out.finish()
}

pub fn equal_records<R: Record>(left: &R, right: &R) -> bool {
    left.write() == right.write()
}

/// The values of an instance for the fields of a struct, one after another.
pub struct Fields<'m> {
    instance: Instance<'m>,
    entity: TypeId,
    slot: usize,
    refusal: Option<Error>,
}

impl<'m> Fields<'m> {
    pub(crate) fn read<R: Record>(instance: Instance<'m>, entity: TypeId) -> Result<R, Error> {
        let mut fields = Self { instance, entity, slot: 0, refusal: None };
        let record = R::read(&mut fields);
        fields.refusal.map_or(Ok(record), Err)
    }

    fn value(&mut self) -> Value<'m> {
        let slots = self.instance.schema().slots(self.entity);
        while slots[self.slot].kind() == AttributeKind::Derived {
            self.slot += 1;
        }
        self.slot += 1;
        self.instance.effective(self.entity, self.slot - 1)
    }

    #[cold]
    fn refusal(&self, found: Value<'m>) -> Error {
        Error::IllTyped {
            number: self.instance.number(),
            attribute: self.instance.schema().slots(self.entity)[self.slot - 1].name,
            found: crate::data::value::Brief(found).to_string(),
        }
    }

    pub fn take<T: Stored>(&mut self) -> T {
        let value = self.value();
        T::read(value).unwrap_or_else(|| {
            self.refusal = self.refusal.take().or_else(|| Some(self.refusal(value)));
            T::blank()
        })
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

impl<T: Declared> Stored for Id<T> {
    fn read(value: Value<'_>) -> Option<Self> {
        Instance::from_value_of(value, T::ID).map(|it| it.to_id().retag())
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
    names.iter().position(|it| *it == name)
}

/// The position of the item that `text` names, in any letter case.
pub fn parse_item(enumeration: &str, items: &[&str], text: &str) -> Result<usize, Error> {
    items.iter().position(|it| it.eq_ignore_ascii_case(text)).ok_or_else(|| {
        Error::unknown(format!("item of {enumeration}"), text, items.iter().copied())
    })
}
