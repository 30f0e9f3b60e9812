//! Gives every declaration its index, and every entity its supertypes.

use super::{Resolver, Scope, Symbol};
use crate::{
    model::{
        Algorithm, AlgorithmId, AlgorithmKind, DefinedType, Entity, EntityId, Subtypes, Type,
        TypeId, Underlying,
    },
    syntax::ast::{self, Declaration},
};

/// Deeper than any real schema, and shallow enough that lineages stay small.
const DEEPEST_INHERITANCE: usize = 256;

impl<'a> Resolver<'a> {
    pub(super) fn declare(&mut self) {
        for (index, schema) in self.schemas.iter().enumerate() {
            for declaration in &schema.declarations {
                self.declare_one(declaration, Scope::Schema(index));
            }
        }
        // An index has 16 bits, and unknown names and complex instances need some too.
        if self.schema.entities.len() + self.schema.types.len() > 30_000 {
            self.error(Default::default(), "a schema may have at most 30,000 entities and types");
        }
    }

    fn apply_subtype_constraints(&mut self, declarations: &[Declaration], scope: Scope) {
        self.context.scope = scope;
        for declaration in declarations {
            if let Declaration::SubtypeConstraint(constraint) = declaration
                && let Some(id) = self.entity(&constraint.entity)
            {
                self.schema[id].is_abstract |= constraint.is_abstract;
                self.constrain(id, &constraint.constraints);
            }
        }
    }

    fn constrain(&mut self, id: EntityId, constraints: &[Subtypes]) {
        let resolved: Vec<_> =
            constraints.iter().filter_map(|source| self.subtypes(id, source)).collect();
        self.schema[id].constraints.extend(resolved);
    }

    fn subtypes(&mut self, of: EntityId, source: &Subtypes) -> Option<Subtypes<EntityId>> {
        Some(match source {
            Subtypes::Entity(name) => {
                let subtype = self.entity(name)?;
                if !self.schema.is_subtype(subtype, of) {
                    let supertype = &self.schema[of].name;
                    self.warn(
                        name.span,
                        format!("`{}` is not a subtype of `{supertype}`", name.text),
                    );
                }
                Subtypes::Entity(subtype)
            }
            Subtypes::Group(combinator, all) => Subtypes::Group(
                *combinator,
                all.iter().filter_map(|operand| self.subtypes(of, operand)).collect(),
            ),
        })
    }

    fn declare_one(&mut self, declaration: &'a Declaration, scope: Scope) {
        match declaration {
            Declaration::Entity(source) => {
                let id = EntityId(self.schema.entities.len());
                self.bind(&source.name, scope, Symbol::Entity(id));
                self.entity_sources.push(source);
                self.schema.entities.push(Entity {
                    name: source.name.text.clone(),
                    is_abstract: source.is_abstract,
                    ..Entity::default()
                });
            }
            Declaration::Type(source) => {
                let id = TypeId(self.schema.types.len());
                self.bind(&source.name, scope, Symbol::Type(id));
                self.type_sources.push(source);
                self.schema.types.push(DefinedType {
                    name: source.name.text.clone(),
                    underlying: Underlying::Type(Type::Indeterminate),
                    where_rules: Vec::new(),
                });
            }
            Declaration::Algorithm(source) => {
                let id = AlgorithmId(self.schema.algorithms.len());
                self.bind(&source.name, scope, Symbol::Algorithm(id));
                self.algorithm_sources.push(source);
                let prefix = match scope {
                    Scope::Algorithm(outer) => format!("{}_", self.schema[outer].name),
                    Scope::Schema(_) => String::new(),
                };
                self.schema.algorithms.push(Algorithm {
                    name: prefix + &source.name.text,
                    kind: AlgorithmKind::Procedure,
                    parameters: Vec::new(),
                    extents: Vec::new(),
                    locals: Vec::new(),
                    body: Vec::new(),
                });
                for nested in &source.declarations {
                    self.declare_one(nested, Scope::Algorithm(id));
                }
            }
            Declaration::SubtypeConstraint(_) => {}
        }
    }

    pub(super) fn bind(&mut self, name: &ast::Name, scope: Scope, symbol: Symbol) {
        if !self.symbols.bind(scope, name.key(), symbol) {
            self.error(name.span, format!("`{}` is declared twice", name.text));
        }
    }

    pub(super) fn inherit(&mut self) {
        for id in self.schema.entity_ids() {
            let source = self.entity_sources[id.0];
            self.enter(Symbol::Entity(id));
            self.reject_repeats(&source.supertypes, "supertype");
            self.schema[id].supertypes =
                source.supertypes.iter().filter_map(|name| self.entity(name)).collect();
        }
        for id in self.schema.entity_ids() {
            self.trace_lineage(id, &mut Vec::new());
        }
        for (index, schema) in self.schemas.iter().enumerate() {
            self.apply_subtype_constraints(&schema.declarations, Scope::Schema(index));
        }
        for id in self.schema.algorithm_ids() {
            let source = self.algorithm_sources[id.0];
            self.apply_subtype_constraints(&source.declarations, Scope::Algorithm(id));
        }
        for id in self.schema.entity_ids() {
            self.enter(Symbol::Entity(id));
            self.constrain(id, &self.entity_sources[id.0].constraints);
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
            if let Some(start) = path.iter().position(|&waiting| waiting == supertype) {
                let cycle = path[start..].iter().chain([&supertype]);
                let names: Vec<&str> =
                    cycle.map(|&entity| self.schema[entity].name.as_str()).collect();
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
