//! New instances of `IfcRoot`, and the relationships between objects.

use rustc_hash::FxHashSet;

use crate::{Error, GlobalId, Id, Instance, Model, OwnedValue, ifc::names::*};

/// A kind of relationship between one instance and many.
pub struct OneToMany {
    pub entity: &'static TypeKey,
    pub one: &'static AttributeKey,
    pub many: &'static AttributeKey,
    /// Leads from the one to its relationships. The first of these that it has counts.
    pub inverses: &'static [&'static AttributeKey],
    /// Whether the one may have several of them.
    pub is_divisible: bool,
}

pub static CONTAINMENT: OneToMany = OneToMany {
    entity: IfcRelContainedInSpatialStructure,
    one: IfcRelContainedInSpatialStructure::RelatingStructure,
    many: IfcRelContainedInSpatialStructure::RelatedElements,
    inverses: &[any::ContainsElements],
    is_divisible: true,
};

pub static AGGREGATION: OneToMany = OneToMany {
    entity: IfcRelAggregates,
    one: IfcRelAggregates::RelatingObject,
    many: IfcRelAggregates::RelatedObjects,
    inverses: &[IfcObjectDefinition::IsDecomposedBy],
    is_divisible: true,
};

pub static NESTING: OneToMany = OneToMany {
    entity: IfcRelNests,
    one: IfcRelNests::RelatingObject,
    many: IfcRelNests::RelatedObjects,
    inverses: &[IfcObjectDefinition::IsNestedBy],
    is_divisible: false,
};

pub static DECLARATION: OneToMany = OneToMany {
    entity: IfcRelDeclares,
    one: IfcRelDeclares::RelatingContext,
    many: IfcRelDeclares::RelatedDefinitions,
    inverses: &[IfcContext::Declares],
    is_divisible: true,
};

pub static TYPING: OneToMany = OneToMany {
    entity: IfcRelDefinesByType,
    one: IfcRelDefinesByType::RelatingType,
    many: IfcRelDefinesByType::RelatedObjects,
    inverses: &[IfcTypeObject::Types, IfcTypeObject::ObjectTypeOf],
    is_divisible: false,
};

pub static MATERIAL: OneToMany = OneToMany {
    entity: IfcRelAssociatesMaterial,
    one: IfcRelAssociatesMaterial::RelatingMaterial,
    many: IfcRelAssociatesMaterial::RelatedObjects,
    inverses: &[any::AssociatedTo],
    is_divisible: true,
};

pub static DEFINITION: OneToMany = OneToMany {
    entity: IfcRelDefinesByProperties,
    one: IfcRelDefinesByProperties::RelatingPropertyDefinition,
    many: IfcRelDefinesByProperties::RelatedObjects,
    inverses: &[
        IfcPropertySetDefinition::DefinesOccurrence,
        IfcPropertySetDefinition::PropertyDefinitionOf,
    ],
    is_divisible: false,
};

/// A list is written anew for each addition. So that adding one at a time does not take quadratic
/// time, a relationship with this many members is followed by another.
const FULL: usize = 500;

impl<V> Model<V> {
    /// Adds an instance with a new GlobalId, and with the owner history of `neighbour`.
    pub(super) fn add_root(
        &mut self,
        entity: &str,
        neighbour: Option<Id>,
        attributes: impl IntoIterator<Item = (&'static AttributeKey, OwnedValue)>,
    ) -> Result<Id, Error> {
        let root = [
            (IfcRoot::GlobalId, GlobalId::random().to_string().into()),
            (IfcRoot::OwnerHistory, self.owner_history(neighbour)?.into()),
        ];
        let attributes = root.into_iter().chain(attributes);
        self.create(entity, attributes.map(|(key, value)| (key.name(), value)))
    }

    /// Adds instances at the end of a list.
    pub(crate) fn append(
        &mut self,
        holder: Id,
        list: &AttributeKey,
        new: &[Id],
    ) -> Result<(), Error> {
        let old = self.resolve(holder)?.value(list).as_aggregate().into_iter().flatten();
        let all = old.map(OwnedValue::from).chain(new.iter().copied().map(OwnedValue::from));
        self.put(holder, list, OwnedValue::from_iter(all))
    }

    /// Lists elements in a spatial element. No other may contain them.
    pub(crate) fn contain(&mut self, container: Id, elements: &[Id]) -> Result<(), Error> {
        self.relate(&CONTAINMENT, container, elements)
    }

    /// Adds `members`, which are not related to `one` so far, to its last relationship or to a new one.
    pub(super) fn relate(
        &mut self,
        kind: &OneToMany,
        one: Id,
        members: &[Id],
    ) -> Result<(), Error> {
        let Some(&neighbour) = members.first() else { return Ok(()) };
        let holder = self.resolve(one)?;
        let inverse = kind.inverses.iter().find(|inverse| holder.has(inverse));
        let relationships = inverse.into_iter().flat_map(|inverse| holder.many(inverse));
        let last = relationships.filter(|relationship| relationship.is(kind.entity)).last();
        let has_room =
            |last: &Instance<'_>| !kind.is_divisible || last.many(kind.many).count() < FULL;
        match last.filter(has_room).map(Instance::to_id) {
            Some(relationship) => self.append(relationship, kind.many, members),
            None => {
                let ends = [(kind.one, one.into()), (kind.many, members.to_vec().into())];
                self.add_root(kind.entity.name(), Some(neighbour), ends).map(drop)
            }
        }
    }

    /// Takes `members` out of their relationships of one kind, and drops those that are left empty.
    /// `inverses` lead from a member to its relationships.
    pub(super) fn unrelate(
        &mut self,
        kind: &OneToMany,
        inverses: &[&AttributeKey],
        members: &[Id],
    ) -> Result<(), Error> {
        let leaving: FxHashSet<Id> = members.iter().copied().collect();
        let mut relationships = Vec::new();
        for &member in members {
            let member = self.resolve(member)?;
            let own = inverses.iter().flat_map(|inverse| member.many(inverse));
            relationships.extend(own.filter(|own| own.is(kind.entity)).map(Instance::to_id));
        }
        relationships.sort_unstable();
        relationships.dedup();
        for relationship in relationships {
            let all = self.resolve(relationship)?.many(kind.many).map(Instance::to_id);
            let staying: Vec<Id> = all.filter(|member| !leaving.contains(member)).collect();
            match staying.is_empty() {
                true => drop(self.detach_and_remove(relationship)?),
                false => self.put(relationship, kind.many, staying)?,
            }
        }
        Ok(())
    }
}
