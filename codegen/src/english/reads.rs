//! The attributes that a rule reads, as paths that a finding can show the values of.

use crate::model::{Expression, Kind, Schema, VariableId};

/// Paths such as `IsTypedBy[1].RelatingType`, in which `[*]` is each element of a query.
pub fn reads(schema: &Schema, condition: &Expression) -> Vec<String> {
    let mut paths = Vec::new();
    collect(schema, condition, &mut Vec::new(), &mut paths);
    let mut kept: Vec<String> = Vec::new();
    for path in &paths {
        // A longer path shows what a shorter one would, where it ends early.
        let goes_on = |other: &String| {
            other.strip_prefix(path).is_some_and(|rest| rest.starts_with(['.', '[']))
        };
        let is_needed = !path.is_empty() && !paths.iter().any(goes_on);
        let path = path.strip_suffix("[*]").unwrap_or(path).to_owned();
        if is_needed && !kept.contains(&path) {
            kept.push(path);
        }
    }
    kept
}

/// The path of an expression that starts at `SELF`.
pub fn plain_path(schema: &Schema, expression: &Expression) -> Option<String> {
    path(schema, expression, &[])
}

fn path(
    schema: &Schema,
    expression: &Expression,
    variables: &[(VariableId, String)],
) -> Option<String> {
    Some(match &expression.kind {
        Kind::This => String::new(),
        Kind::Variable(id) => variables.iter().rfind(|(variable, _)| variable == id)?.1.clone(),
        Kind::Group(base, _) => path(schema, base, variables)?,
        Kind::Index(base, index) => {
            format!("{}[{}]", path(schema, base, variables)?, index.as_integer()?)
        }
        Kind::Attribute(base, candidates) => {
            let path = format!("{}.{}", path(schema, base, variables)?, schema[candidates[0]].name);
            path.trim_start_matches('.').to_owned()
        }
        _ => return None,
    })
}

fn collect(
    schema: &Schema,
    expression: &Expression,
    variables: &mut Vec<(VariableId, String)>,
    paths: &mut Vec<String>,
) {
    if let Some(path) = path(schema, expression, variables) {
        return paths.push(path);
    }
    let known = variables.len();
    if let Kind::Query(variable, source, _) = &expression.kind {
        let mut source = &**source;
        while let Kind::Query(_, inner, _) = &source.kind {
            source = inner;
        }
        variables
            .extend(path(schema, source, variables).map(|path| (*variable, format!("{path}[*]"))));
    }
    // What a function reads of `SELF` is read by the rule.
    if let Kind::Call(id, arguments) = &expression.kind {
        let parameters = arguments.iter().zip(&schema[*id].parameters);
        let mut passed: Vec<_> = parameters
            .filter(|(argument, _)| argument.kind == Kind::This)
            .map(|(_, parameter)| (*parameter, String::new()))
            .collect();
        let mut visit = |statement: &crate::model::Statement| {
            statement
                .expressions()
                .into_iter()
                .for_each(|expression| collect(schema, expression, &mut passed, paths));
        };
        if arguments.iter().any(|argument| argument.kind == Kind::This) {
            schema[*id].body.iter().for_each(|statement| statement.walk(&mut visit));
        }
    }
    for child in expression.children() {
        collect(schema, child, variables, paths);
    }
    variables.truncate(known);
}
