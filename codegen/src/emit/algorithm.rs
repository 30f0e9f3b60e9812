//! Functions, procedures and constants.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{Emitter, body::Body, docs::doc, summary::labelled, types::Repr};
use crate::{
    File,
    model::{AlgorithmId, AlgorithmKind, VariableKind},
};

/// The lints that would ask for other code than the schema has.
pub const FOLLOWS_SCHEMA: &str = "allow(
    dead_code,
    unused_assignments,
    unused_mut,
    unused_variables,
    clippy::collapsible_else_if,
    clippy::collapsible_if,
    clippy::collapsible_match,
    clippy::if_same_then_else,
    clippy::let_and_return,
    clippy::manual_swap,
    clippy::needless_late_init,
    clippy::needless_lifetimes,
    clippy::never_loop,
    clippy::only_used_in_recursion,
    clippy::single_match,
    reason = \"the statements are the schema's\"
)";

impl Emitter<'_> {
    /// A function takes a scope if it builds a value, or calls one that takes a scope.
    pub(super) fn find_scope_users(&mut self) {
        loop {
            let is_new =
                |id: &AlgorithmId| !self.analysis.scope_users.contains(id) && self.algorithm(*id).1;
            let found: Vec<AlgorithmId> = self.functions().filter(is_new).collect();
            if found.is_empty() {
                return;
            }
            self.analysis.scope_users.extend(found);
        }
    }

    fn functions(&self) -> impl Iterator<Item = AlgorithmId> {
        self.schema
            .algorithm_ids()
            .filter(|&id| !matches!(self.schema[id].kind, AlgorithmKind::Rule(_)))
    }

    pub(super) fn functions_file(&self) -> File {
        let mut source = self.source();
        source.head(&format!(
            "//! The schema's functions, procedures and constants.\n\n#![{FOLLOWS_SCHEMA}]\n\
             #![allow(unused_imports, reason = \"a function may need nothing of the runtime\")]\n"
        ));
        for id in self.functions() {
            source.items(self.algorithm(id).0);
        }
        for id in self.schema.bound_ids() {
            source.items(self.bound_function(id));
        }
        for (name, (candidates, ty)) in self.dispatchers.borrow().iter() {
            source.items(self.dispatcher(name, candidates, ty));
        }
        source.finish("functions.rs".to_owned())
    }

    /// The function, and whether it needs a scope.
    fn algorithm(&self, id: AlgorithmId) -> (TokenStream, bool) {
        let (algorithm, lifetime) = (&self.schema[id], quote!('m));
        let mut body = self.body();
        let names: Vec<Ident> =
            algorithm.parameters.iter().map(|&parameter| body.declare(parameter)).collect();
        let statements = body.statements(id, true);

        let holders: Vec<(Repr, bool)> =
            algorithm.parameters.iter().map(|&parameter| self.variable_holder(parameter)).collect();
        let types: Vec<TokenStream> =
            holders.iter().map(|holder| self.holder_type(holder, &lifetime)).collect();
        let result = algorithm.result().map(|ty| self.holder(ty, false));
        let is_changed = |index: &usize| {
            self.schema[algorithm.parameters[*index]].kind == VariableKind::VarParameter
        };
        let changed: Vec<usize> = (0..names.len()).filter(is_changed).collect();
        let output = match &result {
            Some(holder) => Some(self.holder_type(holder, &lifetime)),
            None => (!changed.is_empty())
                .then(|| changed.iter().map(|&index| &types[index]))
                .map(|types| quote!((#(#types,)*))),
        };
        let output = output.map(|ty| quote!(-> #ty));
        let scope = body.uses_scope.then(|| quote!(scope: &'m Scope<'m>,));
        let borrows =
            body.uses_scope || holders.iter().chain(&result).any(|(repr, _)| repr.borrows());
        let generics = borrows.then(|| quote!(<'m>));
        let mutable = algorithm
            .parameters
            .iter()
            .map(|&parameter| self.schema[parameter].is_assigned.then(|| quote!(mut)));
        let rest = quote!(#generics(#scope #(#mutable #names: #types),*) #output { #statements });

        let (name, doc) = (
            self.names.algorithm(id),
            doc([
                labelled(&format!("`{}`", algorithm.name), self.summaries.of(&algorithm.name)),
                self.page_link(&algorithm.name),
            ]),
        );
        // What a constant builds is built once, so that it is the same instance wherever it is used.
        if let (AlgorithmKind::Constant(_), Some((_, true)), [], true) =
            (&algorithm.kind, &result, &names[..], body.uses_scope)
        {
            let key = name.to_string();
            let function = quote! {
                #doc
                pub fn #name #generics(#scope) #output {
                    fn body #rest
                    scope.constant(#key, |scope| body(scope).to_value())
                }
            };
            return (function, true);
        }
        if !self.analysis.guarded_algorithms.contains(&id) {
            return (quote!(#doc pub fn #name #rest), body.uses_scope);
        }
        let passed = body.uses_scope.then(|| quote!(scope,));
        let call = quote!(body(#passed #(#names),*));
        let guarded = match (&result, &holders[..]) {
            (None, _) => {
                let unchanged = changed.iter().map(|&index| &names[index]);
                quote!(nested(|| Some(#call)).unwrap_or((#(#unchanged,)*)))
            }
            // The result for one instance can be remembered.
            (Some(result), [(Repr::Entity(_) | Repr::Select(_), _)]) => {
                let name = &names[0];
                let memoised = memoised(
                    &quote!(#name),
                    body.uses_scope,
                    quote!(body(#passed value.convert())),
                );
                let call = if result.1 { call } else { quote!(Some(#call)) };
                let either =
                    quote!(match #name { Some(#name) => #memoised, None => nested(|| #call) });
                if result.1 { either } else { quote!(Option::<Logical>::into(#either)) }
            }
            (Some((_, true)), _) => quote!(nested(|| #call)),
            (Some(_), _) => quote!(nested(|| Some(#call)).into()),
        };
        let function = quote! {
            #doc
            pub fn #name #generics(#scope #(#names: #types),*) #output {
                fn body #rest
                #guarded
            }
        };
        (function, body.uses_scope)
    }
}

/// Evaluates `value`, an expression on `value`, for `argument` under the runtime's memos.
pub fn memoised(argument: &TokenStream, uses_scope: bool, value: TokenStream) -> TokenStream {
    if uses_scope {
        quote!(constructed(#argument, |scope, value| #value.to_value()))
    } else {
        quote!(recursive(#argument, |_, value| #value.to_value()))
    }
}

impl Body<'_> {
    /// The local variables and the statements of an algorithm.
    pub fn statements(&mut self, id: AlgorithmId, is_tail: bool) -> TokenStream {
        let schema = self.emitter.schema;
        self.algorithm = Some(id);
        let mut tokens = TokenStream::new();
        for &parameter in &schema[id].parameters {
            if schema[parameter].is_assigned_by_index
                && matches!(self.variable_holder(parameter).0, Repr::Aggregate(..))
            {
                let (scope, name) = (self.scope(), &self.variables[&parameter]);
                tokens.extend(quote!(#name = #name.copied(#scope);));
            }
        }
        tokens.extend(self.locals(id));
        tokens.extend(self.block(&schema[id].body, is_tail));
        tokens
    }
}
