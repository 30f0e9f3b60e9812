//! Syntax tree to resolved model. Every fault is collected, so one run reports them all.

mod algorithm;
mod attribute;
mod bound;
mod call;
mod capture;
mod conformity;
mod declare;
mod entity;
mod erratum;
mod expression;
mod interface;
mod operator;
mod rule;
mod scope;
mod statement;
mod type_string;
mod types;

use std::collections::HashMap;

use self::scope::{Scope, Symbol, Symbols};
use crate::{
    diagnostic::{Diagnostic, Span},
    input::Input,
    model::{AlgorithmId, AttributeId, EntityId, Expression, Named, Schema, Type, TypeId},
    syntax::ast,
};

pub fn resolve(schemas: &[ast::Schema], input: &Input) -> (Schema, Vec<Diagnostic>) {
    let mut resolver = Resolver::new(schemas, input);
    resolver.declare();
    resolver.import();
    resolver.name_apart();
    resolver.inherit();
    resolver.define_types();
    resolver.define_attributes();
    resolver.define_signatures();
    resolver.define_bounds();
    resolver.define_entity_rules();
    resolver.define_type_rules();
    resolver.define_bodies();
    resolver.check_conformity();
    resolver.check_skipped_rules();
    for erratum in &input.errata {
        resolver.correct(erratum, &schemas[resolver.top]);
    }
    let schema = &resolver.schema;
    resolver.schema.by_name = schema
        .declared()
        .map(|named| (schema.name_of(named).to_ascii_uppercase(), named))
        .collect();
    (resolver.schema, resolver.diagnostics)
}

struct Resolver<'a> {
    input: &'a Input,
    schemas: &'a [ast::Schema],
    /// The index of the schema that builds on the others. The result is named after it.
    top: usize,

    schema: Schema,
    diagnostics: Vec<Diagnostic>,
    symbols: Symbols,
    /// The enumerations that have an item of this name.
    items: HashMap<String, Vec<(TypeId, usize)>>,
    /// The attributes of this name, in any entity.
    attributes: HashMap<String, Vec<AttributeId>>,
    /// The constants that bounds have asked for, with their values if those are plain integers.
    constants: HashMap<AlgorithmId, Option<i64>>,
    /// The variables that each nested algorithm takes from those around it.
    captures: HashMap<AlgorithmId, Vec<capture::Capture>>,
    /// The names of all that could be skipped.
    skippable: Vec<String>,

    // The source of each item of `schema`, at the same index.
    entity_sources: Vec<&'a ast::Entity>,
    type_sources: Vec<&'a ast::DefinedType>,
    attribute_sources: Vec<&'a ast::Attribute>,
    algorithm_sources: Vec<&'a ast::Algorithm>,
    bound_sources: Vec<(ast::Expression, Symbol)>,

    context: Context,
}

/// What an expression can see.
#[derive(Default)]
struct Context {
    scope: Scope,
    this: Option<Type>,
    /// Innermost last.
    bindings: Vec<(String, Expression)>,
    loops: usize,
    /// How many constants are being looked into, one within another.
    inlined: usize,
}

impl Context {
    fn algorithm(&self) -> Option<AlgorithmId> {
        if let Scope::Algorithm(id) = self.scope { Some(id) } else { None }
    }
}

impl<'a> Resolver<'a> {
    fn new(schemas: &'a [ast::Schema], input: &'a Input) -> Self {
        let top = ast::top(schemas);
        Self {
            input,
            schemas,
            top,
            schema: Schema { name: schemas[top].name.text.clone(), ..Schema::default() },
            diagnostics: Vec::new(),
            symbols: Symbols::default(),
            items: HashMap::new(),
            attributes: HashMap::new(),
            constants: HashMap::new(),
            captures: HashMap::new(),
            skippable: Vec::new(),
            entity_sources: Vec::new(),
            type_sources: Vec::new(),
            attribute_sources: Vec::new(),
            algorithm_sources: Vec::new(),
            bound_sources: Vec::new(),
            context: Context::default(),
        }
    }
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

    /// Goes into a declaration, whose names and whose `SELF` expressions then see.
    fn enter(&mut self, symbol: Symbol) {
        let (scope, this) = match symbol {
            Symbol::Entity(id) => (self.symbols.home(symbol), Some(Type::Entity(id))),
            Symbol::Type(id) => (self.symbols.home(symbol), Some(Type::Defined(id))),
            Symbol::Algorithm(id) => (Scope::Algorithm(id), None),
        };
        self.context = Context { scope, this, ..Context::default() };
    }

    fn named(&mut self, name: &ast::Name) -> Option<Named> {
        match self.used_symbol(name) {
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
        let entities = self.schema.entities.iter().map(|entity| entity.name.as_str());
        let types = self.schema.types.iter().map(|ty| ty.name.as_str());
        let algorithms = self.schema.algorithms.iter().map(|algorithm| algorithm.name.as_str());
        advice(name, entities.chain(types).chain(algorithms))
    }

    fn reject_repeats<'n>(&mut self, names: impl IntoIterator<Item = &'n ast::Name>, what: &str) {
        let mut seen = std::collections::HashSet::new();
        for name in names.into_iter().filter(|name| !seen.insert(name.key())) {
            self.error(name.span, format!("{what} `{}` is declared twice", name.text));
        }
    }
}

/// The end of a message that suggests the nearest of `known`, if one is near.
fn advice<'k>(name: &str, known: impl Iterator<Item = &'k str>) -> String {
    let name = name.to_ascii_uppercase();
    known
        .filter(|known| known.len().abs_diff(name.len()) <= 2)
        .map(|known| (strsim::osa_distance(&name, &known.to_ascii_uppercase()), known))
        .filter(|&(distance, _)| distance <= (name.len() / 4).min(2))
        .min()
        .map_or_else(String::new, |(_, nearest)| format!("; did you mean `{nearest}`?"))
}
