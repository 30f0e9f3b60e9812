//! Strings that name types and roles. They are looked up here, so that no rule compares text.

use super::Resolver;
use crate::{
    diagnostic::Span,
    model::{AggregateKind, Builtin, Expression, Kind, Named, Operator, Type, TypeName},
};

/// What `TYPEOF` gives without a schema's name.
const SIMPLE_TYPES: [&str; 11] = [
    "ARRAY", "BAG", "BINARY", "BOOLEAN", "INTEGER", "LIST", "LOGICAL", "NUMBER", "REAL", "SET",
    "STRING",
];

impl Resolver<'_> {
    /// `'NAME' IN TYPEOF(value)` and `TYPEOF(a) = TYPEOF(b)`.
    pub(super) fn type_test(
        &mut self,
        operator: Operator,
        left: &Expression,
        right: &Expression,
        left_span: Span,
    ) -> Option<Expression> {
        let value = Box::new(right.argument_of(Builtin::Typeof)?.clone());
        let boolean = |kind: Kind| Expression::new(kind, Type::Boolean);
        if let (Operator::In, Kind::String(text)) = (operator, &left.kind) {
            return Some(boolean(Kind::IsA(value, self.type_name(text, left_span)?)));
        }
        if operator == Operator::In {
            let name =
                Expression::new(Kind::Builtin(Builtin::TypeName, vec![left.clone()]), Type::STRING);
            let test = Kind::Binary(operator, name.into(), right.clone().into());
            return Some(Expression::new(test, Type::Logical));
        }
        let same =
            boolean(Kind::SameType(left.argument_of(Builtin::Typeof)?.clone().into(), value));
        match operator {
            Operator::Equal | Operator::InstanceEqual => Some(same),
            Operator::NotEqual | Operator::InstanceNotEqual => {
                Some(boolean(Kind::Not(same.into())))
            }
            _ => None,
        }
    }

    /// The argument of `SIZEOF(['A', 'B'] * TYPEOF(value))`, in either order.
    pub(super) fn count_of_types(&mut self, set: &Expression, span: Span) -> Option<Expression> {
        let Kind::Binary(Operator::Multiply, left, right) = &set.kind else { return None };
        let (names, value) = match left.argument_of(Builtin::Typeof) {
            Some(value) => (right, value),
            None => (left, right.argument_of(Builtin::Typeof)?),
        };
        let Kind::Initializer(elements) = &names.kind else { return None };
        let mut names = Vec::new();
        for element in elements {
            let (Expression { kind: Kind::String(text), .. }, None) = element else { return None };
            let name = self.type_name(text, span)?;
            if !names.contains(&name) {
                names.push(name);
            }
        }
        Some(Expression::new(Kind::CountTypes(value.clone().into(), names), Type::Integer))
    }

    /// `SCHEMA.NAME`. A qualifier that names no schema is ignored: publications spell it in many ways.
    fn qualified(&self, text: &str) -> Option<Named> {
        let (schema, name) = text.rsplit_once('.').unwrap_or(("", text));
        let scope = self.find_schema(schema.trim()).unwrap_or(self.context.scope);
        self.symbols.find(scope, &name.trim().to_ascii_uppercase())?.to_named()
    }

    /// `None` for a simple type.
    fn type_name(&mut self, text: &str, span: Span) -> Option<TypeName> {
        let name = text.rsplit('.').next().unwrap_or(text).trim().to_ascii_uppercase();
        Some(match self.qualified(text) {
            Some(named) => TypeName::Declared(named),
            _ if SIMPLE_TYPES.contains(&name.as_str()) => return None,
            _ => {
                let advice = self.near_declaration(&name);
                self.warn(span, format!("`{name}` names no entity or type{advice}"));
                TypeName::Undeclared(name)
            }
        })
    }

    /// `USEDIN(value, 'SCHEMA.ENTITY.ATTRIBUTE')`.
    pub(super) fn used_in(
        &mut self,
        value: &Expression,
        role: &Expression,
        span: Span,
    ) -> Option<Expression> {
        let Kind::String(text) = &role.kind else { return None };
        if text.is_empty() {
            return None;
        }
        let (entity, attribute) = text.rsplit_once('.').unwrap_or(("", text));
        if let Some(Named::Entity(entity)) = self.qualified(entity)
            && let Some(attribute) = self.schema.find_attribute(entity, attribute)
            && self.schema.slot(entity, attribute).is_some()
        {
            let kind = Kind::UsedIn(value.clone().into(), self.role(entity, attribute, false));
            let ty = Type::aggregate(AggregateKind::Bag, Type::Entity(entity));
            return Some(Expression::new(kind, ty));
        }
        self.warn(span, format!("`{text}` names no explicit attribute"));
        None
    }
}
