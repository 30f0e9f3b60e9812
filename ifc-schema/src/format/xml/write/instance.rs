//! The element of an instance.

use std::sync::OnceLock;

use super::{
    order::Order,
    text::{self, Refusal, ill_typed},
};
use crate::{
    Error,
    data::{
        schema::{AttributeKind, RoleId, Type},
        store::{Cell, Kind, Slot, Store, Tag},
    },
    format::xml::mapping::{Field, Form, Mapping, Place, Shape, Sort},
};

pub struct Encoder<'s> {
    pub store: &'s Store,
    pub mapping: Mapping,
    /// For each declaration of the schema.
    pub fields: &'s [OnceLock<Vec<Field>>],
    pub order: &'s Order,
    pub out: &'s mut Vec<u8>,
}

type Written = Result<(), Refusal>;

/// The depths of instances, of their attributes, and of what those hold.
const INDENTS: [&str; 5] = ["", "  ", "    ", "      ", "        "];

impl<'s> Encoder<'s> {
    #[inline]
    fn fields(&self, kind: Kind) -> &'s [Field] {
        let Some(id) = self.store.kinds.type_id(kind) else { return &[] };
        self.fields[usize::from(id.0)].get_or_init(|| self.mapping.fields(id))
    }

    fn name(&self, kind: Kind) -> &'s str {
        &self.store.kinds.layout(kind).name
    }

    #[inline]
    fn push(&mut self, pieces: &[&str]) {
        pieces.iter().for_each(|piece| self.out.extend_from_slice(piece.as_bytes()));
    }

    /// Ends a start tag, and the element once `content` has written its children.
    #[inline]
    fn children<E>(
        &mut self,
        level: usize,
        name: &str,
        content: impl FnOnce(&mut Self) -> Result<(), E>,
    ) -> Result<(), E> {
        self.push(&[">\n"]);
        let start = self.out.len();
        content(self)?;
        if self.out.len() == start {
            self.out.truncate(start - 2);
            self.push(&["/>\n"]);
        } else {
            self.push(&[INDENTS[level], "</", name, ">\n"]);
        }
        Ok(())
    }

    #[inline]
    pub fn instance(&mut self, index: u32) -> Result<(), Error> {
        let (store, layout) = (self.store, self.store.layout(index));
        let (name, values, number) =
            (&*layout.name, store.values(index), store.numbers[index as usize]);
        let refuse = |why: &str| {
            let line = Some(store.lines[index as usize]).filter(|&line| line > 0);
            let line = line.map(|line| format!("line {line}: ")).unwrap_or_default();
            Error::Unwritable(format!("{line}#{number} {name}: {why}"))
        };
        if !layout.is_described() || !layout.parts.is_empty() {
            return Err(refuse("ifcXML has no element for what is no entity of the schema"));
        }
        if values.len() != layout.slots.len() {
            let (found, wanted) = (values.len(), layout.slots.len());
            return Err(refuse(&format!(
                "it has {found} values, and ifcXML has names for {wanted}"
            )));
        }
        let about =
            |field: &Field, why: Refusal| refuse(&format!("{} {why}", field.attribute.name));
        let fields = self.fields(store.kind(index));

        self.push(&["  <", name, " id=\"i"]);
        text::integer(number, self.out);
        self.push(&["\""]);
        // The slots whose lists an XML attribute cannot hold.
        let mut deferred = Vec::new();
        for field in fields.iter().filter(|field| field.form == Form::Attribute) {
            let Place::Slot(slot) = field.place else { continue };
            match values[slot].get() {
                cell if is_absent(field, cell) => {}
                cell if self.is_spaced(cell, field) => {
                    self.push(&[" ", field.attribute.name, "=\""]);
                    self.literals(cell, field.shape).map_err(|why| about(field, why))?;
                    self.push(&["\""]);
                }
                _ => deferred.push(slot),
            }
        }
        let mut further = Vec::new();
        self.children(1, name, |this| {
            fields.iter().try_for_each(|field| {
                let written = match field.place {
                    Place::Inverse(role) => this.inverse(index, field, role, &mut further),
                    Place::Slot(slot)
                        if field.form == Form::Attribute && !deferred.contains(&slot) =>
                    {
                        Ok(())
                    }
                    Place::Hidden(slot) if this.is_carried(index, slot) => Ok(()),
                    Place::Slot(slot) | Place::Hidden(slot) => {
                        this.element(field, values[slot].get())
                    }
                };
                written.map_err(|why| about(field, why))
            })
        })?;
        for (attribute, referrer) in further {
            self.push(&["  <", name, " ref=\"i"]);
            text::integer(number, self.out);
            self.push(&["\">\n"]);
            self.referrer(2, Some(attribute), referrer, index);
            self.push(&["  </", name, ">\n"]);
        }
        Ok(())
    }

    /// Whether the value can be told from its text with spaces between the elements.
    #[inline]
    fn is_spaced(&self, cell: Cell, field: &Field) -> bool {
        let shape = field.shape;
        if shape.depth == 0 || !cell.is(Tag::List) {
            return true;
        }
        let store = self.store;
        let is_word = |word: Cell| match word.tag() {
            Tag::String => !store.str(word).is_empty(),
            Tag::Binary => store.str(word).len() > 1 && text::extra_bits(store, word) == 0,
            _ => true,
        };
        let is_row =
            |row: Cell| row.is(Tag::List) && Some(row.elements(&store.cells).len()) == shape.width;
        let elements = cell.elements(&store.cells);
        // An empty text is read as no value where there may be none.
        !(elements.is_empty() && field.attribute.is_optional)
            && elements.iter().all(|element| {
                if shape.depth > 1 { is_row(element.get()) } else { is_word(element.get()) }
            })
    }

    fn elements(&self, cell: Cell) -> Result<&'s [Slot], Refusal> {
        cell.is(Tag::List).then(|| cell.elements(&self.store.cells)).ok_or_else(ill_typed)
    }

    #[inline]
    fn literals(&mut self, cell: Cell, shape: Shape) -> Written {
        if shape.depth == 0 {
            return text::literal(self.store, cell, shape.sort, false, self.out);
        }
        for (index, element) in self.elements(cell)?.iter().enumerate() {
            self.out.extend((index > 0).then_some(b' '));
            match shape.depth {
                1 => text::literal(self.store, element.get(), shape.sort, true, self.out)?,
                depth => self.literals(element.get(), shape.with_depth(depth - 1))?,
            }
        }
        Ok(())
    }

    /// Whether the inverse attributes of the instances that a hidden attribute refers to tell all.
    #[inline]
    fn is_carried(&self, index: u32, slot: usize) -> bool {
        let (store, layout) = (self.store, self.store.layout(index));
        let carries = |target: &Slot| {
            let is_carrier = |field: &Field| matches!(field.place, Place::Inverse(role) if layout.links.contains(&(slot, role)));
            target.get().is(Tag::Instance)
                && self.fields(target.get().kind()).iter().any(is_carrier)
        };
        let value = &store.values(index)[slot];
        match (layout.slots[slot].ty, self.elements(value.get())) {
            (Type::Aggregate(_), Ok(all)) => {
                !all.is_empty() && all.iter().all(carries) && !self.order.repeats(index)
            }
            (Type::Aggregate(_), _) => false,
            _ => carries(value),
        }
    }

    /// What the official XSD has no room for in this element is added to `further`.
    #[inline]
    fn inverse(
        &mut self,
        index: u32,
        field: &Field,
        role: RoleId,
        further: &mut Vec<(&'static str, Cell)>,
    ) -> Written {
        let (name, referrers) = (field.attribute.name, self.store.inverse(index, role));
        if field.form == Form::Tag {
            let room = if self.mapping.is_official { 1 } else { usize::MAX };
            referrers
                .iter()
                .take(room)
                .for_each(|referrer| self.referrer(2, Some(name), referrer.get(), index));
            further.extend(referrers.iter().skip(room).map(|referrer| (name, referrer.get())));
        } else if !referrers.is_empty() {
            self.push(&["    <", name, ">\n"]);
            referrers.iter().for_each(|referrer| self.referrer(3, None, referrer.get(), index));
            self.push(&["    </", name, ">\n"]);
        }
        Ok(())
    }

    #[inline]
    fn referrer(&mut self, level: usize, tag: Option<&str>, referrer: Cell, target: u32) {
        self.begin_reference(level, tag, self.name(referrer.kind()), referrer);
        if let Some(position) = self.order.position(referrer.low(), target) {
            self.push(&[" path=\"member "]);
            text::integer(position, self.out);
            self.push(&["\""]);
        }
        self.push(&["/>\n"]);
    }

    #[inline]
    fn begin_reference(&mut self, level: usize, tag: Option<&str>, entity: &str, cell: Cell) {
        match tag {
            Some(tag) => {
                self.push(&[INDENTS[level], "<", tag, " xsi:type=\"", entity, "\" ref=\"i"])
            }
            None => self.push(&[INDENTS[level], "<", entity, " ref=\"i"]),
        }
        match cell.tag() {
            Tag::Instance => text::integer(self.store.numbers[cell.low() as usize], self.out),
            Tag::Number => text::integer(cell.payload(), self.out),
            _ => self.push(&[self.store.str(cell)]),
        }
        self.push(&["\" xsi:nil=\"true\""]);
    }

    #[inline]
    fn element(&mut self, field: &Field, cell: Cell) -> Written {
        let (name, shape) = (field.attribute.name, field.shape);
        match (field.form, shape.depth) {
            _ if is_absent(field, cell) => Ok(()),
            (Form::Tag, _) => self.value(2, Some(name), cell, shape, None),
            (form, depth) => {
                self.push(&["    <", name]);
                if depth > 1 && form != Form::Rows {
                    return self.table(name, cell, shape);
                }
                self.children(2, name, |this| match (form, depth) {
                    (_, 0) => this.value(3, None, cell, shape, None),
                    (Form::Rows, _) => this.elements(cell)?.iter().try_for_each(|row| {
                        let name = format!("Seq-{}-wrapper", shape.leaf_name(this.mapping.schema));
                        this.text_element(3, &name, row.get(), shape.with_depth(1), None)
                    }),
                    _ => this.members(3, cell, shape),
                })
            }
        }
    }

    #[inline]
    fn members(&mut self, level: usize, list: Cell, shape: Shape) -> Written {
        self.elements(list)?
            .iter()
            .try_for_each(|element| self.value(level, None, element.get(), shape, None))
    }

    /// The rest of the element of a list of lists. Each value says its row and its column.
    #[inline]
    fn table(&mut self, name: &str, cell: Cell, shape: Shape) -> Written {
        let rows = self.elements(cell)?.iter().map(|row| self.elements(row.get()));
        let rows: Vec<&[Slot]> = rows.collect::<Result<_, _>>()?;
        if rows.iter().any(|row| row.is_empty()) {
            return Err("has an empty row, and ifcXML has no form for that".to_owned());
        }
        if let Some(first) =
            rows.first().filter(|first| rows.iter().all(|row| row.len() == first.len()))
        {
            self.push(&[&format!(" ifc:arraySize=\"{} {}\"", rows.len(), first.len())]);
        }
        self.children(2, name, |this| {
            for (row, values) in rows.iter().enumerate() {
                for (column, value) in values.iter().enumerate() {
                    this.value(3, None, value.get(), shape, Some((row, column)))?;
                }
            }
            Ok(())
        })
    }

    /// One innermost value of `shape`, in an element that `tag` names, or else its type.
    #[inline]
    fn value(
        &mut self,
        level: usize,
        tag: Option<&str>,
        cell: Cell,
        shape: Shape,
        position: Option<(usize, usize)>,
    ) -> Written {
        let schema = self.mapping.schema;
        match (cell.tag(), shape.sort) {
            (Tag::Instance | Tag::Number | Tag::WideNumber, Sort::Entity | Sort::Select) => {
                let entity = match (cell.tag(), shape.sort) {
                    (Tag::Instance, _) => self.name(cell.kind()),
                    (_, Sort::Entity) => shape.leaf_name(schema),
                    _ => "Entity",
                };
                self.begin_reference(level, tag, entity, cell);
                self.position(position);
                self.push(&["/>\n"]);
                Ok(())
            }
            (Tag::Typed, Sort::Select) => {
                let id = self.store.kinds.type_id(cell.kind()).ok_or_else(ill_typed)?;
                let (inner, shape) = (
                    self.store.cells[cell.low() as usize].get(),
                    Shape::of(schema, Type::Named(id)),
                );
                let name = [self.name(cell.kind()), "-wrapper"].concat();
                match (shape.sort, shape.depth) {
                    (Sort::Entity, 1) => {
                        self.push(&[INDENTS[level], "<", &name]);
                        self.children(level, &name, |this| this.members(level + 1, inner, shape))
                    }
                    _ => self.text_element(level, &name, inner, shape, position),
                }
            }
            _ => {
                let name = tag
                    .map_or_else(|| [shape.leaf_name(schema), "-wrapper"].concat(), str::to_owned);
                self.text_element(level, &name, cell, shape.with_depth(0), position)
            }
        }
    }

    #[inline]
    fn position(&mut self, position: Option<(usize, usize)>) {
        if let Some((row, column)) = position {
            self.push(&[&format!(" pos=\"{row} {column}\"")]);
        }
    }

    #[inline]
    fn text_element(
        &mut self,
        level: usize,
        name: &str,
        cell: Cell,
        shape: Shape,
        position: Option<(usize, usize)>,
    ) -> Written {
        self.push(&[INDENTS[level], "<", name]);
        self.position(position);
        if let extra @ 1.. = text::extra_bits(self.store, cell) {
            self.push(&[&format!(" extraBits=\"{extra}\"")]);
        }
        self.push(&[">"]);
        self.literals(cell, shape)?;
        self.push(&["</", name, ">\n"]);
        Ok(())
    }
}

fn is_absent(field: &Field, cell: Cell) -> bool {
    cell == Cell::UNSET
        || (cell == Cell::DERIVED && field.attribute.kind() == AttributeKind::Derived)
}
