//! How an object or a material is classified.

use rustc_hash::FxHashSet;

use super::relations::chain;
use crate::{Instance, ifc::names::*};

/// The entry of a classification system that an object or a material has been given.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Classification<'m> {
    /// The `IfcClassificationReference`, the facet of an IFC2X3 notation, or the `IfcClassification`
    /// if only the system is given.
    pub instance: Instance<'m>,
    /// The code, such as `EF_25_10`.
    pub identification: Option<&'m str>,
    /// What the code stands for, such as `Walls`.
    pub name: Option<&'m str>,
    /// The `IfcClassification` that the entry belongs to.
    pub system: Option<Instance<'m>>,
    /// The name of that system, such as `Uniclass 2015`.
    pub system_name: Option<&'m str>,
    /// Whether the object has it from its type object.
    pub is_inherited: bool,
}

impl<'m> Classification<'m> {
    #[inline]
    fn of(instance: Instance<'m>, is_inherited: bool) -> Self {
        let system = and_sources(instance).find(|source| source.is(IfcClassification));
        Self {
            instance,
            identification: identification(instance),
            name: instance.text(IfcClassificationReference::Name),
            system,
            system_name: system.and_then(|system| system.text(IfcClassification::Name)),
            is_inherited,
        }
    }

    /// What tells its system from others. Exporters may write one system many times.
    #[inline]
    fn system_key(&self) -> Result<&'m str, Instance<'m>> {
        self.system_name.filter(|name| !name.is_empty()).ok_or(self.system.unwrap_or(self.instance))
    }

    /// Its own code, and then those of the broader entries that it lies under.
    #[inline]
    pub fn identifications(&self) -> impl Iterator<Item = &'m str> + use<'m> {
        and_sources(self.instance).filter_map(identification)
    }
}

#[inline]
fn and_sources(entry: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    chain(entry, |entry| entry.one(IfcClassificationReference::ReferencedSource))
}

#[inline]
fn identification(entry: Instance<'_>) -> Option<&str> {
    let names = [
        IfcClassificationReference::Identification,
        IfcClassificationReference::ItemReference,
        IfcClassificationNotationFacet::NotationValue,
    ];
    names.into_iter().find_map(|attribute| entry.text(attribute))
}

impl<'m> Instance<'m> {
    /// The classifications of an object or a material. Those of an object's type object follow,
    /// unless the object has one of its own in the same system.
    #[inline]
    pub fn classifications(self) -> Vec<Classification<'m>> {
        let mut all: Vec<_> =
            self.own_classifications().map(|entry| Classification::of(entry, false)).collect();
        let systems: FxHashSet<_> = all.iter().map(Classification::system_key).collect();
        let inherited = self.type_object().into_iter().flat_map(Instance::own_classifications);
        all.extend(
            inherited
                .map(|entry| Classification::of(entry, true))
                .filter(|entry| !systems.contains(&entry.system_key())),
        );
        all
    }

    #[inline]
    fn own_classifications(self) -> impl Iterator<Item = Instance<'m>> {
        let of_object = self
            .related(any::HasAssociations, IfcRelAssociatesClassification::RelatingClassification);
        let of_resource = [any::HasExternalReferences, any::HasExternalReference]
            .into_iter()
            .flat_map(move |inverse| {
                self.related(inverse, IfcExternalReferenceRelationship::RelatingReference)
            })
            .filter(|reference| reference.is(IfcClassificationReference));
        let of_old_material = self.related(
            IfcMaterial::ClassifiedAs,
            IfcMaterialClassificationRelationship::MaterialClassifications,
        );
        of_object.chain(of_resource).chain(of_old_material).flat_map(|entry| {
            let facets = entry.many(IfcClassificationNotation::NotationFacets);
            facets.chain((!entry.is(IfcClassificationNotation)).then_some(entry))
        })
    }
}
