//! From the text of a rule to its expression, by the grammar that mvdXML publishes.

use std::{iter::Peekable, str::Chars};

use super::{
    expression::{Comparison, Expression, Metric, Operand, Operator, Parameter, Term},
    pattern::Pattern,
};
use crate::base::text::printable;

/// The end of a sentence that begins with the text.
type Parsed<T> = Result<T, String>;

/// Loosest first. The grammar gives them no order.
const PRECEDENCE: [Operator; 6] =
    [Operator::Or, Operator::Nor, Operator::Xor, Operator::Nxor, Operator::And, Operator::Nand];

const COMPARISONS: [(&str, Comparison); 7] = [
    ("!=", Comparison::NotEqual),
    ("<>", Comparison::NotEqual),
    (">=", Comparison::GreaterOrEqual),
    ("<=", Comparison::LessOrEqual),
    ("=", Comparison::Equal),
    (">", Comparison::Greater),
    ("<", Comparison::Less),
];

const METRICS: [(&str, Metric); 5] = [
    ("Value", Metric::Value),
    ("Size", Metric::Size),
    ("Type", Metric::Type),
    ("Unique", Metric::Unique),
    ("Exists", Metric::Exists),
];

/// What ends a word, beside a space.
const SIGNS: &str = "()[]'\"=!<>&|;";
const DEEPEST: usize = 32;

impl Expression {
    #[inline]
    pub fn parse(text: &str) -> Self {
        let text = text.trim();
        if text.is_empty() {
            return Self::NotUnderstood("one of its rules is empty".to_owned());
        }
        let parsed = list(text).map_or_else(|| Parser { rest: text }.whole(), Ok);
        parsed.unwrap_or_else(|why| Self::NotUnderstood(printable(&format!("`{text}` {why}"))))
    }
}

/// The form of mvdXML 1.0, which the official views still have: `Type=IfcWall;Name=Load bearing;`.
#[inline]
fn list(text: &str) -> Option<Expression> {
    let term = |pair: &str| {
        let (id, value) = pair.split_once('=')?;
        let is_plain = |side: &str| !side.contains(|sign| SIGNS.contains(sign));
        let is_id = id.split_whitespace().all(|word| Operator::named(word).is_none());
        (is_id && !id.trim().is_empty() && is_plain(id) && is_plain(value)).then(|| {
            Expression::Term(Term {
                left: Parameter { id: id.trim().to_owned(), metric: Metric::Value },
                comparison: Comparison::Equal,
                right: Operand::Literal(value.trim().to_owned()),
            })
        })
    };
    let terms = text.strip_suffix(';')?.split(';').map(term).collect::<Option<_>>()?;
    Some(Expression::Group(Operator::And, terms))
}

#[derive(Clone, Copy)]
struct Parser<'t> {
    rest: &'t str,
}

impl<'t> Parser<'t> {
    #[inline]
    fn whole(mut self) -> Parsed<Expression> {
        self.rest = self.rest.trim_end_matches(';');
        let expression = self.group(&PRECEDENCE, 0)?;
        match self.rest.trim() {
            "" => Ok(expression),
            _ => Err(self.unexpected("an operator such as AND")),
        }
    }

    #[inline]
    fn group(&mut self, operators: &[Operator], depth: usize) -> Parsed<Expression> {
        let Some((&operator, tighter)) = operators.split_first() else { return self.factor(depth) };
        let mut members = vec![self.group(tighter, depth)?];
        while self.eat_operator(operator) {
            members.push(self.group(tighter, depth)?);
        }
        Ok(if members.len() == 1 {
            members.remove(0)
        } else {
            Expression::Group(operator, members)
        })
    }

    #[inline]
    fn factor(&mut self, depth: usize) -> Parsed<Expression> {
        if depth > DEEPEST {
            Err("is nested too deeply".to_owned())
        } else if self.eat_operator(Operator::Not) {
            Ok(Expression::Group(Operator::Not, vec![self.factor(depth + 1)?]))
        } else if self.eat("(") {
            let inner = self.group(&PRECEDENCE, depth + 1)?;
            if self.eat(")") { Ok(inner) } else { Err(self.unexpected("an operator or `)`")) }
        } else {
            self.term().map(Expression::Term)
        }
    }

    #[inline]
    fn term(&mut self) -> Parsed<Term> {
        // The official views have spaces in their ids.
        let id = std::iter::from_fn(|| self.word()).collect::<Vec<&str>>().join(" ");
        let left = match self.metric()? {
            None if id.is_empty() => return Err(self.unexpected("a rule id")),
            metric => parameter(&id, metric),
        };
        let found = COMPARISONS.iter().find(|(sign, _)| self.eat(sign));
        let &(_, comparison) = found.ok_or_else(|| self.unexpected("a comparison"))?;
        let right = self.operand()?;

        let is_ordering = !matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        if is_ordering && matches!(right, Operand::Pattern(_)) {
            return Err("orders by a regular expression, which takes only `=` or `!=`".to_owned());
        }
        if is_ordering && left.metric == Metric::Type && comparison != Comparison::GreaterOrEqual {
            return Err("orders types, which take only `=`, `!=` or `>=`".to_owned());
        }
        Ok(Term { left, comparison, right })
    }

    #[inline]
    fn operand(&mut self) -> Parsed<Operand> {
        if let Some(quoted) = self.quoted()? {
            return unescape(quoted).map(Operand::Literal);
        }
        let Some(word) = self.word() else { return Err(self.unexpected("a value or a rule id")) };
        if word.eq_ignore_ascii_case("reg")
            && let Some(quoted) = self.quoted()?
        {
            return pattern(quoted).map(Operand::Pattern);
        }
        let is_truth = ["true", "false", "unknown"].contains(&&*word.to_ascii_lowercase());
        Ok(match self.metric()? {
            None if is_truth || !word.starts_with(char::is_alphabetic) => {
                Operand::Literal(word.to_owned())
            }
            None if word != "SELF" => Operand::Word(word.to_owned()),
            metric => Operand::Parameter(parameter(word, metric)),
        })
    }

    #[inline]
    fn metric(&mut self) -> Parsed<Option<Metric>> {
        if !self.eat("[") {
            return Ok(None);
        }
        let name = self.word();
        let is_named = |known: &str| name.is_some_and(|name| name.eq_ignore_ascii_case(known));
        match METRICS.iter().find(|(known, _)| is_named(known)) {
            Some(&(_, metric)) if self.eat("]") => Ok(Some(metric)),
            Some(_) => Err(self.unexpected("`]`")),
            None => Err("has a metric that mvdXML 1.1 does not".to_owned()),
        }
    }

    /// What stands between apostrophes, with its escapes.
    #[inline]
    fn quoted(&mut self) -> Parsed<Option<&'t str>> {
        if !self.eat("'") {
            return Ok(None);
        }
        let mut is_escaped = false;
        let closes = |character: char| {
            let was_escaped = is_escaped;
            is_escaped = !was_escaped && character == '\\';
            !was_escaped && character == '\''
        };
        let (quoted, rest) = self.rest.split_once(closes).ok_or("has a text that is not closed")?;
        self.rest = rest;
        Ok(Some(quoted))
    }

    #[inline]
    fn word(&mut self) -> Option<&'t str> {
        let text = self.rest.trim_start();
        let ends = |character: char| character.is_whitespace() || SIGNS.contains(character);
        let (word, rest) = text.split_at(text.find(ends).unwrap_or(text.len()));
        self.rest = rest;
        Some(word).filter(|word| !word.is_empty())
    }

    #[inline]
    fn eat(&mut self, sign: &str) -> bool {
        self.rest.trim_start().strip_prefix(sign).inspect(|rest| self.rest = rest).is_some()
    }

    #[inline]
    fn eat_operator(&mut self, operator: Operator) -> bool {
        let mut ahead = *self;
        if ahead.word().and_then(Operator::named) == Some(operator) {
            *self = ahead;
            return true;
        }
        match operator {
            Operator::And => self.eat("&") || self.eat(";"),
            Operator::Or => self.eat("|"),
            Operator::Not => self.eat("!"),
            _ => false,
        }
    }

    #[inline]
    fn unexpected(mut self, wanted: &str) -> String {
        match (self.word(), self.rest.chars().next()) {
            (Some(word), _) => format!("has `{word}` where {wanted} must stand"),
            (None, Some(sign)) => format!("has `{sign}` where {wanted} must stand"),
            (None, None) => format!("ends where {wanted} must follow"),
        }
    }
}

#[inline]
fn parameter(id: &str, metric: Option<Metric>) -> Parameter {
    let id = if id == "SELF" { "" } else { id };
    Parameter { id: id.to_owned(), metric: metric.unwrap_or(Metric::Value) }
}

#[inline]
fn unescape(quoted: &str) -> Parsed<String> {
    let (mut text, mut rest) = (String::new(), quoted.chars().peekable());
    while let Some(character) = rest.next() {
        let unknown = "has an escape that mvdXML does not; a backslash is written as `\\\\`";
        text.push(if character == '\\' { escaped(&mut rest).ok_or(unknown)? } else { character });
    }
    Ok(text)
}

/// The character for what follows a backslash.
#[inline]
fn escaped(rest: &mut Peekable<Chars<'_>>) -> Option<char> {
    match rest.next()? {
        same @ ('\'' | '"' | '\\') => Some(same),
        'b' => Some('\u{8}'),
        't' => Some('\t'),
        'n' => Some('\n'),
        'f' => Some('\u{C}'),
        'r' => Some('\r'),
        'u' => char::from_u32(
            (0..4).try_fold(0, |code, _| Some(code * 16 + rest.next()?.to_digit(16)?))?,
        ),
        first => {
            let first = first.to_digit(8)?;
            let more = std::iter::from_fn(|| rest.next_if(|next| next.is_digit(8))?.to_digit(8));
            let code = more
                .take(if first < 4 { 2 } else { 1 })
                .fold(first, |code, digit| code * 8 + digit);
            char::from_u32(code)
        }
    }
}

/// The grammar wants `\\d` for a digit, and people write `\d`. Both are taken.
#[inline]
fn pattern(quoted: &str) -> Parsed<Pattern> {
    let parts: Vec<String> = quoted.split(r"\\").map(|part| part.replace(r"\'", "'")).collect();
    Pattern::new(&parts.join(r"\"))
        .map_err(|why| format!("has a regular expression that cannot be used: {why}"))
}
