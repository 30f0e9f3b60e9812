//! Where each model lies on the map, and where its north is.

use std::{f64::consts::TAU, fmt};

use super::{Merge, MergeError, MergeOptions, Warning, metres_per_unit};
use crate::{
    Id, Instance, Model, OwnedValue,
    ifc::{
        graph::{Placement, map_sets::MapSets, units::Unit},
        names::*,
    },
};

/// In metres.
const NEAR: f64 = 1e-3;
/// In radians, or as a factor: a millimetre in a kilometre.
const SLIGHT: f64 = 1e-6;
/// By how many times a precision must be coarser to be worth a warning.
const COARSER: f64 = 20.0;

impl<V> Merge<'_, V> {
    pub(super) fn compare_georeferences(
        &mut self,
        options: &MergeOptions,
    ) -> Result<(), MergeError> {
        let frames = Frame::of(self.own).zip(Frame::of(&self.incoming));
        if let Some((own, incoming)) = &frames {
            self.warnings.extend(own.differences(incoming).map(Warning::new));
        }
        let own = MapConversion::of(self.own);
        let message = match (&own, &MapConversion::of(&self.incoming)) {
            (Some(own), Some(incoming)) if !own.is_near(incoming) => {
                let difference = format!("the map conversions differ: {own}, against {incoming}");
                if !options.allows_different_map_conversions {
                    return Err(MergeError::MapConversions { difference });
                }
                Some(format!("{difference}; the first holds"))
            }
            (Some(only), None) | (None, Some(only)) if frames.is_some() => Some(format!(
                "only one model has a map conversion, which now holds for both: {only}"
            )),
            _ => None,
        };
        self.warnings.extend(message.map(Warning::new));
        if own.is_some() {
            let operations = self.incoming.scope().all(IfcCoordinateOperation);
            self.dropped.extend(operations.map(|operation| operation.index));
        }
        Ok(())
    }

    /// The values that make the incoming map conversions fit lengths that grow by `factor`.
    pub(super) fn converted_map_conversions(
        &self,
        factor: f64,
    ) -> Vec<(Id, &'static AttributeKey, OwnedValue)> {
        let (scope, unit) = (self.incoming.scope(), metres_per_unit(&self.incoming));
        // A map with a unit of its own keeps its offsets, and its scale makes up for the factor.
        let converted = |number: &dyn Fn(&AttributeKey) -> Option<f64>, map_unit: Option<f64>| {
            let growth = if map_unit.is_some() { 1.0 } else { factor };
            let offsets =
                OFFSETS.iter().filter_map(|&offset| Some((offset, number(offset)? * growth)));
            let scale = map_unit.map(|map_unit| {
                let scale = true_scale(number(IfcMapConversion::Scale), unit / map_unit);
                (IfcMapConversion::Scale, scale * unit / map_unit / factor)
            });
            Vec::from_iter(offsets.chain(scale))
        };
        let mut edits = Vec::new();
        for operation in scope.all(IfcMapConversion) {
            for (attribute, value) in converted(&|key| operation.real(key), map_unit(operation)) {
                edits.push((operation.to_id(), attribute, OwnedValue::Real(value)));
            }
        }
        let Some(sets) = MapSets::of(scope) else { return edits };
        let nominal = IfcPropertySingleValue::NominalValue;
        for (attribute, value) in converted(&|key| sets.number(key), map_unit_of(sets)) {
            let Some(property) = sets.property(attribute) else { continue };
            // `IfcInteger` could not hold it.
            let is_length = property.value(nominal).is(IfcLengthMeasure);
            let ty = if is_length { IfcLengthMeasure } else { IfcReal };
            edits.push((property.to_id(), nominal, OwnedValue::typed(ty.name(), value)));
        }
        edits
    }
}

/// What the context of a model's geometry says about its coordinates.
struct Frame {
    /// From the Y axis, anticlockwise, in radians.
    north: f64,
    world: Placement,
    /// In metres.
    precision: Option<f64>,
    metres_per_unit: f64,
}

impl Frame {
    fn of<V>(model: &Model<V>) -> Option<Self> {
        let contexts = || {
            let all = model.scope().all(IfcGeometricRepresentationContext);
            all.filter(|context| !context.is(IfcGeometricRepresentationSubContext))
        };
        let world =
            contexts().next()?.one(IfcGeometricRepresentationContext::WorldCoordinateSystem);
        let north = contexts().find_map(|context| {
            let north = context.one(IfcGeometricRepresentationContext::TrueNorth)?;
            let ratios = north.value(IfcDirection::DirectionRatios).as_aggregate()?;
            Some(f64::atan2(-ratios.get(0)?.as_f64()?, ratios.get(1)?.as_f64()?))
        });
        let precisions = contexts().filter_map(|context| context.real(any::Precision));
        let unit = metres_per_unit(model);
        Some(Self {
            north: north.unwrap_or(0.0),
            world: world.and_then(Placement::of_axes).unwrap_or(Placement::WORLD),
            precision: precisions.reduce(f64::max).map(|precision| precision * unit),
            metres_per_unit: unit,
        })
    }

    fn differences(&self, other: &Self) -> impl Iterator<Item = String> + use<> {
        let north = (!is_same_angle(self.north, other.north)).then(|| {
            format!(
                "true north is at {} in the first model and at {} in the other; the first holds, \
                 and nothing is turned",
                degrees(self.north),
                degrees(other.north)
            )
        });
        // Shapes that meet only within their own precision may no longer cut each other.
        let is_far_coarser = |&(own, other): &(f64, f64)| other > COARSER * own;
        let precision =
            self.precision.zip(other.precision).filter(is_far_coarser).map(|(own, other)| {
                format!(
                    "the precision is {own:.0e} m in the first model and only {other:.0e} m in the \
                 other; the first holds, so a viewer may draw the other's shapes differently"
                )
            });
        let [own, other] = [self, other].map(|frame| frame.world.scaled(frame.metres_per_unit));
        let world = (!own.is_near(&other, NEAR)).then(|| {
            format!(
                "the world coordinate systems differ, with origins at {:?} m and {:?} m; the first \
                 holds, and nothing is moved",
                own.origin(),
                other.origin()
            )
        });
        north.into_iter().chain(world).chain(precision)
    }
}

static OFFSETS: [&AttributeKey; 3] =
    [IfcMapConversion::Eastings, IfcMapConversion::Northings, IfcMapConversion::OrthogonalHeight];

/// A map conversion, without the units of its model.
struct MapConversion {
    system: Option<String>,
    /// In metres.
    offsets: [f64; 3],
    angle: f64,
    /// By axis.
    scales: [f64; 3],
}

impl MapConversion {
    fn of<V>(model: &Model<V>) -> Option<Self> {
        let (scope, unit) = (model.scope(), metres_per_unit(model));
        if let Some(operation) = scope.all(IfcCoordinateOperation).next() {
            let system = operation.one(IfcCoordinateOperation::TargetCRS).and_then(Instance::label);
            let rigid = [
                IfcRigidOperation::FirstCoordinate,
                IfcRigidOperation::SecondCoordinate,
                IfcRigidOperation::Height,
            ];
            let number = |attribute: &AttributeKey| {
                let axis = OFFSETS.iter().position(|&offset| offset == attribute);
                operation.real(attribute).or_else(|| operation.real(rigid[axis?]))
            };
            return Some(Self::read(system, &number, unit, map_unit(operation).unwrap_or(unit)));
        }
        let sets = MapSets::of(scope)?;
        let system = sets.text(IfcCoordinateReferenceSystem::Name);
        Some(Self::read(system, &|key| sets.number(key), unit, map_unit_of(sets).unwrap_or(unit)))
    }

    fn read(
        system: Option<&str>,
        number: &dyn Fn(&AttributeKey) -> Option<f64>,
        unit: f64,
        map_unit: f64,
    ) -> Self {
        let scale = true_scale(number(IfcMapConversion::Scale), unit / map_unit);
        let factors = [
            IfcMapConversionScaled::FactorX,
            IfcMapConversionScaled::FactorY,
            IfcMapConversionScaled::FactorZ,
        ];
        Self {
            system: system.map(|name| name.trim().to_uppercase()),
            offsets: OFFSETS.map(|offset| number(offset).unwrap_or(0.0) * map_unit),
            angle: f64::atan2(
                number(IfcMapConversion::XAxisOrdinate).unwrap_or(0.0),
                number(IfcMapConversion::XAxisAbscissa).unwrap_or(1.0),
            ),
            scales: factors.map(|factor| scale * number(factor).unwrap_or(1.0)),
        }
    }

    fn is_near(&self, other: &Self) -> bool {
        self.system.as_ref().zip(other.system.as_ref()).is_none_or(|(own, other)| own == other)
            && is_same_angle(self.angle, other.angle)
            && (0..3).all(|axis| {
                (self.offsets[axis] - other.offsets[axis]).abs() <= NEAR
                    && (self.scales[axis] - other.scales[axis]).abs() <= SLIGHT
            })
    }
}

impl fmt::Display for MapConversion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [east, north, height] = self.offsets;
        write!(f, "east {east:.3} m, north {north:.3} m, height {height:.3} m, ")?;
        write!(f, "turned by {}, scale {:.6}", degrees(self.angle), self.scales[0])?;
        self.system.iter().try_for_each(|system| write!(f, " in {}", crate::printable(system)))
    }
}

/// In metres, if the map has a unit of its own.
fn map_unit(operation: Instance<'_>) -> Option<f64> {
    let unit = operation.one(IfcCoordinateOperation::TargetCRS)?.one(IfcProjectedCRS::MapUnit)?;
    Some(Unit::of(unit)?.to_si(1.0))
}

fn map_unit_of(sets: MapSets<'_>) -> Option<f64> {
    Some(sets.unit()?.conversion()?.to_si(1.0))
}

/// `Scale` should include the ratio of the model's unit to the map's, but many exporters write 1.
fn true_scale(scale: Option<f64>, ratio_of_units: f64) -> f64 {
    scale.filter(|&scale| scale != 1.0).map_or(1.0, |scale| scale / ratio_of_units)
}

fn is_same_angle(one: f64, other: f64) -> bool {
    let apart = (one - other).rem_euclid(TAU);
    apart.min(TAU - apart) <= SLIGHT
}

fn degrees(radians: f64) -> String {
    format!("{}°", (radians.to_degrees() * 1e4).round() / 1e4 + 0.0)
}
