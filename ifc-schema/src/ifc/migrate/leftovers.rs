//! The last word on what no other stage has had a place for: it is implied, kept or lost.

use rustc_hash::FxHashSet;

use super::{
    change::{
        Change,
        ChangeKind::{self, Changed, Lost},
    },
    draft::{Draft, Leftover},
    keep::{self, ENTITY},
    plan::Wanted,
};
use crate::{
    Error, Instance, OwnedValue, Value,
    data::{
        schema::{Attribute, AttributeKind, Type, Width},
        value::Brief,
    },
    ifc::names::*,
};

pub fn settle<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    for instance in std::mem::take(&mut draft.unmatched.stand_ins) {
        stand_in(draft, instance);
    }
    for instance in std::mem::take(&mut draft.unmatched.dropped) {
        dropped(draft, instance);
    }
    let mut bereft = FxHashSet::default();
    for leftover in std::mem::take(&mut draft.unmatched.leftovers) {
        let Leftover { instance, attribute, .. } = leftover;
        if !draft.is_placed(instance, attribute) {
            let (kind, message) = value(draft, leftover)?;
            bereft.extend((kind == Lost).then_some(instance.index));
            draft.changes.push(Change::new(kind, instance, Some(attribute.name), message));
        }
    }
    discard_vacated(draft, &bereft);
    Ok(())
}

fn stand_in<'m, V>(draft: &mut Draft<'m, V>, instance: Instance<'m>) {
    let Some(id) = draft.successor(instance) else { return };
    let name = OwnedValue::typed(IfcLabel.name(), instance.entity_name());
    let is_kept = instance.is(IfcObjectDefinition) && keep::keep(draft, instance, ENTITY, name);
    let (kind, how) = if is_kept {
        (Changed, "with its entity's name as a property")
    } else {
        (Lost, "which says less")
    };
    let message = format!("{} stands in for it, {how}", draft.get(id).entity_name());
    draft.changes.push(Change::new(kind, instance, None, message));
}

fn dropped<'m, V>(draft: &mut Draft<'m, V>, instance: Instance<'m>) {
    let (kind, message) = if draft.is_absorbed(instance) {
        let unplaced = (instance.attributes().iter().copied().zip(instance.values()))
            .filter(|(_, value)| !matches!(value, Value::Unset | Value::Derived));
        draft.unmatched.leftovers.extend(unplaced.map(|(attribute, value)| Leftover {
            instance,
            attribute,
            value,
            is_element: false,
            target: None,
        }));
        (Changed, "what it says now stands in other instances".to_owned())
    } else if is_blank(instance) {
        (Changed, "it is left out, as it has no values".to_owned())
    } else {
        (Lost, format!("{} has no entity for it", draft.schema().name))
    };
    draft.changes.push(Change::new(kind, instance, None, message));
}

#[inline]
fn is_blank(instance: Instance<'_>) -> bool {
    instance.values().all(|value| matches!(value, Value::Unset))
}

fn value<'m, V>(
    draft: &mut Draft<'m, V>,
    leftover: Leftover<'m>,
) -> Result<(ChangeKind, String), Error> {
    let Leftover { instance, attribute, value, is_element, .. } = leftover;
    let (shown, schema) = (Brief(value), draft.schema());
    if is_implied(leftover) {
        return Ok((Changed, format!("{shown} is now left unsaid")));
    }
    if is_element {
        return Ok((Lost, format!("the element {shown} has no place in {}", schema.name)));
    }
    if let Some(label) = as_user_defined(draft, leftover)? {
        return Ok((Changed, format!("{shown} is now USERDEFINED, with its name in {label}")));
    }
    let is_cut = cut_to_width(draft, leftover)?;
    let property = keep::as_property(value, attribute.ty, instance.schema(), schema);
    let is_kept = property.is_some_and(|value| keep::keep(draft, instance, attribute.name, value));
    Ok(match (is_kept, is_cut) {
        (true, true) => {
            (Changed, "it is too long and is cut, but a property has it all".to_owned())
        }
        (true, false) => (Changed, format!("{shown} is now a property")),
        (false, true) => (Lost, format!("{shown} is too long for {}, and is cut", schema.name)),
        (false, false) => (Lost, format!("{shown} has no place in {}", schema.name)),
    })
}

/// Whether the model says the same without the value.
#[inline]
fn is_implied(Leftover { instance, attribute, value, .. }: Leftover<'_>) -> bool {
    let is = |keys: &[&AttributeKey]| keys.iter().any(|key| key.name() == attribute.name);
    let material = || keep::first_material(instance).filter(|&material| material != instance);
    match value {
        Value::Item("NOTDEFINED") | Value::String("") => true,
        Value::Item(_) => is(&[IfcRelAssigns::RelatedObjectsType]),
        Value::Real(0.0) => is(&[
            IfcConversionBasedUnitWithOffset::ConversionOffset,
            IfcIShapeProfileDef::FlangeEdgeRadius,
            IfcIShapeProfileDef::FlangeSlope,
            IfcSurfaceStyleShading::Transparency,
        ]),
        Value::Real(1.0) => is(&[
            IfcMapConversionScaled::FactorX,
            IfcMapConversionScaled::FactorY,
            IfcMapConversionScaled::FactorZ,
            IfcRelAssignsToGroupByFactor::Factor,
        ]),
        // The second is spelt so in IFC4.
        Value::Logical(_) if value.as_bool() == Some(true) => {
            is(&[any::ModelOrDraughting, any::ModelorDraughting])
        }
        // A layer or a constituent that is only called after its material.
        Value::String(text) if is(&[any::Name, any::Category]) => material()
            .and_then(|material| material.get(attribute.name)?.as_str())
            .is_some_and(|own| own == text),
        Value::Instance(target) => is_blank(target),
        _ => value.is(IfcNullStyle),
    }
}

/// Puts `USERDEFINED` in the place of an item that the new enumeration lacks. Gives the attribute
/// that now has the item's name, if one was free.
fn as_user_defined<'m, V>(
    draft: &mut Draft<'m, V>,
    leftover: Leftover<'m>,
) -> Result<Option<&'static str>, Error> {
    let takes_it =
        |target: &&Attribute| Wanted::of(target.ty, draft.schema()).has_item("USERDEFINED");
    let (Value::Item(item), Some(target), Some(id)) =
        (leftover.value, leftover.target.filter(takes_it), draft.successor(leftover.instance))
    else {
        return Ok(None);
    };
    let is_predefined_type = [leftover.attribute, target]
        .iter()
        .any(|attribute| attribute.name == any::PredefinedType.name());
    let (instance, own_label) = (draft.get(id), format!("UserDefined{}", target.name));
    let mut labels = vec![own_label.as_str(), IfcDerivedUnit::UserDefinedType.name()];
    if is_predefined_type {
        labels.extend([any::ObjectType.name(), any::ElementType.name()]);
    }
    let free = (labels.into_iter().find_map(|name| instance.layout().member(name)))
        .filter(|label| label.attribute.kind() == AttributeKind::Explicit)
        .filter(|label| matches!(instance.member(label), Value::Unset | Value::String("")))
        .map(|label| label.attribute.name);
    if free.is_some() || is_predefined_type {
        draft.model.set(id, target.name, OwnedValue::item("USERDEFINED"))?;
    }
    if let Some(label) = free {
        draft.model.set(id, label, item)?;
    }
    Ok(free)
}

/// Puts as much of a string in its place as the new version allows, if it was too long.
fn cut_to_width<'m, V>(draft: &mut Draft<'m, V>, leftover: Leftover<'m>) -> Result<bool, Error> {
    if let (Value::String(text), Some(target)) = (leftover.value, leftover.target)
        && let Type::String(Width::AtMost(width)) = draft.schema().underlying(target.ty)
        && let Some(id) = draft.successor(leftover.instance)
    {
        draft.model.set(id, target.name, text.chars().take(width as usize).collect::<String>())?;
        return Ok(true);
    }
    Ok(false)
}

/// Discards what cannot stand without the instances that it referred to. An object always stays.
fn discard_vacated<V>(draft: &mut Draft<'_, V>, bereft: &FxHashSet<u32>) {
    let mut seen: FxHashSet<_> = draft.discarded.iter().map(|&(id, _)| id).collect();
    for gap in draft.unmatched.gaps.clone().into_iter().filter(|gap| gap.is_vacated) {
        let Some(id) = draft.successor(gap.instance) else { continue };
        let (instance, name) = (draft.get(id), gap.attribute.name);
        let is_open = matches!(instance.get(name), Some(Value::Unset));
        if is_open && !instance.is(IfcObjectDefinition) && seen.insert(id) {
            let kind = if bereft.contains(&gap.instance.index) { Lost } else { Changed };
            draft.discard(kind, id, &format!("nothing is left of its {name}"));
        }
    }
}
