//! Values as programs see them: handles into a model, and owned values to put into one.

pub(crate) mod aggregate;
mod binary;
mod display;
mod instance;
mod logical;
mod number;
mod owned;
mod select;
#[cfg(feature = "serde")]
mod serde;

pub(crate) use self::{aggregate::Elements, display::Brief};
pub use self::{
    aggregate::{Aggregate, Array, Bag, Iter, List, Set},
    binary::{Binary, BinaryRef},
    instance::Instance,
    logical::Logical,
    number::Number,
    owned::{InvalidText, OwnedValue},
    select::Select,
};
use crate::data::{
    schema::{AggregateKind, Type, TypeId},
    store::{Cell, Kind, Scope},
};

/// Any value that a model can hold, right or wrong.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Value<'m> {
    /// `$` in a file, and `?` in EXPRESS.
    Unset,
    /// `*`, which stands in a file for an attribute that a subtype derives.
    Derived,
    /// An `INTEGER`.
    Integer(i64),
    /// A `REAL`, always finite.
    Real(f64),
    /// A `BOOLEAN` or a `LOGICAL`.
    Logical(Logical),
    /// A `STRING`, with its escapes decoded.
    String(&'m str),
    /// A `BINARY`.
    Binary(BinaryRef<'m>),
    /// An enumeration item, in upper case.
    Item(&'m str),
    /// A reference to an instance.
    Instance(Instance<'m>),
    /// An `ARRAY`, `LIST`, `SET` or `BAG`.
    Aggregate(Aggregate<'m>),
    /// A value that names its type, as those in a select do.
    Typed(Typed<'m>),
    /// A reference to a number that no instance has.
    Dangling(u64),
    /// Text that the reader could not understand.
    Invalid(&'m str),
}

impl<'m> Value<'m> {
    /// The value without the names of its type.
    #[inline]
    pub fn untyped(mut self) -> Self {
        while let Self::Typed(typed) = self {
            self = typed.value();
        }
        self
    }

    /// The text of a string, typed or not.
    pub fn as_str(self) -> Option<&'m str> {
        if let Self::String(text) = self.untyped() { Some(text) } else { None }
    }

    /// The name of an enumeration item, typed or not.
    pub fn as_item(self) -> Option<&'m str> {
        match self.untyped() {
            Self::Item(name) => Some(name),
            // A file writes items named T, F and U as it writes logical values.
            Self::Logical(value) => Some(value.letter()),
            _ => None,
        }
    }

    /// The value of a real or an integer, typed or not.
    pub fn as_f64(self) -> Option<f64> {
        match self.untyped() {
            Self::Real(value) => Some(value),
            Self::Integer(value) => Some(value as f64),
            _ => None,
        }
    }

    /// The value of an integer, typed or not.
    pub fn as_i64(self) -> Option<i64> {
        if let Self::Integer(value) = self.untyped() { Some(value) } else { None }
    }

    /// The value of `TRUE` or `FALSE`, typed or not.
    pub fn as_bool(self) -> Option<bool> {
        if let Self::Logical(value) = self.untyped() { value.to_bool() } else { None }
    }

    /// The instance that the value refers to.
    pub fn as_instance(self) -> Option<Instance<'m>> {
        if let Self::Instance(instance) = self { Some(instance) } else { None }
    }

    /// The elements of an aggregate, typed or not.
    pub fn as_aggregate(self) -> Option<Aggregate<'m>> {
        if let Self::Aggregate(aggregate) = self.untyped() { Some(aggregate) } else { None }
    }

    /// The elements of an aggregate. One that names its type has the kind and first index of that.
    #[inline]
    pub(crate) fn elements(self) -> Option<Elements<'m>> {
        match self {
            Self::Aggregate(aggregate) => Some(aggregate.elements),
            Self::Typed(typed) => typed.elements(),
            _ => None,
        }
    }

    /// Whether a rule sees `?` here.
    #[inline]
    pub(crate) fn is_indeterminate(self) -> bool {
        matches!(self, Self::Unset | Self::Derived | Self::Dangling(_) | Self::Invalid(_))
    }

    pub(crate) fn scope(self) -> Option<&'m Scope<'m>> {
        match self {
            Self::Instance(instance) => Some(instance.scope),
            Self::Aggregate(aggregate) => Some(aggregate.elements.scope),
            Self::Typed(typed) => Some(typed.scope),
            _ => None,
        }
    }
}

/// A value that names its type, such as `IFCLABEL('Oak')`.
#[derive(Clone, Copy)]
pub struct Typed<'m> {
    pub(crate) scope: &'m Scope<'m>,
    pub(crate) kind: Kind,
    pub(crate) inner: Cell,
}

impl<'m> Typed<'m> {
    fn elements(self) -> Option<Elements<'m>> {
        let (mut elements, schema) = (self.value().elements()?, self.scope.store().schema());
        if let Some(Type::Aggregate(declared)) =
            self.type_id().map(|id| schema.underlying(Type::Named(id)))
        {
            elements.kind = Some(declared.kind);
            if declared.kind == AggregateKind::Array {
                elements.lower = declared.for_instance(Value::Unset).lower;
            }
        }
        Some(elements)
    }

    /// The name of the type: as the schema spells it, or in upper case if it has none such.
    pub fn type_name(self) -> &'m str {
        &self.scope.store().kinds.layout(self.kind).name
    }

    /// The type, if the schema declares it.
    pub fn type_id(self) -> Option<TypeId> {
        self.scope.store().kinds.type_id(self.kind)
    }

    /// The value within.
    #[inline]
    pub fn value(self) -> Value<'m> {
        self.scope.value(self.inner)
    }
}

impl std::fmt::Debug for Typed<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple(self.type_name()).field(&self.value()).finish()
    }
}
