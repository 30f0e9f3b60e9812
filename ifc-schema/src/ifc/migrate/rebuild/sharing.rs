//! What several instances may share in IFC4, and each must have for itself in IFC2X3.

use rustc_hash::FxHashSet;

use crate::{
    Error, Id, Instance, OwnedValue,
    ifc::{
        migrate::{change::ChangeKind::Changed, draft::Draft},
        names::*,
    },
};

/// In IFC2X3, no two instances of the entity refer to the same one in this attribute.
static UNSHARED: [(&TypeKey, &AttributeKey); 3] = [
    (IfcProduct, IfcProduct::ObjectPlacement),
    (IfcRelDefinesByProperties, IfcRelDefinesByProperties::RelatingPropertyDefinition),
    (IfcTypeObject, IfcTypeObject::HasPropertySets),
];

pub fn copies<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    for (entity, attribute) in UNSHARED {
        let mut taken = FxHashSet::default();
        let holders: Vec<Id> = draft.model.scope().all(entity).map(Instance::to_id).collect();
        for holder in holders {
            let targets = draft.get(holder).many(attribute);
            let shared: FxHashSet<Id> = (targets.filter(|target| target.type_id().is_some()))
                .map(Instance::to_id)
                .filter(|&target| !taken.insert(target))
                .collect();
            if !shared.is_empty() {
                let value = draft.get(holder).value(attribute).into();
                let value = with_copies(draft, value, &shared)?;
                draft.amend(Changed, holder, attribute, value, "what it shared is now a copy")?;
            }
        }
    }
    Ok(())
}

fn with_copies<V>(
    draft: &mut Draft<'_, V>,
    value: OwnedValue,
    shared: &FxHashSet<Id>,
) -> Result<OwnedValue, Error> {
    match value {
        OwnedValue::Instance(id) if shared.contains(&id) => Ok(draft.add_copy(id)?.into()),
        OwnedValue::Aggregate(elements) => {
            elements.into_iter().map(|element| with_copies(draft, element, shared)).collect()
        }
        other => Ok(other),
    }
}

/// IFC2X3 does not allow a placement without a product.
pub fn unused_placements<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    for placement in draft.originals(IfcObjectPlacement) {
        let places_nothing = placement.many(IfcObjectPlacement::PlacesObject).next().is_none();
        let is_unused = places_nothing && placement.referrers().next().is_none();
        if let Some(id) = draft.successor(placement).filter(|_| is_unused) {
            draft.discard(Changed, id, "nothing uses it");
        }
    }
    Ok(())
}
