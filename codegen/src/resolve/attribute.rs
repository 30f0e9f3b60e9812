//! The qualifiers `.attribute` and `\group`.

use super::{Resolver, Symbol, advice};
use crate::{
    model::{AttributeId, EntityId, Expression, Kind, Named, Shape, Type, TypeId},
    syntax::ast,
};

impl Resolver<'_> {
    pub(super) fn attribute(&mut self, base: &ast::Expression, name: &ast::Name) -> Expression {
        if let Some(enumeration) = self.enumeration(base, name) {
            return self.item(enumeration, name);
        }
        let base = self.expression(base);
        let entities: Vec<EntityId> = match self.schema.shape(&base.ty) {
            Shape::Indeterminate => return Expression::INDETERMINATE,
            Shape::Entity(entity) => {
                self.check_ambiguity(entity, name);
                vec![entity]
            }
            Shape::Select(select, _) => (self.schema.leaves(select).into_iter())
                .filter_map(|leaf| if let Named::Entity(id) = leaf { Some(id) } else { None })
                .collect(),
            Shape::Generic => self.schema.entity_ids().collect(),
            _ => Vec::new(),
        };
        let mut candidates = self.candidates(&entities, name);
        if candidates.is_empty() {
            let schema = &self.schema;
            let lineages = entities.iter().flat_map(|&entity| &schema[entity].lineage);
            let known = lineages.flat_map(|&owner| &schema[owner].attributes);
            let advice =
                advice(&name.text, known.map(|&attribute| schema[attribute].name.as_str()));
            let message = format!("{} has no attribute `{}`", schema.describe(&base.ty), name.text);
            // An instance of several entities at once may still have it.
            candidates = self.attributes.get(&name.key()).cloned().unwrap_or_default();
            if candidates.is_empty() {
                return self.error(name.span, message + &advice);
            }
            self.warn(name.span, message + ", so this is `?` unless another entity supplies it");
        }
        self.read(base, candidates)
    }

    /// The attributes called `name` that an instance of one of `entities` may have.
    fn candidates(&self, entities: &[EntityId], name: &ast::Name) -> Vec<AttributeId> {
        let schema = &self.schema;
        let namesakes = self.attributes.get(&name.key()).map_or(&[][..], Vec::as_slice);
        let mut found: Vec<AttributeId> = Vec::new();
        for &entity in entities {
            match schema.find_attribute(entity, &name.text) {
                Some(attribute) => found.push(attribute),
                None => found.extend(
                    namesakes
                        .iter()
                        .filter(|&&namesake| schema.is_subtype(schema[namesake].entity, entity)),
                ),
            }
        }
        found.sort();
        found.dedup();
        if found.len() > 1 {
            // The first declaration reads every redeclaration.
            found = found.iter().map(|&attribute| schema[attribute].origin).collect();
            found.sort();
            found.dedup();
        }
        found
    }

    pub(super) fn read(&self, base: Expression, candidates: Vec<AttributeId>) -> Expression {
        let types = candidates.iter().map(|&candidate| self.schema[candidate].ty.clone());
        let ty = types.reduce(|a, b| self.schema.unify(&a, &b)).unwrap_or(Type::Indeterminate);
        let ty = ty.of_instance(&base);
        Expression::new(Kind::Attribute(base.into(), candidates), ty)
    }

    /// The enumeration that `base` names, unless an attribute or a variable has that name too.
    fn enumeration(&self, base: &ast::Expression, item: &ast::Name) -> Option<TypeId> {
        let ast::ExpressionKind::Name(name) = &base.kind else { return None };
        let Symbol::Type(id) = self.symbol(name)? else { return None };
        let ty = Type::Defined(id);
        let Shape::Enumeration(id, items) = self.schema.shape(&ty) else { return None };
        let has_item = items.iter().any(|known| known.eq_ignore_ascii_case(&item.text));
        (has_item || self.local_name(name).is_none()).then_some(id)
    }

    fn item(&mut self, enumeration: TypeId, name: &ast::Name) -> Expression {
        let ty = Type::Defined(enumeration);
        let Shape::Enumeration(_, items) = self.schema.shape(&ty) else { unreachable!() };
        if let Some(index) = items.iter().position(|item| item.eq_ignore_ascii_case(&name.text)) {
            return Expression::new(Kind::Item(enumeration, index), ty);
        }
        let advice = advice(&name.text, items.iter().map(String::as_str));
        let enumeration = &self.schema[enumeration].name;
        self.error(name.span, format!("`{enumeration}` has no item `{}`{advice}", name.text))
    }

    pub(super) fn group(&mut self, base: &ast::Expression, name: &ast::Name) -> Expression {
        let Some(entity) = self.entity(name) else { return Expression::INDETERMINATE };
        let value = self.expression_for(base, &Type::Entity(entity));
        if let (Kind::This, Type::Entity(this)) = (&value.kind, &value.ty)
            && !self.schema.is_subtype(*this, entity)
            && !self.schema.entity_ids().any(|other| {
                self.schema.is_subtype(other, *this) && self.schema.is_subtype(other, entity)
            })
        {
            let this = &self.schema[*this].name;
            self.warn(name.span, format!("`{}` is not a supertype of `{this}`", name.text));
        }
        Expression::new(Kind::Group(value.into(), entity), Type::Entity(entity))
    }
}
