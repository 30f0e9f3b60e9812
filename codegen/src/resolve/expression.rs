//! Expressions: literals, names and aggregates, and the checks of their types.

use super::{Resolver, Symbol, algorithm::extent};
use crate::{
    diagnostic::Span,
    model::{
        AggregateKind, AlgorithmKind, Builtin, Expression, Kind, Named, Shape, Type, VariableKind,
    },
    syntax::ast::{self, ExpressionKind as Source},
};

impl Resolver<'_> {
    pub(super) fn expression(&mut self, source: &ast::Expression) -> Expression {
        self.hinted(source, &Type::Indeterminate)
    }

    /// An expression whose value must suit `wanted`.
    pub(super) fn expression_for(&mut self, source: &ast::Expression, wanted: &Type) -> Expression {
        let value = self.hinted(source, wanted);
        if self.is_compatible(&value.ty, wanted) {
            return value;
        }
        let (wanted, found) = (self.schema.describe(wanted), self.schema.describe(&value.ty));
        self.error(source.span, format!("expected {wanted}, found {found}"))
    }

    pub(super) fn condition(&mut self, source: &ast::Expression) -> Expression {
        self.expression_for(source, &Type::Logical)
    }

    pub(super) fn integer(&mut self, source: &ast::Expression) -> Expression {
        self.expression_for(source, &Type::Integer)
    }

    /// Whether some value has both types. Which one does is decided when the code runs.
    pub(super) fn is_compatible(&self, left: &Type, right: &Type) -> bool {
        match (self.schema.shape(left), self.schema.shape(right)) {
            (a, b) if a.is_open() || b.is_open() => true,
            (a, b) if a.is_numeric() => b.is_numeric(),
            (a, b) if a.is_logical() => b.is_logical(),
            (Shape::Aggregate(a), Shape::Aggregate(b)) => {
                self.is_compatible(&a.element, &b.element)
            }
            (a, b) => std::mem::discriminant(&a) == std::mem::discriminant(&b),
        }
    }

    /// `hint` is the type that the context suggests. It tells which enumeration an item is of.
    pub(super) fn hinted(&mut self, source: &ast::Expression, hint: &Type) -> Expression {
        let (kind, ty) = match &source.kind {
            Source::Indeterminate => return Expression::INDETERMINATE,
            Source::Integer(number) => (Kind::Integer(*number), Type::Integer),
            Source::Real(number) => (Kind::Real(*number), Type::Real),
            Source::String(text) => (Kind::String(text.clone()), Type::STRING),
            Source::Bits(digits) => (Kind::Bits(digits.clone()), Type::Binary(None)),
            Source::This => match self.context.this.clone() {
                Some(ty) => (Kind::This, ty),
                None => return self.error(source.span, "SELF belongs in an entity or a type"),
            },
            Source::Name(name) => return self.name(name, hint),
            Source::Call(name, arguments) => return self.call(name, arguments, hint),
            Source::Attribute(base, name) => return self.attribute(base, name),
            Source::Group(base, name) => return self.group(base, name),
            Source::Index(base, from, to) => return self.index(base, from, to.as_deref()),
            Source::Not(inner) => (Kind::Not(self.condition(inner).into()), Type::Logical),
            Source::Negate(inner) => {
                let inner = self.expression_for(inner, &Type::Number);
                let ty = self.numeric_type(&inner.ty);
                (Kind::Negate(inner.into()), ty)
            }
            Source::Binary(operator, left, right) => {
                return self.binary(*operator, left, right, source.span);
            }
            Source::Interval(operands, operators) => {
                let item = self.expression(&operands[1]);
                let low = self.expression_for(&operands[0], &item.ty);
                let high = self.expression_for(&operands[2], &item.ty);
                (Kind::Interval(Box::new([low, item, high]), *operators), Type::Logical)
            }
            Source::Initializer(elements) => return self.initializer(elements, hint),
            Source::Query(name, aggregate, condition) => {
                return self.query(name, aggregate, condition);
            }
        };
        Expression::new(kind, ty)
    }

    fn name(&mut self, name: &ast::Name, hint: &Type) -> Expression {
        if let Some(value) = self.local_name(name) {
            if let (Some(Type::Entity(entity)), Kind::Attribute(..)) =
                (&self.context.this, &value.kind)
            {
                self.check_ambiguity(*entity, name);
            }
            return value;
        }
        let key = name.key();
        let constant = |kind: Kind, ty: Type| Expression::new(kind, ty);
        match key.as_str() {
            "TRUE" => return constant(Kind::Logical(Some(true)), Type::Boolean),
            "FALSE" => return constant(Kind::Logical(Some(false)), Type::Boolean),
            "PI" => return constant(Kind::Real(std::f64::consts::PI), Type::Real),
            "CONST_E" => return constant(Kind::Real(std::f64::consts::E), Type::Real),
            _ => {}
        }
        let items = self.items.get(&key).map_or(&[][..], Vec::as_slice);
        let item = |&(ty, index): &(_, usize)| constant(Kind::Item(ty, index), Type::Defined(ty));
        if let Shape::Enumeration(wanted, _) = self.schema.shape(hint)
            && let Some(found) = items.iter().find(|(enumeration, _)| *enumeration == wanted)
        {
            return item(found);
        }
        match (self.symbol(name), items) {
            _ if key == "UNKNOWN" => constant(Kind::Logical(None), Type::Logical),
            (Some(Symbol::Algorithm(id)), _)
                if !matches!(self.schema[id].kind, AlgorithmKind::Rule(_)) =>
            {
                self.call(name, &[], hint)
            }
            // Items compare by name, so where several enumerations have this one, any will do.
            (_, [first, ..]) => item(first),
            (Some(Symbol::Entity(entity)), []) => {
                let message = format!(
                    "`{}` stands for all its instances only in a RULE FOR it; it is taken so here too",
                    name.text
                );
                self.warn(name.span, message);
                extent(entity)
            }
            (Some(_), []) => self.error(name.span, format!("`{}` is not a value", name.text)),
            (None, []) => self.undeclared(name),
        }
    }

    /// A variable, or an attribute of `SELF`.
    pub(super) fn local_name(&self, name: &ast::Name) -> Option<Expression> {
        if let Some(value) = self.binding(&name.key()) {
            return Some(value);
        }
        let Some(Type::Entity(entity)) = self.context.this else { return None };
        let attribute = self.schema.find_attribute(entity, &name.text)?;
        Some(self.read(Expression::new(Kind::This, Type::Entity(entity)), vec![attribute]))
    }

    fn index(
        &mut self,
        base: &ast::Expression,
        from: &ast::Expression,
        to: Option<&ast::Expression>,
    ) -> Expression {
        let (value, from) = (self.expression(base), self.integer(from));
        if matches!(self.schema.shape(&value.ty), Shape::String | Shape::Binary) || to.is_some() {
            let to = to.map_or_else(|| from.clone(), |to| self.integer(to));
            let ty = match self.schema.shape(&value.ty) {
                Shape::Binary => Type::Binary(None),
                _ => Type::STRING,
            };
            return Expression::new(Kind::Builtin(Builtin::Substring, vec![value, from, to]), ty);
        }
        // A select or a generic value may turn out to be a text.
        let may_be_text = self.schema.may_be(&value.ty, |shape| shape.is_text());
        let ty = if may_be_text { Type::Generic } else { self.element_type(&value, base.span) };
        Expression::new(Kind::Index(value.into(), from.into()), ty)
    }

    pub(super) fn element_type(&mut self, aggregate: &Expression, span: Span) -> Type {
        match self.schema.shape(&aggregate.ty) {
            Shape::Aggregate(aggregate) => aggregate.element.clone(),
            Shape::Indeterminate => Type::Indeterminate,
            Shape::Generic => Type::Generic,
            Shape::Select(id, _) => {
                let leaves: Vec<Type> =
                    self.schema.leaves(id).into_iter().map(Named::into).collect();
                let elements = leaves.iter().filter_map(|leaf| match self.schema.shape(leaf) {
                    Shape::Aggregate(aggregate) => Some(aggregate.element.clone()),
                    _ => None,
                });
                elements.reduce(|a, b| self.schema.unify(&a, &b)).unwrap_or(Type::Generic)
            }
            _ => {
                let found = self.schema.describe(&aggregate.ty);
                self.error(span, format!("expected an aggregate, found {found}")).ty
            }
        }
    }

    fn initializer(
        &mut self,
        elements: &[(ast::Expression, Option<ast::Expression>)],
        hint: &Type,
    ) -> Expression {
        let hint = match self.schema.shape(hint) {
            Shape::Aggregate(aggregate) => aggregate.element.clone(),
            _ => hint.clone(),
        };
        let mut resolved = Vec::new();
        let mut ty = Type::Indeterminate;
        for (element, times) in elements {
            let element = self.hinted(element, &hint);
            ty = self.schema.unify(&ty, &element.ty);
            resolved.push((element, times.as_ref().map(|times| self.integer(times))));
        }
        Expression::new(Kind::Initializer(resolved), Type::aggregate(AggregateKind::Any, ty))
    }

    fn query(
        &mut self,
        name: &ast::Name,
        aggregate: &ast::Expression,
        condition: &ast::Expression,
    ) -> Expression {
        let source = self.expression(aggregate);
        let element = self.element_type(&source, aggregate.span);
        let kind = match self.schema.shape(&source.ty) {
            Shape::Aggregate(aggregate) => aggregate.kind,
            _ => AggregateKind::Any,
        };
        let variable = self.variable(name, element.clone(), VariableKind::Control);
        let condition = self.condition(condition);
        self.context.bindings.pop();
        let query = Kind::Query(variable, source.into(), condition.into());
        Expression::new(query, Type::aggregate(kind, element))
    }
}
