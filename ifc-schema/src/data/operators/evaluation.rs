//! What keeps an evaluation finite, whatever the model: limits, and memos for recursion.

use std::cell::Cell as Shared;

use super::Operand;
use crate::data::typed::Datum;
use crate::{
    Instance, Value,
    base::threads::lock,
    data::store::{Cell, Scope},
};

/// The most turns of loops and nested calls in one rule.
const MOST_STEPS: u32 = 1 << 27;
/// The deepest nesting of calls that no memo can cut short.
const DEEPEST: u32 = 200;
/// A derivation goes without memos for this many recursive calls, as nearly all end before.
const DIRECT_CALLS: u32 = 8;
/// At this depth, a derivation is put off and started afresh from the top of the stack.
const DEEPEST_DERIVATION: u32 = 48;

const CYCLE: &str = "a derived value depends on itself";

/// Computes a value from an instance, building in the scope that it is given.
pub type Derive = for<'s> fn(&'s Scope<'s>, Value<'s>) -> Value<'s>;

/// A result in the model's scope, or why there is none.
pub type Memo = Result<Cell, &'static str>;

struct State {
    gave_up: Shared<Option<&'static str>>,
    is_watched: Shared<bool>,
    steps: Shared<u32>,
    depth: Shared<u32>,
    derivation_depth: Shared<u32>,
    derivation_calls: Shared<u32>,
    put_off: Shared<Option<(u32, Derive)>>,
}

thread_local! {
    static STATE: State = const {
        State {
            gave_up: Shared::new(None),
            is_watched: Shared::new(false),
 steps: Shared::new(0),
            depth: Shared::new(0),
            derivation_depth: Shared::new(0),
            derivation_calls: Shared::new(0),
            put_off: Shared::new(None),
        }
    };
}

/// Notes that the result of the current rule cannot be trusted, and gives `?`.
#[cold]
pub fn give_up<T>(reason: &'static str) -> Option<T> {
    STATE.with(|state| state.gave_up.set(state.gave_up.get().or(Some(reason))));
    None
}

/// Stands for a function or a derived attribute that the generator was told to skip.
pub fn untranslated<'m>() -> Value<'m> {
    give_up("it needs a function or a derived attribute that was left untranslated")
        .unwrap_or(Value::Unset)
}

/// Runs a rule with a fresh allowance. An error says why it could not be run to its end.
#[inline]
pub fn watch<T>(rule: impl FnOnce() -> T) -> Result<T, &'static str> {
    STATE.with(|state| {
        let outer = (state.gave_up.take(), state.steps.replace(0), state.is_watched.replace(true));
        let result = rule();
        state.steps.set(outer.1);
        state.is_watched.set(outer.2);
        state.gave_up.replace(outer.0).map_or(Ok(result), Err)
    })
}

/// Counts one turn of a loop. `false` once the rule has had too many.
#[inline]
pub fn step() -> bool {
    let steps = STATE.with(|state| state.steps.replace(state.steps.get() + 1));
    steps < MOST_STEPS || out_of_steps()
}

/// Gives a fresh allowance to a rule or a derived attribute that a program calls by itself.
#[inline]
pub fn begin() {
    STATE.with(|state| state.steps.set(if state.is_watched.get() { state.steps.get() } else { 0 }));
}

#[cold]
fn out_of_steps() -> bool {
    STATE.with(|state| state.steps.set(MOST_STEPS));
    give_up::<()>("it takes too many steps").is_some()
}

/// Guards a recursive function that memos do not suit.
pub fn nested<T>(call: impl FnOnce() -> Option<T>) -> Option<T> {
    STATE.with(|state| {
        let depth = state.depth.get();
        if depth >= DEEPEST {
            // Every other branch would run as deep.
            state.steps.set(MOST_STEPS);
            return give_up("it recurses too deeply");
        }
        state.depth.set(depth + 1);
        let result = if step() { call() } else { None };
        state.depth.set(depth);
        result
    })
}

/// A derivation that may reach itself through other instances, and that builds nothing.
#[inline]
pub fn recursive<'m, T: Datum<'m>>(argument: impl Operand<'m>, derive: Derive) -> Option<T> {
    T::from_value(evaluate(argument.to_value(), derive, DIRECT_CALLS))
}

/// A derivation that builds its result. That is kept, so that it outlives the call and is built once.
#[inline]
pub fn constructed<'m, T: Datum<'m>>(argument: impl Operand<'m>, derive: Derive) -> Option<T> {
    T::from_value(evaluate(argument.to_value(), derive, 0))
}

fn evaluate(argument: Value<'_>, derive: Derive, direct_calls: u32) -> Value<'_> {
    let instance = match argument {
        Value::Instance(instance) if !instance.is_built() => instance,
        _ => {
            let call = || Some(derive(argument.scope()?, argument));
            return nested(call).unwrap_or(Value::Unset);
        }
    };
    STATE.with(|state| {
        if state.derivation_depth.get() > 0 {
            return state.descend(instance, derive, direct_calls);
        }
        state.derivation_calls.set(0);
        let value = state.descend(instance, derive, direct_calls);
        match state.put_off.take() {
            Some(first) => state.catch_up(instance, derive, first),
            None => value,
        }
    })
}

impl State {
    fn descend<'m>(&self, instance: Instance<'m>, derive: Derive, direct_calls: u32) -> Value<'m> {
        let (depth, calls) = (self.derivation_depth.get(), self.derivation_calls.get());
        self.derivation_calls.set(calls.saturating_add(1));
        self.derivation_depth.set(depth + 1);
        let value = match self.put_off.get() {
            Some(_) => Value::Unset,
            None if calls < direct_calls => derive(instance.scope, Value::Instance(instance)),
            None => self.remember(instance, derive, depth).unwrap_or(Value::Unset),
        };
        self.derivation_depth.set(depth);
        value
    }

    fn remember<'m>(
        &self,
        instance: Instance<'m>,
        derive: Derive,
        depth: u32,
    ) -> Option<Value<'m>> {
        let (root, key) = (instance.scope.root(), (instance.index, derive as usize));
        let known = lock(&root.caches().memos).get(&key).copied();
        let memo = match known {
            Some(memo) => memo,
            None if depth >= DEEPEST_DERIVATION => {
                self.put_off.set(Some((instance.index, derive)));
                return None;
            }
            None => {
                let scope = &root.nested();
                let argument = Value::Instance(root.instance(instance.index));
                let memo = watch(|| root.cell(derive(scope, argument)));
                if self.put_off.get().is_some() {
                    return None;
                }
                *lock(&root.caches().memos).entry(key).or_insert(memo)
            }
        };
        memo.map_or_else(give_up, |cell| Some(root.value(cell)))
    }

    /// Works through what was put off, last first, with a stack on the heap.
    fn catch_up<'m>(
        &self,
        instance: Instance<'m>,
        derive: Derive,
        first: (u32, Derive),
    ) -> Value<'m> {
        let root = instance.scope.root();
        let key = |(index, derive): (u32, Derive)| (index, derive as usize);
        let mut waiting = vec![(instance.index, derive)];
        let mut seen = rustc_hash::FxHashSet::from_iter([key(waiting[0])]);
        let mut next = Some(first);
        while !waiting.is_empty() {
            match next {
                Some(needed) if seen.insert(key(needed)) => waiting.push(needed),
                // All that wait lead to this cycle. Another thread may have got there first.
                Some(needed) => {
                    _ = lock(&root.caches().memos).entry(key(needed)).or_insert(Err(CYCLE))
                }
                None => _ = waiting.pop(),
            }
            if let Some(&(index, derive)) = waiting.last() {
                _ = watch(|| self.descend(root.instance(index), derive, 0));
                next = self.put_off.take();
            }
        }
        self.descend(instance, derive, 0)
    }
}
