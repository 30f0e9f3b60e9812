//! Rules in English, from their resolved expressions.
//!
//! A condition becomes a [`Formula`](formula::Formula) of simple claims, with negations pushed
//! inwards and needless guards dropped, and that is put into words.

mod claim;
mod formula;
mod noun;
mod reads;
mod wording;

use std::collections::BTreeMap;

pub use self::reads::reads;
use crate::model::{Expression, Kind, Schema, VariableId};

/// What a rule demands, as a clause with "must" and without a full stop.
pub fn sentence(
    schema: &Schema,
    meanings: &BTreeMap<String, String>,
    condition: &Expression,
) -> String {
    if condition.kind == Kind::Untranslated {
        return "its condition must hold, which was left untranslated".to_owned();
    }
    let mut speaker = Speaker { schema, meanings, variables: Vec::new() };
    let formula = speaker.formula(condition, true);
    wording::demand(&formula)
}

struct Speaker<'s> {
    schema: &'s Schema,
    meanings: &'s BTreeMap<String, String>,
    /// The variables of the queries around an expression, each with what it ranges over.
    variables: Vec<(VariableId, String)>,
}

/// "a", "a or b", "a, b or c".
pub fn series(items: &[String], conjunction: &str) -> String {
    match items {
        [] => "nothing".to_owned(),
        [only] => only.clone(),
        [first @ .., last] => format!("{} {conjunction} {last}", first.join(", ")),
    }
}
