//! Which functions and derived attributes recurse, and which build values.

use std::collections::{HashMap, HashSet};

use crate::model::{
    AlgorithmId, AttributeId, AttributeKind, Builtin, Expression, Kind, Schema, Shape, Statement,
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Algorithm(AlgorithmId),
    Attribute(AttributeId),
}

type Graph = HashMap<Node, HashSet<Node>>;

/// Every cycle of calls passes through a guarded attribute or a guarded algorithm. What a guarded
/// one gives for an instance is remembered.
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
                statement
                    .expressions()
                    .into_iter()
                    .for_each(|expression| add_callees(schema, expression, callees));
            };
            schema[id].body.iter().for_each(|statement| statement.walk(&mut visit));
        }
        let attributes =
            schema.attribute_ids().filter(|&id| is_in_cycle(&graph, Node::Attribute(id)));
        let guarded_attributes = attributes.collect();
        graph.retain(|node, _| matches!(node, Node::Algorithm(_)));
        let is_recursive = |&id: &AlgorithmId| is_in_cycle(&graph, Node::Algorithm(id));
        let recursive: HashSet<AlgorithmId> = schema.algorithm_ids().filter(is_recursive).collect();
        let searches: Vec<Node> = recursive
            .iter()
            .filter(|&&id| reads_users(schema, id))
            .map(|&id| Node::Algorithm(id))
            .collect();
        // Several rules ask such a function about one instance, so its answer is worth remembering.
        let searching = schema.algorithm_ids().filter(|&id| {
            let callees =
                takes_one_instance(schema, id).then(|| reached(&graph, Node::Algorithm(id)));
            callees.is_some_and(|callees| searches.iter().any(|search| callees.contains(search)))
        });
        Self {
            guarded_attributes,
            guarded_algorithms: searching.chain(recursive.iter().copied()).collect(),
            scope_users: HashSet::new(),
        }
    }
}

fn add_callees(schema: &Schema, expression: &Expression, callees: &mut HashSet<Node>) {
    expression.walk(&mut |part| match &part.kind {
        Kind::Call(id, _) => _ = callees.insert(Node::Algorithm(*id)),
        Kind::Attribute(_, candidates) => {
            for origin in candidates.iter().map(|&candidate| schema[candidate].origin) {
                callees.extend(
                    schema[origin]
                        .derived_by
                        .iter()
                        .chain([&origin])
                        .map(|&attribute| Node::Attribute(attribute)),
                );
            }
        }
        _ => {}
    });
}

/// Whether it asks for all that refer to an instance. If it recurses, it searches the model.
fn reads_users(schema: &Schema, id: AlgorithmId) -> bool {
    let is_usedin = |part: &Expression| part.argument_of(Builtin::Usedin).is_some();
    schema.expressions(id).iter().any(|expression| expression.any(&is_usedin))
}

fn takes_one_instance(schema: &Schema, id: AlgorithmId) -> bool {
    let [parameter] = schema[id].parameters[..] else { return false };
    let shape = schema.shape(&schema[parameter].ty);
    schema[id].result().is_some() && matches!(shape, Shape::Entity(_) | Shape::Select(..))
}

fn is_in_cycle(graph: &Graph, start: Node) -> bool {
    reached(graph, start).contains(&start)
}

/// All that `start` calls, at any depth.
fn reached(graph: &Graph, start: Node) -> HashSet<Node> {
    let (mut seen, mut open) = (HashSet::new(), vec![start]);
    while let Some(node) = open.pop() {
        open.extend(graph.get(&node).into_iter().flatten().filter(|&&callee| seen.insert(callee)));
    }
    seen
}
