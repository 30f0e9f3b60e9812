//! The static tables that describe a schema, for tools that learn the version at run time.

mod build;
pub(crate) mod constraint;
mod history;
pub(crate) mod layout;
mod page;
pub(crate) mod role;
pub(crate) mod rule;

use std::{cmp::Ordering, fmt, sync::OnceLock};

pub(crate) use self::role::RoleId;
use self::{constraint::Subtypes, layout::Layout, role::Role};

pub use self::{
    history::{Change, Deprecation},
    rule::{Erratum, Rule, RuleSet, UniqueRule},
};
use crate::{Error, Instance, Value};

/// An EXPRESS schema.
pub struct Schema {
    pub(crate) name: &'static str,
    pub(crate) aliases: &'static [&'static str],
    pub(crate) withdrawn: &'static [&'static str],
    /// As [`page::address`] reads it.
    pub(crate) page: Option<&'static str>,
    #[cfg_attr(not(feature = "xml"), allow(dead_code))]
    pub(crate) xml_namespace: Option<&'static str>,
    /// In the order of their upper-case names.
    pub(crate) declarations: &'static [Declaration],
    /// Second names, of what one schema imports from another with `AS`.
    pub(crate) other_names: &'static [(&'static str, TypeId)],
    pub(crate) roles: &'static [Role],
    pub(crate) rules: &'static [RuleSet],
    pub(crate) guid_type: Option<TypeId>,
    pub(crate) previous: Option<&'static str>,
    pub(crate) changes: &'static [(TypeId, &'static str)],
    pub(crate) deprecations: &'static [Deprecation],
    /// Each is worked out on first use, so that a program starts at once.
    pub(crate) layouts: OnceLock<Box<[OnceLock<Layout>]>>,
}

/// The index of an entity or a defined type in its schema. It may change with any release.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TypeId(#[doc(hidden)] pub u16);

/// An entity or a defined type.
#[derive(Clone, Copy, Debug)]
pub enum Declaration {
    /// `ENTITY`.
    Entity(&'static Entity),
    /// `TYPE`.
    Type(&'static DefinedType),
}

/// An `ENTITY` declaration.
#[derive(Debug)]
#[non_exhaustive]
pub struct Entity {
    /// The name, as the schema spells it.
    pub name: &'static str,
    /// Whether only its subtypes have instances.
    pub is_abstract: bool,
    /// Its direct supertypes.
    pub supertypes: &'static [TypeId],
    /// The attributes that it declares or redeclares. See also [`Schema::attributes`].
    pub attributes: &'static [Attribute],
    /// Which of its subtypes an instance may be of at once. It must meet all of these.
    pub(crate) constraints: &'static [Subtypes],
}

/// An attribute of an entity.
#[derive(Debug)]
#[non_exhaustive]
pub struct Attribute {
    /// The name, as the schema spells it.
    pub name: &'static str,
    /// The type of its values.
    pub ty: Type,
    /// Whether it is declared `OPTIONAL`.
    pub is_optional: bool,
    pub(crate) source: Source,
    /// The entity that first declares it, and its name there.
    pub(crate) redeclares: Option<(TypeId, &'static str)>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Source {
    Explicit,
    Derived(fn(Instance<'_>) -> Value<'_>),
    Inverse(RoleId),
}

/// Where the value of an attribute comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AttributeKind {
    /// It stands in the file.
    Explicit,
    /// It is computed from other attributes.
    Derived,
    /// It holds the instances that refer to this one.
    Inverse,
}

/// A `TYPE` declaration.
#[derive(Debug)]
#[non_exhaustive]
pub struct DefinedType {
    /// The name, as the schema spells it.
    pub name: &'static str,
    /// What it stands for.
    pub underlying: Underlying,
    /// Its `WHERE` rules.
    pub rules: &'static [Rule],
}

/// What a defined type stands for.
#[derive(Clone, Copy, Debug)]
pub enum Underlying {
    /// Another type.
    Type(Type),
    /// One of these items, in upper case.
    Enumeration(&'static [&'static str]),
    /// A value of one of these entities and types.
    Select(&'static [TypeId]),
}

impl Entity {
    /// Whether it is `SUPERTYPE OF (ONEOF (…))`, so that no instance is of two of those subtypes.
    pub fn has_exclusive_subtypes(&self) -> bool {
        self.constraints.iter().any(|constraint| matches!(constraint, Subtypes::OneOf(_)))
    }
}

impl Attribute {
    /// For an inverse attribute: the entity that refers, and through which of its attributes.
    pub fn inverts(&self, schema: &Schema) -> Option<(TypeId, &'static str)> {
        let Source::Inverse(role) = self.source else { return None };
        schema.roles.get(usize::from(role.0)).map(|role| (role.entity, role.attribute))
    }

    /// Where its value comes from.
    pub fn kind(&self) -> AttributeKind {
        match self.source {
            Source::Explicit => AttributeKind::Explicit,
            Source::Derived(_) => AttributeKind::Derived,
            Source::Inverse(_) => AttributeKind::Inverse,
        }
    }
}

/// The type of an attribute or an element.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Type {
    /// `INTEGER`.
    Integer,
    /// `REAL`.
    Real,
    /// `NUMBER`: an integer or a real.
    Number,
    /// `BOOLEAN`.
    Boolean,
    /// `LOGICAL`.
    Logical,
    /// `STRING`, with its width in characters.
    String(Width),
    /// `BINARY`, with its width in bits.
    Binary(Width),
    /// An entity or a defined type.
    Named(TypeId),
    /// `ARRAY`, `LIST`, `SET` or `BAG`.
    Aggregate(&'static AggregateType),
    /// `GENERIC`: any value.
    Generic,
}

/// How long a string or a binary may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    /// Of any length.
    Any,
    /// No longer than this.
    AtMost(u32),
    /// Of just this length.
    Fixed(u32),
}

/// An `ARRAY`, `LIST`, `SET` or `BAG` type.
///
/// A bound that is not constant is open here, and the validator checks it for each instance.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct AggregateType {
    /// Which of the four it is.
    pub kind: AggregateKind,
    /// The least number of elements; for an array, the first index.
    pub lower: i32,
    /// The greatest number of elements; for an array, the last index.
    pub upper: Option<i32>,
    /// Whether an element may be unset.
    pub is_sparse: bool,
    /// Whether no element may stand twice, which holds for every set.
    pub is_unique: bool,
    /// The type of the elements.
    pub element: Type,
    /// The lower and the upper bound, where they depend on the instance or on a function.
    pub(crate) varying: [Option<Bound>; 2],
}

/// Gives a bound for an instance.
pub(crate) type Bound = fn(Value<'_>) -> Option<i64>;

/// The four kinds of aggregate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AggregateKind {
    /// Ordered, of a fixed size.
    Array,
    /// Ordered.
    List,
    /// Unordered, without repeats.
    Set,
    /// Unordered.
    Bag,
}

/// The schema of a model that is read without one.
pub(crate) static NONE: Schema = Schema::new("", &[]);

impl Schema {
    /// The name after `SCHEMA`, which files give in their header.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Whether `name` is its name or an alias of it, in any letter case.
    pub fn answers_to(&self, name: &str) -> bool {
        self.aliases.iter().chain([&self.name]).any(|known| known.eq_ignore_ascii_case(name))
    }

    /// The one of `schemas` that [answers to](Self::answers_to) `name`.
    ///
    /// # Errors
    ///
    /// If none does.
    pub fn choose(schemas: &[&'static Self], name: &str) -> Result<&'static Self, Error> {
        let is_near = |schema: &&&Schema| {
            schema.withdrawn.iter().any(|withdrawn| withdrawn.eq_ignore_ascii_case(name))
        };
        schemas.iter().copied().find(|schema| schema.answers_to(name)).ok_or_else(|| {
            Error::UnknownSchema {
                name: name.to_owned(),
                known: schemas.iter().map(|schema| schema.name).collect(),
                nearest: schemas.iter().find(is_near).map(|schema| schema.name),
            }
        })
    }

    /// All entities and types, in alphabetical order.
    pub fn declarations(&self) -> impl Iterator<Item = (TypeId, Declaration)> + use<> {
        (0..).map(TypeId).zip(self.declarations.iter().copied())
    }

    /// The entity or type of this name, in any letter case.
    pub fn find(&self, name: &str) -> Option<TypeId> {
        let found = self
            .declarations
            .binary_search_by(|declaration| compare_names(declaration.name(), name));
        found.ok().map(|index| TypeId(index as u16)).or_else(|| {
            self.other_names
                .iter()
                .find(|(other, _)| other.eq_ignore_ascii_case(name))
                .map(|(_, id)| *id)
        })
    }

    /// As [`find`](Self::find), with an error that suggests the nearest entity.
    pub(crate) fn find_entity(&self, name: &str) -> Result<TypeId, Error> {
        if self.declarations.is_empty() {
            let name = crate::printable(name);
            return Err(Error::UnknownName(format!(
                "`{name}` is no entity, as the model was read without a schema"
            )));
        }
        self.find(name).ok_or_else(|| {
            let entities =
                self.declarations.iter().filter_map(|declaration| declaration.as_entity());
            Error::unknown(
                format!("entity of {}", self.name),
                name,
                entities.map(|entity| entity.name),
            )
        })
    }

    /// The declaration with this index.
    ///
    /// # Panics
    ///
    /// May panic if `id` is of another schema, as may every method that takes one.
    #[inline]
    pub fn declaration(&self, id: TypeId) -> Declaration {
        self.declarations[usize::from(id.0)]
    }

    /// The attributes whose values a file gives for an entity, in file order. Those that the entity
    /// redeclares as derived are among them: a file has `*` there.
    pub fn slots(&'static self, entity: TypeId) -> &'static [&'static Attribute] {
        &self.layout(entity).slots
    }

    /// All attributes of an entity, inherited ones first, each with the entity that first declares it.
    pub fn attributes(
        &'static self,
        entity: TypeId,
    ) -> impl Iterator<Item = (TypeId, &'static Attribute)> {
        self.layout(entity).members.iter().map(|member| (member.origin.0, member.attribute))
    }

    /// Whether a value of `id` is also one of `other`: a supertype, an underlying type or a select.
    pub fn is_a(&'static self, id: TypeId, other: TypeId) -> bool {
        self.layout(id).types.contains(other)
    }

    /// The `WHERE` rules that an entity or a type declares. Those of entities need the `rules` feature.
    pub fn rules(&self, id: TypeId) -> &'static [Rule] {
        match self.declaration(id) {
            Declaration::Type(ty) => ty.rules,
            Declaration::Entity(_) => self.rule_set(id).map_or(&[], |set| set.rules),
        }
    }

    /// The `UNIQUE` rules that an entity declares. They need the `rules` feature.
    pub fn unique_rules(&self, entity: TypeId) -> &'static [UniqueRule] {
        self.rule_set(entity).map_or(&[], |set| set.unique)
    }

    /// The `RULE` declarations. They need the `rules` feature.
    pub fn global_rules(&self) -> impl Iterator<Item = &'static RuleSet> + use<> {
        self.rules.iter().filter(|set| set.entity.is_none())
    }

    fn rule_set(&self, entity: TypeId) -> Option<&'static RuleSet> {
        self.rules.iter().find(|set| set.entity == Some(entity))
    }

    /// The address of the official page of a declaration.
    pub fn page(&self, name: &str) -> Option<String> {
        Some(page::address(self.page?, name))
    }

    /// A type in EXPRESS's words, such as `LIST [1:3] OF IfcLengthMeasure`.
    pub fn describe(&self, ty: Type) -> String {
        let sized = |name: &str, width: Width| match width {
            Width::Any => name.to_owned(),
            Width::AtMost(width) => format!("{name}({width})"),
            Width::Fixed(width) => format!("{name}({width}) FIXED"),
        };
        match ty {
            Type::Named(id) => self.declaration(id).name().to_owned(),
            Type::String(width) => sized("STRING", width),
            Type::Binary(width) => sized("BINARY", width),
            Type::Aggregate(aggregate) => {
                let upper = aggregate.upper.map_or("?".to_owned(), |upper| upper.to_string());
                let sparse = if aggregate.is_sparse { "OPTIONAL " } else { "" };
                let is_unique = aggregate.is_unique && aggregate.kind != AggregateKind::Set;
                let unique = if is_unique { "UNIQUE " } else { "" };
                let element = self.describe(aggregate.element);
                format!(
                    "{} [{}:{upper}] OF {sparse}{unique}{element}",
                    aggregate.kind, aggregate.lower
                )
            }
            simple => format!("{simple:?}").to_uppercase(),
        }
    }

    /// A type with its renamings seen through.
    pub fn underlying(&self, mut ty: Type) -> Type {
        while let Type::Named(id) = ty
            && let Declaration::Type(defined) = self.declaration(id)
            && let Underlying::Type(next) = defined.underlying
        {
            ty = next;
        }
        ty
    }

    pub(crate) fn layouts(&'static self) -> &'static [OnceLock<Layout>] {
        self.layouts.get_or_init(|| self.declarations.iter().map(|_| OnceLock::new()).collect())
    }

    pub(crate) fn layout(&'static self, id: TypeId) -> &'static Layout {
        self.layouts()[usize::from(id.0)].get_or_init(|| Layout::of(self, id))
    }
}

fn compare_names(left: &str, right: &str) -> Ordering {
    let upper = |byte: u8| byte.to_ascii_uppercase();
    left.bytes().map(upper).cmp(right.bytes().map(upper))
}

impl PartialEq for Schema {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Schema {}

impl fmt::Debug for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Schema").field(&self.name).finish()
    }
}

impl Declaration {
    /// The name, as the schema spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Entity(entity) => entity.name,
            Self::Type(ty) => ty.name,
        }
    }

    /// The entity, if this is one.
    pub fn as_entity(self) -> Option<&'static Entity> {
        if let Self::Entity(entity) = self { Some(entity) } else { None }
    }

    /// The defined type, if this is one.
    pub fn as_type(self) -> Option<&'static DefinedType> {
        if let Self::Type(ty) = self { Some(ty) } else { None }
    }
}

impl AggregateType {
    #[inline]
    pub(crate) fn has_varying_bounds(&self) -> bool {
        self.varying.iter().any(Option::is_some)
    }

    /// The type with the bounds that it has for `instance`. One that is `?` stays open.
    pub(crate) fn for_instance(&self, instance: Value<'_>) -> Self {
        let clamp = |bound: i64| bound.clamp(i32::MIN.into(), i32::MAX.into()) as i32;
        let [lower, upper] = self.varying.map(|bound| bound?(instance).map(clamp));
        let is_floating =
            self.kind == AggregateKind::Array && self.varying[0].is_some() && lower.is_none();
        let upper = upper.or(self.upper).filter(|_| !is_floating);
        Self { lower: lower.unwrap_or(self.lower), upper, varying: [None; 2], ..*self }
    }

    /// The least and the greatest number of elements.
    pub fn sizes(&self) -> (usize, Option<usize>) {
        let size = |number: i64| usize::try_from(number).unwrap_or(0);
        let (lower, upper) = (i64::from(self.lower), self.upper.map(i64::from));
        match (self.kind, upper) {
            (AggregateKind::Array, Some(upper)) => {
                (size(upper - lower + 1), Some(size(upper - lower + 1)))
            }
            (AggregateKind::Array, None) => (0, None),
            _ => (size(lower), upper.map(size)),
        }
    }
}

impl fmt::Display for AggregateKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Array => "ARRAY",
            Self::List => "LIST",
            Self::Set => "SET",
            Self::Bag => "BAG",
        })
    }
}
