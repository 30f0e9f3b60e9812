//! Rigid supports: a stiffness of -1 in IFC2X3, and `TRUE` after it.

use crate::{
    Error, OwnedValue,
    ifc::{
        migrate::{change::ChangeKind::Changed, draft::Draft},
        names::*,
    },
};

const RIGID: f64 = -1.0;

pub fn to_booleans<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    for condition in draft.originals(IfcBoundaryCondition) {
        let Some(id) = draft.successor(condition) else { continue };
        let new = draft.get(id);
        let rigid: Vec<&str> = (new.attributes().iter().zip(new.values()))
            .filter(|(_, stiffness)| stiffness.as_f64() == Some(RIGID))
            .map(|(attribute, _)| attribute.name)
            .collect();
        for name in rigid {
            draft.model.set(id, name, OwnedValue::typed(IfcBoolean.name(), true))?;
            draft.note(Changed, id, Some(name), "-1, which stands for rigid, is now TRUE");
        }
    }
    Ok(())
}

pub fn to_numbers<V>(draft: &mut Draft<'_, V>) -> Result<(), Error> {
    for leftover in draft.unmatched.leftovers.clone() {
        if leftover.instance.is(IfcBoundaryCondition)
            && let (Some(is_rigid), Some(target)) = (leftover.value.as_bool(), leftover.target)
            && let Some(id) = draft.successor(leftover.instance)
        {
            let (stiffness, meaning) = if is_rigid { (RIGID, "rigid") } else { (0.0, "free") };
            draft.model.set(id, target.name, stiffness)?;
            draft.place_attribute(leftover.instance, leftover.attribute);
            let message = format!("it is now {stiffness}, which stands for {meaning}");
            draft.note(Changed, id, Some(target.name), message);
        }
    }
    Ok(())
}
