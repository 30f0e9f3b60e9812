//! Whether an instance of one model has the same value as one of another.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    plan::{Pairing, plan},
    tolerance::{Scale, Scales},
    unordered::Sketch,
};
use crate::{
    Instance, Value,
    data::store::{Kind, Scope},
    ifc::names::*,
};

/// How many references are followed on the call stack.
const DEEPEST: usize = 24;

/// Compares instances of an old model with those of a new one, and remembers what it has found.
///
/// Numbers are compared in SI and lengths within the models' precision. Sets have no order. The
/// GlobalId and the owner history of the two do not count. Objects that they refer to are the same
/// if their GlobalIds are, contexts if they are for the same purpose, and all else by its value.
pub struct Equality<'m> {
    pub(super) scales: Scales,
    plans: FxHashMap<(Kind, Kind), Rc<[Pairing]>>,
    typed_scales: FxHashMap<(usize, Kind, bool), Scale>,
    /// For each old instance, one more than the index of the first new one that was found equal.
    partners: Vec<u32>,
    /// What `partners` has no room for.
    verdicts: FxHashMap<(u32, u32), bool>,
    /// The pairs that wait for deeper ones. To meet one again is to have gone round a cycle.
    waiting: FxHashSet<[Instance<'m>; 2]>,
    depth: usize,
    /// These two serve sketches. Each key begins with 0 for the old model and 1 for the new.
    pub(super) own_plans: FxHashMap<(usize, Kind), Rc<[Pairing]>>,
    pub(super) sketches: FxHashMap<(usize, u32, usize), Sketch>,
}

/// A pair that lies too deep to be compared now. Once it has been, the comparison can begin again.
pub struct Deeper<'m>([Instance<'m>; 2]);

pub type Verdict<'m> = Result<bool, Deeper<'m>>;

impl<'m> Equality<'m> {
    pub fn new(old: &'m Scope<'m>, new: &'m Scope<'m>) -> Self {
        Self {
            scales: Scales::new([old, new]),
            plans: FxHashMap::default(),
            typed_scales: FxHashMap::default(),
            partners: vec![0; old.store().heads.len()],
            verdicts: FxHashMap::default(),
            waiting: FxHashSet::default(),
            depth: 0,
            own_plans: FxHashMap::default(),
            sketches: FxHashMap::default(),
        }
    }

    pub fn same(&mut self, old: Instance<'m>, new: Instance<'m>) -> bool {
        self.settle(|equality| equality.instances(old, new))
    }

    /// Whether they have the same value in one attribute.
    pub(super) fn same_in(
        &mut self,
        pairing: &Pairing,
        old: Instance<'m>,
        new: Instance<'m>,
    ) -> bool {
        self.settle(|equality| equality.attribute(pairing, old, new))
    }

    /// Runs a comparison to its end, however deep it leads, on a stack of its own.
    pub(super) fn settle<T>(&mut self, compare: impl Fn(&mut Self) -> Result<T, Deeper<'m>>) -> T {
        let mut pairs: Vec<[Instance<'m>; 2]> = Vec::new();
        loop {
            let deeper = match pairs.last() {
                None => match compare(self) {
                    Ok(result) => return result,
                    Err(deeper) => Some(deeper),
                },
                Some(&[old, new]) => self.compare(old, new).err(),
            };
            match deeper {
                Some(Deeper(pair)) => {
                    self.waiting.insert(pair);
                    pairs.push(pair);
                }
                None => _ = pairs.pop().map(|pair| self.waiting.remove(&pair)),
            }
        }
    }

    fn instances(&mut self, old: Instance<'m>, new: Instance<'m>) -> Verdict<'m> {
        if self.partners[old.index as usize] == new.index + 1 {
            return Ok(true);
        }
        if let Some(&verdict) = self.verdicts.get(&(old.index, new.index)) {
            return Ok(verdict);
        }
        if self.waiting.contains(&[old, new]) {
            return Ok(true);
        }
        if self.depth == DEEPEST {
            return Err(Deeper([old, new]));
        }
        self.compare(old, new)
    }

    fn compare(&mut self, old: Instance<'m>, new: Instance<'m>) -> Verdict<'m> {
        self.depth += 1;
        let verdict = self.attributes(old, new);
        self.depth -= 1;
        let verdict = verdict?;
        match &mut self.partners[old.index as usize] {
            partner @ 0 if verdict => *partner = new.index + 1,
            _ => _ = self.verdicts.insert((old.index, new.index), verdict),
        }
        Ok(verdict)
    }

    fn attributes(&mut self, old: Instance<'m>, new: Instance<'m>) -> Verdict<'m> {
        if !is_same_entity(old, new) {
            return Ok(false);
        }
        for pairing in self.plan(old, new).iter() {
            if !self.attribute(pairing, old, new)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn plan(&mut self, old: Instance<'m>, new: Instance<'m>) -> Rc<[Pairing]> {
        let make = || plan(old, new, &self.scales).into();
        // The instances of an unknown entity may each have another number of values.
        if old.attributes().is_empty() || new.attributes().is_empty() {
            return make();
        }
        self.plans.entry((old.kind, new.kind)).or_insert_with(make).clone()
    }

    fn attribute(
        &mut self,
        pairing: &Pairing,
        old: Instance<'m>,
        new: Instance<'m>,
    ) -> Verdict<'m> {
        let (old_value, new_value) = (pairing.value(0, old), pairing.value(1, new));
        if let (Value::Aggregate(olds), Value::Aggregate(news)) = (old_value, new_value)
            && pairing.is_unordered
        {
            return self.unordered(olds, news, pairing);
        }
        if let (Value::Instance(old_context), Value::Instance(new_context)) = (old_value, new_value)
            && old.is(IfcRepresentation)
        {
            return Ok(purpose(old_context) == purpose(new_context));
        }
        self.values(old_value, new_value, pairing, pairing.own_scale([old, new]))
    }

    /// Without a `scale`, numbers have that of their type.
    pub(super) fn values(
        &mut self,
        old: Value<'m>,
        new: Value<'m>,
        pairing: &Pairing,
        scale: Option<Scale>,
    ) -> Verdict<'m> {
        Ok(match (old, new) {
            (Value::Instance(old), Value::Instance(new)) if old.is(IfcObjectDefinition) => {
                old.guid() == new.guid()
            }
            (Value::Instance(old), Value::Instance(new)) => self.instances(old, new)?,
            (Value::Aggregate(olds), Value::Aggregate(news)) => {
                if olds.len() != news.len() {
                    return Ok(false);
                }
                for (old, new) in olds.iter().zip(news) {
                    if !self.values(old, new, pairing, scale)? {
                        return Ok(false);
                    }
                }
                true
            }
            (Value::Typed(old), Value::Typed(new)) => {
                let scale = scale.unwrap_or_else(|| self.typed_scale(0, old, pairing));
                old.type_name() == new.type_name()
                    && self.values(old.value(), new.value(), pairing, Some(scale))?
            }
            // What one version declares with a type, another may hold in a select.
            (Value::Typed(old), new) if pairing.types[1] == Some(old.type_name()) => {
                let scale = scale.unwrap_or_else(|| self.typed_scale(0, old, pairing));
                self.values(old.value(), new, pairing, Some(scale))?
            }
            (old, Value::Typed(new)) if pairing.types[0] == Some(new.type_name()) => {
                self.values(old, new.value(), pairing, scale)?
            }
            (Value::Integer(old), Value::Integer(new))
                if old != new && !is_converted(scale, pairing) =>
            {
                false
            }
            (Value::Real(_) | Value::Integer(_), Value::Real(_) | Value::Integer(_)) => {
                let numbers = old.as_f64().zip(new.as_f64());
                let scale = scale.unwrap_or(pairing.scale);
                numbers.is_some_and(|(old, new)| self.scales.is_same(scale, old, new))
            }
            (Value::Logical(old), Value::Logical(new)) => old == new,
            (Value::Binary(old), Value::Binary(new)) => old.digits() == new.digits(),
            // An enumeration of one version may be text in another, as a currency is.
            (Value::String(old) | Value::Item(old), Value::String(new) | Value::Item(new))
            | (Value::Invalid(old), Value::Invalid(new)) => old == new,
            // The number of an instance that is missing means no more than any other number.
            (Value::Dangling(_), Value::Dangling(_)) => true,
            (Value::Unset | Value::Derived, Value::Unset | Value::Derived) => true,
            _ => false,
        })
    }

    pub(super) fn typed_scale(
        &mut self,
        side: usize,
        value: crate::Typed<'m>,
        pairing: &Pairing,
    ) -> Scale {
        let scale = || self.scales.of(Some(value.type_name()), pairing.is_geometry);
        *self.typed_scales.entry((side, value.kind, pairing.is_geometry)).or_insert_with(scale)
    }
}

/// Integers are exact, unless they stand for reals in different units.
fn is_converted(scale: Option<Scale>, pairing: &Pairing) -> bool {
    let [old, new] = scale.unwrap_or(pairing.scale).units;
    old != new
}

pub fn is_same_entity(old: Instance<'_>, new: Instance<'_>) -> bool {
    let (old, new) = (old.entity_name(), new.entity_name());
    // Within one version, a name has one address.
    std::ptr::eq(old, new) || old == new
}

/// What a context is for. The rest of it belongs to the project, and is compared there.
pub fn purpose(context: Instance<'_>) -> [Option<&str>; 3] {
    [
        context.text(IfcRepresentationContext::ContextType),
        context.text(IfcRepresentationContext::ContextIdentifier),
        context.item(IfcGeometricRepresentationSubContext::TargetView),
    ]
}
