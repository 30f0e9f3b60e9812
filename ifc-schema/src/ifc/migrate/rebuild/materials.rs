//! The properties of materials and profiles, and the sets of them that IFC2X3 lacks.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    Error, Id, Instance, Value,
    ifc::{
        graph::sets,
        migrate::{
            change::ChangeKind::{Changed, Invented},
            draft::Draft,
            keep,
        },
        names::*,
    },
};

/// IFC2X3 has an entity for each set of properties, such as `IfcThermalMaterialProperties`.
pub fn attributes_to_properties<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    for set in draft.originals(IfcMaterialProperties).chain(draft.originals(IfcProfileProperties)) {
        let is_predefined = !set.is(IfcExtendedMaterialProperties);
        let Some(id) = draft.successor(set).filter(|_| is_predefined) else { continue };
        let mut properties = Vec::new();
        for (attribute, value) in sets::predefined(set) {
            if let Some(value) =
                keep::as_property(value, attribute.ty, set.schema(), draft.schema())
            {
                properties.push(keep::add_property(draft, attribute.name, value)?);
                draft.place_attribute(set, attribute);
            }
        }
        if properties.is_empty() {
            draft.discard(Changed, id, "it has no properties");
            continue;
        }
        if matches!(draft.get(id).value(any::Name), Value::Unset) {
            draft.model.put(id, any::Name, set.entity_name())?;
        }
        draft.amend(Changed, id, any::Properties, properties, "they are its former attributes")?;
    }
    Ok(())
}

/// What IFC2X3 has in the place of a set of constituents or profiles.
#[derive(Clone)]
struct Substitute {
    /// An `IfcMaterial` or an `IfcMaterialList`.
    material: Option<Id>,
    /// An `IfcGeneralProfileProperties` for each profile.
    profiles: Vec<Id>,
}

pub fn sets_to_lists<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    let relating = IfcRelAssociatesMaterial::RelatingMaterial;
    let mut substitutes: FxHashMap<u32, Substitute> = FxHashMap::default();
    for association in draft.originals(IfcRelAssociatesMaterial) {
        let given = association.one(relating).filter(|&given| draft.successor(given).is_none());
        let (Some(id), Some(given)) = (draft.successor(association), given) else { continue };
        let set = given.one(IfcMaterialProfileSetUsage::ForProfileSet).unwrap_or(given);
        let Substitute { material, profiles } = match substitutes.entry(set.index) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(new) => new.insert(substitute(draft, set)?).clone(),
        };
        if material.is_none() && !profiles.is_empty() {
            draft.absorb(given, &[IfcMaterialProfileSetUsage::ForProfileSet]);
            draft.place(association, &[relating]);
            draft.discard(Changed, id, "it has only profiles, which have their own relationships");
        }
        for profile in profiles {
            let objects = draft.get(id).value(IfcRelAssociates::RelatedObjects).into();
            let ends = [
                (IfcRelAssociates::RelatedObjects, objects),
                (IfcRelAssociatesProfileProperties::RelatingProfileProperties, profile.into()),
            ];
            draft.add_root(IfcRelAssociatesProfileProperties, id, ends)?;
        }
        if let Some(material) = material {
            draft.absorb(given, &[IfcMaterialProfileSetUsage::ForProfileSet]);
            draft.model.put(id, relating, material)?;
            let how = format!("it is now an {}", draft.get(material).entity_name());
            draft.restate(association, relating, how);
        }
    }
    Ok(())
}

fn substitute<'m, V>(draft: &mut Draft<'m, V>, set: Instance<'m>) -> Result<Substitute, Error> {
    let lists =
        [IfcMaterialConstituentSet::MaterialConstituents, IfcMaterialProfileSet::MaterialProfiles];
    let parts: Vec<_> = match lists.into_iter().find(|list| set.has(list)) {
        Some(list) => set.many(list).collect(),
        None => vec![set],
    };
    let (mut materials, mut seen, mut profiles) = (Vec::new(), FxHashSet::default(), Vec::new());
    for part in parts {
        let material = part.one(any::Material).and_then(|material| draft.successor(material));
        materials.extend(material.filter(|&material| seen.insert(material)));
        if let Some(profile) = part.one(IfcMaterialProfile::Profile)
            && let Some(id) = draft.successor(profile)
        {
            let attributes = [
                (
                    IfcProfileProperties::ProfileName,
                    profile.text(IfcProfileDef::ProfileName).into(),
                ),
                (IfcProfileProperties::ProfileDefinition, id.into()),
            ];
            profiles.push(draft.model.add(IfcGeneralProfileProperties, attributes)?);
            draft.absorb(part, &[IfcMaterialProfile::Profile]);
            draft.absorb(set, &lists);
        }
        if material.is_some() {
            draft.absorb(part, &[any::Material]);
            draft.absorb(set, &lists);
        }
    }
    let material = match materials[..] {
        [] => None,
        [only] => Some(only),
        _ => Some(
            draft.model.add(IfcMaterialList, [(IfcMaterialList::Materials, materials.into())])?,
        ),
    };
    Ok(Substitute { material, profiles })
}

/// IFC4 gives a membrane the thickness 0, which IFC2X3 does not allow.
pub fn membranes<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    const THINNEST: f64 = 1e-9;
    let thickness = IfcMaterialLayer::LayerThickness;
    for layer in
        draft.originals(IfcMaterialLayer).filter(|layer| layer.real(thickness) == Some(0.0))
    {
        let Some(id) = draft.successor(layer) else { continue };
        let message = format!("it must be above 0, and is now {THINNEST:e}");
        draft.amend(Invented, id, thickness, THINNEST, message)?;
    }
    Ok(())
}
