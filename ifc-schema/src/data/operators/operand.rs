//! The operators and functions that apply to a value of any type.

use std::cmp::Ordering;

use super::{
    compare::{instance_equal, order, value_equal},
    type_of::{count_types, has_type, has_type_named, same_type},
};
use crate::{
    Entity, Logical, Select, Set, Value,
    data::{
        schema::{RoleId, TypeId},
        store::Scope,
        typed::{Datum, Declared, View},
        value::Elements,
    },
};

/// A view or a select, which takes the values of a narrower type without a check.
pub trait Wide<'m>: Datum<'m> {
    fn from_narrower(value: Value<'m>) -> Option<Self>;
}

impl<'m, V: View<'m>> Wide<'m> for V {
    #[inline]
    fn from_narrower(value: Value<'m>) -> Option<Self> {
        Some(V::wrap(value.as_instance()?))
    }
}

impl<'m, T: Declared> Wide<'m> for Select<'m, T> {
    #[inline]
    fn from_narrower(value: Value<'m>) -> Option<Self> {
        Some(Self::new(value))
    }
}

/// A value that may be `?`.
///
/// Where rules call a method most, it spells out `?` and `map`, which would each be compiled once more
/// for every type.
pub trait Operand<'m>: Copy {
    type Datum: Datum<'m>;

    fn known(self) -> Option<Self::Datum>;

    fn to_value(self) -> Value<'m>;

    /// The value as one of another static type, or `?` if it is none.
    #[inline]
    fn convert<T: Datum<'m>>(self) -> Option<T> {
        match self.known() {
            Some(datum) => T::from_value(datum.into_value()),
            None => None,
        }
    }

    /// An instance or a select's value as one of a supertype or a select that always holds it.
    #[inline]
    fn upcast<T: Wide<'m>>(self) -> Option<T> {
        match self.known() {
            Some(datum) => T::from_narrower(datum.into_value()),
            None => None,
        }
    }

    /// `value\Entity`.
    #[inline]
    fn group<E: Entity>(self) -> Option<E::Ref<'m>> {
        E::Ref::from_value(self.to_value())
    }

    /// `EXISTS`.
    #[inline]
    fn exists(self) -> bool {
        !self.to_value().is_indeterminate()
    }

    /// `NVL`.
    #[inline]
    fn nvl(self, substitute: impl Operand<'m, Datum = Self::Datum>) -> Option<Self::Datum> {
        if self.exists() { self.known() } else { substitute.known() }
    }

    /// `'T' IN TYPEOF(value)`.
    #[inline]
    fn is_a<T: Declared>(self) -> bool {
        has_type(self.to_value(), T::ID)
    }

    /// `'NAME' IN TYPEOF(value)`, for a name that the schema does not declare.
    #[inline]
    fn is_a_named(self, name: &str) -> bool {
        has_type_named(self.to_value(), name)
    }

    /// `SIZEOF(types * TYPEOF(value))`.
    #[inline]
    fn count_types(self, types: &[TypeId]) -> i64 {
        count_types(self.to_value(), types)
    }

    /// `TYPEOF(value) = TYPEOF(other)`.
    #[inline]
    fn same_type_as(self, other: impl Operand<'m>) -> bool {
        same_type(self.to_value(), other.to_value())
    }

    /// `TYPEOF`.
    #[inline]
    fn type_names(self, scope: &'m Scope<'m>) -> Option<Set<'m, &'m str>> {
        scope.type_names(self.to_value()).map(Into::into)
    }

    /// The value with the name of its declared type, which a select and `TYPEOF` need.
    #[inline]
    fn typed_as<T: Declared>(self, scope: &'m Scope<'m>) -> Option<Value<'m>> {
        scope.typed(T::ID, self.to_value())
    }

    /// `USEDIN`, with a role that is known beforehand.
    #[inline]
    fn used_in<T>(self, role: RoleId) -> Option<crate::Bag<'m, T>> {
        Some(self.to_value().as_instance()?.inverse_elements(role).into())
    }

    /// `USEDIN`.
    #[inline]
    fn used_in_named(
        self,
        scope: &'m Scope<'m>,
        role: impl Operand<'m, Datum = &'m str>,
    ) -> Option<crate::Bag<'m, Value<'m>>> {
        scope.users(self.to_value(), role.known()?).map(Elements::into)
    }

    /// `ROLESOF`.
    #[inline]
    fn role_names(self, scope: &'m Scope<'m>) -> Option<Set<'m, &'m str>> {
        scope.role_names(self.to_value()).map(Into::into)
    }

    /// A copy of an instance, with the attribute that has `slot` in `entity` set to `value`.
    #[inline]
    fn with_attribute(
        self,
        scope: &'m Scope<'m>,
        (entity, slot): (TypeId, usize),
        value: impl Operand<'m>,
    ) -> Option<Self::Datum> {
        Datum::from_value(scope.with_attribute(self.to_value(), entity, slot, value.to_value()))
    }

    /// `=`.
    #[inline]
    fn equals(self, other: impl Operand<'m>) -> Logical {
        value_equal(self.to_value(), other.to_value())
    }

    /// `<>`.
    #[inline]
    fn differs_from(self, other: impl Operand<'m>) -> Logical {
        !value_equal(self.to_value(), other.to_value())
    }

    /// `:=:`.
    #[inline]
    fn is_same_as(self, other: impl Operand<'m>) -> Logical {
        instance_equal(self.to_value(), other.to_value())
    }

    /// `:<>:`.
    #[inline]
    fn is_other_than(self, other: impl Operand<'m>) -> Logical {
        !self.is_same_as(other)
    }

    /// `<`.
    #[inline]
    fn less_than(self, other: impl Operand<'m>) -> Logical {
        order(self.to_value(), other.to_value()).map(Ordering::is_lt).into()
    }

    /// `<=`, which for two aggregates asks whether the first is a subset of the second.
    #[inline]
    fn at_most(self, other: impl Operand<'m>) -> Logical {
        let (left, right) = (self.to_value(), other.to_value());
        match order(left, right) {
            Some(order) => order.is_le().into(),
            None => super::members::is_subset(left, right),
        }
    }

    /// `>`.
    #[inline]
    fn greater_than(self, other: impl Operand<'m>) -> Logical {
        other.less_than(self)
    }

    /// `>=`.
    #[inline]
    fn at_least(self, other: impl Operand<'m>) -> Logical {
        other.at_most(self)
    }

    /// `IN`.
    #[inline]
    fn is_in(self, aggregate: impl Operand<'m>) -> Logical {
        super::members::contains(aggregate.to_value(), self.to_value())
    }

    /// `IN`, before a list of literals.
    #[inline]
    fn is_one_of<T: Datum<'m>>(self, candidates: &[T]) -> Logical {
        let value = self.to_value();
        let equal =
            candidates.iter().map(|candidate| instance_equal(value, candidate.into_value()));
        equal.max().unwrap_or(Logical::False)
    }
}

impl<'m, T: Datum<'m>> Operand<'m> for T {
    type Datum = T;

    #[inline]
    fn known(self) -> Option<T> {
        Some(self)
    }

    #[inline]
    fn to_value(self) -> Value<'m> {
        self.into_value()
    }
}

impl<'m, T: Datum<'m>> Operand<'m> for Option<T> {
    type Datum = T;

    #[inline]
    fn known(self) -> Option<T> {
        self
    }

    #[inline]
    fn to_value(self) -> Value<'m> {
        match self {
            Some(datum) => datum.into_value(),
            None => Value::Unset,
        }
    }
}
