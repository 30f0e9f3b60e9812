//! Calls of functions, built-in functions and entity constructors.

use super::{Resolver, Symbol};
use crate::{
    model::{
        AggregateKind, AlgorithmId, AttributeId, AttributeKind, Builtin, EntityId, Expression,
        Kind, Operator, Shape, Type, TypeId, VariableKind,
    },
    syntax::ast,
};

const MATH: [&str; 10] =
    ["acos", "asin", "cos", "exp", "log", "log10", "log2", "sin", "sqrt", "tan"];

const OTHER_BUILTINS: [&str; 19] = [
    "abs",
    "atan",
    "blength",
    "exists",
    "format",
    "hibound",
    "hiindex",
    "length",
    "lobound",
    "loindex",
    "nvl",
    "odd",
    "rolesof",
    "sizeof",
    "typeof",
    "usedin",
    "value",
    "value_in",
    "value_unique",
];

fn is_builtin(name: &ast::Name) -> bool {
    MATH.iter().chain(&OTHER_BUILTINS).any(|builtin| builtin.eq_ignore_ascii_case(&name.text))
}

impl Resolver<'_> {
    pub(super) fn call(
        &mut self,
        name: &ast::Name,
        arguments: &[ast::Expression],
        hint: &Type,
    ) -> Expression {
        let call = match self.used_symbol(name) {
            Some(Symbol::Algorithm(id)) => self.function_call(id, name, arguments),
            Some(Symbol::Entity(id)) => self.constructor(id, name, arguments),
            // A type may have the name of a built-in function, such as `length`.
            Some(Symbol::Type(id)) if !is_builtin(name) => self.cast(id, name, arguments),
            _ => self.builtin(name, arguments, hint),
        };
        call.unwrap_or_else(|| {
            for argument in arguments {
                self.expression(argument);
            }
            Expression::INDETERMINATE
        })
    }

    pub(super) fn check_count(
        &mut self,
        name: &ast::Name,
        arguments: &[ast::Expression],
        wanted: usize,
    ) -> Option<()> {
        if arguments.len() == wanted {
            return Some(());
        }
        let (plural, found) = (if wanted == 1 { "" } else { "s" }, arguments.len());
        self.error(
            name.span,
            format!("`{}` takes {wanted} argument{plural}, not {found}", name.text),
        );
        None
    }

    fn arguments(
        &mut self,
        name: &ast::Name,
        arguments: &[ast::Expression],
        types: &[Type],
    ) -> Option<Vec<Expression>> {
        self.check_count(name, arguments, types.len())?;
        Some(
            arguments
                .iter()
                .zip(types)
                .map(|(argument, ty)| self.expression_for(argument, ty))
                .collect(),
        )
    }

    fn function_call(
        &mut self,
        id: AlgorithmId,
        name: &ast::Name,
        arguments: &[ast::Expression],
    ) -> Option<Expression> {
        let Some(result) = self.schema[id].result().cloned() else {
            return Some(self.error(name.span, format!("`{}` is not a function", name.text)));
        };
        let parameters = self.declared_parameters(id).into_iter();
        let types: Vec<Type> =
            parameters.map(|parameter| self.schema[parameter].ty.clone()).collect();
        let mut arguments = self.arguments(name, arguments, &types)?;
        arguments.extend(self.captured_arguments(id));
        Some(Expression::new(Kind::Call(id, arguments), result))
    }

    /// `label('a')`. ISO 10303-11 has no such constructor, but its meaning is plain.
    fn cast(
        &mut self,
        id: TypeId,
        name: &ast::Name,
        arguments: &[ast::Expression],
    ) -> Option<Expression> {
        let arguments = self.arguments(name, arguments, &[Type::Defined(id)])?;
        self.warn(
            name.span,
            format!(
                "`{}` is a type, which has no constructor; its argument is taken as one",
                name.text
            ),
        );
        Some(Expression::new(Kind::Builtin(Builtin::Cast, arguments), Type::Defined(id)))
    }

    /// A constructor takes the attributes that its entity declares, or else all that it has.
    fn constructor(
        &mut self,
        entity: EntityId,
        name: &ast::Name,
        arguments: &[ast::Expression],
    ) -> Option<Expression> {
        let schema = &self.schema;
        let mut attributes: Vec<AttributeId> =
            schema[entity].slots.iter().map(|&slot| schema[slot].origin).collect();
        if attributes.len() != arguments.len() {
            attributes.retain(|&attribute| schema[attribute].entity == entity);
        }
        attributes
            .retain(|&attribute| matches!(schema[attribute].kind, AttributeKind::Explicit { .. }));
        let types: Vec<Type> =
            attributes.iter().map(|&attribute| schema[attribute].ty.clone()).collect();
        let values = attributes.into_iter().zip(self.arguments(name, arguments, &types)?);
        Some(Expression::new(Kind::Construct(vec![entity], values.collect()), Type::Entity(entity)))
    }

    /// `a || b`. Constructors are joined here, and all else when the code runs.
    pub(super) fn join(&mut self, left: &ast::Expression, right: &ast::Expression) -> Expression {
        let (left, right) = (self.partial(left), self.partial(right));
        if let (Kind::Construct(leaves, values), Kind::Construct(others, more)) =
            (&left.kind, &right.kind)
        {
            let mut leaves = leaves.clone();
            for &other in others {
                leaves.retain(|&leaf| !self.schema.is_subtype(other, leaf));
                if !leaves.iter().any(|&leaf| self.schema.is_subtype(leaf, other)) {
                    leaves.push(other);
                }
            }
            let ty = Type::Entity(leaves[leaves.len() - 1]);
            return Expression::new(Kind::Construct(leaves, [&values[..], more].concat()), ty);
        }
        let ty = match (self.schema.shape(&left.ty), self.schema.shape(&right.ty)) {
            (Shape::Indeterminate, _) | (_, Shape::Indeterminate) => {
                return Expression::INDETERMINATE;
            }
            (Shape::Entity(a), Shape::Entity(b)) if self.schema.is_subtype(a, b) => Type::Entity(a),
            (Shape::Entity(a), Shape::Entity(b)) if self.schema.is_subtype(b, a) => Type::Entity(b),
            _ => Type::Generic,
        };
        Expression::new(Kind::Binary(Operator::Join, left.into(), right.into()), ty)
    }

    /// An operand of `||`. A constant that is made of constructors stands for them.
    fn partial(&mut self, source: &ast::Expression) -> Expression {
        let value = self.expression(source);
        let is_instance =
            |shape: Shape<'_>| matches!(shape, Shape::Entity(_) | Shape::Indeterminate);
        if !self.schema.may_be(&value.ty, is_instance) {
            let found = self.schema.describe(&value.ty);
            return self.error(source.span, format!("`||` joins entities, and this is {found}"));
        }
        match &value.kind {
            Kind::Call(id, captured) if captured.is_empty() && self.context.inlined < 4 => {
                let definition = self.within_constant(*id, Self::partial);
                definition
                    .filter(|definition| matches!(definition.kind, Kind::Construct(..)))
                    .unwrap_or(value)
            }
            _ => value,
        }
    }

    fn builtin(
        &mut self,
        name: &ast::Name,
        sources: &[ast::Expression],
        hint: &Type,
    ) -> Option<Expression> {
        let any = || Type::Generic;
        let aggregate = || Type::aggregate(AggregateKind::Any, any());
        let lower = name.text.to_ascii_lowercase();
        let (builtin, types, result) = match lower.as_str() {
            "abs" => (Builtin::Abs, vec![Type::Number], Type::Number),
            "atan" => (Builtin::Atan, vec![Type::Real, Type::Real], Type::Real),
            "blength" => (Builtin::Blength, vec![Type::Binary(None)], Type::Integer),
            "exists" => (Builtin::Exists, vec![any()], Type::Boolean),
            "hiindex" => (Builtin::Hiindex, vec![aggregate()], Type::Integer),
            "length" => (Builtin::Length, vec![Type::STRING], Type::Integer),
            "loindex" => (Builtin::Loindex, vec![aggregate()], Type::Integer),
            "nvl" => return self.nvl(name, sources, hint),
            "odd" => (Builtin::Odd, vec![Type::Integer], Type::Logical),
            "sizeof" => (Builtin::Sizeof, vec![aggregate()], Type::Integer),
            "typeof" => {
                (Builtin::Typeof, vec![any()], Type::aggregate(AggregateKind::Set, Type::STRING))
            }
            "usedin" => {
                let result = Type::aggregate(AggregateKind::Bag, any());
                (Builtin::Usedin, vec![any(), Type::STRING], result)
            }
            "value" => (Builtin::Value, vec![Type::STRING], Type::Number),
            "value_in" => (Builtin::ValueIn, vec![aggregate(), any()], Type::Logical),
            "value_unique" => (Builtin::ValueUnique, vec![aggregate()], Type::Logical),
            "hibound" | "lobound" => return self.declared_bound(name, sources),
            "format" => (Builtin::Format, vec![Type::Number, Type::STRING], Type::STRING),
            "rolesof" => {
                (Builtin::Rolesof, vec![any()], Type::aggregate(AggregateKind::Set, Type::STRING))
            }
            _ => match MATH.iter().find(|function| **function == lower) {
                Some(function) => (Builtin::Math(function), vec![Type::Real], Type::Real),
                None => {
                    self.undeclared(name);
                    return None;
                }
            },
        };
        let arguments = self.arguments(name, sources, &types)?;
        let special = match builtin {
            Builtin::Sizeof => self.count_of_types(&arguments[0], sources[0].span),
            Builtin::Usedin => self.used_in(&arguments[0], &arguments[1], sources[1].span),
            _ => None,
        };
        if let (Builtin::Sizeof, Kind::Query(_, source, _)) = (builtin, &arguments[0].kind)
            && matches!(self.schema.shape(&source.ty), Shape::Aggregate(source) if source.kind == AggregateKind::Array)
        {
            self.warn(
                sources[0].span,
                "QUERY of an ARRAY keeps its size, so SIZEOF does not count the matches",
            );
        }
        if builtin == Builtin::Exists {
            self.note_tested(&arguments[0]);
        }
        let ty = if builtin == Builtin::Abs { self.numeric_type(&arguments[0].ty) } else { result };
        special.or(Some(Expression::new(Kind::Builtin(builtin, arguments), ty)))
    }

    fn nvl(
        &mut self,
        name: &ast::Name,
        sources: &[ast::Expression],
        hint: &Type,
    ) -> Option<Expression> {
        self.check_count(name, sources, 2)?;
        let value = self.hinted(&sources[0], hint);
        let substitute = self.expression_for(&sources[1], &value.ty);
        self.note_tested(&value);
        let ty = self.schema.unify(&value.ty, &substitute.ty);
        Some(Expression::new(Kind::Builtin(Builtin::Nvl, vec![value, substitute]), ty))
    }

    /// `HIBOUND` and `LOBOUND`. The declared type answers them, or else the value must.
    fn declared_bound(
        &mut self,
        name: &ast::Name,
        sources: &[ast::Expression],
    ) -> Option<Expression> {
        let any_aggregate = Type::aggregate(AggregateKind::Any, Type::Generic);
        let value = self.arguments(name, sources, &[any_aggregate])?.remove(0);
        let is_upper = name.key() == "HIBOUND";
        let (index, bound, open) = match is_upper {
            true => (Builtin::Hiindex, Builtin::Hibound, Kind::Indeterminate),
            false => (Builtin::Loindex, Builtin::Lobound, Kind::Integer(0)),
        };
        let of_value = |builtin: Builtin| Kind::Builtin(builtin, vec![value.clone()]);
        let is_local =
            matches!(value.kind, Kind::Variable(id) if self.schema[id].kind == VariableKind::Local);
        let kind = match self.schema.shape(&value.ty) {
            Shape::Aggregate(aggregate) if aggregate.kind == AggregateKind::Array => {
                of_value(index)
            }
            Shape::Aggregate(aggregate) if aggregate.kind != AggregateKind::Any => {
                let declared = if is_upper { &aggregate.upper } else { &aggregate.lower };
                match declared.as_ref().map(|declared| &declared.kind) {
                    None => open,
                    Some(kind @ (Kind::Integer(_) | Kind::Indeterminate | Kind::Bound(..))) => {
                        kind.clone()
                    }
                    Some(kind) if is_local => kind.clone(),
                    // It is written in the terms of another declaration.
                    Some(_) => of_value(bound),
                }
            }
            _ => of_value(bound),
        };
        Some(Expression::new(kind, Type::Integer))
    }

    fn note_tested(&mut self, value: &Expression) {
        if let Kind::Variable(id) = value.kind {
            self.schema[id].is_tested = true;
        }
    }
}
