//! The constructors with which generated code writes the tables.

use std::sync::OnceLock;

use super::{
    AggregateKind, AggregateType, Attribute, Declaration, DefinedType, Deprecation, Entity,
    Erratum, Role, RoleId, Rule, RuleSet, Schema, Source, Subtypes, Type, TypeId, Underlying,
    UniqueRule, rule::Check,
};
use crate::{Instance, Logical, Value, data::store::Scope};

#[doc(hidden)]
impl Schema {
    pub const fn new(name: &'static str, declarations: &'static [Declaration]) -> Self {
        Self {
            name,
            aliases: &[],
            withdrawn: &[],
            page: None,
            xml_namespace: None,
            declarations,
            other_names: &[],
            roles: &[],
            rules: &[],
            guid_type: None,
            previous: None,
            changes: &[],
            deprecations: &[],
            layouts: OnceLock::new(),
        }
    }

    pub const fn with_aliases(mut self, names: &'static [&'static str]) -> Self {
        self.aliases = names;
        self
    }

    pub const fn with_withdrawn(mut self, names: &'static [&'static str]) -> Self {
        self.withdrawn = names;
        self
    }

    pub const fn with_page(mut self, template: &'static str) -> Self {
        self.page = Some(template);
        self
    }

    pub const fn with_xml_namespace(mut self, namespace: &'static str) -> Self {
        self.xml_namespace = Some(namespace);
        self
    }

    pub const fn with_other_names(mut self, names: &'static [(&'static str, TypeId)]) -> Self {
        self.other_names = names;
        self
    }

    pub const fn with_roles(mut self, roles: &'static [Role]) -> Self {
        self.roles = roles;
        self
    }

    pub const fn with_rules(mut self, rules: &'static [RuleSet]) -> Self {
        self.rules = rules;
        self
    }

    pub const fn with_changes(
        mut self,
        previous: &'static str,
        changes: &'static [(TypeId, &'static str)],
    ) -> Self {
        (self.previous, self.changes) = (Some(previous), changes);
        self
    }

    pub const fn with_deprecations(mut self, deprecations: &'static [Deprecation]) -> Self {
        self.deprecations = deprecations;
        self
    }

    pub const fn with_guid_type(mut self, id: TypeId) -> Self {
        self.guid_type = Some(id);
        self
    }
}

#[doc(hidden)]
impl Entity {
    pub const fn new(
        name: &'static str,
        supertypes: &'static [TypeId],
        attributes: &'static [Attribute],
    ) -> Self {
        Self { name, is_abstract: false, supertypes, attributes, constraints: &[] }
    }

    pub const fn with_constraints(self, constraints: &'static [Subtypes]) -> Self {
        Self { constraints, ..self }
    }

    pub const fn new_abstract(
        name: &'static str,
        supertypes: &'static [TypeId],
        attributes: &'static [Attribute],
    ) -> Self {
        Self { is_abstract: true, ..Self::new(name, supertypes, attributes) }
    }
}

#[doc(hidden)]
impl Attribute {
    pub const fn mandatory(name: &'static str, ty: Type) -> Self {
        Self { name, ty, is_optional: false, source: Source::Explicit, redeclares: None }
    }

    pub const fn optional(name: &'static str, ty: Type) -> Self {
        Self { is_optional: true, ..Self::mandatory(name, ty) }
    }

    pub const fn derived(
        name: &'static str,
        ty: Type,
        derive: fn(Instance<'_>) -> Value<'_>,
    ) -> Self {
        Self { source: Source::Derived(derive), ..Self::mandatory(name, ty) }
    }

    pub const fn inverse(name: &'static str, ty: Type, role: RoleId) -> Self {
        Self { source: Source::Inverse(role), ..Self::mandatory(name, ty) }
    }

    pub const fn redeclaring(self, entity: TypeId, name: &'static str) -> Self {
        Self { redeclares: Some((entity, name)), ..self }
    }
}

#[doc(hidden)]
impl DefinedType {
    pub const fn new(name: &'static str, ty: Type) -> Self {
        Self { name, underlying: Underlying::Type(ty), rules: &[] }
    }

    pub const fn enumeration(name: &'static str, items: &'static [&'static str]) -> Self {
        Self { name, underlying: Underlying::Enumeration(items), rules: &[] }
    }

    pub const fn select(name: &'static str, members: &'static [TypeId]) -> Self {
        Self { name, underlying: Underlying::Select(members), rules: &[] }
    }

    pub const fn with_rules(self, rules: &'static [Rule]) -> Self {
        Self { rules, ..self }
    }
}

#[doc(hidden)]
impl AggregateType {
    pub const fn list(lower: i32, upper: Option<i32>, element: Type) -> Self {
        let kind = AggregateKind::List;
        Self { kind, lower, upper, is_sparse: false, is_unique: false, element, varying: [None; 2] }
    }

    pub const fn array(lower: i32, upper: Option<i32>, element: Type) -> Self {
        Self { kind: AggregateKind::Array, ..Self::list(lower, upper, element) }
    }

    pub const fn bag(lower: i32, upper: Option<i32>, element: Type) -> Self {
        Self { kind: AggregateKind::Bag, ..Self::list(lower, upper, element) }
    }

    pub const fn set(lower: i32, upper: Option<i32>, element: Type) -> Self {
        Self { kind: AggregateKind::Set, ..Self::list(lower, upper, element).unique() }
    }

    pub const fn with_lower(self, bound: fn(Value<'_>) -> Option<i64>) -> Self {
        Self { varying: [Some(bound), self.varying[1]], ..self }
    }

    pub const fn with_upper(self, bound: fn(Value<'_>) -> Option<i64>) -> Self {
        Self { varying: [self.varying[0], Some(bound)], ..self }
    }

    pub const fn unique(self) -> Self {
        Self { is_unique: true, ..self }
    }

    pub const fn sparse(self) -> Self {
        Self { is_sparse: true, ..self }
    }
}

#[doc(hidden)]
impl Role {
    pub const fn set(entity: TypeId, attribute: &'static str) -> Self {
        Self { entity, attribute, is_bag: false }
    }

    pub const fn bag(entity: TypeId, attribute: &'static str) -> Self {
        Self { entity, attribute, is_bag: true }
    }
}

#[doc(hidden)]
impl Rule {
    const fn new(label: &'static str, sentence: &'static str, check: Check) -> Self {
        Self { label, sentence, errata: &[], reads: "", check }
    }

    pub const fn of_entity(
        label: &'static str,
        sentence: &'static str,
        reads: &'static str,
        check: fn(Instance<'_>) -> Logical,
    ) -> Self {
        Self { reads, ..Self::new(label, sentence, Check::Instance(check)) }
    }

    pub const fn of_type(
        label: &'static str,
        sentence: &'static str,
        check: fn(Value<'_>) -> Logical,
    ) -> Self {
        Self::new(label, sentence, Check::Value(check))
    }

    pub const fn of_model(
        label: &'static str,
        sentence: &'static str,
        check: for<'m> fn(&'m Scope<'m>) -> Logical,
    ) -> Self {
        Self::new(label, sentence, Check::Model(check))
    }

    pub const fn skipped(label: &'static str) -> Self {
        Self::new(label, "its condition must hold, which was left untranslated", Check::Skipped)
    }

    pub const fn with_errata(self, errata: &'static [Erratum]) -> Self {
        Self { errata, ..self }
    }
}

#[doc(hidden)]
impl Erratum {
    pub const fn new(
        name: &'static str,
        reason: &'static str,
        correction: fn(Value<'_>) -> Logical,
    ) -> Self {
        Self { name, reason, correction }
    }
}

#[doc(hidden)]
impl UniqueRule {
    pub const fn new(
        label: &'static str,
        attributes: &'static [&'static str],
        key: for<'m> fn(Instance<'m>, &mut Vec<Value<'m>>),
    ) -> Self {
        Self { label, attributes, key }
    }
}

#[doc(hidden)]
impl RuleSet {
    pub const fn of_entity(
        entity: TypeId,
        name: &'static str,
        rules: &'static [Rule],
        unique: &'static [UniqueRule],
    ) -> Self {
        Self { name, rules, entity: Some(entity), unique, extents: &[] }
    }

    pub const fn global(
        name: &'static str,
        extents: &'static [TypeId],
        rules: &'static [Rule],
    ) -> Self {
        Self { name, rules, entity: None, unique: &[], extents }
    }
}

#[doc(hidden)]
impl Deprecation {
    pub const fn new(declaration: TypeId, member: &'static str, replacement: &'static str) -> Self {
        const fn unless_empty(text: &'static str) -> Option<&'static str> {
            if text.is_empty() { None } else { Some(text) }
        }
        Self { declaration, member: unless_empty(member), replacement: unless_empty(replacement) }
    }
}
