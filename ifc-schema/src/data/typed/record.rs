//! The struct of an entity, field by field.

use std::{any::Any, fmt, vec};

use super::Stored;
use crate::{
    Error, Instance, OwnedValue, Value,
    data::{
        schema::{AttributeKind, TypeId},
        value::Brief,
    },
};

/// A field of any type.
pub trait Field: Any + fmt::Debug {
    fn to_owned_value(&self) -> OwnedValue;
}

impl<T: Stored> Field for T {
    fn to_owned_value(&self) -> OwnedValue {
        self.write()
    }
}

/// A generated struct. Its fields are the slots of its entity that are not derived.
pub trait Record: Sized {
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

pub fn clone_record<R: Record>(record: &R) -> R {
    R::read(&mut Fields { source: Source::Record(record.fields().into_iter()), refusal: None })
}

/// `fields` has their names, with spaces between.
pub fn debug_record<R: Record>(
    record: &R,
    name: &str,
    fields: &str,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let mut out = f.debug_struct(name);
    for (name, value) in fields.split_whitespace().zip(record.fields()) {
        out.field(name, value);
    }
    out.finish()
}

pub fn equal_records<R: Record>(left: &R, right: &R) -> bool {
    left.write() == right.write()
}

/// The values for the fields of a struct, one after another.
pub struct Fields<'m> {
    source: Source<'m>,
    refusal: Option<Error>,
}

enum Source<'m> {
    Instance(Slots<'m>),
    /// Another struct of the same entity.
    Record(vec::IntoIter<&'m dyn Field>),
}

impl<'m> Fields<'m> {
    pub(crate) fn read<R: Record>(instance: Instance<'m>, entity: TypeId) -> Result<R, Error> {
        let source = Source::Instance(Slots { instance, entity, passed: 0 });
        let mut fields = Self { source, refusal: None };
        let record = R::read(&mut fields);
        fields.refusal.map_or(Ok(record), Err)
    }

    pub fn take<T: Stored>(&mut self) -> T {
        match &mut self.source {
            Source::Instance(slots) => {
                let value = slots.next_value();
                T::read(value).unwrap_or_else(|| {
                    self.refusal.get_or_insert_with(|| slots.refusal(value));
                    T::blank()
                })
            }
            Source::Record(fields) => {
                let field = fields.next().and_then(|field| (field as &dyn Any).downcast_ref::<T>());
                field.expect("a struct lists its fields as it reads them").clone()
            }
        }
    }
}

/// The slots of an instance that `entity` has fields for.
struct Slots<'m> {
    instance: Instance<'m>,
    entity: TypeId,
    passed: usize,
}

impl<'m> Slots<'m> {
    fn next_value(&mut self) -> Value<'m> {
        let slots = self.instance.schema().slots(self.entity);
        while slots[self.passed].kind() == AttributeKind::Derived {
            self.passed += 1;
        }
        self.passed += 1;
        self.instance.effective(self.entity, self.passed - 1)
    }

    /// Of the value that was given last.
    #[cold]
    fn refusal(&self, found: Value<'m>) -> Error {
        Error::IllTyped {
            number: self.instance.number(),
            attribute: self.instance.schema().slots(self.entity)[self.passed - 1].name,
            found: Brief(found).to_string(),
        }
    }
}
