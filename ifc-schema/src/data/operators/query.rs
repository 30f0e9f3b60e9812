//! What spares a query from trying every element. The generator decides where each applies.

use std::cell::{LazyCell, RefCell};

use super::Operand;
use crate::{
    Instance, Logical, Value,
    data::{
        schema::{RoleId, TypeId},
        store::Scope,
        value::Elements,
    },
};

/// Up to this many, trying each is as quick as finding the right ones.
const FEW: usize = 3;

thread_local! {
    /// While a condition runs for a stranger: the indices of the instances that it is compared with.
    static NOTED: RefCell<Option<Vec<u32>>> = const { RefCell::new(None) };
}

/// What `compute` gives, computed on the first call.
pub fn once<T: Copy>(compute: impl FnOnce() -> T) -> impl Fn() -> T {
    let value = LazyCell::new(compute);
    move || *value
}

/// Gives `other`, an instance or an aggregate of them, which `variable` is about to be compared with.
#[inline]
pub fn noting<'m, O: Operand<'m>>(variable: impl Operand<'m>, other: O) -> O {
    note(variable.to_value(), other.to_value(), &|instance, noted| noted.push(instance.index));
    other
}

/// Gives `referrers`, which are about to be compared with those that refer to `variable` in `role`.
#[inline]
pub fn noting_targets<'m, O: Operand<'m>>(
    variable: impl Operand<'m>,
    role: RoleId,
    referrers: O,
) -> O {
    note(variable.to_value(), referrers.to_value(), &|referrer, noted| {
        add_targets(referrer, role, noted)
    });
    referrers
}

#[inline]
fn add_targets(referrer: Instance<'_>, role: RoleId, noted: &mut Vec<u32>) {
    let attribute = referrer.schema().roles[usize::from(role.0)].attribute;
    let members = referrer.layout().members.iter().filter(|member| member.origin.1 == attribute);
    for slot in members.filter_map(|member| member.slot) {
        referrer.scope.store().targets(referrer.cell(slot), &mut |target| noted.push(target));
    }
}

#[inline]
fn note(variable: Value<'_>, other: Value<'_>, add: &dyn Fn(Instance<'_>, &mut Vec<u32>)) {
    if !variable.as_instance().is_some_and(Instance::is_built) {
        return;
    }
    let elements = other.as_aggregate().into_iter().flatten();
    let instances = elements.chain([other]).filter_map(|value| value.untyped().as_instance());
    NOTED.with_borrow_mut(|noted| {
        if let Some(noted) = noted {
            instances
                .filter(|instance| !instance.is_built())
                .for_each(|instance| add(instance, noted));
        }
    });
}

/// `all` holds instances in the order of the model, and each of these gives some of them.
impl<'m> Scope<'m> {
    /// Those for which `test` may hold. It must do nothing with its argument but what is noted.
    #[inline]
    pub(super) fn related(
        &'m self,
        all: Elements<'m>,
        entity: TypeId,
        test: &mut dyn FnMut(Instance<'m>) -> Logical,
    ) -> Option<Elements<'m>> {
        // Two strangers differ, but the instances that they stand for may not.
        if all.len() <= FEW || NOTED.with_borrow(Option::is_some) {
            return Some(all);
        }
        let stranger = self.new_instance(entity.into(), &[])?;
        NOTED.set(Some(Vec::new()));
        let (verdict, noted) = (test(stranger), NOTED.take()?);
        if verdict.is_true() { Some(all) } else { self.among(all, noted) }
    }

    /// Those that lead to `target` by this many references.
    #[inline]
    pub(super) fn leading(
        &'m self,
        all: Elements<'m>,
        target: Value<'m>,
        references: usize,
    ) -> Option<Elements<'m>> {
        let Some(target) =
            target.as_instance().filter(|target| all.len() > FEW && !target.is_built())
        else {
            return Some(all);
        };
        let mut reached = vec![target.index];
        for _ in 0..references {
            reached = reached.into_iter().flat_map(|index| self.store().referrers(index)).collect();
            reached.sort_unstable();
            reached.dedup();
        }
        self.among(all, reached)
    }

    #[inline]
    fn among(&'m self, all: Elements<'m>, mut indices: Vec<u32>) -> Option<Elements<'m>> {
        indices.sort_unstable();
        indices.dedup();
        let position =
            |index: &u32| all.slots.binary_search_by_key(index, |slot| slot.get().low()).ok();
        self.collect(
            indices.iter().filter_map(position).map(|position| all.slots[position].get()).collect(),
            all.kind,
        )
    }
}
