//! Queries that would pair all instances of one entity with all of another.
//!
//! Such a query is given only the instances that can meet its condition. They are found in one of
//! two ways, from a part of the condition that `AND` joins with the rest.
//!
//! - For `x :=: y.a.b` or `x IN y.a.b`, they are those that lead to `x` by as many references.
//! - A part may do nothing with `y` but ask whether it is among other instances, also in the
//!   functions that it calls. It then runs once for a stranger, which no instance is or refers to,
//!   and notes all that the stranger is compared with. Every instance that was not noted would take
//!   the same course, so if the stranger fails, only the noted ones can pass.

use std::collections::HashSet;

use proc_macro2::Literal;
use quote::quote;

use super::{body::Body, code::Code};
use crate::model::{
    AlgorithmId, AlgorithmKind, AttributeKind, Expression, Kind, Operator, RoleId, Schema, Shape,
    Type, VariableId,
};

pub struct Pairing {
    /// The parameters of functions that are only ever compared.
    only_compared: HashSet<VariableId>,
    /// The variables that may hold a stranger, whose comparisons must be noted.
    noted: HashSet<VariableId>,
}

enum Narrowing<'x> {
    Referrers {
        target: &'x Expression,
        references: usize,
    },
    /// The parts of the condition that a stranger can answer.
    Stranger(Expression),
}

impl Pairing {
    pub fn new(schema: &Schema) -> Self {
        let is_function = |&id: &AlgorithmId| matches!(schema[id].kind, AlgorithmKind::Function(_));
        let functions: Vec<_> = (schema.algorithm_ids().filter(is_function))
            .map(|id| (&schema[id].parameters, schema.expressions(id)))
            .collect();
        let parameters = functions.iter().flat_map(|(parameters, _)| parameters.iter().copied());
        let mut pairing = Self { only_compared: parameters.collect(), noted: HashSet::new() };
        let mut has_shrunk = true;
        while std::mem::take(&mut has_shrunk) {
            for (parameters, body) in &functions {
                for parameter in *parameters {
                    if pairing.only_compared.contains(parameter)
                        && !body
                            .iter()
                            .all(|expression| pairing.only_compares(schema, expression, *parameter))
                    {
                        has_shrunk |= pairing.only_compared.remove(parameter);
                    }
                }
            }
        }
        for expression in schema.algorithm_ids().flat_map(|id| schema.expressions(id)) {
            expression.walk(&mut |query| {
                if let Kind::Query(variable, source, condition) = &query.kind
                    && let Some(Narrowing::Stranger(test)) =
                        pairing.narrowing(schema, *variable, source, condition)
                {
                    pairing.note(schema, *variable, &[&test]);
                }
            });
        }
        pairing
    }

    /// Marks a variable, and the parameters that `uses` pass it to.
    fn note(&mut self, schema: &Schema, variable: VariableId, uses: &[&Expression]) {
        if !self.noted.insert(variable) {
            return;
        }
        for expression in uses {
            expression.walk(&mut |call| {
                let Kind::Call(id, arguments) = &call.kind else { return };
                for (argument, &parameter) in arguments.iter().zip(&schema[*id].parameters) {
                    if argument.kind == Kind::Variable(variable) {
                        self.note(schema, parameter, &schema.expressions(*id));
                    }
                }
            });
        }
    }

    fn narrowing<'x>(
        &self,
        schema: &Schema,
        variable: VariableId,
        source: &Expression,
        condition: &'x Expression,
    ) -> Option<Narrowing<'x>> {
        // Variables are numbered as they are declared, so a lower one belongs to what is around.
        let is_outer = |part: &Expression| matches!(part.kind, Kind::Variable(id) if id < variable);
        let mut parts = condition.chain(Operator::And);
        parts.retain(|part| is_of_extent(source) && part.mentions(variable) && part.any(&is_outer));
        if let Some(referrers) = parts.iter().find_map(|part| referrers(schema, part, variable)) {
            return Some(referrers);
        }
        let and = |left: Expression, right: Expression| {
            Expression::new(Kind::Binary(Operator::And, left.into(), right.into()), Type::Logical)
        };
        let parts = parts.into_iter().filter(|part| self.only_compares(schema, part, variable));
        parts.cloned().reduce(and).map(Narrowing::Stranger)
    }

    fn only_compares(
        &self,
        schema: &Schema,
        expression: &Expression,
        variable: VariableId,
    ) -> bool {
        let holds = |part: &Expression| self.only_compares(schema, part, variable);
        match &expression.kind {
            Kind::Variable(id) => *id != variable,
            Kind::Binary(operator, left, right) => {
                let operands = [&**left, &**right];
                (0..2).all(|side| {
                    compared(schema, *operator, operands, side)
                        .is_some_and(|(id, _)| id == variable)
                        || holds(operands[side])
                })
            }
            Kind::Call(id, arguments) => {
                arguments.iter().zip(&schema[*id].parameters).all(|(argument, parameter)| {
                    let ty = &schema[*parameter].ty;
                    let is_passed = argument.kind == Kind::Variable(variable)
                        && self.only_compared.contains(parameter)
                        && (*ty == Type::Generic || schema.is_within(&argument.ty, ty));
                    is_passed || holds(argument)
                })
            }
            _ => expression.children().into_iter().all(holds),
        }
    }
}

/// Whether it holds instances in the order of the model.
fn is_of_extent(source: &Expression) -> bool {
    match &source.kind {
        Kind::Query(_, inner, _) => is_of_extent(inner),
        kind => matches!(kind, Kind::Extent(_)),
    }
}

fn referrers<'x>(
    schema: &Schema,
    part: &'x Expression,
    variable: VariableId,
) -> Option<Narrowing<'x>> {
    let through = |target: &'x Expression, path: &Expression| {
        let references = references(schema, path, variable).filter(|&count| count > 0)?;
        (!target.mentions(variable)).then_some(Narrowing::Referrers { target, references })
    };
    match &part.kind {
        Kind::Binary(Operator::In, target, path) => through(target, path),
        Kind::Binary(Operator::InstanceEqual, left, right) => {
            through(left, right).or_else(|| through(right, left))
        }
        _ => None,
    }
}

/// How many stored references lead from the variable to the end of `path`.
fn references(schema: &Schema, path: &Expression, variable: VariableId) -> Option<usize> {
    match &path.kind {
        Kind::Variable(id) => (*id == variable).then_some(0),
        Kind::Group(base, _) | Kind::Index(base, _) => references(schema, base, variable),
        Kind::Attribute(base, candidates)
            if candidates.iter().all(|&id| schema.is_always_stored(id)) =>
        {
            Some(references(schema, base, variable)? + 1)
        }
        _ => None,
    }
}

/// The variable that one side of an operator compares with the other side: as an instance, or by
/// those that refer to it in a role.
fn compared(
    schema: &Schema,
    operator: Operator,
    operands: [&Expression; 2],
    side: usize,
) -> Option<(VariableId, Option<RoleId>)> {
    let are_aggregates = || operands.iter().all(|operand| schema.shape(&operand.ty).is_aggregate());
    let (instance, role) = match (operator, &operands[side].kind) {
        (Operator::InstanceEqual | Operator::InstanceNotEqual, _) => (operands[side], None),
        (Operator::In, _) if side == 0 => (operands[side], None),
        (Operator::Multiply, Kind::UsedIn(instance, role)) if are_aggregates() => {
            (&**instance, Some(*role))
        }
        (Operator::Multiply, Kind::Attribute(instance, candidates)) if are_aggregates() => {
            let (&[attribute], Shape::Entity(entity)) =
                (&candidates[..], schema.shape(&instance.ty))
            else {
                return None;
            };
            let attribute = &schema[attribute];
            let AttributeKind::Inverse(role) = attribute.kind else { return None };
            let is_plain = schema.is_subtype(entity, attribute.entity)
                && schema[attribute.origin].derived_by.is_empty();
            (is_plain.then_some(&**instance)?, Some(role))
        }
        _ => return None,
    };
    if let Kind::Variable(id) = instance.kind { Some((id, role)) } else { None }
}

impl Body<'_> {
    /// Those of `all`, the code of `source`, that may meet the condition.
    pub fn narrowed(
        &mut self,
        all: Code,
        variable: VariableId,
        source: &Expression,
        condition: &Expression,
    ) -> Code {
        let call = match self.emitter.pairing.narrowing(self.schema, variable, source, condition) {
            Some(Narrowing::Referrers { target, references }) => {
                let (target, references) =
                    (self.borrowed(target), Literal::usize_unsuffixed(references));
                quote!(leading_to(scope, #target, #references))
            }
            Some(Narrowing::Stranger(test)) if self.pairing.noted.contains(&variable) => {
                let test = self.test_of(variable, &test);
                quote!(related_by(scope, #test))
            }
            _ => return all,
        };
        self.uses_scope = true;
        all.then(call, all.repr.clone())
    }

    /// The code of two operands. Where one may be a stranger, the other notes what it holds.
    pub fn noted(
        &mut self,
        operator: Operator,
        sources: [&Expression; 2],
        mut operands: [Code; 2],
    ) -> [Code; 2] {
        for side in 0..2 {
            let Some((variable, role)) = compared(self.schema, operator, sources, side) else {
                continue;
            };
            if self.pairing.noted.contains(&variable) {
                let (name, other) = (&self.variables[&variable], &mut operands[1 - side]);
                let tokens = match role.map(|role| self.names.role(role)) {
                    Some(role) => quote!(query::noting_targets(#name, role::#role, #other)),
                    None => quote!(query::noting(#name, #other)),
                };
                *other = Code {
                    is_optional: other.is_optional,
                    ..Code::plain(tokens, other.repr.clone())
                };
            }
        }
        operands
    }
}
