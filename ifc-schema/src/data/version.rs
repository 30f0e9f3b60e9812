//! The traits that generated types implement.

use crate::data::{
    schema::{Schema, TypeId},
    typed::{Declared, Record, View},
};

/// Says which schemas a [`Model`](crate::Model) may be of. Only generated code implements it.
pub trait Version {
    /// The tables of those schemas.
    const SCHEMAS: &'static [&'static Schema];
}

/// A [`Version`] that is one schema, so that its models have typed views and structs.
pub trait SingleVersion: Version {
    /// The tables of that schema.
    const SCHEMA: &'static Schema = Self::SCHEMAS[0];
}

/// A [`Version`] whose rules are compiled in, so that its models can be validated.
#[diagnostic::on_unimplemented(note = "validating needs a schema, and the `rules` feature")]
pub trait HasRules: Version {}

/// Reads any ISO 10303-21 file, whatever its schema. Values then have positions but no names.
#[derive(Clone, Copy, Debug)]
pub enum NoSchema {}

impl Version for NoSchema {
    const SCHEMAS: &'static [&'static Schema] = &[];
}

/// The struct of an entity. Only generated code implements it.
pub trait Entity: Declared + Record + 'static {
    /// The schema that declares it.
    type Version: SingleVersion;
    /// Its view.
    type Ref<'m>: View<'m>;
}

impl<E: Entity> Declared for E {
    const ID: TypeId = E::Ref::OF.id();
}

/// An entity that may have instances of its own.
#[diagnostic::on_unimplemented(message = "`{Self}` is abstract: insert one of its subtypes")]
pub trait Concrete: Entity {}

/// Says that every instance of this entity is one of `E`.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a subtype of `{E}`")]
pub trait SubtypeOf<E> {}

impl<E> SubtypeOf<E> for E {}

/// Says that the select `S` holds the instances of this entity. Only generated code implements it.
#[diagnostic::on_unimplemented(message = "`{S}` is no select that holds an instance of `{Self}`")]
pub trait MemberOf<S> {
    /// The entity itself or its nearest supertype, as the select lists it.
    #[doc(hidden)]
    type Member;
}
