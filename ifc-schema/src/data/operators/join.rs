//! Partial entity values, and `||`, which joins them.

use super::Operand;
use crate::{
    Entity, Instance, Value,
    data::{
        schema::{AttributeKind, TypeId, layout::Member},
        store::{Kind, Scope},
        typed::View,
    },
};

impl<'m> Scope<'m> {
    /// `whole\E` as a value of its own: an `E` with only the attributes that `E` itself declares.
    pub fn part<E: Entity>(&'m self, whole: impl Operand<'m>) -> Option<E::Ref<'m>> {
        self.partial(Instance::from_value_of(whole.to_value(), E::ID)?, E::ID).map(View::wrap)
    }

    #[inline]
    fn partial(&'m self, whole: Instance<'m>, entity: TypeId) -> Option<Instance<'m>> {
        self.assemble(entity.into(), |member| {
            value_in(whole, member).filter(|_| member.origin.0 == entity)
        })
    }

    /// `left || right`: an instance of the entities of both. Where both have a value, the right counts.
    pub fn join(&'m self, left: impl Operand<'m>, right: impl Operand<'m>) -> Option<Value<'m>> {
        self.joined(left.to_value().as_instance()?, right.to_value().as_instance()?)
    }

    #[inline]
    fn joined(&'m self, left: Instance<'m>, right: Instance<'m>) -> Option<Value<'m>> {
        let entities = [&left.layout().lineage[..], &right.layout().lineage].concat();
        let kind = self.store().kinds.combination(&entities)?;
        let value = |member: &Member| value_in(right, member).or_else(|| value_in(left, member));
        self.assemble(kind, value).map(Value::Instance)
    }

    fn assemble(
        &'m self,
        kind: Kind,
        value: impl Fn(&Member) -> Option<Value<'m>>,
    ) -> Option<Instance<'m>> {
        let stored =
            self.store().kinds.layout(kind).members.iter().filter(|member| member.slot.is_some());
        let values = stored.map(|member| match member.attribute.kind() {
            AttributeKind::Explicit => value(member).unwrap_or(Value::Unset),
            _ => Value::Unset,
        });
        self.new_instance(kind, &values.collect::<Vec<_>>())
    }
}

/// The value that an instance has for the member of another layout.
#[inline]
fn value_in<'m>(instance: Instance<'m>, wanted: &Member) -> Option<Value<'m>> {
    let member = instance.layout().members.iter().find(|member| member.origin == wanted.origin)?;
    Some(instance.member(member)).filter(|value| !value.is_indeterminate())
}
