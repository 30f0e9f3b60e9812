//! Where the local variables of an algorithm are declared, and with which values.

use proc_macro2::TokenStream;
use quote::quote;

use super::body::{Body, indeterminate};
use crate::model::{
    AggregateKind, AlgorithmId, Expression, Kind, Operator, Schema, Shape, Statement, Type,
    VariableId, VariableKind, diverges,
};

impl Body<'_> {
    /// The `let` of each local variable, except those that an assignment will declare.
    pub fn locals(&mut self, id: AlgorithmId) -> TokenStream {
        let (schema, mut tokens) = (self.emitter.schema, TokenStream::new());
        let mut outside = schema.head_expressions(id);
        outside.extend(schema[id].where_rules().iter().map(|rule| &rule.condition));
        for &(local, ref initial) in &schema[id].locals {
            let initial =
                initial.clone().or_else(|| blank_aggregate(schema, local, &schema[id].body));
            let is_needed_outside = outside.iter().any(|expression| expression.mentions(local));
            if let (None, false, Some(declarations)) =
                (&initial, is_needed_outside, declarations(schema, local, &schema[id].body))
            {
                self.declare(local);
                for (statement, is_mutable) in declarations {
                    self.declarations.entry(statement).or_default().push((local, is_mutable));
                }
                continue;
            }
            let value = match &initial {
                Some(initial) => {
                    let (lets, value) =
                        self.sharing(&[initial], |body| body.variable_value(local, initial));
                    if lets.is_empty() { value } else { quote!({ #lets #value }) }
                }
                None => indeterminate(&self.variable_holder(local)),
            };
            self.declare(local);
            tokens.extend(self.let_statement(local, schema[local].is_assigned, Some(&value)));
        }
        tokens
    }

    /// The variables that a statement declares, each with whether it changes after its assignment.
    pub fn declared_by(&self, statement: &Statement) -> &[(VariableId, bool)] {
        self.declarations.get(&std::ptr::from_ref(statement)).map_or(&[], Vec::as_slice)
    }

    pub fn let_statement(
        &self,
        local: VariableId,
        is_mutable: bool,
        value: Option<&TokenStream>,
    ) -> TokenStream {
        let (name, ty) =
            (&self.variables[&local], self.holder_type(&self.variable_holder(local), &quote!('_)));
        let mutable = is_mutable.then(|| quote!(mut));
        let value = value.map(|value| quote!(= #value));
        quote!(let #mutable #name: #ty #value;)
    }
}

/// The statements that can declare a variable, each with whether it changes again.
/// `None` if the block may read it before it is assigned.
fn declarations(
    schema: &Schema,
    local: VariableId,
    block: &[Statement],
) -> Option<Vec<(*const Statement, bool)>> {
    match users(local, block)[..] {
        [] => Some(Vec::new()),
        [only] if !mentions(only, local) => {
            let each = only.blocks().into_iter().map(|block| declarations(schema, local, block));
            Some(each.collect::<Option<Vec<_>>>()?.concat())
        }
        [first, ..] => Some(vec![(first, changes_after_assignment(schema, local, block)?)]),
    }
}

/// `None` unless every way through the block assigns the variable before anything reads it.
fn changes_after_assignment(
    schema: &Schema,
    local: VariableId,
    block: &[Statement],
) -> Option<bool> {
    let users = users(local, block);
    let Some((first, rest)) = users.split_first() else { return diverges(block).then_some(false) };
    let changes_within = match first {
        Statement::Assign { place, value }
            if place.kind == Kind::Variable(local) && !value.mentions(local) =>
        {
            false
        }
        Statement::If { .. } | Statement::Case { .. } if !mentions(first, local) => {
            let each = first
                .blocks()
                .into_iter()
                .map(|block| changes_after_assignment(schema, local, block));
            each.collect::<Option<Vec<bool>>>()?.contains(&true)
        }
        _ => return None,
    };
    let changes =
        |statement: &Statement| places(schema, statement).any(|place| root(place) == Some(local));
    Some(changes_within || rest.iter().any(|statement| holds_within(statement, changes)))
}

fn users(local: VariableId, block: &[Statement]) -> Vec<&Statement> {
    block
        .iter()
        .filter(|statement| holds_within(statement, |inner| mentions(inner, local)))
        .collect()
}

/// Whether the statement itself does, apart from those within it.
fn mentions(statement: &Statement, local: VariableId) -> bool {
    statement.expressions().iter().any(|expression| expression.mentions(local))
}

fn holds_within(statement: &Statement, test: impl Fn(&Statement) -> bool) -> bool {
    let mut holds = false;
    statement.walk(&mut |inner| holds |= test(inner));
    holds
}

/// What a statement itself assigns to.
fn places<'s>(schema: &Schema, statement: &'s Statement) -> impl Iterator<Item = &'s Expression> {
    let places = match statement {
        Statement::Assign { place, .. } => vec![place],
        Statement::Call { procedure, arguments } => {
            (arguments.iter().zip(&schema[*procedure].parameters))
                .filter(|(_, parameter)| schema[**parameter].kind == VariableKind::VarParameter)
                .map(|(argument, _)| argument)
                .collect()
        }
        _ => Vec::new(),
    };
    places.into_iter()
}

fn root(place: &Expression) -> Option<VariableId> {
    match &place.kind {
        Kind::Variable(id) => Some(*id),
        Kind::Attribute(base, _) | Kind::Group(base, _) | Kind::Index(base, _) => root(base),
        _ => None,
    }
}

/// An aggregate that is filled element by element starts with none, or as an array of `?`.
fn blank_aggregate(schema: &Schema, local: VariableId, body: &[Statement]) -> Option<Expression> {
    let Shape::Aggregate(aggregate) = schema.shape(&schema[local].ty) else { return None };
    let assigns_whole = |statement: &Statement| matches!(statement, Statement::Assign { place, .. } if place.kind == Kind::Variable(local));
    if !schema[local].is_assigned_by_index
        || body.iter().any(|statement| holds_within(statement, assigns_whole))
    {
        return None;
    }
    let mut elements = Vec::new();
    if let (AggregateKind::Array, Some(lower), Some(upper)) =
        (aggregate.kind, &aggregate.lower, &aggregate.upper)
    {
        let apply = |operator: Operator, left: Expression, right: Expression| {
            Expression::new(Kind::Binary(operator, left.into(), right.into()), Type::Integer)
        };
        let span = apply(Operator::Subtract, upper.clone(), lower.clone());
        let size = apply(Operator::Add, span, Expression::new(Kind::Integer(1), Type::Integer));
        elements.push((Expression::INDETERMINATE, Some(size)));
    }
    Some(Expression::new(
        Kind::Initializer(elements),
        Type::aggregate(AggregateKind::Any, Type::Indeterminate),
    ))
}
