//! Values without an attribute in the new version, kept as properties.

use super::{
    attach,
    draft::{Draft, Kept},
    plan::Wanted,
};
use crate::{
    Error, Id, Instance, Logical, OwnedValue, Value,
    data::schema::{Schema, Type, TypeId, Width},
    ifc::names::*,
};

/// The property that names the entity for which another stands in.
pub const ENTITY: &str = "Entity";

/// The set for the values that come from this version.
#[inline]
pub fn set_name(version: &Schema) -> String {
    format!("Migrated_{}", version.name)
}

/// Has an `IfcValue` of an old instance kept, and says whether anything could take it.
pub fn keep<'m, V>(
    draft: &mut Draft<'m, V>,
    instance: Instance<'m>,
    name: &'static str,
    value: OwnedValue,
) -> bool {
    let mut set = set_name(instance.schema());
    let own = draft.successor(instance).filter(|&id| can_have_sets(draft.get(id)));
    let Some(owner) = own.or_else(|| draft.successor(first_material(instance)?)) else {
        return false;
    };
    if own.is_none() {
        set += &format!("_{}_{}", instance.entity_name(), instance.number());
    }
    draft.kept.push(Kept { owner, set, name, value });
    true
}

#[inline]
fn can_have_sets(instance: Instance<'_>) -> bool {
    instance.is(IfcObjectDefinition)
        || instance.is(IfcMaterial)
        || instance.is(IfcProfileDef) && instance.has(any::HasProperties)
}

/// The material of a layer, a profile or a constituent, or the first in a set of them or its usage.
#[inline]
pub fn first_material(instance: Instance<'_>) -> Option<Instance<'_>> {
    let way_down = [
        IfcMaterialLayerSetUsage::ForLayerSet,
        IfcMaterialProfileSetUsage::ForProfileSet,
        IfcMaterialLayerSet::MaterialLayers,
        IfcMaterialProfileSet::MaterialProfiles,
        IfcMaterialConstituentSet::MaterialConstituents,
        IfcMaterialLayer::Material,
        IfcMaterialProfile::Material,
        IfcMaterialConstituent::Material,
    ];
    let lowest = (way_down.into_iter())
        .fold(instance, |above, attribute| above.many(attribute).next().unwrap_or(above));
    lowest.is(IfcMaterial).then_some(lowest)
}

/// A value of the type `ty` of `old` as an `IfcValue` of `new`, if it can be one.
#[inline]
pub fn as_property(
    value: Value<'_>,
    ty: Type,
    old: &Schema,
    new: &'static Schema,
) -> Option<OwnedValue> {
    let (declared, value) = match (value, ty) {
        (Value::Typed(typed), _) => (Some(typed.type_name()), value.untyped()),
        (_, Type::Named(id)) => (Some(old.declaration(id).name()), value),
        _ => (None, value),
    };
    let plain = match value {
        Value::Item(item) => return Some(OwnedValue::typed(IfcLabel.name(), item)),
        Value::Integer(_) => IfcInteger,
        Value::Real(_) => IfcReal,
        Value::Logical(logical) if logical.to_bool().is_some() => IfcBoolean,
        Value::Logical(_) => IfcLogical,
        Value::String(_) => IfcText,
        _ => return None,
    };
    let values = Wanted::Select(IfcValue.find(new)?);
    let holds_it = |id: TypeId| match (new.underlying(Type::Named(id)), value) {
        (Type::String(Width::AtMost(width)), Value::String(text)) => {
            text.chars().count() <= width as usize
        }
        (Type::Integer, Value::Real(_)) => false,
        _ => new.rules(id).iter().all(|rule| rule.evaluate(value) != Logical::False),
    };
    let suits =
        |name: &&str| new.find(name).is_some_and(|id| values.takes(id, new) && holds_it(id));
    Some(OwnedValue::typed(declared.filter(suits).unwrap_or(plain.name()), value))
}

pub fn add_property<V>(
    draft: &mut Draft<'_, V>,
    name: &str,
    value: OwnedValue,
) -> Result<Id, Error> {
    draft.model.add(
        IfcPropertySingleValue,
        [(IfcProperty::Name, name.into()), (IfcPropertySingleValue::NominalValue, value)],
    )
}

/// Makes the sets of all that has been kept.
pub fn write<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    let mut kept = std::mem::take(&mut draft.kept);
    kept.sort_by(|a, b| (a.owner.index, &a.set).cmp(&(b.owner.index, &b.set)));
    for values in kept.chunk_by(|a, b| a.owner == b.owner && a.set == b.set) {
        let properties =
            values.iter().map(|kept| add_property(draft, kept.name, kept.value.clone()));
        let properties = properties.collect::<Result<_, Error>>()?;
        attach::new_set(draft, &[values[0].owner], &values[0].set, properties)?;
    }
    Ok(())
}
