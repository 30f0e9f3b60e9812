//! The attributes and rules of entities.

use super::{Resolver, advice, label};
use crate::{
    model::{
        AggregateKind, Attribute, AttributeId, AttributeKind, EntityId, Expression, Kind, Role,
        RoleId, Shape, Type, UniqueRule,
    },
    syntax::ast,
};

impl<'a> Resolver<'a> {
    pub(super) fn define_attributes(&mut self) {
        let mut entities: Vec<EntityId> = self.schema.entity_ids().collect();
        entities.sort_by_key(|&it| self.schema[it].lineage.len());
        for &id in &entities {
            let sources = &self.entity_sources[id.0].attributes;
            let own = sources.iter().filter(|it| it.name.group.is_none());
            self.reject_repeats(own.map(|it| &it.name.name), "attribute");
            for source in sources {
                self.define_attribute(id, source);
            }
            self.schema[id].slots = self.slots(id);
        }
        for id in self.schema.attribute_ids() {
            let source = self.attribute_sources[id.0];
            if let ast::AttributeKind::Inverse { entity, attribute } = &source.kind {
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
        let attribute = Attribute {
            name: if keeps_name { self.schema[origin].name.clone() } else { name.text.clone() },

            entity,
            ty: self.declared_type(&source.ty),
            kind,
            origin,
            derived_by: Vec::new(),
        };
        if !is_derived {
            self.reject_varying_bounds(&source.ty);
        }
        self.schema.attributes.push(attribute);
        self.attribute_sources.push(source);
        self.schema[entity].attributes.push(id);
        self.attributes.entry(name.key()).or_default().push(id);
        if is_derived && origin != id {
            self.schema[origin].derived_by.push(id);
        }
    }

    /// The tables hold bounds as numbers, and a bound that is not checked must not pass unnoticed.
    fn reject_varying_bounds(&mut self, mut ty: &ast::Type) {
        while let ast::Type::Aggregate(aggregate) = ty {
            for bound in aggregate.bounds.iter().flat_map(|(lower, upper)| [lower, upper]) {
                let is_open = matches!(bound.kind, ast::ExpressionKind::Indeterminate);
                if !is_open && self.constant(bound, 0).is_none() {
                    self.error(bound.span, "the bound of a stored attribute must be constant");
                }
            }
            ty = &aggregate.element;
        }
    }

    /// `name` or `SELF\group.name`, as `entity` sees it.
    fn qualified_attribute(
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
            let known = schema[entity].lineage.iter().flat_map(|&it| &schema[it].attributes);
            let advice = advice(&name.text, known.map(|&it| schema[it].name.as_str()));
            let entity = &schema[entity].name;
            self.error(name.span, format!("`{entity}` has no attribute `{}`{advice}", name.text));
        }
        found
    }

    fn slots(&self, entity: EntityId) -> Vec<AttributeId> {
        let mut slots: Vec<AttributeId> = Vec::new();
        let schema = &self.schema;
        for &id in schema[entity].lineage.iter().flat_map(|&it| &schema[it].attributes) {
            let origin = schema[id].origin;
            if let Some(slot) = slots.iter_mut().find(|it| schema[**it].origin == origin) {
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
        let owner = group.and_then(|it| self.entity(it)).unwrap_or(entity);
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
        RoleId(roles.iter().position(|it| *it == role).unwrap_or_else(|| {
            roles.push(role);
            roles.len() - 1
        }))
    }

    pub(super) fn define_entity_rules(&mut self) {
        for id in self.schema.attribute_ids() {
            if let ast::AttributeKind::Derived(value) = &self.attribute_sources[id.0].kind {
                self.enter(Some(Type::Entity(self.schema[id].entity)));
                let ty = self.variable_type(&self.attribute_sources[id.0].ty);
                let value = self.expression_for(value, &ty);
                self.schema[id].kind = AttributeKind::Derived(value);
                self.schema[id].ty = ty;
            }
        }
        for id in self.schema.entity_ids() {
            let source = self.entity_sources[id.0];
            self.enter(Some(Type::Entity(id)));
            self.schema[id].where_rules = self.where_rules(&source.where_rules);
            let labels = source.unique_rules.iter().filter_map(|it| it.label.as_ref());
            self.reject_repeats(labels, "rule");
            for (index, rule) in source.unique_rules.iter().enumerate() {
                let key = rule.attributes.iter().filter_map(|it| self.key_part(id, it)).collect();
                let label = label(rule.label.as_ref(), "UNIQUE", index);
                self.schema[id].unique_rules.push(UniqueRule { label, key });
            }
        }
    }

    fn key_part(&mut self, entity: EntityId, name: &ast::AttributeName) -> Option<Expression> {
        let attribute = self.qualified_attribute(entity, name)?;
        let this = Expression::new(Kind::This, Type::Entity(entity));
        Some(self.read(this, vec![attribute]))
    }
}
