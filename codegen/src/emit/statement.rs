//! Statements.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{
    body::{Body, indeterminate},
    code::Code,
    names::ident,
    operator::connect,
    types::Repr,
};
use crate::model::{
    CaseAction, Expression, Kind, Operator, Repeat, Statement, Type, VariableId, VariableKind,
    diverges,
};

impl Body<'_> {
    /// `is_tail` tells that the block's value is the function's result.
    pub fn block(&mut self, block: &[Statement], is_tail: bool) -> TokenStream {
        // What follows a statement that always leaves can never run.
        let end = block.iter().position(|statement| diverges(std::slice::from_ref(statement)));
        let mut tokens = TokenStream::new();
        for (index, statement) in
            block.iter().enumerate().take(end.map_or(usize::MAX, |index| index + 1))
        {
            // A statement whose branches each assign a variable has its `let` before it.
            if !matches!(statement, Statement::Assign { .. }) {
                let locals = self.declared_by(statement).iter();
                tokens.extend(
                    locals.map(|&(local, is_mutable)| self.let_statement(local, is_mutable, None)),
                );
            }
            tokens.extend(self.statement(statement, is_tail && end == Some(index)));
        }
        if is_tail && end.is_none() {
            tokens.extend(self.result(None));
        }
        tokens
    }

    fn statement(&mut self, statement: &Statement, is_tail: bool) -> TokenStream {
        match statement {
            Statement::Assign { place, value } => {
                let roots = [place.children(), vec![value]].concat();
                let (lets, tokens) = self.sharing(&roots, |body| match place.kind {
                    Kind::Variable(id) => body.assign_variable(statement, id, value),
                    _ => {
                        let value = body.assigned(value, &place.ty);
                        body.assign(place, value)
                    }
                });
                quote!(#lets #tokens)
            }
            Statement::Call { procedure, arguments } => {
                let schema = self.emitter.schema;
                let (call, parameters) =
                    (self.call(*procedure, arguments), schema[*procedure].parameters.iter());
                let changed = arguments.iter().zip(parameters).filter(|(_, parameter)| {
                    schema[**parameter].kind == VariableKind::VarParameter
                });
                let assign = |(index, (place, &parameter)): (usize, (&Expression, &VariableId))| {
                    let (index, (repr, is_optional)) =
                        (Literal::usize_unsuffixed(index), self.variable_holder(parameter));
                    self.assign(place, Code { is_optional, ..Code::plain(quote!(it.#index), repr) })
                };
                let assignments: Vec<TokenStream> = changed.enumerate().map(assign).collect();
                if assignments.is_empty() {
                    quote!(#call;)
                } else {
                    quote!(let it = #call; #(#assignments)*)
                }
            }
            Statement::Case { selector, actions, otherwise } => {
                self.case(selector, actions, otherwise, is_tail)
            }
            Statement::If { condition, then, otherwise } => {
                let (lets, condition) =
                    self.sharing(&[condition], |body| body.expression(condition).to_condition());
                let (then, otherwise) =
                    (self.block(then, is_tail), self.otherwise(otherwise, is_tail));
                quote!(#lets if #condition { #then } #otherwise)
            }
            Statement::Repeat(repeat) => self.repeat(repeat),
            Statement::Return(value) => {
                let (lets, value) =
                    self.sharing(&Vec::from_iter(value), |body| body.result(value.as_ref()));
                if is_tail { quote!(#lets #value) } else { quote!(#lets return #value;) }
            }
            Statement::Escape => quote!(break;),
            Statement::Skip => {
                let until = self.loops.last().cloned().flatten();
                quote!(#until continue;)
            }
        }
    }

    fn otherwise(&mut self, block: &[Statement], is_tail: bool) -> TokenStream {
        let tokens = self.block(block, is_tail);
        match block {
            [] => quote!(),
            [Statement::If { .. }] if !starts_with_let(&tokens) => quote!(else #tokens),
            _ => quote!(else { #tokens }),
        }
    }

    /// A function's result, or the `VAR` parameters of a procedure.
    fn result(&mut self, value: Option<&Expression>) -> TokenStream {
        let algorithm = &self.emitter.schema[self.algorithm.expect("statements are in algorithms")];
        let Some(ty) = algorithm.result() else {
            let changed = algorithm
                .parameters
                .iter()
                .filter(|&&parameter| self.schema[parameter].kind == VariableKind::VarParameter);
            let names: Vec<_> = changed.map(|parameter| &self.variables[parameter]).collect();
            return if names.is_empty() { quote!() } else { quote!((#(#names,)*)) };
        };
        let holder = self.holder(ty, false);
        match value {
            // Nothing changes a variable after this, so it needs no copy.
            Some(value @ Expression { kind: Kind::Variable(id), .. })
                if self.schema[*id].is_assigned_by_index =>
            {
                let variable = self.borrowed(value);
                self.shared.push((value.clone(), variable));
                let tokens = self.held(value, ty, &holder);
                self.shared.pop();
                tokens
            }
            Some(value) => self.held(value, ty, &holder),
            None => indeterminate(&holder),
        }
    }

    /// The value that a variable takes. One that changes in place gets storage of its own.
    pub fn variable_value(&mut self, id: VariableId, value: &Expression) -> TokenStream {
        let (variable, holder) = (&self.emitter.schema[id], self.variable_holder(id));
        let tokens = self.held(value, &variable.ty, &holder);
        let is_new = matches!(value.kind, Kind::Initializer(_) | Kind::Indeterminate);
        if is_new || !variable.is_assigned_by_index || !matches!(holder.0, Repr::Aggregate(..)) {
            return tokens;
        }
        let scope = self.scope();
        quote!(#tokens.copied(#scope))
    }

    fn assign_variable(
        &mut self,
        statement: &Statement,
        id: VariableId,
        value: &Expression,
    ) -> TokenStream {
        let (value, name) = (self.variable_value(id, value), &self.variables[&id]);
        match self.declared_by(statement).first() {
            Some(&(_, is_mutable)) => self.let_statement(id, is_mutable, Some(&value)),
            None => quote!(#name = #value;),
        }
    }

    /// Assigning to a part gives the whole a changed copy, and so on up to the variable.
    fn assign(&mut self, place: &Expression, value: Code) -> TokenStream {
        match &place.kind {
            Kind::Variable(id) => {
                let (name, value) = (
                    &self.variables[id],
                    match self.variable_holder(*id) {
                        (Repr::Logical, false) => value.to_logical().tokens,
                        (repr, _) => self.coerce(value, &repr).to_option(),
                    },
                );
                quote!(#name = #value;)
            }
            Kind::Group(base, _) => self.assign(base, value),
            Kind::Attribute(base, candidates) => {
                let mut whole = self.borrowed(base.ungrouped());
                for &attribute in candidates {
                    whole = self.with_attribute(&whole, attribute, value.clone());
                }
                self.assign(base.ungrouped(), whole)
            }
            Kind::Index(base, index) => {
                let (mut whole, scope) = (self.aggregate(base, None).0, self.scope());
                let is_own = matches!(base.kind, Kind::Variable(id) if matches!(self.variable_holder(id).0, Repr::Aggregate(..)));
                if !is_own {
                    whole = whole.then(quote!(copied(#scope)), whole.repr.clone());
                }
                let index = self.expression_as(index, &Repr::Integer);
                self.assign(
                    base,
                    whole.then(quote!(set_at(#scope, #index, #value)), whole.repr.clone()),
                )
            }
            _ => unreachable!("the resolver allows no other place"),
        }
    }

    fn case(
        &mut self,
        selector: &Expression,
        actions: &[CaseAction],
        otherwise: &[Statement],
        is_tail: bool,
    ) -> TokenStream {
        let value = self.expression(selector);
        let labels: Vec<&Expression> = actions.iter().flat_map(|action| &action.labels).collect();
        let is_pattern = |(index, label): (usize, &&Expression)| {
            matches!(label.kind, Kind::Item(..) | Kind::String(_) | Kind::Integer(_))
                && self.repr(&label.ty) == value.repr
                && !labels[..index].contains(label)
        };
        let is_match = labels.iter().enumerate().all(is_pattern);
        let mut arms = TokenStream::new();
        for action in actions {
            let arm = if is_match {
                let patterns: Vec<Code> =
                    action.labels.iter().map(|label| self.expression(label)).collect();
                quote!(Some(#(#patterns)|*))
            } else {
                let tests = action
                    .labels
                    .iter()
                    .map(|label| self.binary(Operator::Equal, selector, label, &Type::Logical));
                let test = tests
                    .reduce(|a, b| connect(Operator::Or, &a, &b))
                    .map(|test| test.to_condition());
                quote!(_ if #test)
            };
            let body = self.block(&action.body, is_tail);
            arms.extend(quote!(#arm => { #body }));
        }
        let (value, otherwise) = (value.to_option(), self.block(otherwise, is_tail));
        quote!(match #value { #arms _ => { #otherwise } })
    }

    fn repeat(&mut self, repeat: &Repeat) -> TokenStream {
        let head = repeat.increment.as_ref().map(|increment| {
            let bounds = [&increment.from, &increment.to].into_iter().chain(&increment.by);
            let is_whole = |bound: &Expression| self.repr(&bound.ty) == Repr::Integer;
            let range = if bounds.clone().all(is_whole) {
                let range = ident(if increment.by.is_some() { "range_by" } else { "range" });
                let bounds = bounds.map(|bound| self.expression_as(bound, &Repr::Integer));
                quote!(#range(#(#bounds),*))
            } else {
                let ty = self.view_type(&self.variable_holder(increment.variable).0, &quote!('_));
                let one = Expression::new(Kind::Integer(1), Type::Integer);
                let bounds =
                    bounds.chain([&one]).take(3).map(|bound| self.expression(bound).to_value());
                quote!(range_of_numbers::<#ty>(#(#bounds),*))
            };
            (self.declare(increment.variable), range)
        });
        let mut exit = |condition: &Expression, is_while: bool| {
            let condition = self.expression(condition).to_condition();
            let condition = if is_while { condition.negated() } else { condition };
            quote!(if #condition { break; })
        };
        let before = repeat.while_condition.as_ref().map(|condition| exit(condition, true));
        let after = repeat.until_condition.as_ref().map(|condition| exit(condition, false));
        self.loops.push(after);
        let body = self.block(&repeat.body, false);
        let after = self.loops.pop().flatten().filter(|_| !diverges(&repeat.body));
        match head {
            Some((name, range)) => {
                self.namespace.release(&name);
                quote!(for #name in #range { #before #body #after })
            }
            None => quote!(while step() { #before #body #after }),
        }
    }
}

fn starts_with_let(tokens: &TokenStream) -> bool {
    tokens.clone().into_iter().next().is_some_and(|first| first.to_string() == "let")
}
