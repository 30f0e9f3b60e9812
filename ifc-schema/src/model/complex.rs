//! Instances of several entities at once.

use std::marker::PhantomData;

use super::{
    Model,
    edit::{field_slots, insert},
};
use crate::{
    Entity, Error, Id, OwnedValue, SingleVersion,
    data::schema::{AttributeKind, Schema, TypeId, layout::Layout},
};

/// The parts of a complex instance, for [`Model::insert_complex`]. `E` is the first of them.
///
/// A file writes it as `#1=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));`. The supertypes of
/// the parts need not be given.
#[derive(Clone, Debug)]
#[must_use]
pub struct Complex<E> {
    /// Each entity with the fields of its struct, if that was given.
    parts: Vec<(TypeId, Vec<OwnedValue>)>,
    first: PhantomData<fn() -> E>,
}

impl<E: Entity> Complex<E> {
    /// Starts with one part.
    pub fn new(first: E) -> Self {
        Self { parts: vec![(E::ID, first.write())], first: PhantomData }
    }

    /// Adds a part. An attribute that it shares with another must have the same value, or none.
    pub fn with<P: Entity<Version = E::Version>>(mut self, part: P) -> Self {
        self.parts.push((P::ID, part.write()));
        self
    }

    /// Adds a part without values, for an entity whose attributes the others give or derive.
    pub fn with_entity<P: Entity<Version = E::Version>>(mut self) -> Self {
        self.parts.push((P::ID, Vec::new()));
        self
    }
}

impl<V: SingleVersion> Model<V> {
    /// Adds an instance of several entities. [`validate`](Self::validate) tells whether the schema
    /// allows them together.
    ///
    /// # Errors
    ///
    /// If the parts give two values for one attribute, or one for an attribute that another part
    /// derives, or as for [`insert`](Self::insert).
    pub fn insert_complex<E: Entity<Version = V>>(
        &mut self,
        instance: Complex<E>,
    ) -> Result<Id<E>, Error> {
        let store = self.edit();
        let entities: Vec<TypeId> = instance.parts.iter().map(|(entity, _)| *entity).collect();
        let kind = store.kinds.combination(&entities).ok_or_else(Error::full)?;
        let values = merged(store.schema(), store.kinds.layout(kind), instance.parts)?;
        insert(store, kind, values).map(Id::retag)
    }
}

/// The values of all parts, each with its slot in `whole`.
#[inline]
fn merged(
    schema: &'static Schema,
    whole: &Layout,
    parts: Vec<(TypeId, Vec<OwnedValue>)>,
) -> Result<Vec<(usize, OwnedValue)>, Error> {
    let mut values: Vec<(usize, OwnedValue)> = Vec::new();
    for (entity, fields) in parts {
        let given = field_slots(schema, entity)
            .zip(fields)
            .filter(|(_, value)| *value != OwnedValue::Unset);
        for (slot, value) in given {
            let slot = whole.slot_of(schema.layout(entity), slot);
            let mut members = whole.members.iter();
            let (Some(slot), Some(member)) = (slot, members.find(|member| member.slot == slot))
            else {
                unreachable!("the whole has the attributes of its parts")
            };
            let name =
                || format!("{}.{}", schema.declaration(member.origin.0).name(), member.origin.1);
            if member.attribute.kind() == AttributeKind::Derived {
                return Err(Error::Unwritable(format!(
                    "{} is derived in {}, so it cannot be set; add that part with `with_entity`",
                    name(),
                    whole.name
                )));
            }
            match values.iter().find(|(taken, _)| *taken == slot) {
                None => values.push((slot, value)),
                Some((_, earlier)) if *earlier == value => {}
                Some(_) => {
                    return Err(Error::Unwritable(format!(
                        "the parts give two values for {}",
                        name()
                    )));
                }
            }
        }
    }
    Ok(values)
}
