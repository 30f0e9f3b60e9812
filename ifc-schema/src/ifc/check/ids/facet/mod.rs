//! The six facets. Each judges objects, says what it found, and audits itself.

mod attribute;
mod classification;
mod entity;
mod material;
mod part_of;
mod property;

use std::{borrow::Borrow, fmt};

pub use self::{
    attribute::AttributeFacet, classification::ClassificationFacet, entity::EntityFacet,
    material::MaterialFacet, part_of::PartOfFacet, property::PropertyFacet,
};
use super::{auditor::Auditor, value};
use crate::{
    Instance,
    base::threads::Blocks,
    data::{
        schema::Schema,
        store::{Kind, Kinds, Scope},
    },
    ifc::graph::{measures::Measure, units::Units},
};

/// A condition on an object. It displays as what an object must do: `have a material`.
pub trait Facet: fmt::Debug + fmt::Display + Send + Sync {
    /// What an object has, unless its verdict is [`Verdict::Absent`]: `a material`.
    fn topic(&self) -> &'static str;

    /// Whether an instance of this kind could meet it. This spares a look at all the geometry.
    fn concerns(&self, kinds: &Kinds, kind: Kind) -> bool;

    /// The verdict on each object. It takes them together, as they may share work.
    fn judge<'m>(&self, objects: &[Instance<'m>], model: &Context<'m>) -> Vec<Verdict>;

    /// Notes on what an object has, and on what nearly meets it.
    fn found<'m>(&self, object: Instance<'m>, model: &Context<'m>) -> Vec<String>;

    /// What may have been meant, if no instance of the model meets it.
    fn advice(&self, _model: &Context<'_>) -> Option<String> {
        None
    }

    fn audit(&self, auditor: &mut Auditor<'_>);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Met,
    /// The object has nothing of the kind, which an optional facet forgives.
    Absent,
    /// It is not met, but might be if a number could be converted to SI.
    Unconvertible,
    Wrong,
}

impl Verdict {
    /// On things of which one must match.
    fn of_any(matches: impl IntoIterator<Item = bool>) -> Self {
        let mut verdict = Self::Absent;
        for is_match in matches {
            if is_match {
                return Self::Met;
            }
            verdict = Self::Wrong;
        }
        verdict
    }

    /// The verdict on a comparison with a value, given the measures that were compared.
    fn given<'m>(self, mut compared: impl Iterator<Item = impl Borrow<Measure<'m>>>) -> Self {
        match self {
            Self::Wrong if compared.any(|measure| value::is_unconvertible(measure.borrow())) => {
                Self::Unconvertible
            }
            _ => self,
        }
    }
}

/// The model that is being checked.
pub struct Context<'m> {
    pub scope: &'m Scope<'m>,
    pub schema: &'static Schema,
    pub units: Units,
}

/// How many objects a thread takes at a time.
const BLOCK: usize = 512;

impl<'m> Context<'m> {
    pub fn new(scope: &'m Scope<'m>) -> Self {
        // Built here, it has all threads; on first use, it would keep the others waiting.
        scope.store().build_inverses();
        Self { scope, schema: scope.store().schema(), units: Units::of(scope) }
    }

    /// Calls `map` on each object, on all threads.
    pub fn map<T: Send>(
        &self,
        objects: &[Instance<'m>],
        map: impl Fn(Instance<'m>) -> T + Sync,
    ) -> Vec<T> {
        let blocks =
            Blocks { threads: self.scope.store().threads, length: objects.len(), size: BLOCK };
        let mapped = blocks.map(|range| Vec::from_iter(objects[range].iter().copied().map(&map)));
        mapped.into_iter().flatten().collect()
    }
}
