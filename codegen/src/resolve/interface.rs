//! `USE FROM` and `REFERENCE FROM`, and the one set of names that all schemas of a file end with.

use std::collections::HashSet;

use super::{Resolver, Scope, Symbol};
use crate::{model::Named, syntax::ast};

impl Resolver<'_> {
    pub(super) fn import(&mut self) {
        let mut interfaces = Vec::new();
        for (index, schema) in self.schemas.iter().enumerate() {
            for interface in &schema.interfaces {
                let name = &interface.schema;
                match self.find_schema(&name.text) {
                    Some(from) => interfaces.push((from, Scope::Schema(index), interface)),
                    None => {
                        let advice = "add it, or give a long form";
                        self.error(
                            name.span,
                            format!("schema `{}` is not in this file: {advice}", name.text),
                        );
                    }
                }
            }
        }
        // What a schema imports may be imported from it, in whatever order the schemas stand.
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for &(from, to, interface) in &interfaces {
                for (key, symbol) in self.offered(from, interface) {
                    has_grown |= self.symbols.get(to, &key).is_none();
                    self.symbols.bind(to, key, symbol);
                }
            }
        }
        for (from, to, interface) in interfaces {
            self.check_interface(from, to, interface);
        }
    }

    /// What an interface brings in, each under the name that it gets.
    fn offered(&self, from: Scope, interface: &ast::Interface) -> Vec<(String, Symbol)> {
        if interface.imports.is_empty() {
            return self.symbols.all_in(from).map(|(key, symbol)| (key.clone(), *symbol)).collect();
        }
        let imported = |(name, alias): &(ast::Name, Option<ast::Name>)| {
            Some((alias.as_ref().unwrap_or(name).key(), self.symbols.get(from, &name.key())?))
        };
        interface.imports.iter().filter_map(imported).collect()
    }

    fn check_interface(&mut self, from: Scope, to: Scope, interface: &ast::Interface) {
        self.context.scope = from;
        for (name, alias) in &interface.imports {
            let new_name = alias.as_ref().unwrap_or(name);
            match self.used_symbol(name) {
                Some(symbol) => self.bind(new_name, to, symbol),
                None => _ = self.undeclared(name),
            }
        }
        if interface.imports.is_empty() {
            for (key, symbol) in self.offered(from, interface) {
                if self.symbols.get(to, &key) != Some(symbol) {
                    let message =
                        format!("`{key}` is not imported, as this schema has another of that name");
                    self.warn(interface.schema.span, message);
                }
            }
        }
    }

    /// Entities and types share the tables, wherever they are declared. Of several with one name,
    /// that which the top schema sees keeps it, and the others get their scope's name before it.
    pub(super) fn name_apart(&mut self) {
        let top = Scope::Schema(self.top);
        let key = |named: Named| self.schema.name_of(named).to_ascii_uppercase();
        let (seen, unseen): (Vec<Named>, Vec<Named>) = (self.schema.declared())
            .partition(|&named| self.symbols.get(top, &key(named)) == Some(named.into()));
        let mut taken: HashSet<String> = seen.iter().map(|&named| key(named)).collect();

        let interfaces = self.schemas.iter().flat_map(|schema| &schema.interfaces);
        for alias in
            interfaces.flat_map(|interface| &interface.imports).flat_map(|(_, alias)| alias)
        {
            if let Some(named) = self.symbols.get(top, &alias.key()).and_then(Symbol::to_named)
                && unseen.contains(&named)
                && taken.insert(alias.key())
            {
                self.schema.imported_as.entry(named).or_insert_with(|| alias.text.clone());
            }
        }
        for named in unseen {
            let mut name = self.schema.name_of(named).to_owned();
            while !taken.insert(name.to_ascii_uppercase()) {
                name = format!("{}_{name}", self.scope_name(self.symbols.home(named.into())));
            }
            match named {
                Named::Entity(id) => self.schema[id].name = name,
                Named::Type(id) => self.schema[id].name = name,
            }
        }
    }
}
