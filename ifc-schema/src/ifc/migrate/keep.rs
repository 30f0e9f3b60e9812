//! Values without an attribute in the new version, kept as properties of their object.

use crate::{
    Error, GlobalId, Id, Model, OwnedValue, Value,
    data::schema::{Schema, Type},
    ifc::names::*,
};

pub struct Kept {
    /// The index of the object.
    pub owner: u32,
    pub name: &'static str,
    pub value: OwnedValue,
}

/// The value as an `IfcValue`, if it can be one.
pub fn as_property(
    value: Value<'_>,
    ty: Type,
    old: &Schema,
    new: &'static Schema,
) -> Option<OwnedValue> {
    let is_value = |name: &&str| {
        new.find(name)
            .zip(IfcValue.find(new))
            .is_some_and(|(id, select)| new.layout(id).selects.contains(select))
    };
    let declared = if let Type::Named(id) = ty { Some(old.declaration(id).name()) } else { None };
    let plain = match value {
        Value::Typed(typed) => return Some(value.into()).filter(|_| is_value(&typed.type_name())),
        Value::Item(item) => return Some(OwnedValue::typed(IfcLabel.name(), item)),
        Value::Integer(_) => IfcInteger.name(),
        Value::Real(_) => IfcReal.name(),
        Value::Logical(it) if it.to_bool().is_some() => IfcBoolean.name(),
        Value::Logical(_) => IfcLogical.name(),
        Value::String(_) => IfcText.name(),
        _ => return None,
    };
    Some(OwnedValue::typed(declared.filter(is_value).unwrap_or(plain), value))
}

/// Gives each owner one set, named after the version that the values come from.
pub fn add_properties<V>(model: &mut Model<V>, kept: Vec<Kept>, from: &str) -> Result<(), Error> {
    let name = format!("Migrated_{from}");
    for values in kept.chunk_by(|a, b| a.owner == b.owner) {
        let owner: Id = Id::new(values[0].owner, model.store().stamp);
        let mut properties = Vec::new();
        for Kept { name, value, .. } in values {
            properties.push(model.add(
                IfcPropertySingleValue,
                [
                    (IfcProperty::Name, (*name).into()),
                    (IfcPropertySingleValue::NominalValue, value.clone()),
                ],
            )?);
        }
        let Some(instance) = model.instance(owner) else { continue };
        let existing =
            instance.read::<Value<'_>>(IfcTypeObject::HasPropertySets).map(OwnedValue::from);
        // Derived from the owner's, so that migrating twice gives the same file.
        let guid = |salt: &str| {
            (
                IfcRoot::GlobalId,
                GlobalId::derived(&format!(
                    "{:?} {} {name} {salt}",
                    instance.guid(),
                    instance.number()
                ))
                .to_string()
                .into(),
            )
        };
        let (set_guid, relation_guid) = (guid("set"), guid("relation"));
        let set = model.add(
            IfcPropertySet,
            [
                set_guid,
                (IfcRoot::Name, name.as_str().into()),
                (IfcPropertySet::HasProperties, properties.into()),
            ],
        )?;
        match existing {
            Some(OwnedValue::Aggregate(sets)) => model.put(
                owner,
                IfcTypeObject::HasPropertySets,
                [sets, vec![set.into()]].concat(),
            )?,
            Some(_) => model.put(owner, IfcTypeObject::HasPropertySets, [set])?,
            None => {
                let ends = [
                    relation_guid,
                    (IfcRelDefinesByProperties::RelatedObjects, [owner].into()),
                    (IfcRelDefinesByProperties::RelatingPropertyDefinition, set.into()),
                ];
                model.add(IfcRelDefinesByProperties, ends)?;
            }
        }
    }
    Ok(())
}
