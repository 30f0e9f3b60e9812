//! Defined types, and types wherever they are written.

use std::sync::Arc;

use super::Resolver;
use crate::{
    model::{AggregateType, Named, Type, TypeId, Underlying, Width},
    syntax::ast,
};

/// The most defined types in a row of which each is built on the next.
const LONGEST_DEFINITION: usize = 256;

impl Resolver<'_> {
    pub(super) fn define_types(&mut self) {
        for id in self.schema.type_ids() {
            self.schema[id].underlying = match &self.type_sources[id.0].underlying {
                ast::Underlying::Type(ty) => Underlying::Type(self.declared_type(ty)),
                ast::Underlying::Enumeration(items) => {
                    self.reject_repeats(items, "item");
                    Underlying::Enumeration(items.iter().map(|it| it.text.clone()).collect())
                }
                ast::Underlying::Select(members) => {
                    Underlying::Select(members.iter().filter_map(|it| self.named(it)).collect())
                }
            };
        }
        for id in self.schema.type_ids() {
            self.break_cycle(id);
        }
        self.extend_types();
        for id in self.schema.type_ids() {
            if let Underlying::Enumeration(items) = &self.schema[id].underlying {
                for (index, item) in items.iter().enumerate() {
                    self.items.entry(item.to_ascii_uppercase()).or_default().push((id, index));
                }
            }
        }
    }

    fn break_cycle(&mut self, id: TypeId) {
        let built_on = |id: &TypeId| {
            let Underlying::Type(underlying) = &self.schema[*id].underlying else { return None };
            let mut ty = underlying;
            while let Type::Aggregate(aggregate) = ty {
                ty = &aggregate.element;
            }
            if let Type::Defined(next) = ty { Some(*next) } else { None }
        };
        let chain: Vec<TypeId> =
            std::iter::successors(Some(id), built_on).take(LONGEST_DEFINITION).collect();
        let message = if let Some(end) = chain[1..].iter().position(|&it| it == id) {
            let names: Vec<&str> =
                chain[..end + 2].iter().map(|&it| self.schema[it].name.as_str()).collect();
            format!("these types are defined in a cycle: {}", names.join(" → "))
        } else if chain.len() == LONGEST_DEFINITION && !has_repeat(&chain) {
            format!("this type is built on {LONGEST_DEFINITION} or more others")
        } else {
            return;
        };
        self.error(self.type_sources[id.0].name.span, message);
        self.schema[id].underlying = Underlying::Type(Type::Indeterminate);
    }

    /// `BASED_ON`: a base takes the items of its extensions, and they take the base's own.
    fn extend_types(&mut self) {
        let mut pairs = Vec::new();
        for id in self.schema.type_ids() {
            let Some(name) = &self.type_sources[id.0].based_on else { continue };
            let kind = |it: TypeId| std::mem::discriminant(&self.schema[it].underlying);
            let kinds: Vec<_> = self.schema.type_ids().map(kind).collect();
            match self.named(name) {
                Some(Named::Type(base)) if kinds[base.0] == kinds[id.0] => pairs.push((base, id)),
                Some(_) => _ = self.error(name.span, "a type extends only one of its own kind"),
                None => {}
            }
        }
        let downwards = pairs.clone();
        let upwards = pairs.iter().map(|&(base, extension)| (extension, base)).collect();
        for direction in [downwards, upwards] {
            while direction.iter().filter(|(from, to)| self.add_items(*from, *to)).count() > 0 {}
        }
    }

    fn add_items(&mut self, from: TypeId, to: TypeId) -> bool {
        fn add<T: Clone + PartialEq>(from: &[T], to: &mut Vec<T>) -> bool {
            let new: Vec<T> = from.iter().filter(|it| !to.contains(it)).cloned().collect();
            to.extend_from_slice(&new);
            !new.is_empty()
        }
        let Ok([from, to]) = self.schema.types.get_disjoint_mut([from.0, to.0]) else {
            return false;
        };
        match (&from.underlying, &mut to.underlying) {
            (Underlying::Enumeration(from), Underlying::Enumeration(to)) => add(from, to),
            (Underlying::Select(from), Underlying::Select(to)) => add(from, to),
            _ => false,
        }
    }

    pub(super) fn define_type_rules(&mut self) {
        for id in self.schema.type_ids() {
            self.enter(Some(Type::Defined(id)));
            self.schema[id].where_rules = self.where_rules(&self.type_sources[id.0].where_rules);
        }
    }

    /// The type of an attribute or of a defined type, whose bounds go into static tables.
    pub(super) fn declared_type(&mut self, ty: &ast::Type) -> Type {
        self.any_type(ty, |resolver, bound| resolver.constant_bound(bound))
    }

    /// The type of a variable, whose bounds may be any expression.
    pub(super) fn variable_type(&mut self, ty: &ast::Type) -> Type {
        self.any_type(ty, |resolver, bound| Some(resolver.integer(bound)))
    }

    fn any_type(
        &mut self,
        ty: &ast::Type,
        bound: fn(&mut Self, &ast::Expression) -> Option<crate::model::Expression>,
    ) -> Type {
        match ty {
            ast::Type::Integer => Type::Integer,
            ast::Type::Real => Type::Real,
            ast::Type::Number => Type::Number,
            ast::Type::Boolean => Type::Boolean,
            ast::Type::Logical => Type::Logical,
            ast::Type::String(width) => Type::String(self.width(width.as_ref())),
            ast::Type::Binary(width) => Type::Binary(self.width(width.as_ref())),
            ast::Type::Generic => Type::Generic,
            ast::Type::Named(name) => self.named(name).map_or(Type::Indeterminate, Type::from),
            ast::Type::Aggregate(aggregate) => {
                let bounds = aggregate.bounds.as_ref();
                Type::Aggregate(Arc::new(AggregateType {
                    kind: aggregate.kind,
                    lower: bounds.and_then(|it| bound(self, &it.0)),
                    upper: bounds.and_then(|it| bound(self, &it.1)),
                    optional: aggregate.optional,
                    unique: aggregate.unique,
                    element: self.any_type(&aggregate.element, bound),
                }))
            }
        }
    }

    fn constant_bound(&mut self, bound: &ast::Expression) -> Option<crate::model::Expression> {
        let number = self.constant(bound, 0)?;
        Some(crate::model::Expression::new(crate::model::Kind::Integer(number), Type::Integer))
    }

    fn width(&mut self, width: Option<&ast::Width>) -> Option<Width> {
        let ast::Width { width, fixed } = width?;
        let number = self.constant(width, 0).and_then(|it| u32::try_from(it).ok());
        if number.is_none() {
            self.error(width.span, "a width must be a constant integer that is not negative");
        }
        Some(Width { width: number?, fixed: *fixed })
    }

    /// The value of an integer expression made of literals and constants.
    pub(super) fn constant(&self, expression: &ast::Expression, depth: usize) -> Option<i64> {
        use ast::{ExpressionKind as Kind, Operator};
        match &expression.kind {
            Kind::Integer(number) => Some(*number),
            Kind::Negate(inner) => self.constant(inner, depth)?.checked_neg(),
            Kind::Binary(operator, left, right) => {
                let (left, right) = (self.constant(left, depth)?, self.constant(right, depth)?);
                match operator {
                    Operator::Add => left.checked_add(right),
                    Operator::Subtract => left.checked_sub(right),
                    Operator::Multiply => left.checked_mul(right),
                    _ => None,
                }
            }
            // The depth ends constants that are defined in a cycle.
            Kind::Name(name) if depth < 4 => {
                let super::Symbol::Algorithm(id) = self.symbol(name)? else { return None };
                let source = self.algorithm_sources[id.0].0;
                match (&source.kind, source.body.as_slice()) {
                    (ast::AlgorithmKind::Constant(_), [ast::Statement::Return(_, Some(value))]) => {
                        self.constant(value, depth + 1)
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }
}

fn has_repeat(chain: &[TypeId]) -> bool {
    chain.split_last().is_some_and(|(last, rest)| rest.contains(last))
}
