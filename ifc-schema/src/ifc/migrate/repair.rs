//! What the rules of the new version demand and the model can supply.

use rustc_hash::FxHashSet;

use super::{
    Change,
    ChangeKind::{self, Changed, Invented},
};
use crate::{
    Error, GlobalId, Instance, Logical, Model, OwnedValue, Value,
    data::{schema::Rule, store::Scope},
    ifc::names::*,
};

/// A new value for an attribute of an instance.
struct Repair<'m> {
    kind: ChangeKind,
    instance: Instance<'m>,
    attribute: &'static AttributeKey,
    value: New,
    message: &'static str,
}

enum New {
    Value(OwnedValue),
    /// An entity, and the one attribute to give its new instance.
    Instance(&'static TypeKey, &'static AttributeKey, OwnedValue),
}

type Mend = fn(Instance<'_>) -> Option<Vec<Repair<'_>>>;

/// Each entity with the label of a rule, and what mends an instance that fails it.
static REPAIRS: [(&TypeKey, &str, Mend); 10] = [
    (IfcCurveStyle, "IdentifiableCurveStyle", |it| {
        let width = New::Value(OwnedValue::typed(IfcDescriptiveMeasure.name(), "by layer"));
        one(
            Invented,
            it,
            IfcCurveStyle::CurveWidth,
            width,
            "a style must say something, so it is now \"by layer\"",
        )
    }),
    (IfcElementType, "CorrectPredefinedType", |it| user_defined(it, IfcElementType::ElementType)),
    (IfcGeometricRepresentationContext, "North2D", true_north),
    (IfcObject, "CorrectPredefinedType", |it| user_defined(it, IfcObject::ObjectType)),
    (IfcObject, "UniquePropertySetNames", set_names),
    (IfcOwnerHistory, "CorrectChangeAction", |it| {
        let date = New::Value(it.value(IfcOwnerHistory::CreationDate).into());
        one(
            Invented,
            it,
            IfcOwnerHistory::LastModifiedDate,
            date,
            "ChangeAction needs it, and it is now the CreationDate",
        )
    }),
    (IfcPresentationLayerWithStyle, "ApplicableOnlyToItems", layer_items),
    (IfcRelSpaceBoundary, "CorrectPhysOrVirt", virtual_element),
    (IfcShapeRepresentation, "CorrectItemsForType", representation_type),
    (IfcTypeObject, "UniquePropertySetNames", set_names),
];

pub fn repair<V>(model: &mut Model<V>, changes: &mut Vec<Change>) -> Result<(), Error> {
    let (mut edits, mut done) = (Vec::new(), FxHashSet::default());
    for Repair { kind, instance, attribute, value, message } in needed(model.scope()) {
        if done.insert((instance.index, attribute.name())) {
            changes.push(Change::new(kind, instance, Some(attribute.name()), message.to_owned()));
            edits.push((instance.to_id(), attribute, value));
        }
    }
    for (id, attribute, value) in edits {
        let value = match value {
            New::Value(value) => value,
            New::Instance(entity, attribute, value) => {
                model.add(entity, [(attribute, value)])?.into()
            }
        };
        model.put(id, attribute, value)?;
    }
    Ok(())
}

fn needed<'m>(scope: &'m Scope<'m>) -> impl Iterator<Item = Repair<'m>> {
    let store = scope.store();
    let mut by_kind: Vec<Vec<(&Rule, Mend)>> = vec![Vec::new(); store.kinds.len()];
    for (kind, _) in store.kind_counts() {
        let layout = store.kinds.layout(kind);
        let applies = |entity: &TypeKey| entity.covers(&store.kinds, kind);
        for &(_, label, mend) in REPAIRS.iter().filter(|it| applies(it.0)) {
            let rules = layout.rules.iter().filter(|it| it.1.label == label);
            by_kind[usize::from(kind.0)].extend(rules.map(|it| (it.1, mend)));
        }
    }
    // Built here, it has all threads; on first use, it would keep the others waiting.
    store.build_inverses();
    let blocks = store.blocks().map(|range| {
        let mut repairs = Vec::new();
        for index in store.live(range) {
            for (rule, mend) in &by_kind[usize::from(store.kind(index).0)] {
                let instance = scope.instance(index);
                // An unset element does not break this rule, but is not allowed either.
                if rule.label == "CorrectPhysOrVirt"
                    || rule.evaluate(Value::Instance(instance)) == Logical::False
                {
                    repairs.extend(mend(instance).into_iter().flatten());
                }
            }
        }
        repairs
    });
    blocks.into_iter().flatten()
}

fn one<'m>(
    kind: ChangeKind,
    instance: Instance<'m>,
    attribute: &'static AttributeKey,
    value: New,
    message: &'static str,
) -> Option<Vec<Repair<'m>>> {
    Some(vec![Repair { kind, instance, attribute, value, message }])
}

fn user_defined<'m>(
    instance: Instance<'m>,
    attribute: &'static AttributeKey,
) -> Option<Vec<Repair<'m>>> {
    let name = instance.label().filter(|_| matches!(instance.value(attribute), Value::Unset))?;
    one(
        Invented,
        instance,
        attribute,
        New::Value(name.into()),
        "USERDEFINED needs it, and it is now the Name",
    )
}

fn true_north(context: Instance<'_>) -> Option<Vec<Repair<'_>>> {
    let north = context
        .one(IfcGeometricRepresentationContext::TrueNorth)
        .filter(|_| !context.is(IfcGeometricRepresentationSubContext))?;
    let ratios: Vec<f64> = north
        .value(IfcDirection::DirectionRatios)
        .as_aggregate()?
        .iter()
        .filter_map(Value::as_f64)
        .collect();
    let [x, y, 0.0] = ratios[..] else { return None };
    one(
        Changed,
        context,
        IfcGeometricRepresentationContext::TrueNorth,
        New::Instance(IfcDirection, IfcDirection::DirectionRatios, [x, y].into()),
        "it now has two dimensions",
    )
}

/// Sets are often shared, so merging them would give other objects properties that they lack.
fn set_names(object: Instance<'_>) -> Option<Vec<Repair<'_>>> {
    let (mut names, mut sets) = (FxHashSet::default(), FxHashSet::default());
    let named = object
        .own_sets()
        .filter(|it| it.is(IfcPropertySet) && sets.insert(it.index))
        .filter_map(|it| Some((it, it.label()?)));
    let message = "an object has two sets of this name, so it now ends in its number";
    let rename =
        |(set, name): (Instance<'_>, &str)| New::Value(format!("{name} ({})", set.number()).into());
    Some(
        named
            .filter(|it| !names.insert(it.1))
            .map(|it| Repair {
                kind: Invented,
                instance: it.0,
                attribute: IfcRoot::Name,
                value: rename(it),
                message,
            })
            .collect(),
    )
}

fn layer_items(layer: Instance<'_>) -> Option<Vec<Repair<'_>>> {
    let mut seen = FxHashSet::default();
    let items = layer.many(IfcPresentationLayerAssignment::AssignedItems).flat_map(|it| {
        if it.is(IfcRepresentation) {
            it.many(IfcRepresentation::Items).collect()
        } else {
            vec![it]
        }
    });
    let items = New::Value(items.filter(|it| seen.insert(it.index)).map(Instance::to_id).collect());
    one(
        Changed,
        layer,
        IfcPresentationLayerAssignment::AssignedItems,
        items,
        "each representation is now given by its items",
    )
}

fn virtual_element(boundary: Instance<'_>) -> Option<Vec<Repair<'_>>> {
    if !matches!(boundary.value(IfcRelSpaceBoundary::RelatedBuildingElement), Value::Unset) {
        return None;
    }
    // Nothing can stand for a physical element that the model does not have.
    boundary.item(IfcRelSpaceBoundary::PhysicalOrVirtualBoundary).filter(|&it| it != "PHYSICAL")?;
    let guid = GlobalId::derived(&format!("{:?} {} element", boundary.guid(), boundary.number()));
    let element = New::Instance(IfcVirtualElement, IfcRoot::GlobalId, guid.to_string().into());
    one(
        Invented,
        boundary,
        IfcRelSpaceBoundary::RelatedBuildingElement,
        element,
        "it must be set, and is now a new IfcVirtualElement",
    )
}

/// IFC4 divides some types of representation more finely than IFC2X3 does.
fn representation_type(representation: Instance<'_>) -> Option<Vec<Repair<'_>>> {
    static TYPES: [(&str, &[&TypeKey], &str); 6] = [
        ("SweptSolid", &[IfcSweptAreaSolid, IfcSweptDiskSolid], "AdvancedSweptSolid"),
        ("SweptSolid", &[IfcSolidModel], "SolidModel"),
        ("AdvancedSweptSolid", &[IfcSolidModel], "SolidModel"),
        ("Brep", &[IfcSolidModel], "SolidModel"),
        ("Clipping", &[IfcBooleanResult, IfcCsgSolid, IfcCsgPrimitive3D], "CSG"),
        ("Curve2D", &[IfcCurve], "Curve"),
    ];
    let old = representation.text(IfcRepresentation::RepresentationType)?;
    let suits = |entities: &[&TypeKey]| {
        representation
            .many(IfcRepresentation::Items)
            .all(|item| entities.iter().any(|entity| item.is(entity)))
    };
    let new = New::Value(TYPES.iter().find(|it| it.0 == old && suits(it.1))?.2.into());
    one(
        Changed,
        representation,
        IfcRepresentation::RepresentationType,
        new,
        "it is now the type that the new version has for these items",
    )
}
