//! The elements whose text or children make a value.

use super::{
    builder::{Builder, Open, Target},
    literal::Origin,
    tag::{Position, Tag},
};
use crate::{
    Severity,
    base::text::printable,
    data::{
        schema::{Type, TypeId},
        store::Cell,
    },
    format::xml::mapping::{Shape, Sort},
};

/// An element whose text or children make a value.
#[derive(Clone, Copy)]
pub struct Holder {
    pub shape: Shape,
    target: Target,
    /// The type that the value names, in a select.
    typed: Option<TypeId>,
    /// The lengths of the stack and of the positions when it began.
    base: (usize, usize),
    width: Option<usize>,
    size: Option<u64>,
    extra_bits: usize,
    pub has_children: bool,
    line: u32,
}

impl Builder<'_> {
    /// An element that must be empty.
    pub fn nothing(&mut self, tag: &Tag<'_>) -> Open {
        let shape = Shape { depth: 0, width: None, leaf: Type::Generic, sort: Sort::Select };
        Open::Holder(self.holder(tag, shape, Target::Nowhere))
    }

    pub fn holder(&mut self, tag: &Tag<'_>, shape: Shape, target: Target) -> Holder {
        if tag.has_values {
            self.fault(format!(
                "the XML attributes of `{:.60}` are not read, as it is no instance",
                printable(tag.name)
            ));
        }
        Holder {
            shape,
            target,
            typed: None,
            base: (self.stack.len(), self.positions.len()),
            width: tag.width.or(shape.width),
            size: tag.size,
            extra_bits: tag.extra_bits,
            has_children: false,
            line: self.line,
        }
    }

    pub fn wrapper(&mut self, tag: &Tag<'_>, id: TypeId, target: Target) -> Open {
        let shape = Shape::of(self.store.schema(), Type::Named(id));
        let is_select = shape.sort == Sort::Select && shape.depth == 0;
        Open::Holder(Holder {
            typed: (!is_select).then_some(id),
            ..self.holder(tag, shape, target)
        })
    }

    /// A child of a holder.
    pub fn member(&mut self, holder: Holder, tag: &Tag<'_>) -> Open {
        let (shape, name) = (holder.shape, tag.given_type().unwrap_or(tag.name));
        let found = self.find(tag.name);
        // An element without `xsi:type` or attributes shows only now that it is an instance.
        if let (None, false, Some(entity)) = (found, holder.has_children, self.implied(holder))
            && self.store.schema().layout(entity).member(tag.name).is_some()
        {
            let owner = self.create(entity, None);
            self.store.lines[owner.cell.low() as usize] = holder.line;
            self.deliver(holder.target, owner.cell, None);
            self.open.pop();
            self.open.push((Open::Instance(owner), 0));
            return self.attribute(owner, tag);
        }
        let is_row = shape.depth > 1 && tag.name.starts_with("Seq-");
        if let Some((Open::Holder(open), _)) = self.open.last_mut() {
            open.has_children = true;
            open.shape.depth -= u8::from(is_row);
        }
        let target = match holder.target {
            inverse @ Target::Inverse(..) => inverse,
            _ => Target::Stack(tag.position),
        };
        let found = if tag.type_name.is_some() { self.find(name) } else { found };
        match found {
            _ if tag.reference.is_some() => self.instance(tag, name, target),
            _ if tag.is_nil => {
                self.deliver(
                    if shape.depth > 0 { Target::Stack(tag.position) } else { Target::Nowhere },
                    Cell::UNSET,
                    None,
                );
                self.nothing(tag)
            }
            Some(id) if self.is_entity(id) => self.instance(tag, name, target),
            _ if shape.is_literal() && !self.wraps(name, found, shape) => {
                let wanted = shape.leaf_name(self.store.schema());
                self.skip(Severity::Error, name, format!("wrapper of {wanted}"))
            }
            _ if shape.is_literal() => {
                let depth = u8::from(tag.name.starts_with("Seq-"));
                Open::Holder(self.holder(tag, shape.with_depth(depth), target))
            }
            Some(id) if !matches!(target, Target::Inverse(..)) => self.wrapper(tag, id, target),
            _ => self.instance(tag, name, target),
        }
    }

    /// Whether an element with this name may hold one of the literals of `shape`, or a row of them.
    fn wraps(&self, name: &str, found: Option<TypeId>, shape: Shape) -> bool {
        let kind = |sort: Sort| {
            if matches!(sort, Sort::Integer | Sort::Real) { Sort::Number } else { sort }
        };
        match found {
            Some(id) => {
                kind(Shape::of(self.store.schema(), Type::Named(id)).sort) == kind(shape.sort)
            }
            // The wrappers of XML Schema's own types, and of rows.
            None => name.ends_with("-wrapper") && !name.starts_with("Ifc"),
        }
    }

    /// The entity that an attribute's element is an instance of, if it holds none.
    fn implied(&self, holder: Holder) -> Option<TypeId> {
        let is_single = holder.shape.depth == 0 || matches!(holder.target, Target::Inverse(..));
        match (holder.shape.sort, holder.shape.leaf) {
            (Sort::Entity, Type::Named(entity)) if is_single => Some(entity),
            _ => None,
        }
    }

    pub fn close(&mut self, holder: Holder) {
        let Holder { shape, base, extra_bits, .. } = holder;
        let mut cell = match holder.target {
            Target::Nowhere | Target::Inverse(..) => {
                if self.stack.len() > base.0 && matches!(holder.target, Target::Nowhere) {
                    self.report(
                        Severity::Warning,
                        "the content of a reference or of a nil element is not read".to_owned(),
                    );
                }
                self.positions.truncate(base.1);
                return self.stack.truncate(base.0);
            }
            _ if holder.has_children => self.gather(holder),
            _ => {
                let text = std::mem::take(&mut self.text);
                let cell = self.literals(&text, shape, Origin::Element { extra_bits });
                self.text = text;
                self.text.clear();
                cell
            }
        };
        if let Some(id) = holder.typed {
            cell = Cell::typed(id.into(), cell, &mut self.store.cells);
        }
        self.deliver(holder.target, cell, None);
    }

    /// The value that the children of a holder make.
    fn gather(&mut self, holder: Holder) -> Cell {
        let (shape, (base, first)) = (holder.shape, holder.base);
        let count = self.stack.len() - base;
        if let Some(size) = holder.size.filter(|&size| size != count as u64) {
            self.report(
                Severity::Error,
                format!("`arraySize` tells of {size} values, but the list has {count}"),
            );
        }
        if has_holes(&self.positions[first..]) {
            self.report(
                Severity::Error,
                "the `pos` of the values of a list has a gap or a repeat".to_owned(),
            );
        }
        let positions = &self.positions[first..];
        let is_placed = positions.len() == count;
        let is_table =
            is_placed && shape.depth > 1 && positions.iter().all(|(_, column)| column.is_some());
        if is_table || (is_placed && !positions.is_sorted()) {
            let mut placed: Vec<(Position, Cell)> =
                self.positions.drain(first..).zip(self.stack.drain(base..)).collect();
            placed.sort_by_key(|&(position, _)| position);
            for row in placed.chunk_by(|a, b| is_table && a.0.0 == b.0.0) {
                let list = || {
                    Cell::list(
                        &row.iter().map(|&(_, cell)| cell).collect::<Vec<Cell>>(),
                        &mut self.store.cells,
                    )
                };
                self.stack.push(is_table.then(list).unwrap_or(row[0].1));
            }
        }
        self.positions.truncate(first);
        match (shape.depth, count) {
            (0, 0 | 1) => self.stack.drain(base..).next().unwrap_or(Cell::UNSET),
            _ => self.close_list(
                base,
                if is_table { shape.with_depth(1) } else { shape },
                holder.width,
            ),
        }
    }
}

/// Some writers give all values one position, which says nothing.
fn has_holes(positions: &[Position]) -> bool {
    let follows = |a: &Position, b: &Position| match (a.1, b.1) {
        (Some(before), Some(column)) if a.0 == b.0 => column.wrapping_sub(before) == 1,
        _ => b.0.wrapping_sub(a.0) == 1,
    };
    if positions.is_sorted_by(follows) || positions.is_sorted_by(|a, b| a == b) {
        return false;
    }
    let mut sorted = positions.to_vec();
    sorted.sort_unstable();
    !sorted.is_sorted_by(follows)
}
