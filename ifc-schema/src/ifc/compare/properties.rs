//! The properties of an object that have changed, whichever sets hold them.

use super::{
    change::{Aspect, Change},
    equality::Equality,
    lists::{by_key, pair_off},
};
use crate::{
    Instance,
    ifc::graph::{
        PlainValue,
        measures::Measure,
        properties::{Property, PropertyTree},
        units::dimension::is_same_unit,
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
        for (name, namesakes) in by_key([olds, news].map(simple_properties)) {
            changes.extend(self.property_change(&name, &namesakes));
        }
    }

    /// An object may have a property several times. How often it has one value does not count.
    fn property_change(&mut self, name: &str, all: &[Vec<Property<'m>>; 2]) -> Option<Change> {
        let [mut olds, mut news] = all.clone();
        pair_off(&mut olds, &mut news, |old, new| self.has_same_values(old, new));
        let gone = olds.iter().find(|old| !all[1].iter().any(|new| self.has_same_values(old, new)));
        let come = news.iter().find(|new| !all[0].iter().any(|old| self.has_same_values(old, new)));
        gone.or(come)?;
        if let [Some(old), Some(new)] = [(0, gone), (1, come)].map(|(side, property)| {
            property?.measures(&self.scales.units[side]).first()?.value.as_instance()
        }) {
            let change = self.difference(Aspect::Property, [old, new]);
            return Some(Change { name: format!("{name}: {}", change.name), ..change });
        }
        Some(self.change(Aspect::Property, name, |side, reader| {
            let mut values = Vec::from_iter(all[side].iter().map(|one| reader.property(one)));
            values.dedup();
            match values.len() {
                0 | 1 => values.pop().unwrap_or(PlainValue::Null),
                _ => PlainValue::List(values),
            }
        }))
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
        let is_comparable =
            old_symbol.zip(new_symbol).is_none_or(|(old, new)| is_same_unit(old, new));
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
