//! Where a point of the project is on the map.

use super::Placement;
use crate::{Instance, data::store::Scope, ifc::names::*};

impl<'m> Scope<'m> {
    /// The easting, northing and height of a point, with the map's `IfcUnit` if the model names one.
    /// `None` if the model has no map conversion.
    pub(crate) fn map_position(
        &'m self,
        point: [f64; 3],
    ) -> Option<([f64; 3], Option<Instance<'m>>)> {
        let conversion = self.all(IfcMapConversion).next();
        // IFC2X3 has no such entity, and by agreement a set of the project or site holds its values.
        let holder = || {
            let mut holders = self.all(IfcProject).chain(self.all(IfcSite));
            holders.find(|holder| {
                holder.property(MAP_CONVERSION, IfcMapConversion::Eastings.name()).is_some()
            })
        };
        let holder = if conversion.is_none() { Some(holder()?) } else { None };
        let read = |attribute: &AttributeKey| match conversion {
            Some(conversion) => conversion.real(attribute),
            None => holder?.property(MAP_CONVERSION, attribute.name())?.simple_value()?.as_f64(),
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
        Some((position, map.and_then(|map| map.one(IfcProjectedCRS::MapUnit))))
    }
}

const MAP_CONVERSION: &str = "ePSet_MapConversion";

/// A point in the coordinates of `placement`.
fn local_to(placement: Placement, point: [f64; 3]) -> [f64; 3] {
    let matrix = placement.matrix();
    [0, 1, 2].map(|axis| (0..3).map(|row| matrix[row][axis] * (point[row] - matrix[row][3])).sum())
}
