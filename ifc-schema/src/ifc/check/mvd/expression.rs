//! The parameters of a template rule, such as `Name[Value]='a' AND Parts[Size]>1`.

#[derive(Debug)]
pub enum Expression {
    Term(Term),
    /// One of mvdXML's operators in lower case, with its operands.
    Group(&'static str, Vec<Expression>),
    /// Why the text has no meaning here.
    NotUnderstood(String),
}

#[derive(Debug)]
pub struct Term {
    pub id: String,
    pub metric: Metric,
    pub comparison: &'static str,
    pub value: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Metric {
    Value,
    Size,
    Type,
    Unique,
    Exists,
    /// None is written: the value or, for an instance, its type.
    Implied,
}

/// Loosest first.
const OPERATORS: [&str; 6] = ["or", "nor", "xor", "nxor", "and", "nand"];
const COMPARISONS: [&str; 7] = ["!=", "<>", ">=", "<=", "=", ">", "<"];

impl Expression {
    pub fn parse(text: &str) -> Self {
        parse(text, 0).unwrap_or_else(|fault| {
            Self::NotUnderstood(format!("`{}` {fault}", crate::base::text::printable(text.trim())))
        })
    }

    /// Its terms, or the reason why it has none.
    pub fn terms(&self) -> Result<Vec<&Term>, &str> {
        match self {
            Self::Term(term) => Ok(vec![term]),
            Self::Group(_, all) => {
                Ok(all.iter().map(Self::terms).collect::<Result<Vec<_>, _>>()?.concat())
            }
            Self::NotUnderstood(why) => Err(why),
        }
    }
}

/// `None` for an operator that mvdXML does not have.
pub fn combine(operator: &str, results: &[bool]) -> Option<bool> {
    let count = results.iter().filter(|&&it| it).count();
    Some(match operator {
        "and" => count == results.len(),
        "nand" => count != results.len(),
        "or" => count > 0,
        "nor" | "not" => count == 0,
        "xor" => count == 1,
        "nxor" => count != 1,
        _ => return None,
    })
}

/// The offsets in `text` that are outside quotes and brackets.
fn top_level(text: &str) -> Vec<usize> {
    let (mut depth, mut is_quoted) = (0_i32, false);
    let is_top = |&(_, character): &(usize, char)| {
        is_quoted ^= character == '\'';
        depth +=
            i32::from(!is_quoted && character == '(') - i32::from(!is_quoted && character == ')');
        depth == 0 && !is_quoted
    };
    text.char_indices().filter(is_top).map(|it| it.0).collect()
}

fn parse(text: &str, depth: usize) -> Result<Expression, &'static str> {
    let text = text.trim().trim_end_matches(';').trim_end();
    if depth > 32 {
        return Err("is nested too deeply");
    }
    let (top, lower) = (top_level(text), text.to_ascii_lowercase());
    let separators = OPERATORS.iter().map(|it| (*it, *it)).chain([("and", ";")]);
    for (operator, word) in separators {
        let is_edge = |it: Option<char>| {
            word == ";" || it.is_some_and(|it| it.is_whitespace() || "()'".contains(it))
        };
        let is_cut = |&&at: &&usize| {
            lower[at..].starts_with(word)
                && is_edge(lower[..at].chars().next_back())
                && is_edge(lower[at + word.len()..].chars().next())
        };
        let cuts: Vec<usize> = top.iter().filter(is_cut).copied().collect();
        if !cuts.is_empty() {
            let starts = [0].into_iter().chain(cuts.iter().map(|it| it + word.len()));
            let parts = starts
                .zip(cuts.iter().copied().chain([text.len()]))
                .map(|(from, to)| parse(&text[from..to], depth + 1));
            return Ok(Expression::Group(operator, parts.collect::<Result<_, _>>()?));
        }
    }
    if lower.starts_with("not ") || lower.starts_with("not(") {
        return Ok(Expression::Group("not", vec![parse(&text[3..], depth + 1)?]));
    }
    match text.strip_prefix('(').and_then(|it| it.strip_suffix(')')) {
        Some(inner) => parse(inner, depth + 1),
        None => term(text, &top).map(Expression::Term),
    }
}

fn term(text: &str, top: &[usize]) -> Result<Term, &'static str> {
    let comparison_at =
        |&at: &usize| Some((at, *COMPARISONS.iter().find(|it| text[at..].starts_with(**it))?));
    let (at, comparison) = top.iter().find_map(comparison_at).ok_or("compares nothing")?;
    let (left, right) = (text[..at].trim(), text[at + comparison.len()..].trim());
    let (id, metric) =
        left.strip_suffix(']').and_then(|it| it.split_once('[')).unwrap_or((left, ""));
    let metric = match &*metric.to_ascii_lowercase() {
        "" => Metric::Implied,
        "value" => Metric::Value,
        "size" => Metric::Size,
        "type" => Metric::Type,
        "unique" => Metric::Unique,
        "exists" => Metric::Exists,
        _ => return Err("has a metric that mvdXML 1.1 does not"),
    };
    let value = match right.strip_prefix('\'').and_then(|it| it.strip_suffix('\'')) {
        Some(quoted) => quoted,
        None if right.starts_with("reg'") || right.starts_with("reg '") => {
            return Err("has a regular expression, which is not supported");
        }
        None if right.contains(['[', '\'']) => {
            return Err("compares with something other than a literal");
        }
        None => right,
    };
    Ok(Term { id: id.trim().to_owned(), metric, comparison, value: value.to_owned() })
}
