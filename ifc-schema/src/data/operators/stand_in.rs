//! Copies of an instance with one attribute changed, to ask what a rule would say of those.

use crate::{
    Instance, Value,
    base::threads::lock,
    data::{
        schema::{RoleId, Source, layout::Member},
        store::{Cell, Scope},
        value::Elements,
    },
};

/// A built instance has no derivations to remember, so its memos are free for these: under a role,
/// the referrers that it is given, and under this, the instance that it stands in for.
const ORIGINAL: usize = usize::MAX;

impl<'m> Scope<'m> {
    pub(crate) fn gather(&'m self, members: impl Iterator<Item = Value<'m>>) -> Option<Value<'m>> {
        let elements = self.collect(members.map(|member| self.cell(member)).collect(), None)?;
        Some(Value::Aggregate(elements.into()))
    }

    /// A copy of `original` whose explicit or inverse attribute `member` has `value`.
    pub(crate) fn stand_in(
        &'m self,
        original: Instance<'m>,
        member: &Member,
        value: Value<'m>,
    ) -> Option<Value<'m>> {
        let (value, length) = (self.cell(value), original.slots().len());
        let cell = |slot: usize| match member.slot == Some(slot) {
            true => value,
            false => self.adopt(original.scope, original.cell(slot)),
        };
        let index = self.build(length, (0..length).map(cell))?;
        let stands_for = self.cell(Value::Instance(original));
        let mut memos = lock(&self.caches().memos);
        memos.insert((index, ORIGINAL), Ok(stands_for));
        match member.attribute.source {
            Source::Explicit => {}
            Source::Inverse(role) => _ = memos.insert((index, role.0.into()), Ok(value)),
            Source::Derived(_) => return None,
        }
        Some(Value::Instance(Instance { scope: self, index, ..original }))
    }
}

impl<'m> Instance<'m> {
    /// Nothing refers to a built instance, unless it is a stand-in.
    #[cold]
    pub(crate) fn built_inverse(self, role: RoleId) -> Elements<'m> {
        let memo = |key: usize| -> Option<Cell> {
            lock(&self.scope.caches().memos).get(&(self.index, key))?.ok()
        };
        match memo(role.0.into()).or_else(|| memo(ORIGINAL)).map(|cell| self.scope.value(cell)) {
            Some(Value::Aggregate(referrers)) => referrers.elements,
            Some(Value::Instance(original)) => original.inverse_elements(role),
            _ => Elements::stored(self.scope, &[]),
        }
    }
}
