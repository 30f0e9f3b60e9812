//! Bounds and widths: constants for the tables, or else code that the validator runs.

use super::{Resolver, Scope, Symbol, rule::where_rule};
use crate::{
    model::{
        AggregateKind, AlgorithmId, Bound, BoundId, Expression, Kind, Operator, Type, WhereRule,
    },
    syntax::ast::{self, ExpressionKind as Source},
};

impl Resolver<'_> {
    /// The bounds of an aggregate that files hold. `owner` names its attribute or defined type.
    pub(super) fn stored_bounds(
        &mut self,
        aggregate: &ast::AggregateType,
        owner: &str,
    ) -> [Option<Expression>; 2] {
        let Some((lower, upper)) = &aggregate.bounds else { return [None, None] };
        // The size of an array follows from both bounds, so the tables hold both or neither.
        let is_floating =
            aggregate.kind == AggregateKind::Array && self.constant_bound(lower).is_none();
        let first = Expression::new(Kind::Integer(is_floating.into()), Type::Integer);
        [(lower, "lower", first), (upper, "upper", Expression::INDETERMINATE)].map(
            |(source, end, open)| {
                let constant = self.constant_bound(source).filter(|_| !is_floating);
                let is_open = matches!(source.kind, Source::Indeterminate);
                let name = format!("{owner}_{end}_bound");
                constant.or_else(|| (!is_open).then(|| self.varying_bound(source, name, open)))
            },
        )
    }

    pub(super) fn constant_bound(&mut self, source: &ast::Expression) -> Option<Expression> {
        Some(Expression::new(Kind::Integer(self.constant(source)?), Type::Integer))
    }

    /// It is `open` until all attributes and functions are known.
    fn varying_bound(
        &mut self,
        source: &ast::Expression,
        name: String,
        open: Expression,
    ) -> Expression {
        let (owner, entity, instance) = match self.context.this {
            Some(Type::Entity(id)) => {
                (Symbol::Entity(id), Some(id), Expression::new(Kind::This, Type::Entity(id)))
            }
            Some(Type::Defined(id)) => (Symbol::Type(id), None, Expression::INDETERMINATE),
            _ => unreachable!("only entities and types declare what files hold"),
        };
        let words: Vec<&str> = self.input.texts.at(source.span).split_whitespace().collect();
        let id = BoundId(self.schema.bounds.len());
        self.schema.bounds.push(Bound { name, text: words.join(" "), entity, value: open });
        self.bound_sources.push((source.clone(), owner));
        Expression::new(Kind::Bound(id, instance.into()), Type::Integer)
    }

    pub(super) fn define_bounds(&mut self) {
        for (index, (source, owner)) in std::mem::take(&mut self.bound_sources).iter().enumerate() {
            self.enter(*owner);
            // The bound of a type cannot depend on the value that it bounds.
            self.context.this.take_if(|this| matches!(this, Type::Defined(_)));
            let known = self.diagnostics.len();
            let value = self.integer(source);
            let faults = &mut self.diagnostics[known..];
            // A type is of use without its bound, so a defect there need not block the schema.
            if matches!(owner, Symbol::Type(_)) && faults.iter().any(|fault| fault.is_error) {
                for fault in faults {
                    (fault.is_error, fault.help) =
                        (false, Some("the bound is left open".to_owned()));
                }
            } else {
                self.schema.bounds[index].value = value;
            }
        }
    }

    /// The rule that checks a width which is not constant.
    pub(super) fn width_rule(
        &mut self,
        label: String,
        value: ast::Expression,
        ty: &ast::Type,
    ) -> Option<WhereRule> {
        let (function, ast::Width { width, fixed }) = match ty {
            ast::Type::String(Some(width)) => ("LENGTH", width),
            ast::Type::Binary(Some(width)) => ("BLENGTH", width),
            _ => return None,
        };
        if self.constant(width).is_some() {
            return None;
        }
        let span = width.span;
        let function = ast::Name { text: function.to_owned(), span };
        let length = ast::Expression { kind: Source::Call(function, vec![value]), span };
        let operator = if *fixed { Operator::Equal } else { Operator::LessOrEqual };
        Some(where_rule(label, Some(self.binary(operator, &length, width, span))))
    }

    /// The value of an integer expression made of literals and constants.
    pub(super) fn constant(&mut self, expression: &ast::Expression) -> Option<i64> {
        match &expression.kind {
            Source::Integer(number) => Some(*number),
            Source::Negate(inner) => self.constant(inner)?.checked_neg(),
            Source::Binary(operator, left, right) => {
                fold(*operator, self.constant(left)?, self.constant(right)?)
            }
            Source::Name(name) if !self.hides_constant(name) => match self.symbol(name)? {
                Symbol::Algorithm(id) => self.value_of_constant(id),
                _ => None,
            },
            _ => None,
        }
    }

    fn value_of_constant(&mut self, id: AlgorithmId) -> Option<i64> {
        if let Some(&known) = self.constants.get(&id) {
            return known;
        }
        // This ends constants that are defined in a cycle.
        self.constants.insert(id, None);
        let value = self.within_constant(id, Self::constant)?;
        self.constants.insert(id, value);
        value
    }

    /// Applies `resolve` to the definition of a constant. `None` if `id` is another algorithm.
    pub(super) fn within_constant<T>(
        &mut self,
        id: AlgorithmId,
        resolve: impl FnOnce(&mut Self, &ast::Expression) -> T,
    ) -> Option<T> {
        let source = self.algorithm_sources[id.0];
        let (ast::AlgorithmKind::Constant(_), [ast::Statement::Return(_, Some(value))]) =
            (&source.kind, &source.body[..])
        else {
            return None;
        };
        let outer = std::mem::take(&mut self.context);
        (self.context.scope, self.context.inlined) = (Scope::Algorithm(id), outer.inlined + 1);
        let result = resolve(self, value);
        self.context = outer;
        Some(result)
    }

    /// Whether the name is that of an attribute or a variable here. Those may not be defined yet.
    fn hides_constant(&self, name: &ast::Name) -> bool {
        let key = name.key();
        if let Some(Type::Entity(id)) = self.context.this {
            let lineage = self.schema[id].lineage.iter().map(|owner| self.entity_sources[owner.0]);
            let mut names =
                lineage.flat_map(|owner| &owner.attributes).map(|attribute| &attribute.name);
            if names.any(|name| name.renamed.as_ref().unwrap_or(&name.name).key() == key) {
                return true;
            }
        }
        let nearer = (self.symbols.outwards(self.context.scope))
            .take_while(|&scope| self.symbols.get(scope, &key).is_none());
        nearer
            .filter_map(|scope| self.source_of(scope))
            .any(|source| super::capture::declares(source, &key))
    }
}

/// As the runtime computes it: `DIV` rounds down, and `MOD` has the sign of its divisor.
fn fold(operator: Operator, left: i64, right: i64) -> Option<i64> {
    let modulo = || left.checked_rem(right)?.checked_add(right)?.checked_rem(right);
    match operator {
        Operator::Add => left.checked_add(right),
        Operator::Subtract => left.checked_sub(right),
        Operator::Multiply => left.checked_mul(right),
        Operator::Div => left.checked_sub(modulo()?)?.checked_div(right),
        Operator::Mod => modulo(),
        Operator::Power => left.checked_pow(right.try_into().ok()?),
        _ => None,
    }
}
