//! Calls of functions, built-in functions and entity constructors.

use super::{Context, Resolver, Symbol};
use crate::{
    diagnostic::Span,
    model::{
        AggregateKind, AlgorithmId, AttributeId, AttributeKind, Builtin, EntityId, Expression,
        Kind, Type,
    },
    syntax::ast,
};

const MATH: [&str; 10] =
    ["acos", "asin", "cos", "exp", "log", "log10", "log2", "sin", "sqrt", "tan"];

impl Resolver<'_> {
    pub(super) fn call(
        &mut self,
        name: &ast::Name,
        arguments: &[ast::Expression],
        hint: &Type,
    ) -> Expression {
        let call = match self.symbol(name) {
            Some(Symbol::Algorithm(id)) => self.function_call(id, name, arguments),
            Some(Symbol::Entity(id)) => self.constructor(id, name, arguments),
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
        Some(arguments.iter().zip(types).map(|(it, ty)| self.expression_for(it, ty)).collect())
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
        let parameters = self.schema[id].parameters.iter();
        let types: Vec<Type> = parameters.map(|&it| self.schema[it].ty.clone()).collect();
        Some(Expression::new(Kind::Call(id, self.arguments(name, arguments, &types)?), result))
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
            schema[entity].slots.iter().map(|&it| schema[it].origin).collect();
        if attributes.len() != arguments.len() {
            attributes.retain(|&it| schema[it].entity == entity);
        }
        attributes.retain(|&it| matches!(schema[it].kind, AttributeKind::Explicit { .. }));
        let types: Vec<Type> = attributes.iter().map(|&it| schema[it].ty.clone()).collect();
        let values = attributes.into_iter().zip(self.arguments(name, arguments, &types)?);
        Some(Expression::new(Kind::Construct(vec![entity], values.collect()), Type::Entity(entity)))
    }

    /// `a(…) || b(…)`.
    pub(super) fn join(
        &mut self,
        left: &ast::Expression,
        right: &ast::Expression,
        span: Span,
    ) -> Expression {
        match (self.partial(left), self.partial(right)) {
            (Kind::Indeterminate, _) | (_, Kind::Indeterminate) => Expression::INDETERMINATE,
            (Kind::Construct(mut leaves, mut values), Kind::Construct(others, more)) => {
                for other in others {
                    leaves.retain(|&it| !self.schema.is_subtype(other, it));
                    if !leaves.iter().any(|&it| self.schema.is_subtype(it, other)) {
                        leaves.push(other);
                    }
                }
                values.extend(more);
                let ty = Type::Entity(leaves[leaves.len() - 1]);
                Expression::new(Kind::Construct(leaves, values), ty)
            }
            _ => self.error(span, "`||` must join entity constructors, or constants that are such"),
        }
    }

    /// An operand of `||`. A constant stands for its definition.
    fn partial(&mut self, source: &ast::Expression) -> Kind {
        let kind = self.expression(source).kind;
        let Kind::Call(id, _) = kind else { return kind };
        let constant = self.algorithm_sources[id.0].0;
        let (ast::AlgorithmKind::Constant(_), [ast::Statement::Return(_, Some(value))], ..4) =
            (&constant.kind, &constant.body[..], self.context.inlined)
        else {
            return kind;
        };
        let inner = Context {
            algorithm: Some(id),
            inlined: self.context.inlined + 1,
            ..Context::default()
        };
        let outer = std::mem::replace(&mut self.context, inner);
        let kind = self.partial(value);
        self.context = outer;
        kind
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
            _ => match MATH.iter().find(|it| **it == lower) {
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

    /// `HIBOUND` and `LOBOUND`, which the declared type answers.
    fn declared_bound(
        &mut self,
        name: &ast::Name,
        sources: &[ast::Expression],
    ) -> Option<Expression> {
        self.check_count(name, sources, 1)?;
        let value = self.expression(&sources[0]);
        let is_upper = name.key() == "HIBOUND";
        let crate::model::Shape::Aggregate(aggregate) = self.schema.shape(&value.ty) else {
            return Some(self.error(sources[0].span, "expected a value of a declared aggregate"));
        };
        let (lower, upper) = aggregate.constant_bounds();
        let kind = match (aggregate.kind, is_upper) {
            (AggregateKind::Array, true) => Kind::Builtin(Builtin::Hiindex, vec![value]),
            (AggregateKind::Array, false) => Kind::Builtin(Builtin::Loindex, vec![value]),
            (_, true) => upper.map_or(Kind::Indeterminate, Kind::Integer),
            (_, false) => Kind::Integer(lower.unwrap_or(0)),
        };
        Some(Expression::new(kind, Type::Integer))
    }

    fn note_tested(&mut self, value: &Expression) {
        if let Kind::Variable(id) = value.kind {
            self.schema[id].is_tested = true;
        }
    }
}
