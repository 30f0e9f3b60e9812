//! One value, from its old type to its new one.

use super::{Converter, Place};
use crate::{
    Error,
    data::{
        schema::{Schema, Type, TypeId, Underlying},
        store::{Cell, Scope, Slot, Tag},
    },
    ifc::{migrate::plan::Wanted, names::*},
    validate,
};

/// `None` if the new type has no such value.
type Converted = Result<Option<Cell>, Error>;

impl<'m> Converter<'m, '_> {
    /// What was ill-typed already stays as it is.
    #[inline]
    pub(super) fn value(
        &mut self,
        place: Place<'m>,
        cell: Cell,
        from: Type,
        to: Type,
    ) -> Converted {
        match self.convert(place, cell, from, to)? {
            None if !self.is_well_typed(place.instance.scope, cell, from) => {
                self.copy(cell).map(Some)
            }
            converted => Ok(converted),
        }
    }

    #[inline]
    fn is_well_typed(&self, scope: &'m Scope<'m>, cell: Cell, ty: Type) -> bool {
        let named = cell.is(Tag::Typed).then(|| self.old.kinds.type_id(cell.kind())).flatten();
        validate::fits(scope, cell, ty)
            && named.is_none_or(|id| validate::fits(scope, self.inner(cell), Type::Named(id)))
    }

    #[inline]
    fn convert(&mut self, place: Place<'m>, cell: Cell, from: Type, to: Type) -> Converted {
        let wanted = Wanted::of(to, self.new.schema());
        if let Some(same) = self.carrier().single(cell, wanted) {
            return Ok(Some(same));
        }
        let (converted, how) = match (cell.tag(), wanted, self.old.schema().underlying(from)) {
            (Tag::List, Wanted::Simple(Type::Aggregate(to)), Type::Aggregate(from)) => {
                return self.elements(place, cell, from.element, to.element).map(Some);
            }
            (Tag::Typed, ..) => {
                let Some(named) = self.old.kinds.type_id(cell.kind()) else { return Ok(None) };
                let converted = self.convert(place, self.inner(cell), Type::Named(named), to)?;
                if let Wanted::Select(_) = wanted {
                    return Ok(converted);
                }
                (converted, "it no longer names its type")
            }
            (Tag::Instance, Wanted::Select(_), _) => return Ok(None),
            (_, Wanted::Select(select), _) => return self.member(place, cell, from, select),
            (Tag::List, _, Type::Aggregate(from)) => match cell.elements(&self.old.cells) {
                [only] => (
                    self.convert(place, only.get(), from.element, to)?,
                    "its one element now stands alone",
                ),
                _ => return Ok(None),
            },
            (_, Wanted::Simple(Type::Aggregate(to)), _) => {
                let element = self.convert(place, cell, from, to.element)?;
                let list = element.map(|element| Cell::list(&[element], &mut self.new.cells));
                (list, "it is now the one element of an aggregate")
            }
            _ => match self.simple(place, cell, wanted) {
                Some((cell, how)) => (Some(cell), how),
                None => return Ok(None),
            },
        };
        Ok(converted.inspect(|_| self.note(place, how)))
    }

    /// A number, a string or an item as another of these, and what to report of it.
    #[inline]
    fn simple(
        &mut self,
        place: Place<'m>,
        cell: Cell,
        wanted: Wanted,
    ) -> Option<(Cell, &'static str)> {
        let value = place.instance.scope.value(cell);
        Some(match (cell.tag(), wanted) {
            (Tag::Real, Wanted::Simple(Type::Integer)) => {
                let whole = value.as_f64().filter(|real| real.fract() == 0.0)?;
                (Cell::integer(whole as i64)?, "the real is now an integer")
            }
            (Tag::Integer | Tag::WideInteger, Wanted::Simple(Type::Real)) => {
                (Cell::real(value.as_f64()?), "the integer is now a real")
            }
            (Tag::Item, Wanted::Simple(Type::String(_))) => {
                (Cell::pair(Tag::String, cell.high(), cell.low()), "the item is now a string")
            }
            (Tag::String, Wanted::Enumeration(items)) => {
                let text = value.as_str()?;
                let item = items.iter().find(|item| item.eq_ignore_ascii_case(text))?;
                (Cell::str(Tag::Item, item, &mut self.new.text), "the string is now an item")
            }
            _ => return None,
        })
    }

    /// A value of the defined type `from` in a select: as that type, or as one that it is built on.
    #[inline]
    fn member(&mut self, place: Place<'m>, cell: Cell, from: Type, select: TypeId) -> Converted {
        let (old, new) = (self.old.schema(), self.new.schema());
        let bases = std::iter::successors(Some(from), |&ty| base_of(ty, old));
        for (depth, base) in bases.enumerate() {
            let is_member = |&id: &TypeId| id != select && new.layout(id).selects.contains(select);
            let found = name_of(base, old).and_then(|name| new.find(name));
            let Some(member) = found.filter(is_member) else { continue };
            let inner = self.convert(place, cell, from, Type::Named(member))?;
            let Some(inner) = inner.filter(|inner| !inner.is(Tag::Typed)) else { continue };
            if depth > 0 {
                let name = new.declaration(member).name();
                self.note(place, format!("the {} is now an {name}", old.describe(from)));
            }
            return Ok(Some(Cell::typed(member.into(), inner, &mut self.new.cells)));
        }
        Ok(None)
    }

    /// The elements that fit. The others are left over.
    #[inline]
    fn elements(
        &mut self,
        place: Place<'m>,
        list: Cell,
        from: Type,
        to: Type,
    ) -> Result<Cell, Error> {
        let base = self.stack.len();
        for element in list.elements(&self.old.cells).iter().map(Slot::get) {
            match self.value(place, element, from, to)? {
                Some(converted) => self.stack.push(converted),
                None => self.leave_over(place, element, true),
            }
        }
        let converted = Cell::list(&self.stack[base..], &mut self.new.cells);
        self.stack.truncate(base);
        Ok(converted)
    }

    /// A value as it is. A reference to a dropped instance keeps its number, and dangles.
    #[inline]
    pub(super) fn copy(&mut self, cell: Cell) -> Result<Cell, Error> {
        let old = self.old;
        Ok(match cell.tag() {
            Tag::Instance => match self.plans.of(cell.kind(), cell.low()).fate.kind() {
                Some(kind) => Cell::instance(kind, cell.low()),
                None => {
                    let number = old.numbers[cell.low() as usize];
                    Cell::number(number).unwrap_or_else(|| {
                        Cell::str(Tag::WideNumber, &number.to_string(), &mut self.new.text)
                    })
                }
            },
            Tag::List => {
                let copies = cell.elements(&old.cells).iter().map(|slot| self.copy(slot.get()));
                let copies = copies.collect::<Result<Vec<Cell>, Error>>()?;
                Cell::list(&copies, &mut self.new.cells)
            }
            Tag::Typed => {
                let inner = self.copy(self.inner(cell))?;
                let name = &old.kinds.layout(cell.kind()).name;
                let kind = self.new.kinds.named(name).ok_or_else(Error::full)?;
                Cell::typed(kind, inner, &mut self.new.cells)
            }
            _ => cell,
        })
    }
}

/// The type that a defined type is built on.
#[inline]
fn base_of(ty: Type, schema: &Schema) -> Option<Type> {
    let Type::Named(id) = ty else { return None };
    let Underlying::Type(base) = schema.declaration(id).as_type()?.underlying else { return None };
    Some(base)
}

/// The name under which a value of `ty` can stand in a select.
#[inline]
fn name_of(ty: Type, schema: &Schema) -> Option<&'static str> {
    Some(match ty {
        Type::Named(id) => schema.declaration(id).name(),
        Type::Boolean => IfcBoolean.name(),
        Type::Integer => IfcInteger.name(),
        Type::Real => IfcReal.name(),
        Type::Number => IfcNumericMeasure.name(),
        Type::String(_) => IfcText.name(),
        _ => return None,
    })
}
