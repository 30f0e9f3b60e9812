//! Schemas, entities, types and algorithms.

use super::{
    Node, Parsed, Rule,
    ast::*,
    expression::{expression, expressions},
    statement::block,
};

pub fn schema(node: Node<'_>) -> Parsed<Schema> {
    Ok(Schema {
        name: node.name(),
        interfaces: node.all(Rule::interface).map(|it| it.name()).collect(),
        declarations: declarations(&node)?,
    })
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
                    entity: node.names().remove(1),
                    is_abstract: node.has(Rule::ABSTRACT),
                    subtypes: [node.listed_names(), subtypes(&node)].concat(),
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
        subtypes: subtypes(node),
        supertypes: node.optional(Rule::subtype_of).map(|it| it.listed_names()).unwrap_or_default(),
        attributes,
        unique_rules: node.all(Rule::unique_rule).map(unique_rule).collect(),
        where_rules: where_rules(node)?,
    })
}

/// The names in the supertype expression below `parent`.
fn subtypes(parent: &Node<'_>) -> Vec<Name> {
    let nested = parent.children().flat_map(|node| match node.rule() {
        Rule::supertype_factor => [node.names(), subtypes(&node)].concat(),
        Rule::supertype_expression | Rule::one_of => subtypes(&node),
        _ => Vec::new(),
    });
    nested.collect()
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

fn where_rules(parent: &Node<'_>) -> Parsed<Vec<WhereRule>> {
    let where_rule = |rule: Node<'_>| {
        let condition = expression(rule.one(Rule::expression))?;
        Ok(WhereRule { label: rule.names().pop(), condition })
    };
    parent.all(Rule::where_rule).map(where_rule).collect()
}

fn defined_type(node: &Node<'_>) -> Parsed<DefinedType> {
    let (underlying, based_on) = if let Some(it) = node.optional(Rule::enumeration) {
        (Underlying::Enumeration(it.listed_names()), it.names().pop())
    } else if let Some(it) = node.optional(Rule::select) {
        (Underlying::Select(it.listed_names()), it.names().pop())
    } else {
        (Underlying::Type(data_type(node)?), None)
    };
    let where_rules = where_rules(node)?;
    Ok(DefinedType { name: node.name(), span: node.span(), underlying, based_on, where_rules })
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
        _ => AlgorithmKind::Rule { entities: node.listed_names(), where_rules: where_rules(node)? },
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
