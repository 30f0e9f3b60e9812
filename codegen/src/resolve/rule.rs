//! `WHERE` and `UNIQUE` rules, and skipping what is defective.

use super::{Resolver, Symbol, advice};
use crate::{
    model::{EntityId, Expression, Kind, Type, UniqueRule, WhereRule},
    syntax::ast,
};

impl Resolver<'_> {
    /// `owner` is the name of the entity, type or global rule.
    pub(super) fn where_rules(
        &mut self,
        owner: &ast::Name,
        rules: &[ast::WhereRule],
    ) -> Vec<WhereRule> {
        self.reject_repeats(rules.iter().filter_map(|rule| rule.label.as_ref()), "rule");
        let rule = |(label, rule): (String, &ast::WhereRule)| {
            let condition = self.unless_skipped(format!("{}.{label}", owner.text), |resolver| {
                match &rule.condition {
                    Ok(condition) => resolver.condition(condition),
                    Err(error) => resolver.error(error.span, &error.message),
                }
            });
            where_rule(label, condition)
        };
        where_labels(rules).zip(rules).map(rule).collect()
    }

    pub(super) fn define_unique_rules(&mut self, id: EntityId) {
        let source = self.entity_sources[id.0];
        self.reject_repeats(
            source.unique_rules.iter().filter_map(|rule| rule.label.as_ref()),
            "rule",
        );
        for (index, rule) in source.unique_rules.iter().enumerate() {
            let label = label(rule.label.as_ref(), "UNIQUE", index);
            let key = self.unless_skipped(format!("{}.{label}", source.name.text), |resolver| {
                rule.attributes.iter().filter_map(|name| resolver.key_part(id, name)).collect()
            });
            match key {
                Some(key) => self.schema[id].unique_rules.push(UniqueRule { label, key }),
                // Without a key, it is reported as any other skipped rule is.
                None => self.schema[id].where_rules.push(where_rule(label, None)),
            }
        }
    }

    fn key_part(&mut self, entity: EntityId, name: &ast::AttributeName) -> Option<Expression> {
        let attribute = self.qualified_attribute(entity, name)?;
        let this = Expression::new(Kind::This, Type::Entity(entity));
        Some(self.read(this, vec![attribute]))
    }

    pub(super) fn define_type_rules(&mut self) {
        for id in self.schema.type_ids() {
            let source = self.type_sources[id.0];
            self.enter(Symbol::Type(id));
            let mut rules = self.where_rules(&source.name, &source.where_rules);
            if let ast::Underlying::Type(ty) = &source.underlying {
                let this =
                    ast::Expression { kind: ast::ExpressionKind::This, span: source.name.span };
                rules.extend(self.width_rule("Width".to_owned(), this, ty));
            }
            self.schema[id].where_rules = rules;
        }
    }

    /// What `translate` gives, unless the caller skips `name`. Its errors say how to skip it.
    pub(super) fn unless_skipped<T>(
        &mut self,
        name: String,
        translate: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        let known = self.diagnostics.len();
        let result = (!self.is_skipped(&name)).then(|| translate(self));
        for error in self.diagnostics[known..].iter_mut().filter(|diagnostic| diagnostic.is_error) {
            error.help.get_or_insert_with(|| {
                format!(
                    "`--skip-rule {name}`, or `Options::skipped_rules`, leaves this untranslated"
                )
            });
        }
        self.skippable.push(name);
        result
    }

    fn is_skipped(&self, name: &str) -> bool {
        self.input.skipped_rules.iter().any(|skipped| skipped.eq_ignore_ascii_case(name))
    }

    /// Whether the caller skips each condition of a global rule, so that nothing needs its statements.
    pub(super) fn are_all_skipped(&self, owner: &ast::Name, rules: &[ast::WhereRule]) -> bool {
        where_labels(rules).all(|label| self.is_skipped(&format!("{}.{label}", owner.text)))
    }

    pub(super) fn check_skipped_rules(&mut self) {
        for name in &self.input.skipped_rules {
            if !self.skippable.iter().any(|known| known.eq_ignore_ascii_case(name)) {
                let advice = advice(name, self.skippable.iter().map(String::as_str));
                let span = self.schemas[self.top].name.span;
                self.error(span, format!("there is no rule `{name}` to skip{advice}"));
            }
        }
    }
}

/// A rule without a condition is one that is skipped.
pub fn where_rule(label: String, condition: Option<Expression>) -> WhereRule {
    let condition = condition.unwrap_or(Expression::UNTRANSLATED);
    WhereRule { label, condition, corrections: Vec::new() }
}

pub fn where_labels(rules: &[ast::WhereRule]) -> impl Iterator<Item = String> {
    rules.iter().enumerate().map(|(index, rule)| label(rule.label.as_ref(), "WHERE", index))
}

/// A rule without a label is known by its place in its clause.
fn label(written: Option<&ast::Name>, clause: &str, index: usize) -> String {
    written.map_or_else(|| format!("{clause}{}", index + 1), |name| name.text.clone())
}
