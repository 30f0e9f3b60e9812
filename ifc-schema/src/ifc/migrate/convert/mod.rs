//! Matching by name: a new store with each instance at its old index.

mod carry;
mod value;

use self::carry::Carrier;
use super::{
    change::{Change, ChangeKind},
    draft::{Draft, Gap, Leftover, Unmatched},
    plan::{Exceptions, Fate, Plan, Plans},
    steps::Step,
};
use crate::{
    Error, Instance, Model,
    data::{
        schema::{Attribute, AttributeKind, Schema, Type, TypeId},
        store::{Cell, Head, Kind, Store, Tag},
    },
    format::Document,
};

pub fn convert<'m, V>(
    model: &'m Model<V>,
    step: &'static Step,
    schema: &'static Schema,
    exceptions: &Exceptions,
) -> Result<Draft<'m, V>, Error> {
    let old = model.store();
    let mut new = old.copy_for(schema);
    let plans = Plans::new(old, &new.kinds, step, exceptions);
    for (index, head) in (0..).zip(&mut new.heads).filter(|(_, head)| head.kind != Kind::REMOVED) {
        head.kind = plans.of(head.kind, index).fate.kind().unwrap_or(Kind::REMOVED);
    }

    let (changes, unmatched, stack) = Default::default();
    let mut converter = Converter { old, new, plans: &plans, changes, unmatched, stack };
    for index in converter.carrier().carry_all() {
        converter.instance(model.scope().instance(index))?;
    }
    let Converter { new, changes, unmatched, .. } = converter;
    if new.cells.len().max(new.text.len()) > Store::CAPACITY {
        return Err(Error::full());
    }

    let mut migrated =
        Model::from_document(Document { store: new, origin: model.origin().clone() });
    migrated.header_mut().set_schema_name(schema.name);
    Ok(Draft::new(model.scope(), step, migrated, changes, unmatched))
}

struct Converter<'m, 'p> {
    old: &'m Store,
    new: Store,
    plans: &'p Plans<'p>,
    changes: Vec<Change>,
    unmatched: Unmatched<'m>,
    /// The values of the instance and of the aggregates that are being converted.
    stack: Vec<Cell>,
}

/// Where a value comes from, and where it goes.
#[derive(Clone, Copy)]
struct Place<'m> {
    instance: Instance<'m>,
    attribute: &'static Attribute,
    target: Option<&'static Attribute>,
}

impl<'m> Converter<'m, '_> {
    #[inline]
    fn carrier(&self) -> Carrier<'_> {
        Carrier { old: self.old, new: &self.new, plans: self.plans }
    }

    #[inline]
    fn instance(&mut self, instance: Instance<'m>) -> Result<(), Error> {
        let (plan, index) = (self.plans.of(instance.kind, instance.index), instance.index as usize);
        let converted = match plan.fate {
            Fate::Becomes(entity) | Fate::StandsIn(entity) => {
                self.push_attributes(instance, plan, entity)?;
                instance.attributes().len()
            }
            Fate::Copied(_) => 0,
            Fate::Dropped => {
                self.unmatched.dropped.push(instance);
                self.new.removed += 1;
                // As after an edit, the reader's findings on it no longer apply.
                self.new.lines[index] = 0;
                instance.slots().len()
            }
        };
        // Values that no attribute is for were wrong already, and stay as they are.
        for surplus in instance.slots().iter().skip(converted) {
            let copy = self.copy(surplus.get())?;
            self.stack.push(copy);
        }
        let values = Cell::list(&self.stack, &mut self.new.cells);
        self.stack.clear();
        self.new.heads[index] = Head::new(self.new.heads[index].kind, values);
        Ok(())
    }

    #[inline]
    fn push_attributes(
        &mut self,
        instance: Instance<'m>,
        plan: &Plan,
        entity: TypeId,
    ) -> Result<(), Error> {
        let (layout, old_slots) = (self.new.schema().layout(entity), instance.attributes());
        let mut note = |message: String| {
            self.changes.push(Change::new(ChangeKind::Changed, instance, None, message));
        };
        if plan.fate == Fate::StandsIn(entity) {
            self.unmatched.stand_ins.push(instance);
        } else if layout.name != instance.entity_name() {
            note(format!("it is now an {}", layout.name));
        }
        if instance.slots().len() < old_slots.len() {
            note("it gave too few values, and the missing ones are now unset".to_owned());
        }

        for (&target, &source) in layout.slots.iter().zip(&plan.sources) {
            let cell = self.attribute(instance, source, target)?;
            self.stack.push(cell);
        }
        for (slot, &attribute) in old_slots.iter().enumerate() {
            let (cell, place) = (instance.cell(slot), Place { instance, attribute, target: None });
            if cell.is(Tag::Unset) {
                continue;
            }
            if attribute.kind() == AttributeKind::Derived {
                self.note(place, "it is derived, so the value that was given is left out");
            } else if plan.orphans.contains(&slot) {
                self.leave_over(place, cell, false);
            }
        }
        Ok(())
    }

    /// The value of `target`, from the old slot `source`.
    #[inline]
    fn attribute(
        &mut self,
        instance: Instance<'m>,
        source: Option<usize>,
        target: &'static Attribute,
    ) -> Result<Cell, Error> {
        if target.kind() == AttributeKind::Derived {
            return Ok(Cell::DERIVED);
        }
        let old = source.map_or(Cell::UNSET, |slot| instance.cell(slot));
        let new = match source.map(|slot| instance.attributes()[slot]) {
            Some(attribute) if !old.is(Tag::Unset) => {
                self.given(Place { instance, attribute, target: Some(target) }, old, target)?
            }
            // What was missing already, or `*`, is not for a migration to make up.
            Some(attribute) if !attribute.is_optional || old == Cell::DERIVED => return Ok(old),
            _ => Cell::UNSET,
        };
        if new == Cell::UNSET && !target.is_optional {
            let mut is_vacated = false;
            self.old.targets(old, &mut |_| is_vacated = true);
            // A null style is no instance, but stands in the place of one.
            is_vacated |= old.is(Tag::List);
            self.unmatched.gaps.push(Gap { instance, attribute: target, is_vacated });
        }
        Ok(new)
    }

    /// A value that was set. It becomes unset if nothing of it fits.
    #[inline]
    fn given(&mut self, place: Place<'m>, old: Cell, target: &Attribute) -> Result<Cell, Error> {
        if target.is_optional && old.is(Tag::Typed) && self.inner(old) == Cell::UNSET {
            self.note(place, "it named a type but no value, and is now unset");
            return Ok(Cell::UNSET);
        }
        let Some(new) = self.value(place, old, place.attribute.ty, target.ty)? else {
            self.leave_over(place, old, false);
            return Ok(Cell::UNSET);
        };
        if place.attribute.name != target.name {
            self.note(place, format!("it is now called {}", target.name));
        }
        let is_emptied = new.is(Tag::List)
            && old.is(Tag::List)
            && new.elements(&self.new.cells).is_empty()
            && !old.elements(&self.old.cells).is_empty();
        let may_be_empty = matches!(target.ty, Type::Aggregate(aggregate) if aggregate.lower == 0);
        Ok(if is_emptied && !may_be_empty { Cell::UNSET } else { new })
    }

    /// The old value within a typed one.
    #[inline]
    fn inner(&self, typed: Cell) -> Cell {
        self.old.cells[typed.low() as usize].get()
    }

    #[inline]
    fn leave_over(&mut self, place: Place<'m>, cell: Cell, is_element: bool) {
        let Place { instance, attribute, target } = place;
        let value = instance.scope.value(cell);
        self.unmatched.leftovers.push(Leftover { instance, attribute, value, is_element, target });
    }

    fn note(&mut self, place: Place<'m>, message: impl Into<String>) {
        let attribute = Some(place.attribute.name);
        self.changes.push(Change::new(ChangeKind::Changed, place.instance, attribute, message));
    }
}
