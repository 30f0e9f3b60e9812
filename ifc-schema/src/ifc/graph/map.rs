//! Where a point of the project is on the map.

use super::{Placement, map_sets::MapSets, units::NamedUnit};
use crate::{data::store::Scope, ifc::names::*};

impl<'m> Scope<'m> {
    /// The easting, northing and height of a point, with the map's unit if the model names one.
    /// `None` if the model has no map conversion.
    pub(crate) fn map_position(&'m self, point: [f64; 3]) -> Option<([f64; 3], Option<NamedUnit>)> {
        let conversion = self.all(IfcMapConversion).next();
        let sets = if conversion.is_none() { Some(MapSets::of(self)?) } else { None };
        let read = |attribute: &AttributeKey| match conversion {
            Some(conversion) => conversion.real(attribute),
            None => sets?.number(attribute),
        };

        let context = conversion.and_then(|conversion| conversion.one(IfcMapConversion::SourceCRS));
        let world = context.and_then(|context| {
            context.one(IfcGeometricRepresentationContext::WorldCoordinateSystem)
        });
        let [x, y, z] =
            world.and_then(Placement::of_axes).map_or(point, |world| local_to(world, point));
        let scale =
            |factor| read(IfcMapConversion::Scale).unwrap_or(1.0) * read(factor).unwrap_or(1.0);
        let x = x * scale(IfcMapConversionScaled::FactorX);
        let y = y * scale(IfcMapConversionScaled::FactorY);
        let z = z * scale(IfcMapConversionScaled::FactorZ);
        let abscissa = read(IfcMapConversion::XAxisAbscissa).unwrap_or(1.0);
        let (sin, cos) =
            read(IfcMapConversion::XAxisOrdinate).unwrap_or(0.0).atan2(abscissa).sin_cos();
        let position = [
            x * cos - y * sin + read(IfcMapConversion::Eastings)?,
            x * sin + y * cos + read(IfcMapConversion::Northings)?,
            z + read(IfcMapConversion::OrthogonalHeight).unwrap_or(0.0),
        ];
        let map = conversion.and_then(|conversion| conversion.one(IfcMapConversion::TargetCRS));
        let unit = map.and_then(|map| map.one(IfcProjectedCRS::MapUnit)).map(NamedUnit::of);
        Some((position, unit.or_else(|| sets?.unit())))
    }
}

/// A point in the coordinates of `placement`.
fn local_to(placement: Placement, point: [f64; 3]) -> [f64; 3] {
    let matrix = placement.matrix();
    [0, 1, 2].map(|axis| (0..3).map(|row| matrix[row][axis] * (point[row] - matrix[row][3])).sum())
}
