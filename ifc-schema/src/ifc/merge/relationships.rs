//! The relationships of joined objects: nothing is said twice, and nothing gets a second container.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Merge, Warning};
use crate::{
    Error, Id, Instance, Model, OwnedValue, Value,
    data::store::{Places, Scope},
    ifc::{
        compare::Equality,
        graph::sets::members,
        names::*,
        subset::{Tie, Ties},
    },
    printable,
};

/// Incoming instances that join the list in a slot of a relationship of the own model.
#[derive(Default)]
pub struct Additions(BTreeMap<(u32, usize), Vec<u32>>);

impl Additions {
    pub fn apply<V>(self, model: &mut Model<V>, places: &Places) -> Result<(), Error> {
        for ((index, slot), new) in self.0 {
            let relationship = model.scope().instance(index);
            let mut seen = FxHashSet::default();
            let old = ends(relationship, slot).into_iter().map(|member| member.index);
            let all = old.chain(new.into_iter().filter_map(|member| places.get(member)));
            let all: Vec<Id> = all
                .filter(|&member| seen.insert(member))
                .map(|member| model.id_at(member))
                .collect();
            model.set(relationship.to_id(), relationship.attributes()[slot].name, all)?;
        }
        Ok(())
    }
}

impl<V> Merge<'_, V> {
    pub(super) fn join_relationships(&mut self) -> Result<Additions, Error> {
        let ties = Ties::of(self.incoming.scope());
        let mut judge = Judge::new(self.own, &self.incoming, &self.joined);
        let (mut additions, mut trimmed) = (Additions::default(), Vec::new());
        for relationship in self.incoming.scope().all(IfcRelationship) {
            let nature = ties.nature(relationship.index);
            let slots = 0..relationship.attributes().len();
            let mut subjects = slots.clone().filter(|&slot| nature.tie(slot) == Tie::Subject);
            let said = Vec::from_iter(
                slots.skip(OWN_SLOTS).filter(|&slot| nature.tie(slot) != Tie::Mention),
            );
            let statement = Statement { relationship, slots: &said };

            let Some(list) = subjects.clone().find(|&slot| is_list_of_ends(relationship, slot))
            else {
                let mut is_settled = |slot| {
                    let subjects = ends(relationship, slot);
                    subjects.into_iter().any(|subject| judge.is_settled(statement, slot, subject))
                };
                self.dropped.extend(subjects.any(&mut is_settled).then_some(relationship.index));
                continue;
            };
            let (settled, open): (Vec<_>, Vec<_>) = (ends(relationship, list).into_iter())
                .partition(|&member| judge.is_settled(statement, list, member));
            let open: Vec<u32> = open.into_iter().map(|member| member.index).collect();
            if let Some(twin) = judge.twin(statement, list) {
                if !open.is_empty() {
                    additions.0.entry((twin, list)).or_default().extend(open);
                }
                self.dropped.push(relationship.index);
            } else if !settled.is_empty() && open.is_empty() {
                self.dropped.push(relationship.index);
            } else if !settled.is_empty() {
                let settled: FxHashSet<u32> =
                    settled.into_iter().map(|member| member.index).collect();
                trimmed.push((relationship.index, settled));
            }
        }
        self.warnings.append(&mut judge.warnings);
        drop(judge);
        for (relationship, settled) in trimmed {
            self.incoming.detach_from(relationship, &|member| settled.contains(&member))?;
        }
        Ok(additions)
    }
}

/// Those of `IfcRoot`, which say nothing about the ends.
const OWN_SLOTS: usize = 4;

/// An incoming relationship, with the slots that make up what it says.
#[derive(Clone, Copy)]
struct Statement<'s, 'm> {
    relationship: Instance<'m>,
    slots: &'s [usize],
}

fn ends(relationship: Instance<'_>, slot: usize) -> Vec<Instance<'_>> {
    let (scope, mut ends) = (relationship.scope, Vec::new());
    scope.store().targets(relationship.cell(slot), &mut |end| ends.push(scope.instance(end)));
    ends
}

fn is_list_of_ends(relationship: Instance<'_>, slot: usize) -> bool {
    let list = relationship.scope.value(relationship.cell(slot)).as_aggregate();
    relationship.attributes()[slot].name.starts_with("Related")
        && list.is_some_and(|list| list.iter().any(|member| member.as_instance().is_some()))
}

/// Tells what the own model already says about the twins.
struct Judge<'m> {
    own: &'m Scope<'m>,
    joined: &'m BTreeMap<u32, u32>,
    /// The own relationships, by a twin and the slot in which they have it.
    known: FxHashMap<(u32, usize), Vec<Instance<'m>>>,
    equality: Equality<'m>,
    warnings: Vec<Warning>,
}

impl<'m> Judge<'m> {
    fn new<V>(own: &'m Model<V>, incoming: &'m Model<V>, joined: &'m BTreeMap<u32, u32>) -> Self {
        let twins: FxHashSet<u32> = joined.values().copied().collect();
        let mut known: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for relationship in own.scope().all(IfcRelationship) {
            for slot in OWN_SLOTS..relationship.attributes().len() {
                for end in ends(relationship, slot).iter().filter(|end| twins.contains(&end.index))
                {
                    known.entry((end.index, slot)).or_default().push(relationship);
                }
            }
        }
        let equality = Equality::new(own.scope(), incoming.scope());
        Self { own: own.scope(), joined, known, equality, warnings: Vec::new() }
    }

    /// The own relationships of the same entity that have the twin of `end` in this slot.
    fn peers(
        &self,
        relationship: Instance<'m>,
        slot: usize,
        end: Instance<'m>,
    ) -> Vec<Instance<'m>> {
        let known = self.joined.get(&end.index).and_then(|&twin| self.known.get(&(twin, slot)));
        known.into_iter().flatten().copied().filter(|peer| peer.kind == relationship.kind).collect()
    }

    /// The own relationship that says the same of other members.
    fn twin(&mut self, statement: Statement<'_, 'm>, list: usize) -> Option<u32> {
        let relationship = statement.relationship;
        let mut others = statement.slots.iter().filter(|&&slot| slot != list);
        let peers = others.find_map(|&slot| {
            let peers = self.peers(relationship, slot, *ends(relationship, slot).first()?);
            (!peers.is_empty()).then_some(peers)
        });
        peers?.into_iter().find(|&peer| self.agree(statement, peer, list)).map(|peer| peer.index)
    }

    /// Whether the own model says the same of the twin of `subject`, or something that excludes it.
    fn is_settled(
        &mut self,
        statement: Statement<'_, 'm>,
        slot: usize,
        subject: Instance<'m>,
    ) -> bool {
        let Some(&twin) = self.joined.get(&subject.index) else { return false };
        let (twin, relationship) = (self.own.instance(twin), statement.relationship);
        let peers = self.peers(relationship, slot, subject);
        if peers.iter().any(|&peer| self.agree(statement, peer, slot)) {
            return true;
        }
        // The comparison of the two objects has told how their types, materials and sets differ.
        if relationship.is(IfcRelDefinesByType) || relationship.is(IfcRelAssociatesMaterial) {
            return !peers.is_empty();
        }
        for set in relationship.many(IfcRelDefinesByProperties::RelatingPropertyDefinition) {
            let is_rival = |own: &Instance<'_>| {
                own.label() == set.label() && (set.label().is_some() || own.kind == set.kind)
            };
            let Some(rival) = twin.own_sets().find(is_rival) else { continue };
            if twin.is(IfcProject) && !self.have_same_members(rival, set) {
                let name = printable(set.label().unwrap_or_default());
                self.warnings
                    .push(Warning::about(twin, format!("{name} differs; the first holds")));
            }
            return true;
        }
        let is_excluded = is_at_its_bound(twin, relationship, slot);
        if is_excluded && !relationship.is(IfcRelContainedInSpatialStructure) {
            let what = format!("its {} differs; the first holds", relationship.entity_name());
            self.warnings.push(Warning::about(twin, what));
        }
        is_excluded
    }

    fn have_same_members(&mut self, own: Instance<'m>, incoming: Instance<'m>) -> bool {
        let [own, incoming] = [own, incoming].map(|set| Vec::from_iter(members(set)));
        let mut is_there = |member: Instance<'m>| {
            let mut namesakes = own.iter().filter(|twin| twin.label() == member.label());
            namesakes.any(|&twin| self.equality.same(twin, member))
        };
        incoming.into_iter().all(&mut is_there)
    }

    fn agree(&mut self, statement: Statement<'_, 'm>, peer: Instance<'m>, but: usize) -> bool {
        let value = |holder: Instance<'m>, slot: usize| holder.scope.value(holder.cell(slot));
        let mut slots = statement.slots.iter().filter(|&&slot| slot != but);
        slots.all(|&slot| self.same(value(peer, slot), value(statement.relationship, slot)))
    }

    fn same(&mut self, own: Value<'m>, incoming: Value<'m>) -> bool {
        match (own.untyped(), incoming.untyped()) {
            (Value::Instance(own), Value::Instance(incoming)) if incoming.is(IfcRoot) => {
                self.joined.get(&incoming.index) == Some(&own.index)
            }
            (Value::Instance(own), Value::Instance(incoming)) => self.equality.same(own, incoming),
            (Value::Aggregate(own), Value::Aggregate(incoming)) => {
                own.len() == incoming.len()
                    && own.iter().zip(incoming).all(|(own, incoming)| self.same(own, incoming))
            }
            (own, incoming) => OwnedValue::from(own) == OwnedValue::from(incoming),
        }
    }
}

/// Whether `twin` may stand in this slot of no further relationship of the kind.
fn is_at_its_bound(twin: Instance<'_>, relationship: Instance<'_>, slot: usize) -> bool {
    twin.layout().bounded_inverses.iter().any(|inverse| {
        relationship.layout().links.contains(&(slot, inverse.role))
            && twin.scope.store().inverse(twin.index, inverse.role).len() >= inverse.most
    })
}
