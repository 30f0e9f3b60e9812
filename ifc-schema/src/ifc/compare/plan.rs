//! Which values of an old instance are held against which of a new one, and how.

use super::tolerance::{Scale, Scales};
use crate::{
    Instance, Value,
    data::schema::{AggregateKind, Attribute, Type},
    ifc::{graph::attributes::element_type, names::*},
};

/// One attribute of two instances.
#[derive(Clone, Copy)]
pub struct Pairing {
    /// Only its name, since each version has its own types. `None` for the values of an entity that
    /// the schema does not know.
    pub attribute: Option<&'static str>,
    /// In the old instance and in the new one. Of two versions, one may lack the attribute.
    pub slots: [Option<usize>; 2],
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
            is_unordered: false,
            is_geometry,
            scale: Scale::AS_WRITTEN,
        };
        return (0..old.values().len().max(new.values().len())).map(unnamed).collect();
    }
    let slot_in = |instance: Instance<'_>, name: &str| {
        instance.attributes().iter().position(|attribute| attribute.name == name)
    };
    let only_new =
        new.attributes().iter().filter(|attribute| slot_in(old, attribute.name).is_none());
    let attributes = (old.attributes().iter().map(|&attribute| (attribute, old.schema())))
        .chain(only_new.map(|&attribute| (attribute, new.schema())));
    let ignored = [IfcRoot::GlobalId.name(), IfcRoot::OwnerHistory.name()];
    // These are lists in the schema, but their order means nothing.
    let unordered = [
        IfcProductRepresentation::Representations.name(),
        IfcTypeProduct::RepresentationMaps.name(),
    ];
    let is_set = |instance: Instance<'_>, name: &str| {
        let declared = slot_in(instance, name).map(|slot| instance.attributes()[slot].ty);
        matches!(declared.map(|ty| instance.schema().underlying(ty)), Some(Type::Aggregate(aggregate))
            if matches!(aggregate.kind, AggregateKind::Set | AggregateKind::Bag))
    };
    attributes
        .filter(|(attribute, _)| !ignored.contains(&attribute.name))
        .map(|(attribute, schema)| Pairing {
            attribute: Some(attribute.name),
            slots: [old, new].map(|instance| slot_in(instance, attribute.name)),
            is_unordered: unordered.contains(&attribute.name)
                || is_set(old, attribute.name)
                || is_set(new, attribute.name),
            is_geometry,
            scale: scales.of(element_type(schema, attribute.ty), is_geometry),
        })
        .collect()
}
