//! Statements. Compound and null statements dissolve into the block around them.

use super::{
    Node, Parsed, Rule,
    ast::{CaseAction, Increment, Repeat, Statement},
    expression::{arguments, expression, expressions},
};

pub fn block(parent: Node<'_>) -> Parsed<Vec<Statement>> {
    let mut found = Vec::new();
    for node in parent.all(Rule::statement).map(|statement| statement.first()) {
        match node.rule() {
            Rule::SEMICOLON => {}
            Rule::compound => found.extend(block(node.one(Rule::block))?),
            _ => found.push(statement(node)?),
        }
    }
    Ok(found)
}

fn statement(node: Node<'_>) -> Parsed<Statement> {
    Ok(match node.rule() {
        Rule::alias => Statement::Alias {
            name: node.name(),
            place: expression(node.one(Rule::place))?,
            body: block(node.one(Rule::block))?,
        },
        Rule::assignment => Statement::Assign {
            place: expression(node.one(Rule::place))?,
            value: expression(node.one(Rule::expression))?,
        },
        Rule::call => Statement::Call { name: node.name(), arguments: arguments(&node)? },
        Rule::case => Statement::Case {
            selector: expression(node.one(Rule::expression))?,
            actions: node.all(Rule::case_action).map(case_action).collect::<Parsed<_>>()?,
            otherwise: block(node)?,
        },
        Rule::conditional => Statement::If {
            condition: expression(node.one(Rule::expression))?,
            then: block(node.one(Rule::block))?,
            otherwise: node.all(Rule::block).nth(1).map(block).transpose()?.unwrap_or_default(),
        },
        Rule::repeat => Statement::Repeat(Box::new(repeat(&node)?)),
        Rule::return_value => {
            Statement::Return(node.span(), expressions(&node, Rule::expression)?.pop())
        }
        Rule::ESCAPE => Statement::Escape(node.span()),
        _ => Statement::Skip(node.span()),
    })
}

fn case_action(node: Node<'_>) -> Parsed<CaseAction> {
    Ok(CaseAction { labels: expressions(&node, Rule::expression)?, body: block(node)? })
}

fn repeat(node: &Node<'_>) -> Parsed<Repeat> {
    let condition = |rule: Rule| {
        node.optional(rule).map(|control| expression(control.one(Rule::expression))).transpose()
    };
    let increment = |node: Node<'_>| -> Parsed<Increment> {
        let mut bounds = expressions(&node, Rule::sum)?;
        let (from, to) = (bounds.remove(0), bounds.remove(0));
        Ok(Increment { variable: node.name(), from, to, by: bounds.pop() })
    };
    Ok(Repeat {
        increment: node.optional(Rule::increment).map(increment).transpose()?,
        while_condition: condition(Rule::while_control)?,
        until_condition: condition(Rule::until_control)?,
        body: block(node.one(Rule::block))?,
    })
}
