//! The checks of one instance.

use super::rule::{self, Skipped};
use crate::{
    Finding, FindingKind, Instance, Value,
    base::text::near_miss,
    data::{
        schema::{Attribute, AttributeKind, Declaration, Schema, Type, layout::Layout},
        store::{Cell, Scope, Tag},
        value::{Brief, Elements},
    },
};

pub struct Checker<'m> {
    pub scope: &'m Scope<'m>,
    pub schema: &'static Schema,
    pub findings: Vec<Finding>,
    pub skipped: Skipped,
    // Where the value that is being checked stands.
    pub instance: Option<Instance<'m>>,
    pub attribute: Option<&'static Attribute>,
    /// The index, as EXPRESS counts, in each aggregate around the value.
    pub path: Vec<i64>,
    /// Room for finding repeats in an aggregate.
    pub hashes: Vec<(u64, usize)>,
}

impl<'m> Checker<'m> {
    pub fn new(scope: &'m Scope<'m>) -> Self {
        let (findings, skipped, path, hashes) = Default::default();
        Self {
            scope,
            schema: scope.store().schema(),
            findings,
            skipped,
            instance: None,
            attribute: None,
            path,
            hashes,
        }
    }

    pub fn instance(&mut self, instance: Instance<'m>) {
        let (layout, values) = (instance.layout(), instance.slots());
        (self.instance, self.attribute) = (Some(instance), None);
        if !layout.is_described() {
            return self.fault(self.why_undescribed(layout));
        }
        if let Some(message) = &layout.fault {
            self.fault(message.clone());
        }
        if values.len() != layout.slots.len() {
            let (name, wanted, found) = (&layout.name, layout.slots.len(), values.len());
            let plural = if wanted == 1 { "" } else { "s" };
            self.fault(format!(
                "{name} has {wanted} attribute{plural}, but this instance gives {found}"
            ));
        }
        for (value, &attribute) in values.iter().zip(&layout.slots) {
            self.attribute = Some(attribute);
            self.slot(value.get(), attribute);
        }
        self.attribute = None;
        self.inverses(instance, layout);
        for &(owner, rule) in &layout.rules {
            if rule.is_skipped() {
                self.skipped.add(self.schema, owner, rule, self.instance);
            } else if let Some(finding) =
                rule::check(self.schema, owner, rule, Value::Instance(instance))
            {
                self.report(finding);
            }
        }
    }

    #[inline]
    fn slot(&mut self, cell: Cell, attribute: &'static Attribute) {
        let is_derived = attribute.kind() == AttributeKind::Derived;
        if !is_derived && !cell.is(Tag::Unset) {
            self.value(cell, attribute.ty);
        } else if cell != if is_derived { Cell::DERIVED } else { Cell::UNSET }
            || !(is_derived || attribute.is_optional)
        {
            self.misplaced(cell, attribute);
        }
    }

    #[cold]
    fn misplaced(&mut self, cell: Cell, attribute: &Attribute) {
        let (name, ty) = (attribute.name, self.schema.describe(attribute.ty));
        self.fault(match cell {
            Cell::DERIVED => format!("{name} is `*`, which stands only for a derived attribute"),
            _ if attribute.kind() == AttributeKind::Derived => {
                format!(
                    "{name} is derived here, so it must be `*`, but is {}",
                    Brief(self.scope.value(cell))
                )
            }
            _ => format!("{name} is mandatory ({ty}), but is unset"),
        });
    }

    fn inverses(&mut self, instance: Instance<'m>, layout: &Layout) {
        for inverse in &layout.bounded_inverses {
            let referrers = self.scope.store().inverse(instance.index, inverse.role);
            let (least, most) = match inverse.attribute.ty {
                Type::Aggregate(aggregate) if aggregate.has_varying_bounds() => {
                    self.with_bounds(aggregate).sizes()
                }
                _ => (inverse.least, Some(inverse.most).filter(|&most| most < usize::MAX)),
            };
            if (least..=most.unwrap_or(usize::MAX)).contains(&referrers.len()) {
                continue;
            }
            let (name, role) =
                (inverse.attribute.name, &self.schema.roles[usize::from(inverse.role.0)]);
            let wanted = super::value::amount(least, most);
            let (entity, found) = (self.schema.declaration(role.entity).name(), referrers.len());
            let message = format!("{name} must hold {wanted} {entity}, but holds {found}");
            let mut finding = Finding::error(FindingKind::Inverse, message);
            finding.attribute = Some(name);
            finding.notes.push(match referrers {
                [] => format!("no {entity} has this instance in its {}", role.attribute),
                _ => format!(
                    "{name} is {}",
                    Brief(Value::Aggregate(Elements::stored(self.scope, referrers).into()))
                ),
            });
            self.report(finding);
        }
    }

    fn why_undescribed(&self, layout: &Layout) -> String {
        let (name, schema) = (&layout.name, self.schema.name);
        match layout.declaration {
            Some(Declaration::Type(_)) => format!("{name} is a type, not an entity"),
            _ if !layout.parts.is_empty() => format!(
                "the parts of this complex instance must be entities of {schema}, each once, with all \
                 their supertypes and each with the values that it declares"
            ),
            _ => {
                let entities = self
                    .schema
                    .declarations()
                    .filter_map(|(_, declaration)| Some(declaration.as_entity()?.name));
                let advice = layout.advice.get_or_init(|| near_miss(name, entities));
                format!("{schema} has no entity {name}{advice}")
            }
        }
    }

    #[cold]
    pub fn fault(&mut self, message: String) {
        self.report(Finding::error(FindingKind::Attribute, message));
    }

    #[cold]
    pub fn report(&mut self, mut finding: Finding) {
        finding.attribute = finding.attribute.or(self.attribute.map(|attribute| attribute.name));
        self.findings.push(match self.instance {
            Some(instance) => finding.about(instance),
            None => finding,
        });
    }
}
