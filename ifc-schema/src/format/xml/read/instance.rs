//! The elements of instances, and their attributes.

use super::{
    builder::{Builder, Open, Target, syntax_error},
    literal::Origin,
    tag::{self, Start, Tag},
};
use crate::{
    Severity,
    base::text::{near_miss, printable},
    data::{
        schema::{
            self, AttributeKind, Declaration, Source, TypeId,
            layout::{Layout, Member},
        },
        store::{Cell, Head},
    },
    format::xml::mapping::{Shape, Sort},
};

/// An instance, or a reference to one, whose children are attributes.
#[derive(Clone, Copy)]
pub struct Owner {
    pub cell: Cell,
    pub layout: &'static Layout,
    /// The address of its values. A reference has none.
    pub values: Option<usize>,
}

impl Builder<'_> {
    #[inline]
    pub fn find(&mut self, name: &str) -> Option<TypeId> {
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

    pub fn is_entity(&self, id: TypeId) -> bool {
        matches!(self.store.schema().declaration(id), Declaration::Entity(_))
    }

    /// An element that is an instance of the entity `name`, or a reference.
    pub fn instance(&mut self, tag: &Tag<'_>, name: &str, target: Target) -> Open {
        let (schema, entity) =
            (self.store.schema(), self.find(name).filter(|&id| self.is_entity(id)));
        let owner = match (tag.reference, entity) {
            (Some(id), _) => {
                let cell = self.ids.refer(id, self.line);
                self.deliver(target, cell, tag.member);
                let Some(entity) = entity else { return self.nothing(tag) };
                return Open::Instance(Owner { cell, layout: schema.layout(entity), values: None });
            }
            (None, Some(entity)) => self.create(entity, tag.id),
            (None, None) => {
                // Comparing with every name takes too long for a file that is full of them.
                let (stem, what) =
                    name.strip_suffix("-wrapper").map_or((name, "entity"), |stem| (stem, "type"));
                let known = schema.declarations().map(|(_, declaration)| declaration.name());
                let advice = near_miss(
                    stem,
                    known.take(if self.findings.len() < 100 { usize::MAX } else { 0 }),
                );
                return self.skip(
                    Severity::Error,
                    name,
                    format!("{what} of {}{advice}", schema.name),
                );
            }
        };
        self.deliver(target, owner.cell, tag.member);
        Open::Instance(owner)
    }

    pub fn create(&mut self, entity: TypeId, id: Option<&str>) -> Owner {
        let (layout, base) = (self.store.schema().layout(entity), self.stack.len());
        let is_derived =
            |attribute: &&schema::Attribute| attribute.kind() == AttributeKind::Derived;
        self.stack.extend(
            layout
                .slots
                .iter()
                .map(|attribute| if is_derived(attribute) { Cell::DERIVED } else { Cell::UNSET }),
        );
        let values = Cell::list(&self.stack[base..], &mut self.store.cells);
        self.stack.truncate(base);

        let cell = Cell::instance(entity.into(), self.store.heads.len() as u32);
        let number = id.map_or(Some(0), |id| self.ids.define(id, cell, self.line));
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

    /// The attribute with this name and where its value goes, unless a finding says why not.
    #[inline]
    fn target(&mut self, owner: Owner, name: &str) -> Option<(&'static Member, Target)> {
        let Some(member) = owner.layout.member(name) else {
            let known = owner.layout.members.iter().map(|member| member.attribute.name);
            let what = format!("attribute of {}{}", owner.layout.name, near_miss(name, known));
            self.skip(Severity::Error, name, what);
            return None;
        };
        let why = match (member.attribute.source, member.slot, owner.values) {
            (Source::Inverse(role), ..) => {
                return Some((member, Target::Inverse(owner.cell, role)));
            }
            (_, Some(slot), Some(values))
                if matches!(self.store.cells[values + slot].get(), Cell::UNSET | Cell::DERIVED) =>
            {
                return Some((member, Target::Slot(values + slot)));
            }
            (_, Some(_), Some(_)) => {
                self.fault(format!(
                    "`{}` is given twice, and the first value counts",
                    member.attribute.name
                ));
                return None;
            }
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
    pub fn values(&mut self, owner: Owner, start: &Start<'_>) {
        for value in start.values() {
            match self.target(owner, tag::local(value.key)) {
                Some((member, target @ Target::Slot(_))) => {
                    let shape = Shape::of(self.store.schema(), member.attribute.ty);
                    // Some writers give an empty list where they have none.
                    if shape.depth == 0 || !value.value.is_empty() || !member.attribute.is_optional
                    {
                        let cell = self.literals(value.value, shape, Origin::Attribute);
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

    /// A child of an instance.
    pub fn attribute(&mut self, owner: Owner, tag: &Tag<'_>) -> Open {
        let Some((member, target)) = self.target(owner, tag.name) else { return Open::Skipped };
        let schema = self.store.schema();
        let shape = Shape::of(schema, member.attribute.ty);
        let given = tag.given_type().filter(|_| !shape.is_literal());
        let is_single = shape.depth == 0 || matches!(target, Target::Inverse(..));
        let is_instance = tag.reference.is_some()
            || (shape.sort == Sort::Entity && is_single && (tag.has_values || tag.id.is_some()));
        match given.map(|name| (name, self.find(name))) {
            _ if tag.is_nil && tag.reference.is_none() => self.nothing(tag),
            Some((_, Some(id))) if !self.is_entity(id) && !is_instance => {
                self.wrapper(tag, id, target)
            }
            Some((name, _)) => self.instance(tag, name, target),
            None if is_instance => self.instance(tag, shape.leaf_name(schema), target),
            None => Open::Holder(self.holder(tag, shape, target)),
        }
    }
}
