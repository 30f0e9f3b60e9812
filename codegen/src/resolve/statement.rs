//! Statements.

use super::{Resolver, Symbol};
use crate::{
    diagnostic::Span,
    model::{
        AlgorithmKind, AttributeKind, Builtin, CaseAction, Expression, Increment, Kind, Repeat,
        Statement, Type, VariableKind,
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
                    labels: action.labels.iter().map(|it| self.hinted(it, &selector.ty)).collect(),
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
        let increment = repeat.increment.as_ref().map(|it| Increment {
            from: self.integer(&it.from),
            to: self.integer(&it.to),
            by: it.by.as_ref().map(|by| self.integer(by)),
            variable: self.variable(&it.variable, Type::Integer, VariableKind::Control),
        });
        self.context.loops += 1;
        let repeat = Repeat {
            increment,
            while_condition: repeat.while_condition.as_ref().map(|it| self.condition(it)),
            until_condition: repeat.until_condition.as_ref().map(|it| self.condition(it)),
            body: self.block(&repeat.body),
        };
        self.context.loops -= 1;
        self.context.bindings.truncate(outer);
        repeat
    }

    fn return_statement(&mut self, span: Span, value: Option<&ast::Expression>) -> Statement {
        let algorithm = self.context.algorithm.map(|it| &self.schema[it]);
        let is_rule = algorithm.is_some_and(|it| matches!(it.kind, AlgorithmKind::Rule(_)));
        Statement::Return(match (algorithm.and_then(|it| it.result().cloned()), value) {
            _ if is_rule => Some(self.error(span, "a rule cannot RETURN")),
            (Some(ty), Some(value)) => Some(self.expression_for(value, &ty)),
            (None, None) => None,
            (Some(_), None) => Some(self.error(span, "a function must return a value")),
            (None, Some(_)) => Some(self.error(span, "only a function returns a value")),
        })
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
                    if candidates.iter().all(|&it| {
                        matches!(self.schema[it].kind, AttributeKind::Explicit { .. })
                    }) =>
                {
                    (inner, false)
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

    fn procedure_call(
        &mut self,
        name: &ast::Name,
        arguments: &[ast::Expression],
    ) -> Option<Statement> {
        let builtin = match (name.key().as_str(), self.symbol(name)) {
            (_, Some(Symbol::Algorithm(procedure)))
                if matches!(self.schema[procedure].kind, AlgorithmKind::Procedure) =>
            {
                let parameters = self.schema[procedure].parameters.clone();
                self.check_count(name, arguments, parameters.len())?;
                let argument = |(it, parameter): (_, crate::model::VariableId)| match self.schema
                    [parameter]
                    .kind
                {
                    VariableKind::VarParameter => self.place(it),
                    _ => self.expression_for(it, &self.schema[parameter].ty.clone()),
                };
                let arguments = arguments.iter().zip(parameters).map(argument).collect();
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
