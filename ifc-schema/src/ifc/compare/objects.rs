//! All that has changed in one object.

use super::{
    change::{Aspect, Change, described},
    equality::{Equality, is_same_entity},
    lists::pair_off,
    tolerance::Tolerance,
};
use crate::{
    Instance, Value,
    ifc::{
        graph::{Placement, PlainValue, measures::Measure, plain::Reader},
        names::*,
    },
};

impl<'m> Equality<'m> {
    /// The changes from an object of the old model to one of the new, by their aspect.
    pub fn changes(&mut self, old: Instance<'m>, new: Instance<'m>) -> Vec<Change> {
        let pair = [old, new];
        let mut changes = Vec::new();
        if !is_same_entity(old, new) {
            let names = pair.map(|object| PlainValue::text(Some(object.entity_name())));
            changes.push(Change::new(Aspect::Entity, "", names));
        }
        self.attribute_changes(pair, &mut changes);
        self.property_changes(pair, &mut changes);
        changes.extend(other_object(Aspect::Type, pair.map(Instance::type_object)));
        changes.extend(other_object(Aspect::Container, pair.map(Instance::parent)));
        changes.extend(self.material_change(pair));
        changes.extend(self.map_change(pair));
        self.relationship_changes(pair, &mut changes);
        changes.sort_by_key(|change| change.aspect);
        changes
    }

    fn attribute_changes(&mut self, pair: [Instance<'m>; 2], changes: &mut Vec<Change>) {
        let [old, new] = pair;
        let shapes = [IfcProduct::Representation.name(), IfcTypeProduct::RepresentationMaps.name()];
        for pairing in self.plan(old, new).iter() {
            let name = pairing.name();
            let aspect = if name == IfcTypeObject::HasPropertySets.name() {
                continue;
            } else if name == IfcProduct::ObjectPlacement.name() {
                if let [Some(old), Some(new)] = pair.map(Instance::world_placement) {
                    changes.extend(self.placement_changes([old, new]));
                    continue;
                }
                Aspect::Placement
            } else if shapes.contains(&name) {
                Aspect::Geometry
            } else {
                Aspect::Attribute
            };
            if !self.same_in(pairing, old, new) {
                let mut change = self.difference_in(aspect, *pairing, pair);
                if aspect == Aspect::Attribute && change.name != name {
                    change.name = format!("{name}: {}", change.name);
                }
                changes.push(change);
            }
        }
    }

    fn placement_changes(
        &self,
        placements: [Placement; 2],
    ) -> impl Iterator<Item = Change> + use<> {
        let [old, new] = placements.map(|placement| placement.matrix());
        let length = self.scales.of(Some(IfcLengthMeasure.name()), true);
        let has_moved = (0..3).any(|row| !length.is_same(old[row][3], new[row][3]));
        let tolerance = Tolerance::Absolute(self.scales.precision);
        let has_turned =
            (0..9).any(|cell| !tolerance.is_same(old[cell / 3][cell % 3], new[cell / 3][cell % 3]));

        let origin = |side: usize, reader: &mut Reader<'_>| {
            let unit = reader.units.named(IfcLengthMeasure.name());
            let measure = |coordinate| Measure {
                value: Value::Real(tidy(coordinate)),
                type_name: None,
                unit: unit.clone(),
            };
            PlainValue::List(
                placements[side]
                    .origin()
                    .map(|coordinate| reader.measure(&measure(coordinate)))
                    .into(),
            )
        };
        let axes = |matrix: [[f64; 4]; 4]| {
            let axis = |column: usize| {
                PlainValue::List(
                    (0..3).map(|row| PlainValue::Real(tidy(matrix[row][column]))).collect(),
                )
            };
            PlainValue::List((0..3).map(axis).collect())
        };
        let moved = has_moved.then(|| self.change(Aspect::Placement, "origin", origin));
        let turned =
            has_turned.then(|| Change::new(Aspect::Placement, "axes", [old, new].map(axes)));
        moved.into_iter().chain(turned)
    }

    fn material_change(&mut self, pair: [Instance<'m>; 2]) -> Option<Change> {
        let [mut olds, mut news] = pair.map(|object| Vec::from_iter(object.material_definitions()));
        pair_off(&mut olds, &mut news, |old, new| self.same(*old, *new));
        if olds.is_empty() && news.is_empty() {
            return None;
        }
        let names = pair.map(|object| {
            let names = object.used_materials().into_iter().map(|used| PlainValue::text(used.name));
            Some(Vec::from_iter(names))
                .filter(|names| !names.is_empty())
                .map_or(PlainValue::Null, PlainValue::List)
        });
        Some(match (olds.first(), news.first()) {
            (Some(&old), Some(&new)) if names[0] == names[1] => {
                self.difference(Aspect::Material, [old, new])
            }
            _ => Change::new(Aspect::Material, "", names),
        })
    }

    /// A map conversion refers to the project's context, so no attribute leads to it.
    fn map_change(&mut self, pair: [Instance<'m>; 2]) -> Option<Change> {
        let conversions = pair.map(|project| {
            let mut contexts = project.many(IfcProject::RepresentationContexts);
            contexts.find_map(|context| {
                context.many(IfcGeometricRepresentationContext::HasCoordinateOperation).next()
            })
        });
        match conversions {
            [None, None] => None,
            [Some(old), Some(new)] => {
                (!self.same(old, new)).then(|| self.difference(Aspect::Placement, [old, new]))
            }
            _ => Some(Change::new(Aspect::Placement, "", conversions.map(described))),
        }
    }
}

fn other_object(aspect: Aspect, objects: [Option<Instance<'_>>; 2]) -> Option<Change> {
    let [old, new] = objects.map(|object| object.map(Instance::guid));
    (old != new).then(|| Change::new(aspect, "", objects.map(described)))
}

/// Without the noise of multiplying matrices.
fn tidy(number: f64) -> f64 {
    let rounded = (number * 1e10).round() / 1e10 + 0.0;
    if number.abs() < 1e5 { rounded } else { number }
}
