//! Gives every declaration its index, and every entity its supertypes.

use super::{Resolver, Symbol};
use crate::{
    model::{
        Algorithm, AlgorithmId, AlgorithmKind, DefinedType, Entity, EntityId, Subtypes, Type,
        TypeId, Underlying,
    },
    syntax::ast::{self, Declaration},
};

/// Deeper than any real schema, and shallow enough that lineages stay small.
const DEEPEST_INHERITANCE: usize = 256;

/// The key of a name in the table of symbols, within `outer` or within the schema.
pub fn key(outer: Option<AlgorithmId>, name: &ast::Name) -> String {
    outer.map_or_else(|| name.key(), |it| format!("{}.{}", it.0, name.key()))
}

impl<'a> Resolver<'a> {
    /// All schemas of a file share one table of names.
    pub(super) fn declare(&mut self, schemas: &'a [ast::Schema]) {
        let declarations = || schemas.iter().flat_map(|it| &it.declarations);
        for declaration in declarations() {
            self.declare_one(declaration, None);
        }
        for interface in schemas.iter().flat_map(|it| &it.interfaces) {
            self.import(interface, schemas);
        }
        for declaration in declarations() {
            if let Declaration::SubtypeConstraint(constraint) = declaration
                && let Some(id) = self.entity(&constraint.entity)
            {
                self.schema[id].is_abstract |= constraint.is_abstract;
                self.constrain(id, &constraint.constraints);
            }
        }
        // An index has 16 bits, and unknown names and complex instances need some too.
        if self.schema.entities.len() + self.schema.types.len() > 30_000 {
            self.error(Default::default(), "a schema may have at most 30,000 entities and types");
        }
    }

    fn import(&mut self, interface: &ast::Interface, schemas: &[ast::Schema]) {
        let name = &interface.schema;
        if schemas.iter().all(|it| it.name.key() != name.key()) {
            let message =
                format!("schema `{}` is not in this file: add it, or give a long form", name.text);
            self.error(name.span, message);
            return;
        }
        for (name, alias) in &interface.imports {
            match (self.symbol(name), alias) {
                (None, _) => _ = self.undeclared(name),
                (Some(symbol), Some(alias)) if self.symbol(alias) != Some(symbol) => {
                    self.bind(alias, None, symbol)
                }
                _ => {}
            }
        }
    }

    fn constrain(&mut self, id: EntityId, constraints: &[Subtypes]) {
        let resolved: Vec<_> = constraints.iter().filter_map(|it| self.subtypes(it)).collect();
        self.schema[id].constraints.extend(resolved);
    }

    fn subtypes(&mut self, source: &Subtypes) -> Option<Subtypes<EntityId>> {
        Some(match source {
            Subtypes::Entity(name) => Subtypes::Entity(self.entity(name)?),
            Subtypes::Group(combinator, all) => Subtypes::Group(
                *combinator,
                all.iter().filter_map(|it| self.subtypes(it)).collect(),
            ),
        })
    }

    fn declare_one(&mut self, declaration: &'a Declaration, outer: Option<AlgorithmId>) {
        match declaration {
            Declaration::Entity(source) => {
                let id = EntityId(self.schema.entities.len());
                self.bind(&source.name, outer, Symbol::Entity(id));
                self.entity_sources.push(source);
                self.schema.entities.push(Entity {
                    name: source.name.text.clone(),
                    is_abstract: source.is_abstract,
                    ..Entity::default()
                });
            }
            Declaration::Type(source) => {
                let id = TypeId(self.schema.types.len());
                self.bind(&source.name, outer, Symbol::Type(id));
                self.type_sources.push(source);
                self.schema.types.push(DefinedType {
                    name: source.name.text.clone(),
                    underlying: Underlying::Type(Type::Indeterminate),
                    where_rules: Vec::new(),
                });
            }
            Declaration::Algorithm(source) => {
                let id = AlgorithmId(self.schema.algorithms.len());
                self.bind(&source.name, outer, Symbol::Algorithm(id));
                self.algorithm_sources.push((source, outer));
                let prefix = outer.map_or(String::new(), |it| format!("{}_", self.schema[it].name));
                self.schema.algorithms.push(Algorithm {
                    name: prefix + &source.name.text,
                    kind: AlgorithmKind::Procedure,
                    parameters: Vec::new(),
                    extents: Vec::new(),
                    locals: Vec::new(),
                    body: Vec::new(),
                });
                for nested in &source.declarations {
                    self.declare_one(nested, Some(id));
                }
            }
            Declaration::SubtypeConstraint(_) => {}
        }
    }

    fn bind(&mut self, name: &ast::Name, outer: Option<AlgorithmId>, symbol: Symbol) {
        // Entities and types share the tables of the schema, wherever they are declared.
        let outer = outer.filter(|_| matches!(symbol, Symbol::Algorithm(_)));
        if self.symbols.insert(key(outer, name), symbol).is_some() {
            self.error(name.span, format!("`{}` is declared twice", name.text));
        }
    }

    pub(super) fn inherit(&mut self) {
        for id in self.schema.entity_ids() {
            let source = self.entity_sources[id.0];
            self.reject_repeats(&source.supertypes, "supertype");
            self.schema[id].supertypes =
                source.supertypes.iter().filter_map(|it| self.entity(it)).collect();
            self.constrain(id, &source.constraints);
        }
        for id in self.schema.entity_ids() {
            self.trace_lineage(id, &mut Vec::new());
        }
    }

    /// `path` holds the subtypes that wait for this lineage.
    fn trace_lineage(&mut self, id: EntityId, path: &mut Vec<EntityId>) {
        if !self.schema[id].lineage.is_empty() {
            return;
        }
        path.push(id);
        let span = self.entity_sources[id.0].name.span;
        let mut lineage: Vec<EntityId> = Vec::new();
        for supertype in std::mem::take(&mut self.schema[id].supertypes) {
            if let Some(start) = path.iter().position(|&it| it == supertype) {
                let cycle = path[start..].iter().chain([&supertype]);
                let names: Vec<&str> = cycle.map(|&it| self.schema[it].name.as_str()).collect();
                self.error(span, format!("inheritance runs in a cycle: {}", names.join(" → ")));
                continue;
            }
            if path.len().max(self.schema[supertype].lineage.len()) >= DEEPEST_INHERITANCE {
                self.error(span, format!("inheritance is over {DEEPEST_INHERITANCE} levels deep"));
                continue;
            }
            self.trace_lineage(supertype, path);
            self.schema[id].supertypes.push(supertype);
            for &ancestor in &self.schema[supertype].lineage {
                if !lineage.contains(&ancestor) {
                    lineage.push(ancestor);
                }
            }
        }
        lineage.push(id);
        self.schema[id].lineage = lineage;
        path.pop();
    }
}
