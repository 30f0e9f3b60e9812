//! One step: a new store with each instance at its old index.

use super::{
    Change, ChangeKind,
    carry::Carrier,
    keep::{self, Kept},
    plan::{Fate, Plan, Plans, Wanted},
    steps::Step,
};
use crate::{
    Error, Instance, Model, Value,
    data::{
        schema::{Attribute, AttributeKind, Schema, Type},
        store::{Cell, Head, Kind, Store, Tag},
        value::Brief,
    },
    format::Document,
    ifc::names::*,
};

pub struct Converter<'m> {
    pub old: &'m Store,
    pub new: Store,
    pub plans: &'m Plans,
    pub changes: Vec<Change>,
    /// The values that become properties once all instances exist.
    pub kept: Vec<Kept>,
    /// The instances whose content has been taken over.
    pub dissolved: rustc_hash::FxHashSet<u32>,
    /// The instance and the attribute that is being converted.
    pub place: Option<(Instance<'m>, &'static Attribute)>,
    pub stack: Vec<Cell>,
}

pub fn convert<V>(
    model: &Model<V>,
    step: &Step,
    schema: &'static Schema,
    changes: &mut Vec<Change>,
) -> Result<Model<V>, Error> {
    let old = model.store();
    let mut new = old.copy_for(schema);
    let plans = Plans::new(old, &new.kinds, step);
    for head in new.heads.iter_mut().filter(|it| it.kind != Kind::REMOVED) {
        head.kind = plans.of(head.kind).fate.kind().unwrap_or(Kind::REMOVED);
    }
    let (kept, dissolved, stack) = Default::default();
    let mut converter = Converter {
        old,
        new,
        plans: &plans,
        changes: Vec::new(),
        kept,
        dissolved,
        place: None,
        stack,
    };
    let left = converter.carrier().carry_all();
    let left = || left.iter().map(|&it| model.scope().instance(it));
    for instance in left() {
        let head = converter.instance(instance);
        converter.new.heads[instance.index as usize] = head;
    }
    for instance in left().filter(|it| plans.of(it.kind).fate.kind().is_none()) {
        converter.new.removed += 1;
        // As after an edit, the reader's findings on it no longer apply.
        converter.new.lines[instance.index as usize] = 0;
        let (kind, message) = match converter.dissolved.contains(&instance.index)
            || step.unwrapped.contains(&instance.entity_name())
        {
            true => {
                (ChangeKind::Changed, "its content now stands where it was referred to".to_owned())
            }
            false => (ChangeKind::Lost, format!("{} has no entity for it", schema.name)),
        };
        converter.changes.push(Change::new(kind, instance, None, message));
    }
    if converter.new.cells.len().max(converter.new.text.len()) > Store::CAPACITY {
        return Err(Error::full());
    }
    changes.append(&mut converter.changes);
    let mut migrated =
        Model::from_document(Document { store: converter.new, origin: model.origin().clone() });
    migrated.header_mut().set_schema_name(schema.name);
    keep::add_properties(&mut migrated, converter.kept, old.schema().name)?;
    Ok(migrated)
}

impl<'m> Converter<'m> {
    pub fn plan(&self, kind: Kind) -> &'m Plan {
        self.plans.of(kind)
    }

    pub fn carrier(&self) -> Carrier<'_> {
        Carrier { old: self.old, new: &self.new, plans: self.plans }
    }

    pub fn note(&mut self, kind: ChangeKind, message: String) {
        self.changes.extend(self.place.map(|(instance, attribute)| {
            Change::new(kind, instance, Some(attribute.name), message)
        }));
    }

    fn instance(&mut self, instance: Instance<'m>) -> Head {
        let plan = self.plan(instance.kind);
        let (Fate::Becomes(target) | Fate::StandsIn(target)) = plan.fate else {
            let Some(kind) = plan.fate.kind() else {
                return Head::new(Kind::REMOVED, Cell::list(&[], &mut Vec::new()));
            };
            self.place = None;
            let values: Vec<Cell> = instance.slots().iter().map(|it| self.copy(it.get())).collect();
            return Head::new(kind, Cell::list(&values, &mut self.new.cells));
        };
        let (layout, old_slots) = (self.new.schema().layout(target), instance.attributes());
        let mut unfit = Vec::new();
        for (attribute, source) in layout.slots.iter().zip(&plan.sources) {
            let cell = source.map_or(Cell::UNSET, |it| instance.cell(it));
            let value = match *source {
                _ if attribute.kind() == AttributeKind::Derived => Cell::DERIVED,
                Some(slot) if !cell.is(Tag::Unset) => {
                    self.place = Some((instance, old_slots[slot]));
                    if old_slots[slot].name != attribute.name {
                        self.note(
                            ChangeKind::Changed,
                            format!("it is now called {}", attribute.name),
                        );
                    }
                    self.value(cell, old_slots[slot].ty, attribute.ty).unwrap_or_else(|| {
                        unfit.push((slot, Some(self.stack.len())));
                        Cell::UNSET
                    })
                }
                _ => cell,
            };
            self.stack.push(value);
        }
        let orphans = plan.orphans.iter().copied().chain(old_slots.len()..instance.slots().len());
        unfit.extend(orphans.filter(|&it| instance.cell(it) != Cell::UNSET).map(|it| (it, None)));
        if layout.name != instance.entity_name() {
            self.change_entity(instance, plan.fate, layout);
        }
        for (old_slot, new_slot) in unfit {
            self.rehouse(instance, old_slot, new_slot, layout);
        }
        for (slot, attribute) in layout.slots.iter().enumerate() {
            let was_missing = || {
                plan.sources[slot].is_some_and(|it| {
                    !old_slots[it].is_optional && instance.cell(it) == Cell::UNSET
                })
            };
            if !attribute.is_optional && self.stack[slot] == Cell::UNSET && !was_missing() {
                self.invent(instance, slot, attribute);
            }
        }
        let values = Cell::list(&self.stack, &mut self.new.cells);
        self.stack.clear();
        Head::new(target.into(), values)
    }

    fn change_entity(
        &mut self,
        instance: Instance<'m>,
        fate: Fate,
        layout: &crate::data::schema::layout::Layout,
    ) {
        let (old, new) = (instance.entity_name(), &layout.name);
        let (kind, message) = match fate {
            Fate::StandsIn(_) if instance.is(IfcObjectDefinition) => {
                self.kept.push(Kept {
                    owner: instance.index,
                    name: "Entity",
                    value: crate::OwnedValue::typed(IfcLabel.name(), old),
                });
                (
                    ChangeKind::Changed,
                    format!("{new} stands in for it, with its entity's name as a property"),
                )
            }
            Fate::StandsIn(_) => {
                (ChangeKind::Lost, format!("{new} stands in for it, which says less"))
            }
            _ => (ChangeKind::Changed, format!("it is now an {new}")),
        };
        self.changes.push(Change::new(kind, instance, None, message));
    }

    pub fn items(&self, ty: Type) -> &'static [&'static str] {
        match Wanted::of(ty, self.new.schema()) {
            Wanted::Enumeration(items) => items,
            _ => &[],
        }
    }

    /// Finds a place for a value that has none, or that does not fit the slot it would have.
    fn rehouse(
        &mut self,
        instance: Instance<'m>,
        old_slot: usize,
        new_slot: Option<usize>,
        layout: &crate::data::schema::layout::Layout,
    ) {
        let (value, attribute) = (
            instance.scope.value(instance.cell(old_slot)),
            instance.attributes().get(old_slot).copied(),
        );
        let name = attribute.map(|it| it.name);
        let is_free = |it: &usize| {
            self.stack[*it] == Cell::UNSET || self.new_text(self.stack[*it]) == Some("")
        };
        let label = [any::ObjectType, any::ElementType]
            .iter()
            .find_map(|it| layout.member(it.name())?.slot)
            .filter(is_free);
        let predefined = new_slot.filter(|&it| {
            layout.slots[it].name == any::PredefinedType.name()
                && self.items(layout.slots[it].ty).contains(&"USERDEFINED")
        });
        if let Some(slot) = predefined {
            self.stack[slot] = Cell::str(Tag::Item, "USERDEFINED", &mut self.new.text);
        }
        let property = attribute
            .and_then(|it| keep::as_property(value, it.ty, self.old.schema(), self.new.schema()));
        let (kind, message) = match (predefined.and(label), value, name.zip(property)) {
            (Some(label), Value::Item(item), _) => {
                self.stack[label] = Cell::str(Tag::String, item, &mut self.new.text);
                (
                    ChangeKind::Changed,
                    format!(
                        "{item} is now USERDEFINED, with its name in {}",
                        layout.slots[label].name
                    ),
                )
            }
            (.., Some((name, property)))
                if instance.is(IfcObject) || instance.is(IfcTypeObject) =>
            {
                self.kept.push(Kept { owner: instance.index, name, value: property });
                (ChangeKind::Changed, format!("{} is now a property", Brief(value)))
            }
            (_, Value::Item("NOTDEFINED"), _) => {
                (ChangeKind::Changed, "NOTDEFINED is now left unsaid".to_owned())
            }
            _ => (
                ChangeKind::Lost,
                format!("{} has no place in {}", Brief(value), self.new.schema().name),
            ),
        };
        self.changes.push(Change::new(kind, instance, name, message));
    }

    fn new_text(&self, cell: Cell) -> Option<&str> {
        cell.is(Tag::String).then(|| self.new.str(cell))
    }

    /// Fills a mandatory attribute where the choice says nothing, or follows from the instance.
    fn invent(&mut self, instance: Instance<'m>, slot: usize, attribute: &'static Attribute) {
        let neutral = ["NOTDEFINED", "UNSPECIFIED"]
            .into_iter()
            .find(|it| self.items(attribute.ty).contains(it));
        let Some(value) =
            neutral.map(crate::OwnedValue::item).or_else(|| bezier_knots(instance, attribute.name))
        else {
            return;
        };
        if let Ok(cell) = self.new.encode(&value) {
            self.stack[slot] = cell;
            let message = neutral
                .map_or("it now has the knots of its Bézier segments".to_owned(), |it| {
                    format!("it must be set, and is now {it}")
                });
            self.changes.push(Change::new(
                ChangeKind::Invented,
                instance,
                Some(attribute.name),
                message,
            ));
        }
    }
}

/// A Bézier curve is the B-spline whose knots are 0, 1, 2… and each stand as often as its degree.
fn bezier_knots(curve: Instance<'_>, attribute: &str) -> Option<crate::OwnedValue> {
    let degree = curve.integer(IfcBezierCurve::Degree).filter(|&it| it > 0)?;
    let segments =
        (curve.value(IfcBezierCurve::ControlPointsList).as_aggregate()?.len() as i64 - 1) / degree;
    match attribute {
        _ if attribute == IfcBSplineCurveWithKnots::Knots.name() => {
            Some((0..=segments).map(|it| it as f64).collect())
        }
        _ if attribute == IfcBSplineCurveWithKnots::KnotMultiplicities.name() => Some(
            (0..=segments)
                .map(|it| degree.saturating_add((it == 0 || it == segments).into()))
                .collect(),
        ),
        _ => None,
    }
}
