//! Functions, procedures, constants and global rules.

use super::Resolver;
use crate::{
    model::{
        AggregateKind, AlgorithmId, AlgorithmKind, Expression, Kind, Type, Variable, VariableId,
        VariableKind,
    },
    syntax::ast,
};

impl Resolver<'_> {
    pub(super) fn define_signatures(&mut self) {
        for id in self.schema.algorithm_ids() {
            let source = self.enter_algorithm(id);
            self.reject_repeats(
                source.parameters.iter().chain(&source.locals).map(|it| &it.name),
                "variable",
            );
            // A bound may name a later parameter, so all are declared before any has its bounds.
            for parameter in &source.parameters {
                let ty = self.declared_type(&parameter.ty);
                let kind = match parameter.is_var {
                    true => VariableKind::VarParameter,
                    false => VariableKind::Parameter,
                };
                let variable = self.variable(&parameter.name, ty, kind);
                self.schema[id].parameters.push(variable);
            }
            self.schema[id].kind = match &source.kind {
                ast::AlgorithmKind::Function(ty) => AlgorithmKind::Function(self.declared_type(ty)),
                ast::AlgorithmKind::Constant(ty) => AlgorithmKind::Constant(self.declared_type(ty)),
                ast::AlgorithmKind::Procedure => AlgorithmKind::Procedure,
                ast::AlgorithmKind::Rule { .. } => AlgorithmKind::Rule(Vec::new()),
            };
        }
    }

    pub(super) fn define_bodies(&mut self) {
        for id in self.schema.algorithm_ids() {
            let source = self.enter_algorithm(id);
            if let ast::AlgorithmKind::Rule { entities, .. } = &source.kind {
                for name in entities {
                    let Some(entity) = self.entity(name) else { continue };
                    let ty = Type::aggregate(AggregateKind::Set, Type::Entity(entity));
                    let extent = Expression::new(Kind::Extent(entity), ty);
                    self.context.bindings.push((name.key(), extent));
                    self.schema[id].extents.push(entity);
                }
            }
            if let ast::AlgorithmKind::Function(ty) = &source.kind {
                self.schema[id].kind = AlgorithmKind::Function(self.variable_type(ty));
            }
            for local in &source.locals {
                let ty = self.variable_type(&local.ty);
                let initial = local.initial.as_ref().map(|it| self.expression_for(it, &ty));
                let variable = self.variable(&local.name, ty, VariableKind::Local);
                self.schema[id].locals.push((variable, initial));
            }
            self.schema[id].body = self.block(&source.body);
            if let ast::AlgorithmKind::Rule { where_rules, .. } = &source.kind {
                self.schema[id].kind = AlgorithmKind::Rule(self.where_rules(where_rules));
            }
        }
    }

    fn bind_variable(&mut self, id: VariableId) {
        let Variable { name, ty, .. } = &self.schema[id];
        let value = Expression::new(Kind::Variable(id), ty.clone());
        self.context.bindings.push((name.to_ascii_uppercase(), value));
    }

    /// Declares a variable and brings it into scope.
    pub(super) fn variable(
        &mut self,
        name: &ast::Name,
        ty: Type,
        kind: VariableKind,
    ) -> VariableId {
        let id = VariableId(self.schema.variables.len());
        self.schema.variables.push(Variable {
            name: name.text.clone(),
            ty,
            kind,
            is_assigned: false,
            is_assigned_by_index: false,
            is_tested: false,
        });
        self.bind_variable(id);
        id
    }
}

impl<'a> Resolver<'a> {
    fn enter_algorithm(&mut self, id: AlgorithmId) -> &'a ast::Algorithm {
        self.enter(None);
        self.context.algorithm = Some(id);
        for parameter in self.schema[id].parameters.clone() {
            self.bind_variable(parameter);
        }
        self.algorithm_sources[id.0].0
    }
}
