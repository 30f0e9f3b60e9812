//! A quick pass over the long lists of coordinates and indices that tessellated shapes have.

use super::rule;
use crate::{
    Value,
    data::{
        schema::{Rule, Schema, Type, Underlying},
        store::{Scope, Slot, Tag},
    },
};

/// A shorter list is not worth the preparation.
pub const LONG: usize = 32;

/// Whether `elements` are numbers of the type `ty`, or rows of such, and nothing is wrong with any.
/// Otherwise the usual check finds out what is.
pub fn are_sound<'m>(scope: &'m Scope<'m>, elements: &[Slot], ty: Type) -> bool {
    let store = scope.store();
    let row = match ty {
        Type::Aggregate(row) if row.is_unique || row.has_varying_bounds() => return false,
        Type::Aggregate(row) => Some(row),
        _ => None,
    };
    let Some((takes_reals, rules)) = numeric(store.schema(), row.map_or(ty, |row| row.element))
    else {
        return false;
    };
    let indices = vec![false; if rules.is_empty() { 0 } else { 4 * elements.len() }];
    let mut numbers = Numbers { scope, takes_reals, rules, indices };
    let Some(row) = row else { return numbers.admit(elements) && numbers.are_indices_sound() };
    let (least, most) = row.sizes();
    let sizes = least..=most.unwrap_or(usize::MAX);
    let are_rows_sound = elements.iter().map(Slot::get).all(|cell| {
        let values = cell.is(Tag::List).then(|| cell.elements(&store.cells));
        values.is_some_and(|values| sizes.contains(&values.len()) && numbers.admit(values))
    });
    are_rows_sound && numbers.are_indices_sound()
}

struct Numbers<'m> {
    scope: &'m Scope<'m>,
    takes_reals: bool,
    rules: Vec<(&'static str, &'static Rule)>,
    /// Which small integers have been met. An index stands many times, and the rules of a type read
    /// nothing but the value, so each is checked once at the end.
    indices: Vec<bool>,
}

impl Numbers<'_> {
    #[inline(always)]
    fn admit(&mut self, values: &[Slot]) -> bool {
        for cell in values.iter().map(Slot::get) {
            let is_integer = cell.is(Tag::Integer);
            if is_integer
                && cell.high() == 0
                && let Some(is_met) = self.indices.get_mut(cell.low() as usize)
            {
                *is_met = true;
                continue;
            }
            let is_number = is_integer || (self.takes_reals && cell.as_real().is_some());
            if !(is_number && (self.rules.is_empty() || self.holds(self.scope.value(cell)))) {
                return false;
            }
        }
        true
    }

    fn are_indices_sound(&self) -> bool {
        (0..)
            .zip(&self.indices)
            .all(|(index, &is_met)| !is_met || self.holds(Value::Integer(index)))
    }

    #[inline]
    fn holds(&self, value: Value<'_>) -> bool {
        let schema = self.scope.store().schema();
        self.rules.iter().all(|(owner, rule)| rule::check(schema, owner, rule, value).is_none())
    }
}

/// For a type of numbers: whether it takes reals, and its rules with the names of their types.
fn numeric(schema: &Schema, mut ty: Type) -> Option<(bool, Vec<(&'static str, &'static Rule)>)> {
    let mut rules = Vec::new();
    while let Type::Named(id) = ty {
        let defined = schema.declaration(id).as_type()?;
        let Underlying::Type(next) = defined.underlying else { return None };
        if defined.rules.iter().any(Rule::is_skipped) {
            return None;
        }
        rules.extend(defined.rules.iter().map(|rule| (defined.name, rule)));
        ty = next;
    }
    matches!(ty, Type::Integer | Type::Real | Type::Number)
        .then_some((!matches!(ty, Type::Integer), rules))
}
