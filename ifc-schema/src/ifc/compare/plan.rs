//! Which values of an old instance are held against which of a new one, and how.

use super::tolerance::{Scale, Scales, Tolerance};
use crate::{
    Instance, Value,
    data::schema::{AggregateKind, Attribute, Schema, Type},
    ifc::{
        graph::{attributes::element_type, units::Unit},
        migrate::renamed,
        names::*,
    },
};

/// One attribute of two instances.
#[derive(Clone, Copy)]
pub struct Pairing {
    /// Only its name, since each version has its own types. `None` for the values of an entity that
    /// the schema does not know.
    pub attribute: Option<&'static str>,
    /// In the old instance and in the new one. Of two versions, one may lack the attribute.
    pub slots: [Option<usize>; 2],
    /// The names of the types that the two declare for it, or for its elements.
    pub types: [Option<&'static str>; 2],
    pub is_unordered: bool,
    pub is_geometry: bool,
    pub scale: Scale,
}

impl Pairing {
    pub fn name(&self) -> &'static str {
        self.attribute.unwrap_or_default()
    }

    /// The attribute as the schema of that side declares it.
    pub fn declared(&self, side: usize, instance: Instance<'_>) -> Option<&'static Attribute> {
        instance.attributes().get(self.slots[side]?).copied()
    }

    /// The scale of a number that is not in the project's unit.
    #[inline]
    pub fn own_scale(&self, pair: [Instance<'_>; 2]) -> Option<Scale> {
        let attribute = self.attribute.filter(|_| !self.is_geometry)?;
        let own_units = pair.map(|instance| instance.unit_for(attribute));
        own_units.iter().find_map(|&unit| unit)?;
        // On a map, the share that counts as rounding would be several millimetres.
        if pair[0].is(IfcCoordinateOperation)
            && matches!(self.scale.tolerance, Tolerance::Absolute(_))
        {
            let units = [0, 1]
                .map(|side| own_units[side].and_then(Unit::of).unwrap_or(self.scale.units[side]));
            return Some(Scale { units, ..self.scale });
        }
        Some(Scale::AS_WRITTEN)
    }

    /// `side` is 0 for the old instance and 1 for the new.
    #[inline]
    pub fn value<'m>(&self, side: usize, instance: Instance<'m>) -> Value<'m> {
        self.slots[side].map_or(Value::Unset, |slot| instance.scope.value(instance.cell(slot)))
    }
}

/// The attributes that either has, but for those that say who made it and what it is known by.
pub fn plan(old: Instance<'_>, new: Instance<'_>, scales: &Scales) -> Vec<Pairing> {
    let is_geometry = old.is(IfcRepresentationItem) || old.is(IfcProfileDef);
    if old.attributes().is_empty() || new.attributes().is_empty() {
        let unnamed = |slot| Pairing {
            attribute: None,
            slots: [Some(slot); 2],
            types: [None; 2],
            is_unordered: false,
            is_geometry,
            scale: Scale::AS_WRITTEN,
        };
        return (0..old.values().len().max(new.values().len())).map(unnamed).collect();
    }
    let slot_in = |instance: Instance<'_>, name: &str| {
        instance.attributes().iter().position(|attribute| attribute.name == name)
    };
    let entities = [old, new].map(|instance| (instance.schema(), instance.layout()));
    let successor = |name| {
        let other = Some(renamed(name, entities)).filter(|other| slot_in(old, other).is_none());
        slot_in(new, name).or_else(|| slot_in(new, other?))
    };
    let olds = old.attributes().iter().enumerate();
    let mut all =
        Vec::from_iter(olds.map(|(slot, attribute)| [Some(slot), successor(attribute.name)]));
    for slot in 0..new.attributes().len() {
        if all.iter().all(|[_, paired]| *paired != Some(slot)) {
            all.push([None, Some(slot)]);
        }
    }
    let ignored = [IfcRoot::GlobalId.name(), IfcRoot::OwnerHistory.name()];
    let pairings = all.into_iter().map(|slots| pairing([old, new], slots, is_geometry, scales));
    pairings.filter(|pairing| !ignored.contains(&pairing.name())).collect()
}

/// Each attribute's type is looked up in its own schema.
fn pairing(
    pair: [Instance<'_>; 2],
    slots: [Option<usize>; 2],
    is_geometry: bool,
    scales: &Scales,
) -> Pairing {
    // These are lists in the schema, but their order means nothing.
    let unordered = [
        IfcProductRepresentation::Representations.name(),
        IfcTypeProduct::RepresentationMaps.name(),
    ];
    let is_unordered = |(schema, attribute): (&Schema, &Attribute)| {
        unordered.contains(&attribute.name)
            || matches!(schema.underlying(attribute.ty), Type::Aggregate(aggregate)
                if matches!(aggregate.kind, AggregateKind::Set | AggregateKind::Bag))
    };
    let declared =
        [0, 1].map(|side| Some((pair[side].schema(), pair[side].attributes()[slots[side]?])));
    let types = declared
        .map(|side| side.and_then(|(schema, attribute)| element_type(schema, attribute.ty)));
    Pairing {
        attribute: declared[0].or(declared[1]).map(|(_, attribute)| attribute.name),
        slots,
        types,
        is_unordered: declared.into_iter().flatten().any(is_unordered),
        is_geometry,
        scale: scales.of(types[0].or(types[1]), is_geometry),
    }
}
