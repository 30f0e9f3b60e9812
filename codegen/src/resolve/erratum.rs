//! Attaches errata to the rules that they correct.

use super::{Resolver, Scope, Symbol};
use crate::{
    Erratum,
    diagnostic::Span,
    model::Correction,
    syntax::{self, ast},
};

impl Resolver<'_> {
    pub(super) fn correct(&mut self, erratum: &Erratum, source: &ast::Schema) {
        match self.attach(erratum) {
            Ok(()) => {}
            Err(cause) if erratum.is_inherited => {
                self.schema.lapsed_errata.push((erratum.name.clone(), cause));
            }
            Err(cause) => {
                let message = format!("erratum `{}` does not match: {cause}", erratum.name);
                self.error(source.name.span, message);
            }
        }
    }

    fn attach(&mut self, erratum: &Erratum) -> Result<(), String> {
        let Erratum { rule, declaration, defect, .. } = erratum;
        let span = self.span_of(self.lookup(declaration)?);
        if !squeeze(self.input.texts.at(span)).contains(&squeeze(defect)) {
            return Err(format!("`{declaration}` does not contain `{defect}`"));
        }

        let (owner, label) = rule.split_once('.').unwrap_or((rule, ""));
        let owner = self.lookup(owner)?;
        self.enter(owner);
        // These diagnostics point into the erratum, so they cannot join the schema's.
        let known = self.diagnostics.len();
        let condition =
            syntax::parse_expression(&erratum.condition).map_err(|error| error.message)?;
        let condition = self.condition(&condition);
        if let Some(fault) = self.diagnostics.drain(known..).next() {
            return Err(fault.message);
        }

        let rules = match owner {
            Symbol::Entity(id) => &mut self.schema[id].where_rules,
            Symbol::Type(id) => &mut self.schema[id].where_rules,
            Symbol::Algorithm(_) => return Err("it must name a rule of an entity or a type".into()),
        };
        let found = rules.iter_mut().find(|rule| rule.label.eq_ignore_ascii_case(label));
        found.ok_or_else(|| format!("there is no rule `{rule}`"))?.corrections.push(Correction {
            erratum: erratum.name.clone(),
            reason: erratum.reason.clone(),
            condition,
        });
        Ok(())
    }

    fn lookup(&self, name: &str) -> Result<Symbol, String> {
        let found = self.symbols.find(Scope::Schema(self.top), &name.to_ascii_uppercase());
        found.ok_or_else(|| format!("`{name}` is not declared"))
    }

    fn span_of(&self, symbol: Symbol) -> Span {
        match symbol {
            Symbol::Entity(id) => self.entity_sources[id.0].span,
            Symbol::Type(id) => self.type_sources[id.0].span,
            Symbol::Algorithm(id) => self.algorithm_sources[id.0].span,
        }
    }
}

/// The text without what EXPRESS ignores: spacing and case.
fn squeeze(text: &str) -> String {
    text.split_whitespace().collect::<String>().to_ascii_uppercase()
}
