//! From the text of a selector or a key to its parts. Nothing here knows a model or a schema.

use std::ops::Range;

use pest::{
    Parser,
    error::{ErrorVariant, InputLocation},
    iterators::Pair,
};
use regex::{Regex, RegexBuilder};

use self::grammar::{Grammar, Rule};
use super::{
    condition::{Condition, Operand, Operator},
    error::Mistake,
    keyword::Keyword,
};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "ifc/query/query.pest"]
    pub struct Grammar;
}

/// One of the parts of a selector between its commas.
#[derive(Clone, Debug)]
pub enum Facet {
    Include(Member),
    Exclude(Member),
    Filter(Subject, Condition),
}

#[derive(Clone, Debug)]
pub enum Member {
    Entity(Step),
    GlobalId(String),
}

/// What a filter looks at.
#[derive(Clone, Debug)]
pub enum Subject {
    Attribute(Step),
    Property { set: Step, name: Step },
    Path(Vec<Step>),
    Type,
    Material,
    Classification,
    Location,
    Parent,
    Group,
}

/// A name in a selector, or between the dots of a key.
#[derive(Clone, Debug)]
pub struct Step {
    /// Without its quotes or slashes.
    pub text: String,
    pub pattern: Option<Regex>,
    /// A name in quotes is never a keyword.
    pub keyword: Option<Keyword>,
    pub span: Range<usize>,
}

impl Step {
    pub fn matches(&self, name: &str) -> bool {
        self.pattern.as_ref().map_or(self.text == name, |pattern| pattern.is_match(name))
    }

    /// The name, unless this is a regular expression.
    pub fn name(&self) -> Option<&str> {
        self.pattern.is_none().then_some(&self.text)
    }
}

/// The groups of a selector, between its plus signs.
pub fn selector(text: &str) -> Result<Vec<Vec<Facet>>, Mistake> {
    let groups = parts(Rule::selector, text)?.filter(|pair| pair.as_rule() == Rule::group);
    groups.map(|group| without_marks(group).map(facet).collect()).collect()
}

pub fn key(text: &str) -> Result<Vec<Step>, Mistake> {
    parts(Rule::key, text)?.map(step).collect()
}

fn parts(rule: Rule, text: &str) -> Result<impl Iterator<Item = Pair<'_, Rule>>, Mistake> {
    let whole = Grammar::parse(rule, text).map_err(|error| explain(&error, text))?;
    Ok(whole.flat_map(without_marks))
}

/// Marks have rules of their own only so that a message can ask for them.
fn without_marks(pair: Pair<'_, Rule>) -> impl Iterator<Item = Pair<'_, Rule>> {
    let marks = [Rule::plus, Rule::comma, Rule::dot, Rule::EOI];
    pair.into_inner().filter(move |part| !marks.contains(&part.as_rule()))
}

fn facet(pair: Pair<'_, Rule>) -> Result<Facet, Mistake> {
    let rule = pair.as_rule();
    let parts: Vec<_> = pair.into_inner().collect();
    let (names, comparison, value) = match &parts[..] {
        [only] => return Ok(Facet::Include(member(only.clone())?)),
        [_not, only] => return Ok(Facet::Exclude(member(only.clone())?)),
        [names @ .., comparison, value] => (names, comparison, value),
        [] => unreachable!("the grammar has no empty facet"),
    };
    let mut steps = names.iter().cloned().map(step).collect::<Result<Vec<_>, _>>()?;
    let subject = match (rule, names[0].as_str()) {
        (Rule::attribute_filter, _) => Subject::Attribute(steps.remove(0)),
        (Rule::property_filter, _) => {
            Subject::Property { set: steps.remove(0), name: steps.remove(0) }
        }
        (Rule::path_filter, _) if names.len() == 1 && names[0].as_rule() == Rule::quoted => {
            Subject::Path(quoted_key(&steps[0])?)
        }
        (Rule::path_filter, _) => Subject::Path(steps),
        (_, "type") => Subject::Type,
        (_, "material") => Subject::Material,
        (_, "classification") => Subject::Classification,
        (_, "location") => Subject::Location,
        (_, "parent") => Subject::Parent,
        _ => Subject::Group,
    };
    Ok(Facet::Filter(subject, condition(comparison, value.clone())?))
}

fn member(pair: Pair<'_, Rule>) -> Result<Member, Mistake> {
    Ok(match pair.as_rule() {
        Rule::global_id => Member::GlobalId(pair.as_str().to_owned()),
        _ => Member::Entity(step(pair)?),
    })
}

/// A whole key in quotes, as in `query:"type.Name"`. A mistake in it is shown under all of it.
fn quoted_key(whole: &Step) -> Result<Vec<Step>, Mistake> {
    let steps = key(&whole.text).map_err(|mistake| Mistake::new(mistake.message, &whole.span))?;
    Ok(steps.into_iter().map(|step| Step { span: whole.span.clone(), ..step }).collect())
}

fn step(pair: Pair<'_, Rule>) -> Result<Step, Mistake> {
    let (rule, span) = (pair.as_rule(), pair.as_span().start()..pair.as_span().end());
    let inner = pair.clone().into_inner().next().unwrap_or(pair).as_str();
    let (text, pattern, keyword) = match rule {
        Rule::quoted => (unescaped(inner), None, None),
        Rule::pattern => (inner.to_owned(), Some(pattern(inner, &span)?), None),
        _ => (inner.trim_end().to_owned(), None, Keyword::named(inner.trim_end())),
    };
    Ok(Step { text, pattern, keyword, span })
}

/// A backslash escapes only a quote or another backslash, so a Windows path may stand as it is.
fn unescaped(text: &str) -> String {
    Vec::from_iter(text.split(r"\\").map(|part| part.replace("\\\"", "\""))).join(r"\")
}

/// It must match at the start of a text, and need not reach the end.
fn pattern(source: &str, span: &Range<usize>) -> Result<Regex, Mistake> {
    let build = |source: &str| RegexBuilder::new(source).nest_limit(32).build();
    // Alone it is built first, as `a)(b` would be right between brackets.
    build(source).and_then(|_| build(&format!(r"\A(?:{source})"))).map_err(|error| {
        let message = error.to_string();
        let reason = message.lines().last().unwrap_or_default().trim_start_matches("error: ");
        Mistake::new(format!("this is no regular expression: {reason}"), span)
    })
}

fn condition(comparison: &Pair<'_, Rule>, value: Pair<'_, Rule>) -> Result<Condition, Mistake> {
    let operator = match comparison.as_str().trim_start_matches('!') {
        "=" => Operator::Equal,
        "*=" => Operator::Contains,
        ">" => Operator::Greater,
        ">=" => Operator::GreaterOrEqual,
        "<" => Operator::Less,
        _ => Operator::LessOrEqual,
    };
    let is_bare = value.as_rule() == Rule::bare_value;
    let Step { text, pattern, span, .. } = step(value)?;
    let operand = match (pattern, text.as_str()) {
        (Some(pattern), _) => Operand::Pattern(pattern),
        (None, "NULL") if is_bare => Operand::Null,
        (None, "TRUE" | "FALSE") if is_bare => Operand::Bool(text == "TRUE"),
        (None, _) => Operand::Text(text.clone()),
    };
    if operator.is_ordering() && !matches!(operand, Operand::Text(_)) {
        let message = format!("`{}` needs a number or text after it", comparison.as_str());
        return Err(Mistake::new(message, &span));
    }
    Ok(Condition {
        is_negated: comparison.as_str().starts_with('!'),
        operator,
        operand,
        text,
        span,
    })
}

fn explain(error: &pest::error::Error<Rule>, text: &str) -> Mistake {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let expected = match &error.variant {
        ErrorVariant::ParsingError { positives, .. } => &positives[..],
        ErrorVariant::CustomError { .. } => &[],
    };
    let expects = |rule: Rule| expected.contains(&rule);
    let (before, rest) = text.split_at(at);
    let facet = before.rsplit([',', '+']).next().unwrap_or_default().trim();
    let is_lone_word =
        facet.chars().all(char::is_alphabetic) && (rest.is_empty() || rest.starts_with([',', '+']));
    let message = if expects(Rule::quote) {
        "the closing quote is missing"
    } else if expects(Rule::slash) || expects(Rule::pattern_text) {
        "a regular expression must stand between two slashes"
    } else if rest.starts_with('*') && !rest.starts_with("*=") {
        "`*` is no wildcard; write Name*=Door for a part of a text, or a /regular expression/"
    } else if expects(Rule::bare_value) {
        "expected a value: a word, a number, \"text\", /regex/, TRUE, FALSE or NULL"
    } else if expects(Rule::comparison) && expects(Rule::comma) {
        "expected a comma or a plus"
    } else if expects(Rule::comparison) && is_lone_word {
        "expected one of = != > >= < <= *= !*=, or an entity, which begins with Ifc as IfcDoor does"
    } else if expects(Rule::comparison) {
        "expected one of = != > >= < <= *= !*=; a name with a space or a dot needs quotes"
    } else if expects(Rule::comma) && rest.starts_with(['=', '<', '>', '!', '*']) {
        "expected a comma or a plus; a value with one of = < > * ! needs quotes"
    } else if expects(Rule::comma) {
        "expected a comma or a plus; a value with a space needs quotes"
    } else if expects(Rule::dot) {
        "expected a dot"
    } else if expects(Rule::key_name) || expects(Rule::bare_name) || expects(Rule::key) {
        "expected a name"
    } else if expects(Rule::entity) {
        "expected an entity or a GlobalId of 22 characters"
    } else {
        "expected an entity, a GlobalId or a filter, such as IfcWall or Name=\"Wall 1\""
    };
    let width = rest.chars().next().map_or(0, char::len_utf8);
    Mistake::new(message, &(at..at + width))
}
