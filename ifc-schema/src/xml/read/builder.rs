//! Elements as instances and values. The open elements are on the heap, so any depth is safe.

use quick_xml::events::BytesStart;
use rustc_hash::FxHashMap;

use super::{
    envelope::{Envelope, Part},
    ids::Ids,
    links::{self, Link},
    literal::Origin,
    tag::{self, Position, Tag},
};
use crate::{
    Error, Finding, FindingKind, Limit, ReadOptions, Severity,
    finding::{near_miss, printable},
    parallel::Threads,
    schema::{
        self, AttributeKind, Declaration, RoleId, Schema, Source, Type, TypeId,
        layout::{Layout, Member},
    },
    store::{Cell, Head, Kinds, Store},
    xml::mapping::{Shape, Sort},
};

pub struct Builder<'o> {
    pub store: Store,
    /// Where the present event begins.
    pub line: u32,
    /// The values that open holders have got.
    pub stack: Vec<Cell>,
    /// The positions that those have given.
    positions: Vec<Position>,
    /// Each with the number of elements that are open within the nearest instance.
    open: Vec<(Open, u32)>,
    /// What has stood since the last tag.
    text: String,
    envelope: Envelope,
    has_root: bool,
    ids: Ids,
    links: Vec<Link>,
    /// Each with the index of its instance, whose number may not be known yet.
    findings: Vec<(Finding, Option<u32>)>,
    names: FxHashMap<Box<str>, TypeId>,
    options: &'o ReadOptions,
    schemas: &'o [&'static Schema],
}

/// An element that has not ended.
#[derive(Clone, Copy)]
enum Open {
    Container,
    Header,
    HeaderField(usize),
    Instance(Owner),
    Holder(Holder),
    Skipped,
}

/// An instance, or a reference to one, whose children are attributes.
#[derive(Clone, Copy)]
struct Owner {
    cell: Cell,
    layout: &'static Layout,
    /// The address of its values. A reference has none.
    values: Option<usize>,
}

/// An element whose text or children make a value.
#[derive(Clone, Copy)]
struct Holder {
    shape: Shape,
    target: Target,
    /// The type that the value names, in a select.
    typed: Option<TypeId>,
    /// The lengths of the stack and of the positions when it began.
    base: (usize, usize),
    width: Option<usize>,
    extra_bits: usize,
    has_children: bool,
    line: u32,
}

/// Where a value goes.
#[derive(Clone, Copy)]
enum Target {
    Nowhere,
    /// The cell with this address.
    Slot(usize),
    /// The holder that it is in.
    Stack(Option<Position>),
    /// An inverse attribute of this instance.
    Inverse(Cell, RoleId),
}

impl<'o> Builder<'o> {
    pub fn new(options: &'o ReadOptions, schemas: &'o [&'static Schema]) -> Self {
        let mut store = Store::new(&schema::NONE);
        store.threads = Threads(options.threads);
        Self {
            store,
            line: 1,
            stack: Vec::new(),
            positions: Vec::new(),
            open: Vec::new(),
            text: String::new(),
            envelope: Envelope::default(),
            has_root: false,
            ids: Ids::default(),
            links: Vec::new(),
            findings: Vec::new(),
            names: FxHashMap::default(),
            options,
            schemas,
        }
    }

    pub fn limit(&self, limit: Limit) -> Error {
        Error::Limit { limit, value: self.options.limit(limit), line: Some(self.line) }
    }

    #[inline]
    pub fn check_limits(&self) -> Result<(), Error> {
        let (store, options) = (&self.store, self.options);
        let limit =
            if store.cells.len().max(store.text.len()).max(store.heads.len()) > Store::CAPACITY {
                Limit::Capacity
            } else if self.text.len() as u64 > options.max_token_size {
                Limit::TokenSize
            } else if self.findings.len() as u64 > options.max_syntax_errors {
                Limit::SyntaxErrors
            } else {
                return Ok(());
            };
        Err(self.limit(limit))
    }

    #[cold]
    pub fn fault(&mut self, message: String) {
        self.report(Severity::Error, message);
    }

    fn report(&mut self, severity: Severity, message: String) {
        let owner = self.open.iter().rev().find_map(|it| match it.0 {
            Open::Instance(owner) => Some(owner.values.map(|_| owner.cell.low())),
            _ => None,
        });
        self.findings
            .push((Finding { severity, ..syntax_error(self.line, message) }, owner.flatten()));
    }

    #[inline]
    pub fn text(&mut self, text: &str) {
        let is_wanted = match self.open.last() {
            Some((Open::Holder(holder), _)) => holder.shape.is_literal() && !holder.has_children,
            Some((Open::HeaderField(_), _)) => true,
            Some((Open::Skipped, _)) => return,
            _ => false,
        };
        if is_wanted || !text.trim_ascii_start().is_empty() {
            self.text.push_str(text);
        }
    }

    #[inline]
    fn expect_no_text(&mut self) {
        if !self.text.trim_ascii_start().is_empty() {
            self.fault(format!(
                "the text `{:.60}` is no value of any attribute",
                printable(self.text.trim())
            ));
        }
        self.text.clear();
    }

    pub fn start(&mut self, start: &BytesStart<'_>) -> Result<(), Error> {
        self.expect_no_text();
        let tag = &Tag::of(start);
        let (parent, depth) = self.open.last().copied().unzip();
        if !matches!(parent, Some(Open::Skipped)) {
            tag.fault.iter().for_each(|it| self.fault(it.clone()));
        }
        let open = match parent {
            None => self.root(tag, start)?,
            Some(Open::Container) => self.outer(tag, start)?,
            Some(Open::Header) => Envelope::field(tag.name).map_or_else(
                || self.skip(Severity::Warning, tag.name, "field of the header".to_owned()),
                Open::HeaderField,
            ),
            Some(Open::HeaderField(_)) => self.skip(Severity::Warning, tag.name, "text".to_owned()),
            Some(Open::Instance(owner)) => self.attribute(owner, tag),
            Some(Open::Holder(holder)) => self.member(holder, tag),
            Some(Open::Skipped) => Open::Skipped,
        };
        // Instances may hold each other to any depth: a chain of placements does.
        let depth =
            if matches!(open, Open::Instance(_)) { 0 } else { depth.map_or(0, |it| it + 1) };
        if depth > self.options.max_nesting + 2 {
            return Err(self.limit(Limit::Nesting));
        }
        self.open.push((open, depth));
        if let (Open::Instance(owner), true) = (open, tag.has_values) {
            self.values(owner, start);
        }
        Ok(())
    }

    fn root(&mut self, tag: &Tag<'_>, start: &BytesStart<'_>) -> Result<Open, Error> {
        if std::mem::replace(&mut self.has_root, true) {
            return Ok(self.skip(
                Severity::Error,
                tag.name,
                "child of the root element".to_owned(),
            ));
        }
        match self.envelope.part(tag.name, start, self.line) {
            Some(Part::Container) => Ok(Open::Container),
            _ => Err(Error::NotAModel(format!(
                "line {}: it is XML with the root element `{:.60}`, not `ifcXML` or `iso_10303_28`",
                self.line,
                printable(tag.name)
            ))),
        }
    }

    fn outer(&mut self, tag: &Tag<'_>, start: &BytesStart<'_>) -> Result<Open, Error> {
        Ok(match self.envelope.part(tag.name, start, self.line) {
            Some(Part::Container) => Open::Container,
            Some(Part::Header) => Open::Header,
            Some(Part::Other) => Open::Skipped,
            None => {
                self.choose_schema()?;
                self.instance(tag, tag.given_type().unwrap_or(tag.name), Target::Nowhere)
            }
        })
    }

    #[inline]
    fn choose_schema(&mut self) -> Result<(), Error> {
        if self.store.schema() == &schema::NONE {
            let (schema, warning) = self.envelope.choose(self.options, self.schemas)?;
            self.store.kinds = Kinds::new(schema);
            self.findings.extend(warning.map(|it| (it, None)));
        }
        Ok(())
    }

    #[cold]
    fn skip(&mut self, severity: Severity, name: &str, what: String) -> Open {
        self.report(severity, format!("`{:.60}` is not read, as it is no {what}", printable(name)));
        Open::Skipped
    }

    #[inline]
    fn find(&mut self, name: &str) -> Option<TypeId> {
        if let Some(&id) = self.names.get(name) {
            return Some(id);
        }
        let id = self.store.schema().find(name.strip_suffix("-wrapper").unwrap_or(name))?;
        // Only spellings in every letter case could make this large.
        if self.names.len() < usize::from(u16::MAX) {
            self.names.insert(name.into(), id);
        }
        Some(id)
    }

    fn is_entity(&self, id: TypeId) -> bool {
        matches!(self.store.schema().declaration(id), Declaration::Entity(_))
    }

    /// An element that is an instance of the entity `name`, or a reference.
    fn instance(&mut self, tag: &Tag<'_>, name: &str, target: Target) -> Open {
        let (schema, entity) =
            (self.store.schema(), self.find(name).filter(|&it| self.is_entity(it)));
        let owner = match (&tag.reference, entity) {
            (Some(id), _) => {
                let cell = self.ids.refer(id, self.line);
                self.deliver(target, cell, tag.member);
                let Some(entity) = entity else {
                    return Open::Holder(self.holder(tag, NOTHING, Target::Nowhere));
                };
                return Open::Instance(Owner { cell, layout: schema.layout(entity), values: None });
            }
            (None, Some(entity)) => self.create(entity, tag.id.as_deref()),
            (None, None) => {
                // Comparing with every name takes too long for a file that is full of them.
                let known = schema.declarations().filter_map(|it| Some(it.1.as_entity()?.name));
                let advice = near_miss(
                    name,
                    known.take(if self.findings.len() < 100 { usize::MAX } else { 0 }),
                );
                return self.skip(
                    Severity::Error,
                    name,
                    format!("entity of {}{advice}", schema.name),
                );
            }
        };
        self.deliver(target, owner.cell, tag.member);
        Open::Instance(owner)
    }

    fn create(&mut self, entity: TypeId, id: Option<&str>) -> Owner {
        let (layout, base) = (self.store.schema().layout(entity), self.stack.len());
        let is_derived = |it: &&schema::Attribute| it.kind() == AttributeKind::Derived;
        self.stack.extend(
            layout.slots.iter().map(|it| if is_derived(it) { Cell::DERIVED } else { Cell::UNSET }),
        );
        let values = Cell::list(&self.stack[base..], &mut self.store.cells);
        self.stack.truncate(base);

        let cell = Cell::instance(entity.into(), self.store.heads.len() as u32);
        let number = id.map_or(Some(0), |it| self.ids.define(it, cell, self.line));
        if number.is_none() {
            let id = printable(id.unwrap_or_default());
            let message = format!(
                "an earlier instance has the id `{id:.60}` too, and references lead to that one"
            );
            self.findings.push((syntax_error(self.line, message), Some(cell.low())));
        }
        self.store.heads.push(Head::new(entity.into(), values));
        self.store.numbers.push(number.unwrap_or(0));
        self.store.lines.push(self.line);
        Owner { cell, layout, values: Some(values.low() as usize) }
    }

    #[inline]
    fn deliver(&mut self, target: Target, cell: Cell, member: Option<u32>) {
        match target {
            Target::Nowhere => {}
            Target::Slot(address) => match self.store.cells[address].get() {
                Cell::UNSET | Cell::DERIVED if cell == Cell::UNSET => {}
                Cell::UNSET | Cell::DERIVED => self.store.cells[address].set(cell),
                _ => {
                    self.fault("an attribute is given twice, and the first value counts".to_owned())
                }
            },
            Target::Stack(position) => {
                self.stack.push(cell);
                self.positions.extend(position);
            }
            Target::Inverse(target, role) => {
                let position = member.unwrap_or(u32::MAX);
                self.links.push(Link { referrer: cell, target, role, position, line: self.line });
            }
        }
    }

    /// The attribute with this name and where its value goes, unless a finding says why not.
    #[inline]
    fn target(&mut self, owner: Owner, name: &str) -> Option<(&'static Member, Target)> {
        let Some(member) = owner.layout.member(name) else {
            let known = owner.layout.members.iter().map(|it| it.attribute.name);
            let what = format!("attribute of {}{}", owner.layout.name, near_miss(name, known));
            self.skip(Severity::Error, name, what);
            return None;
        };
        let why = match (member.attribute.source, member.slot, owner.values) {
            (Source::Inverse(role), ..) => {
                return Some((member, Target::Inverse(owner.cell, role)));
            }
            (_, Some(slot), Some(values)) => return Some((member, Target::Slot(values + slot))),
            (_, Some(_), None) => "it stands in a reference",
            (_, None, _) => "it is derived",
        };
        self.report(
            Severity::Warning,
            format!("`{}` is not read, as {why}", member.attribute.name),
        );
        None
    }

    /// The XML attributes of an instance.
    fn values(&mut self, owner: Owner, start: &BytesStart<'_>) {
        for value in tag::values(start) {
            match self.target(owner, tag::local(value.key.0)) {
                Some((member, target @ Target::Slot(_))) => {
                    let shape = Shape::of(self.store.schema(), member.attribute.ty);
                    // Some writers give an empty list where they have none.
                    if shape.depth == 0 || !value.value.is_empty() || !member.attribute.is_optional
                    {
                        let cell = self.literals(&value.value, shape, Origin::Attribute);
                        self.deliver(target, cell, None);
                    }
                }
                Some((member, _)) => {
                    self.fault(format!("`{}` must be an element", member.attribute.name))
                }
                None => {}
            }
        }
    }

    fn holder(&self, tag: &Tag<'_>, shape: Shape, target: Target) -> Holder {
        Holder {
            shape,
            target,
            typed: None,
            base: (self.stack.len(), self.positions.len()),
            width: tag.width.or(shape.width),
            extra_bits: tag.extra_bits,
            has_children: false,
            line: self.line,
        }
    }

    /// A child of an instance.
    fn attribute(&mut self, owner: Owner, tag: &Tag<'_>) -> Open {
        let Some((member, target)) = self.target(owner, tag.name) else { return Open::Skipped };
        let schema = self.store.schema();
        let shape = Shape::of(schema, member.attribute.ty);
        let given = tag.given_type().filter(|_| !shape.is_literal());
        let is_single = shape.depth == 0 || matches!(target, Target::Inverse(..));
        let is_instance = tag.reference.is_some()
            || (shape.sort == Sort::Entity && is_single && (tag.has_values || tag.id.is_some()));
        match given.map(|it| (it, self.find(it))) {
            _ if tag.is_nil && tag.reference.is_none() => {
                Open::Holder(self.holder(tag, NOTHING, Target::Nowhere))
            }
            Some((_, Some(id))) if !self.is_entity(id) && !is_instance => {
                self.wrapper(tag, id, target)
            }
            Some((name, _)) => self.instance(tag, name, target),
            None if is_instance => self.instance(tag, shape.leaf_name(schema), target),
            None => {
                if let Some(value) = tag.has_values.then_some(member.attribute.name) {
                    self.fault(format!("the XML attributes of `{value}` are not read, as no `xsi:type` names their entity"));
                }
                Open::Holder(self.holder(tag, shape, target))
            }
        }
    }

    fn wrapper(&mut self, tag: &Tag<'_>, id: TypeId, target: Target) -> Open {
        let shape = Shape::of(self.store.schema(), Type::Named(id));
        let is_select = shape.sort == Sort::Select && shape.depth == 0;
        Open::Holder(Holder {
            typed: (!is_select).then_some(id),
            ..self.holder(tag, shape, target)
        })
    }

    /// A child of a holder.
    fn member(&mut self, holder: Holder, tag: &Tag<'_>) -> Open {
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
                Open::Holder(self.holder(tag, NOTHING, Target::Nowhere))
            }
            Some(id) if self.is_entity(id) => self.instance(tag, name, target),
            _ if shape.is_literal() => {
                let depth = u8::from(tag.name.starts_with("Seq-"));
                Open::Holder(self.holder(tag, shape.with_depth(depth), target))
            }
            Some(id) if !matches!(target, Target::Inverse(..)) => self.wrapper(tag, id, target),
            _ => self.instance(tag, name, target),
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

    pub fn end(&mut self) {
        match self.open.last().map(|it| it.0) {
            Some(Open::Holder(holder)) => self.close(holder),
            Some(Open::HeaderField(field)) => {
                self.envelope.set(field, &self.text);
                self.text.clear();
            }
            _ => {}
        }
        self.expect_no_text();
        self.open.pop();
    }

    fn close(&mut self, holder: Holder) {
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
        let positions = &self.positions[first..];
        let is_placed = positions.len() == count;
        let is_table = is_placed && shape.depth > 1 && positions.iter().all(|it| it.1.is_some());
        if is_table || (is_placed && !positions.is_sorted()) {
            let mut placed: Vec<(Position, Cell)> =
                self.positions.drain(first..).zip(self.stack.drain(base..)).collect();
            placed.sort_by_key(|it| it.0);
            for row in placed.chunk_by(|a, b| is_table && a.0.0 == b.0.0) {
                let list = || {
                    Cell::list(
                        &row.iter().map(|it| it.1).collect::<Vec<Cell>>(),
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

    /// `fault` is why the XML cannot be read any further.
    pub fn finish(mut self, fault: Option<String>) -> Result<Store, Error> {
        let cut_short = "the file ends before its root element does: it is cut short";
        let fault = fault.or((!self.open.is_empty()).then(|| cut_short.to_owned()));
        if !self.has_root {
            let why = fault.unwrap_or("it is XML without an element".to_owned());
            return Err(Error::NotAModel(format!("line {}: {why}", self.line)));
        }
        fault.into_iter().for_each(|it| self.fault(it));
        // Half a value is none.
        self.text.clear();
        self.open.pop_if(|it| matches!(it.0, Open::Holder(Holder { has_children: false, .. })));
        while !self.open.is_empty() {
            self.end();
        }
        self.choose_schema()?;

        let mut faults = self.ids.settle(&mut self.store)?;
        self.store.link();
        faults.extend(links::apply(&mut self.store, &self.ids, std::mem::take(&mut self.links)));
        self.findings.extend(faults.into_iter().map(|(line, it)| (syntax_error(line, it), None)));
        self.check_limits()?;
        let mut store = self.store;
        for (finding, index) in self.findings {
            store
                .findings
                .push(Finding { number: index.map(|it| store.numbers[it as usize]), ..finding });
        }
        store.header = self.envelope.header();
        Ok(store)
    }
}

/// The shape of an element that must be empty.
const NOTHING: Shape = Shape { depth: 0, width: None, leaf: Type::Generic, sort: Sort::Select };

fn syntax_error(line: u32, message: String) -> Finding {
    Finding { line: Some(line), ..Finding::error(FindingKind::Syntax, message) }
}
