//! What `TYPEOF` gives, without building its set of strings.

use crate::{
    Logical, Value,
    data::schema::{TypeId, layout::TypeSet},
};

/// The declared types among those that `TYPEOF` gives.
#[inline]
pub fn types(value: Value<'_>) -> Option<&TypeSet> {
    match value {
        Value::Instance(instance) => Some(&instance.layout().types),
        Value::Typed(typed) => Some(&typed.scope.store().kinds.layout(typed.kind).types),
        _ => None,
    }
}

#[inline]
pub fn has_type(value: Value<'_>, id: TypeId) -> bool {
    types(value).is_some_and(|types| types.contains(id))
}

pub fn has_type_named(value: Value<'_>, name: &str) -> bool {
    match value {
        Value::Instance(instance) => instance.entity_name().eq_ignore_ascii_case(name),
        Value::Typed(typed) => typed.type_name().eq_ignore_ascii_case(name),
        _ => false,
    }
}

pub fn count_types(value: Value<'_>, ids: &[TypeId]) -> i64 {
    types(value).map_or(0, |types| ids.iter().filter(|&&id| types.contains(id)).count() as i64)
}

/// The simple types among those that `TYPEOF` gives.
pub fn simple_types(value: Value<'_>) -> &'static [&'static str] {
    use crate::data::schema::AggregateKind as Kind;
    match value.untyped() {
        Value::Integer(_) => &["INTEGER", "REAL", "NUMBER"],
        Value::Real(_) => &["REAL", "NUMBER"],
        Value::Logical(Logical::Unknown) => &["LOGICAL"],
        Value::Logical(_) => &["BOOLEAN", "LOGICAL"],
        Value::String(_) => &["STRING"],
        Value::Binary(_) => &["BINARY"],
        Value::Aggregate(_) => match value.elements().and_then(|elements| elements.kind) {
            Some(Kind::Array) => &["ARRAY"],
            Some(Kind::List) | None => &["LIST"],
            Some(Kind::Set) => &["SET", "BAG"],
            Some(Kind::Bag) => &["BAG"],
        },
        _ => &[],
    }
}

pub fn same_type(left: Value<'_>, right: Value<'_>) -> bool {
    match (types(left), types(right)) {
        (None, None) => simple_types(left) == simple_types(right),
        (left, right) => left == right,
    }
}
