//! How two models differ.
//!
//! [`Model::diff`] pairs objects by their GlobalId and compares them by value. `docs/diff.md` says
//! what counts as a change.

mod change;
mod difference;
mod equality;
mod lists;
mod objects;
mod plan;
mod properties;
mod relationships;
mod tolerance;
mod unordered;

pub use self::change::{Aspect, Change};
pub(crate) use self::equality::Equality;
use self::lists::{by_key, side_by_side};
use crate::{Instance, Model, base::threads::Blocks, data::store::Scope, ifc::names::*, printable};

/// The objects that differ between an old model and a new one. Each list is in file order.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Diff<'m> {
    /// The objects of the new model whose GlobalId the old one lacks.
    pub added: Vec<Instance<'m>>,
    /// The objects of the old model whose GlobalId the new one lacks.
    pub removed: Vec<Instance<'m>>,
    /// The objects that both have, and that are not the same.
    pub changed: Vec<Changed<'m>>,
    /// Where GlobalIds did not tell which objects belong together, as sentences.
    pub warnings: Vec<String>,
}

/// An object that has changed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Changed<'m> {
    /// The object in the old model.
    pub old: Instance<'m>,
    /// The object in the new model.
    pub new: Instance<'m>,
    /// At least one, in the order of their aspects.
    pub changes: Vec<Change>,
}

impl Diff<'_> {
    /// Whether no object was added, removed or changed.
    pub fn is_empty(&self) -> bool {
        self.added.is_empty() && self.removed.is_empty() && self.changed.is_empty()
    }
}

impl<V> Model<V> {
    /// What has become of this model's objects in `new`, which may be of another version.
    ///
    /// Instance numbers, order, owner histories and units make no difference. Relationships and
    /// property sets are told of through their objects.
    pub fn diff<'m, W>(&'m self, new: &'m Model<W>) -> Diff<'m> {
        let scopes = [self.scope(), new.scope()];
        let mut equality = Equality::new(scopes[0], scopes[1]);
        let mut diff = Diff::default();
        let objects = scopes
            .map(|scope| scope.all(IfcObjectDefinition).map(|object| (object.guid(), object)));
        let (mut pairs, mut repeated) = (Vec::new(), Vec::new());
        for (global_id, [mut olds, mut news]) in by_key(objects) {
            if olds.len() > 1 || news.len() > 1 {
                repeated.push(global_id.unwrap_or("$"));
                [&mut olds, &mut news].into_iter().for_each(|all| sort_by_likeness(all));
                if olds.len() * news.len() <= MOST_TRIES {
                    lists::pair_off(&mut olds, &mut news, |old, new| {
                        equality.changes(*old, *new).is_empty()
                    });
                }
            }
            for pair in side_by_side(&olds, &news) {
                match pair {
                    [Some(old), Some(new)] => pairs.push((old, new)),
                    [old, new] => {
                        diff.removed.extend(old);
                        diff.added.extend(new);
                    }
                }
            }
        }
        diff.added.sort_by_key(|object| object.index);
        diff.removed.sort_by_key(|object| object.index);
        pairs.sort_by_key(|(_, new)| new.index);
        diff.changed = changed(scopes, &pairs);
        diff.warnings.extend(repeated.first().map(|first| {
            let more = if repeated.len() > 1 {
                format!(" and {} more", repeated.len() - 1)
            } else {
                String::new()
            };
            format!(
                "several objects have the GlobalId \"{}\"{more}, and are paired by likeness",
                printable(first)
            )
        }));
        diff
    }
}

/// Into how many blocks the objects of a large model are split. What objects share is compared
/// once in each block, so there are few.
const BLOCKS: usize = 8;

fn changed<'m>(
    [old, new]: [&'m Scope<'m>; 2],
    pairs: &[(Instance<'m>, Instance<'m>)],
) -> Vec<Changed<'m>> {
    let (threads, length) = (new.store().threads, pairs.len());
    let blocks = Blocks { threads, length, size: length.div_ceil(BLOCKS).max(256) }.map(|range| {
        let mut equality = Equality::new(old, new);
        let compared = (pairs[range].iter()).map(|&(old, new)| Changed {
            old,
            new,
            changes: equality.changes(old, new),
        });
        compared.filter(|object| !object.changes.is_empty()).collect::<Vec<_>>()
    });
    blocks.into_iter().flatten().collect()
}

/// Objects that share a GlobalId are each tried against each, if that makes no more pairs than this.
const MOST_TRIES: usize = 100;

fn sort_by_likeness(objects: &mut [Instance<'_>]) {
    objects.sort_by_cached_key(|object| {
        let origin = object
            .world_placement()
            .map(|placement| placement.origin().map(|at| (at * 1e3).round() as i64));
        (object.entity_name(), object.label(), origin)
    });
}
