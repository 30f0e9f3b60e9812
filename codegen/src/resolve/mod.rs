//! Syntax tree to resolved model. Every fault is collected, so one run reports them all.

mod algorithm;
mod attribute;
mod call;
mod declare;
mod entity;
mod erratum;
mod expression;
mod operator;
mod statement;
mod type_string;
mod types;

use std::collections::HashMap;

use crate::{
    Erratum,
    diagnostic::{Diagnostic, Span},
    model::{
        AlgorithmId, AttributeId, EntityId, Expression, Named, Schema, Type, TypeId, WhereRule,
    },
    syntax::ast,
};

pub fn resolve(
    schemas: &[ast::Schema],
    text: &str,
    errata: &[Erratum],
) -> (Schema, Vec<Diagnostic>) {
    // The result is named after the schema that builds on the others.
    let interfaces = || schemas.iter().flat_map(|it| &it.interfaces);
    let is_top =
        |schema: &&ast::Schema| interfaces().all(|it| it.schema.key() != schema.name.key());
    let source = schemas.iter().find(is_top).unwrap_or(&schemas[0]);

    let mut resolver = Resolver::default();
    resolver.schema.name.clone_from(&source.name.text);
    resolver.declare(schemas);
    resolver.inherit();
    resolver.define_types();
    resolver.define_attributes();
    resolver.define_signatures();
    resolver.define_entity_rules();
    resolver.define_type_rules();
    resolver.define_bodies();
    for erratum in errata {
        resolver.correct(erratum, source, text);
    }
    let schema = &resolver.schema;
    resolver.schema.by_name =
        schema.declared().map(|it| (schema.name_of(it).to_ascii_uppercase(), it)).collect();
    (resolver.schema, resolver.diagnostics)
}

#[derive(Default)]
struct Resolver<'a> {
    schema: Schema,
    diagnostics: Vec<Diagnostic>,
    symbols: HashMap<String, Symbol>,
    /// The enumerations that have an item of this name.
    items: HashMap<String, Vec<(TypeId, usize)>>,
    /// The attributes of this name, in any entity.
    attributes: HashMap<String, Vec<AttributeId>>,

    // The source of each item of `schema`, at the same index.
    entity_sources: Vec<&'a ast::Entity>,
    type_sources: Vec<&'a ast::DefinedType>,
    attribute_sources: Vec<&'a ast::Attribute>,
    algorithm_sources: Vec<(&'a ast::Algorithm, Option<AlgorithmId>)>,

    context: Context,
}

/// What an expression can see besides the schema's declarations.
#[derive(Default)]
struct Context {
    this: Option<Type>,
    algorithm: Option<AlgorithmId>,
    /// Innermost last.
    bindings: Vec<(String, Expression)>,
    loops: usize,
    /// How many constants are being looked into, one within another.
    inlined: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Symbol {
    Entity(EntityId),
    Type(TypeId),
    Algorithm(AlgorithmId),
}

impl Resolver<'_> {
    /// Gives `?`, which fits everywhere, so that one fault is reported once.
    fn error(&mut self, span: Span, message: impl Into<String>) -> Expression {
        self.diagnostics.push(Diagnostic::error(span, message));
        Expression::INDETERMINATE
    }

    fn warn(&mut self, span: Span, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::warning(span, message));
    }

    fn enter(&mut self, this: Option<Type>) {
        self.context = Context { this, ..Context::default() };
    }

    /// Looks in the enclosing algorithms first, then in the schema.
    fn symbol(&self, name: &ast::Name) -> Option<Symbol> {
        std::iter::successors(self.context.algorithm, |it| self.algorithm_sources[it.0].1)
            .map(|outer| declare::key(Some(outer), name))
            .chain([name.key()])
            .find_map(|key| self.symbols.get(&key).copied())
    }

    fn named(&mut self, name: &ast::Name) -> Option<Named> {
        match self.symbol(name) {
            Some(Symbol::Entity(id)) => return Some(Named::Entity(id)),
            Some(Symbol::Type(id)) => return Some(Named::Type(id)),
            Some(Symbol::Algorithm(_)) => {
                self.error(name.span, format!("`{}` is neither an entity nor a type", name.text))
            }
            None => self.undeclared(name),
        };
        None
    }

    fn entity(&mut self, name: &ast::Name) -> Option<EntityId> {
        match self.named(name)? {
            Named::Entity(id) => Some(id),
            Named::Type(_) => {
                self.error(name.span, format!("`{}` is a type, not an entity", name.text));
                None
            }
        }
    }

    fn undeclared(&mut self, name: &ast::Name) -> Expression {
        let advice = self.near_declaration(&name.text);
        self.error(name.span, format!("`{}` is not declared{advice}", name.text))
    }

    fn near_declaration(&self, name: &str) -> String {
        let entities = self.schema.entities.iter().map(|it| it.name.as_str());
        let types = self.schema.types.iter().map(|it| it.name.as_str());
        let algorithms = self.schema.algorithms.iter().map(|it| it.name.as_str());
        advice(name, entities.chain(types).chain(algorithms))
    }

    fn where_rules(&mut self, rules: &[ast::WhereRule]) -> Vec<WhereRule> {
        self.reject_repeats(rules.iter().filter_map(|it| it.label.as_ref()), "rule");
        let rule = |(index, rule): (usize, &ast::WhereRule)| WhereRule {
            label: label(rule.label.as_ref(), "WHERE", index),
            condition: self.condition(&rule.condition),
            corrections: Vec::new(),
        };
        rules.iter().enumerate().map(rule).collect()
    }

    fn reject_repeats<'n>(&mut self, names: impl IntoIterator<Item = &'n ast::Name>, what: &str) {
        let mut seen = std::collections::HashSet::new();
        for name in names.into_iter().filter(|it| !seen.insert(it.key())) {
            self.error(name.span, format!("{what} `{}` is declared twice", name.text));
        }
    }
}

/// A rule without a label is known by its place in its clause.
fn label(written: Option<&ast::Name>, clause: &str, index: usize) -> String {
    written.map_or_else(|| format!("{clause}{}", index + 1), |it| it.text.clone())
}

/// The end of a message that suggests the nearest of `known`, if one is near.
fn advice<'k>(name: &str, known: impl Iterator<Item = &'k str>) -> String {
    let name = name.to_ascii_uppercase();
    known
        .filter(|it| it.len().abs_diff(name.len()) <= 2)
        .map(|it| (strsim::osa_distance(&name, &it.to_ascii_uppercase()), it))
        .filter(|&(distance, _)| distance <= (name.len() / 4).min(2))
        .min()
        .map_or_else(String::new, |(_, it)| format!("; did you mean `{it}`?"))
}
