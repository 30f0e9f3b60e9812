//! What the maker needs to know of a schema, worked out once.

use ifc_express::{
    Value,
    schema::{AttributeKind, Declaration, Schema, Type, TypeId, Underlying},
};

pub struct Catalogue {
    pub schema: &'static Schema,
    /// For each declaration, the concrete entities and the defined types that a value of it may be.
    choices: Vec<Vec<TypeId>>,
    /// For each declaration, the least number of instances that a value of it needs.
    costs: Vec<usize>,
}

impl Catalogue {
    pub fn new(schema: &'static Schema) -> Self {
        let ids: Vec<TypeId> = schema.declarations().map(|(id, _)| id).collect();
        let choices = ids.iter().map(|&id| choices(schema, id)).collect();
        let mut catalogue = Self { schema, choices, costs: vec![1_000_000; ids.len()] };
        for _ in 0..12 {
            for &id in &ids {
                catalogue.costs[usize::from(id.0)] = catalogue.own_cost(id).min(1_000_000);
            }
        }
        catalogue
    }

    pub fn choices(&self, id: TypeId) -> &[TypeId] {
        &self.choices[usize::from(id.0)]
    }

    /// The cost of a value of just this entity or type.
    pub fn cost(&self, id: TypeId) -> usize {
        self.costs[usize::from(id.0)]
    }

    fn own_cost(&self, id: TypeId) -> usize {
        match self.schema.declaration(id) {
            Declaration::Entity(_) => {
                let slots = self.schema.slots(id).iter();
                let needed = slots
                    .filter(|slot| !slot.is_optional && slot.kind() == AttributeKind::Explicit);
                1 + needed.map(|slot| self.type_cost(slot.ty)).sum::<usize>()
            }
            Declaration::Type(ty) => {
                if let Underlying::Type(ty) = ty.underlying {
                    self.type_cost(ty)
                } else {
                    0
                }
            }
        }
    }

    fn type_cost(&self, ty: Type) -> usize {
        match ty {
            Type::Named(id) => {
                self.choices(id).iter().map(|&choice| self.cost(choice)).min().unwrap_or(1_000_000)
            }
            Type::Aggregate(aggregate) => aggregate.sizes().0 * self.type_cost(aggregate.element),
            _ => 0,
        }
    }

    /// Whether an attribute of type `ty` can hold a value of `id`, at any depth.
    pub fn admits(&self, ty: Type, id: TypeId) -> bool {
        match ty {
            Type::Aggregate(aggregate) => self.admits(aggregate.element, id),
            Type::Named(named) => self.choices(named).contains(&id),
            _ => false,
        }
    }

    /// Each concrete entity with an attribute that can hold a value of `id`.
    pub fn holders(&self, among: &[TypeId], id: TypeId) -> Vec<(TypeId, &'static str)> {
        let entities = among.iter().flat_map(|&id| self.choices(id));
        let slots = entities
            .flat_map(|&entity| self.schema.slots(entity).iter().map(move |slot| (entity, slot)));
        let fitting = slots
            .filter(|(_, slot)| slot.kind() == AttributeKind::Explicit && self.admits(slot.ty, id));
        fitting.map(|(entity, attribute)| (entity, attribute.name)).collect()
    }
}

fn choices(schema: &'static Schema, id: TypeId) -> Vec<TypeId> {
    match schema.declaration(id) {
        Declaration::Entity(_) => {
            let concrete = schema.declarations().filter(|(_, declaration)| {
                declaration.as_entity().is_some_and(|entity| !entity.is_abstract)
            });
            concrete.map(|(entity, _)| entity).filter(|&entity| schema.is_a(entity, id)).collect()
        }
        Declaration::Type(ty) => match ty.underlying {
            Underlying::Select(members) => {
                members.iter().flat_map(|&member| choices(schema, member)).collect()
            }
            _ => vec![id],
        },
    }
}

/// Appends each value within `value` that is of a defined type, with that type.
pub fn named_values<'m>(
    schema: &Schema,
    value: Value<'m>,
    ty: Type,
    found: &mut Vec<(Value<'m>, Option<TypeId>)>,
) {
    match (value, ty, schema.underlying(ty)) {
        (Value::Unset | Value::Derived | Value::Instance(_), ..) => {}
        (Value::Typed(typed), ..) => found.push((typed.value(), typed.type_id())),
        (_, Type::Named(id), _) => found.push((value, Some(id))),
        (Value::Aggregate(all), _, Type::Aggregate(aggregate)) => {
            all.iter().for_each(|element| named_values(schema, element, aggregate.element, found));
        }
        _ => {}
    }
}
