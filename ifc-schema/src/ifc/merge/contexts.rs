//! One project, and one context for each purpose.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Merge;
use crate::{Error, Id, Instance, Model, OwnedValue, data::store::Places, ifc::names::*};

/// The incoming contexts for which the own model has none.
pub struct NewContexts {
    /// Each with whether its project lists it.
    contexts: Vec<(u32, bool)>,
    project: Option<Id>,
    /// The schema demands one for all contexts.
    world: Option<Id>,
}

impl<V> Merge<'_, V> {
    pub(super) fn join_contexts(&mut self) {
        let (own, incoming) = (self.own.scope(), self.incoming.scope());
        if let Some(project) = own.all(IfcProject).next() {
            self.joined.extend(incoming.all(IfcProject).map(|other| (other.index, project.index)));
        }
        // Parents come first, as a subcontext joins only one under its parent's twin.
        for is_subcontext in [false, true] {
            let is_due = |context: &Instance<'_>| parent(*context).is_some() == is_subcontext;
            let mut free = FxHashMap::default();
            for context in own.all(IfcRepresentationContext).filter(is_due) {
                let above = parent(context).map(|parent| parent.index);
                free.entry((above, purpose(context))).or_insert(context.index);
            }
            for context in incoming.all(IfcRepresentationContext).filter(is_due) {
                let above =
                    parent(context).and_then(|parent| self.joined.get(&parent.index).copied());
                if let Some(twin) = free.remove(&(above, purpose(context))) {
                    self.joined.insert(context.index, twin);
                }
            }
        }
    }

    pub(super) fn take_new_contexts(&mut self) -> Result<NewContexts, Error> {
        let (own, incoming) = (self.own.scope(), self.incoming.scope());
        let listed: FxHashSet<Instance<'_>> = (incoming.all(IfcProject))
            .flat_map(|project| project.many(IfcProject::RepresentationContexts))
            .collect();
        let contexts: Vec<(u32, bool)> = (incoming.all(IfcRepresentationContext))
            .filter(|&context| !context.is(IfcGeometricRepresentationSubContext))
            .filter(|&context| self.twin(context).is_none())
            .map(|context| (context.index, listed.contains(&context)))
            .collect();
        let world = (own.all(IfcGeometricRepresentationContext))
            .find_map(|context| {
                context.one(IfcGeometricRepresentationContext::WorldCoordinateSystem)
            })
            .map(Instance::to_id);
        for &(context, _) in contexts.iter().filter(|_| world.is_some()) {
            let id = self.incoming.id_at(context);
            set_world(&mut self.incoming, id, None)?;
        }
        Ok(NewContexts {
            contexts,
            project: own.all(IfcProject).next().map(Instance::to_id),
            world,
        })
    }
}

impl NewContexts {
    pub fn apply<V>(self, model: &mut Model<V>, places: &Places) -> Result<(), Error> {
        let mut to_list = Vec::new();
        for (context, is_listed) in self.contexts {
            let Some(context) = places.get(context).map(|place| model.id_at(place)) else {
                continue;
            };
            if self.world.is_some() {
                set_world(model, context, self.world)?;
            }
            to_list.extend(is_listed.then_some(context));
        }
        match self.project.filter(|_| !to_list.is_empty()) {
            Some(project) => model.append(project, IfcProject::RepresentationContexts, &to_list),
            None => Ok(()),
        }
    }
}

fn set_world<V>(model: &mut Model<V>, context: Id, world: Option<Id>) -> Result<(), Error> {
    let attribute = IfcGeometricRepresentationContext::WorldCoordinateSystem;
    match model.instance(context).is_some_and(|context| context.has(attribute)) {
        true => model.put(context, attribute, OwnedValue::from(world)),
        false => Ok(()),
    }
}

fn parent(context: Instance<'_>) -> Option<Instance<'_>> {
    context.one(IfcGeometricRepresentationSubContext::ParentContext)
}

/// What a context is for, in a form that is equal for those that can be joined.
fn purpose(context: Instance<'_>) -> (String, [String; 5]) {
    let attributes = [
        IfcRepresentationContext::ContextType,
        IfcRepresentationContext::ContextIdentifier,
        IfcGeometricRepresentationContext::CoordinateSpaceDimension,
        IfcGeometricRepresentationSubContext::TargetView,
        IfcGeometricRepresentationSubContext::UserDefinedTargetView,
    ];
    let text = |attribute: &AttributeKey| context.value(attribute).to_string().to_lowercase();
    (context.entity_name().to_owned(), attributes.map(text))
}
