//! Parts of a model that are valid by themselves: what is extracted, and what a removal leaves.
//!
//! `ties` says what each reference means, and `selection` follows them from some instances to all
//! that these need. Extracting, removing and merging differ only in where they start.

mod extract;
mod parts;
mod remove;
mod selection;
mod ties;

pub(super) use self::{
    selection::Selection,
    ties::{Tie, Ties},
};
use crate::{Error, Id, Instance, Model, ifc::names::*};

/// The instances of `ids`, which must be of a kind that can be taken out of a model.
fn objects<V, E>(
    model: &Model<V>,
    ids: impl IntoIterator<Item = Id<E>>,
) -> Result<Vec<Instance<'_>>, Error> {
    let object = |id: Id<E>| {
        let instance = model.scope().instance(model.store().index_of(id)?);
        if instance.is(IfcObjectDefinition) || instance.is(IfcPropertyDefinition) {
            Ok(instance)
        } else {
            Err(Error::Unsupported(format!(
                "{instance:?} is neither an object, a type object nor a property set; \
                 it goes where those that use it go"
            )))
        }
    };
    ids.into_iter().map(object).collect()
}
