//! Giving an object properties. What other objects share is copied, never changed.

use rustc_hash::FxHashSet;

use super::{Property, PropertyValue, member::Member};
use crate::{
    Error, GlobalId, Id, Instance, Model, OwnedValue,
    ifc::{
        graph::sets::{members, members_attribute, owners},
        names::*,
    },
};

/// The name of a property, and its new value. `None` takes it out.
pub(crate) type Edit<'a> = (&'a str, Option<PropertyValue>);

/// What is to become of one set of an object.
struct Plan {
    old: Option<Id>,
    /// Whether `old` is this object's alone.
    is_own: bool,
    /// Whether the relationship that attaches it overrides some of its members, as IFC2X3's may.
    is_overridden: bool,
    entity: &'static str,
    /// Those of a new set, but for its members.
    attributes: Vec<(&'static str, OwnedValue)>,
    holder: &'static AttributeKey,
    members: Vec<Member>,
    /// The members that it has now.
    former: Vec<Id>,
}

impl<V> Model<V> {
    /// Sets one property or quantity of an object or a type object, and makes its set if need be.
    ///
    /// # Errors
    ///
    /// If `object` is not of this model or can have no sets, or a value is of an unknown type or
    /// cannot be written. The model is then as it was.
    pub fn set_property<E>(
        &mut self,
        object: Id<E>,
        set: &str,
        name: &str,
        value: PropertyValue,
    ) -> Result<(), Error> {
        self.write_properties(object.erase(), set, &[(name, Some(value))])
    }

    /// Takes a property out of an object's own set, and drops the set once it is empty.
    ///
    /// # Errors
    ///
    /// As for [`set_property`](Self::set_property).
    pub fn remove_property<E>(
        &mut self,
        object: Id<E>,
        set: &str,
        name: &str,
    ) -> Result<(), Error> {
        self.write_properties(object.erase(), set, &[(name, None)])
    }

    pub(crate) fn write_properties(
        &mut self,
        object: Id,
        set: &str,
        edits: &[Edit<'_>],
    ) -> Result<(), Error> {
        let plans = plan(self.scope().instance(self.store().index_of(object)?), set, edits)?;
        self.atomically(|model| {
            plans.into_iter().try_for_each(|plan| model.carry_out(object, plan))
        })
    }

    fn carry_out(&mut self, object: Id, plan: Plan) -> Result<(), Error> {
        let members = plan.members.into_iter().map(|member| member.create(self));
        let members = members.collect::<Result<Vec<Id>, Error>>()?;
        let kept: FxHashSet<Id> = members.iter().copied().collect();
        match plan.old {
            Some(old) if plan.is_own && !plan.is_overridden && !members.is_empty() => {
                self.put(old, plan.holder, members)?
            }
            _ => {
                let members = Some(members).filter(|members| !members.is_empty());
                let new = members.map(|members| {
                    let own = [new_global_id(), (plan.holder, members.into())]
                        .map(|(key, value)| (key.name(), value));
                    self.create(plan.entity, plan.attributes.into_iter().chain(own))
                });
                self.swap_set(object, plan.old, new.transpose()?)?;
                self.remove_unused(plan.old.filter(|_| plan.is_own).into_iter().collect())?;
            }
        }
        self.remove_unused(
            plan.former.into_iter().filter(|member| !kept.contains(member)).collect(),
        )
    }

    /// Removes those of the sets and properties that nothing refers to, and their parts likewise.
    fn remove_unused(&mut self, mut candidates: Vec<Id>) -> Result<(), Error> {
        while let Some(id) = candidates.pop() {
            let Some(candidate) = self.instance(id) else { continue };
            let parts: Vec<Id> = members(candidate).map(Instance::to_id).collect();
            if self.remove_if_unused(id)? {
                candidates.extend(parts);
            }
        }
        Ok(())
    }

    /// Takes the set `old` from an object, and gives it `new`.
    fn swap_set(&mut self, object: Id, old: Option<Id>, new: Option<Id>) -> Result<(), Error> {
        let owner = self.instance(object).ok_or(Error::ForeignId)?;
        let is_other = |set: &Id| Some(*set) != old;
        if owner.has(IfcTypeObject::HasPropertySets) {
            let sets = owner.many(IfcTypeObject::HasPropertySets).map(Instance::to_id);
            let sets: Vec<Id> = sets.filter(is_other).chain(new).collect();
            return self.put(
                object,
                IfcTypeObject::HasPropertySets,
                Some(sets).filter(|sets| !sets.is_empty()),
            );
        }

        let (mut attached, mut left) = (Vec::from_iter(new), Vec::new());
        for relationship in owner.many(any::IsDefinedBy) {
            let sets = relationship.many(IfcRelDefinesByProperties::RelatingPropertyDefinition);
            let (others, olds): (Vec<Id>, Vec<Id>) = sets.map(Instance::to_id).partition(is_other);
            if !olds.is_empty() {
                // One relationship may attach several sets, and the object keeps the others.
                attached.extend(others);
                let mut objects = relationship.many(IfcRelDefinesByProperties::RelatedObjects);
                left.push((relationship.to_id(), objects.all(|other| other == owner)));
            }
        }
        let history = OwnedValue::from(owner.value(IfcRoot::OwnerHistory));
        for (relationship, is_alone) in left {
            match is_alone {
                true => drop(self.detach_and_remove(relationship)?),
                false => self.take_from_set(
                    relationship,
                    IfcRelDefinesByProperties::RelatedObjects.name(),
                    object,
                )?,
            }
        }
        for set in attached {
            self.add(
                IfcRelDefinesByProperties,
                [
                    new_global_id(),
                    (IfcRoot::OwnerHistory, history.clone()),
                    (IfcRelDefinesByProperties::RelatedObjects, [object].into()),
                    (IfcRelDefinesByProperties::RelatingPropertyDefinition, set.into()),
                ],
            )?;
        }
        Ok(())
    }
}

#[inline]
fn new_global_id() -> (&'static AttributeKey, OwnedValue) {
    (IfcRoot::GlobalId, GlobalId::random().to_string().into())
}

/// An object may have several sets of one name. A property changes in each that has it, and a new
/// one goes to the first that takes its kind.
#[inline]
fn plan(owner: Instance<'_>, name: &str, edits: &[Edit<'_>]) -> Result<Vec<Plan>, Error> {
    if !owner.has(IfcTypeObject::HasPropertySets) && !owner.has(any::IsDefinedBy) {
        return Err(Error::Unsupported(format!(
            "sets cannot be written to an {}",
            owner.entity_name()
        )));
    }
    let mut seen = FxHashSet::default();
    let is_wanted = |set: &Instance<'_>| {
        set.label() == Some(name) && members_attribute(*set).is_some() && seen.insert(set.index)
    };
    let mut sets: Vec<Option<Instance<'_>>> =
        owner.own_sets().filter(is_wanted).map(Some).collect();
    let mut present = owner.own_properties(&|set| set == name);
    present.retain(|property| property.instance != property.set_instance);

    let mut new: Vec<(&str, &PropertyValue)> =
        edits.iter().filter_map(|(name, value)| Some((*name, value.as_ref()?))).collect();
    new.retain(|&(name, _)| present.iter().all(|property| property.name != name));
    let adds_quantities = new.iter().any(|(_, value)| value.is_quantity());
    if sets.is_empty() {
        sets.push(None);
    }
    let takes_new = |set: &Option<Instance<'_>>| {
        set.is_none_or(|set| set.is(IfcElementQuantity) == adds_quantities)
    };
    let taker = sets.iter().position(takes_new).unwrap_or(0);

    let mut plans = Vec::new();
    for (position, set) in sets.into_iter().enumerate() {
        let old = present.iter().copied().filter(|property| Some(property.set_instance) == set);
        let new = if position == taker { &new[..] } else { &[] };
        plans.extend(Plan::new(owner, name, set, old, edits, new)?);
    }
    Ok(plans)
}

impl Plan {
    /// `None` if nothing changes.
    fn new<'m>(
        owner: Instance<'m>,
        name: &str,
        set: Option<Instance<'m>>,
        old: impl Iterator<Item = Property<'m>>,
        edits: &[Edit<'_>],
        new: &[(&str, &PropertyValue)],
    ) -> Result<Option<Self>, Error> {
        let holds_quantities = set.map_or_else(
            || new.iter().any(|(_, value)| value.is_quantity()),
            |set| set.is(IfcElementQuantity),
        );
        let member = |member_name: &str, value: &PropertyValue, previous| {
            if value.is_quantity() != holds_quantities {
                return Err(Error::InvalidValue(format!(
                    "{name} must hold either properties or quantities"
                )));
            }
            Member::plan(owner.schema(), member_name, value, previous)
        };
        let (mut members, mut former) = (Vec::new(), Vec::new());
        for property in old {
            former.push(property.instance.to_id());
            match edits.iter().rfind(|(name, _)| *name == property.name) {
                None => members.push(Member::Kept(property.instance.to_id())),
                Some((name, Some(value))) => members.push(member(name, value, Some(property))?),
                Some((_, None)) => {}
            }
        }
        for (name, value) in new {
            members.push(member(name, value, None)?);
        }
        if members.len() == former.len()
            && members.iter().all(|member| matches!(member, Member::Kept(_)))
        {
            return Ok(None);
        }

        let (entity, holder) = match holds_quantities {
            true => (IfcElementQuantity, IfcElementQuantity::Quantities),
            false => (IfcPropertySet, IfcPropertySet::HasProperties),
        };
        let mut attributes = vec![
            (IfcRoot::OwnerHistory.name(), owner.value(IfcRoot::OwnerHistory).into()),
            (IfcRoot::Name.name(), name.into()),
        ];
        // A copy keeps all that the set says of itself, such as its method of measurement.
        if let Some(set) = set {
            let own = set
                .attributes()
                .iter()
                .zip(set.values())
                .filter(|(_, value)| !value.is_indeterminate());
            attributes.extend(own.map(|(attribute, value)| (attribute.name, value.into())));
        }
        let is_own = |set| owners(set).all(|other| other == owner);
        Ok(Some(Self {
            old: set.map(Instance::to_id),
            is_own: set.is_some_and(is_own),
            is_overridden: set.is_some_and(|set| owner.overrides_of(set).next().is_some()),
            entity: entity.name(),
            attributes,
            holder,
            members,
            former,
        }))
    }
}
