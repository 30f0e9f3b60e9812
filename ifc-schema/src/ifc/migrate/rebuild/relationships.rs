//! Relationships that only one of two versions has, or that have other ends in each.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    Error, Id, Instance, Value,
    ifc::{
        graph::sets,
        migrate::{attach, change::ChangeKind::Invented, draft::Draft},
        names::*,
    },
};

/// An object that overrides properties of a shared set gets a set of its own.
pub fn overrides<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    let (relating, overriding) = (
        IfcRelDefinesByProperties::RelatingPropertyDefinition,
        IfcRelOverridesProperties::OverridingProperties,
    );
    let mut leaving: BTreeMap<u32, FxHashSet<Id>> = BTreeMap::new();
    for relationship in draft.originals(IfcRelOverridesProperties) {
        let shared = relationship.one(relating).filter(|set| set.is(IfcPropertySet));
        let (Some(id), Some(shared)) = (draft.successor(relationship), shared) else { continue };
        let names: FxHashSet<_> = relationship.many(overriding).map(Instance::label).collect();
        let properties = (sets::members(shared).filter(|member| !names.contains(&member.label())))
            .chain(relationship.many(overriding))
            .filter_map(|property| draft.successor(property));
        let attributes = [
            (IfcRoot::Name, shared.label().into()),
            (IfcRoot::Description, shared.text(IfcRoot::Description).into()),
            (IfcPropertySet::HasProperties, properties.collect()),
        ];
        let own = draft.add_root(IfcPropertySet, id, attributes)?;
        draft.model.put(id, relating, own)?;
        draft.restate(relationship, overriding, "they are now in a copy of the set");
        let objects =
            relationship.many(any::RelatedObjects).filter_map(|object| draft.successor(object));
        leaving.entry(shared.index).or_default().extend(objects);
    }
    for (shared, objects) in leaving {
        let Some(shared) = draft.successor(draft.old.instance(shared)) else { continue };
        attach::detach(draft, shared, &objects)?;
    }
    Ok(())
}

/// IFC4 demands an element of every space boundary.
pub fn virtual_elements<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    let related = IfcRelSpaceBoundary::RelatedBuildingElement;
    for boundary in draft.originals(IfcRelSpaceBoundary) {
        // Nothing can stand for a physical element that the model does not have.
        let is_virtual = matches!(boundary.value(related), Value::Unset)
            && boundary.item(IfcRelSpaceBoundary::PhysicalOrVirtualBoundary) != Some("PHYSICAL");
        let Some(id) = draft.successor(boundary).filter(|_| is_virtual) else { continue };
        let element = draft.add_root(IfcVirtualElement, id, [])?;
        let message = "it must be set, and is now a new IfcVirtualElement";
        draft.amend(Invented, id, related, element, message)?;
    }
    Ok(())
}

/// Documents and libraries list their references in IFC2X3. After it, each reference names its source.
struct Source {
    entity: &'static TypeKey,
    references: &'static AttributeKey,
    reference: &'static TypeKey,
    source: &'static AttributeKey,
}

static SOURCES: [Source; 2] = [
    Source {
        entity: IfcDocumentInformation,
        references: IfcDocumentInformation::DocumentReferences,
        reference: IfcDocumentReference,
        source: IfcDocumentReference::ReferencedDocument,
    },
    Source {
        entity: IfcLibraryInformation,
        references: IfcLibraryInformation::LibraryReference,
        reference: IfcLibraryReference,
        source: IfcLibraryReference::ReferencedLibrary,
    },
];

pub fn references_to_sources<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    for Source { entity, references, reference, source } in &SOURCES {
        for old in draft.originals(entity).filter(|old| old.many(references).next().is_some()) {
            let Some(id) = draft.successor(old) else { continue };
            for member in old.many(references).filter(|member| member.is(reference)) {
                let Some(member) = draft.successor(member) else { continue };
                draft.model.put(member, source, id)?;
            }
            draft.restate(old, references, format!("each now names it as its {source}"));
        }
    }
    Ok(())
}

pub fn sources_to_references<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    for Source { entity, references, reference, source } in &SOURCES {
        let mut lists: FxHashMap<Id, Vec<Id>> = FxHashMap::default();
        for old in draft.originals(reference) {
            let owner = old.one(source).filter(|owner| owner.is(entity));
            let owner = owner.and_then(|owner| draft.successor(owner));
            let (Some(id), Some(owner)) = (draft.successor(old), owner) else { continue };
            lists.entry(owner).or_default().push(id);
            draft.restate(old, source, format!("that now lists it in its {references}"));
        }
        for (owner, list) in lists {
            draft.model.put(owner, references, list)?;
        }
    }
    Ok(())
}

/// IFC2X3 associates an object only with a reference, and not with a whole classification.
pub fn classifications<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    let relating = IfcRelAssociatesClassification::RelatingClassification;
    for association in draft.originals(IfcRelAssociatesClassification) {
        let Some(system) = association.one(relating).filter(|given| given.is(IfcClassification))
        else {
            continue;
        };
        let (Some(id), Some(source)) = (draft.successor(association), draft.successor(system))
        else {
            continue;
        };
        let attributes = [
            (IfcClassificationReference::Name, system.label().into()),
            (IfcClassificationReference::ReferencedSource, source.into()),
        ];
        let reference = draft.model.add(IfcClassificationReference, attributes)?;
        draft.model.put(id, relating, reference)?;
        draft.restate(association, relating, "it is now a reference to all of it");
    }
    Ok(())
}

/// In IFC2X3 there is only the project, and all belongs to it without being declared.
pub fn declarations<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    for declaration in draft.originals(IfcRelDeclares) {
        if declaration
            .one(IfcRelDeclares::RelatingContext)
            .is_some_and(|context| context.is(IfcProject))
        {
            let ends = [IfcRelDeclares::RelatingContext, IfcRelDeclares::RelatedDefinitions];
            draft.absorb(declaration, &ends);
            draft.place(declaration, &[any::GlobalId, any::OwnerHistory]);
            for attribute in [IfcRoot::Name, IfcRoot::Description] {
                if let Some(text) = declaration.text(attribute) {
                    draft.restate(
                        declaration,
                        attribute,
                        format!("{text:?} goes with the relationship"),
                    );
                }
            }
        }
    }
    Ok(())
}

/// IFC2X3 has a relationship for each port of an element.
pub fn ports<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    for nesting in draft.originals(IfcRelNests) {
        let id =
            draft.successor(nesting).filter(|&id| draft.get(id).is(IfcRelConnectsPortToElement));
        let element =
            nesting.one(IfcRelNests::RelatingObject).and_then(|whole| draft.successor(whole));
        let (Some(id), Some(element)) = (id, element) else { continue };
        draft.model.put(id, IfcRelConnectsPortToElement::RelatedElement, element)?;
        let ports = nesting.many(IfcRelNests::RelatedObjects);
        spread(draft, id, IfcRelConnectsPortToElement::RelatingPort, ports)?;
        draft.place(nesting, &[IfcRelNests::RelatingObject, IfcRelNests::RelatedObjects]);
    }
    Ok(())
}

/// IFC2X3 has a relationship for each set of an object.
pub fn one_set_each<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    let relating = IfcRelDefinesByProperties::RelatingPropertyDefinition;
    for relationship in draft.originals(IfcRelDefinesByProperties) {
        let has_several = relationship.many(relating).nth(1).is_some();
        let Some(id) = draft.successor(relationship).filter(|_| has_several) else { continue };
        spread(draft, id, relating, relationship.many(relating))?;
        draft.restate(relationship, relating, "each set now has a relationship of its own");
    }
    Ok(())
}

/// Makes the first of `ends` the one end of a relationship, and gives each other a copy of that.
fn spread<'m, V>(
    draft: &mut Draft<'m, V>,
    relationship: Id,
    attribute: &AttributeKey,
    ends: impl Iterator<Item = Instance<'m>>,
) -> Result<(), Error> {
    let ends: Vec<Id> = ends.filter_map(|end| draft.successor(end)).collect();
    for (position, end) in ends.into_iter().enumerate() {
        let own = if position == 0 { relationship } else { draft.add_copy(relationship)? };
        draft.model.put(own, attribute, end)?;
    }
    Ok(())
}
