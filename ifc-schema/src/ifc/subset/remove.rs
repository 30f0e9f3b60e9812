//! Taking objects out of a model.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::{
    Selection, Ties, objects,
    parts::{contents, gather, parts},
    selection::Lift,
};
use crate::{Error, Id, Instance, Model, data::schema::Type, ifc::names::*};

impl<V> Model<V> {
    /// Removes objects with their parts and openings, and whatever only these used: geometry, sets,
    /// types, materials and groups. Relationships, layers and styles are mended or dropped.
    ///
    /// What fills an opening stays where it is. A site, a building or a storey takes its contents
    /// along, while those of a space pass to the storey. A call goes through the whole model, so name
    /// all objects in one.
    ///
    /// # Errors
    ///
    /// If an id is not of this model, if it is that of the project, or not that of an object, a type
    /// object or a property set, or if something that stays would be invalid without it. The model
    /// is then as it was.
    pub fn remove_objects<E>(&mut self, ids: impl IntoIterator<Item = Id<E>>) -> Result<(), Error> {
        let removal = Removal::plan(self, objects(self, ids)?)?;
        self.atomically(|model| {
            model.remove_all(&removal.gone, &removal.mended)?;
            for lift in &removal.lifts {
                lift.apply(model, Some)?;
            }
            let mut homes = removal.new_homes.into_iter();
            homes.try_for_each(|(container, elements)| model.contain(container, &elements))
        })
    }
}

struct Removal {
    /// By index.
    gone: Vec<bool>,
    /// What stays, and refers to something that goes.
    mended: Vec<u32>,
    lifts: Vec<Lift>,
    /// Spatial elements, each with the elements that it takes in.
    new_homes: BTreeMap<Id, Vec<Id>>,
}

impl Removal {
    fn plan<'m, V>(model: &'m Model<V>, mut named: Vec<Instance<'m>>) -> Result<Self, Error> {
        if let Some(project) = named.iter().find(|object| object.is(IfcProject)) {
            return Err(Error::Unsupported(format!(
                "{project:?} cannot be removed, as a model needs its project"
            )));
        }
        let ties = Ties::of(model.scope());
        let roots = ties.roots();
        let mut doomed = Doomed::default();
        let selection = loop {
            doomed.add(named);
            let mut selection = Selection::new(&ties);
            doomed.indices.iter().for_each(|&index| selection.bar(index));
            selection.keep(roots.iter().copied());
            selection.keep(bystanders(&ties, &selection, &doomed.indices));
            // What has lost all that makes it valid goes too, such as a node without members.
            named = bereft_objects(&ties, &selection)?;
            if named.is_empty() {
                break selection;
            }
        };
        let mut gone = vec![false; ties.store.heads.len()];
        ties.store.indices().for_each(|index| gone[index as usize] = !selection.is_kept(index));
        let mended = mended(&ties, &gone)?;
        Ok(Self { gone, mended, lifts: selection.lifts, new_homes: doomed.new_homes() })
    }
}

/// What the selection has left out although it has nothing to do with the doomed objects: instances
/// that only refer to each other, in circles.
fn bystanders(ties: &Ties<'_>, selection: &Selection<'_, '_>, doomed: &FxHashSet<u32>) -> Vec<u32> {
    let store = ties.store;
    let left_out: Vec<u32> = store.indices().filter(|&index| !selection.is_kept(index)).collect();
    let refers_to_doomed = |&index: &u32| {
        let mut refers = false;
        store.all_targets(index, &mut |target| refers |= doomed.contains(&target));
        refers
    };
    let attachments = left_out.iter().copied().filter(|&index| ties.nature(index).is_attachment());
    let mut pending =
        Vec::from_iter(attachments.filter(refers_to_doomed).chain(doomed.iter().copied()));
    for lift in &selection.lifts {
        store.all_targets(lift.placement, &mut |target| pending.push(target));
    }
    let mut is_concerned = vec![false; store.heads.len()];
    while let Some(index) = pending.pop() {
        if !selection.is_kept(index) && !std::mem::replace(&mut is_concerned[index as usize], true)
        {
            store.all_targets(index, &mut |target| pending.push(target));
            pending.extend(ties.attachments(index));
        }
    }
    left_out.into_iter().filter(|&index| !is_concerned[index as usize]).collect()
}

fn bereft_objects<'m>(
    ties: &Ties<'m>,
    selection: &Selection<'_, 'm>,
) -> Result<Vec<Instance<'m>>, Error> {
    let object = |&(index, keeper): &(u32, u32)| {
        let [bereft, keeper] = [index, keeper].map(|index| ties.scope.instance(index));
        bereft.is(IfcRoot).then_some(bereft).ok_or_else(|| {
            Error::Unsupported(format!(
                "{keeper:?} cannot be removed: what stays still uses its {bereft:?}, which is not \
                 valid without it"
            ))
        })
    };
    selection.bereft.iter().map(object).collect()
}

/// The instances that stay and lose a reference, which each must be able to do without.
fn mended(ties: &Ties<'_>, gone: &[bool]) -> Result<Vec<u32>, Error> {
    let store = ties.store;
    let blocks = store.blocks().map(|range| {
        let loses_one = |&index: &u32| {
            let mut loses = false;
            store.all_targets(index, &mut |target| loses |= gone[target as usize]);
            loses
        };
        Vec::from_iter(store.live(range).filter(|&index| !gone[index as usize]).filter(loses_one))
    });
    let mended = blocks.concat();
    // A placement gets new axes when it is lifted.
    for &index in mended.iter().filter(|&&index| !ties.nature(index).is_local_placement) {
        for (attribute, value) in store.layout(index).slots.iter().zip(store.values(index)) {
            let (mut lost, mut left) = (None, 0);
            store.targets(value.get(), &mut |target| match gone[target as usize] {
                true => lost = Some(target),
                false => left += 1,
            });
            let least = match store.schema().underlying(attribute.ty) {
                Type::Aggregate(aggregate) => aggregate.sizes().0.max(1),
                _ => 1,
            };
            if let Some(lost) =
                lost.filter(|_| left < least && (left > 0 || !attribute.is_optional))
            {
                let [number, referrer] = [lost, index].map(|index| store.numbers[index as usize]);
                return Err(Error::Referenced { number, referrers: vec![referrer] });
            }
        }
    }
    Ok(mended)
}

/// The objects that go, whatever uses them.
#[derive(Default)]
struct Doomed<'m> {
    indices: FxHashSet<u32>,
    objects: Vec<Instance<'m>>,
}

impl<'m> Doomed<'m> {
    fn add(&mut self, mut objects: Vec<Instance<'m>>) {
        while !objects.is_empty() {
            let new = gather(&mut self.indices, objects, |object| {
                parts(object).chain(contents(object).filter(move |_| !object.is(IfcSpace)))
            });
            let is_homeless = |object: &&Instance<'m>| {
                object.is(IfcSpace) && self.container_that_stays(**object).is_none()
            };
            objects = new.iter().filter(is_homeless).flat_map(|&space| contents(space)).collect();
            self.objects.extend(new);
        }
    }

    fn stays(&self, object: Instance<'_>) -> bool {
        !self.indices.contains(&object.index)
    }

    /// The nearest spatial element above an object that is no space which goes, if that one stays.
    fn container_that_stays(&self, object: Instance<'m>) -> Option<Instance<'m>> {
        let mut above = object.and_parents().filter(|parent| parent.has(any::ContainsElements));
        let nearest = above.find(|&container| self.stays(container) || !container.is(IfcSpace));
        nearest.filter(|&container| self.stays(container))
    }

    /// For what stood in a space that goes, or was in the structure only through its opening.
    fn new_homes(&self) -> BTreeMap<Id, Vec<Id>> {
        let mut homes: BTreeMap<Id, Vec<Id>> = BTreeMap::new();
        let mut seen = FxHashSet::default();
        for &object in &self.objects {
            let fillings =
                object.related(any::HasFillings, IfcRelFillsElement::RelatedBuildingElement);
            let stranded = (contents(object).chain(fillings))
                .filter(|&element| self.stays(element) && element.parent() == Some(object))
                .filter(|element| seen.insert(element.index));
            let stranded: Vec<Id> = stranded.map(Instance::to_id).collect();
            if let Some(home) = self.container_that_stays(object).filter(|_| !stranded.is_empty()) {
                homes.entry(home.to_id()).or_default().extend(stranded);
            }
        }
        homes
    }
}
