//! Attributes by name: following them, and their numbers in SI.

use rustc_hash::FxHashSet;

use super::{
    measures::Measure,
    units::{NamedUnit, Units},
};
use crate::{
    Error, Instance, Value,
    data::schema::{Attribute, Schema, Type},
    ifc::names::*,
};

impl<'m> Instance<'m> {
    /// The instances that the attributes in `path` lead to, such as the items of a product's shapes
    /// for `Representation.Representations.Items`. Each stands once.
    ///
    /// An attribute may be explicit, derived or inverse, and may hold one instance or many. Where it
    /// is unset, or an instance on the way does not have it, that way ends.
    ///
    /// # Errors
    ///
    /// If no entity of the schema has an attribute with one of the names.
    #[inline]
    pub fn follow(self, path: &str) -> Result<Vec<Instance<'m>>, Error> {
        let mut reached = vec![self];
        for name in path.split('.') {
            let values: Vec<_> = reached.iter().filter_map(|holder| holder.get(name)).collect();
            if values.is_empty() {
                check_attribute_name(self.schema(), name)?;
            }
            reached.clear();
            values.into_iter().for_each(|value| collect_instances(value, &mut reached));
            let mut seen = FxHashSet::default();
            reached.retain(|instance| seen.insert(*instance));
        }
        Ok(reached)
    }

    /// The number in the attribute with this name in SI, such as a door's `OverallWidth` in metres.
    ///
    /// `None` if there is no such attribute, it holds no number, or its unit has no conversion.
    #[inline]
    pub fn si_value(self, attribute: &str, units: &Units) -> Option<f64> {
        let member = self.layout().member(attribute)?;
        Measure::of_attribute(self.member(member), self, member.attribute, units).si_value()
    }

    /// The `IfcUnit` that holds for the numbers in an attribute in place of the project's.
    #[inline]
    pub(crate) fn unit_for(self, attribute: &str) -> Option<Instance<'m>> {
        let particular = [
            (IfcPropertyTableValue::DefiningValues, IfcPropertyTableValue::DefiningUnit),
            (IfcPropertyTableValue::DefinedValues, IfcPropertyTableValue::DefinedUnit),
            (IfcMeasureWithUnit::ValueComponent, IfcMeasureWithUnit::UnitComponent),
        ];
        if let Some((_, unit)) = particular.iter().find(|(values, _)| values.name() == attribute) {
            return self.one(unit);
        }
        let map = self.one(IfcCoordinateOperation::TargetCRS).and_then(|map| map.one(any::MapUnit));
        map.or_else(|| self.one(any::Unit))
    }
}

impl<'m> Measure<'m> {
    /// `value` is that of the attribute, or an element of it. One that is unset has the unit that a
    /// number would have.
    #[inline]
    pub(crate) fn of_attribute(
        value: Value<'m>,
        holder: Instance<'m>,
        attribute: &Attribute,
        units: &Units,
    ) -> Self {
        let type_name = match value {
            Value::Typed(typed) => Some(typed.type_name()),
            _ => element_type(holder.schema(), attribute.ty),
        };
        let assigned = type_name.and_then(|name| units.of_object(holder).of_measure(name));
        let is_measure =
            assigned.is_some() || matches!(value, Value::Typed(_)) && value.as_f64().is_some();
        let own = holder.unit_for(attribute.name).filter(|_| is_measure).map(NamedUnit::of);
        Self { value: value.untyped(), type_name, unit: own.or(assigned) }
    }
}

/// The name of a type, or that of its innermost elements.
#[inline]
pub fn element_type(schema: &Schema, ty: Type) -> Option<&'static str> {
    match ty {
        Type::Named(id) => Some(schema.declaration(id).name()),
        Type::Aggregate(aggregate) => element_type(schema, aggregate.element),
        _ => None,
    }
}

#[inline]
fn collect_instances<'m>(value: Value<'m>, instances: &mut Vec<Instance<'m>>) {
    instances.extend(value.as_instance());
    for element in value.as_aggregate().into_iter().flatten() {
        collect_instances(element, instances);
    }
}

#[inline]
fn check_attribute_name(schema: &Schema, name: &str) -> Result<(), Error> {
    let names = || {
        let entities = schema.declarations().filter_map(|(_, declaration)| declaration.as_entity());
        entities.flat_map(|entity| entity.attributes).map(|attribute| attribute.name)
    };
    if names().any(|known| known.eq_ignore_ascii_case(name)) {
        return Ok(());
    }
    Err(Error::unknown(format!("attribute of {}", schema.name), name, names()))
}
