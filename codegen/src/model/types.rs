//! Data types, and the questions that resolver and emitters ask about them.

use std::sync::Arc;

use super::{AggregateKind, EntityId, Expression, Named, Schema, TypeId, Underlying};

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Integer,
    Real,
    Number,
    Boolean,
    Logical,
    String(Option<Width>),
    Binary(Option<Width>),
    Entity(EntityId),
    Defined(TypeId),
    Aggregate(Arc<AggregateType>),
    Generic,
    /// The type of `?`, and of whatever has an error: it fits everywhere.
    Indeterminate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Width {
    pub width: u32,
    pub fixed: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct AggregateType {
    pub kind: AggregateKind,
    pub lower: Option<Expression>,
    pub upper: Option<Expression>,
    pub optional: bool,
    pub unique: bool,
    pub element: Type,
}

impl AggregateType {
    pub fn is_distinct(&self) -> bool {
        self.unique || self.kind == AggregateKind::Set
    }

    /// The bounds that are plain numbers.
    pub fn constant_bounds(&self) -> (Option<i64>, Option<i64>) {
        let constant = |bound: &Option<Expression>| bound.as_ref().and_then(Expression::as_integer);
        (constant(&self.lower), constant(&self.upper))
    }
}

impl Type {
    pub const STRING: Type = Type::String(None);

    pub fn aggregate(kind: AggregateKind, element: Type) -> Type {
        let (optional, unique) = (false, false);
        Type::Aggregate(Arc::new(AggregateType {
            kind,
            lower: None,
            upper: None,
            optional,
            unique,
            element,
        }))
    }
}

impl From<Named> for Type {
    fn from(named: Named) -> Self {
        match named {
            Named::Entity(id) => Type::Entity(id),
            Named::Type(id) => Type::Defined(id),
        }
    }
}

/// A type with its renamings seen through.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape<'s> {
    Integer,
    Real,
    Number,
    Boolean,
    Logical,
    String,
    Binary,
    Entity(EntityId),
    Enumeration(TypeId, &'s [String]),
    Select(TypeId, &'s [Named]),
    Aggregate(&'s AggregateType),
    Generic,
    Indeterminate,
}

impl Shape<'_> {
    pub fn is_numeric(self) -> bool {
        matches!(self, Shape::Integer | Shape::Real | Shape::Number)
    }

    pub fn is_logical(self) -> bool {
        matches!(self, Shape::Boolean | Shape::Logical)
    }

    /// Whether only the value, at run time, tells its type.
    pub fn is_open(self) -> bool {
        matches!(self, Shape::Select(..) | Shape::Generic | Shape::Indeterminate)
    }
}

impl Schema {
    pub fn shape<'s>(&'s self, mut ty: &'s Type) -> Shape<'s> {
        loop {
            return match ty {
                Type::Integer => Shape::Integer,
                Type::Real => Shape::Real,
                Type::Number => Shape::Number,
                Type::Boolean => Shape::Boolean,
                Type::Logical => Shape::Logical,
                Type::String(_) => Shape::String,
                Type::Binary(_) => Shape::Binary,
                Type::Entity(id) => Shape::Entity(*id),
                Type::Aggregate(aggregate) => Shape::Aggregate(aggregate),
                Type::Generic => Shape::Generic,
                Type::Indeterminate => Shape::Indeterminate,
                Type::Defined(id) => match &self[*id].underlying {
                    Underlying::Enumeration(items) => Shape::Enumeration(*id, items),
                    Underlying::Select(members) => Shape::Select(*id, members),
                    Underlying::Type(underlying) => {
                        ty = underlying;
                        continue;
                    }
                },
            };
        }
    }

    /// A defined type and those that it renames, nearest first.
    pub fn renamings(&self, id: TypeId) -> impl Iterator<Item = TypeId> {
        std::iter::successors(Some(id), |&it| match self[it].underlying {
            Underlying::Type(Type::Defined(next)) => Some(next),
            _ => None,
        })
    }

    /// Whether it is an enumeration without items, or a select without members.
    pub fn is_empty_type(&self, ty: &Type) -> bool {
        match self.shape(ty) {
            Shape::Enumeration(_, items) => items.is_empty(),
            Shape::Select(id, _) => self.leaves(id).is_empty(),
            _ => false,
        }
    }

    /// Whether a value of `ty` joins `aggregate` as one element, and not as an aggregate of them.
    pub fn is_element(&self, ty: &Type, aggregate: &AggregateType) -> bool {
        match (self.shape(ty), self.shape(&aggregate.element)) {
            (Shape::Aggregate(inner), Shape::Aggregate(element)) => {
                self.shape(&inner.element) != Shape::Indeterminate
                    && self.is_element(&inner.element, element)
            }
            (shape, _) => !matches!(shape, Shape::Aggregate(_)),
        }
    }

    /// The narrowest type that holds the values of both.
    pub fn unify(&self, left: &Type, right: &Type) -> Type {
        match (self.shape(left), self.shape(right)) {
            _ if left == right => left.clone(),
            (_, Shape::Indeterminate) => left.clone(),
            (Shape::Indeterminate, _) => right.clone(),
            (Shape::Integer, Shape::Integer) => Type::Integer,
            (Shape::Integer | Shape::Real, Shape::Integer | Shape::Real) => Type::Real,
            (a, b) if a.is_numeric() && b.is_numeric() => Type::Number,
            (Shape::Boolean, Shape::Boolean) => Type::Boolean,
            (a, b) if a.is_logical() && b.is_logical() => Type::Logical,
            (Shape::String, Shape::String) => Type::STRING,
            (Shape::Binary, Shape::Binary) => Type::Binary(None),
            (Shape::Enumeration(a, _), Shape::Enumeration(b, _)) if a == b => Type::Defined(a),
            (Shape::Entity(a), Shape::Entity(b)) => {
                let common = self[a].lineage.iter().rev().find(|&&it| self.is_subtype(b, it));
                common.map_or(Type::Generic, |&it| Type::Entity(it))
            }
            (Shape::Aggregate(a), Shape::Aggregate(b)) => {
                let kind = if a.kind == b.kind { a.kind } else { AggregateKind::Any };
                Type::aggregate(kind, self.unify(&a.element, &b.element))
            }
            _ => Type::Generic,
        }
    }

    /// The width of a string or a binary, through any renamings.
    pub fn width(&self, ty: &Type) -> Option<Width> {
        match ty {
            Type::String(width) | Type::Binary(width) => *width,
            Type::Defined(id) => match &self[*id].underlying {
                Underlying::Type(ty) => self.width(ty),
                _ => None,
            },
            _ => None,
        }
    }

    /// [`Schema::describe`], with bounds and widths.
    pub fn spell(&self, ty: &Type) -> String {
        match ty {
            Type::Aggregate(it) => {
                let bound = |bound: Option<i64>| bound.map_or("?".to_owned(), |it| it.to_string());
                let (kind, (lower, upper)) =
                    (format!("{:?}", it.kind).to_uppercase(), it.constant_bounds());
                let (optional, unique) = (
                    if it.optional { "OPTIONAL " } else { "" },
                    if it.unique { "UNIQUE " } else { "" },
                );
                format!(
                    "{kind} [{}:{}] OF {optional}{unique}{}",
                    lower.unwrap_or(0),
                    bound(upper),
                    self.spell(&it.element)
                )
            }
            Type::String(Some(it)) | Type::Binary(Some(it)) => {
                format!(
                    "{}({}){}",
                    self.describe(ty),
                    it.width,
                    if it.fixed { " FIXED" } else { "" }
                )
            }
            _ => self.describe(ty),
        }
    }

    /// The type in EXPRESS's words, for messages and documentation.
    pub fn describe(&self, ty: &Type) -> String {
        match ty {
            Type::Entity(id) => self[*id].name.clone(),
            Type::Defined(id) => self[*id].name.clone(),
            Type::Aggregate(aggregate) => {
                let kind = match aggregate.kind {
                    AggregateKind::Any => "AGGREGATE".to_owned(),
                    kind => format!("{kind:?}").to_uppercase(),
                };
                format!("{kind} OF {}", self.describe(&aggregate.element))
            }
            Type::Indeterminate => "?".to_owned(),
            simple => format!("{:?}", self.shape(simple)).to_uppercase(),
        }
    }
}
