//! Statements.

use super::{Resolver, Symbol};
use crate::{
    diagnostic::Span,
    model::{
        AlgorithmKind, AttributeKind, Builtin, CaseAction, Expression, Increment, Kind, Repeat,
        Statement, Type, VariableId, VariableKind,
    },
    syntax::ast,
};

impl Resolver<'_> {
    pub(super) fn block(&mut self, block: &[ast::Statement]) -> Vec<Statement> {
        let mut resolved = Vec::new();
        for statement in block {
            if let ast::Statement::Alias { name, place, body } = statement {
                let place = self.expression(place);
                self.context.bindings.push((name.key(), place));
                resolved.extend(self.block(body));
                self.context.bindings.pop();
            } else {
                resolved.extend(self.statement(statement));
            }
        }
        resolved
    }

    fn statement(&mut self, statement: &ast::Statement) -> Option<Statement> {
        Some(match statement {
            ast::Statement::Alias { .. } => return None,
            ast::Statement::Assign { place, value } => {
                let place = self.place(place);
                Statement::Assign { value: self.expression_for(value, &place.ty), place }
            }
            ast::Statement::Call { name, arguments } => self.procedure_call(name, arguments)?,
            ast::Statement::Case { selector, actions, otherwise } => {
                let selector = self.expression(selector);
                let mut action = |action: &ast::CaseAction| CaseAction {
                    labels: action
                        .labels
                        .iter()
                        .map(|label| self.hinted(label, &selector.ty))
                        .collect(),
                    body: self.block(&action.body),
                };
                let actions = actions.iter().map(&mut action).collect();
                Statement::Case { selector, actions, otherwise: self.block(otherwise) }
            }
            ast::Statement::If { condition, then, otherwise } => Statement::If {
                condition: self.condition(condition),
                then: self.block(then),
                otherwise: self.block(otherwise),
            },
            ast::Statement::Repeat(repeat) => Statement::Repeat(Box::new(self.repeat(repeat))),
            ast::Statement::Return(span, value) => self.return_statement(*span, value.as_ref()),
            ast::Statement::Escape(span) => self.in_loop(*span, Statement::Escape),
            ast::Statement::Skip(span) => self.in_loop(*span, Statement::Skip),
        })
    }

    fn in_loop(&mut self, span: Span, statement: Statement) -> Statement {
        if self.context.loops == 0 {
            self.error(span, "this statement belongs within a REPEAT");
        }
        statement
    }

    fn repeat(&mut self, repeat: &ast::Repeat) -> Repeat {
        let outer = self.context.bindings.len();
        let increment = repeat.increment.as_ref().map(|source| self.increment(source));
        self.context.loops += 1;
        let repeat = Repeat {
            increment,
            while_condition: repeat
                .while_condition
                .as_ref()
                .map(|condition| self.condition(condition)),
            until_condition: repeat
                .until_condition
                .as_ref()
                .map(|condition| self.condition(condition)),
            body: self.block(&repeat.body),
        };
        self.context.loops -= 1;
        self.context.bindings.truncate(outer);
        repeat
    }

    /// The variable is an integer if it starts at one and goes by one, wherever it ends.
    fn increment(&mut self, source: &ast::Increment) -> Increment {
        let mut number = |source: &ast::Expression| self.expression_for(source, &Type::Number);
        let (from, to, by) =
            (number(&source.from), number(&source.to), source.by.as_ref().map(number));
        let types = by.iter().chain([&from]).map(|value| self.numeric_type(&value.ty));
        let ty = types.fold(Type::Integer, |so_far, ty| self.schema.unify(&so_far, &ty));
        Increment {
            variable: self.variable(&source.variable, ty, VariableKind::Control),
            from,
            to,
            by,
        }
    }

    fn return_statement(&mut self, span: Span, value: Option<&ast::Expression>) -> Statement {
        let algorithm = self.context.algorithm().map(|id| &self.schema[id]);
        let is_rule =
            algorithm.is_some_and(|algorithm| matches!(algorithm.kind, AlgorithmKind::Rule(_)));
        Statement::Return(
            match (algorithm.and_then(|algorithm| algorithm.result().cloned()), value) {
                _ if is_rule => Some(self.error(span, "a rule cannot RETURN")),
                (Some(ty), Some(value)) => Some(self.expression_for(value, &ty)),
                (None, None) => None,
                (Some(_), None) => Some(self.error(span, "a function must return a value")),
                (None, Some(_)) => Some(self.error(span, "only a function returns a value")),
            },
        )
    }

    /// Resolves what is assigned to, and notes it on the variable.
    fn place(&mut self, source: &ast::Expression) -> Expression {
        let place = self.expression(source);
        let (mut root, mut by_index) = (&place, false);
        loop {
            (root, by_index) = match &root.kind {
                Kind::Index(inner, _) => (inner, true),
                Kind::Group(inner, _) => (inner, by_index),
                Kind::Attribute(inner, candidates)
                    if candidates.iter().all(|&candidate| {
                        matches!(self.schema[candidate].kind, AttributeKind::Explicit { .. })
                    }) =>
                {
                    (inner, false)
                }
                Kind::Variable(id) if self.schema[*id].kind == VariableKind::Captured => {
                    let message = "a nested algorithm cannot assign to a variable of the one around it; pass it as a VAR parameter";
                    return self.error(source.span, message);
                }
                Kind::Variable(id) if self.schema[*id].kind != VariableKind::Control => {
                    self.schema[*id].is_assigned = true;
                    self.schema[*id].is_assigned_by_index |= by_index;
                    return place;
                }
                Kind::Indeterminate => return place,
                _ => return self.error(source.span, "this cannot be assigned to"),
            };
        }
    }

    fn procedure_argument(
        &mut self,
        source: &ast::Expression,
        parameter: VariableId,
    ) -> Expression {
        let wanted = self.schema[parameter].ty.clone();
        if self.schema[parameter].kind != VariableKind::VarParameter {
            return self.expression_for(source, &wanted);
        }
        let place = self.place(source);
        if !self.is_compatible(&place.ty, &wanted) {
            let (wanted, found) = (self.schema.describe(&wanted), self.schema.describe(&place.ty));
            self.warn(
                source.span,
                format!("expected {wanted}, found {found}, so this becomes `?`"),
            );
        }
        place
    }

    fn procedure_call(
        &mut self,
        name: &ast::Name,
        arguments: &[ast::Expression],
    ) -> Option<Statement> {
        let builtin = match (name.key().as_str(), self.used_symbol(name)) {
            (_, Some(Symbol::Algorithm(procedure)))
                if matches!(self.schema[procedure].kind, AlgorithmKind::Procedure) =>
            {
                let parameters = self.declared_parameters(procedure);
                self.check_count(name, arguments, parameters.len())?;
                let argument = |(source, parameter)| self.procedure_argument(source, parameter);
                let mut arguments: Vec<_> =
                    arguments.iter().zip(parameters).map(argument).collect();
                arguments.extend(self.captured_arguments(procedure));
                return Some(Statement::Call { procedure, arguments });
            }
            (_, Some(_)) => Err(self.error(name.span, format!("`{}` is no procedure", name.text))),
            ("INSERT", None) => Ok((Builtin::Insert, 3)),
            ("REMOVE", None) => Ok((Builtin::Remove, 2)),
            (_, None) => Err(self.undeclared(name)),
        };
        let (builtin, count) = builtin.ok()?;
        self.check_count(name, arguments, count)?;
        let place = self.place(&arguments[0]);
        let mut resolved = vec![place.clone()];
        if builtin == Builtin::Insert {
            let element = self.element_type(&place, arguments[0].span);
            resolved.push(self.expression_for(&arguments[1], &element));
        }
        resolved.push(self.integer(&arguments[count - 1]));
        let value = Expression::new(Kind::Builtin(builtin, resolved), place.ty.clone());
        Some(Statement::Assign { place, value })
    }
}
