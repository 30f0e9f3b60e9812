//! Which members of an aggregate break a rule.
//!
//! The rule is run again on stand-ins for the instance that have only some of the members. So this
//! works for any rule of any schema, and says only what those runs have shown.

use crate::{
    Instance, Logical, Value,
    data::{
        operators::watch,
        schema::{AggregateKind, AttributeKind, Rule, Type, layout::Member},
        store::Scope,
        value::Brief,
    },
};

/// How many culprits a note names.
const SHOWN: usize = 6;

/// An aggregate that a rule reads, and the way to it from the instance.
pub struct Suspects<'m> {
    rule: &'static Rule,
    /// Each instance on the way, with the attribute that leads on.
    way: Vec<(Instance<'m>, Member)>,
    members: Vec<Value<'m>>,
    name: String,
}

impl<'m> Suspects<'m> {
    /// The aggregate at a path such as `Outer.CfsFaces`, if it has several members.
    pub fn on_path(instance: Instance<'m>, rule: &'static Rule, name: &str) -> Option<Self> {
        let (mut way, mut value) = (Vec::new(), Value::Instance(instance));
        for step in name.split('.') {
            let owner = value.as_instance()?;
            let member = *owner.layout().member(step)?;
            value = owner.member(&member);
            way.push((owner, member));
        }
        let members: Vec<Value<'m>> = value.as_aggregate()?.iter().collect();
        // Plain numbers are coordinates and the like, of which none is to blame by itself.
        let has_things = matches!(members[..], [Value::Instance(_) | Value::Typed(_), _, ..]);
        has_things.then(|| Self { rule, way, members, name: name.to_owned() })
    }

    /// `None` if the rule is not about single members or pairs, but about their number.
    pub fn note(&self) -> Option<String> {
        let all: Vec<usize> = (0..self.members.len()).collect();
        if !self.fails_with(&all) {
            return None;
        }
        let (wrong, right): (Vec<usize>, Vec<usize>) =
            all.iter().partition(|&&one| self.fails_with(&[one]));
        match (&wrong[..], &right[..]) {
            (_, []) => None,
            ([], _)
                if self.is_ordered()
                    && (1..all.len()).all(|next| self.fails_with(&[next - 1, next])) =>
            {
                None
            }
            ([], _) if self.is_ordered() && self.is_chain() => self.breaks(),
            ([], _) => self.clashes(all),
            _ if self.fails_with(&right) => None,
            _ => Some(self.holds_without(&wrong)),
        }
    }

    fn holds_without(&self, culprits: &[usize]) -> String {
        let named = culprits.iter().take(SHOWN).map(|&culprit| self.describe(culprit));
        let named = Vec::from_iter(named).join(", ");
        let more = match culprits.len().saturating_sub(SHOWN) {
            0 => String::new(),
            more => format!(" and {more} more"),
        };
        format!("of the {} in {}, it is broken by {named}{more}", self.members.len(), self.name)
    }

    /// For a chain, in which two that are not neighbours would fail only as those between are gone.
    fn breaks(&self) -> Option<String> {
        let mut breaks = (1..self.members.len()).filter(|&next| self.fails_with(&[next - 1, next]));
        let name =
            |next: usize| format!("{} after {}", self.describe(next), self.describe(next - 1));
        let named = Vec::from_iter(breaks.by_ref().take(SHOWN).map(name));
        (!named.is_empty()).then(|| self.broken_by(&named, breaks.next().is_some()))
    }

    fn broken_by(&self, pairs: &[String], has_more: bool) -> String {
        let more = if has_more { "; and by others" } else { "" };
        format!("in {}, it is broken by {}{more}", self.name, pairs.join("; by "))
    }

    /// For members that are right alone, but not beside another.
    fn clashes(&self, mut left: Vec<usize>) -> Option<String> {
        let mut pairs = Vec::new();
        while pairs.len() < SHOWN && self.fails_with(&left) {
            let position = self.first_that_fails(&left, None)?;
            let later = left.remove(position);
            let earlier = left[self.first_that_fails(&left[..position], Some(later))?];
            if !self.fails_with(&[earlier, later]) {
                return None;
            }
            pairs.push(format!("{} beside {}", self.describe(later), self.describe(earlier)));
        }
        Some(self.broken_by(&pairs, self.fails_with(&left)))
    }

    /// The position in `some` of the member with which a run from the start first fails.
    fn first_that_fails(&self, some: &[usize], last: Option<usize>) -> Option<usize> {
        let ends: Vec<usize> = (0..some.len()).collect();
        let holds = |&end: &usize| {
            !self.fails_with(&Vec::from_iter(some[..=end].iter().copied().chain(last)))
        };
        Some(ends.partition_point(holds)).filter(|&position| position < some.len())
    }

    fn is_ordered(&self) -> bool {
        let (owner, member) = self.way[self.way.len() - 1];
        let ty = owner.schema().underlying(member.attribute.ty);
        matches!(ty, Type::Aggregate(aggregate) if matches!(aggregate.kind, AggregateKind::List | AggregateKind::Array))
    }

    /// Whether the rule ties each member to the next, so that neighbours hold in only one order.
    fn is_chain(&self) -> bool {
        (1..self.members.len())
            .any(|next| self.fails_with(&[next - 1, next]) != self.fails_with(&[next, next - 1]))
    }

    /// Whether the rule is `FALSE` with just the members at these positions.
    fn fails_with(&self, positions: &[usize]) -> bool {
        let scope: &Scope<'_> = &self.way[0].0.scope.nested();
        let members = scope.gather(positions.iter().map(|&position| self.members[position]));
        let replace = |value, &(owner, member): &(Instance<'m>, Member)| {
            scope.stand_in(owner, &member, value)
        };
        let stand_in = members.and_then(|members| self.way.iter().rev().try_fold(members, replace));
        stand_in
            .is_some_and(|stand_in| watch(|| self.rule.evaluate(stand_in)) == Ok(Logical::False))
    }

    /// A relationship is known by what it leads to.
    fn describe(&self, position: usize) -> String {
        let (value, (owner, member)) = (self.members[position], self.way[self.way.len() - 1]);
        let referrer =
            value.as_instance().filter(|_| member.attribute.kind() == AttributeKind::Inverse);
        let ends = referrer.into_iter().flat_map(Instance::values).filter_map(Value::as_instance);
        match ends.filter(|end| *end != owner && end.label().is_some()).last() {
            Some(end) => format!("{end} (through {value})"),
            None => Brief(value).to_string(),
        }
    }
}
