//! The resolved schema: every name is an index, and every expression has a type.

mod expression;
mod types;

use std::ops::{Index, IndexMut};

pub use self::{expression::*, types::*};

pub use crate::syntax::ast::{AggregateKind, Combinator, Operator, Subtypes};

#[derive(Debug, Default)]
pub struct Schema {
    pub name: String,
    pub entities: Vec<Entity>,
    pub types: Vec<DefinedType>,
    pub attributes: Vec<Attribute>,
    pub algorithms: Vec<Algorithm>,
    pub variables: Vec<Variable>,
    pub roles: Vec<Role>,
    pub bounds: Vec<Bound>,
    /// What the top schema of a file imports under another name, with that name.
    pub imported_as: std::collections::BTreeMap<Named, String>,
    /// The name of each inherited erratum that does not match, and why.
    pub lapsed_errata: Vec<(String, String)>,
    /// What the schema's remarks say of each `DECLARATION` and `DECLARATION.MEMBER`.
    pub remarks: std::collections::HashMap<String, String>,
    /// By upper-case name.
    pub by_name: std::collections::HashMap<String, Named>,
}

macro_rules! indices {
    ($($id:ident: $item:ident in $field:ident $(, all by $all:ident)?;)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub usize);

        impl Index<$id> for Schema {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$field[id.0]
            }
        }

        impl IndexMut<$id> for Schema {
            fn index_mut(&mut self, id: $id) -> &mut $item {
                &mut self.$field[id.0]
            }
        }

        $(impl Schema {
            pub fn $all(&self) -> impl Iterator<Item = $id> + use<> {
                (0..self.$field.len()).map($id)
            }
        })?
    )*};
}

indices! {
    EntityId: Entity in entities, all by entity_ids;
    TypeId: DefinedType in types, all by type_ids;
    AttributeId: Attribute in attributes, all by attribute_ids;
    AlgorithmId: Algorithm in algorithms, all by algorithm_ids;
    VariableId: Variable in variables;
    RoleId: Role in roles, all by role_ids;
    BoundId: Bound in bounds, all by bound_ids;
}

/// An entity or a defined type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Named {
    Entity(EntityId),
    Type(TypeId),
}

#[derive(Debug, Default)]
pub struct Entity {
    pub name: String,
    pub is_abstract: bool,
    pub supertypes: Vec<EntityId>,
    pub constraints: Vec<Subtypes<EntityId>>,
    /// All supertypes in the order of ISO 10303-21, and then the entity itself.
    pub lineage: Vec<EntityId>,
    /// The attributes that this entity declares or redeclares.
    pub attributes: Vec<AttributeId>,
    /// The values of an instance in file order, each as this entity last redeclares it.
    pub slots: Vec<AttributeId>,
    pub unique_rules: Vec<UniqueRule>,
    pub where_rules: Vec<WhereRule>,
}

#[derive(Debug)]
pub struct Attribute {
    pub name: String,

    pub entity: EntityId,
    pub ty: Type,
    pub kind: AttributeKind,
    /// The first declaration of this attribute: itself, unless it redeclares another.
    pub origin: AttributeId,
    /// The redeclarations in subtypes that derive it.
    pub derived_by: Vec<AttributeId>,
}

#[derive(Debug)]
pub enum AttributeKind {
    Explicit { optional: bool },
    Derived(Expression),
    Inverse(RoleId),
}

/// The references from instances of `entity` through `attribute`: what `INVERSE` and `USEDIN` read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Role {
    pub entity: EntityId,
    pub attribute: AttributeId,
    /// Whether an instance that refers twice counts twice.
    pub is_bag: bool,
}

/// A bound of a stored aggregate that is known only when the code runs.
#[derive(Debug)]
pub struct Bound {
    /// Such as `stair_rises_upper_bound`.
    pub name: String,
    /// As the schema writes it.
    pub text: String,
    /// The entity whose attributes it may read.
    pub entity: Option<EntityId>,
    pub value: Expression,
}

#[derive(Debug)]
pub struct UniqueRule {
    pub label: String,
    pub key: Vec<Expression>,
}

#[derive(Debug)]
pub struct WhereRule {
    pub label: String,
    pub condition: Expression,
    pub corrections: Vec<Correction>,
}

impl WhereRule {
    pub fn is_skipped(&self) -> bool {
        self.condition.kind == Kind::Untranslated
    }
}

/// A condition under which a rule fails only through a defect of the schema.
#[derive(Debug)]
pub struct Correction {
    pub erratum: String,
    pub reason: String,
    pub condition: Expression,
}

#[derive(Debug)]
pub struct DefinedType {
    pub name: String,
    pub underlying: Underlying,
    pub where_rules: Vec<WhereRule>,
}

#[derive(Debug)]
pub enum Underlying {
    Type(Type),
    Enumeration(Vec<String>),
    Select(Vec<Named>),
}

#[derive(Debug)]
pub struct Algorithm {
    pub name: String,
    pub kind: AlgorithmKind,
    pub parameters: Vec<VariableId>,
    /// The entities that a global rule is for.
    pub extents: Vec<EntityId>,
    /// Each with its initial value.
    pub locals: Vec<(VariableId, Option<Expression>)>,
    pub body: Vec<Statement>,
}

#[derive(Debug)]
pub enum AlgorithmKind {
    Function(Type),
    Constant(Type),
    Procedure,
    Rule(Vec<WhereRule>),
}

impl Algorithm {
    pub fn result(&self) -> Option<&Type> {
        match &self.kind {
            AlgorithmKind::Function(ty) | AlgorithmKind::Constant(ty) => Some(ty),
            AlgorithmKind::Procedure | AlgorithmKind::Rule(_) => None,
        }
    }

    pub fn where_rules(&self) -> &[WhereRule] {
        match &self.kind {
            AlgorithmKind::Rule(rules) => rules,
            _ => &[],
        }
    }
}

#[derive(Debug)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    pub kind: VariableKind,
    pub is_assigned: bool,
    /// Whether a statement assigns to one of its elements, or to a part of one.
    pub is_assigned_by_index: bool,
    /// Whether `EXISTS` or `NVL` asks about it, so that `?` must stay apart from `UNKNOWN`.
    pub is_tested: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableKind {
    Parameter,
    VarParameter,
    /// A variable of an algorithm around this one, which every call passes after its arguments.
    Captured,
    Local,
    /// The variable of a `QUERY` or `REPEAT`: read-only, and never `?`.
    Control,
}

impl Schema {
    pub fn name_of(&self, named: Named) -> &str {
        match named {
            Named::Entity(id) => &self[id].name,
            Named::Type(id) => &self[id].name,
        }
    }

    /// What files call it.
    pub fn name_in_files(&self, named: Named) -> &str {
        match (named, self.imported_as.get(&named)) {
            (Named::Entity(_), Some(name)) => name,
            _ => self.name_of(named),
        }
    }

    /// Whether every instance has the attribute's value in its file.
    pub fn is_always_stored(&self, id: AttributeId) -> bool {
        let origin = &self[self[id].origin];
        matches!(origin.kind, AttributeKind::Explicit { .. }) && origin.derived_by.is_empty()
    }

    /// The expressions of an algorithm that stand outside its statements and conditions.
    pub fn head_expressions(&self, id: AlgorithmId) -> Vec<&Expression> {
        let locals = &self[id].locals;
        let types = locals.iter().map(|(local, _)| &self[*local].ty).chain(self[id].result());
        let initial_values = locals.iter().filter_map(|(_, initial)| initial.as_ref());
        types.flat_map(Type::bounds).chain(initial_values).collect()
    }

    /// All expressions of an algorithm that are no part of another.
    pub fn expressions(&self, id: AlgorithmId) -> Vec<&Expression> {
        let mut all = self.head_expressions(id);
        for statement in &self[id].body {
            statement.walk(&mut |statement| all.extend(statement.expressions()));
        }
        all.extend(self[id].where_rules().iter().map(|rule| &rule.condition));
        all
    }

    pub fn declared(&self) -> impl Iterator<Item = Named> + use<> {
        self.entity_ids().map(Named::Entity).chain(self.type_ids().map(Named::Type))
    }

    pub fn find(&self, name: &str) -> Option<Named> {
        self.by_name.get(&name.to_ascii_uppercase()).copied()
    }

    pub fn declares(&self, name: &str, member: &str) -> bool {
        self.find(name).is_some_and(|named| match self.shape(&named.into()) {
            _ if member.is_empty() => true,
            Shape::Entity(id) => self
                .find_attribute(id, member)
                .is_some_and(|attribute| self[attribute].entity == id),
            Shape::Enumeration(_, items) => {
                items.iter().any(|item| item.eq_ignore_ascii_case(member))
            }
            _ => false,
        })
    }

    /// All attributes of an entity, inherited ones first, each as it is last redeclared.
    pub fn all_attributes(&self, entity: EntityId) -> Vec<AttributeId> {
        let mut all: Vec<AttributeId> = Vec::new();
        for &id in self[entity].lineage.iter().flat_map(|&owner| &self[owner].attributes) {
            match all.iter_mut().find(|known| self[**known].origin == self[id].origin) {
                Some(earlier) => *earlier = id,
                None => all.push(id),
            }
        }
        all
    }

    pub fn is_subtype(&self, entity: EntityId, of: EntityId) -> bool {
        self[entity].lineage.contains(&of)
    }

    /// The attribute called `name` as `entity` sees it: the last redeclaration counts.
    pub fn find_attribute(&self, entity: EntityId, name: &str) -> Option<AttributeId> {
        let mut all = self[entity].lineage.iter().rev().flat_map(|&owner| &self[owner].attributes);
        all.find(|&&attribute| self[attribute].name.eq_ignore_ascii_case(name)).copied()
    }

    /// The place of an explicit attribute among the values of an instance of `entity`.
    pub fn slot(&self, entity: EntityId, attribute: AttributeId) -> Option<usize> {
        self[entity].slots.iter().position(|&slot| self[slot].origin == self[attribute].origin)
    }

    /// The members of a select, with nested selects replaced by their own members.
    pub fn leaves(&self, select: TypeId) -> Vec<Named> {
        let (mut leaves, mut seen, mut open) = (Vec::new(), Vec::new(), vec![Named::Type(select)]);
        while let Some(named) = open.pop() {
            if seen.contains(&named) {
                continue;
            }
            seen.push(named);
            match self.shape(&named.into()) {
                Shape::Select(_, members) => open.extend(members.iter().rev()),
                Shape::Enumeration(_, []) => {}
                _ => leaves.push(named),
            }
        }
        leaves
    }
}
