//! Text to syntax tree. Only this stage knows pest.
//!
//! The tree's depth is bounded, so later stages may recurse over it.

pub mod ast;
mod declaration;
mod encoding;
mod error;
mod expression;
mod merge;
mod nesting;
mod node;
mod remarks;
mod statement;

use pest::Parser;

pub use self::remarks::remarks;
pub use self::{encoding::decode, merge::merge};
use self::{grammar::Rule, node::Node};
use crate::diagnostic::Diagnostic;

type Parsed<T> = Result<T, Diagnostic>;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "syntax/express.pest"]
    pub struct Express;
}

/// `offset` is where `text` starts among all texts.
pub fn parse(text: &str, offset: usize) -> Parsed<Vec<ast::Schema>> {
    let file = root(Rule::file, text, offset)?;
    let schemas = file.all(Rule::schema).chain(file.all(Rule::excerpt));
    schemas.map(declaration::schema).collect()
}

pub fn parse_expression(text: &str) -> Parsed<ast::Expression> {
    expression::expression(root(Rule::lone_expression, text, 0)?.one(Rule::expression))
}

fn root(rule: Rule, text: &str, offset: usize) -> Parsed<Node<'_>> {
    let parse =
        |()| grammar::Express::parse(rule, text).map_err(|error| error::explain(&error, text));
    let mut pairs = nesting::check(text)
        .and_then(parse)
        .map_err(|error| Diagnostic { span: error.span.shifted(offset), ..error })?;
    Ok(Node::new(pairs.next().expect("a match has a root"), offset))
}
