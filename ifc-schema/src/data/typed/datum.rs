//! The static types of values in rules and views.

use std::ops::Deref;

use crate::{
    Aggregate, BinaryRef, Instance, Logical, Number, Select, Value,
    data::{
        key::TypeKey,
        schema::TypeId,
        store::{Cell, Kind, Kinds, Scope, Tag},
        value::aggregate::kind,
    },
};

/// A type whose values a model can hold.
pub trait Datum<'m>: Copy {
    /// `None` if the value is not of this type.
    fn from_value(value: Value<'m>) -> Option<Self>;

    fn into_value(self) -> Value<'m>;

    /// The same as [`Datum::from_value`], with a short way for the usual case.
    #[inline]
    fn from_cell(scope: &'m Scope<'m>, cell: Cell) -> Option<Self> {
        Self::from_value(scope.value(cell))
    }
}

/// A generated entity or defined type.
pub trait Declared {
    const ID: TypeId;
}

/// An instance, or a view that derefs to one in the end.
pub trait Unwrap<'m>: Copy {
    fn unwrap(self) -> Instance<'m>;
}

impl<'m> Unwrap<'m> for Instance<'m> {
    #[inline]
    fn unwrap(self) -> Self {
        self
    }
}

impl<'m, V: Copy + Deref<Target: Unwrap<'m>>> Unwrap<'m> for V {
    #[inline]
    fn unwrap(self) -> Instance<'m> {
        Unwrap::unwrap(*self)
    }
}

/// A generated view, or the instance that lies beneath all views.
pub trait View<'m>: Unwrap<'m> {
    const OF: Viewed;

    /// `instance` must be one that [`OF`](Self::OF) covers.
    fn wrap(instance: Instance<'m>) -> Self;
}

/// The instances that a view reads.
#[derive(Clone, Copy)]
pub enum Viewed {
    All,
    /// Those of an entity of one schema.
    Declared(TypeId),
    /// Those of an entity of several schemas: the key that the function has for the number.
    Shared(fn(usize) -> &'static TypeKey, usize),
}

impl Viewed {
    #[inline]
    pub(crate) fn covers(self, kinds: &Kinds, kind: Kind) -> bool {
        match self {
            Self::All => true,
            Self::Declared(entity) => {
                kind == entity.into() || kinds.layout(kind).types.contains(entity)
            }
            Self::Shared(keys, number) => keys(number).covers(kinds, kind),
        }
    }

    pub(crate) const fn id(self) -> TypeId {
        match self {
            Self::Declared(entity) => entity,
            _ => panic!("the view of an `Entity` is of one schema"),
        }
    }

    #[inline]
    fn pick(self, value: Value<'_>) -> Option<Instance<'_>> {
        value
            .as_instance()
            .filter(|instance| self.covers(&instance.scope.store().kinds, instance.kind))
    }

    #[inline]
    fn pick_cell<'m>(self, scope: &'m Scope<'m>, cell: Cell) -> Option<Instance<'m>> {
        match self {
            Self::Declared(entity) => Instance::from_cell_of(scope, cell, entity),
            _ => self.pick(scope.value(cell)),
        }
    }
}

impl<'m> View<'m> for Instance<'m> {
    const OF: Viewed = Viewed::All;

    #[inline]
    fn wrap(instance: Self) -> Self {
        instance
    }
}

#[expect(clippy::manual_map, reason = "`map` would be compiled once more for each entity")]
impl<'m, V: View<'m>> Datum<'m> for V {
    #[inline]
    fn from_value(value: Value<'m>) -> Option<Self> {
        match V::OF.pick(value) {
            Some(instance) => Some(V::wrap(instance)),
            None => None,
        }
    }

    #[inline]
    fn into_value(self) -> Value<'m> {
        Value::Instance(self.unwrap())
    }

    #[inline]
    fn from_cell(scope: &'m Scope<'m>, cell: Cell) -> Option<Self> {
        match V::OF.pick_cell(scope, cell) {
            Some(instance) => Some(V::wrap(instance)),
            None => None,
        }
    }
}

pub fn id_of<'m, E>(view: impl View<'m>) -> crate::Id<E> {
    view.unwrap().to_id().retag()
}

impl<'m> Instance<'m> {
    #[inline]
    pub(crate) fn from_value_of(value: Value<'m>, entity: TypeId) -> Option<Self> {
        value.as_instance().filter(|instance| instance.has_type(entity))
    }

    fn from_cell_of(scope: &'m Scope<'m>, cell: Cell, entity: TypeId) -> Option<Self> {
        cell.is(Tag::Instance)
            .then(|| Self::at(scope, cell))
            .filter(|instance| instance.has_type(entity))
    }
}

#[inline(never)]
fn decode<'m, T: Datum<'m>>(scope: &'m Scope<'m>, cell: Cell) -> Option<T> {
    T::from_value(scope.value(cell))
}

impl<'m> Datum<'m> for Value<'m> {
    #[inline]
    fn from_value(value: Value<'m>) -> Option<Self> {
        Some(value)
    }

    #[inline]
    fn into_value(self) -> Value<'m> {
        self
    }
}

impl<'m> Datum<'m> for f64 {
    #[inline]
    fn from_value(value: Value<'m>) -> Option<Self> {
        value.as_f64()
    }

    #[inline]
    fn into_value(self) -> Value<'m> {
        Value::Real(self)
    }

    #[inline]
    fn from_cell(scope: &'m Scope<'m>, cell: Cell) -> Option<Self> {
        cell.as_real().or_else(|| decode(scope, cell))
    }
}

macro_rules! data {
    ($($ty:ty: |$value:ident| $from:expr, |$this:ident| $into:expr;)*) => {$(
        impl<'m> Datum<'m> for $ty {
            #[inline]
            fn from_value($value: Value<'m>) -> Option<Self> {
                $from
            }

            #[inline]
            fn into_value(self) -> Value<'m> {
                let $this = self;
                $into
            }
        }
    )*};
}

data! {
    i64: |value| value.as_i64(), |datum| Value::Integer(datum);
    bool: |value| value.as_bool(), |datum| Value::Logical(datum.into());
    &'m str: |value| value.as_str(), |datum| Value::String(datum);
    Logical: |value| match value.untyped() {
        Value::Logical(datum) => Some(datum),
        _ => None,
    }, |datum| Value::Logical(datum);
    BinaryRef<'m>: |value| match value.untyped() {
        Value::Binary(datum) => Some(datum),
        _ => None,
    }, |datum| Value::Binary(datum);
    Number: |value| match value.untyped() {
        Value::Integer(datum) => Some(Number::Integer(datum)),
        Value::Real(datum) => Some(Number::Real(datum)),
        _ => None,
    }, |datum| match datum {
        Number::Integer(datum) => Value::Integer(datum),
        Number::Real(datum) => Value::Real(datum),
    };
}

#[expect(clippy::manual_map, reason = "`map` would be compiled once more for each element type")]
impl<'m, T, K: kind::Kind> Datum<'m> for Aggregate<'m, T, K> {
    #[inline]
    fn from_value(value: Value<'m>) -> Option<Self> {
        match value.elements() {
            Some(elements) => Some(Self::from(elements)),
            None => None,
        }
    }

    #[inline]
    fn into_value(self) -> Value<'m> {
        Value::Aggregate(self.elements.into())
    }

    #[inline]
    fn from_cell(scope: &'m Scope<'m>, cell: Cell) -> Option<Self> {
        if cell.is(Tag::List) { Some(Self::from(scope.list(cell))) } else { decode(scope, cell) }
    }
}

impl<'m, T: Declared> Datum<'m> for Select<'m, T> {
    #[inline]
    fn from_value(value: Value<'m>) -> Option<Self> {
        if crate::data::operators::has_type(value, T::ID) { Some(Self::new(value)) } else { None }
    }

    #[inline]
    fn into_value(self) -> Value<'m> {
        self.value()
    }
}
