//! Functions, procedures, constants and global rules.

use super::{Resolver, Symbol, capture, rule};
use crate::{
    model::{
        AggregateKind, AlgorithmId, AlgorithmKind, EntityId, Expression, Kind, Statement, Type,
        Variable, VariableId, VariableKind,
    },
    syntax::ast,
};

impl Resolver<'_> {
    pub(super) fn define_signatures(&mut self) {
        for id in self.schema.algorithm_ids() {
            let source = self.algorithm_sources[id.0];
            self.find_captures(id);
            self.enter(Symbol::Algorithm(id));
            self.reject_repeats(
                source.parameters.iter().chain(&source.locals).map(|variable| &variable.name),
                "variable",
            );
            for parameter in &source.parameters {
                let ty = self.signature_type(&parameter.ty);
                let kind = match parameter.is_var {
                    true => VariableKind::VarParameter,
                    false => VariableKind::Parameter,
                };
                let variable = self.new_variable(&parameter.name, ty, kind);
                self.schema[id].parameters.push(variable);
            }
            self.declare_captures(id);
            self.schema[id].kind = match &source.kind {
                ast::AlgorithmKind::Function(ty) => {
                    AlgorithmKind::Function(self.signature_type(ty))
                }
                ast::AlgorithmKind::Constant(ty) => {
                    AlgorithmKind::Constant(self.signature_type(ty))
                }
                ast::AlgorithmKind::Procedure => AlgorithmKind::Procedure,
                ast::AlgorithmKind::Rule { .. } => AlgorithmKind::Rule(Vec::new()),
            };
        }
    }

    pub(super) fn define_bodies(&mut self) {
        for id in self.schema.algorithm_ids() {
            let source = self.algorithm_sources[id.0];
            self.enter(Symbol::Algorithm(id));
            self.bind_captures(id);
            for parameter in self.declared_parameters(id) {
                self.bind_variable(parameter);
            }
            if let ast::AlgorithmKind::Rule { entities, where_rules } = &source.kind {
                self.define_global_rule(id, entities, where_rules);
            } else if self.define_body(id).is_none() {
                self.schema[id].body = vec![untranslated(self.schema[id].result().is_some())];
            }
        }
    }

    /// `None` if it is skipped.
    fn define_body(&mut self, id: AlgorithmId) -> Option<()> {
        let source = self.algorithm_sources[id.0];
        self.unless_skipped(self.schema[id].name.clone(), |resolver| {
            if let ast::AlgorithmKind::Function(ty) = &source.kind {
                resolver.schema[id].kind = AlgorithmKind::Function(resolver.variable_type(ty));
            }
            for local in &source.locals {
                let ty = resolver.variable_type(&local.ty);
                let initial =
                    local.initial.as_ref().map(|value| resolver.expression_for(value, &ty));
                let variable = resolver.variable(&local.name, ty, VariableKind::Local);
                resolver.schema[id].locals.push((variable, initial));
            }
            resolver.schema[id].body = resolver.block(&source.body);
        })
    }

    fn define_global_rule(
        &mut self,
        id: AlgorithmId,
        entities: &[ast::Name],
        rules: &[ast::WhereRule],
    ) {
        for name in entities {
            let Some(entity) = self.entity(name) else { continue };
            self.bind_value(&name.text, extent(entity));
            self.schema[id].extents.push(entity);
        }
        let name = &self.algorithm_sources[id.0].name;
        let rules = if self.are_all_skipped(name, rules) || self.define_body(id).is_some() {
            self.where_rules(name, rules)
        } else {
            rule::where_labels(rules).map(|label| rule::where_rule(label, None)).collect()
        };
        self.schema[id].kind = AlgorithmKind::Rule(rules);
    }

    /// The parameters that the schema declares, without the captured variables.
    pub(super) fn declared_parameters(&self, id: AlgorithmId) -> Vec<VariableId> {
        let parameters = &self.schema[id].parameters;
        parameters[..parameters.len() - self.captures(id).len()].to_vec()
    }

    /// Declares a variable and brings it into scope.
    pub(super) fn variable(
        &mut self,
        name: &ast::Name,
        ty: Type,
        kind: VariableKind,
    ) -> VariableId {
        let id = self.new_variable(name, ty, kind);
        self.bind_variable(id);
        id
    }

    pub(super) fn new_variable(
        &mut self,
        name: &ast::Name,
        ty: Type,
        kind: VariableKind,
    ) -> VariableId {
        self.schema.variables.push(Variable {
            name: name.text.clone(),
            ty,
            kind,
            is_assigned: false,
            is_assigned_by_index: false,
            is_tested: false,
        });
        VariableId(self.schema.variables.len() - 1)
    }

    fn bind_variable(&mut self, id: VariableId) {
        let Variable { name, ty, kind, .. } = &self.schema[id];
        let value = Expression::new(Kind::Variable(id), ty.clone());
        match kind {
            VariableKind::Control => self.context.bindings.push((name.to_ascii_uppercase(), value)),
            _ => self.bind_value(&name.clone(), value),
        }
    }

    /// Binds a name of the current algorithm, which those within it may capture.
    fn bind_value(&mut self, name: &str, value: Expression) {
        let keys = self.context.algorithm().map(|owner| capture::key(owner, name));
        let keys = keys.into_iter().chain([name.to_ascii_uppercase()]);
        self.context.bindings.extend(keys.map(|key| (key, value.clone())));
    }

    pub(super) fn binding(&self, key: &str) -> Option<Expression> {
        self.context
            .bindings
            .iter()
            .rfind(|(bound, _)| bound == key)
            .map(|(_, value)| value.clone())
    }
}

pub fn extent(entity: EntityId) -> Expression {
    Expression::new(Kind::Extent(entity), Type::aggregate(AggregateKind::Set, Type::Entity(entity)))
}

/// The body of an algorithm that is skipped.
fn untranslated(has_result: bool) -> Statement {
    let condition = Expression::UNTRANSLATED;
    match has_result {
        true => Statement::Return(Some(condition)),
        false => {
            Statement::If { condition, then: vec![Statement::Return(None)], otherwise: Vec::new() }
        }
    }
}
