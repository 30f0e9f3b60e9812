//! The values of a property, each with its unit.

use super::{
    properties::{BOUNDS, Property, QUANTITY_SLOT, elements, rows},
    units::{NamedUnit, Unit, Units},
};
use crate::{Instance, Value, data::schema::Type, ifc::names::*};

/// One value of a property, with its unit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Measure<'m> {
    /// The value, without the name of its type.
    pub value: Value<'m>,
    /// The name of its type, such as `IfcLengthMeasure`, if it has one.
    pub type_name: Option<&'m str>,
    /// `None` for what has no unit, such as text, a count or a ratio.
    pub unit: Option<NamedUnit>,
}

impl Measure<'_> {
    /// The number in SI. `None` if it is no number, or its unit has no conversion.
    #[inline]
    pub fn si_value(&self) -> Option<f64> {
        let conversion = self.unit.as_ref().map_or(Some(Unit::SI), NamedUnit::conversion)?;
        Some(conversion.to_si(self.value.as_f64()?))
    }
}

impl<'m> Property<'m> {
    /// Its values with their units, in the order of [`value`](Self::value): a table's row by row, and
    /// always three for a range. A complex property has none; ask its parts.
    #[inline]
    pub fn measures(&self, units: &Units) -> Vec<Measure<'m>> {
        let property = self.instance;
        let assignment = units.of_object(self.owner);
        let measure = |value: Value<'m>, declared: Option<&'m str>, unit: Option<Instance<'_>>| {
            let type_name =
                if let Value::Typed(typed) = value { Some(typed.type_name()) } else { declared };
            let is_numeric = value
                .as_aggregate()
                .and_then(|all| all.first())
                .unwrap_or(value)
                .as_f64()
                .is_some();
            let unit = || unit.map(NamedUnit::of).or_else(|| assignment.of_measure(type_name?));
            Measure { value: value.untyped(), type_name, unit: is_numeric.then(unit).flatten() }
        };
        if property.is(IfcPropertyTableValue) {
            let cells = rows(property).flat_map(|row| row.into_iter().zip(column_units(property)));
            return cells.map(|(value, unit)| measure(value, None, unit)).collect();
        }
        let values: Vec<Value<'m>> = match self.simple_value() {
            Some(value) => vec![value],
            None if property.is(IfcPropertyBoundedValue) => {
                BOUNDS.map(|bound| property.value(bound)).into()
            }
            None => elements(property, IfcPropertyEnumeratedValue::EnumerationValues)
                .chain(elements(property, IfcPropertyListValue::ListValues))
                .chain(property.read::<Value<'m>>(IfcPropertyReferenceValue::PropertyReference))
                .collect(),
        };
        let (declared, unit) = (self.declared_type(), self.own_unit());
        values.into_iter().map(|value| measure(value, declared, unit)).collect()
    }

    /// The type of a value that does not name it: a quantity's, or an attribute's of a predefined set.
    #[inline]
    fn declared_type(&self) -> Option<&'static str> {
        if !self.instance.is(IfcPhysicalSimpleQuantity) {
            return self.attribute().and_then(|(type_name, _)| type_name);
        }
        let Type::Named(id) = self.instance.attributes().get(QUANTITY_SLOT)?.ty else {
            return None;
        };
        Some(self.instance.schema().declaration(id).name())
    }

    #[inline]
    fn own_unit(&self) -> Option<Instance<'m>> {
        let enumeration = self.instance.one(IfcPropertyEnumeratedValue::EnumerationReference);
        enumeration.unwrap_or(self.instance).one(any::Unit)
    }

    /// The unit of its values of this type: its own, or else that of its library or its project.
    /// [`measures`](Self::measures) also tells apart the columns of a table that have one type.
    #[inline]
    pub fn unit(&self, type_name: &str, units: &Units) -> Option<Unit> {
        let is_of_type = |value: Value<'_>| matches!(value, Value::Typed(typed) if typed.type_name().eq_ignore_ascii_case(type_name));
        let column =
            rows(self.instance).next().and_then(|row| row.into_iter().position(is_of_type));
        match column.map_or_else(|| self.own_unit(), |column| column_units(self.instance)[column]) {
            Some(unit) => Unit::of(unit),
            None => units
                .of_object(self.owner)
                .of_measure(type_name)
                .map_or(Some(Unit::SI), |unit| unit.conversion()),
        }
    }

    /// The number that a single property or a quantity holds, in SI.
    #[inline]
    pub fn si_value(&self, units: &Units) -> Option<f64> {
        self.simple_value()?;
        self.measures(units).first()?.si_value()
    }
}

#[inline]
fn column_units(table: Instance<'_>) -> [Option<Instance<'_>>; 2] {
    [IfcPropertyTableValue::DefiningUnit, IfcPropertyTableValue::DefinedUnit]
        .map(|unit| table.one(unit))
}
