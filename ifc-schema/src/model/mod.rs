//! A model, and the types that tie it to a schema.

#[cfg(feature = "editing")]
mod bulk;
mod check;
mod complex;
mod copy;
mod edit;
mod file;
mod journal;
mod shared;

use std::{fmt, marker::PhantomData};

pub use self::{complex::Complex, shared::SharedView};
use crate::{
    Entity, Error, Finding, Header, Id, Instance, SingleVersion, Version,
    base::threads::Threads,
    data::{
        schema::{self, Schema},
        store::{Addresses, Scope, Store, Undo},
        typed::{Fields, View},
    },
    format::{Document, Origin},
};

/// The instances of one file, of the schema that `V` stands for.
///
/// It holds every instance as it was written, right or wrong. Views read it without copying,
/// structs edit it, and [`validate`](Self::validate) says what is wrong with it.
pub struct Model<V> {
    scope: Scope<'static>,
    origin: Origin,
    /// What edits have overwritten, while they may yet be taken back.
    journal: Option<Vec<Undo>>,
    addresses: Addresses,
    /// The models that it was cloned from.
    originals: Vec<copy::Original>,
    version: PhantomData<fn() -> V>,
}

impl<V: SingleVersion> Model<V> {
    /// A model without instances, with a header that is valid.
    pub fn new() -> Self {
        Self::with_schema(V::SCHEMA)
    }

    /// All instances of `E` and of its subtypes, in file order.
    pub fn all<E: Entity<Version = V>>(&self) -> impl Iterator<Item = E::Ref<'_>> {
        self.scope.instances_with(E::ID).map(View::wrap)
    }

    /// The view of an instance. `None` if `id` is of another model, or its instance was removed.
    pub fn get<E: Entity<Version = V>>(&self, id: Id<E>) -> Option<E::Ref<'_>> {
        self.instance(id).map(View::wrap)
    }

    /// A copy of an instance's values. An optional value of a wrong type is `None` in it.
    ///
    /// # Errors
    ///
    /// If `id` is not of an instance of this model, or a mandatory value is absent or ill-typed.
    pub fn to_struct<E: Entity<Version = V>>(&self, id: Id<E>) -> Result<E, Error> {
        Fields::read(self.scope.instance(self.store().index_of(id)?), E::ID)
    }
}

impl<V: SingleVersion> Default for Model<V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<V: Version> Model<V> {
    /// A model without instances, of the schema with this name or alias.
    ///
    /// # Errors
    ///
    /// If `V` has no such schema.
    pub fn of_schema(name: &str) -> Result<Self, Error> {
        Schema::choose(V::SCHEMAS, name).map(Self::with_schema)
    }
}

impl<V> Model<V> {
    fn with_schema(schema: &'static Schema) -> Self {
        let mut store = Store::new(schema);
        store.header = Header::new(schema.name);
        Self::from_document(Document { store, origin: Origin::default() })
    }

    pub(crate) fn from_document(document: Document) -> Self {
        Self::from_scope(Scope::new(document.store), document.origin)
    }

    fn from_scope(scope: Scope<'static>, origin: Origin) -> Self {
        let (addresses, originals) = (Addresses::default(), Vec::new());
        Self { scope, origin, journal: None, addresses, originals, version: PhantomData }
    }

    pub(crate) fn origin(&self) -> &Origin {
        &self.origin
    }

    pub(crate) fn scope(&self) -> &Scope<'_> {
        &self.scope
    }

    pub(crate) fn store(&self) -> &Store {
        self.scope.store()
    }

    /// The same model as one of `W`, such as one version where `V` stands for several.
    ///
    /// # Errors
    ///
    /// Gives the model back if its schema is not among those of `W`.
    #[expect(clippy::result_large_err, reason = "both results are the model")]
    pub fn into_version<W: Version>(self) -> Result<Model<W>, Self> {
        if W::SCHEMAS.contains(&self.store().schema()) {
            Ok(Model { originals: self.originals, ..Model::from_scope(self.scope, self.origin) })
        } else {
            Err(self)
        }
    }

    /// The tables of its schema. `None` if it was read without one, or its header names none.
    pub fn schema(&self) -> Option<&'static Schema> {
        Some(self.store().schema()).filter(|&schema| schema != &schema::NONE)
    }

    /// What the file says about itself.
    pub fn header(&self) -> &Header {
        &self.store().header
    }

    /// The header, to change it.
    pub fn header_mut(&mut self) -> &mut Header {
        &mut self.scope.store_mut().header
    }

    /// The number of instances.
    pub fn len(&self) -> usize {
        self.store().heads.len() - self.store().removed
    }

    /// Whether it has no instances.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// All instances, in file order.
    pub fn instances(&self) -> impl Iterator<Item = Instance<'_>> {
        self.store().indices().map(|index| self.scope.instance(index))
    }

    /// All instances of the entity or select with this name, in any letter case, subtypes included.
    ///
    /// # Errors
    ///
    /// If the schema declares no such name. Without a schema, the name is compared as it stands.
    pub fn instances_of(
        &self,
        name: &str,
    ) -> Result<impl Iterator<Item = Instance<'_>> + use<'_, V>, Error> {
        self.scope.instances_of_name(name)
    }

    /// The instance of an id. `None` if `id` is of another model, or its instance was removed.
    pub fn instance<E>(&self, id: Id<E>) -> Option<Instance<'_>> {
        self.store().index_of(id).ok().map(|index| self.scope.instance(index))
    }

    /// The instance with this number, as in `#12`.
    pub fn by_number(&self, number: u64) -> Option<Instance<'_>> {
        self.store().find(number).map(|index| self.scope.instance(index))
    }

    /// The instance with this GlobalId, in its 22 characters. If several have it, which is not
    /// valid, this is the first.
    pub fn by_global_id(&self, global_id: &str) -> Option<Instance<'_>> {
        self.store().with_global_id(global_id).next().map(|index| self.scope.instance(index))
    }

    /// The name of each entity that has instances, with their number, in alphabetical order.
    pub fn entity_counts(&self) -> Vec<(&str, usize)> {
        let store = self.store();
        let mut counts = std::collections::BTreeMap::new();
        for (kind, count) in store.kind_counts() {
            *counts.entry(&*store.kinds.layout(kind).name).or_default() += count;
        }
        counts.into_iter().collect()
    }

    /// What the reader had to say. [`validate`](Self::validate) includes these.
    pub fn read_findings(&self) -> Vec<Finding> {
        self.origin.current_findings(&self.scope)
    }

    /// Whether the file could not be read as one whole model, in any format, so that a saved copy
    /// would look whole and not be. [`read_findings`](Self::read_findings) says where.
    pub fn has_gaps(&self) -> bool {
        self.origin.has_gaps
    }

    /// Sets how many threads validating and writing use. 0, the default, is one for each core.
    pub fn set_threads(&mut self, count: usize) {
        self.scope.store_mut().threads = Threads(count);
    }
}

impl<'m> Scope<'m> {
    /// A new scope for a global rule.
    pub fn of_model<V>(model: &'m Model<V>) -> Self {
        model.scope.nested()
    }
}

impl<V> fmt::Debug for Model<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let schema = self.schema().map(Schema::name);
        f.debug_struct("Model").field("schema", &schema).field("instances", &self.len()).finish()
    }
}
