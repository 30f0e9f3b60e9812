//! Which functions and derived attributes recurse, and which build values.

use std::collections::{HashMap, HashSet};

use crate::model::{AlgorithmId, AttributeId, AttributeKind, Expression, Kind, Schema, Statement};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Algorithm(AlgorithmId),
    Attribute(AttributeId),
}

type Graph = HashMap<Node, HashSet<Node>>;

/// Every cycle of calls passes through a guarded attribute or a guarded algorithm.
pub struct Analysis {
    pub guarded_attributes: HashSet<AttributeId>,
    pub guarded_algorithms: HashSet<AlgorithmId>,
    /// Those that take a scope to build in.
    pub scope_users: HashSet<AlgorithmId>,
}

impl Analysis {
    pub fn new(schema: &Schema) -> Self {
        let mut graph = Graph::new();
        for id in schema.attribute_ids() {
            if let AttributeKind::Derived(value) = &schema[id].kind {
                let callees = graph.entry(Node::Attribute(id)).or_default();
                for expression in schema[id].ty.bounds().into_iter().chain([value]) {
                    add_callees(schema, expression, callees);
                }
            }
        }
        for id in schema.algorithm_ids() {
            let callees = graph.entry(Node::Algorithm(id)).or_default();
            for expression in schema.head_expressions(id) {
                add_callees(schema, expression, callees);
            }
            let mut visit = |statement: &Statement| {
                if let Statement::Call { procedure, .. } = statement {
                    callees.insert(Node::Algorithm(*procedure));
                }
                statement.expressions().into_iter().for_each(|it| add_callees(schema, it, callees));
            };
            schema[id].body.iter().for_each(|it| it.walk(&mut visit));
        }
        let attributes =
            schema.attribute_ids().filter(|&it| is_in_cycle(&graph, Node::Attribute(it)));
        let guarded_attributes = attributes.collect();
        graph.retain(|node, _| matches!(node, Node::Algorithm(_)));
        let algorithms =
            schema.algorithm_ids().filter(|&it| is_in_cycle(&graph, Node::Algorithm(it)));
        Self {
            guarded_attributes,
            guarded_algorithms: algorithms.collect(),
            scope_users: HashSet::new(),
        }
    }
}

fn add_callees(schema: &Schema, expression: &Expression, callees: &mut HashSet<Node>) {
    expression.walk(&mut |it| match &it.kind {
        Kind::Call(id, _) => _ = callees.insert(Node::Algorithm(*id)),
        Kind::Attribute(_, candidates) => {
            for origin in candidates.iter().map(|&it| schema[it].origin) {
                callees.extend(
                    schema[origin]
                        .derived_by
                        .iter()
                        .chain([&origin])
                        .map(|&it| Node::Attribute(it)),
                );
            }
        }
        _ => {}
    });
}

fn is_in_cycle(graph: &Graph, start: Node) -> bool {
    let (mut seen, mut open) = (HashSet::new(), vec![start]);
    while let Some(node) = open.pop() {
        open.extend(graph.get(&node).into_iter().flatten().filter(|&&it| seen.insert(it)));
    }
    seen.contains(&start)
}
