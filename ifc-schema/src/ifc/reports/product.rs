//! The nearest product of each finding: what a user can select in a modelling tool.
//!
//! One search spreads from all products at once. It follows references, and goes against them only
//! to what attaches something to an instance, such as a relationship or a style. It never steps
//! sideways to what a relationship or a layer merely lists too, nor into what belongs to the whole
//! model. It visits each instance and each reference once, so a cycle cannot hold it.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::words::shortened;
use crate::{Finding, GlobalId, Instance, Report, data::store::Scope, ifc::names::*};

pub struct Product {
    pub number: u64,
    pub entity: String,
    pub name: Option<String>,
    /// `None` unless it is well formed.
    pub global_id: Option<String>,
    /// Where its placement is, in metres.
    pub origin: Option<[f64; 3]>,
    pub is_space: bool,
    pub is_opening: bool,
}

pub struct Products {
    products: Vec<Product>,
    /// By finding.
    places: Vec<Option<u32>>,
}

impl Products {
    pub fn of<'m>(report: &Report, scope: &'m Scope<'m>) -> Self {
        let subjects = Vec::from_iter(report.iter().map(|finding| subject(&finding, scope)));
        let needs_search = subjects.iter().flatten().any(|instance| !instance.is(IfcProduct));
        let nearest = needs_search.then(|| nearest_products(scope));
        let metre = std::cell::LazyCell::new(|| {
            crate::properties::Units::of(scope).of_measure(IfcLengthMeasure.name())
        });

        let (mut products, mut known) = (Vec::new(), FxHashMap::default());
        let mut place_of = |instance: Instance<'m>| {
            let index = match &nearest {
                Some(nearest) => nearest[instance.index as usize]?,
                None => instance.index,
            };
            Some(*known.entry(index).or_insert_with(|| {
                let product = scope.instance(index);
                let origin = placement_origin(product).zip(*metre);
                let origin = origin.map(|(origin, unit)| origin.map(|length| unit.to_si(length)));
                products.push(Product::new(product, origin));
                products.len() as u32 - 1
            }))
        };
        let places = subjects.into_iter().map(|instance| place_of(instance?)).collect();
        Self { products, places }
    }

    /// `position` is that of a finding in the report.
    pub fn get(&self, position: usize) -> Option<&Product> {
        Some(&self.products[self.places[position]? as usize])
    }
}

impl Product {
    fn new(product: Instance<'_>, origin: Option<[f64; 3]>) -> Self {
        Self {
            number: product.number(),
            entity: product.entity_name().to_owned(),
            name: product.label().map(shortened),
            global_id: well_formed_id(product).map(str::to_owned),
            origin,
            is_space: product.is(IfcSpace),
            is_opening: product.is(IfcOpeningElement),
        }
    }

    /// As in `#22 IfcDoor "Entrance"`.
    pub fn label(&self) -> String {
        let name = self.name.as_ref().map(|name| format!(" \"{name}\"")).unwrap_or_default();
        format!("#{} {}{name}", self.number, self.entity)
    }
}

pub fn well_formed_id(instance: Instance<'_>) -> Option<&str> {
    instance.guid().filter(|id| GlobalId::fault(id).is_none())
}

/// The instance that a finding is about. Of two with one number, the number leads to the first.
pub fn subject<'m>(finding: &Finding, scope: &'m Scope<'m>) -> Option<Instance<'m>> {
    let is_meant = |instance: &Instance<'_>| {
        Some(instance.number()) == finding.number
            && Some(instance.entity_name()) == finding.entity.as_deref()
            && instance.guid() == finding.global_id.as_deref()
    };
    let store = scope.store();
    let by_id = || store.with_global_id(finding.global_id.as_deref()?).next();
    let meant = |index: Option<u32>| index.map(|index| scope.instance(index)).filter(is_meant);
    meant(store.find(finding.number?)).or_else(|| meant(by_id()))
}

/// Real chains of placements are short. Following long ones for each product would take long.
fn placement_origin(product: Instance<'_>) -> Option<[f64; 3]> {
    const LONGEST_CHAIN: usize = 32;
    let first = product.one(IfcProduct::ObjectPlacement);
    let mut chain =
        std::iter::successors(first, |local| local.one(IfcLocalPlacement::PlacementRelTo));
    if chain.nth(LONGEST_CHAIN).is_some() {
        return None;
    }
    product.world_placement().map(|placement| placement.origin())
}

/// The lists whose members have nothing to do with each other.
static SIDE_BY_SIDE: [&AttributeKey; 2] =
    [any::RelatedObjects, IfcPresentationLayerAssignment::AssignedItems];

/// The index of the nearest product, by the index of each instance.
fn nearest_products<'m>(scope: &'m Scope<'m>) -> Vec<Option<u32>> {
    let (store, attachments, model_wide) = (scope.store(), attachments(scope), model_wide(scope));
    let mut nearest = vec![None; store.heads.len()];
    let mut waiting: VecDeque<u32> = scope.all(IfcProduct).map(|product| product.index).collect();
    for &index in &waiting {
        nearest[index as usize] = Some(index);
    }
    while let Some(index) = waiting.pop_front() {
        let product = nearest[index as usize];
        let mut reach = |other: u32| {
            if nearest[other as usize].is_none() && !model_wide.contains(&other) {
                nearest[other as usize] = product;
                waiting.push_back(other);
            }
        };
        let instance = scope.instance(index);
        let list = SIDE_BY_SIDE.into_iter().find(|list| instance.has(list));
        let skipped = list.and_then(|list| instance.layout().member(list.name())?.slot);
        for (slot, value) in store.values(index).iter().enumerate() {
            if Some(slot) != skipped {
                store.targets(value.get(), &mut reach);
            }
        }
        attachments.get(&index).into_iter().flatten().copied().for_each(reach);
    }
    nearest
}

/// What belongs to the whole model, and not to the first product that happens to refer to it.
fn model_wide<'m>(scope: &'m Scope<'m>) -> FxHashSet<u32> {
    let entities =
        [IfcProject, IfcContext, IfcRepresentationContext, IfcOwnerHistory, IfcClassification];
    let units = scope.all(IfcUnitAssignment).flat_map(|all| all.many(IfcUnitAssignment::Units));
    let instances = entities.into_iter().flat_map(|entity| scope.all(entity));
    instances.chain(units).map(|instance| instance.index).collect()
}

/// For each instance, those that refer to it in order to say something about it.
fn attachments<'m>(scope: &'m Scope<'m>) -> FxHashMap<u32, Vec<u32>> {
    let mut attachments = FxHashMap::<u32, Vec<u32>>::default();
    for relationship in scope.all(IfcRelationship) {
        let mut attach = |target| attachments.entry(target).or_default().push(relationship.index);
        scope.store().all_targets(relationship.index, &mut |target| {
            if scope.instance(target).is(IfcProduct) {
                attach(target);
            }
        });
        let related = relationship.many(any::RelatedObjects);
        related.filter(|object| !object.is(IfcProduct)).for_each(|object| attach(object.index));
    }
    let resources = [
        (IfcStyledItem, IfcStyledItem::Item),
        (IfcPresentationLayerAssignment, IfcPresentationLayerAssignment::AssignedItems),
        (IfcShapeAspect, IfcShapeAspect::PartOfProductDefinitionShape),
        (IfcIndexedColourMap, IfcIndexedColourMap::MappedTo),
        (IfcIndexedTextureMap, IfcIndexedTextureMap::MappedTo),
        (IfcTextureMap, IfcTextureMap::MappedTo),
        (
            IfcMaterialDefinitionRepresentation,
            IfcMaterialDefinitionRepresentation::RepresentedMaterial,
        ),
        (IfcMaterialProperties, IfcMaterialProperties::Material),
        (IfcProfileProperties, IfcProfileProperties::ProfileDefinition),
    ];
    for (entity, attribute) in resources {
        for resource in scope.all(entity) {
            for target in resource.many(attribute) {
                attachments.entry(target.index).or_default().push(resource.index);
            }
        }
    }
    attachments
}
