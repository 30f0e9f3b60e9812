//! The instances that attributes lead to.
//!
//! Made of `flat_map` and `chain`, each of these would be dozens of functions to compile wherever
//! it is used.

use crate::{Aggregate, Instance, Iter, Value, data::key::AttributeKey};

/// The instance that a value is, or those among its elements.
#[derive(Clone, Default)]
pub struct Targets<'m> {
    single: Option<Instance<'m>>,
    elements: Option<Iter<'m, Instance<'m>>>,
}

impl<'m> Targets<'m> {
    pub fn of(value: Value<'m>) -> Self {
        let elements =
            value.as_aggregate().map(|all| Aggregate::<Instance<'m>>::from(all.elements));
        Self { single: value.as_instance(), elements: elements.map(Aggregate::iter) }
    }

    /// The instances that each of these refers to in `attribute`.
    pub fn follow(self, attribute: &'static AttributeKey) -> Related<'m> {
        Related { holders: self, attribute, current: Targets::default() }
    }
}

impl<'m> Iterator for Targets<'m> {
    type Item = Instance<'m>;

    fn next(&mut self) -> Option<Instance<'m>> {
        match &mut self.elements {
            Some(elements) => elements.next(),
            None => self.single.take(),
        }
    }
}

/// The [`Targets`] of one attribute of several instances.
#[derive(Clone)]
pub struct Related<'m> {
    holders: Targets<'m>,
    attribute: &'static AttributeKey,
    current: Targets<'m>,
}

impl<'m> Iterator for Related<'m> {
    type Item = Instance<'m>;

    fn next(&mut self) -> Option<Instance<'m>> {
        loop {
            if let Some(target) = self.current.next() {
                return Some(target);
            }
            self.current = self.holders.next()?.many(self.attribute);
        }
    }
}
