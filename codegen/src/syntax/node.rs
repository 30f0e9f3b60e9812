//! A parse tree node whose children are asked for by rule, so keywords need no skipping.

use pest::iterators::Pair;

use super::{Rule, ast::Name};
use crate::diagnostic::Span;

#[derive(Clone)]
pub struct Node<'t> {
    pair: Pair<'t, Rule>,
    /// Where the parsed text starts among all texts.
    offset: usize,
}

impl<'t> Node<'t> {
    pub fn new(pair: Pair<'t, Rule>, offset: usize) -> Self {
        Self { pair, offset }
    }

    pub fn rule(&self) -> Rule {
        self.pair.as_rule()
    }

    pub fn text(&self) -> &'t str {
        self.pair.as_str()
    }

    pub fn span(&self) -> Span {
        let start = self.offset + self.pair.as_span().start();
        Span { start, end: start + self.text().trim_end().len() }
    }

    pub fn children(&self) -> impl Iterator<Item = Node<'t>> + use<'t> {
        let offset = self.offset;
        self.pair.clone().into_inner().map(move |pair| Node { pair, offset })
    }

    pub fn first(&self) -> Node<'t> {
        self.children().next().expect("the grammar gives this rule a child")
    }

    pub fn all(&self, rule: Rule) -> impl Iterator<Item = Node<'t>> + use<'t> {
        self.children().filter(move |child| child.rule() == rule)
    }

    pub fn optional(&self, rule: Rule) -> Option<Node<'t>> {
        self.all(rule).next()
    }

    pub fn has(&self, rule: Rule) -> bool {
        self.optional(rule).is_some()
    }

    pub fn one(&self, rule: Rule) -> Node<'t> {
        self.optional(rule).expect("the grammar demands this child")
    }

    pub fn to_name(&self) -> Name {
        Name { text: self.text().to_owned(), span: self.span() }
    }

    pub fn name(&self) -> Name {
        self.one(Rule::name).to_name()
    }

    pub fn names(&self) -> Vec<Name> {
        self.all(Rule::name).map(|name| name.to_name()).collect()
    }

    /// The names of a parenthesised list among the children.
    pub fn listed_names(&self) -> Vec<Name> {
        self.optional(Rule::names).map(|list| list.names()).unwrap_or_default()
    }
}
