//! A new model of some objects.

use rustc_hash::FxHashSet;

use super::{
    Selection, Ties, objects,
    parts::{contents, gather, parts},
};
use crate::{Error, Id, Instance, Model, ifc::names::*};

impl<V> Model<V> {
    /// A new model of some objects, with all that they need. Instances keep their numbers and GlobalIds.
    ///
    /// An object brings its parts and openings, a spatial element its contents, and a group its
    /// members. They keep their types, sets, materials, styles, layers and places, and the wholes and
    /// spatial structure above them. What fills an opening comes only if it is named too.
    ///
    /// # Errors
    ///
    /// If an id is not of this model, or is not of an object, a type object or a property set.
    pub fn extract<E>(&self, ids: impl IntoIterator<Item = Id<E>>) -> Result<Self, Error> {
        let mut chosen = FxHashSet::default();
        let named = gather(&mut chosen, objects(self, ids)?, |object| {
            let members = object.related(IfcGroup::IsGroupedBy, any::RelatedObjects);
            parts(object).chain(contents(object)).chain(members)
        });
        // The openings of a whole also cut its parts.
        let wholes = gather(&mut FxHashSet::default(), named, |object| {
            object.whole().or_else(|| object.voided_element()).into_iter()
        });
        gather(&mut chosen, wholes.into_iter().flat_map(openings).collect(), parts);

        let ties = Ties::of(self.scope());
        let mut selection = Selection::new(&ties);
        let projects = self.scope().all(IfcProject).map(|project| project.index);
        let mut roots = Vec::from_iter(chosen.into_iter().chain(projects));
        roots.sort_unstable();
        selection.keep(roots);

        let (mut part, places) = self.copy_of(&selection.kept())?;
        for lift in &selection.lifts {
            lift.apply(&mut part, |index| places.get(index))?;
        }
        Ok(part)
    }
}

fn openings(element: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    element.related(IfcElement::HasOpenings, IfcRelVoidsElement::RelatedOpeningElement)
}
