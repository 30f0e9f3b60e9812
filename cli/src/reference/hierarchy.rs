//! Steps through the tables.

use ifc_express::schema::{Schema, Type, TypeId};

/// The nearest first.
pub fn supertypes(schema: &Schema, id: TypeId) -> impl Iterator<Item = TypeId> {
    let above = |id: &TypeId| schema.declaration(*id).as_entity()?.supertypes.first().copied();
    std::iter::successors(above(&id), above)
}

pub fn subtypes(schema: &Schema, id: TypeId) -> impl Iterator<Item = TypeId> {
    schema.declarations().filter_map(move |(other, declaration)| {
        declaration.as_entity()?.supertypes.contains(&id).then_some(other)
    })
}

pub fn innermost(mut ty: Type) -> Type {
    while let Type::Aggregate(aggregate) = ty {
        ty = aggregate.element;
    }
    ty
}
