//! Lays the declarations of one text over those of another.

use std::collections::HashMap;

use super::ast::{self, Schema};

/// Each declaration of `parts` replaces that of its name in `base`, or is added to it.
/// `base_names` are further names by which an interface may call the base.
pub fn merge(base: &mut [Schema], parts: Vec<Schema>, base_names: &[String]) {
    let mut places = HashMap::new();
    for (schema, source) in base.iter().enumerate() {
        for (index, declaration) in source.declarations.iter().enumerate() {
            places.insert(declaration.name().key(), (schema, index));
        }
    }
    let (top, part_top) = (ast::top(base), &parts[ast::top(&parts)]);
    let new_name = part_top.is_named.then(|| part_top.name.clone());
    let mut own_names: Vec<String> = parts.iter().map(|part| part.name.key()).collect();
    own_names.extend(base_names.iter().map(|name| name.to_ascii_uppercase()));
    own_names.push(base[top].name.key());
    if let Some(name) = new_name {
        base[top].name = name;
    }
    for part in parts {
        for mut interface in part.interfaces {
            if own_names.contains(&interface.schema.key()) {
                interface.schema.text.clone_from(&base[top].name.text);
            }
            base[top].interfaces.push(interface);
        }
        for declaration in part.declarations {
            match places.remove(&declaration.name().key()) {
                Some((schema, index)) => base[schema].declarations[index] = declaration,
                None => base[top].declarations.push(declaration),
            }
        }
    }
}
