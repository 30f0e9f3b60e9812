//! Editing by key.

use crate::{
    Error, Id, Model, OwnedValue,
    ifc::names::{AttributeKey, TypeKey},
};

impl<V> Model<V> {
    /// [`create`](Self::create) by key.
    pub(crate) fn add(
        &mut self,
        entity: &TypeKey,
        attributes: impl IntoIterator<Item = (&'static AttributeKey, OwnedValue)>,
    ) -> Result<Id, Error> {
        self.create(entity.name(), attributes.into_iter().map(|(key, value)| (key.name(), value)))
    }

    /// [`set`](Self::set) by key.
    pub(crate) fn put(
        &mut self,
        id: Id,
        attribute: &AttributeKey,
        value: impl Into<OwnedValue>,
    ) -> Result<(), Error> {
        self.set(id, attribute.name(), value)
    }
}
