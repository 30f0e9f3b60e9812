//! What is computed once and named: a path that repeats, and what a query asks of every element
//! alike.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{
    body::Body,
    code::{Binding, Code},
    source::mentions,
};
use crate::model::{AttributeKind, Builtin, Expression, Kind, VariableId};

impl Body<'_> {
    /// The `let` statements for `roots`, and what `emit` gives with the help of them.
    pub fn sharing<T: quote::ToTokens>(
        &mut self,
        roots: &[&Expression],
        emit: impl FnOnce(&mut Self) -> T,
    ) -> (TokenStream, T) {
        let (outer, mut bindings) = (self.shared.len(), Vec::new());
        for path in self.repeated_paths(roots) {
            let (code, name) = (self.expression(path), self.name_for(path));
            self.shared.push((
                path.clone(),
                Code { tokens: quote!(#name), binding: Binding::Tight, ..code.clone() },
            ));
            bindings.push((name, code.tokens));
        }
        let mut invariants = Vec::new();
        for root in roots {
            self.find_invariants(root, &mut Vec::new(), &mut invariants);
        }
        for invariant in invariants {
            let (code, name) =
                (self.closure_body(invariant, Code::clone), self.name_for(invariant));
            self.shared.push((
                invariant.clone(),
                Code { tokens: quote!(#name()), binding: Binding::Tight, ..code.clone() },
            ));
            // It is computed on first use, as the query may never get to it.
            bindings.push((name, quote!(&query::once(move || #code))));
        }
        let result = emit(self);
        self.shared.truncate(outer);

        let mut lets = TokenStream::new();
        for (name, value) in bindings.into_iter().rev() {
            if mentions(&quote!(#lets #result), &name.to_string()) {
                lets = quote!(let #name = #value; #lets);
            }
            self.namespace.release(&name);
        }
        (lets, result)
    }

    /// The code of `root` as `finish` leaves it, in a block if that needs statements.
    pub fn closure_body(&mut self, root: &Expression, finish: fn(&Code) -> Code) -> Code {
        match self.sharing(&[root], |body| finish(&body.expression(root))) {
            (lets, code) if lets.is_empty() => code,
            (lets, code) => Code { tokens: quote!({ #lets #code }), ..code },
        }
    }

    pub fn shared_code(&self, expression: &Expression) -> Option<Code> {
        self.shared.iter().rfind(|(shared, _)| shared == expression).map(|(_, code)| code.clone())
    }

    fn is_shared(&self, expression: &Expression) -> bool {
        self.shared.iter().any(|(shared, _)| shared == expression)
    }

    fn name_for(&mut self, expression: &Expression) -> Ident {
        let schema = self.emitter.schema;
        let stem = match &expression.kind {
            Kind::Attribute(_, candidates) => &schema[candidates[0]].name,
            Kind::Call(id, _) => &schema[*id].name,
            Kind::Builtin(Builtin::Sizeof, _) => "count",
            Kind::Builtin(Builtin::Typeof, _) => "types",
            Kind::Query(..) => "matching",
            _ => "invariant",
        };
        // The `let` may outlast the statement that it is for.
        let is_hiding = self.names.may_be_function(&super::names::snake(stem));
        self.namespace.local(&if is_hiding { format!("the_{stem}") } else { stem.to_owned() })
    }

    /// The paths of two or more steps that stand twice, each after those that it goes through.
    fn repeated_paths<'x>(&self, roots: &[&'x Expression]) -> Vec<&'x Expression> {
        let mut chosen: Vec<&Expression> = Vec::new();
        loop {
            let mut paths = Vec::new();
            for root in roots.iter().copied().chain(chosen.iter().flat_map(|path| path.children()))
            {
                self.find_paths(root, &chosen, &mut Vec::new(), &mut paths);
            }
            let repeats = |index: &usize| paths[..*index].contains(&paths[*index]);
            match (0..paths.len())
                .filter(repeats)
                .map(|index| paths[index])
                .max_by_key(|(_, steps)| *steps)
            {
                Some((longest, _)) => chosen.insert(0, longest),
                None => return chosen,
            }
        }
    }

    /// `bound` holds the variables of the queries around `expression`, which a `let` cannot see.
    fn find_paths<'x>(
        &self,
        expression: &'x Expression,
        chosen: &[&Expression],
        bound: &mut Vec<VariableId>,
        paths: &mut Vec<(&'x Expression, usize)>,
    ) {
        if self.is_shared(expression) || chosen.contains(&expression) {
            return;
        }
        if let (Kind::Attribute(..), Some(steps @ 2..)) =
            (&expression.kind, self.steps(expression, bound))
        {
            paths.push((expression, steps));
        }
        each_child(expression, bound, |child, bound| self.find_paths(child, chosen, bound, paths));
    }

    /// `None` if it is no path, or one that derives a value: that could be costly or fail.
    fn steps(&self, path: &Expression, bound: &[VariableId]) -> Option<usize> {
        let is_read = |id: &crate::model::AttributeId| {
            self.schema.is_always_stored(*id)
                || matches!(self.schema[*id].kind, AttributeKind::Inverse(_))
        };
        match &path.kind {
            Kind::This | Kind::Integer(_) => Some(0),
            Kind::Variable(id) if bound.contains(id) => None,
            // To read from what may be `?` takes a closure, which is as long as a step.
            Kind::Variable(id) => Some(self.variable_holder(*id).1.into()),
            Kind::Group(base, _) => self.steps(base, bound),
            Kind::Index(base, index) => {
                Some(self.steps(base, bound)? + self.steps(index, bound)? + 1)
            }
            Kind::Attribute(base, candidates) if candidates.iter().all(is_read) => {
                Some(self.steps(base, bound)? + 1)
            }
            _ => None,
        }
    }

    /// The costly parts of the conditions of queries that depend on no variable of those.
    fn find_invariants<'x>(
        &self,
        expression: &'x Expression,
        bound: &mut Vec<VariableId>,
        found: &mut Vec<&'x Expression>,
    ) {
        if !self.is_costly(expression) {
            return;
        }
        // These two take their meaning from where they stand.
        let stands_alone = !matches!(expression.kind, Kind::Initializer(_) | Kind::Group(..));
        if stands_alone
            && !bound.is_empty()
            && !bound.iter().any(|&variable| expression.mentions(variable))
        {
            return found.extend((!found.contains(&expression)).then_some(expression));
        }
        each_child(expression, bound, |child, bound| self.find_invariants(child, bound, found));
    }

    fn is_costly(&self, expression: &Expression) -> bool {
        match &expression.kind {
            _ if self.is_shared(expression) => false,
            Kind::Query(..) | Kind::Builtin(Builtin::Usedin | Builtin::Rolesof, _) => true,
            Kind::Call(_, arguments) => !arguments.is_empty(),
            Kind::Binary(..) if self.schema.shape(&expression.ty).is_aggregate() => true,
            _ => expression.children().into_iter().any(|child| self.is_costly(child)),
        }
    }
}

/// Visits the children, with the variable of a query in `bound` while its condition is visited.
fn each_child<'x>(
    expression: &'x Expression,
    bound: &mut Vec<VariableId>,
    mut visit: impl FnMut(&'x Expression, &mut Vec<VariableId>),
) {
    if let Kind::Query(variable, source, condition) = &expression.kind {
        visit(source, bound);
        bound.push(*variable);
        visit(condition, bound);
        bound.pop();
    } else {
        expression.children().into_iter().for_each(|child| visit(child, bound));
    }
}
