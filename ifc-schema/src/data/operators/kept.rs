//! Values that many rules ask for. Each is built once, and kept until the model is edited.

use super::{give_up, nested, watch};
use crate::{
    Value,
    base::threads::lock,
    data::{
        schema::TypeId,
        store::{Cell, Kind, Scope},
        typed::Datum,
        value::Elements,
    },
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kept {
    /// `TYPEOF` of the instances of a kind.
    Types(Kind),
    Extent(TypeId),
    /// `USEDIN` without a role, of the instance with this index.
    Users(u32),
    Constant(&'static str),
}

impl<'m> Scope<'m> {
    /// A `CONSTANT` that builds its value. An instance in it is the same one for every use.
    pub fn constant<T: Datum<'m>>(
        &'m self,
        name: &'static str,
        build: for<'s> fn(&'s Scope<'s>) -> Value<'s>,
    ) -> Option<T> {
        let cell = |root: &'m Self| nested(|| Some(root.cell(build(&root.nested()))));
        T::from_value(self.kept(Kept::Constant(name), cell)?)
    }

    /// `build` is given the model's scope.
    pub(super) fn kept_elements(
        &'m self,
        key: Kept,
        build: impl FnOnce(&'m Self) -> Option<Elements<'m>>,
    ) -> Option<Elements<'m>> {
        let cell = |root: &'m Self| Some(root.cell(Value::Aggregate(build(root)?.into())));
        Some(self.kept(key, cell)?.as_aggregate()?.elements)
    }

    fn kept(
        &'m self,
        key: Kept,
        build: impl FnOnce(&'m Self) -> Option<Cell>,
    ) -> Option<Value<'m>> {
        let root = self.root();
        let known = lock(&root.caches().kept).get(&key).copied();
        // No lock is held while it is built, as that may ask for another.
        let memo = known.unwrap_or_else(|| {
            let memo = watch(|| build(root).unwrap_or(Cell::UNSET));
            *lock(&root.caches().kept).entry(key).or_insert(memo)
        });
        memo.map_or_else(give_up, |cell| Some(root.value(cell)))
    }
}
