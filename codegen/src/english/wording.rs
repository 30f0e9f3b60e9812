//! Formulas in words.

use super::{
    formula::{Amount, Claim, Formula, Verb},
    series,
};
use crate::model::Operator;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mood {
    /// "is".
    Statement,
    /// "must be".
    Demand,
    /// "may be", after "none" or "at most".
    Permission,
}

pub fn demand(formula: &Formula) -> String {
    say(formula, Mood::Demand)
}

pub fn statement(formula: &Formula) -> String {
    say(formula, Mood::Statement)
}

pub fn amount(operator: Operator, count: i64) -> String {
    let words = ["zero", "one", "two", "three", "four"];
    let number = usize::try_from(count).ok().and_then(|count| words.get(count));
    let number = number.map_or_else(|| count.to_string(), |word| (*word).to_owned());
    match operator {
        Operator::NotEqual => format!("other than {number}"),
        Operator::Less => format!("fewer than {number}"),
        Operator::LessOrEqual => format!("at most {number}"),
        Operator::Greater => format!("more than {number}"),
        Operator::GreaterOrEqual => format!("at least {number}"),
        _ => format!("exactly {number}"),
    }
}

fn say(formula: &Formula, mood: Mood) -> String {
    if let Some(claim) = merged(formula) {
        return say_claim(&claim, mood);
    }
    match formula {
        Formula::Claim(claim) => say_claim(claim, mood),
        Formula::All(parts) => {
            shared_complement(parts, "and", mood).unwrap_or_else(|| join(parts, "and", mood))
        }
        Formula::Any(parts) if mood == Mood::Demand => alternatives(parts),
        Formula::Any(parts) => {
            shared_complement(parts, "or", mood).unwrap_or_else(|| join(parts, "or", mood))
        }
        Formula::Parity(parts, is_odd) => parity(parts, *is_odd, mood),
        Formula::Count { amount, of, condition } => count(*amount, of, condition, mood),
    }
}

fn say_claim(claim: &Claim, mood: Mood) -> String {
    let Claim { subject, verb, .. } = claim;
    let (complement, holds) = match &claim.opposite {
        Some(opposite) if !claim.holds => (opposite, true),
        _ => (&claim.complement, claim.holds),
    };
    let verb = match (verb, mood, holds) {
        (Verb::Stated, Mood::Demand, true) => return subject.clone(),
        (Verb::Stated, _, true) => return format!("the demand is met that {subject}"),
        (Verb::Stated, _, false) => return format!("the demand is not met that {subject}"),
        (Verb::Be, Mood::Statement, true) => "is",
        (Verb::Be, Mood::Statement, false) => "is not",
        (Verb::Be, Mood::Demand, true) => "must be",
        (Verb::Be, Mood::Demand, false) => "must not be",
        (Verb::Be, Mood::Permission, true) => "may be",
        (Verb::Be, Mood::Permission, false) => "may be other than",
        (Verb::Have, Mood::Statement, true) => "has",
        (Verb::Have, Mood::Statement, false) => "does not have",
        (Verb::Have, Mood::Demand, true) => "must have",
        (Verb::Have, Mood::Demand, false) => "must not have",
        (Verb::Have, Mood::Permission, true) => "may have",
        (Verb::Have, Mood::Permission, false) => "may have other than",
    };
    format!("{subject} {verb} {complement}")
}

fn claims(parts: &[Formula]) -> Option<Vec<Claim>> {
    parts.iter().map(merged).collect()
}

/// Claims about one subject as one claim: "X is an A or a B".
fn merged(formula: &Formula) -> Option<Claim> {
    let (parts, is_all) = match formula {
        Formula::Claim(claim) => return Some(claim.clone()),
        Formula::All(parts) => (parts, true),
        Formula::Any(parts) => (parts, false),
        _ => return None,
    };
    // "A or B and C" could be read in two ways.
    let plain = |formula: &Formula| {
        if let Formula::Claim(claim) = formula { Some(claim.clone()) } else { None }
    };
    let claims: Vec<Claim> = parts.iter().map(plain).collect::<Option<_>>()?;
    let first = claims.first()?;
    let is_alike = |claim: &Claim| {
        (&claim.subject, claim.verb, claim.holds) == (&first.subject, first.verb, first.holds)
            && !claim.is_absence()
    };
    if first.verb == Verb::Stated || !claims.iter().all(is_alike) || (!first.holds && !is_all) {
        return None;
    }
    let complements: Vec<String> = claims.iter().map(|claim| claim.complement.clone()).collect();
    let conjunction = if is_all && first.holds { "and" } else { "or" };
    Some(Claim { complement: series(&complements, conjunction), opposite: None, ..first.clone() })
}

/// Claims that say the same of several subjects: "A and B are set".
fn shared_complement(parts: &[Formula], conjunction: &str, mood: Mood) -> Option<String> {
    let claims = claims(parts)?;
    let first = claims.first()?;
    let is_alike = |claim: &Claim| {
        (&claim.complement, claim.verb, claim.holds) == (&first.complement, first.verb, first.holds)
            && claim.verb != Verb::Stated
    };
    let subjects: Vec<String> = claims
        .iter()
        .all(is_alike)
        .then(|| claims.iter().map(|claim| claim.subject.clone()).collect())?;
    let subject = match conjunction {
        "and" => series(&subjects, "and"),
        "or" if subjects.len() > 2 => format!("at least one of {}", series(&subjects, "and")),
        "or" => series(&subjects, "or"),
        quantity => format!("{quantity} of {}", series(&subjects, "and")),
    };
    let predicate = say_claim(&Claim { subject: String::new(), ..first.clone() }, mood);
    let is_plural = conjunction == "and" && mood == Mood::Statement;
    Some(
        subject
            + &if is_plural {
                predicate.replacen(" is ", " are ", 1).replacen(" has ", " have ", 1)
            } else {
                predicate
            },
    )
}

/// Neighbours that can be said as one claim.
fn gathered(parts: &[Formula], conjunction: &str) -> Vec<Formula> {
    let whole = |run: &[Formula]| {
        if conjunction == "and" { Formula::all(run.to_vec()) } else { Formula::any(run.to_vec()) }
    };
    parts.chunk_by(|a, b| merged(&whole(&[a.clone(), b.clone()])).is_some()).map(whole).collect()
}

fn join(parts: &[Formula], conjunction: &str, mood: Mood) -> String {
    let parts = &gathered(parts, conjunction);
    let texts: Vec<String> = parts.iter().map(|part| say(part, mood)).collect();
    let is_compound = |(part, text): (&Formula, &String)| {
        merged(part).is_none() && !matches!(part, Formula::Count { .. }) || text.contains(", ")
    };
    match parts.iter().zip(&texts).any(is_compound) {
        true if texts.iter().any(|text| text.contains("; ")) => {
            let bracketed = texts
                .iter()
                .map(|text| if text.contains("; ") { format!("({text})") } else { text.clone() });
            bracketed.collect::<Vec<String>>().join(&format!("; {conjunction} "))
        }
        true if texts.iter().any(|text| text.contains(", ")) => {
            texts.join(&format!("; {conjunction} "))
        }
        true => texts.join(&format!(", {conjunction} ")),
        false => series(&texts, conjunction),
    }
}

/// A demand with alternatives. Those that exempt an instance become its condition.
fn alternatives(parts: &[Formula]) -> String {
    let (mut exemptions, mut demands): (Vec<Formula>, Vec<Formula>) =
        parts.iter().cloned().partition(Formula::is_exemption);
    // A size that exempts is given first.
    if let [first @ Formula::Claim(Claim { verb: Verb::Have, .. }), last] = parts
        && last.is_exemption()
    {
        (exemptions, demands) = (vec![first.clone()], vec![last.clone()]);
    }
    if demands.is_empty() {
        demands.extend(exemptions.pop());
    }
    if exemptions.is_empty() {
        let either = || format!("either {}", join(parts, "or", Mood::Demand));
        return shared_complement(parts, "or", Mood::Demand).unwrap_or_else(either);
    }
    // "If X is set and X is A" says no more than "if X is A".
    let others: Vec<Claim> =
        exemptions.iter().filter_map(merged).filter(|claim| !claim.is_absence()).collect();
    exemptions.retain(|exemption| {
        !merged(exemption).is_some_and(|absence| {
            absence.is_absence() && others.iter().any(|other| other.subject == absence.subject)
        })
    });

    let demanded = Formula::any(demands);
    if let ([Formula::Claim(guard)], Some(claim)) = (&exemptions[..], merged(&demanded))
        && guard.is_absence()
        && claim.verb != Verb::Stated
    {
        let is_first = |path: &String| {
            claim.path.as_ref().is_some_and(|own| own.starts_with(&format!("{path}[1]")))
        };
        let aside = if claim.subject == guard.subject { "if set" } else { "if there is one" };
        if claim.subject == guard.subject && guard.complement == "set"
            || guard.path.as_ref().is_some_and(is_first)
        {
            return say_claim(
                &Claim { subject: format!("{}, {aside},", claim.subject), ..claim },
                Mood::Demand,
            );
        }
    }
    let condition = Formula::all(exemptions.into_iter().map(Formula::negated).collect());
    format!("if {}, {}", statement(&condition), demand(&demanded))
}

fn parity(parts: &[Formula], is_odd: bool, mood: Mood) -> String {
    let quantity = match (parts.len(), is_odd) {
        (2, true) => "exactly one",
        (2, false) => "both or neither",
        (3, true) => "one or all three",
        (_, true) => "an odd number",
        (_, false) => "an even number",
    };
    if let [Formula::All(set), unset] = parts
        && is_odd
        && *unset == Formula::All(set.iter().cloned().map(Formula::negated).collect())
        && let Some(text) = shared_complement(
            set,
            if set.len() == 2 { "both or neither" } else { "all or none" },
            mood,
        )
    {
        return text;
    }
    shared_complement(parts, quantity, mood).unwrap_or_else(|| {
        let statements: Vec<String> = parts.iter().map(statement).collect();
        let verb = if mood == Mood::Statement { "holds" } else { "must hold" };
        format!("{quantity} of these {verb}: {}", statements.join("; "))
    })
}

fn count(how_many: Amount, of: &str, condition: &Formula, mood: Mood) -> String {
    let is_none = matches!(how_many, Amount::Compared(Operator::Equal | Operator::LessOrEqual, 0));
    let claim = merged(condition).filter(|claim| claim.verb != Verb::Stated);
    // "None is other than" is "each is".
    if is_none && claim.as_ref().is_none_or(|claim| !claim.holds || claim.subject != "it") {
        return count(Amount::Each, of, &condition.clone().negated(), mood);
    }
    let (quantity, is_limit) = match how_many {
        Amount::Each => ("each".to_owned(), false),
        Amount::NotEach => ("not each".to_owned(), true),
        Amount::Compared(..) if is_none => ("none".to_owned(), true),
        Amount::Compared(Operator::Greater | Operator::NotEqual, 0) => {
            ("at least one".to_owned(), false)
        }
        Amount::Compared(operator, count) => {
            (amount(operator, count), matches!(operator, Operator::Less | Operator::LessOrEqual))
        }
    };
    let inner = if is_limit && mood == Mood::Demand { Mood::Permission } else { mood };
    if let Some(claim) = claim {
        let elements = format!("{quantity} of {of}");
        let subject = match claim.subject.split_once("its ") {
            None if claim.subject == "it" => Some(elements),
            Some((before, after)) if !is_limit && claim.holds && !after.contains("its ") => {
                Some(format!("{before}the {after} of {elements}"))
            }
            _ => None,
        };
        if let Some(subject) = subject {
            return say_claim(&Claim { subject, ..claim }, inner);
        }
    }
    if how_many == Amount::Each {
        return format!("for each of {of}, {}", say(condition, mood));
    }
    let clause = format!("and {}", statement(condition));
    let relative = clause.replace("and it is ", "and that is ").replace("and its ", "and whose ");
    let clause = if relative.starts_with("and that ") || relative.starts_with("and whose ") {
        relative[4..].to_owned()
    } else {
        clause.replacen("and", "for which", 1)
    };
    let verb = match inner {
        Mood::Statement => "is",
        Mood::Demand => "must be",
        Mood::Permission => "may be",
    };
    format!("there {verb} {quantity} of {of} {clause}")
}
