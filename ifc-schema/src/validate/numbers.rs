//! A quick pass over the long lists of coordinates and indices that tessellated shapes have.

use super::rule;
use crate::data::{
    schema::{Rule, Schema, Type, Underlying},
    store::{Cell, Scope, Slot, Tag},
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
    let holds = |cell: Cell| {
        rules.iter().all(|(owner, rule)| {
            rule::check(store.schema(), owner, rule, scope.value(cell)).is_none()
        })
    };
    // An index stands many times, and the rules of a type read nothing but the value.
    let mut passed = vec![false; if rules.is_empty() { 0 } else { 4 * elements.len() }];
    let mut is_sound = |slot: &Slot| match slot.get() {
        cell if cell.is(Tag::Integer) => match passed.get_mut(cell.payload() as usize) {
            Some(known) if cell.high() == 0 => {
                *known = *known || holds(cell);
                *known
            }
            _ => holds(cell),
        },
        cell => takes_reals && cell.as_real().is_some() && holds(cell),
    };
    let Some(row) = row else { return elements.iter().all(is_sound) };
    let (least, most) = row.sizes();
    let sizes = least..=most.unwrap_or(usize::MAX);
    elements.iter().map(Slot::get).all(|cell| {
        let values = cell.is(Tag::List).then(|| cell.elements(&store.cells));
        values
            .is_some_and(|values| sizes.contains(&values.len()) && values.iter().all(&mut is_sound))
    })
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
