//! One value, from its old type to its new one.

use super::{
    ChangeKind,
    convert::Converter,
    dates,
    plan::{Fate, Wanted},
};
use crate::{
    Instance,
    data::{
        schema::{AggregateType, Type, TypeId, Underlying},
        store::{Cell, Slot, Tag},
    },
    ifc::names::*,
};

impl<'m> Converter<'m> {
    /// `None` if the new type has no such value. What was ill-typed already stays as it is.
    pub fn value(&mut self, cell: Cell, from: Type, to: Type) -> Option<Cell> {
        self.convert(cell, from, to).or_else(|| {
            let (instance, _) = self.place?;
            (!crate::validate::fits(instance.scope, cell, from)).then(|| self.copy(cell))
        })
    }

    fn convert(&mut self, cell: Cell, from: Type, to: Type) -> Option<Cell> {
        let (old, wanted) = (self.old, Wanted::of(to, self.new.schema()));
        if let Some(same) = self.carrier().single(cell, wanted) {
            return Some(same);
        }
        match (cell.tag(), wanted) {
            (Tag::List, Wanted::Simple(Type::Aggregate(aggregate))) => {
                self.aggregate(cell, from, aggregate)
            }
            (Tag::Typed, wanted) => {
                let (inner, id) =
                    (old.cells[cell.low() as usize].get(), old.kinds.type_id(cell.kind())?);
                let converted = self.convert(inner, Type::Named(id), to)?;
                Some(if let Wanted::Select(_) = wanted {
                    converted
                } else {
                    self.changed(converted, "it no longer names its type")
                })
            }
            (Tag::Instance, wanted) if self.plan(cell.kind()).fate == Fate::Dissolves => {
                self.date(cell, to, wanted)
            }
            (Tag::Instance, Wanted::Select(_)) => None,
            (_, Wanted::Select(select)) => self.member(cell, from, select),
            (Tag::Real, Wanted::Simple(Type::Integer)) => {
                let whole = cell
                    .as_real()
                    .filter(|it| it.fract() == 0.0)
                    .and_then(|it| Cell::integer(it as i64))?;
                Some(self.changed(whole, "the real is now an integer"))
            }
            (Tag::Integer, Wanted::Simple(Type::Real)) => Some(
                self.changed(Cell::real(cell.to_integer() as f64), "the integer is now a real"),
            ),
            (Tag::Item, Wanted::Simple(Type::String(_))) => Some(self.changed(
                Cell::pair(Tag::String, cell.high(), cell.low()),
                "the item is now a string",
            )),
            (Tag::List, _) => match (cell.elements(&old.cells), old.schema().underlying(from)) {
                ([only], Type::Aggregate(aggregate)) => {
                    let single = self.convert(only.get(), aggregate.element, to)?;
                    Some(self.changed(single, "its one element now stands alone"))
                }
                _ => None,
            },
            (_, Wanted::Simple(Type::Aggregate(aggregate))) => {
                let element = self.convert(cell, from, aggregate.element)?;
                let list = Cell::list(&[element], &mut self.new.cells);
                Some(self.changed(list, "it is now the one element of an aggregate"))
            }
            _ => None,
        }
    }

    fn changed(&mut self, cell: Cell, message: &str) -> Cell {
        self.note(ChangeKind::Changed, message.to_owned());
        cell
    }

    /// A value of the defined type `from` in a select: as that type, or as one that it is built on.
    fn member(&mut self, cell: Cell, from: Type, select: TypeId) -> Option<Cell> {
        let (old, new) = (self.old.schema(), self.new.schema());
        let next = |ty: &Type| match (*ty, old.underlying(*ty)) {
            (Type::Named(id), _) => old.declaration(id).as_type().and_then(|it| {
                if let Underlying::Type(ty) = it.underlying { Some(ty) } else { None }
            }),
            _ => None,
        };
        let name = |ty: Type| match ty {
            Type::Named(id) => old.declaration(id).name(),
            Type::Boolean => IfcBoolean.name(),
            Type::Integer => IfcInteger.name(),
            Type::Real => IfcReal.name(),
            Type::String(_) => IfcText.name(),
            _ => "",
        };
        let mut members =
            std::iter::successors(Some(from), next).map(|it| new.find(name(it))).enumerate();
        let (steps, id) = members.find_map(|(steps, id)| {
            Some((steps, id.filter(|&it| it != select && new.layout(it).selects.contains(select))?))
        })?;
        let inner = self.convert(cell, from, Type::Named(id)).filter(|it| !it.is(Tag::Typed))?;
        if steps > 0 {
            self.note(
                ChangeKind::Changed,
                format!("the {} is now an {}", name(from), new.declaration(id).name()),
            );
        }
        Some(Cell::typed(id.into(), inner, &mut self.new.cells))
    }

    fn aggregate(&mut self, list: Cell, from: Type, to: &AggregateType) -> Option<Cell> {
        let Type::Aggregate(from) = self.old.schema().underlying(from) else { return None };
        let (base, elements) = (self.stack.len(), list.elements(&self.old.cells));
        let has_dissolved = self.push_elements(elements, from.element, to.element);
        if has_dissolved && to.is_unique {
            let mut seen = rustc_hash::FxHashSet::default();
            let distinct: Vec<Cell> =
                self.stack.drain(base..).filter(|it| seen.insert(*it)).collect();
            self.stack.extend(distinct);
        }
        let list = Cell::list(&self.stack[base..], &mut self.new.cells);
        self.stack.truncate(base);
        Some(list)
    }

    /// Whether an element gave its place to its content.
    fn push_elements(&mut self, elements: &'m [Slot], from: Type, to: Type) -> bool {
        let mut has_dissolved = false;
        for cell in elements.iter().map(Slot::get) {
            if let Some(converted) = self.value(cell, from, to) {
                self.stack.push(converted);
                continue;
            }
            let Some(value) = self.place.map(|it| it.0.scope.value(cell)) else { continue };
            let wrapper = value.as_instance().filter(|it| {
                self.plan(it.kind).fate == Fate::Dissolves && it.attributes().len() == 1
            });
            match wrapper.map(|it| (it, it.cell(0), it.attributes()[0].ty)) {
                Some((wrapper, content, Type::Aggregate(aggregate))) if content.is(Tag::List) => {
                    self.dissolved.insert(wrapper.index);
                    // A wrapper holds no other, so this ends even on a model that is wrong.
                    let inner = content.elements(&self.old.cells).iter().filter(|it| {
                        it.get().kind() != wrapper.kind || !it.get().is(Tag::Instance)
                    });
                    inner.for_each(|it| {
                        _ = self.push_elements(std::slice::from_ref(it), aggregate.element, to)
                    });
                    has_dissolved = true;
                }
                _ if value.is(IfcNullStyle) => {
                    self.note(ChangeKind::Changed, "the null style is now left unsaid".to_owned());
                }
                _ => self.note(
                    ChangeKind::Lost,
                    format!(
                        "the element {} has no place in {}",
                        crate::data::value::Brief(value),
                        self.new.schema().name
                    ),
                ),
            }
        }
        has_dissolved
    }

    /// The entities for dates and times have become strings.
    fn date(&mut self, reference: Cell, to: Type, wanted: Wanted) -> Option<Cell> {
        let (schema, instance) = (self.new.schema(), Instance::at(self.place?.0.scope, reference));
        let (own, mut text) = dates::text(instance, &mut self.dissolved)?;
        let id = match (wanted, to) {
            (Wanted::Select(select), _) => {
                own.find(schema).filter(|&it| schema.layout(it).selects.contains(select))?
            }
            (_, Type::Named(id)) => id,
            _ => return None,
        };
        match schema.declaration(id).name() {
            wanted if wanted == own.name() => {}
            wanted if own == IfcDate && wanted == IfcDateTime.name() => {
                self.note(ChangeKind::Invented, "the date now has the time 00:00:00".to_owned());
                text += "T00:00:00";
            }
            _ => return None,
        }
        let cell = Cell::str(Tag::String, &text, &mut self.new.text);
        self.note(ChangeKind::Changed, format!("it is now the string {text:?}"));
        Some(if let Wanted::Select(_) = wanted {
            Cell::typed(id.into(), cell, &mut self.new.cells)
        } else {
            cell
        })
    }

    /// A value as it is, but for what it refers to.
    pub fn copy(&mut self, cell: Cell) -> Cell {
        let old = self.old;
        match cell.tag() {
            Tag::Instance => match self.plan(cell.kind()).fate.kind() {
                Some(kind) => Cell::instance(kind, cell.low()),
                None => Cell::number(old.numbers[cell.low() as usize]).unwrap_or(Cell::UNSET),
            },
            Tag::List => {
                let elements: Vec<Cell> =
                    cell.elements(&old.cells).iter().map(|it| self.copy(it.get())).collect();
                Cell::list(&elements, &mut self.new.cells)
            }
            Tag::Typed => {
                let inner = self.copy(old.cells[cell.low() as usize].get());
                let kind = self.new.kinds.named(&old.kinds.layout(cell.kind()).name);
                kind.map_or(inner, |it| Cell::typed(it, inner, &mut self.new.cells))
            }
            _ => cell,
        }
    }
}
