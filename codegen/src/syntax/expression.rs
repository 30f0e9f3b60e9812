//! Expressions and literals.

use super::{
    Node, Parsed, Rule,
    ast::{Expression, ExpressionKind as Kind, Operator},
};
use crate::diagnostic::Diagnostic;

/// The most operators or qualifiers in a row. Each one adds a level to the tree.
const LONGEST_CHAIN: usize = 256;

pub fn expression(node: Node<'_>) -> Parsed<Expression> {
    if node.children().count() > 2 * LONGEST_CHAIN {
        let message = format!("this expression chains more than {LONGEST_CHAIN} operators");
        return Err(Diagnostic::error(node.first().span(), message));
    }
    if matches!(node.rule(), Rule::operand | Rule::place) {
        return operand(&node);
    }
    let mut left = expression(node.first())?;
    let mut rest = node.children().skip(1);
    while let Some((symbol, right)) = rest.next().zip(rest.next()) {
        let right = expression(right)?;
        let span = left.span.to(right.span);
        left =
            Expression { kind: Kind::Binary(operator(&symbol), left.into(), right.into()), span };
    }
    Ok(left)
}

pub fn expressions(parent: &Node<'_>, rule: Rule) -> Parsed<Vec<Expression>> {
    parent.all(rule).map(expression).collect()
}

pub fn arguments(call: &Node<'_>) -> Parsed<Vec<Expression>> {
    call.optional(Rule::arguments)
        .map_or(Ok(Vec::new()), |list| expressions(&list, Rule::expression))
}

fn operator(node: &Node<'_>) -> Operator {
    let found =
        Operator::SYMBOLS.iter().find(|(symbol, _)| symbol.eq_ignore_ascii_case(node.text()));
    found.expect("the grammar has no other operator").1
}

fn operand(node: &Node<'_>) -> Parsed<Expression> {
    let core = node.children().find(|child| !matches!(child.rule(), Rule::sign | Rule::OPEN));
    let mut value = primary(core.expect("an operand has a primary"))?;
    for qualifier in node.all(Rule::qualifier) {
        let span = value.span.to(qualifier.span());
        let kind = match qualifier.first().rule() {
            Rule::DOT => Kind::Attribute(value.into(), qualifier.name()),
            Rule::BACKSLASH => Kind::Group(value.into(), qualifier.name()),
            _ => {
                let mut indices = expressions(&qualifier, Rule::sum)?;
                Kind::Index(value.into(), indices.remove(0).into(), indices.pop().map(Box::new))
            }
        };
        value = Expression { kind, span };
    }
    let signs: Vec<Node<'_>> = node.all(Rule::sign).collect();
    for sign in signs.iter().rev() {
        let span = sign.span().to(value.span);
        let kind = match (sign.text(), &value.kind) {
            ("+", _) => continue,
            ("-", Kind::Integer(number)) => Kind::Integer(-number),
            ("-", Kind::Real(number)) => Kind::Real(-number),
            ("-", _) => Kind::Negate(value.into()),
            _ => Kind::Not(value.into()),
        };
        value = Expression { kind, span };
    }
    Ok(value)
}

fn primary(node: Node<'_>) -> Parsed<Expression> {
    let (text, span) = (node.text(), node.span());
    let too_large = || Diagnostic::error(span, "this number is too large");
    let kind = match node.rule() {
        Rule::integer => Kind::Integer(text.parse().map_err(|_| too_large())?),
        Rule::real => {
            let number = text.parse().ok().filter(|number: &f64| number.is_finite());
            Kind::Real(number.ok_or_else(too_large)?)
        }
        Rule::string => Kind::String(text[1..text.len() - 1].replace("''", "'")),
        Rule::encoded_string => Kind::String(
            decode(&text[1..text.len() - 1])
                .ok_or_else(|| Diagnostic::error(span, "this string encodes no character"))?,
        ),
        Rule::bits => Kind::Bits(text[1..].to_owned()),
        Rule::indeterminate => Kind::Indeterminate,
        Rule::SELF => Kind::This,
        Rule::name => Kind::Name(node.to_name()),
        Rule::call if node.has(Rule::arguments) => Kind::Call(node.name(), arguments(&node)?),
        Rule::call => Kind::Name(node.name()),
        Rule::initializer => {
            let element = |element: Node<'_>| {
                Ok((
                    expression(element.one(Rule::expression))?,
                    expressions(&element, Rule::sum)?.pop(),
                ))
            };
            Kind::Initializer(node.all(Rule::element).map(element).collect::<Parsed<_>>()?)
        }
        Rule::interval => {
            let operands = expressions(&node, Rule::sum)?.try_into().expect("three operands");
            let operators: Vec<Operator> =
                node.all(Rule::ascending).map(|symbol| operator(&symbol)).collect();
            Kind::Interval(operands, [operators[0], operators[1]])
        }
        Rule::query => Kind::Query(
            node.name(),
            expression(node.one(Rule::sum))?.into(),
            expression(node.one(Rule::expression))?.into(),
        ),
        _ => return expression(node),
    };
    Ok(Expression { kind, span })
}

/// An encoded string has eight hexadecimal digits for each character.
fn decode(digits: &str) -> Option<String> {
    let character = |at: usize| char::from_u32(u32::from_str_radix(&digits[at..at + 8], 16).ok()?);
    (0..digits.len()).step_by(8).map(character).collect()
}
