//! The operators and functions that apply to a value of any type.

use std::cmp::Ordering;

use super::{
    Datum, Declared,
    compare::{instance_equal, order, value_equal},
};
use crate::{
    Entity, Logical, Set, Value,
    schema::{RoleId, TypeId, layout::TypeSet},
    store::Scope,
    value::Elements,
};

/// A value that may be `?`.
pub trait Operand<'m>: Copy {
    type Datum: Datum<'m>;

    fn known(self) -> Option<Self::Datum>;

    #[inline]
    fn to_value(self) -> Value<'m> {
        match self.known() {
            Some(datum) => datum.into_value(),
            None => Value::Unset,
        }
    }

    /// The value as one of another static type, or `?` if it is none.
    #[inline]
    fn convert<T: Datum<'m>>(self) -> Option<T> {
        T::from_value(self.known()?.into_value())
    }

    /// `value\Entity`.
    #[inline]
    fn group<E: Entity>(self) -> Option<E::Ref<'m>> {
        self.convert()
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
        !self.equals(other)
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

    /// `<=`.
    #[inline]
    fn at_most(self, other: impl Operand<'m>) -> Logical {
        super::compare::at_most(self.to_value(), other.to_value())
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
        let equal = candidates.iter().map(|it| instance_equal(value, it.into_value()));
        equal.max().unwrap_or(Logical::False)
    }
}

impl<'m, T: Datum<'m>> Operand<'m> for T {
    type Datum = T;

    #[inline]
    fn known(self) -> Option<T> {
        Some(self)
    }
}

impl<'m, T: Datum<'m>> Operand<'m> for Option<T> {
    type Datum = T;

    #[inline]
    fn known(self) -> Option<T> {
        self
    }
}

/// The declared types among those that `TYPEOF` gives.
#[inline]
pub(super) fn types(value: Value<'_>) -> Option<&TypeSet> {
    match value {
        Value::Instance(instance) => Some(&instance.layout().types),
        Value::Typed(typed) => Some(&typed.scope.store().kinds.layout(typed.kind).types),
        _ => None,
    }
}

#[inline]
pub fn has_type(value: Value<'_>, id: TypeId) -> bool {
    types(value).is_some_and(|it| it.contains(id))
}

fn has_type_named(value: Value<'_>, name: &str) -> bool {
    match value {
        Value::Instance(instance) => instance.entity_name().eq_ignore_ascii_case(name),
        Value::Typed(typed) => typed.type_name().eq_ignore_ascii_case(name),
        _ => false,
    }
}

fn count_types(value: Value<'_>, ids: &[TypeId]) -> i64 {
    types(value).map_or(0, |types| ids.iter().filter(|&&it| types.contains(it)).count() as i64)
}

/// The simple types among those that `TYPEOF` gives.
pub(super) fn simple_types(value: Value<'_>) -> &'static [&'static str] {
    use crate::schema::AggregateKind as Kind;
    match value.untyped() {
        Value::Integer(_) => &["INTEGER", "REAL", "NUMBER"],
        Value::Real(_) => &["REAL", "NUMBER"],
        Value::Logical(Logical::Unknown) => &["LOGICAL"],
        Value::Logical(_) => &["BOOLEAN", "LOGICAL"],
        Value::String(_) => &["STRING"],
        Value::Binary(_) => &["BINARY"],
        Value::Aggregate(aggregate) => match aggregate.elements.kind {
            Some(Kind::Array) => &["ARRAY"],
            Some(Kind::List) | None => &["LIST"],
            Some(Kind::Set) => &["SET", "BAG"],
            Some(Kind::Bag) => &["BAG"],
        },
        _ => &[],
    }
}

fn same_type(left: Value<'_>, right: Value<'_>) -> bool {
    match (types(left), types(right)) {
        (None, None) => simple_types(left) == simple_types(right),
        (left, right) => left == right,
    }
}
