//! Layers. IFC2X3 puts any representation or item on one, and IFC4 only what is drawn.

use rustc_hash::FxHashSet;

use crate::{
    Error, Id, Instance, OwnedValue,
    ifc::{
        migrate::{change::ChangeKind::Changed, draft::Draft, keep},
        names::*,
    },
};

static ITEMS: &AttributeKey = IfcPresentationLayerAssignment::AssignedItems;

pub fn geometry_only<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    let mut named = FxHashSet::default();
    for layer in draft.originals(IfcPresentationLayerAssignment) {
        let is_allowed = |item: Instance<'_>| {
            item.is(IfcGeometricRepresentationItem)
                || item.is(IfcMappedItem)
                || item.is(IfcShapeRepresentation) && !layer.is(IfcPresentationLayerWithStyle)
        };
        let Some(id) = draft.successor(layer).filter(|_| !layer.many(ITEMS).all(is_allowed)) else {
            continue;
        };
        let (mut drawn, mut undrawn) = (Vec::new(), Vec::new());
        for given in layer.many(ITEMS) {
            let is_opened = given.is(IfcRepresentation) && !is_allowed(given);
            let items: Vec<_> = if is_opened {
                given.many(IfcRepresentation::Items).collect()
            } else {
                vec![given]
            };
            for item in items {
                let item = item.one(IfcStyledItem::Item).unwrap_or(item);
                if is_allowed(item) { drawn.push(item) } else { undrawn.push(given) }
            }
        }

        let mut seen = FxHashSet::default();
        let items: Vec<Id> = (drawn.into_iter().filter(|&item| seen.insert(item.index)))
            .filter_map(|item| draft.successor(item))
            .collect();
        if items.is_empty() {
            draft.discard(Changed, id, "nothing on it is geometry");
        } else {
            draft.amend(Changed, id, ITEMS, items, "a representation is now given by its items")?;
        }
        undrawn.dedup();
        for given in undrawn {
            let message = format!(
                "#{} holds no geometry, so its product now has the layer's name as a property",
                given.number()
            );
            draft.note(Changed, id, Some(ITEMS.name()), message);
            let Some(name) = layer.label() else { continue };
            for product in
                products(given).into_iter().filter(|&product| named.insert(product.index))
            {
                keep::keep(draft, product, "Layer", OwnedValue::typed(IfcLabel.name(), name));
            }
        }
    }
    Ok(())
}

/// The products that have a representation, or an item of one.
#[inline]
fn products(given: Instance<'_>) -> Vec<Instance<'_>> {
    let representations: Vec<_> =
        if given.is(IfcRepresentation) { vec![given] } else { given.referrers().collect() };
    (representations.into_iter())
        .flat_map(|shape| shape.many(IfcRepresentation::OfProductRepresentation))
        .flat_map(|shapes| shapes.many(IfcProductDefinitionShape::ShapeOfProduct))
        .collect()
}
