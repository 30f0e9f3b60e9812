//! Which declaration a name means where.

use std::collections::{BTreeMap, HashMap};

use super::Resolver;
use crate::{
    model::{AlgorithmId, EntityId, Named, TypeId},
    syntax::ast,
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Symbol {
    Entity(EntityId),
    Type(TypeId),
    Algorithm(AlgorithmId),
}

impl Symbol {
    pub fn to_named(self) -> Option<Named> {
        match self {
            Self::Entity(id) => Some(Named::Entity(id)),
            Self::Type(id) => Some(Named::Type(id)),
            Self::Algorithm(_) => None,
        }
    }
}

impl From<Named> for Symbol {
    fn from(named: Named) -> Self {
        match named {
            Named::Entity(id) => Self::Entity(id),
            Named::Type(id) => Self::Type(id),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Scope {
    /// By its place in the file.
    Schema(usize),
    Algorithm(AlgorithmId),
}

impl Default for Scope {
    fn default() -> Self {
        Self::Schema(0)
    }
}

/// All keys are names in upper case.
#[derive(Default)]
pub struct Symbols {
    /// What each scope declares or imports.
    scopes: HashMap<Scope, BTreeMap<String, Symbol>>,
    homes: HashMap<Symbol, Scope>,
    /// The first of each name, for a use that cannot see it by the rules.
    anywhere: HashMap<String, Symbol>,
}

impl Symbols {
    /// Gives `false`, and changes no name, if the scope has another symbol of this one.
    pub fn bind(&mut self, scope: Scope, key: String, symbol: Symbol) -> bool {
        self.homes.entry(symbol).or_insert(scope);
        if matches!(scope, Scope::Schema(_)) || symbol.to_named().is_some() {
            self.anywhere.entry(key.clone()).or_insert(symbol);
        }
        *self.scopes.entry(scope).or_default().entry(key).or_insert(symbol) == symbol
    }

    /// Where it is declared.
    pub fn home(&self, symbol: Symbol) -> Scope {
        self.homes[&symbol]
    }

    /// `scope` and those around it, up to its schema.
    pub fn outwards(&self, scope: Scope) -> impl Iterator<Item = Scope> {
        std::iter::successors(Some(scope), |scope| match *scope {
            Scope::Algorithm(id) => Some(self.home(Symbol::Algorithm(id))),
            Scope::Schema(_) => None,
        })
    }

    pub fn all_in(&self, scope: Scope) -> impl Iterator<Item = (&String, &Symbol)> {
        self.scopes.get(&scope).into_iter().flatten()
    }

    pub fn get(&self, scope: Scope, key: &str) -> Option<Symbol> {
        self.scopes.get(&scope)?.get(key).copied()
    }

    pub fn visible(&self, scope: Scope, key: &str) -> Option<Symbol> {
        self.outwards(scope).find_map(|scope| self.get(scope, key))
    }

    /// What is visible, or else whatever has the name.
    pub fn find(&self, scope: Scope, key: &str) -> Option<Symbol> {
        self.visible(scope, key).or_else(|| self.anywhere.get(key).copied())
    }
}

impl Resolver<'_> {
    pub(super) fn symbol(&self, name: &ast::Name) -> Option<Symbol> {
        self.symbols.find(self.context.scope, &name.key())
    }

    /// [`Resolver::symbol`], with a warning if it should not be visible here.
    pub(super) fn used_symbol(&mut self, name: &ast::Name) -> Option<Symbol> {
        let symbol = self.symbol(name)?;
        if self.symbols.visible(self.context.scope, &name.key()).is_none() {
            let home = self.symbols.home(symbol);
            let cause = match home {
                Scope::Schema(_) => "and is not imported by USE or REFERENCE",
                Scope::Algorithm(_) => "and is local to it",
            };
            let message =
                format!("`{}` is declared in `{}`, {cause}", name.text, self.scope_name(home));
            self.warn(name.span, message);
        }
        Some(symbol)
    }

    pub(super) fn scope_name(&self, scope: Scope) -> &str {
        match scope {
            Scope::Schema(index) => &self.schemas[index].name.text,
            Scope::Algorithm(id) => &self.schema[id].name,
        }
    }

    pub(super) fn find_schema(&self, name: &str) -> Option<Scope> {
        let is_named = |schema: &ast::Schema| schema.name.text.eq_ignore_ascii_case(name);
        self.schemas.iter().position(is_named).map(Scope::Schema)
    }
}
