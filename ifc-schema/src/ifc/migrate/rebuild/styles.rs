//! `IfcPresentationStyleAssignment`, which IFC2X3 demands, IFC4 allows and IFC4X3 lacks.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    Error, Id, Instance,
    ifc::{
        migrate::{change::ChangeKind, draft::Draft},
        names::*,
    },
};

pub fn unwrap<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    for assignment in draft.originals(IfcPresentationStyleAssignment) {
        draft.absorb(assignment, &[IfcPresentationStyleAssignment::Styles]);
    }
    for item in draft.originals(IfcStyledItem) {
        let is_wrapped = item.many(IfcStyledItem::Styles).any(is_assignment);
        let Some(id) = draft.successor(item).filter(|_| is_wrapped) else { continue };
        let styles = styles(draft, item);
        draft.place(item, &[IfcStyledItem::Styles]);
        if styles.is_empty() {
            draft.discard(ChangeKind::Changed, id, "it assigns no style");
        } else {
            draft.model.put(id, IfcStyledItem::Styles, styles)?;
        }
    }
    Ok(())
}

pub fn wrap<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    let mut assignments: FxHashMap<Vec<Id>, Id> = FxHashMap::default();
    for item in draft.originals(IfcStyledItem) {
        let given: Vec<_> = item.many(IfcStyledItem::Styles).collect();
        let styles = styles(draft, item);
        let is_right = matches!(given[..], [only] if is_assignment(only)) || styles.is_empty();
        let Some(id) = draft.successor(item).filter(|_| !is_right) else { continue };
        let assignment = match assignments.get(&styles) {
            Some(&assignment) => assignment,
            None => {
                let content = [(IfcPresentationStyleAssignment::Styles, styles.clone().into())];
                let assignment = draft.model.add(IfcPresentationStyleAssignment, content)?;
                *assignments.entry(styles).or_insert(assignment)
            }
        };
        draft.model.put(id, IfcStyledItem::Styles, [assignment])?;
        draft.restate(item, IfcStyledItem::Styles, "they are now in one style assignment");
    }
    Ok(())
}

#[inline]
fn is_assignment(style: Instance<'_>) -> bool {
    style.is(IfcPresentationStyleAssignment)
}

/// The styles of an item, in an assignment or not, each once. A null style is none.
fn styles<'m, V>(draft: &Draft<'m, V>, item: Instance<'m>) -> Vec<Id> {
    let mut seen = FxHashSet::default();
    (item.many(IfcStyledItem::Styles))
        .flat_map(|given| given.many(IfcPresentationStyleAssignment::Styles).chain([given]))
        .filter(|&style| !is_assignment(style) && seen.insert(style.index))
        .filter_map(|style| draft.successor(style))
        .collect()
}
