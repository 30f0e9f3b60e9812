//! The conversion to a map, as the two property sets that buildingSMART recommends for IFC2X3,
//! and back.

use crate::{
    Error, Id, Instance, OwnedValue, Value,
    data::schema::Attribute,
    ifc::{
        graph::{map_sets::MapSets, units::Unit},
        migrate::{
            change::ChangeKind::Changed,
            draft::{Draft, Kept},
            keep, restore,
        },
        names::*,
    },
};

pub fn to_properties<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    let project = draft.originals(IfcProject).next().and_then(|project| draft.successor(project));
    let (Some(project), Some(first)) = (project, draft.originals(IfcMapConversion).next()) else {
        return Ok(());
    };
    let Some(crs) = first.one(IfcMapConversion::TargetCRS) else { return Ok(()) };
    let attributes = keep_values(draft, project, MapSets::CONVERSION, first);
    // A model has one for each of its contexts, and a project has room for one.
    let values = |conversion: Instance<'_>| -> Vec<OwnedValue> {
        conversion.values().skip(1).map(OwnedValue::from).collect()
    };
    for conversion in
        draft.originals(IfcMapConversion).filter(|&other| values(other) == values(first))
    {
        draft.absorb(conversion, &[IfcMapConversion::SourceCRS, IfcMapConversion::TargetCRS]);
        attributes.iter().for_each(|attribute| draft.place_attribute(conversion, attribute));
    }

    let set = MapSets::SYSTEM;
    for attribute in keep_values(draft, project, set, crs) {
        draft.place_attribute(crs, attribute);
    }
    draft.absorb(crs, &[]);
    if let Some(name) = crs.one(IfcProjectedCRS::MapUnit).and_then(unit_name) {
        let value = OwnedValue::typed(IfcLabel.name(), name);
        let name = IfcProjectedCRS::MapUnit.name();
        draft.kept.push(Kept { owner: project, set: set.to_owned(), name, value });
        draft.place(crs, &[IfcProjectedCRS::MapUnit]);
    }
    Ok(())
}

/// The sets stay as they are unless they have all that the entities demand.
pub fn from_properties<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    let Some(sets) = MapSets::of(draft.old) else { return Ok(()) };
    let is_of_model = |context: &Instance<'_>| {
        !context.is(IfcGeometricRepresentationSubContext)
            && context.integer(IfcGeometricRepresentationContext::CoordinateSpaceDimension)
                == Some(3)
    };
    let context = draft.originals(IfcGeometricRepresentationContext).find(is_of_model);
    let (Some(context), Some(system)) = (context.and_then(|old| draft.successor(old)), sets.system)
    else {
        return Ok(());
    };
    let offsets = [
        IfcMapConversion::Eastings,
        IfcMapConversion::Northings,
        IfcMapConversion::OrthogonalHeight,
    ];
    let is_complete = offsets.iter().all(|offset| sets.number(offset).is_some())
        && sets.text(IfcCoordinateReferenceSystem::Name).is_some();
    let unit = sets.unit();
    let is_in_metres = unit.as_ref().is_some_and(|unit| unit.conversion() == Some(Unit::SI));
    let names_unit = unit.is_some() || sets.text(IfcProjectedCRS::MapUnit).is_some();
    if !is_complete || (names_unit && !is_in_metres) {
        return Ok(());
    }

    let target = draft.model.add(IfcProjectedCRS, [])?;
    if is_in_metres {
        let metre = [(IfcNamedUnit::UnitType, "LENGTHUNIT"), (IfcSIUnit::Name, "METRE")];
        let metre =
            draft.model.add(IfcSIUnit, metre.map(|(key, item)| (key, OwnedValue::item(item))))?;
        draft.model.put(target, IfcProjectedCRS::MapUnit, metre)?;
    }
    let ends = [
        (IfcMapConversion::SourceCRS, context.into()),
        (IfcMapConversion::TargetCRS, target.into()),
    ];
    let conversion = draft.model.add(IfcMapConversion, ends)?;
    draft.note(Changed, conversion, None, format!("it takes the place of {}", MapSets::CONVERSION));
    restore::values(draft, sets.conversion, conversion)?;
    restore::values(draft, system, target)
}

/// Gives the attributes whose values could be kept.
fn keep_values<V>(
    draft: &mut Draft<'_, V>,
    owner: Id,
    set: &str,
    instance: Instance<'_>,
) -> Vec<&'static Attribute> {
    let mut attributes = Vec::new();
    for (&attribute, value) in instance.attributes().iter().zip(instance.values()) {
        if let Some(value) =
            keep::as_property(value, attribute.ty, instance.schema(), draft.schema())
        {
            draft.kept.push(Kept { owner, set: set.to_owned(), name: attribute.name, value });
            attributes.push(attribute);
        }
    }
    attributes
}

#[inline]
fn unit_name(unit: Instance<'_>) -> Option<String> {
    match (unit.item(IfcSIUnit::Prefix), unit.value(any::Name)) {
        (Some(prefix), Value::Item(name)) => Some(format!("{prefix}{name}")),
        (_, Value::Item(name) | Value::String(name)) => Some(name.to_owned()),
        _ => None,
    }
}
