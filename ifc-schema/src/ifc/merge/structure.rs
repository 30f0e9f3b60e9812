//! One spatial structure, in which every product stays where it is.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Merge, Warning, metres_per_unit, title};
use crate::{
    Error, Instance, Model, OwnedValue,
    data::store::Scope,
    ifc::{graph::Placement, names::*},
};

/// In metres.
const NEAR: f64 = 1e-3;

impl<V> Merge<'_, V> {
    /// Afterwards a joined object has its twin's GlobalId, so that comparisons take them as one.
    pub(super) fn join_structure(&mut self) -> Result<(), Error> {
        let mut pairing = Pairing {
            own: Side::of(self.own),
            incoming: Side::of(&self.incoming),
            taken: self.joined.values().copied().collect(),
            joined: &mut self.joined,
        };
        pairing.by_global_id();
        pairing.equal_storeys();
        pairing.wholes();
        pairing.namesakes();

        let mut renamed = Vec::new();
        for (&index, &twin) in &self.joined {
            let [object, twin] =
                [self.incoming.scope().instance(index), self.own.scope().instance(twin)];
            if object.guid() != twin.guid() {
                renamed.push((object.to_id(), OwnedValue::from(twin.guid())));
                if is_spatial(object) {
                    let what = format!("{} is joined with it", title(object));
                    self.warnings.push(Warning::about(twin, what));
                }
            }
        }
        let mut renamed = renamed.into_iter();
        renamed.try_for_each(|(object, id)| self.incoming.put(object, IfcRoot::GlobalId, id))
    }

    /// Makes what is placed relative to a joined product relative to its twin, without moving it.
    pub(super) fn join_placements(&mut self) -> Result<(), Error> {
        let (mut pairs, mut shifts) = (BTreeMap::new(), Vec::new());
        for (&index, &twin) in &self.joined {
            let products = [self.incoming.scope().instance(index), self.own.scope().instance(twin)];
            let [Some(placement), Some(target)] =
                products.map(|product| product.one(IfcProduct::ObjectPlacement))
            else {
                continue;
            };
            if !pairs.contains_key(&placement.index)
                && let Some(moves) = moves(placement, target)
            {
                pairs.insert(placement.index, target.index);
                let outer = placement.to_id();
                shifts.extend(moves.into_iter().map(|(inner, to)| (inner.to_id(), outer, to)));
            }
        }
        self.joined.append(&mut pairs);
        let mut shifts = shifts.into_iter();
        shifts.try_for_each(|(inner, outer, to)| self.incoming.reposition(inner, Some(outer), to))
    }
}

/// The new positions of the placements within `placement`, if `target` can take its place.
fn moves<'m>(
    placement: Instance<'m>,
    target: Instance<'_>,
) -> Option<Vec<(Instance<'m>, Placement)>> {
    let is_spatial = target.one(IfcLocalPlacement::RelativePlacement)?.is(IfcAxis2Placement3D);
    let (from, to) =
        (Placement::of_object_placement(placement)?, Placement::of_object_placement(target)?);
    let shift = from.relative_to(to);
    if shift.is_near(&Placement::WORLD, 1e-9) {
        return is_spatial.then(Vec::new);
    }
    if !is_spatial || placement.many(IfcObjectPlacement::PlacesObject).count() > 1 {
        return None;
    }
    let moved = |inner: Instance<'m>| {
        let position = Placement::of_axes(inner.one(IfcLocalPlacement::RelativePlacement)?)?;
        Some((inner, position.within(shift))).filter(|(_, position)| position.is_finite())
    };
    placement.many(IfcObjectPlacement::ReferencedByPlacements).map(moved).collect()
}

pub fn is_spatial(object: Instance<'_>) -> bool {
    object.has(any::ContainsElements)
}

/// The spatial elements of one model.
struct Side<'m> {
    scope: &'m Scope<'m>,
    elements: Vec<Instance<'m>>,
    metres_per_unit: f64,
    has_one_building: bool,
}

impl<'m> Side<'m> {
    fn of<V>(model: &'m Model<V>) -> Self {
        Self {
            scope: model.scope(),
            elements: model
                .scope()
                .all(IfcProduct)
                .filter(|&product| is_spatial(product))
                .collect(),
            metres_per_unit: metres_per_unit(model),
            has_one_building: model.scope().all(IfcBuilding).count() == 1,
        }
    }

    fn storeys(&self) -> impl Iterator<Item = Instance<'m>> {
        self.elements.iter().copied().filter(|element| element.is(IfcBuildingStorey))
    }

    fn place(&self, element: Instance<'_>) -> Option<Placement> {
        Some(element.world_placement()?.scaled(self.metres_per_unit))
    }

    fn elevation(&self, storey: Instance<'_>) -> f64 {
        let stated = || Some(storey.real(IfcBuildingStorey::Elevation)? * self.metres_per_unit);
        self.place(storey).map(|place| place.origin()[2]).or_else(stated).unwrap_or(0.0)
    }
}

/// Finds the twins of spatial elements. No element has more than one.
struct Pairing<'m, 'j> {
    own: Side<'m>,
    incoming: Side<'m>,
    joined: &'j mut BTreeMap<u32, u32>,
    taken: FxHashSet<u32>,
}

impl<'m> Pairing<'m, '_> {
    fn are_free(&self, element: Instance<'_>, twin: Instance<'_>) -> bool {
        element.kind == twin.kind
            && !self.joined.contains_key(&element.index)
            && !self.taken.contains(&twin.index)
    }

    /// Without one GlobalId, nothing says that a shape, such as a site's terrain, may be given up.
    fn may_join(&self, element: Instance<'_>, twin: Instance<'_>) -> bool {
        self.are_free(element, twin) && element.one(IfcProduct::Representation).is_none()
    }

    fn join(&mut self, element: Instance<'_>, twin: Instance<'_>) {
        self.joined.insert(element.index, twin.index);
        self.taken.insert(twin.index);
    }

    /// The own elements by a text of theirs.
    fn index(
        &self,
        text: fn(Instance<'m>) -> Option<&'m str>,
    ) -> FxHashMap<Option<&'m str>, Vec<Instance<'m>>> {
        let mut index: FxHashMap<_, Vec<_>> = FxHashMap::default();
        self.own.elements.iter().for_each(|&twin| index.entry(text(twin)).or_default().push(twin));
        index
    }

    fn by_global_id(&mut self) {
        let by_id = self.index(Instance::guid);
        for element in self.incoming.elements.clone() {
            let mut twins = by_id.get(&element.guid()).into_iter().flatten();
            if let Some(&twin) =
                twins.find(|twin| twin.guid().is_some() && self.are_free(element, **twin))
            {
                self.join(element, twin);
            }
        }
    }

    /// Those with one name and one elevation, unless they are in buildings that are told apart.
    fn equal_storeys(&mut self) {
        let by_name = self.index(Instance::label);
        for storey in Vec::from_iter(self.incoming.storeys()) {
            let elevation = self.incoming.elevation(storey);
            let is_equal = |twin: &&Instance<'m>| {
                self.may_join(storey, **twin)
                    && self.may_be_one_building(storey.whole(), twin.whole())
                    && (self.own.elevation(**twin) - elevation).abs() <= NEAR
            };
            if let Some(&twin) = by_name.get(&storey.label()).into_iter().flatten().find(is_equal) {
                self.join(storey, twin);
            }
        }
    }

    fn may_be_one_building(
        &self,
        building: Option<Instance<'_>>,
        twin: Option<Instance<'_>>,
    ) -> bool {
        let Some((building, twin)) = building.zip(twin) else { return true };
        match self.joined.get(&building.index) {
            Some(&joined) => joined == twin.index,
            None => {
                building.label() == twin.label()
                    || self.own.has_one_building && self.incoming.has_one_building
            }
        }
    }

    /// The wholes of twins are twins.
    fn wholes(&mut self) {
        for mut element in self.incoming.elements.clone() {
            let Some(&twin) = self.joined.get(&element.index) else { continue };
            let mut twin = self.own.scope.instance(twin);
            while let Some(wholes) = element.whole().zip(twin.whole())
                && is_spatial(wholes.0)
                && self.may_join(wholes.0, wholes.1)
            {
                (element, twin) = wholes;
                self.join(element, twin);
            }
        }
    }

    /// Sites, and then buildings, with one name and one place, whose wholes are twins.
    fn namesakes(&mut self) {
        let by_name = self.index(Instance::label);
        let of = |entity: &'static TypeKey| {
            self.incoming.elements.iter().copied().filter(move |element| element.is(entity))
        };
        for element in Vec::from_iter(of(IfcSite).chain(of(IfcBuilding))) {
            let whole = element.whole().and_then(|whole| self.joined.get(&whole.index).copied());
            let place = self.incoming.place(element).unwrap_or(Placement::WORLD);
            let is_equal = |twin: &&Instance<'m>| {
                self.may_join(element, **twin)
                    && twin.whole().is_some_and(|own| Some(own.index) == whole)
                    && self.own.place(**twin).unwrap_or(Placement::WORLD).is_near(&place, NEAR)
            };
            if let Some(&twin) = by_name.get(&element.label()).into_iter().flatten().find(is_equal)
            {
                self.join(element, twin);
            }
        }
    }
}
