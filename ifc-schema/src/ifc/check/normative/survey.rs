//! What several rules need to know of a model. Each fact is worked out once, on first use.

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use crate::{
    Instance,
    data::store::Scope,
    ifc::{graph::units::Units, names::*, properties::SetTemplate},
};

/// The precision of an item that no context gives one.
pub const DEFAULT_PRECISION: f64 = 1e-5;

pub struct Survey<'m> {
    pub scope: &'m Scope<'m>,
    pub templates: &'static [SetTemplate],
    /// The project's unit of length, in metres.
    pub length_unit: f64,
    /// The project's unit of plane angles, in radians.
    pub angle_unit: f64,
    /// By the index of an instance, and 0 where no context gives one.
    precisions: OnceLock<Vec<f64>>,
}

impl<'m> Survey<'m> {
    pub fn new(scope: &'m Scope<'m>, templates: &'static [SetTemplate]) -> Self {
        let units = Units::of(scope);
        let size = |measure: &TypeKey| {
            let size = units.of_measure(measure.name()).map(|unit| unit.to_si(1.0));
            size.filter(|&size| size.is_normal() && size > 0.0).unwrap_or(1.0)
        };
        Self {
            scope,
            templates,
            length_unit: size(IfcLengthMeasure),
            angle_unit: size(IfcPlaneAngleMeasure),
            precisions: OnceLock::new(),
        }
    }

    /// The name of the model's schema.
    pub fn version(&self) -> &'static str {
        self.scope.store().schema().name
    }

    pub fn all(&self, entity: &TypeKey) -> impl Iterator<Item = Instance<'m>> + use<'m> {
        self.scope.all(entity)
    }

    /// The distance below which two points of an item are one, in the project's unit.
    pub fn precision(&self, item: Instance<'m>) -> f64 {
        self.given_precision(item).unwrap_or(DEFAULT_PRECISION)
    }

    /// The largest precision among the contexts of the representations that use an item.
    pub fn given_precision(&self, item: Instance<'m>) -> Option<f64> {
        let precisions = self.precisions.get_or_init(|| self.spread_precisions());
        precisions.get(item.index as usize).copied().filter(|&precision| precision > 0.0)
    }

    /// Goes down from all representations, the coarsest first, so that each item is visited once.
    fn spread_precisions(&self) -> Vec<f64> {
        let with_precision = |representation: Instance<'m>| {
            let context = representation.one(IfcRepresentation::ContextOfItems)?;
            let precision = context.real(IfcGeometricRepresentationContext::Precision)?;
            (precision > 0.0).then_some((representation, precision))
        };
        let mut sources = Vec::from_iter(self.all(IfcRepresentation).filter_map(with_precision));
        sources.sort_by(|(_, left), (_, right)| right.total_cmp(left));
        let mut precisions = vec![0.0; self.scope.store().heads.len()];
        for (representation, precision) in sources {
            walk(representation.many(IfcRepresentation::Items), |item| {
                let known = &mut precisions[item.index as usize];
                let is_new = *known == 0.0 && !item.is(IfcRepresentation);
                if is_new {
                    *known = precision;
                }
                is_new
            });
        }
        precisions
    }
}

/// Calls `visit` with each instance that `instance` refers to.
pub fn references<'m>(instance: Instance<'m>, mut visit: impl FnMut(Instance<'m>)) {
    let scope = instance.scope;
    for slot in instance.slots() {
        scope.store().targets(slot.get(), &mut |index| visit(scope.instance(index)));
    }
}

/// Follows references from `starts`, and goes on from each instance that `enter` accepts.
fn walk<'m>(
    starts: impl Iterator<Item = Instance<'m>>,
    mut enter: impl FnMut(Instance<'m>) -> bool,
) {
    let mut open = Vec::from_iter(starts.filter(|&start| enter(start)));
    while let Some(instance) = open.pop() {
        references(instance, |target| open.extend(enter(target).then_some(target)));
    }
}

/// `starts`, and all that references lead to from there, each once.
pub fn reachable<'m>(starts: impl Iterator<Item = Instance<'m>>) -> Vec<Instance<'m>> {
    let (mut seen, mut reached) = (FxHashSet::default(), Vec::new());
    walk(starts, |instance| {
        let is_new = seen.insert(instance.index);
        reached.extend(is_new.then_some(instance));
        is_new
    });
    reached
}
