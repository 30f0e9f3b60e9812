//! Warnings of what ISO 10303-11 forbids, but what can still be translated as it is written.

use super::Resolver;
use crate::{
    diagnostic::Span,
    model::{AggregateKind, AttributeId, AttributeKind, EntityId, Named, Shape, Type, TypeId},
    syntax::ast,
};

impl Resolver<'_> {
    pub(super) fn check_conformity(&mut self) {
        for id in self.schema.attribute_ids() {
            let source = self.attribute_sources[id.0];
            let span = source.name.name.span;
            if !matches!(source.kind, ast::AttributeKind::Derived(_)) {
                self.check_bounds(&self.schema[id].ty.clone(), span);
            }
            self.check_redeclaration(id, span);
            if let ast::AttributeKind::Inverse { attribute, .. } = &source.kind {
                self.check_inverse(id, attribute);
            }
        }
        for id in self.schema.type_ids() {
            if let crate::model::Underlying::Type(ty) = &self.schema[id].underlying {
                self.check_bounds(&ty.clone(), self.type_sources[id.0].name.span);
            }
        }
    }

    fn check_bounds(&mut self, ty: &Type, span: Span) {
        let Type::Aggregate(aggregate) = ty else { return };
        let is_array = aggregate.kind == AggregateKind::Array;
        match aggregate.constant_bounds() {
            _ if is_array && (aggregate.lower.is_none() || aggregate.upper.is_none()) => {
                self.warn(span, "an ARRAY must have both bounds; this one may have any size");
            }
            (Some(lower), Some(upper)) if lower > upper => {
                self.warn(
                    span,
                    format!("the lower bound {lower} is above the upper bound {upper}"),
                );
            }
            (Some(lower @ ..0), _) if !is_array => {
                self.warn(span, format!("the lower bound {lower} is negative, and counts as 0"));
            }
            _ => {}
        }
        self.check_bounds(&aggregate.element, span);
    }

    fn check_redeclaration(&mut self, id: AttributeId, span: Span) {
        let schema = &self.schema;
        let (attribute, origin) = (&schema[id], &schema[schema[id].origin]);
        let (name, owner) = (&origin.name, &schema[origin.entity].name);
        let message = match (&origin.kind, &attribute.kind) {
            (
                AttributeKind::Explicit { optional: false },
                AttributeKind::Explicit { optional: true },
            ) => {
                format!(
                    "`{name}` is mandatory in `{owner}`, so it cannot be redeclared as OPTIONAL"
                )
            }
            _ if !self.may_specialise(&attribute.ty, &origin.ty) => {
                let (old, new) = (schema.describe(&origin.ty), schema.describe(&attribute.ty));
                format!("`{name}` is {old} in `{owner}`, and {new} does not specialise that")
            }
            _ => return,
        };
        self.warn(span, message);
    }

    /// Of two entities, one instance may be both, so only a supertype is plainly no specialisation.
    fn may_specialise(&self, narrow: &Type, wide: &Type) -> bool {
        match (self.schema.shape(narrow), self.schema.shape(wide)) {
            (Shape::Entity(narrow), Shape::Entity(wide)) => {
                narrow == wide || !self.schema.is_subtype(wide, narrow)
            }
            (Shape::Enumeration(narrow, _), Shape::Enumeration(wide, _)) => {
                self.are_related(narrow, wide)
            }
            (Shape::Aggregate(narrow), Shape::Aggregate(wide)) => {
                self.may_specialise(&narrow.element, &wide.element)
            }
            (Shape::Real | Shape::Number, Shape::Integer) | (Shape::Logical, Shape::Boolean) => {
                false
            }
            _ => self.is_compatible(narrow, wide),
        }
    }

    fn check_inverse(&mut self, id: AttributeId, name: &ast::Name) {
        let (schema, entity) = (&self.schema, self.schema[id].entity);
        let AttributeKind::Inverse(role) = schema[id].kind else { return };
        let ty = &schema[schema[role].attribute].ty;
        if !self.may_hold_instances(ty, &mut Vec::new()) {
            let (ty, entity) = (schema.describe(ty), &schema[entity].name);
            self.warn(
                name.span,
                format!("`{}` is {ty}, so it cannot refer to `{entity}`", name.text),
            );
        }
    }

    fn may_hold_instances(&self, ty: &Type, seen: &mut Vec<TypeId>) -> bool {
        match self.schema.shape(ty) {
            Shape::Aggregate(aggregate) => self.may_hold_instances(&aggregate.element, seen),
            Shape::Select(id, _) if seen.contains(&id) => false,
            Shape::Select(id, members) => {
                seen.push(id);
                members.iter().any(|&member| self.may_hold_instances(&member.into(), seen))
            }
            shape => matches!(shape, Shape::Entity(_) | Shape::Generic | Shape::Indeterminate),
        }
    }

    /// Warns if `entity` inherits an attribute of this name from two entities.
    pub(super) fn check_ambiguity(&mut self, entity: EntityId, name: &ast::Name) {
        let schema = &self.schema;
        let Some(chosen) = schema.find_attribute(entity, &name.text) else { return };
        let namesakes = self.attributes.get(&name.key()).into_iter().flatten();
        let mut inherited =
            namesakes.filter(|&&other| schema.is_subtype(entity, schema[other].entity));
        let rival = inherited.find(|&&other| {
            schema[other].origin != schema[chosen].origin
                && !schema.is_subtype(schema[chosen].entity, schema[other].entity)
        });
        let Some(&rival) = rival else { return };
        let [chosen, rival] =
            [chosen, rival].map(|attribute| &schema[schema[attribute].entity].name);
        let message = format!(
            "`{0}` is inherited from both `{rival}` and `{chosen}`; it is taken as `\\{chosen}.{0}`",
            name.text
        );
        self.warn(name.span, message);
    }

    /// Warns of a comparison between items of two enumerations.
    pub(super) fn check_comparison(&mut self, left: &Type, right: &Type, span: Span) {
        if let (Shape::Enumeration(left, _), Shape::Enumeration(right, _)) =
            (self.schema.shape(left), self.schema.shape(right))
            && !self.are_related(left, right)
        {
            let [left, right] = [left, right].map(|id| &self.schema[id].name);
            let message =
                format!("`{left}` and `{right}` are unrelated; their items are compared by name");
            self.warn(span, message);
        }
    }

    /// Whether two enumerations are `BASED_ON` the same one, at any depth.
    fn are_related(&self, left: TypeId, right: TypeId) -> bool {
        let base = |&id: &TypeId| {
            let name = self.type_sources[id.0].based_on.as_ref()?;
            let scope = self.symbols.home(Named::Type(id).into());
            match self.symbols.find(scope, &name.key())?.to_named()? {
                Named::Type(base) => Some(base),
                Named::Entity(_) => None,
            }
        };
        let root =
            |id: TypeId| std::iter::successors(Some(id), base).take(self.schema.types.len()).last();
        root(left) == root(right)
    }
}
