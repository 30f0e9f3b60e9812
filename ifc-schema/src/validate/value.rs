//! A value against its type.

use super::{instance::Checker, numbers, rule};
use crate::{
    BinaryRef, Finding, FindingKind, GlobalId, Logical, Value,
    base::text::near_miss,
    data::{
        operators::{hash_value, instance_equal, watch},
        schema::{
            AggregateKind, AggregateType, Declaration, DefinedType, Type, TypeId, Underlying, Width,
        },
        store::{Cell, Slot, Tag},
        value::Brief,
    },
};

impl Checker<'_> {
    #[inline]
    pub fn value(&mut self, cell: Cell, ty: Type) {
        if !self.fits(cell, ty) {
            self.mismatch(cell, ty);
        }
    }

    /// Whether the value is of the right sort. Faults within it are reported here.
    #[inline]
    pub fn fits(&mut self, cell: Cell, ty: Type) -> bool {
        let is_integer = || cell.is(Tag::Integer) || cell.is(Tag::WideInteger);
        match ty {
            Type::Named(id) => match self.schema.declaration(id) {
                Declaration::Entity(_) => self.is_instance_of(cell, id),
                Declaration::Type(defined) => self.fits_defined(cell, id, defined),
            },
            Type::Real | Type::Number => cell.as_real().is_some() || is_integer(),
            Type::Integer => is_integer(),
            Type::Boolean => cell.is(Tag::Logical) && cell.to_logical() != Logical::Unknown,
            Type::Logical => cell.is(Tag::Logical),
            Type::String(width) => cell.is(Tag::String) && self.check_string(cell, width),
            Type::Binary(width) => {
                let bits = || BinaryRef::new(self.scope.str(cell)).len();
                cell.is(Tag::Binary) && self.check_width(bits(), width, "bits")
            }
            Type::Aggregate(aggregate) => {
                cell.is(Tag::List) && self.check_aggregate(cell, aggregate)
            }
            Type::Generic => !self.scope.value(cell).is_indeterminate(),
        }
    }

    #[inline]
    fn is_instance_of(&self, cell: Cell, id: TypeId) -> bool {
        cell.is(Tag::Instance) && crate::Instance::at(self.scope, cell).has_type(id)
    }

    fn fits_defined(&mut self, cell: Cell, id: TypeId, defined: &'static DefinedType) -> bool {
        let fits = match defined.underlying {
            Underlying::Type(ty) => self.fits(cell, ty),
            Underlying::Enumeration(items) => {
                !cell.is(Tag::Typed)
                    && self.scope.value(cell).as_item().is_some_and(|item| items.contains(&item))
            }
            Underlying::Select(_) if cell.is(Tag::Typed) => self.fits_select(cell, id),
            Underlying::Select(_) => self.is_instance_of(cell, id),
        };
        if fits && (!defined.rules.is_empty() || self.schema.guid_type == Some(id)) {
            self.check_rules(cell, id, defined);
        }
        fits
    }

    fn fits_select(&mut self, cell: Cell, select: TypeId) -> bool {
        let store = self.scope.store();
        let layout = store.kinds.layout(cell.kind());
        let is_leaf = |defined: &DefinedType| !matches!(defined.underlying, Underlying::Select(_));
        let fits = layout.selects.contains(select)
            && layout.declaration.and_then(Declaration::as_type).is_some_and(is_leaf);
        if fits {
            self.value(store.cells[cell.low() as usize].get(), Type::Named(TypeId(cell.kind().0)));
        }
        fits
    }

    fn check_rules(&mut self, cell: Cell, id: TypeId, defined: &'static DefinedType) {
        let value = self.scope.value(cell);
        for rule in defined.rules {
            if rule.is_skipped() {
                self.skipped.add(self.schema, defined.name, rule, self.instance);
            } else if let Some(mut finding) = rule::check(self.schema, defined.name, rule, value) {
                finding.notes.insert(0, format!("{} is {}", self.place(), Brief(value)));
                self.report(finding);
            }
        }
        // A wrong length has been reported as a wrong width.
        if self.schema.guid_type == Some(id)
            && let Some(text) = value.as_str()
            && let Some(fault) = GlobalId::fault(text).filter(|_| text.chars().count() == 22)
        {
            self.fault(format!(
                "{} is {}, which is no compressed GUID: {fault}",
                self.place(),
                Brief(value)
            ));
        }
    }

    #[inline]
    fn check_string(&mut self, cell: Cell, width: Width) -> bool {
        match width {
            Width::Any => true,
            // No string has more characters than bytes.
            Width::AtMost(most) if u32::from(cell.high()) <= most.min(0xFFFE) => true,
            _ => self.check_width(self.scope.str(cell).chars().count(), width, "characters"),
        }
    }

    fn check_width(&mut self, length: usize, width: Width, unit: &str) -> bool {
        let (least, most) = match width {
            Width::Any => return true,
            Width::AtMost(most) => (0, most as usize),
            Width::Fixed(width) => (width as usize, width as usize),
        };
        if !(least..=most).contains(&length) {
            let (place, wanted) = (self.place(), amount(least, Some(most)));
            self.fault(format!("{place} must have {wanted} {unit}, but has {length}"));
        }
        true
    }

    /// The type with the bounds that it has for this instance.
    #[cold]
    pub fn with_bounds(&mut self, aggregate: &AggregateType) -> AggregateType {
        let instance = self.instance.map_or(Value::Unset, Value::Instance);
        watch(|| aggregate.for_instance(instance)).unwrap_or_else(|reason| {
            let message =
                format!("the bounds of {} could not be evaluated: {reason}", self.place());
            self.report(Finding::error(FindingKind::Unevaluated, message));
            AggregateType { varying: [None; 2], ..*aggregate }
        })
    }

    fn check_aggregate(&mut self, cell: Cell, aggregate: &AggregateType) -> bool {
        if aggregate.has_varying_bounds() {
            let aggregate = self.with_bounds(aggregate);
            return self.check_aggregate(cell, &aggregate);
        }
        let elements = cell.elements(&self.scope.store().cells);
        let ((least, most), found) = (aggregate.sizes(), elements.len());
        if found < least || most.is_some_and(|most| found > most) {
            let noun = if most.unwrap_or(least) == 1 { "element" } else { "elements" };
            self.fault(format!(
                "{} must have {} {noun}, but has {found}",
                self.place(),
                amount(least, most)
            ));
        }
        let first = if aggregate.kind == AggregateKind::Array { aggregate.lower.into() } else { 1 };
        let depth = self.path.len();
        self.path.push(first);
        let is_sound =
            found >= numbers::LONG && numbers::are_sound(self.scope, elements, aggregate.element);
        for element in if is_sound { &[] } else { elements } {
            if !(aggregate.is_sparse && element.get() == Cell::UNSET) {
                self.value(element.get(), aggregate.element);
            }
            self.path[depth] += 1;
        }
        self.path.pop();
        if aggregate.is_unique && found > 1 {
            self.check_unique(elements, first);
        }
        true
    }

    fn check_unique(&mut self, elements: &[Slot], first: i64) {
        let scope = self.scope;
        let value = |position: usize| scope.value(elements[position].get());
        let hash = |cell: Cell| {
            if cell.is(Tag::Instance) { cell.payload() } else { hash_value(scope.value(cell)) }
        };
        let mut hashes = std::mem::take(&mut self.hashes);
        hashes.clear();
        hashes.extend(elements.iter().map(|slot| hash(slot.get())).zip(0..));
        hashes.sort_unstable();
        let mut repeats = Vec::new();
        for run in hashes.chunk_by(|a, b| a.0 == b.0).filter(|run| run.len() > 1) {
            let mut distinct: Vec<usize> = Vec::new();
            for &(_, position) in run.iter().filter(|&&(_, position)| {
                instance_equal(value(position), value(position)).is_true()
            }) {
                match distinct
                    .iter()
                    .find(|&&earlier| instance_equal(value(earlier), value(position)).is_true())
                {
                    Some(&earlier) => repeats.push((position, earlier)),
                    None => distinct.push(position),
                }
            }
        }
        self.hashes = hashes;
        if let Some(&(later, earlier)) = repeats.iter().min() {
            let more = match repeats.len() {
                1 => String::new(),
                count => format!(" (the first of {count} repeats)"),
            };
            self.fault(format!(
                "{} must hold no element twice, but {} stands at {} and at {}{more}",
                self.place(),
                Brief(value(later)),
                first + earlier as i64,
                first + later as i64,
            ));
        }
    }

    #[cold]
    fn mismatch(&mut self, cell: Cell, ty: Type) {
        let (place, value) = (self.place(), self.scope.value(cell));
        let message = match value {
            // The reader has reported it, with its column.
            Value::Invalid(_)
                if self.instance.is_some_and(|instance| instance.line().is_some()) =>
            {
                return;
            }
            Value::Dangling(number) => format!("{place} refers to #{number}, which does not exist"),
            _ => format!(
                "{place} must be {}, but is {}{}",
                self.wanted(ty),
                Brief(value),
                self.advice(value, ty)
            ),
        };
        self.fault(message);
    }

    fn wanted(&self, ty: Type) -> String {
        let (name, underlying) = (self.schema.describe(ty), self.schema.underlying(ty));
        let article =
            if name.starts_with(['A', 'E', 'I', 'O', 'a', 'e', 'i', 'o']) { "an" } else { "a" };
        match (ty, underlying) {
            (_, Type::Named(_))
                if self
                    .underlying(ty)
                    .is_some_and(|underlying| matches!(underlying, Underlying::Enumeration(_))) =>
            {
                format!("an item of {name}")
            }
            (Type::Named(_), simple) if !matches!(simple, Type::Named(_)) => {
                format!("{article} {name} ({})", self.schema.describe(simple))
            }
            _ => format!("{article} {name}"),
        }
    }

    /// The enumeration or select that a type stands for.
    fn underlying(&self, ty: Type) -> Option<Underlying> {
        let Type::Named(id) = self.schema.underlying(ty) else { return None };
        Some(self.schema.declaration(id).as_type()?.underlying)
    }

    fn advice(&self, value: Value<'_>, ty: Type) -> String {
        let is_select = matches!(self.underlying(ty), Some(Underlying::Select(_)));
        match (value, self.underlying(ty)) {
            (Value::Item(name) | Value::String(name), Some(Underlying::Enumeration(items))) => {
                near_miss(name, items.iter().copied())
            }
            (Value::Typed(typed), _) if is_select && typed.type_id().is_none() => {
                let types = self
                    .schema
                    .declarations()
                    .filter_map(|(_, declaration)| Some(declaration.as_type()?.name));
                near_miss(typed.type_name(), types)
            }
            (Value::Typed(_), _) if !is_select => {
                "; only a value in a select names its type".to_owned()
            }
            (
                Value::Integer(_)
                | Value::Real(_)
                | Value::String(_)
                | Value::Logical(_)
                | Value::Item(_),
                _,
            ) if is_select => "; a value in a select must name its type".to_owned(),
            (Value::Item(name @ ("TRUE" | "FALSE" | "UNKNOWN")), _) => {
                match (self.schema.underlying(ty), name) {
                    (Type::Boolean, "TRUE" | "FALSE") | (Type::Logical, _) => {
                        format!("; a file has `.{name:.1}.` for that, not `.{name}.`")
                    }
                    _ => String::new(),
                }
            }
            _ => String::new(),
        }
    }

    /// The attribute and the indices that lead to the value.
    fn place(&self) -> String {
        let indices: String = self.path.iter().map(|index| format!("[{index}]")).collect();
        format!("{}{indices}", self.attribute.map_or("the value", |attribute| attribute.name))
    }
}

pub fn amount(least: usize, most: Option<usize>) -> String {
    match (least, most) {
        (_, None) => format!("at least {least}"),
        (_, Some(most)) if most == least => format!("exactly {least}"),
        (0, Some(most)) => format!("at most {most}"),
        (_, Some(most)) => format!("{least} to {most}"),
    }
}
