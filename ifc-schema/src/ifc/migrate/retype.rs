//! Instances whose new entity depends on their values, or on what they are related to.

use rustc_hash::FxHashMap;

use super::{
    plan::{Exceptions, Fate},
    rebuild::{curves, meshes},
    restore,
    steps::{IFC2X3, IFC4, IFC4X3, Step},
};
use crate::{
    Instance, Value,
    data::{
        schema::{Schema, TypeId, layout::Layout},
        store::Scope,
    },
    ifc::names::*,
};

/// An old entity, and what chooses a new one for those of its instances that are special.
type Choice = (&'static TypeKey, fn(Instance<'_>) -> Option<&'static TypeKey>);

#[inline]
pub fn exceptions<'m>(old: &'m Scope<'m>, step: &Step, new: &'static Schema) -> Exceptions {
    let choices: &[Choice] = match (step.from, step.to) {
        (Some(IFC2X3), Some(IFC4)) => &[
            (IfcMaterialProperties, |_| Some(IfcMaterialProperties)),
            (IfcProfileProperties, |_| Some(IfcProfileProperties)),
        ],
        (Some(IFC4), Some(IFC4X3)) => &[(IfcQuantityCount, |count| {
            (count.real(IfcQuantityCount::CountValue)?.fract() != 0.0).then_some(IfcQuantityNumber)
        })],
        (Some(IFC4X3), Some(IFC4)) => &[
            (IfcLinearPlacement, |placement| {
                placement.one(IfcLinearPlacement::CartesianPosition).map(|_| IfcLocalPlacement)
            }),
            // Its factors are left over, and are lost unless they are 1.
            (IfcMapConversionScaled, |_| Some(IfcMapConversion)),
            // A fraction still shows that it counts nothing. A whole number would pass for a count.
            (IfcQuantityNumber, |number| {
                (number.real(IfcQuantityNumber::NumberValue)?.fract() != 0.0)
                    .then_some(IfcQuantityCount)
            }),
        ],
        (Some(IFC4), Some(IFC2X3)) => &[
            (IfcIndexedPolyCurve, curves::entity_for),
            (IfcPropertyBoundedValue, without_values),
            (IfcPropertyEnumeratedValue, without_values),
            (IfcPropertyListValue, without_values),
            (IfcPropertyReferenceValue, without_values),
            (IfcPropertyTableValue, without_values),
            (IfcRelNests, nesting),
            (IfcSurfaceStyleShading, |shading| {
                let transparency = shading.real(IfcSurfaceStyleShading::Transparency)?;
                (transparency != 0.0).then_some(IfcSurfaceStyleRendering)
            }),
            (IfcTessellatedFaceSet, meshes::entity_for),
        ],
        _ => return Exceptions::default(),
    };
    let mut exceptions = Exceptions::default();
    for (entity, choose) in choices {
        let fate = |instance: Instance<'_>| {
            Some((instance.index, Fate::Becomes(choose(instance)?.find(new)?)))
        };
        exceptions.extend(old.all(entity).filter_map(fate));
    }
    exceptions.extend(type_objects(old, step, new));
    exceptions.extend(restore::entities(old, step, new));
    // A complex instance is copied as it is.
    exceptions.retain(|&index, _| old.instance(index).type_id().is_some());
    exceptions
}

/// In IFC2X3, only a single value may be left open.
#[inline]
fn without_values(property: Instance<'_>) -> Option<&'static TypeKey> {
    let values = [
        IfcPropertyBoundedValue::LowerBoundValue,
        IfcPropertyBoundedValue::UpperBoundValue,
        IfcPropertyEnumeratedValue::EnumerationValues,
        IfcPropertyListValue::ListValues,
        IfcPropertyReferenceValue::PropertyReference,
        IfcPropertyTableValue::DefinedValues,
    ];
    let is_open = values.iter().all(|attribute| matches!(property.value(attribute), Value::Unset));
    is_open.then_some(IfcPropertySingleValue)
}

/// IFC2X3 nests only objects of one entity, and has a relationship just for ports.
#[inline]
fn nesting(relationship: Instance<'_>) -> Option<&'static TypeKey> {
    let whole = relationship.one(IfcRelNests::RelatingObject)?;
    let parts = || relationship.many(IfcRelNests::RelatedObjects);
    if parts().all(|part| part.kind == whole.kind) {
        None
    } else if whole.is(IfcElement) && parts().all(|part| part.is(IfcPort)) {
        Some(IfcRelConnectsPortToElement)
    } else {
        Some(IfcRelAggregates)
    }
}

/// Type objects that are not of the entity that the new version demands for all their occurrences.
/// IFC2X3 has no `IfcStairType`, for one, so its stairs take any other.
#[inline]
fn type_objects<'m>(old: &'m Scope<'m>, step: &Step, new: &'static Schema) -> Exceptions {
    let schema = old.store().schema();
    let mut successors = FxHashMap::default();
    let mut successor = |instance: Instance<'m>| {
        let entity = instance.type_id()?;
        *successors
            .entry(entity)
            .or_insert_with(|| Fate::of_entity(entity, schema, new, step).entity())
    };
    let mut demands = FxHashMap::default();
    let mut exceptions = Exceptions::default();
    for relationship in old.all(IfcRelDefinesByType) {
        let Some(type_object) = relationship.one(IfcRelDefinesByType::RelatingType) else {
            continue;
        };
        let Some(current) = successor(type_object) else { continue };
        let mut demanded = relationship.many(IfcRelDefinesByType::RelatedObjects).map(|object| {
            *demands.entry(object.kind).or_insert_with(|| {
                let is_new = demanded_type(object.layout(), schema).is_none();
                demanded_type(new.layout(successor(object).filter(|_| is_new)?), new)
            })
        });
        let Some(Some(wanted)) = demanded.next() else { continue };
        let is_agreed = demanded.all(|other| other == Some(wanted));
        if is_agreed && type_object.is(IfcTypeObject) && !new.is_a(current, wanted) {
            let says_more = new.is_a(wanted, current);
            let fate = if says_more { Fate::Becomes(wanted) } else { Fate::StandsIn(wanted) };
            exceptions.insert(type_object.index, fate);
        }
    }
    exceptions
}

/// The entity that a rule demands of the type object of an occurrence.
#[inline]
fn demanded_type(occurrence: &Layout, schema: &Schema) -> Option<TypeId> {
    let (owner, _) = (occurrence.rules.iter())
        .find(|(_, rule)| matches!(rule.label, "CorrectTypeAssigned" | "CorrectStyleAssigned"))?;
    schema.find(&format!("{owner}Type"))
}
