//! Text to syntax tree. Only this stage knows pest.
//!
//! The tree's depth is bounded, so later stages may recurse over it.

pub mod ast;
mod declaration;
mod encoding;
mod error;
mod expression;
mod nesting;
mod node;
mod statement;

use pest::Parser;

pub use self::encoding::decode;
use self::{grammar::Rule, node::Node};
use crate::diagnostic::Diagnostic;

type Parsed<T> = Result<T, Diagnostic>;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "syntax/express.pest"]
    pub struct Express;
}

pub fn parse(text: &str) -> Parsed<Vec<ast::Schema>> {
    let file = root(Rule::file, text)?;
    let excerpt = file.all(Rule::excerpt).map(declaration::excerpt);
    file.all(Rule::schema).map(declaration::schema).chain(excerpt).collect()
}

pub fn parse_expression(text: &str) -> Parsed<ast::Expression> {
    expression::expression(root(Rule::lone_expression, text)?.one(Rule::expression))
}

fn root(rule: Rule, text: &str) -> Parsed<Node<'_>> {
    nesting::check(text)?;
    let mut pairs = grammar::Express::parse(rule, text).map_err(|it| error::explain(&it, text))?;
    Ok(Node::new(pairs.next().expect("a match has a root")))
}
