//! The conversion to a map, as the two property sets that buildingSMART recommends for IFC2X3.

use crate::{
    Error, Id, Instance, OwnedValue, Value,
    data::schema::Attribute,
    ifc::{
        migrate::{
            draft::{Draft, Kept},
            keep,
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
    let attributes = keep_values(draft, project, "ePSet_MapConversion", first);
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

    let set = "ePSet_ProjectedCRS";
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

fn unit_name(unit: Instance<'_>) -> Option<String> {
    match (unit.item(IfcSIUnit::Prefix), unit.value(any::Name)) {
        (Some(prefix), Value::Item(name)) => Some(format!("{prefix}{name}")),
        (_, Value::Item(name) | Value::String(name)) => Some(name.to_owned()),
        _ => None,
    }
}
