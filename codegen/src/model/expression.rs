//! Typed expressions and statements.

use super::{
    AlgorithmId, AttributeId, BoundId, EntityId, Named, Operator, RoleId, Type, TypeId, VariableId,
};

#[derive(Clone, Debug, PartialEq)]
pub struct Expression {
    pub kind: Kind,
    pub ty: Type,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Indeterminate,
    Integer(i64),
    Real(f64),
    /// `None` is `UNKNOWN`.
    Logical(Option<bool>),
    String(String),
    Bits(String),
    Item(TypeId, usize),
    This,
    Variable(VariableId),
    /// All instances of an entity.
    Extent(EntityId),
    /// Of several candidates, the instance decides which one it has.
    Attribute(Box<Expression>, Vec<AttributeId>),
    Group(Box<Expression>, EntityId),
    Index(Box<Expression>, Box<Expression>),
    Not(Box<Expression>),
    Negate(Box<Expression>),
    Binary(Operator, Box<Expression>, Box<Expression>),
    Interval(Box<[Expression; 3]>, [Operator; 2]),
    /// Elements, each with its repetition.
    Initializer(Vec<(Expression, Option<Expression>)>),
    Query(VariableId, Box<Expression>, Box<Expression>),
    Call(AlgorithmId, Vec<Expression>),
    Builtin(Builtin, Vec<Expression>),
    /// A new instance of these entities, none a supertype of another, with the values that its partial constructors give.
    Construct(Vec<EntityId>, Vec<(AttributeId, Expression)>),
    /// `'NAME' IN TYPEOF(value)`.
    IsA(Box<Expression>, TypeName),
    /// `SIZEOF(['A', 'B'] * TYPEOF(value))`.
    CountTypes(Box<Expression>, Vec<TypeName>),
    /// `TYPEOF(a) = TYPEOF(b)`.
    SameType(Box<Expression>, Box<Expression>),
    /// `USEDIN` with a literal role.
    UsedIn(Box<Expression>, RoleId),
    /// The value of a bound for an instance. That of a defined type has `?` for the instance.
    Bound(BoundId, Box<Expression>),
    /// What the caller has asked to skip. A rule that reaches it is unevaluated.
    Untranslated,
}

/// What a string that is compared with `TYPEOF` names.
#[derive(Clone, Debug, PartialEq)]
pub enum TypeName {
    Declared(Named),
    Undeclared(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    /// A function from a real to a real, by its lower-case name.
    Math(&'static str),
    Abs,
    Atan,
    Blength,
    /// `type(value)`: the value as one of the expression's type.
    Cast,
    Exists,
    Format,
    /// Of a value whose type does not tell its bounds.
    Hibound,
    Hiindex,
    /// The procedure, as a function that gives the new list.
    Insert,
    Length,
    Lobound,
    Loindex,
    Nvl,
    Odd,
    /// The procedure, as a function that gives the new list.
    Remove,
    Rolesof,
    Sizeof,
    /// `string[from : to]`.
    Substring,
    Typeof,
    /// A string as `TYPEOF` would spell it.
    TypeName,
    Usedin,
    Value,
    ValueIn,
    ValueUnique,
}

impl Expression {
    pub const INDETERMINATE: Expression =
        Expression { kind: Kind::Indeterminate, ty: Type::Indeterminate };

    pub const UNTRANSLATED: Expression = Expression { kind: Kind::Untranslated, ty: Type::Generic };

    pub fn new(kind: Kind, ty: Type) -> Self {
        Self { kind, ty }
    }

    pub fn as_integer(&self) -> Option<i64> {
        match self.kind {
            Kind::Integer(number) => Some(number),
            _ => None,
        }
    }

    /// The first argument, if this is a call of `builtin`.
    pub fn argument_of(&self, builtin: Builtin) -> Option<&Expression> {
        match &self.kind {
            Kind::Builtin(called, arguments) if *called == builtin => arguments.first(),
            _ => None,
        }
    }

    /// The expression below its group qualifiers.
    pub fn ungrouped(&self) -> &Expression {
        match &self.kind {
            Kind::Group(inner, _) => inner.ungrouped(),
            _ => self,
        }
    }

    /// The operands of a chain of one operator.
    pub fn chain(&self, operator: Operator) -> Vec<&Expression> {
        match &self.kind {
            Kind::Binary(found, left, right) if *found == operator => {
                [left.chain(operator), right.chain(operator)].concat()
            }
            _ => vec![self],
        }
    }

    pub fn children(&self) -> Vec<&Expression> {
        match &self.kind {
            Kind::Attribute(inner, _)
            | Kind::Group(inner, _)
            | Kind::Not(inner)
            | Kind::Negate(inner)
            | Kind::IsA(inner, _)
            | Kind::CountTypes(inner, _)
            | Kind::Bound(_, inner)
            | Kind::UsedIn(inner, _) => vec![inner],
            Kind::Index(left, right)
            | Kind::Binary(_, left, right)
            | Kind::Query(_, left, right)
            | Kind::SameType(left, right) => vec![left, right],
            Kind::Interval(operands, _) => operands.iter().collect(),
            Kind::Initializer(elements) => elements
                .iter()
                .flat_map(|(element, times)| [element].into_iter().chain(times))
                .collect(),
            Kind::Call(_, arguments) | Kind::Builtin(_, arguments) => arguments.iter().collect(),
            Kind::Construct(_, values) => values.iter().map(|(_, value)| value).collect(),
            _ => Vec::new(),
        }
    }

    /// Whether `test` holds for this expression or for one below it.
    pub fn any(&self, test: &impl Fn(&Expression) -> bool) -> bool {
        test(self) || self.children().into_iter().any(|child| child.any(test))
    }

    pub fn mentions(&self, variable: VariableId) -> bool {
        self.any(&|part| part.kind == Kind::Variable(variable))
    }

    /// Calls `visit` on this expression and on all below it.
    pub fn walk<'e>(&'e self, visit: &mut impl FnMut(&'e Expression)) {
        visit(self);
        for child in self.children() {
            child.walk(visit);
        }
    }
}

#[derive(Clone, Debug)]
pub enum Statement {
    Assign { place: Expression, value: Expression },
    Call { procedure: AlgorithmId, arguments: Vec<Expression> },
    Case { selector: Expression, actions: Vec<CaseAction>, otherwise: Vec<Statement> },
    If { condition: Expression, then: Vec<Statement>, otherwise: Vec<Statement> },
    Repeat(Box<Repeat>),
    Return(Option<Expression>),
    Escape,
    Skip,
}

#[derive(Clone, Debug)]
pub struct CaseAction {
    pub labels: Vec<Expression>,
    pub body: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub struct Repeat {
    pub increment: Option<Increment>,
    pub while_condition: Option<Expression>,
    pub until_condition: Option<Expression>,
    pub body: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub struct Increment {
    pub variable: VariableId,
    pub from: Expression,
    pub to: Expression,
    pub by: Option<Expression>,
}

impl Statement {
    /// Calls `visit` on this statement and on all within it.
    pub fn walk<'s>(&'s self, visit: &mut impl FnMut(&'s Statement)) {
        visit(self);
        for statement in self.blocks().into_iter().flatten() {
            statement.walk(visit);
        }
    }

    /// The blocks directly within it.
    pub fn blocks(&self) -> Vec<&[Statement]> {
        match self {
            Statement::Case { actions, otherwise, .. } => {
                actions.iter().map(|action| &action.body[..]).chain([&otherwise[..]]).collect()
            }
            Statement::If { then, otherwise, .. } => vec![then, otherwise],
            Statement::Repeat(repeat) => vec![&repeat.body],
            _ => Vec::new(),
        }
    }

    /// The statement's own expressions, without those of the statements within it.
    pub fn expressions(&self) -> Vec<&Expression> {
        match self {
            Statement::Assign { place, value } => vec![place, value],
            Statement::Call { arguments, .. } => arguments.iter().collect(),
            Statement::Case { selector, actions, .. } => {
                actions.iter().flat_map(|action| &action.labels).chain([selector]).collect()
            }
            Statement::If { condition, .. } => vec![condition],
            Statement::Repeat(repeat) => (repeat.increment.iter())
                .flat_map(|increment| {
                    [&increment.from, &increment.to].into_iter().chain(&increment.by)
                })
                .chain(&repeat.while_condition)
                .chain(&repeat.until_condition)
                .collect(),
            Statement::Return(value) => value.iter().collect(),
            Statement::Escape | Statement::Skip => Vec::new(),
        }
    }
}

/// Whether every path through a block leaves it by `RETURN`, `ESCAPE` or `SKIP`.
pub fn diverges(block: &[Statement]) -> bool {
    block.iter().any(|statement| match statement {
        Statement::Return(_) | Statement::Escape | Statement::Skip => true,
        Statement::If { then, otherwise, .. } => diverges(then) && diverges(otherwise),
        Statement::Case { actions, otherwise, .. } => {
            diverges(otherwise) && actions.iter().all(|action| diverges(&action.body))
        }
        _ => false,
    })
}
