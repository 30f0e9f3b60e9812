//! Instances that the new version takes as they are, which is nearly all of them.
//!
//! Their values keep their places, and only the kinds in them change. So all threads can work on the
//! new store at once.

use std::ops::Range;

use crate::{
    Logical,
    data::{
        schema::{AttributeKind, Type, Width},
        store::{Cell, Slot, Store, Tag},
    },
    ifc::migrate::plan::{CarriedSlot, Plans, Wanted},
};

#[derive(Clone, Copy)]
pub struct Carrier<'m> {
    pub old: &'m Store,
    /// It starts with a copy of the old cells.
    pub new: &'m Store,
    pub plans: &'m Plans<'m>,
}

impl Carrier<'_> {
    /// Carries what it can, and gives the indices of the other instances.
    #[inline]
    pub fn carry_all(self) -> Vec<u32> {
        let left = |range: Range<usize>| -> Vec<u32> {
            self.old.live(range).filter(|&index| !self.instance(index)).collect()
        };
        self.old.blocks().map(left).concat()
    }

    #[inline]
    fn instance(self, index: u32) -> bool {
        let plan = self.plans.of(self.old.kind(index), index);
        let (Some(slots), values) = (&plan.carried, self.new.values(index)) else { return false };
        values.len() == slots.len()
            && values.iter().zip(slots).all(
                |(value, CarriedSlot { attribute, wanted })| match value.get() {
                    cell if attribute.kind() == AttributeKind::Derived => cell == Cell::DERIVED,
                    Cell::UNSET => attribute.is_optional,
                    _ => wanted.is_some_and(|wanted| self.value(value, wanted)),
                },
            )
    }

    /// Whether `slot` now holds its value in the terms of the new version.
    #[inline]
    fn value(self, slot: &Slot, wanted: Wanted) -> bool {
        let (cell, schema) = (slot.get(), self.new.schema());
        let carried = match (cell.tag(), wanted) {
            (Tag::List, Wanted::Simple(Type::Aggregate(aggregate))) => {
                let wanted = Wanted::of(aggregate.element, schema);
                return cell.elements(&self.new.cells).iter().all(|slot| self.value(slot, wanted));
            }
            (Tag::Typed, Wanted::Select(select)) => (self.plans.namesake(cell.kind()))
                .filter(|&id| id != select && schema.layout(id).selects.contains(select))
                .filter(|&id| {
                    let inner = &self.new.cells[cell.low() as usize];
                    !inner.get().is(Tag::Typed)
                        && self.value(inner, Wanted::of(Type::Named(id), schema))
                })
                .map(|id| Cell::pair(Tag::Typed, id.0, cell.low())),
            _ => self.single(cell, wanted),
        };
        carried.map(|cell| slot.set(cell)).is_some()
    }

    /// A value that holds no other, if it is just what is wanted.
    #[inline]
    pub fn single(self, cell: Cell, wanted: Wanted) -> Option<Cell> {
        let fits = match (cell.tag(), wanted) {
            (Tag::Real, Wanted::Simple(Type::Real | Type::Number))
            | (Tag::Integer | Tag::WideInteger, Wanted::Simple(Type::Integer | Type::Number))
            | (Tag::Binary, Wanted::Simple(Type::Binary(_)))
            | (Tag::Logical, Wanted::Simple(Type::Logical)) => true,
            (Tag::String, Wanted::Simple(Type::String(Width::AtMost(width)))) => {
                let (text, width) = (self.old.str(cell), width as usize);
                text.len() <= width || text.chars().count() <= width
            }
            (Tag::String, Wanted::Simple(Type::String(_))) => true,
            (Tag::Logical, Wanted::Simple(Type::Boolean)) => cell.to_logical() != Logical::Unknown,
            (Tag::Item, Wanted::Enumeration(items)) => items.contains(&self.old.str(cell)),
            (Tag::Instance, Wanted::Entity(id) | Wanted::Select(id)) => {
                let kind = self.plans.of(cell.kind(), cell.low()).fate.kind()?;
                let fits = self.new.kinds.layout(kind).types.contains(id);
                return fits.then(|| Cell::instance(kind, cell.low()));
            }
            _ => false,
        };
        fits.then_some(cell)
    }
}
