//! Data types, and the questions that resolver and emitters ask about them.

use std::sync::Arc;

use super::{
    AggregateKind, EntityId, Expression, Kind, Named, Operator, Schema, TypeId, Underlying,
};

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

    /// The bounds of an aggregate, and of those within it.
    pub fn bounds(&self) -> Vec<&Expression> {
        let Type::Aggregate(aggregate) = self else { return Vec::new() };
        aggregate.lower.iter().chain(&aggregate.upper).chain(aggregate.element.bounds()).collect()
    }

    /// The type of an attribute of `instance`, whose bounds are then about that and not about `SELF`.
    pub fn of_instance(&self, instance: &Expression) -> Type {
        let is_varying = |bound: &&Expression| matches!(bound.kind, Kind::Bound(..));
        let (Type::Aggregate(aggregate), true) = (self, self.bounds().iter().any(is_varying))
        else {
            return self.clone();
        };
        let rebind = |bound: &Expression| match bound.kind {
            Kind::Bound(id, _) => {
                Expression::new(Kind::Bound(id, instance.clone().into()), Type::Integer)
            }
            _ => bound.clone(),
        };
        Type::Aggregate(Arc::new(AggregateType {
            lower: aggregate.lower.as_ref().map(rebind),
            upper: aggregate.upper.as_ref().map(rebind),
            element: aggregate.element.of_instance(instance),
            ..**aggregate
        }))
    }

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

    pub fn is_text(self) -> bool {
        matches!(self, Shape::String | Shape::Binary)
    }

    pub fn is_aggregate(self) -> bool {
        matches!(self, Shape::Aggregate(_))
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
        std::iter::successors(Some(id), |&id| match self[id].underlying {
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

    /// Whether some value of `ty` has a shape that passes `test`.
    pub fn may_be(&self, ty: &Type, test: impl Fn(Shape<'_>) -> bool) -> bool {
        match self.shape(ty) {
            Shape::Generic => true,
            Shape::Select(id, _) => {
                self.leaves(id).into_iter().any(|leaf| test(self.shape(&leaf.into())))
            }
            shape => test(shape),
        }
    }

    /// Whether `narrow` is an entity or a select, of which every value is also one of `wide`.
    pub fn is_within(&self, narrow: &Type, wide: &Type) -> bool {
        let leaves = |ty: &Type| match self.shape(ty) {
            Shape::Entity(id) => vec![Named::Entity(id)],
            Shape::Select(id, _) => self.leaves(id),
            _ => Vec::new(),
        };
        let (narrow, wide) = (leaves(narrow), leaves(wide));
        let is_admitted = |leaf: &Named| match *leaf {
            Named::Entity(id) => {
                self[id].lineage.iter().any(|&of| wide.contains(&Named::Entity(of)))
            }
            Named::Type(_) => wide.contains(leaf),
        };
        !narrow.is_empty() && narrow.iter().all(is_admitted)
    }

    /// Whether only the values can tell if `+`, `-` or `*` is on numbers, texts or aggregates.
    pub fn is_decided_late(&self, operator: Operator, left: &Type, right: &Type) -> bool {
        let may_be_aggregate = |ty: &Type| self.may_be(ty, |shape| shape.is_aggregate());
        let is_open = |ty: &Type| self.shape(ty).is_open();
        let hides_aggregate = |ty: &Type| is_open(ty) && may_be_aggregate(ty);
        let hides_text = |ty: &Type| is_open(ty) && self.may_be(ty, |shape| shape.is_text());
        match (operator, self.shape(left), self.shape(right)) {
            (Operator::Add | Operator::Subtract, Shape::Aggregate(whole), _) => {
                hides_aggregate(right) && !may_be_aggregate(&whole.element)
            }
            (Operator::Add, _, Shape::Aggregate(whole)) => {
                hides_aggregate(left) && !may_be_aggregate(&whole.element)
            }
            (_, Shape::Aggregate(_), _) | (_, _, Shape::Aggregate(_)) => false,
            (Operator::Add, ..) => {
                hides_aggregate(left)
                    || hides_aggregate(right)
                    || hides_text(left) && hides_text(right)
            }
            (Operator::Subtract, ..) => hides_aggregate(left),
            (Operator::Multiply, ..) => hides_aggregate(left) && hides_aggregate(right),
            _ => false,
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
                let common =
                    self[a].lineage.iter().rev().find(|&&ancestor| self.is_subtype(b, ancestor));
                common.map_or(Type::Generic, |&entity| Type::Entity(entity))
            }
            (Shape::Select(..), Shape::Entity(_)) if self.is_within(right, left) => left.clone(),
            (Shape::Entity(_), Shape::Select(..)) if self.is_within(left, right) => right.clone(),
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

    pub fn spell_bounds(&self, aggregate: &AggregateType) -> [String; 2] {
        [(&aggregate.lower, "0"), (&aggregate.upper, "?")].map(|(bound, open)| {
            match bound.as_ref().map(|bound| &bound.kind) {
                Some(Kind::Integer(number)) => number.to_string(),
                Some(Kind::Bound(id, _)) => self[*id].text.clone(),
                _ => open.to_owned(),
            }
        })
    }

    /// [`Schema::describe`], with bounds and widths.
    pub fn spell(&self, ty: &Type) -> String {
        match ty {
            Type::Aggregate(aggregate) => {
                let kind = format!("{:?}", aggregate.kind).to_uppercase();
                let [lower, upper] = self.spell_bounds(aggregate);
                let (optional, unique) = (
                    if aggregate.optional { "OPTIONAL " } else { "" },
                    if aggregate.unique { "UNIQUE " } else { "" },
                );
                format!(
                    "{kind} [{lower}:{upper}] OF {optional}{unique}{}",
                    self.spell(&aggregate.element)
                )
            }
            Type::String(Some(width)) | Type::Binary(Some(width)) => {
                format!(
                    "{}({}){}",
                    self.describe(ty),
                    width.width,
                    if width.fixed { " FIXED" } else { "" }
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
