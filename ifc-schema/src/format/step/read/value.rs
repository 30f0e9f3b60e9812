//! Lists and the values in them.

use super::{
    deviation::Deviation,
    parser::{Parsed, Parser, Stop, begins_name, is_name_byte},
};
use crate::{
    BinaryRef, Limit, OwnedValue,
    data::{
        schema::{Type, TypeId},
        store::{Cell, Head, Slot, Tag},
        value::InvalidText,
    },
};

impl Parser<'_, '_> {
    /// The rest of a list, after its `(`.
    #[inline]
    pub fn list(&mut self, depth: u32) -> Parsed<Cell> {
        let base = self.worker.stack.len();
        self.elements(depth)?;
        Ok(self.close_list(base))
    }

    #[inline]
    pub fn close_list(&mut self, base: usize) -> Cell {
        let worker = &mut *self.worker;
        let list = Cell::list(&worker.stack[base..], &mut worker.batch.cells);
        worker.stack.truncate(base);
        list
    }

    /// Pushes the values up to the closing `)` on the stack.
    pub fn elements(&mut self, depth: u32) -> Parsed<()> {
        if depth > self.worker.options.max_nesting {
            return Err(Stop::Limit(Limit::Nesting));
        }
        if self.skip_space()? == b')' {
            self.at += 1;
            return Ok(());
        }
        loop {
            let start = self.at;
            let value = self.value(depth)?;
            let cell = match (value, self.peek()) {
                (Some(cell), b',' | b')') => cell,
                _ => self.rare_end(value, start)?,
            };
            self.worker.stack.push(cell);
            self.at += 1;
            if self.input[self.at - 1] == b')' {
                return Ok(());
            }
            if self.peek() <= b' ' || self.peek() == b'/' {
                self.skip_space()?;
            }
        }
    }

    /// Leaves the parser at the `,` or `)` after a value that none follows at once.
    #[inline(never)]
    fn rare_end(&mut self, value: Option<Cell>, start: usize) -> Parsed<Cell> {
        match (value, self.skip_space()?) {
            (Some(cell), b',' | b')') => Ok(cell),
            (Some(cell), _) if cell.is(Tag::List) || cell.is(Tag::Typed) => {
                self.invalid_value(start).map_err(|stop| {
                    if matches!(stop, Stop::Expected(_)) {
                        Stop::Expected("`,` or `)`")
                    } else {
                        stop
                    }
                })
            }
            _ => self.invalid_value(start),
        }
    }

    /// `None` if what stands here is no value.
    #[inline(always)]
    fn value(&mut self, depth: u32) -> Parsed<Option<Cell>> {
        self.value_start = self.at;
        let byte = self.peek();
        let mut single = |cell: Cell| {
            self.at += 1;
            Some(cell)
        };
        Ok(match byte {
            b'$' => single(Cell::UNSET),
            b'*' => single(Cell::DERIVED),
            b'#' => self.reference(),
            b'0'..=b'9' | b'-' | b'+' => self.number()?,
            b'\'' => Some(self.string()?),
            b'.' => self.item()?,
            b'"' => self.binary()?,
            b'(' => {
                self.at += 1;
                Some(self.list(depth + 1)?)
            }
            _ if begins_name(byte) => self.typed(depth)?,
            b'\\' if self.skip_print_directive() => self.value_after_space(depth)?,
            _ => None,
        })
    }

    #[cold]
    fn value_after_space(&mut self, depth: u32) -> Parsed<Option<Cell>> {
        self.skip_space()?;
        self.value(depth)
    }

    fn typed(&mut self, depth: u32) -> Parsed<Option<Cell>> {
        let kind = self.kind()?;
        if self.skip_space()? != b'(' {
            return Ok(None);
        }
        self.at += 1;
        let base = self.worker.stack.len();
        self.elements(depth + 1)?;
        let worker = &mut *self.worker;
        let inner = if let [only] = worker.stack[base..] { Some(only) } else { None };
        worker.stack.truncate(base);
        Ok(inner.map(|inner| Cell::typed(kind, inner, &mut worker.batch.cells)))
    }

    fn item(&mut self) -> Parsed<Option<Cell>> {
        let start = self.at + 1;
        if self.input.get(start).is_some_and(u8::is_ascii_digit) {
            return self.number();
        }
        self.at = start;
        self.take_while(is_name_byte);
        let name = &self.input[start..self.at];
        if self.peek() != b'.' || name.is_empty() {
            return Ok(None);
        }
        self.at += 1;
        Ok(Some(match crate::Logical::from_letter(name) {
            Some(value) if name[0].is_ascii_uppercase() => Cell::logical(value),
            Some(value) => {
                self.deviate(start, Deviation::LowerCase);
                Cell::logical(value)
            }
            None => self.upper_case(Tag::Item, start..self.at - 1, Deviation::LowerCase)?,
        }))
    }

    fn binary(&mut self) -> Parsed<Option<Cell>> {
        self.at += 1;
        let start = self.at;
        self.take_while(|byte| byte.is_ascii_hexdigit());
        self.check_token(self.at - start)?;
        if self.peek() != b'"' || !BinaryRef::is_valid(&self.input[start..self.at]) {
            return Ok(None);
        }
        self.at += 1;
        self.upper_case(Tag::Binary, start..self.at - 1, Deviation::LowerCaseHex).map(Some)
    }

    #[inline]
    fn upper_case(
        &mut self,
        tag: Tag,
        range: std::ops::Range<usize>,
        deviation: Deviation,
    ) -> Parsed<Cell> {
        let (start, written) = (range.start, &self.input[range]);
        self.check_token(written.len())?;
        if !written.iter().any(u8::is_ascii_lowercase) {
            return Ok(self.text(tag, written));
        }
        self.deviate(start, deviation);
        Ok(self.text(tag, &written.to_ascii_uppercase()))
    }

    /// `content` must be UTF-8.
    #[inline]
    pub fn text(&mut self, tag: Tag, content: &[u8]) -> Cell {
        Cell::text(tag, content, &mut self.worker.batch.text)
    }

    /// Turns the integers of an instance into reals where the schema wants those.
    pub fn widen_integers(&mut self, head: Head, offset: usize) {
        let slots = &self.worker.kinds.layout(head.kind).slots;
        let values = head.values(&self.worker.batch.cells);
        let is_aligned = values.len() == slots.len();
        let widened = values
            .iter()
            .zip(slots)
            .filter(|(value, attribute)| is_aligned && self.widen(value, attribute.ty));
        if widened.count() > 0 {
            self.deviate(offset, Deviation::IntegerForReal);
        }
    }

    fn widen(&self, slot: &Slot, ty: Type) -> bool {
        let (cell, kinds, cells) = (slot.get(), self.worker.kinds, &self.worker.batch.cells);
        match cell.tag() {
            Tag::Integer | Tag::WideInteger
                if matches!(kinds.schema.underlying(ty), Type::Real) =>
            {
                let OwnedValue::Integer(integer) = self.owned(cell) else { return false };
                slot.set(Cell::real(integer as f64));
                true
            }
            Tag::Typed => kinds
                .type_id(cell.kind())
                .is_some_and(|id: TypeId| self.widen(&cells[cell.low() as usize], Type::Named(id))),
            Tag::List if self.may_hold_reals(ty) => {
                let Type::Aggregate(aggregate) = kinds.schema.underlying(ty) else { return false };
                cell.elements(cells)
                    .iter()
                    .filter(|element| self.widen(element, aggregate.element))
                    .count()
                    > 0
            }
            _ => false,
        }
    }

    /// Spares the walk through long lists of indices.
    fn may_hold_reals(&self, ty: Type) -> bool {
        match self.worker.kinds.schema.underlying(ty) {
            Type::Aggregate(aggregate) => self.may_hold_reals(aggregate.element),
            ty => matches!(ty, Type::Real | Type::Named(_)),
        }
    }

    pub fn owned_elements(&self, list: Cell) -> Vec<OwnedValue> {
        list.elements(&self.worker.batch.cells)
            .iter()
            .map(|element| self.owned(element.get()))
            .collect()
    }

    fn owned(&self, cell: Cell) -> OwnedValue {
        let batch = &self.worker.batch;
        let text = || String::from_utf8_lossy(&batch.text[cell.span(&batch.text)]).into_owned();
        match cell.tag() {
            Tag::Real => cell.as_real().into(),
            Tag::Unset if cell == Cell::DERIVED => OwnedValue::Derived,
            Tag::Unset | Tag::Instance | Tag::Built => OwnedValue::Unset,
            Tag::Logical => cell.to_logical().into(),
            Tag::Integer => cell.to_integer().into(),
            Tag::WideInteger => text().parse::<i64>().ok().into(),
            Tag::Number => OwnedValue::Dangling(cell.payload()),
            Tag::WideNumber => text().parse().map_or(OwnedValue::Unset, OwnedValue::Dangling),
            Tag::List => self.owned_elements(cell).into(),
            Tag::Typed => OwnedValue::typed(
                self.worker.kinds.layout(cell.kind()).name.clone(),
                self.owned(batch.cells[cell.low() as usize].get()),
            ),
            Tag::String => text().into(),
            Tag::Item => OwnedValue::Item(text()),
            Tag::Binary => OwnedValue::Binary(BinaryRef::new(&text()).into()),
            Tag::Invalid => OwnedValue::Invalid(InvalidText(text())),
        }
    }
}
