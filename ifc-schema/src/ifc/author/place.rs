//! Writing placements.

use crate::{
    Error, Id, Instance, Model, OwnedValue,
    ifc::{graph::Placement, names::*},
};

impl<V> Model<V> {
    /// Puts a product at a point, or at a [`Placement`], in the coordinates of its parent and in the
    /// project's unit. What is placed relative to it moves along. A bare point also turns it back to
    /// the axes of its parent.
    ///
    /// A product that was read from a file stays relative to whatever it was relative to.
    ///
    /// # Errors
    ///
    /// If `product` is not a product of this model, if it is placed on a grid or along an alignment,
    /// or if a coordinate is not finite.
    pub fn place(
        &mut self,
        product: Id<impl Sized>,
        position: impl Into<Placement>,
    ) -> Result<(), Error> {
        let (id, position) = (product.erase(), position.into());
        let product = self.resolve(id)?;
        let old = product.one(IfcProduct::ObjectPlacement);
        if !product.is(IfcProduct) {
            return Err(Error::Unsupported(format!(
                "{product:?} is no product, so it has no place"
            )));
        }
        if let Some(old) = old.filter(|old| !old.is(IfcLocalPlacement)) {
            return Err(Error::Unsupported(format!(
                "{product:?} has an {}, which is not given by a point",
                old.entity_name()
            )));
        }
        let outer = match old {
            Some(old) => old.one(IfcLocalPlacement::PlacementRelTo),
            None => product.parent().and_then(|parent| parent.one(IfcProduct::ObjectPlacement)),
        };
        let is_shared = |old: &Instance<'_>| old.many(IfcObjectPlacement::PlacesObject).count() > 1;
        let own = old.filter(|old| !is_shared(old));
        let litter = own.and_then(|own| own.one(IfcLocalPlacement::RelativePlacement));
        let litter = litter.map(axes_and_parts).unwrap_or_default();
        let has_elevation = has_elevation(product);
        let [own, outer] = [own, outer].map(|placement| placement.map(Instance::to_id));

        self.atomically(|model| {
            match own {
                Some(own) => model.reposition(own, outer, position)?,
                None => model.add_placement(id, outer, position)?,
            }
            if has_elevation {
                model.put(id, IfcBuildingStorey::Elevation, position.origin()[2])?;
            }
            litter.into_iter().try_for_each(|part| model.remove_if_unused(part).map(drop))
        })
    }

    pub(super) fn add_placement(
        &mut self,
        product: Id,
        outer: Option<Id>,
        position: Placement,
    ) -> Result<(), Error> {
        let placement = self.add(IfcLocalPlacement, [])?;
        self.reposition(placement, outer, position)?;
        self.put(product, IfcProduct::ObjectPlacement, placement)
    }

    /// Gives a local placement new axes, which are relative to `outer`.
    pub(crate) fn reposition(
        &mut self,
        placement: Id,
        outer: Option<Id>,
        position: Placement,
    ) -> Result<(), Error> {
        // The schema allows only a 2D placement within a 2D one.
        let outer_axes =
            outer.and_then(|outer| self.instance(outer)?.one(IfcLocalPlacement::RelativePlacement));
        let is_planar = outer_axes.is_some_and(|axes| axes.is(IfcAxis2Placement2D));
        let axes = match is_planar && position.is_planar() {
            true => self.add_planar_axes(position)?,
            false => self.add_axes(position)?,
        };
        self.put(placement, IfcLocalPlacement::PlacementRelTo, outer)?;
        self.put(placement, IfcLocalPlacement::RelativePlacement, axes)
    }

    /// An `IfcAxis2Placement3D`.
    pub(super) fn add_axes(&mut self, position: Placement) -> Result<Id, Error> {
        let mut attributes =
            vec![(IfcPlacement::Location, self.add_point(&position.origin())?.into())];
        if position.axes() != Placement::WORLD.axes() {
            let [x, _, z] = position.axes();
            attributes.push((IfcAxis2Placement3D::Axis, self.add_direction(&z)?.into()));
            attributes.push((any::RefDirection, self.add_direction(&x)?.into()));
        }
        self.add(IfcAxis2Placement3D, attributes)
    }

    /// An `IfcAxis2Placement2D`.
    pub(super) fn add_planar_axes(&mut self, position: Placement) -> Result<Id, Error> {
        let location = self.add_point(&position.origin()[..2])?;
        let mut attributes = vec![(IfcPlacement::Location, location.into())];
        if position.axes() != Placement::WORLD.axes() {
            attributes
                .push((any::RefDirection, self.add_direction(&position.axes()[0][..2])?.into()));
        }
        self.add(IfcAxis2Placement2D, attributes)
    }

    pub(super) fn add_point(&mut self, coordinates: &[f64]) -> Result<Id, Error> {
        self.add(IfcCartesianPoint, [(IfcCartesianPoint::Coordinates, reals(coordinates))])
    }

    pub(super) fn add_direction(&mut self, ratios: &[f64]) -> Result<Id, Error> {
        self.add(IfcDirection, [(IfcDirection::DirectionRatios, reals(ratios))])
    }
}

/// Adding zero turns `-0.0` into `0.0`.
fn reals(values: &[f64]) -> OwnedValue {
    values.iter().map(|value| value + 0.0).collect()
}

/// An axis placement, and then its point and its directions, each once.
fn axes_and_parts(axes: Instance<'_>) -> Vec<Id> {
    let mut all = vec![axes.to_id()];
    for part in axes.values().filter_map(|value| value.as_instance()) {
        if !all.contains(&part.to_id()) {
            all.push(part.to_id());
        }
    }
    all
}

/// Whether it is a storey whose `Elevation` must follow its placement. IFC4X3 deprecates that.
fn has_elevation(product: Instance<'_>) -> bool {
    let (schema, elevation) = (product.schema(), IfcBuildingStorey::Elevation);
    let is_deprecated = schema.deprecations().iter().any(|deprecation| {
        Some(deprecation.declaration) == IfcBuildingStorey.find(schema)
            && deprecation.member == Some(elevation.name())
    });
    product.has(elevation) && (!is_deprecated || product.real(elevation).is_some())
}
