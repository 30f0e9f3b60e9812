//! Values that are right in one version, and have another form in the next.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::{
    Error, Id, Instance, Logical, OwnedValue, Value,
    ifc::{
        migrate::{
            attach,
            change::ChangeKind::Changed,
            draft::Draft,
            steps::{IFC2X3, IFC4},
        },
        names::*,
    },
};

/// The labels of the rule that holds the items of a representation against its type.
pub const ITEMS_SUIT_TYPE: &[&str] = &["CorrectItemsForType", "WR24"];

pub fn true_north<V>(draft: &mut Draft<'_, V>, id: Id) -> Result<(), Error> {
    let (context, attribute) = (draft.get(id), IfcGeometricRepresentationContext::TrueNorth);
    // A subcontext derives it from its parent.
    let north =
        context.one(attribute).filter(|_| !context.is(IfcGeometricRepresentationSubContext));
    let Some(ratios) = north.and_then(in_the_plane) else { return Ok(()) };
    let north = draft.model.add(IfcDirection, [(IfcDirection::DirectionRatios, ratios.into())])?;
    let [x, y] = ratios;
    draft.amend(
        Changed,
        id,
        attribute,
        north,
        format!("it now has two dimensions: ({x:.6}, {y:.6})"),
    )
}

#[inline]
fn in_the_plane(direction: Instance<'_>) -> Option<[f64; 2]> {
    const TOLERANCE: f64 = 1e-6;
    let ratios = direction.value(IfcDirection::DirectionRatios).as_aggregate()?;
    match ratios.iter().map(Value::as_f64).collect::<Option<Vec<f64>>>()?[..] {
        // Older versions of Revit write the number of dimensions before the two ratios.
        [2.0, x, y] if (x.hypot(y) - 1.0).abs() < TOLERANCE => Some([x, y]),
        [x, y, z] if z.abs() < TOLERANCE * x.hypot(y) => Some([x, y]),
        _ => None,
    }
}

/// Priorities are only compared with each other, so their ranks say the same.
pub fn priorities<V>(draft: &mut Draft<'_, V>, id: Id) -> Result<(), Error> {
    let attributes = [
        IfcRelConnectsPathElements::RelatingPriorities,
        IfcRelConnectsPathElements::RelatedPriorities,
    ];
    let read = |attribute| -> Option<Vec<i64>> {
        draft.get(id).value(attribute).as_aggregate()?.iter().map(Value::as_i64).collect()
    };
    let [Some(relating), Some(related)] = attributes.map(read) else { return Ok(()) };
    let distinct =
        Vec::from_iter(relating.iter().chain(&related).copied().collect::<BTreeSet<_>>());
    for (attribute, old) in attributes.into_iter().zip([relating, related]) {
        let rank = |priority: &i64| distinct.partition_point(|lower| lower < priority) as i64;
        let ranks: Vec<i64> = old.iter().map(rank).collect();
        if ranks != old {
            let message =
                format!("{old:?} is now {ranks:?}, within 0 to 100 and in the same order");
            draft.amend(Changed, id, attribute, ranks, message)?;
        }
    }
    Ok(())
}

/// An opening or a projection is where the element is that has it.
pub fn contained_features<V>(draft: &mut Draft<'_, V>, features: &[Id]) -> Result<(), Error> {
    let hosts = [any::VoidsElements, any::ProjectsElements];
    let (mut hosted, mut containments) = (FxHashSet::default(), BTreeSet::new());
    for &id in features {
        let feature = draft.get(id);
        if hosts.iter().any(|host| feature.one(host).is_some()) {
            hosted.insert(id);
            containments
                .extend(feature.many(any::ContainedInStructure).map(|listing| listing.index));
            let message = "it is no longer listed there, and follows the element that has it";
            draft.note(Changed, id, Some(any::ContainedInStructure.name()), message);
        }
    }
    for index in containments {
        let containment = draft.model.scope().instance(index).to_id();
        attach::take_out(draft, containment, any::RelatedElements, |id| hosted.contains(&id))?;
    }
    Ok(())
}

#[inline]
pub fn representation_identifier(representation: Instance<'_>) -> Option<OwnedValue> {
    let context = representation.one(IfcRepresentation::ContextOfItems)?;
    let of_context = (context.text(IfcRepresentationContext::ContextIdentifier))
        .filter(|_| context.is(IfcGeometricRepresentationSubContext));
    let of_type = match representation.text(IfcRepresentation::RepresentationType) {
        Some("BoundingBox") => "Box",
        Some("Annotation2D" | "Curve2D" | "GeometricCurveSet" | "GeometricSet") => "Annotation",
        _ => "Body",
    };
    Some(of_context.unwrap_or(of_type).into())
}

/// Gives a representation the narrowest type that the new version's own rule allows for its items.
pub fn representation_type<V>(draft: &mut Draft<'_, V>, id: Id) -> Result<(), Error> {
    const TYPES: [&str; 17] = [
        "Brep",
        "SweptSolid",
        "AdvancedSweptSolid",
        "Clipping",
        "CSG",
        "SolidModel",
        "Tessellation",
        "SurfaceModel",
        "SurfaceOrSolidModel",
        "MappedRepresentation",
        "BoundingBox",
        "Curve2D",
        "Curve3D",
        "Curve",
        "GeometricCurveSet",
        "GeometricSet",
        "Annotation2D",
    ];
    let (representation, attribute) = (draft.get(id), IfcRepresentation::RepresentationType);
    let rules = &representation.layout().rules;
    let rule =
        rules.iter().map(|&(_, rule)| rule).find(|rule| ITEMS_SUIT_TYPE.contains(&rule.label));
    let has_items = representation.many(IfcRepresentation::Items).next().is_some();
    let old = representation.text(attribute).filter(|_| has_items).map(str::to_owned);
    let (Some(rule), Some(old)) = (rule, old) else { return Ok(()) };
    for candidate in TYPES {
        draft.model.put(id, attribute, candidate)?;
        if rule.evaluate(Value::Instance(draft.get(id))) == Logical::True {
            let message = format!("{old:?} is now {candidate:?}, which suits its items");
            draft.note(Changed, id, Some(attribute.name()), message);
            return Ok(());
        }
    }
    draft.model.put(id, attribute, old)
}

/// IFC2X3's rule lets a type pass that it does not know, but a program that reads it may not.
pub fn tessellations<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    if !draft.step.goes(IFC4, IFC2X3) {
        return Ok(());
    }
    let is_unknown = |shape: &Instance<'_>| {
        let name = shape.text(IfcRepresentation::RepresentationType);
        matches!(name, Some("Tessellation" | "SurfaceOrSolidModel" | "AdvancedBrep"))
    };
    let shapes = draft.model.scope().all(IfcShapeRepresentation).filter(is_unknown);
    let ids: Vec<Id> = shapes.map(Instance::to_id).collect();
    ids.into_iter().try_for_each(|id| representation_type(draft, id))
}
