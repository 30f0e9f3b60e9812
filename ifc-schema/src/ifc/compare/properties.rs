//! The properties of an object that have changed, whichever sets hold them.

use super::{
    change::{Aspect, Change},
    equality::Equality,
    lists::{by_key, pair_off, side_by_side},
};
use crate::{
    Instance,
    ifc::graph::{
        PlainValue,
        measures::Measure,
        properties::{Property, PropertyTree},
    },
};

impl<'m> Equality<'m> {
    pub(super) fn property_changes(&mut self, pair: [Instance<'m>; 2], changes: &mut Vec<Change>) {
        let [olds, news] = pair.map(Instance::properties);
        let mut in_order = olds.iter().zip(&news);
        if olds.len() == news.len()
            && in_order.all(|(old, new)| {
                (old.set, old.name) == (new.set, new.name) && self.same(old.instance, new.instance)
            })
        {
            return;
        }
        for (name, [mut olds, mut news]) in by_key([olds, news].map(simple_properties)) {
            pair_off(&mut olds, &mut news, |old, new| self.has_same_values(old, new));
            for properties in side_by_side(&olds, &news) {
                let referred =
                    properties.map(|property| self.first_measure(property?)?.value.as_instance());
                changes.push(match referred {
                    [Some(old), Some(new)] => {
                        let change = self.difference(Aspect::Property, [old, new]);
                        Change { name: format!("{name}: {}", change.name), ..change }
                    }
                    _ => self.change(Aspect::Property, &name, |side, reader| {
                        properties[side]
                            .map_or(PlainValue::Null, |property| reader.property(&property))
                    }),
                });
            }
        }
    }

    fn first_measure(&self, property: Property<'m>) -> Option<Measure<'m>> {
        property.measures(&self.scales.units[0]).into_iter().next()
    }

    /// Only the values count: neither a description, nor whether a text is a label or an identifier.
    fn has_same_values(&mut self, old: &Property<'m>, new: &Property<'m>) -> bool {
        let (olds, news) =
            (old.measures(&self.scales.units[0]), new.measures(&self.scales.units[1]));
        olds.len() == news.len()
            && olds.iter().zip(&news).all(|(old, new)| self.is_same_measure(old, new))
    }

    fn is_same_measure(&mut self, old: &Measure<'m>, new: &Measure<'m>) -> bool {
        if let Some((old, new)) = old.value.as_instance().zip(new.value.as_instance()) {
            return self.same(old, new);
        }
        let [old_symbol, new_symbol] = [old, new].map(|measure| {
            measure.unit.as_ref().map(|unit| unit.si_symbol().unwrap_or(unit.symbol()))
        });
        let is_comparable = old_symbol.zip(new_symbol).is_none_or(|(old, new)| old == new);
        let is_whole = old.unit.is_none() && old.value.as_i64().and(new.value.as_i64()).is_some();
        is_comparable
            && match old.si_value().zip(new.si_value()).filter(|_| !is_whole) {
                Some((old_number, new_number)) => {
                    self.scales.of(old.type_name, false).tolerance.is_same(old_number, new_number)
                }
                None => PlainValue::of(old.value) == PlainValue::of(new.value),
            }
    }
}

/// Each with its full name. The parts of a complex one stand in its place.
fn simple_properties(properties: Vec<Property<'_>>) -> Vec<(String, Property<'_>)> {
    fn collect<'m>(within: &str, tree: PropertyTree<'m>, all: &mut Vec<(String, Property<'m>)>) {
        let name = format!("{within}.{}", tree.property.name);
        if !tree.property.is_complex() {
            all.push((name.clone(), tree.property));
        }
        tree.parts.into_iter().for_each(|part| collect(&name, part, all));
    }
    let mut all = Vec::new();
    properties.iter().for_each(|property| collect(property.set, property.tree(), &mut all));
    all
}
