//! The syntax tree: a schema as written, with no name resolved.

use crate::diagnostic::{Diagnostic, Span};

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

impl Name {
    /// What identifies the name: EXPRESS ignores case.
    pub fn key(&self) -> String {
        self.text.to_ascii_uppercase()
    }
}

#[derive(Debug)]
pub struct Schema {
    pub name: Name,
    /// `false` for declarations without a `SCHEMA` around them.
    pub is_named: bool,
    pub interfaces: Vec<Interface>,
    pub declarations: Vec<Declaration>,
}

/// The index of the schema that builds on the others.
pub fn top(schemas: &[Schema]) -> usize {
    let is_used = |schema: &Schema| {
        let others = schemas.iter().filter(|other| other.name.key() != schema.name.key());
        others
            .flat_map(|other| &other.interfaces)
            .any(|used| used.schema.key() == schema.name.key())
    };
    schemas.iter().position(|schema| !is_used(schema)).unwrap_or(0)
}

/// `USE FROM` or `REFERENCE FROM`.
#[derive(Debug)]
pub struct Interface {
    pub schema: Name,
    /// Each with the name after `AS`.
    pub imports: Vec<(Name, Option<Name>)>,
}

/// An expression of `SUPERTYPE OF`, over names of type `N`.
#[derive(Clone, Debug)]
pub enum Subtypes<N = Name> {
    Entity(N),
    Group(Combinator, Vec<Subtypes<N>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Combinator {
    OneOf,
    And,
    AndOr,
    TotalOver,
}

#[derive(Debug)]
pub enum Declaration {
    Entity(Entity),
    Type(DefinedType),
    Algorithm(Algorithm),
    SubtypeConstraint(SubtypeConstraint),
}

impl Declaration {
    pub fn name(&self) -> &Name {
        match self {
            Self::Entity(entity) => &entity.name,
            Self::Type(ty) => &ty.name,
            Self::Algorithm(algorithm) => &algorithm.name,
            Self::SubtypeConstraint(constraint) => &constraint.name,
        }
    }
}

#[derive(Debug)]
pub struct Entity {
    pub name: Name,
    pub span: Span,
    pub is_abstract: bool,
    pub constraints: Vec<Subtypes>,
    pub supertypes: Vec<Name>,
    pub attributes: Vec<Attribute>,
    pub unique_rules: Vec<UniqueRule>,
    pub where_rules: Vec<WhereRule>,
}

#[derive(Debug)]
pub struct SubtypeConstraint {
    pub name: Name,
    pub entity: Name,
    pub is_abstract: bool,
    pub constraints: Vec<Subtypes>,
}

#[derive(Debug)]
pub struct Attribute {
    pub name: AttributeName,
    pub ty: Type,
    pub kind: AttributeKind,
}

/// `name`, or `SELF\group.name RENAMED renamed`.
#[derive(Debug)]
pub struct AttributeName {
    pub group: Option<Name>,
    pub name: Name,
    pub renamed: Option<Name>,
}

#[derive(Debug)]
pub enum AttributeKind {
    Explicit { optional: bool },
    Derived(Expression),
    Inverse { entity: Option<Name>, attribute: Name },
}

#[derive(Debug)]
pub struct UniqueRule {
    pub label: Option<Name>,
    pub attributes: Vec<AttributeName>,
}

#[derive(Debug)]
pub struct WhereRule {
    pub label: Option<Name>,
    /// A syntax error here is reported only if the rule is not skipped.
    pub condition: Result<Expression, Diagnostic>,
}

#[derive(Debug)]
pub struct DefinedType {
    pub name: Name,
    pub span: Span,
    pub underlying: Underlying,
    pub is_extensible: bool,
    /// The extensible type that an enumeration or select extends.
    pub based_on: Option<Name>,
    pub where_rules: Vec<WhereRule>,
}

#[derive(Debug)]
pub enum Underlying {
    Type(Type),
    Enumeration(Vec<Name>),
    Select(Vec<Name>),
}

#[derive(Clone, Debug)]
pub enum Type {
    Integer,
    Real,
    Number,
    Boolean,
    Logical,
    String(Option<Width>),
    Binary(Option<Width>),
    Generic,
    Named(Name),
    Aggregate(Box<AggregateType>),
}

#[derive(Clone, Debug)]
pub struct Width {
    pub width: Box<Expression>,
    pub fixed: bool,
}

#[derive(Clone, Debug)]
pub struct AggregateType {
    pub kind: AggregateKind,
    pub bounds: Option<(Expression, Expression)>,
    pub optional: bool,
    pub unique: bool,
    pub element: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AggregateKind {
    Array,
    List,
    Set,
    Bag,
    /// `AGGREGATE`, and the type of an initializer such as `[1, 2]`.
    Any,
}

/// A function, procedure, global rule or constant.
#[derive(Debug)]
pub struct Algorithm {
    pub kind: AlgorithmKind,
    pub name: Name,
    pub span: Span,
    pub parameters: Vec<Variable>,
    pub declarations: Vec<Declaration>,
    pub locals: Vec<Variable>,
    pub body: Vec<Statement>,
}

#[derive(Debug)]
pub enum AlgorithmKind {
    Function(Type),
    /// Its body returns its value.
    Constant(Type),
    Procedure,
    Rule {
        entities: Vec<Name>,
        where_rules: Vec<WhereRule>,
    },
}

#[derive(Debug)]
pub struct Variable {
    pub name: Name,
    pub ty: Type,
    pub is_var: bool,
    pub initial: Option<Expression>,
}

#[derive(Debug)]
pub enum Statement {
    Alias { name: Name, place: Expression, body: Vec<Statement> },
    Assign { place: Expression, value: Expression },
    Call { name: Name, arguments: Vec<Expression> },
    Case { selector: Expression, actions: Vec<CaseAction>, otherwise: Vec<Statement> },
    If { condition: Expression, then: Vec<Statement>, otherwise: Vec<Statement> },
    Repeat(Box<Repeat>),
    Return(Span, Option<Expression>),
    Escape(Span),
    Skip(Span),
}

#[derive(Debug)]
pub struct CaseAction {
    pub labels: Vec<Expression>,
    pub body: Vec<Statement>,
}

#[derive(Debug)]
pub struct Repeat {
    pub increment: Option<Increment>,
    pub while_condition: Option<Expression>,
    pub until_condition: Option<Expression>,
    pub body: Vec<Statement>,
}

#[derive(Debug)]
pub struct Increment {
    pub variable: Name,
    pub from: Expression,
    pub to: Expression,
    pub by: Option<Expression>,
}

#[derive(Clone, Debug)]
pub struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExpressionKind {
    Indeterminate,
    Integer(i64),
    Real(f64),
    String(String),
    /// The digits of a binary literal.
    Bits(String),
    This,
    Name(Name),
    Call(Name, Vec<Expression>),
    Attribute(Box<Expression>, Name),
    Group(Box<Expression>, Name),
    Index(Box<Expression>, Box<Expression>, Option<Box<Expression>>),
    Not(Box<Expression>),
    Negate(Box<Expression>),
    Binary(Operator, Box<Expression>, Box<Expression>),
    Interval(Box<[Expression; 3]>, [Operator; 2]),
    /// Elements, each with its repetition.
    Initializer(Vec<(Expression, Option<Expression>)>),
    Query(Name, Box<Expression>, Box<Expression>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Div,
    Mod,
    Power,
    And,
    Or,
    Xor,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    InstanceEqual,
    InstanceNotEqual,
    In,
    Like,
    /// `||`, which joins partial entity values.
    Join,
}

impl Operator {
    pub const SYMBOLS: [(&'static str, Operator); 21] = [
        ("+", Self::Add),
        ("-", Self::Subtract),
        ("*", Self::Multiply),
        ("/", Self::Divide),
        ("DIV", Self::Div),
        ("MOD", Self::Mod),
        ("**", Self::Power),
        ("AND", Self::And),
        ("OR", Self::Or),
        ("XOR", Self::Xor),
        ("=", Self::Equal),
        ("<>", Self::NotEqual),
        ("<", Self::Less),
        ("<=", Self::LessOrEqual),
        (">", Self::Greater),
        (">=", Self::GreaterOrEqual),
        (":=:", Self::InstanceEqual),
        (":<>:", Self::InstanceNotEqual),
        ("IN", Self::In),
        ("LIKE", Self::Like),
        ("||", Self::Join),
    ];

    pub fn symbol(self) -> &'static str {
        Self::SYMBOLS[self as usize].0
    }
}
