//! Schemas, entities, types and algorithms.

use super::{
    Node, Parsed, Rule,
    ast::*,
    expression::{expression, expressions},
    root,
    statement::block,
};
use crate::diagnostic::Span;

/// A schema, or declarations without one around them.
pub fn schema(node: Node<'_>) -> Parsed<Schema> {
    let start = node.span().start;
    let unnamed = || Name { text: "Unnamed".to_owned(), span: Span { start, end: start } };
    Ok(Schema {
        name: node.names().pop().unwrap_or_else(unnamed),
        is_named: node.has(Rule::name),
        interfaces: node.all(Rule::interface).map(interface).collect(),
        declarations: declarations(&node)?,
    })
}

fn interface(node: Node<'_>) -> Interface {
    let import = |import: Node<'_>| (import.name(), import.names().into_iter().nth(1));
    Interface { schema: node.name(), imports: node.all(Rule::import).map(import).collect() }
}

fn declarations(parent: &Node<'_>) -> Parsed<Vec<Declaration>> {
    let mut found = Vec::new();
    for node in parent.children() {
        match node.rule() {
            Rule::entity => found.push(Declaration::Entity(entity(&node)?)),
            Rule::defined_type => found.push(Declaration::Type(defined_type(&node)?)),
            Rule::function | Rule::procedure | Rule::global_rule => {
                found.push(Declaration::Algorithm(algorithm(&node)?));
            }
            Rule::constants => {
                for node in node.all(Rule::constant) {
                    found.push(Declaration::Algorithm(constant(&node)?));
                }
            }
            Rule::subtype_constraint => {
                found.push(Declaration::SubtypeConstraint(SubtypeConstraint {
                    name: node.name(),
                    entity: node.names().remove(1),
                    is_abstract: node.has(Rule::ABSTRACT),
                    constraints: constraints(&node),
                }));
            }
            _ => {}
        }
    }
    Ok(found)
}

fn entity(node: &Node<'_>) -> Parsed<Entity> {
    let mut attributes = Vec::new();
    for clause in node.children() {
        if matches!(clause.rule(), Rule::explicit | Rule::derived | Rule::inverse) {
            for name in clause.all(Rule::attribute) {
                attributes.push(attribute(&clause, name)?);
            }
        }
    }
    let unique_rule = |rule: Node<'_>| UniqueRule {
        label: rule.names().pop(),
        attributes: rule.all(Rule::attribute).map(attribute_name).collect(),
    };
    Ok(Entity {
        name: node.name(),
        span: node.span(),
        is_abstract: node.has(Rule::ABSTRACT),
        constraints: constraints(node),
        supertypes: node
            .optional(Rule::subtype_of)
            .map(|clause| clause.listed_names())
            .unwrap_or_default(),
        attributes,
        unique_rules: node.all(Rule::unique_rule).map(unique_rule).collect(),
        where_rules: where_rules(node),
    })
}

fn constraints(parent: &Node<'_>) -> Vec<Subtypes> {
    let total = parent.has(Rule::TOTAL_OVER).then(|| {
        let names = parent.listed_names().into_iter().map(Subtypes::Entity);
        Subtypes::Group(Combinator::TotalOver, names.collect())
    });
    parent.all(Rule::supertype_expression).filter_map(subtypes).chain(total).collect()
}

/// `None` for a keyword or a bracket.
fn subtypes(node: Node<'_>) -> Option<Subtypes> {
    let combinator = match node.rule() {
        Rule::name => return Some(Subtypes::Entity(node.to_name())),
        Rule::supertype_expression => Combinator::AndOr,
        Rule::supertype_factor => Combinator::And,
        Rule::one_of => Combinator::OneOf,
        _ => return None,
    };
    let mut operands: Vec<Subtypes> = node.children().filter_map(subtypes).collect();
    if operands.len() == 1 { operands.pop() } else { Some(Subtypes::Group(combinator, operands)) }
}

fn attribute(clause: &Node<'_>, name: Node<'_>) -> Parsed<Attribute> {
    let kind = match clause.rule() {
        Rule::derived => AttributeKind::Derived(expression(clause.one(Rule::expression))?),
        Rule::inverse => {
            let mut names = clause.names();
            let attribute = names.remove(names.len() - 1);
            AttributeKind::Inverse { entity: names.pop(), attribute }
        }
        _ => AttributeKind::Explicit { optional: clause.has(Rule::OPTIONAL) },
    };
    Ok(Attribute { name: attribute_name(name), ty: data_type(clause)?, kind })
}

fn attribute_name(node: Node<'_>) -> AttributeName {
    let mut names = node.names();
    let group = node.has(Rule::SELF).then(|| names.remove(0));
    AttributeName { group, name: names.remove(0), renamed: names.pop() }
}

fn where_rules(parent: &Node<'_>) -> Vec<WhereRule> {
    let where_rule = |rule: Node<'_>| {
        // Parsed alone, a malformed condition gives the error that says what is wrong with it.
        let holder = match rule.optional(Rule::malformed) {
            Some(text) => root(Rule::lone_condition, text.text(), text.span().start),
            None => Ok(rule.clone()),
        };
        let condition = holder.and_then(|holder| expression(holder.one(Rule::expression)));
        WhereRule { label: rule.names().pop(), condition }
    };
    parent.all(Rule::where_rule).map(where_rule).collect()
}

fn defined_type(node: &Node<'_>) -> Parsed<DefinedType> {
    let (underlying, based_on) = if let Some(enumeration) = node.optional(Rule::enumeration) {
        (Underlying::Enumeration(enumeration.listed_names()), enumeration.names().pop())
    } else if let Some(select) = node.optional(Rule::select) {
        (Underlying::Select(select.listed_names()), select.names().pop())
    } else {
        (Underlying::Type(data_type(node)?), None)
    };
    Ok(DefinedType {
        name: node.name(),
        span: node.span(),
        underlying,
        is_extensible: node.children().any(|child| child.has(Rule::EXTENSIBLE)),
        based_on,
        where_rules: where_rules(node),
    })
}

/// The type among the children of `parent`.
fn data_type(parent: &Node<'_>) -> Parsed<Type> {
    let node = parent.one(Rule::data_type).first();
    Ok(match node.rule() {
        Rule::INTEGER => Type::Integer,
        Rule::NUMBER => Type::Number,
        Rule::BOOLEAN => Type::Boolean,
        Rule::LOGICAL => Type::Logical,
        Rule::generic_type => Type::Generic,
        Rule::sized_type => {
            let width = expressions(&node, Rule::sum)?
                .pop()
                .map(|width| Width { width: Box::new(width), fixed: node.has(Rule::FIXED) });
            match node.first().rule() {
                Rule::STRING => Type::String(width),
                Rule::BINARY => Type::Binary(width),
                _ => Type::Real,
            }
        }
        Rule::aggregate_type => {
            let mut bounds = expressions(&node, Rule::sum)?.into_iter();
            Type::Aggregate(Box::new(AggregateType {
                kind: match node.first().rule() {
                    Rule::ARRAY => AggregateKind::Array,
                    Rule::LIST => AggregateKind::List,
                    Rule::SET => AggregateKind::Set,
                    Rule::BAG => AggregateKind::Bag,
                    _ => AggregateKind::Any,
                },
                bounds: bounds.next().zip(bounds.next()),
                optional: node.has(Rule::OPTIONAL),
                unique: node.has(Rule::UNIQUE),
                element: data_type(&node)?,
            }))
        }
        _ => Type::Named(node.to_name()),
    })
}

fn algorithm(node: &Node<'_>) -> Parsed<Algorithm> {
    let kind = match node.rule() {
        Rule::function => AlgorithmKind::Function(data_type(node)?),
        Rule::procedure => AlgorithmKind::Procedure,
        _ => AlgorithmKind::Rule { entities: node.listed_names(), where_rules: where_rules(node) },
    };
    Ok(Algorithm {
        kind,
        name: node.name(),
        span: node.span(),
        parameters: variables(node, Rule::parameter)?,
        declarations: declarations(node)?,
        locals: variables(node, Rule::local)?,
        body: block(node.one(Rule::block))?,
    })
}

fn constant(node: &Node<'_>) -> Parsed<Algorithm> {
    let value = expression(node.one(Rule::expression))?;
    Ok(Algorithm {
        kind: AlgorithmKind::Constant(data_type(node)?),
        name: node.name(),
        span: node.span(),
        parameters: Vec::new(),
        declarations: Vec::new(),
        locals: Vec::new(),
        body: vec![Statement::Return(value.span, Some(value))],
    })
}

fn variables(parent: &Node<'_>, rule: Rule) -> Parsed<Vec<Variable>> {
    let mut found = Vec::new();
    for group in parent.all(rule) {
        for name in group.names() {
            let initial = expressions(&group, Rule::expression)?.pop();
            let is_var = group.has(Rule::VAR);
            found.push(Variable { name, ty: data_type(&group)?, is_var, initial });
        }
    }
    Ok(found)
}
