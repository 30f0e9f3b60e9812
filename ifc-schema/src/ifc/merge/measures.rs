//! Converting every measure of the incoming model to the units of the own one.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::{Merge, Warning, parameters::Parameters};
use crate::{
    Error, Id, Instance, OwnedValue,
    data::{
        schema::{Schema, Type, TypeId},
        store::{Cell, Scope, Slot, Store, Tag},
    },
    ifc::{
        graph::units::{NamedUnit, Unit, Units},
        names::*,
    },
};

impl<V> Merge<'_, V> {
    pub(super) fn convert_measures(&mut self) -> Result<(), Error> {
        // Without a project, the own model has no units, and takes those of the other.
        if self.own.scope().all(IfcProject).next().is_none() {
            return Ok(());
        }
        let (scope, units) = (self.incoming.scope(), self.incoming.units());
        let contexts = || scope.all(IfcProject).chain(scope.all(IfcProjectLibrary));
        if contexts().all(|context| context.one(any::UnitsInContext).is_none()) {
            let message = "the other model names no units, so its values are taken as they are";
            let has_values = scope.all(IfcProduct).next().is_some();
            self.warnings.extend(has_values.then(|| Warning::new(message.to_owned())));
            return Ok(());
        }
        let mut converter = Converter::new(scope.store(), &units, &self.own.units());
        if converter.changes.iter().all(Option::is_none) {
            return Ok(());
        }
        let libraries = libraries(scope, &units)?;
        let length = converter.factor(IfcLengthMeasure)?;
        let angle = converter.factor(IfcPlaneAngleMeasure)?;

        // These come first, as they read the values as they were.
        let on_map =
            if length == 1.0 { Vec::new() } else { self.converted_map_conversions(length) };
        let parameters = Parameters::of(scope, length, angle);
        self.warnings.extend(parameters.doubts().map(Warning::new));
        parameters.values.into_iter().try_for_each(|(slot, value)| write(slot, value))?;
        converter.convert_all(scope)?;
        self.warnings.extend(converter.unconverted.into_iter().map(Warning::new));

        let precisions: Vec<(Id, f64)> = (scope.all(IfcGeometricRepresentationContext))
            .filter(|context| !context.is(IfcGeometricRepresentationSubContext))
            .filter_map(|context| Some((context.to_id(), context.real(any::Precision)?)))
            .collect();
        for (context, precision) in precisions {
            self.incoming.put(context, any::Precision, precision * length)?;
        }
        for (id, attribute, value) in on_map {
            self.incoming.put(id, attribute, value)?;
        }
        // Without units of its own, a library has the project's.
        let mut libraries = libraries.into_iter();
        libraries.try_for_each(|library| {
            self.incoming.put(library, any::UnitsInContext, OwnedValue::Unset)
        })
    }
}

/// The libraries of a model, which must all be in the units that are being converted from.
fn libraries<'m>(scope: &'m Scope<'m>, units: &Units) -> Result<Vec<Id>, Error> {
    let library = |library: Instance<'_>| {
        let agrees = |name: &str| {
            let own = units.of_object(library).of_measure(name);
            own.map(|unit| unit.conversion()) == units.named(name).map(|unit| unit.conversion())
        };
        match measures(library.schema()).all(|(_, name)| agrees(name)) {
            true => Ok(library.to_id()),
            false => Err(Error::Unsupported(format!(
                "{library:?} has other units than its project, so its measures cannot be converted"
            ))),
        }
    };
    scope.all(IfcProjectLibrary).map(library).collect()
}

/// The defined types whose values are reals.
fn measures(schema: &'static Schema) -> impl Iterator<Item = (TypeId, &'static str)> {
    let is_real = |id| matches!(schema.underlying(Type::Named(id)), Type::Real | Type::Number);
    let all = schema.declarations().filter(move |&(id, _)| is_real(id));
    all.map(|(id, declaration)| (id, declaration.name()))
}

/// The copy of the incoming model is the merge's alone and shares no cell, so they change in place.
fn write(slot: &Slot, value: f64) -> Result<(), Error> {
    if !value.is_finite() {
        return Err(Error::Unwritable(
            "a measure is too large for the first model's unit".to_owned(),
        ));
    }
    slot.set(Cell::real(value));
    Ok(())
}

/// An exporter may write an integer for a real.
pub fn number(cell: Cell) -> Option<f64> {
    cell.as_real().or_else(|| cell.is(Tag::Integer).then(|| cell.to_integer() as f64))
}

#[derive(Clone)]
enum Change {
    Convert(Unit, Unit),
    /// The units differ, as this says, and one has no factor.
    Impossible(String),
}

impl Change {
    fn between(name: &str, from: NamedUnit, to: NamedUnit) -> Option<Self> {
        match (from.conversion(), to.conversion()) {
            (Some(from), Some(to)) => (from != to).then_some(Self::Convert(from, to)),
            _ => (from != to).then(|| {
                let [from, to] =
                    [&from, &to].map(|unit| crate::printable(unit.symbol()).to_string());
                Self::Impossible(format!(
                    "values of {name} cannot be converted from {from} to {to}"
                ))
            }),
        }
    }
}

struct Converter<'m> {
    store: &'m Store,
    /// By declaration.
    changes: Vec<Option<Change>>,
    unconverted: BTreeSet<String>,
}

impl<'m> Converter<'m> {
    fn new(store: &'m Store, from: &Units, to: &Units) -> Self {
        let mut changes = vec![None; store.schema().declarations().count()];
        for (id, name) in measures(store.schema()) {
            let units = from.named(name).zip(to.named(name));
            changes[usize::from(id.0)] =
                units.and_then(|(from, to)| Change::between(name, from, to));
        }
        Self { store, changes, unconverted: BTreeSet::new() }
    }

    /// Geometry depends on it, so it is an error if there is none.
    fn factor(&self, measure: &TypeKey) -> Result<f64, Error> {
        let id = measure.find(self.store.schema());
        match id.and_then(|id| self.changes[usize::from(id.0)].as_ref()) {
            None => Ok(1.0),
            Some(Change::Convert(from, to)) => Ok(from.convert(1.0, *to)),
            Some(Change::Impossible(why)) => Err(Error::Unsupported(why.clone())),
        }
    }

    fn convert_all(&mut self, scope: &'m Scope<'m>) -> Result<(), Error> {
        let mut done = FxHashSet::default();
        for series in scope.all(IfcTimeSeries).filter(|series| series.one(any::Unit).is_some()) {
            done.extend(series.many(any::Values).map(|value| value.index));
        }
        for table in scope.all(IfcTable) {
            let has_unit = |column: Instance<'_>| column.one(any::Unit).is_some();
            let with_unit: Vec<bool> = table.many(IfcTable::Columns).map(has_unit).collect();
            for row in table.many(IfcTable::Rows).filter(|row| done.insert(row.index)) {
                let cells = row
                    .slot_for(IfcTableRow::RowCells)
                    .map(Slot::get)
                    .filter(|cells| cells.is(Tag::List));
                let cells = cells.map_or(&[][..], |cells| cells.elements(&self.store.cells));
                for (column, cell) in cells.iter().enumerate() {
                    if with_unit.get(column) != Some(&true) {
                        self.convert(cell, Type::Generic)?;
                    }
                }
            }
        }
        for index in self.store.indices().filter(|index| !done.contains(index)) {
            self.convert_instance(scope.instance(index))?;
        }
        Ok(())
    }

    /// Values that name their own unit stay as they are.
    fn convert_instance(&mut self, instance: Instance<'m>) -> Result<(), Error> {
        let enumeration = instance.one(IfcPropertyEnumeratedValue::EnumerationReference);
        if enumeration.unwrap_or(instance).one(any::Unit).is_some()
            || instance.is(IfcMeasureWithUnit)
            || instance.is(IfcMapConversion)
        {
            return Ok(());
        }
        if instance.is(IfcPropertyTableValue) {
            let columns = [
                (IfcPropertyTableValue::DefiningUnit, IfcPropertyTableValue::DefiningValues),
                (IfcPropertyTableValue::DefinedUnit, IfcPropertyTableValue::DefinedValues),
            ];
            let columns = columns.into_iter().filter(|(unit, _)| instance.one(unit).is_none());
            let mut values = columns.filter_map(|(_, values)| instance.slot_for(values));
            return values.try_for_each(|values| self.convert(values, Type::Generic));
        }
        let attributes = instance.attributes();
        for (slot, value) in instance.slots().iter().enumerate() {
            self.convert(
                value,
                attributes.get(slot).map_or(Type::Generic, |attribute| attribute.ty),
            )?;
        }
        Ok(())
    }

    fn convert(&mut self, slot: &Slot, ty: Type) -> Result<(), Error> {
        let (cell, store) = (slot.get(), self.store);
        if cell.is(Tag::List) {
            let element = match store.schema().underlying(ty) {
                Type::Aggregate(aggregate) => aggregate.element,
                _ => Type::Generic,
            };
            let mut elements = cell.elements(&store.cells).iter();
            return elements.try_for_each(|slot| self.convert(slot, element));
        }
        if cell.is(Tag::Typed) {
            let ty = store.kinds.type_id(cell.kind()).map_or(Type::Generic, Type::Named);
            return self.convert(&store.cells[cell.low() as usize], ty);
        }
        let (Some(value), Type::Named(id)) = (number(cell), ty) else { return Ok(()) };
        match &self.changes[usize::from(id.0)] {
            Some(Change::Convert(from, to)) => write(slot, from.convert(value, *to))?,
            Some(Change::Impossible(why)) => {
                self.unconverted.insert(format!("{why}, and keep their numbers"));
            }
            None => {}
        }
        Ok(())
    }
}

impl<'m> Instance<'m> {
    /// Where the value of an explicit attribute is stored.
    pub(super) fn slot_for(self, attribute: &AttributeKey) -> Option<&'m Slot> {
        let member = self.layout().member(attribute.name()).filter(|_| self.has(attribute))?;
        self.slots().get(member.slot?)
    }
}
