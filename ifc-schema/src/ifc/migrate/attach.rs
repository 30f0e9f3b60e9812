//! Giving sets to their owners in the new model, and taking them away.

use rustc_hash::FxHashSet;

use super::{change::ChangeKind::Changed, draft::Draft};
use crate::{Error, Id, Instance, OwnedValue, Value, ifc::names::*};

/// Adds a set of properties to objects, or to one material or profile.
pub fn new_set<V>(
    draft: &mut Draft<'_, V>,
    owners: &[Id],
    name: &str,
    properties: Vec<Id>,
) -> Result<(), Error> {
    let Some(&first) = owners.first() else { return Ok(()) };
    let (owner, name) = (draft.get(first), (any::Name, name.into()));
    if !owner.is(IfcObjectDefinition) {
        let (entity, members, end) = if owner.is(IfcProfileDef) {
            (IfcProfileProperties, any::Properties, any::ProfileDefinition)
        } else if owner.has(any::HasProperties) {
            (IfcMaterialProperties, any::Properties, any::Material)
        } else {
            (IfcExtendedMaterialProperties, any::ExtendedProperties, any::Material)
        };
        draft.model.add(entity, [name, (members, properties.into()), (end, first.into())])?;
        return Ok(());
    }

    let members = (IfcPropertySet::HasProperties, properties.into());
    let set = draft.add_root(IfcPropertySet, first, [name, members])?;
    let (types, occurrences): (Vec<Id>, Vec<Id>) =
        owners.iter().partition(|&&owner| draft.get(owner).is(IfcTypeObject));
    for owner in types {
        let present = draft.get(owner).value(IfcTypeObject::HasPropertySets).as_aggregate();
        let present = present.into_iter().flatten().map(OwnedValue::from);
        let sets: OwnedValue = present.chain([set.into()]).collect();
        draft.model.put(owner, IfcTypeObject::HasPropertySets, sets)?;
    }
    if !occurrences.is_empty() {
        let ends = [
            (IfcRelDefinesByProperties::RelatedObjects, occurrences.into()),
            (IfcRelDefinesByProperties::RelatingPropertyDefinition, set.into()),
        ];
        draft.add_root(IfcRelDefinesByProperties, first, ends)?;
    }
    Ok(())
}

/// Takes a set away from these of its owners.
pub fn detach<V>(draft: &mut Draft<'_, V>, set: Id, owners: &FxHashSet<Id>) -> Result<(), Error> {
    let ids = |attribute| draft.get(set).many(attribute).map(Instance::to_id).collect::<Vec<_>>();
    let relationships = ids(IfcPropertySetDefinition::DefinesOccurrence);
    let types = ids(IfcPropertySetDefinition::DefinesType);
    for relationship in relationships {
        take_out(draft, relationship, any::RelatedObjects, |object| owners.contains(&object))?;
    }
    for owner in types.into_iter().filter(|owner| owners.contains(owner)) {
        take_out(draft, owner, IfcTypeObject::HasPropertySets, |member| member == set)?;
    }
    Ok(())
}

/// Takes instances out of an aggregate. A relationship that is left with none goes too.
pub fn take_out<V>(
    draft: &mut Draft<'_, V>,
    holder: Id,
    attribute: &AttributeKey,
    must_go: impl Fn(Id) -> bool,
) -> Result<(), Error> {
    let Some(elements) = draft.get(holder).value(attribute).as_aggregate() else { return Ok(()) };
    let stays =
        |value: &Value<'_>| value.as_instance().is_none_or(|member| !must_go(member.to_id()));
    let rest: Vec<OwnedValue> = elements.iter().filter(stays).map(OwnedValue::from).collect();
    if rest.len() == elements.len() {
        return Ok(());
    }
    if rest.is_empty() && draft.get(holder).is(IfcRelationship) {
        draft.discard(Changed, holder, "it no longer relates anything");
    }
    draft.model.put(holder, attribute, (!rest.is_empty()).then_some(rest))
}
