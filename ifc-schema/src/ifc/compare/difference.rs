//! Where two unequal instances first differ, and the old and new value in one unit.

use rustc_hash::FxHashSet;

use super::{
    change::{Aspect, Change, described},
    equality::{Equality, is_same_entity},
    plan::Pairing,
};
use crate::{
    Instance, Value,
    data::schema::Attribute,
    ifc::{
        graph::{
            PlainValue,
            measures::Measure,
            plain::{Reader, common_symbol},
            units::{NamedUnit, Units},
        },
        names::*,
    },
};

/// A longer list is given by its length.
const LONGEST: usize = 12;

impl<'m> Equality<'m> {
    /// A change whose values `read` gives, for the old side and for the new.
    pub(super) fn change(
        &self,
        aspect: Aspect,
        name: &str,
        read: impl Fn(usize, &mut Reader<'_>) -> PlainValue,
    ) -> Change {
        let read_both = |new_reader: for<'u> fn(&'u Units) -> Reader<'u>| {
            let mut readers = self.scales.units.each_ref().map(new_reader);
            let values = [0, 1].map(|side| read(side, &mut readers[side]));
            (values, readers.map(|reader| reader.units_met).concat())
        };
        let (values, met) = read_both(|units| Reader::as_written(units));
        let (values, unit) = match common_symbol(&met, |unit| Some(unit.symbol())) {
            Some(symbol) => (values, Some(symbol)),
            None => (
                read_both(|units| Reader::in_si(units)).0,
                common_symbol(&met, NamedUnit::si_symbol),
            ),
        };
        Change { unit: unit.map(str::to_owned), ..Change::new(aspect, name, values) }
    }

    /// For two instances that are not the same.
    pub(super) fn difference(&mut self, aspect: Aspect, [old, new]: [Instance<'m>; 2]) -> Change {
        match self.unequal_attribute([old, new]) {
            Some(pairing) => self.difference_in(aspect, pairing, [old, new]),
            None => Change::new(aspect, "", [old, new].map(|one| described(Some(one)))),
        }
    }

    /// Follows an attribute that differs down to the first value that does.
    pub(super) fn difference_in(
        &mut self,
        aspect: Aspect,
        mut pairing: Pairing,
        mut holders: [Instance<'m>; 2],
    ) -> Change {
        let mut seen = FxHashSet::default();
        let values = loop {
            let values =
                self.narrowed(&pairing, [0, 1].map(|side| pairing.value(side, holders[side])));
            if let [Value::Instance(old), Value::Instance(new)] = values
                && !old.is(IfcObjectDefinition)
                && seen.insert([old, new])
                && let Some(inner) = self.unequal_attribute([old, new])
            {
                (pairing, holders) = (inner, [old, new]);
            } else {
                break values;
            }
        };
        let name = match holders[0].is(IfcObjectDefinition) {
            true => pairing.name().to_owned(),
            false => format!("{}.{}", holders[0].entity_name(), pairing.name()),
        };
        // Without their types, the two might read the same.
        if let [Value::Typed(old), Value::Typed(new)] = values
            && old.type_name() != new.type_name()
        {
            return Change::new(
                aspect,
                &name,
                values.map(|value| PlainValue::Text(value.to_string())),
            );
        }
        self.change(aspect, &name, |side, reader| {
            shown(values[side], holders[side], pairing.declared(side, holders[side]), reader)
        })
    }

    fn unequal_attribute(&mut self, [old, new]: [Instance<'m>; 2]) -> Option<Pairing> {
        let plan = is_same_entity(old, new).then(|| self.plan(old, new))?;
        plan.iter().copied().find(|pairing| !self.same_in(pairing, old, new))
    }

    /// From two aggregates to two elements that differ, unless those are simple values.
    fn narrowed(&mut self, pairing: &Pairing, values: [Value<'m>; 2]) -> [Value<'m>; 2] {
        let [Value::Aggregate(olds), Value::Aggregate(news)] = values else { return values };
        let is_simple =
            |value: Value<'_>| value.as_instance().is_none() && value.as_aggregate().is_none();
        if olds.len() <= LONGEST && olds.iter().all(is_simple) {
            return values;
        }
        let elements = if pairing.is_unordered {
            let [olds, news] = self.settle(|equality| equality.unpaired(olds, news, pairing));
            let old = olds.first().copied().unwrap_or(Value::Unset);
            let alike = news.iter().find(|new| role(**new) == role(old)).or(news.first());
            Some([old, alike.copied().unwrap_or(Value::Unset)])
        } else {
            let mut pairs = olds.iter().zip(news).filter(|_| olds.len() == news.len());
            let is_unequal = |&(old, new): &(_, _)| {
                !self.settle(|equality| equality.values(old, new, pairing, None))
            };
            pairs.find(is_unequal).map(<[_; 2]>::from)
        };
        elements.map_or(values, |elements| {
            self.narrowed(&Pairing { is_unordered: false, ..*pairing }, elements)
        })
    }
}

/// What tells which new member of a set has taken the place of an old one.
fn role(member: Value<'_>) -> Option<[Option<&str>; 3]> {
    let member = member.as_instance()?;
    let purpose =
        member.text(IfcRepresentation::RepresentationIdentifier).or(member.item(any::UnitType));
    Some([Some(member.entity_name()), purpose, member.label()])
}

fn shown<'m>(
    value: Value<'m>,
    holder: Instance<'m>,
    attribute: Option<&Attribute>,
    reader: &mut Reader<'_>,
) -> PlainValue {
    match (value, attribute) {
        (Value::Instance(instance), _) => described(Some(instance)),
        (Value::Aggregate(all), _) if all.len() > LONGEST => {
            PlainValue::Text(format!("{} values", all.len()))
        }
        (Value::Aggregate(all), _) => PlainValue::List(
            all.iter().map(|element| shown(element, holder, attribute, reader)).collect(),
        ),
        (_, Some(attribute)) => {
            reader.measure(&Measure::of_attribute(value, holder, attribute, reader.units))
        }
        (_, None) => PlainValue::of(value),
    }
}
