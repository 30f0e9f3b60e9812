//! The use of what is deprecated.

use rustc_hash::FxHashMap;

use crate::{
    Finding, FindingKind, Instance, Value,
    schema::{Deprecation, Schema, Type, TypeId},
    store::{Kind, Scope},
};

/// What makes instances of one kind use something deprecated: being one, or the value in a slot.
type Watch = Vec<(Option<usize>, &'static Deprecation)>;

pub fn check<'m>(scope: &'m Scope<'m>) -> Vec<Finding> {
    let store = scope.store();
    let blocks = store.blocks().map(|range| {
        let (mut findings, mut watches) = (Vec::new(), FxHashMap::<Kind, Watch>::default());
        for instance in store.live(range).map(|it| scope.instance(it)) {
            for &(slot, deprecation) in
                &*watches.entry(instance.kind).or_insert_with(|| watch(instance))
            {
                if slot.is_none_or(|it| {
                    uses(
                        scope.value(instance.cell(it)),
                        instance.attributes()[it].ty,
                        deprecation,
                        store.schema(),
                    )
                }) {
                    findings.push(finding(instance, slot, deprecation));
                }
            }
        }
        findings
    });
    blocks.into_iter().flatten().collect()
}

fn watch(instance: Instance<'_>) -> Watch {
    let (schema, layout, mut watch) = (instance.schema(), instance.layout(), Watch::new());
    for deprecation in schema.deprecations() {
        let id = deprecation.declaration;
        match (schema.declaration(id).as_entity(), deprecation.member) {
            (Some(_), _) if !instance.has_type(id) => {}
            (Some(_), None) => watch.push((None, deprecation)),
            (Some(_), Some(name)) => watch.extend(
                layout.member(name).and_then(|it| it.slot).map(|it| (Some(it), deprecation)),
            ),
            (None, _) => {
                let slots =
                    (0..layout.slots.len()).filter(|&it| may_hold(schema, layout.slots[it].ty, id));
                watch.extend(slots.map(|it| (Some(it), deprecation)));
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
        .is_some_and(|it| matches!(it.underlying, crate::schema::Underlying::Select(_)));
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
