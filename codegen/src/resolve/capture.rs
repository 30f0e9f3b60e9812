//! The variables that a nested algorithm reads of those around it. They become further parameters.

use super::{Resolver, Scope, Symbol};
use crate::{
    model::{AggregateKind, AlgorithmId, Expression, Kind, Type, VariableKind},
    syntax::ast,
};

#[derive(Clone)]
pub struct Capture {
    /// The algorithm that declares the variable.
    owner: AlgorithmId,
    name: ast::Name,
    ty: Type,
}

/// The key under which a variable stays in reach, even where another has its name.
pub fn key(owner: AlgorithmId, name: &str) -> String {
    format!("{}.{}", owner.0, name.to_ascii_uppercase())
}

pub fn declares(algorithm: &ast::Algorithm, key: &str) -> bool {
    algorithm.parameters.iter().chain(&algorithm.locals).any(|variable| variable.name.key() == key)
}

impl<'a> Resolver<'a> {
    pub(super) fn source_of(&self, scope: Scope) -> Option<&'a ast::Algorithm> {
        if let Scope::Algorithm(id) = scope { Some(self.algorithm_sources[id.0]) } else { None }
    }

    /// The algorithms within one all capture the same variables, so that each can call the others.
    pub(super) fn find_captures(&mut self, id: AlgorithmId) {
        let Scope::Algorithm(outer) = self.symbols.home(Symbol::Algorithm(id)) else { return };
        let source = self.algorithm_sources[outer.0];
        let mut captures = self.captures(outer).to_vec();
        self.enter(Symbol::Algorithm(outer));
        for variable in source.parameters.iter().chain(&source.locals) {
            if self.is_named_within(source, &variable.name) {
                let ty = self.signature_type(&variable.ty);
                captures.push(Capture { owner: outer, name: variable.name.clone(), ty });
            }
        }
        if let ast::AlgorithmKind::Rule { entities, .. } = &source.kind {
            for name in entities {
                if let Some(entity) =
                    self.entity(name).filter(|_| self.is_named_within(source, name))
                {
                    let ty = Type::aggregate(AggregateKind::Set, Type::Entity(entity));
                    captures.push(Capture { owner: outer, name: name.clone(), ty });
                }
            }
        }
        self.captures.insert(id, captures);
    }

    /// Goes by the words of the text. One that is no use of the variable only costs a parameter.
    fn is_named_within(&self, outer: &ast::Algorithm, name: &ast::Name) -> bool {
        outer.declarations.iter().any(|declaration| {
            let ast::Declaration::Algorithm(nested) = declaration else { return false };
            let text = self.input.texts.at(nested.span);
            let mut words =
                text.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_');
            !declares(nested, &name.key())
                && words.any(|word| word.eq_ignore_ascii_case(&name.text))
        })
    }

    pub(super) fn captures(&self, id: AlgorithmId) -> &[Capture] {
        self.captures.get(&id).map_or(&[], Vec::as_slice)
    }

    pub(super) fn declare_captures(&mut self, id: AlgorithmId) {
        for Capture { name, ty, .. } in self.captures(id).to_vec() {
            let parameter = self.new_variable(&name, ty, VariableKind::Captured);
            self.schema[id].parameters.push(parameter);
        }
    }

    /// Brings them into scope, outermost first, as a nearer name hides a farther one.
    pub(super) fn bind_captures(&mut self, id: AlgorithmId) {
        let (captures, parameters) = (self.captures(id).to_vec(), &self.schema[id].parameters);
        let parameters = &parameters[parameters.len() - captures.len()..];
        for (Capture { owner, name, ty }, &parameter) in captures.into_iter().zip(parameters) {
            let value = Expression::new(Kind::Variable(parameter), ty);
            let is_hidden = (self.symbols.outwards(Scope::Algorithm(id)))
                .take_while(|&scope| scope != Scope::Algorithm(owner))
                .any(|scope| self.symbols.get(scope, &name.key()).is_some());
            if !is_hidden {
                self.context.bindings.push((name.key(), value.clone()));
            }
            self.context.bindings.push((key(owner, &name.text), value));
        }
    }

    /// What a call passes after its arguments. A local variable that is not yet declared is `?`.
    pub(super) fn captured_arguments(&self, callee: AlgorithmId) -> Vec<Expression> {
        let value = |capture: &Capture| self.binding(&key(capture.owner, &capture.name.text));
        let values = self.captures(callee).iter().map(value);
        values.map(|value| value.unwrap_or(Expression::INDETERMINATE)).collect()
    }
}
