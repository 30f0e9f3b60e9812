//! Between generated structs and the store.

use super::{Datum, Declared};
use crate::{
    Binary, BinaryRef, Error, Id, Instance, Logical, Number, OwnedValue, Value,
    schema::{AttributeKind, Schema, TypeId, Underlying},
};

/// The type of a field.
pub trait Stored: Sized {
    /// `None` if the value is not of this type.
    fn read(value: Value<'_>) -> Option<Self>;

    fn write(&self) -> OwnedValue;
}

/// A generated struct. Its fields are the slots of its entity that are not derived.
pub trait Record: Sized {
    fn read(fields: &mut Fields<'_>) -> Result<Self, Error>;

    fn write(&self) -> Vec<OwnedValue>;
}

/// The values of an instance for the fields of a struct, one after another.
pub struct Fields<'m> {
    instance: Instance<'m>,
    entity: TypeId,
    slot: usize,
}

impl<'m> Fields<'m> {
    pub(crate) fn new(instance: Instance<'m>, entity: TypeId) -> Self {
        Self { instance, entity, slot: 0 }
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
            found: crate::value::Brief(found).to_string(),
        }
    }

    pub fn take<T: Stored>(&mut self) -> Result<T, Error> {
        let value = self.value();
        T::read(value).ok_or_else(|| self.refusal(value))
    }
}

macro_rules! simple {
    ($($ty:ty),*) => {$(
        impl Stored for $ty {
            fn read(value: Value<'_>) -> Option<Self> {
                Datum::from_value(value)
            }

            fn write(&self) -> OwnedValue {
                self.into_value().into()
            }
        }
    )*};
}

simple!(i64, f64, bool, Logical, Number);

impl Stored for String {
    fn read(value: Value<'_>) -> Option<Self> {
        value.as_str().map(str::to_owned)
    }

    fn write(&self) -> OwnedValue {
        self.as_str().into()
    }
}

impl Stored for Binary {
    fn read(value: Value<'_>) -> Option<Self> {
        BinaryRef::from_value(value).map(Self::from)
    }

    fn write(&self) -> OwnedValue {
        self.clone().into()
    }
}

impl Stored for OwnedValue {
    fn read(value: Value<'_>) -> Option<Self> {
        Some(value.into())
    }

    fn write(&self) -> OwnedValue {
        self.clone()
    }
}

impl<T: Declared> Stored for Id<T> {
    fn read(value: Value<'_>) -> Option<Self> {
        Instance::from_value_of(value, T::ID).map(|it| it.to_id().retag())
    }

    fn write(&self) -> OwnedValue {
        (*self).into()
    }
}

impl<T: Stored> Stored for Option<T> {
    fn read(value: Value<'_>) -> Option<Self> {
        Some(T::read(value))
    }

    fn write(&self) -> OwnedValue {
        self.as_ref().map_or(OwnedValue::Unset, T::write)
    }
}

impl<T: Stored> Stored for Vec<T> {
    fn read(value: Value<'_>) -> Option<Self> {
        value.as_aggregate()?.iter().map(T::read).collect()
    }

    fn write(&self) -> OwnedValue {
        self.iter().map(T::write).collect()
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

/// Checks a value of a defined type as the validator would.
pub fn check(schema: &'static Schema, id: TypeId, value: OwnedValue) -> Result<(), Error> {
    crate::validate::check_alone(schema, id, &value)
}

/// The position of an item among `names`.
pub fn enumeration_item(names: &[&str], value: Value<'_>) -> Option<usize> {
    let name = value.as_item()?;
    names.iter().position(|it| *it == name)
}

/// The position of the item that `text` names, in any letter case.
pub fn parse_item(schema: &Schema, id: TypeId, text: &str) -> Result<usize, Error> {
    let declaration = schema.declaration(id);
    let items = match declaration.as_type().map(|it| it.underlying) {
        Some(Underlying::Enumeration(items)) => items,
        _ => &[],
    };
    items.iter().position(|it| it.eq_ignore_ascii_case(text)).ok_or_else(|| {
        Error::unknown(format!("item of {}", declaration.name()), text, items.iter().copied())
    })
}
