//! Defined types, and types wherever they are written.

use std::sync::Arc;

use super::{Resolver, Symbol};
use crate::{
    model::{AggregateType, Expression, Named, Type, TypeId, Underlying, Width},
    syntax::ast,
};

/// The most defined types in a row of which each is built on the next.
const LONGEST_DEFINITION: usize = 256;

impl Resolver<'_> {
    pub(super) fn define_types(&mut self) {
        for id in self.schema.type_ids() {
            let source = self.type_sources[id.0];
            self.enter(Symbol::Type(id));
            self.schema[id].underlying = match &source.underlying {
                ast::Underlying::Type(ty) => {
                    Underlying::Type(self.stored_type(ty, &source.name.text))
                }
                ast::Underlying::Enumeration(items) => {
                    self.reject_repeats(items, "item");
                    Underlying::Enumeration(items.iter().map(|item| item.text.clone()).collect())
                }
                ast::Underlying::Select(members) => Underlying::Select(
                    members.iter().filter_map(|member| self.named(member)).collect(),
                ),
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
        let message = if let Some(end) = chain[1..].iter().position(|&link| link == id) {
            let names: Vec<&str> =
                chain[..end + 2].iter().map(|&link| self.schema[link].name.as_str()).collect();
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
            let kind = |ty: TypeId| std::mem::discriminant(&self.schema[ty].underlying);
            let kinds: Vec<_> = self.schema.type_ids().map(kind).collect();
            self.enter(Symbol::Type(id));
            match self.named(name) {
                Some(Named::Type(base)) if kinds[base.0] == kinds[id.0] => {
                    if !self.type_sources[base.0].is_extensible {
                        let message = format!(
                            "`{}` is not EXTENSIBLE, but is extended all the same",
                            name.text
                        );
                        self.warn(name.span, message);
                    }
                    pairs.push((base, id));
                }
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
            let new: Vec<T> = from.iter().filter(|item| !to.contains(item)).cloned().collect();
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

    /// The type of what files hold. `owner` names its attribute or defined type.
    pub(super) fn stored_type(&mut self, ty: &ast::Type, owner: &str) -> Type {
        self.reject_varying_element_width(ty);
        self.any_type(ty, &|resolver, aggregate| resolver.stored_bounds(aggregate, owner))
    }

    /// The type that a caller sees. A bound that is not constant is left to the value.
    pub(super) fn signature_type(&mut self, ty: &ast::Type) -> Type {
        self.any_type(ty, &|resolver, aggregate| {
            each_bound(aggregate, |bound| resolver.constant_bound(bound))
        })
    }

    /// The type of a variable, whose bounds may be any expression.
    pub(super) fn variable_type(&mut self, ty: &ast::Type) -> Type {
        self.any_type(ty, &|resolver, aggregate| {
            each_bound(aggregate, |bound| {
                resolver.constant_bound(bound).or_else(|| Some(resolver.integer(bound)))
            })
        })
    }

    fn any_type(
        &mut self,
        ty: &ast::Type,
        bounds: &dyn Fn(&mut Self, &ast::AggregateType) -> [Option<Expression>; 2],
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
                let [lower, upper] = bounds(self, aggregate);
                Type::Aggregate(Arc::new(AggregateType {
                    kind: aggregate.kind,
                    lower,
                    upper,
                    optional: aggregate.optional,
                    unique: aggregate.unique,
                    element: self.any_type(&aggregate.element, bounds),
                }))
            }
        }
    }

    /// `None` also for one that is not constant, which a rule checks.
    fn width(&mut self, width: Option<&ast::Width>) -> Option<Width> {
        let ast::Width { width, fixed } = width?;
        let number = u32::try_from(self.constant(width)?).ok();
        if number.is_none() {
            self.error(width.span, format!("a width must be from 0 to {}", u32::MAX));
        }
        Some(Width { width: number?, fixed: *fixed })
    }

    fn reject_varying_element_width(&mut self, mut ty: &ast::Type) {
        while let ast::Type::Aggregate(aggregate) = ty {
            ty = &aggregate.element;
            if let ast::Type::String(Some(width)) | ast::Type::Binary(Some(width)) = ty
                && self.constant(&width.width).is_none()
            {
                self.error(width.width.span, "the width of an element must be constant");
            }
        }
    }
}

fn each_bound(
    aggregate: &ast::AggregateType,
    resolve: impl FnMut(&ast::Expression) -> Option<Expression>,
) -> [Option<Expression>; 2] {
    aggregate.bounds.as_ref().map_or([None, None], |(lower, upper)| [lower, upper].map(resolve))
}

fn has_repeat(chain: &[TypeId]) -> bool {
    chain.split_last().is_some_and(|(last, rest)| rest.contains(last))
}
