//! Names that IFC2X3 lets repeat, and later versions do not.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    Error, Id, Instance, OwnedValue, Value,
    ifc::{
        graph::sets,
        migrate::{
            attach,
            change::ChangeKind::{Changed, Invented},
            draft::Draft,
        },
        names::*,
    },
};

/// Sets of one name, and the objects that have just these under it.
struct Clash {
    name: String,
    sets: Vec<Id>,
    owners: Vec<Id>,
}

/// Gives each object one set in the place of several of one name. A set that other objects have
/// too stays as it is for them.
pub fn property_sets<V>(draft: &mut Draft<'_, V>, owners: &[Id]) -> Result<(), Error> {
    let clashes = clashes(draft, owners);
    let mut owner_counts: FxHashMap<Id, usize> = FxHashMap::default();
    for &set in clashes.iter().flat_map(|clash| &clash.sets) {
        let count = || sets::owners(draft.get(set)).collect::<FxHashSet<_>>().len();
        owner_counts.entry(set).or_insert_with(count);
    }

    let mut leaving: BTreeMap<u32, FxHashSet<Id>> = BTreeMap::new();
    for Clash { name, sets, owners } in &clashes {
        let members = sets.iter().flat_map(|&set| sets::members(draft.get(set)));
        let mut layers = without_repeats(members.collect()).into_iter();
        let Some(merged) = layers.next() else { continue };
        // A set that only these objects have can take in the others, and keep its GlobalId.
        let host = sets.iter().copied().find(|set| owner_counts[set] == owners.len());
        match host {
            Some(host) => draft.model.put(host, IfcPropertySet::HasProperties, merged)?,
            None => attach::new_set(draft, owners, name, merged)?,
        }
        for set in sets.iter().filter(|&&set| Some(set) != host) {
            leaving.entry(set.index).or_default().extend(owners);
        }
        let mut reports = vec![(Changed, format!("its sets called {name:?} are now one"))];
        for (number, contradicting) in (2..).zip(layers) {
            let other = format!("{name} ({number})");
            attach::new_set(draft, owners, &other, contradicting)?;
            reports
                .push((Invented, format!("the values that contradict {name:?} are in {other:?}")));
        }
        for &owner in owners {
            reports.iter().for_each(|(kind, message)| draft.note(*kind, owner, None, message));
        }
    }

    for (index, owners) in leaving {
        let set = draft.model.scope().instance(index);
        let says_more = set.text(IfcRoot::Description).is_some_and(|text| !text.is_empty())
            || set.many(any::HasAssociations).next().is_some();
        let set = set.to_id();
        attach::detach(draft, set, &owners)?;
        if owners.len() == owner_counts[&set] && !says_more {
            draft.discard(Changed, set, "its properties are now in another set of its name");
        }
    }
    Ok(())
}

fn clashes<V>(draft: &Draft<'_, V>, owners: &[Id]) -> Vec<Clash> {
    let mut clashes: Vec<Clash> = Vec::new();
    let mut positions: FxHashMap<Vec<Id>, usize> = FxHashMap::default();
    for &owner in owners.iter().filter(|&&owner| !has_bundled_sets(draft.get(owner))) {
        let (mut by_name, mut seen) = (BTreeMap::<&str, Vec<Id>>::new(), FxHashSet::default());
        for set in draft
            .get(owner)
            .own_sets()
            .filter(|&set| set.is(IfcPropertySet) && seen.insert(set.index))
        {
            if let Some(name) = set.label() {
                by_name.entry(name).or_default().push(set.to_id());
            }
        }
        for (name, sets) in by_name.into_iter().filter(|(_, sets)| sets.len() > 1) {
            let position = *positions.entry(sets.clone()).or_insert(clashes.len());
            if position == clashes.len() {
                clashes.push(Clash { name: name.to_owned(), sets, owners: Vec::new() });
            }
            clashes[position].owners.push(owner);
        }
    }
    clashes
}

/// Whether one relationship gives it several sets. Only a version that has the rule allows that, so
/// such an object broke the rule already.
#[inline]
fn has_bundled_sets(object: Instance<'_>) -> bool {
    let relating = IfcRelDefinesByProperties::RelatingPropertyDefinition;
    object
        .many(any::IsDefinedBy)
        .any(|relationship| relationship.value(relating).as_aggregate().is_some())
}

/// Quantities may be shared, so one that needs another name is copied.
pub fn quantities<V>(draft: &mut Draft<'_, V>, holder: Id) -> Result<(), Error> {
    #[inline]
    fn simple(value: Value<'_>) -> Option<Instance<'_>> {
        value.as_instance().filter(|quantity| quantity.type_id().is_some())
    }
    let instance = draft.get(holder);
    let Some(attribute) = sets::members_attribute(instance) else { return Ok(()) };
    let given = instance.value(attribute).as_aggregate().into_iter().flatten();
    let Some(given) = given.map(simple).collect::<Option<Vec<_>>>() else {
        return Ok(());
    };
    let (mut members, mut kind) = (Vec::new(), Changed);
    for (number, layer) in (1..).zip(without_repeats(given)) {
        for mut quantity in layer {
            let name = draft.get(quantity).label().filter(|_| number > 1);
            if let Some(name) = name.map(|name| format!("{name} ({number})")) {
                (quantity, kind) = (draft.add_copy(quantity)?, Invented);
                draft.model.put(quantity, any::Name, name)?;
            }
            members.push(quantity);
        }
    }
    let message = "a name now stands once, and a second value for it has a number after its name";
    draft.amend(kind, holder, attribute, members, message)
}

/// Sorts properties into lists in which no name repeats, and leaves out those that say nothing
/// new. The first list has the last of each name, which is the one that `Instance::property` finds.
#[inline]
fn without_repeats(properties: Vec<Instance<'_>>) -> Vec<Vec<Id>> {
    let mut layers: Vec<Vec<Id>> = Vec::new();
    let mut counts: FxHashMap<Option<&str>, usize> = FxHashMap::default();
    let mut latest: FxHashMap<Option<&str>, Instance<'_>> = FxHashMap::default();
    for property in properties.into_iter().rev() {
        let name = property.label();
        if latest.insert(name, property).is_some_and(|later| says_the_same(property, later)) {
            continue;
        }
        let count = counts.entry(name).or_default();
        layers.resize(layers.len().max(*count + 1), Vec::new());
        layers[*count].push(property.to_id());
        *count += 1;
    }
    layers.iter_mut().for_each(|layer| layer.reverse());
    layers
}

#[inline]
fn says_the_same(a: Instance<'_>, b: Instance<'_>) -> bool {
    a.kind == b.kind && a.values().map(OwnedValue::from).eq(b.values().map(OwnedValue::from))
}
