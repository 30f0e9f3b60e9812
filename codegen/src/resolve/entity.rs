//! The attributes and rules of entities.

use super::{Resolver, Symbol, advice};
use crate::{
    model::{
        AggregateKind, Attribute, AttributeId, AttributeKind, EntityId, Expression, Role, RoleId,
        Shape, Type,
    },
    syntax::ast,
};

impl<'a> Resolver<'a> {
    pub(super) fn define_attributes(&mut self) {
        let mut entities: Vec<EntityId> = self.schema.entity_ids().collect();
        entities.sort_by_key(|&id| self.schema[id].lineage.len());
        for &id in &entities {
            let sources = &self.entity_sources[id.0].attributes;
            self.enter(Symbol::Entity(id));
            let own = sources.iter().filter(|source| source.name.group.is_none());
            self.reject_repeats(own.map(|source| &source.name.name), "attribute");
            for source in sources {
                self.define_attribute(id, source);
            }
            self.schema[id].slots = self.slots(id);
        }
        for id in self.schema.attribute_ids() {
            let source = self.attribute_sources[id.0];
            if let ast::AttributeKind::Inverse { entity, attribute } = &source.kind {
                self.enter(Symbol::Entity(self.schema[id].entity));
                self.define_inverse(id, entity.as_ref(), attribute);
            }
        }
    }

    fn define_attribute(&mut self, entity: EntityId, source: &'a ast::Attribute) {
        let id = AttributeId(self.schema.attributes.len());
        let name = source.name.renamed.as_ref().unwrap_or(&source.name.name);
        let origin = match &source.name.group {
            Some(_) => match self.qualified_attribute(entity, &source.name) {
                Some(redeclared) => self.schema[redeclared].origin,
                None => return,
            },
            None => id,
        };
        let kind = match source.kind {
            ast::AttributeKind::Explicit { optional } => AttributeKind::Explicit { optional },
            // Both get their content once all attributes are known.
            _ => AttributeKind::Derived(Expression::INDETERMINATE),
        };
        let is_derived = matches!(source.kind, ast::AttributeKind::Derived(_));
        let keeps_name = origin != id && source.name.renamed.is_none();
        let ty = match is_derived {
            true => self.signature_type(&source.ty),
            false => {
                self.stored_type(&source.ty, &format!("{}_{}", self.schema[entity].name, name.text))
            }
        };
        let attribute = Attribute {
            name: if keeps_name { self.schema[origin].name.clone() } else { name.text.clone() },
            entity,
            ty,
            kind,
            origin,
            derived_by: Vec::new(),
        };
        self.schema.attributes.push(attribute);
        self.attribute_sources.push(source);
        self.schema[entity].attributes.push(id);
        self.attributes.entry(name.key()).or_default().push(id);
        if is_derived && origin != id {
            self.schema[origin].derived_by.push(id);
        }
    }

    /// `name` or `SELF\group.name`, as `entity` sees it.
    pub(super) fn qualified_attribute(
        &mut self,
        entity: EntityId,
        name: &ast::AttributeName,
    ) -> Option<AttributeId> {
        let Some(group) = &name.group else { return self.attribute_in(entity, &name.name) };
        let supertype = self.entity(group)?;
        if !self.schema.is_subtype(entity, supertype) {
            let entity = &self.schema[entity].name;
            self.error(group.span, format!("`{}` is not a supertype of `{entity}`", group.text));
            return None;
        }
        self.attribute_in(supertype, &name.name)
    }

    fn attribute_in(&mut self, entity: EntityId, name: &ast::Name) -> Option<AttributeId> {
        let found = self.schema.find_attribute(entity, &name.text);
        if found.is_none() {
            let schema = &self.schema;
            let known = schema[entity].lineage.iter().flat_map(|&owner| &schema[owner].attributes);
            let advice =
                advice(&name.text, known.map(|&attribute| schema[attribute].name.as_str()));
            let entity = &schema[entity].name;
            self.error(name.span, format!("`{entity}` has no attribute `{}`{advice}", name.text));
        }
        found
    }

    fn slots(&self, entity: EntityId) -> Vec<AttributeId> {
        let mut slots: Vec<AttributeId> = Vec::new();
        let schema = &self.schema;
        for &id in schema[entity].lineage.iter().flat_map(|&owner| &schema[owner].attributes) {
            let origin = schema[id].origin;
            if let Some(slot) = slots.iter_mut().find(|slot| schema[**slot].origin == origin) {
                if matches!(schema[*slot].kind, AttributeKind::Explicit { .. }) {
                    *slot = id;
                }
            } else if origin == id && matches!(schema[id].kind, AttributeKind::Explicit { .. }) {
                slots.push(id);
            }
        }
        slots
    }

    fn define_inverse(&mut self, id: AttributeId, group: Option<&ast::Name>, name: &ast::Name) {
        let span = self.attribute_sources[id.0].name.name.span;
        if let Shape::Aggregate(aggregate) = self.schema.shape(&self.schema[id].ty) {
            let mut aggregate = aggregate.clone();
            if !matches!(aggregate.kind, AggregateKind::Set | AggregateKind::Bag) {
                let message = "an inverse attribute must be an entity, a SET or a BAG";
                match self.schema[id].ty {
                    Type::Defined(_) => self.warn(span, format!("{message}; it is taken as a SET")),
                    _ => _ = self.error(span, message),
                }
                aggregate.kind = AggregateKind::Set;
            }
            // A defined type stands for its aggregate here, as no file holds the value.
            self.schema[id].ty = Type::Aggregate(aggregate.into());
        }
        let (referrer, is_bag) = match self.schema.shape(&self.schema[id].ty) {
            Shape::Aggregate(aggregate) => {
                (self.schema.shape(&aggregate.element), aggregate.kind == AggregateKind::Bag)
            }
            shape => (shape, false),
        };
        let entity = match referrer {
            Shape::Entity(entity) => entity,
            Shape::Indeterminate => return,
            _ => {
                self.error(name.span, "an inverse attribute must hold entities");
                return;
            }
        };
        let owner = group.and_then(|group| self.entity(group)).unwrap_or(entity);
        let Some(attribute) = self.attribute_in(owner, name) else { return };
        if self.schema.slot(entity, attribute).is_none() {
            self.error(name.span, format!("`{}` is not an explicit attribute", name.text));
        }
        self.schema[id].kind = AttributeKind::Inverse(self.role(entity, attribute, is_bag));
    }

    pub(super) fn role(
        &mut self,
        entity: EntityId,
        attribute: AttributeId,
        is_bag: bool,
    ) -> RoleId {
        let role = Role { entity, attribute: self.schema[attribute].origin, is_bag };
        let roles = &mut self.schema.roles;
        RoleId(roles.iter().position(|known| *known == role).unwrap_or_else(|| {
            roles.push(role);
            roles.len() - 1
        }))
    }

    pub(super) fn define_entity_rules(&mut self) {
        for id in self.schema.attribute_ids() {
            if let ast::AttributeKind::Derived(value) = &self.attribute_sources[id.0].kind {
                self.define_derivation(id, value);
            }
        }
        for id in self.schema.entity_ids() {
            let source = self.entity_sources[id.0];
            self.enter(Symbol::Entity(id));
            self.schema[id].where_rules = self.where_rules(&source.name, &source.where_rules);
            self.define_unique_rules(id);
            for attribute in &source.attributes {
                if let ast::AttributeKind::Explicit { .. } = attribute.kind {
                    let name = attribute.name.renamed.as_ref().unwrap_or(&attribute.name.name);
                    let value = ast::Expression {
                        kind: ast::ExpressionKind::Name(name.clone()),
                        span: name.span,
                    };
                    let rule =
                        self.width_rule(format!("{}_width", name.text), value, &attribute.ty);
                    self.schema[id].where_rules.extend(rule);
                }
            }
        }
    }

    fn define_derivation(&mut self, id: AttributeId, value: &ast::Expression) {
        let entity = self.schema[id].entity;
        self.enter(Symbol::Entity(entity));
        let name = format!("{}.{}", self.schema[entity].name, self.schema[id].name);
        let value = self.unless_skipped(name, |resolver| {
            let ty = resolver.variable_type(&resolver.attribute_sources[id.0].ty);
            resolver.schema[id].ty = ty.clone();
            resolver.expression_for(value, &ty)
        });
        self.schema[id].kind = AttributeKind::Derived(value.unwrap_or(Expression::UNTRANSLATED));
    }
}
