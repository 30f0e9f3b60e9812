//! What the rules of the new version demand and the model can supply.

use super::{Change, ChangeKind};
use crate::{Error, Instance, Logical, Model, OwnedValue, Value};

/// The attribute to set, its value, and the words for the report.
type Repair = (ChangeKind, &'static str, OwnedValue, &'static str);

/// Each entity with the label of a rule, and what mends an instance that fails it.
const REPAIRS: [(&str, &str, fn(Instance<'_>) -> Option<Repair>); 5] = [
    ("IfcOwnerHistory", "CorrectChangeAction", |it| {
        let message = "ChangeAction needs it, and it is now the CreationDate";
        Some((ChangeKind::Invented, "LastModifiedDate", it.get("CreationDate")?.into(), message))
    }),
    ("IfcElementType", "CorrectPredefinedType", |it| user_defined(it, "ElementType")),
    ("IfcObject", "CorrectPredefinedType", |it| user_defined(it, "ObjectType")),
    ("IfcShapeRepresentation", "CorrectItemsForType", representation_type),
    ("IfcShapeRepresentation", "HasRepresentationIdentifier", |it| {
        let context = it.get("ContextOfItems")?.as_instance()?.stored_text("ContextIdentifier")?;
        Some((
            ChangeKind::Invented,
            "RepresentationIdentifier",
            context.into(),
            "it must be set, and is now that of the context",
        ))
    }),
];

pub fn repair<V>(model: &mut Model<V>, changes: &mut Vec<Change>) -> Result<(), Error> {
    let schema = model.store().schema();
    let repairs = REPAIRS.map(|(entity, label, mend)| (schema.find(entity), label, mend));
    let mut edits = Vec::new();
    for instance in model.instances().filter(|it| !it.layout().rules.is_empty()) {
        for (_, label, mend) in
            repairs.iter().filter(|it| it.0.is_some_and(|id| instance.has_type(id)))
        {
            let mut rules = instance.layout().rules.iter().filter(|it| it.1.label == *label);
            if rules.any(|it| it.1.evaluate(Value::Instance(instance)) == Logical::False)
                && let Some((kind, attribute, value, message)) = mend(instance)
            {
                changes.push(Change::new(kind, instance, Some(attribute), message.to_owned()));
                edits.push((instance.to_id(), attribute, value));
            }
        }
    }
    edits.into_iter().try_for_each(|(id, attribute, value)| model.set(id, attribute, value))
}

fn user_defined(instance: Instance<'_>, attribute: &'static str) -> Option<Repair> {
    let name = instance
        .stored_text("Name")
        .filter(|_| matches!(instance.get(attribute), Some(Value::Unset)))?;
    Some((
        ChangeKind::Invented,
        attribute,
        name.into(),
        "USERDEFINED needs it, and it is now the Name",
    ))
}

/// IFC4 divides some types of representation more finely than IFC2X3 does.
fn representation_type(representation: Instance<'_>) -> Option<Repair> {
    const TYPES: [(&str, &str, &str); 6] = [
        ("SweptSolid", "IfcSweptAreaSolid IfcSweptDiskSolid", "AdvancedSweptSolid"),
        ("SweptSolid", "IfcSolidModel", "SolidModel"),
        ("AdvancedSweptSolid", "IfcSolidModel", "SolidModel"),
        ("Brep", "IfcSolidModel", "SolidModel"),
        ("Clipping", "IfcBooleanResult IfcCsgSolid IfcCsgPrimitive3D", "CSG"),
        ("Curve2D", "IfcCurve", "Curve"),
    ];
    let (old, items) = (
        representation.stored_text("RepresentationType")?,
        representation.get("Items")?.as_aggregate()?,
    );
    let suits = |entities: &str| {
        items.iter().all(|item| {
            entities.split(' ').any(|it| item.as_instance().is_some_and(|item| item.is_of(it)))
        })
    };
    let new = TYPES.iter().find(|it| it.0 == old && suits(it.1))?.2;
    Some((
        ChangeKind::Changed,
        "RepresentationType",
        new.into(),
        "it is now the type that the new version has for these items",
    ))
}
