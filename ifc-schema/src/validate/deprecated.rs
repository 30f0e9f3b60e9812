//! The use of what is deprecated.

use rustc_hash::FxHashMap;

use super::{Check, CheckRule, Inspection};
use crate::{
    Finding, FindingKind, Instance, Value,
    data::{
        schema::{Deprecation, Schema, Type, TypeId, Underlying, layout::Layout},
        store::Kind,
    },
};

/// Warns of each use of an entity, attribute, type or item that the model's version has deprecated.
#[derive(Clone, Copy, Debug, Default)]
pub struct Deprecated;

/// What makes instances of one kind use something deprecated: being one, or the value in a slot.
type Watch = Vec<(Option<usize>, &'static Deprecation)>;

impl Check for Deprecated {
    /// Its findings name no rule, and go by their kind.
    fn rules(&self) -> Vec<CheckRule> {
        Vec::new()
    }

    fn run(&self, model: &mut Inspection<'_>) {
        let (scope, schema) = (model.scope, model.schema());
        let kinds = scope.store().kind_counts().map(|(kind, _)| kind);
        let watches: FxHashMap<Kind, Watch> =
            kinds.map(|kind| (kind, watch(schema, scope.store().kinds.layout(kind)))).collect();
        let watched = scope
            .instances_where(&|kind| watches.get(&kind).is_some_and(|watch| !watch.is_empty()));
        model.each(watched, |instance, findings| {
            for &(slot, deprecation) in &watches[&instance.kind] {
                let is_used = slot.is_none_or(|slot| {
                    let ty = instance.attributes()[slot].ty;
                    uses(scope.value(instance.cell(slot)), ty, deprecation, schema)
                });
                if is_used {
                    findings.push(finding(instance, slot, deprecation));
                }
            }
        });
    }
}

fn watch(schema: &'static Schema, layout: &Layout) -> Watch {
    let mut watch = Watch::new();
    for deprecation in schema.deprecations() {
        let id = deprecation.declaration;
        match (schema.declaration(id).as_entity(), deprecation.member) {
            (Some(_), _) if !layout.types.contains(id) => {}
            (Some(_), None) => watch.push((None, deprecation)),
            (Some(_), Some(name)) => {
                let slot = layout.member(name).and_then(|member| member.slot);
                watch.extend(slot.map(|slot| (Some(slot), deprecation)));
            }
            (None, _) => {
                let slots = (0..layout.slots.len())
                    .filter(|&slot| may_hold(schema, layout.slots[slot].ty, id));
                watch.extend(slots.map(|slot| (Some(slot), deprecation)));
            }
        }
    }
    watch
}

/// A file never names a select, so a deprecated one is never in use.
fn may_hold(schema: &'static Schema, ty: Type, id: TypeId) -> bool {
    let is_select = schema
        .declaration(id)
        .as_type()
        .is_some_and(|it| matches!(it.underlying, Underlying::Select(_)));
    match ty {
        Type::Aggregate(aggregate) => may_hold(schema, aggregate.element, id),
        Type::Named(named) => !is_select && schema.is_a(id, named),
        _ => false,
    }
}

fn uses(value: Value<'_>, ty: Type, deprecation: &Deprecation, schema: &Schema) -> bool {
    let id = deprecation.declaration;
    match (value, ty) {
        (Value::Unset | Value::Derived, _) => false,
        _ if schema.declaration(id).as_entity().is_some() => true,
        (Value::Aggregate(all), Type::Aggregate(aggregate)) => {
            all.iter().any(|it| uses(it, aggregate.element, deprecation, schema))
        }
        (Value::Typed(typed), _) => typed
            .type_id()
            .is_some_and(|it| uses(typed.value(), Type::Named(it), deprecation, schema)),
        (_, Type::Named(named)) => {
            named == id && deprecation.member.is_none_or(|it| value.as_item() == Some(it))
        }
        _ => false,
    }
}

fn finding(instance: Instance<'_>, slot: Option<usize>, deprecation: &Deprecation) -> Finding {
    let schema = instance.schema();
    let (name, member) = (
        schema.declaration(deprecation.declaration).name(),
        deprecation.member.map(|it| format!(".{it}")),
    );
    let advice =
        deprecation.replacement.map(|it| format!("; use {it} instead")).unwrap_or_default();
    let message =
        format!("{name}{} is deprecated in {}{advice}", member.unwrap_or_default(), schema.name);
    let attribute = slot.map(|it| instance.attributes()[it].name);
    Finding { attribute, ..Finding::warning(FindingKind::Deprecated, message) }.about(instance)
}
