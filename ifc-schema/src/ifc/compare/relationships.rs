//! The relationships of an object that have changed, other than those with an aspect of their own.
//!
//! Exporters give relationships new GlobalIds at will, and split or join their lists. So each is
//! told of at its related objects, as a link from one of them to its relating end.

use super::{
    change::{Aspect, Change, described},
    equality::Equality,
    lists::{by_key, pair_off, side_by_side},
    plan::Pairing,
};
use crate::{Instance, Value, ifc::names::*};

/// The schemas name the two ends of every relationship so.
const RELATING: &str = "Relating";
const RELATED: &str = "Related";

impl<'m> Equality<'m> {
    pub(super) fn relationship_changes(
        &mut self,
        pair: [Instance<'m>; 2],
        changes: &mut Vec<Change>,
    ) {
        let keyed = |side: usize| {
            let other_model = pair[1 - side].scope.store();
            links(pair[side]).filter_map(move |link| {
                let end = relating_end(link).and_then(Instance::guid);
                // That an object has come or gone is said once, and not by all that touch it.
                let is_told = link.is(IfcRelConnects)
                    && end.is_some_and(|end| other_model.with_global_id(end).next().is_none());
                (!is_told).then_some(((link.entity_name(), end), link))
            })
        };
        let parents = pair.map(Instance::parent);
        for ((entity, _), [mut olds, mut news]) in by_key([0, 1].map(keyed)) {
            // A link to the parent is told of as the container, unless one model has another parent.
            if all_lead_to(&olds, parents[0]) && all_lead_to(&news, parents[1]) {
                continue;
            }
            pair_off(&mut olds, &mut news, |old, new| self.unequal_detail([*old, *new]).is_none());
            for links in side_by_side(&olds, &news) {
                changes.push(match links {
                    [Some(old), Some(new)] => {
                        let Some(detail) = self.unequal_detail([old, new]) else { continue };
                        self.difference_in(Aspect::Relationship, detail, [old, new])
                    }
                    _ => {
                        let ends = links.map(|link| {
                            described(link.map(|link| relating_end(link).unwrap_or(link)))
                        });
                        Change::new(Aspect::Relationship, entity, ends)
                    }
                });
            }
        }
    }

    /// An attribute that differs, apart from the related objects and what the relationship is called.
    fn unequal_detail(&mut self, [old, new]: [Instance<'m>; 2]) -> Option<Pairing> {
        let labels = [IfcRoot::Name.name(), IfcRoot::Description.name()];
        self.plan(old, new).iter().copied().find(|pairing| {
            !pairing.name().starts_with(RELATED)
                && !labels.contains(&pairing.name())
                && !self.same_in(pairing, old, new)
        })
    }
}

/// The relationships in which an object is related, and those that have it and no related object.
fn links(object: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    let relationships = object.layout().members.iter().flat_map(move |member| {
        let role = member.attribute.inverts(object.schema()).map(|(_, role)| role);
        let value = role.map_or(Value::Unset, |_| object.member(member));
        let all = value
            .as_aggregate()
            .into_iter()
            .flatten()
            .chain([value])
            .filter_map(Value::as_instance);
        all.filter(move |&relationship| {
            relationship.is(IfcRelationship)
                && (role.is_some_and(|role| role.starts_with(RELATED))
                    || ends(relationship, RELATED).next().is_none())
        })
    });
    relationships.filter(move |&link| {
        let has_own_aspect =
            [IfcRelDefinesByProperties, IfcRelDefinesByType, IfcRelAssociatesMaterial];
        !has_own_aspect.iter().any(|entity| link.is(entity))
    })
}

fn all_lead_to<'m>(links: &[Instance<'m>], end: Option<Instance<'m>>) -> bool {
    links.iter().all(|&link| end.is_some() && relating_end(link) == end)
}

fn relating_end(relationship: Instance<'_>) -> Option<Instance<'_>> {
    ends(relationship, RELATING).find_map(Value::as_instance)
}

fn ends<'m>(relationship: Instance<'m>, prefix: &'static str) -> impl Iterator<Item = Value<'m>> {
    let values = relationship.attributes().iter().zip(relationship.values());
    values
        .filter(move |(attribute, value)| {
            attribute.name.starts_with(prefix) && !value.is_indeterminate()
        })
        .map(|(_, value)| value)
}
