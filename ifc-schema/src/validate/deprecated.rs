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
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Deprecated;

/// What makes instances of one kind use something deprecated: being one, or the value in a slot.
type Watch = Vec<(Option<usize>, &'static Deprecation)>;

impl Check for Deprecated {
    fn title(&self) -> String {
        "Deprecated usage".to_owned()
    }

    /// Its findings name no rule, and go by their kind.
    fn rules(&self) -> Vec<CheckRule> {
        Vec::new()
    }

    #[inline]
    fn run(&self, model: &mut Inspection<'_>) {
        let (scope, schema) = (model.scope, model.schema());
        let kinds = scope.store().kind_counts().map(|(kind, _)| kind);
        let watches: FxHashMap<Kind, Watch> =
            kinds.map(|kind| (kind, watch(schema, scope.store().kinds.layout(kind)))).collect();
        let watched = scope
            .instances_where(&|kind| watches.get(&kind).is_some_and(|watch| !watch.is_empty()));
        model.each(watched, |instance, findings| {
            for (attribute, deprecation) in in_use(instance, &watches[&instance.kind]) {
                findings.push(finding(instance, attribute, deprecation));
            }
        });
    }
}

/// What a check with another list of deprecations shares with this one. Without an attribute, it
/// is the instance's entity that is deprecated.
impl Deprecated {
    /// The check, for [`Checks::with`](crate::check::Checks::with).
    pub fn new() -> Self {
        Self
    }

    /// The end of a message, which says what to use instead if the schema knows.
    #[cfg(feature = "normative")]
    pub(crate) fn advice(instance: Instance<'_>, attribute: Option<&str>) -> String {
        let watch = watch(instance.schema(), instance.layout());
        let found = in_use(instance, &watch).find(|&(used, _)| used == attribute);
        found.map(|(_, deprecation)| advice(deprecation)).unwrap_or_default()
    }

    pub(crate) fn mark(
        finding: &mut Finding,
        instance: Instance<'_>,
        attribute: Option<&'static str>,
    ) {
        finding.attribute = attribute;
        match (attribute, instance.layout().declaration) {
            (Some(attribute), _) => finding.shares(attribute, Some(instance)),
            (None, Some(entity)) => finding.shares(entity.name(), None),
            (None, None) => {}
        }
    }
}

/// The deprecations that an instance meets, each with the attribute in which it does.
fn in_use(
    instance: Instance<'_>,
    watch: &Watch,
) -> impl Iterator<Item = (Option<&'static str>, &'static Deprecation)> {
    watch.iter().filter_map(move |&(slot, deprecation)| {
        let Some(slot) = slot else { return Some((None, deprecation)) };
        let (attribute, value) =
            (instance.attributes()[slot], instance.scope.value(instance.cell(slot)));
        uses(value, attribute.ty, deprecation, instance.schema())
            .then_some((Some(attribute.name), deprecation))
    })
}

#[inline]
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
        .is_some_and(|defined| matches!(defined.underlying, Underlying::Select(_)));
    match ty {
        Type::Aggregate(aggregate) => may_hold(schema, aggregate.element, id),
        Type::Named(named) => !is_select && schema.is_a(id, named),
        _ => false,
    }
}

#[inline]
fn uses(value: Value<'_>, ty: Type, deprecation: &Deprecation, schema: &Schema) -> bool {
    let id = deprecation.declaration;
    match (value, ty) {
        (Value::Unset | Value::Derived, _) => false,
        _ if schema.declaration(id).as_entity().is_some() => true,
        (Value::Aggregate(all), Type::Aggregate(aggregate)) => {
            all.iter().any(|element| uses(element, aggregate.element, deprecation, schema))
        }
        (Value::Typed(typed), _) => typed
            .type_id()
            .is_some_and(|named| uses(typed.value(), Type::Named(named), deprecation, schema)),
        (_, Type::Named(named)) => {
            named == id && deprecation.member.is_none_or(|item| value.as_item() == Some(item))
        }
        _ => false,
    }
}

fn advice(deprecation: &Deprecation) -> String {
    deprecation.replacement.map(|other| format!("; use {other} instead")).unwrap_or_default()
}

fn finding(
    instance: Instance<'_>,
    attribute: Option<&'static str>,
    deprecation: &Deprecation,
) -> Finding {
    let schema = instance.schema();
    let name = schema.declaration(deprecation.declaration).name();
    let member = deprecation.member.map(|member| format!(".{member}")).unwrap_or_default();
    let message = format!("{name}{member} is deprecated in {}{}", schema.name, advice(deprecation));
    let mut finding = Finding::warning(FindingKind::Deprecated, message).about(instance);
    Deprecated::mark(&mut finding, instance, attribute);
    finding
}
