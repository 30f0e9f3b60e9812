//! Concept usage, for the documentation of each entity.

use std::collections::BTreeMap;

use ifc_express_codegen::Schema;

/// `rows` are an entity, a concept and then cells such as `Name=Lining`, sorted by the first two.
///
/// Each concept of the entity itself is an item of the list, and so is each supertype with its own.
pub fn sections(rows: &[Vec<String>], schema: &Schema) -> BTreeMap<String, Vec<(String, String)>> {
    let mut by_entity: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for uses in rows.chunk_by(|a, b| a[..2] == b[..2]) {
        by_entity.entry(&uses[0][0]).or_default().push(concept(uses, schema));
    }
    let section = |lineage: Vec<&str>| {
        let (&entity, supertypes) = lineage.split_last()?;
        let own = by_entity.get(entity).into_iter().flatten().map(|concept| format!("- {concept}"));
        let inherited = supertypes.iter().rev().filter_map(|supertype| {
            Some(format!("- From [`{supertype}`]: {}", by_entity.get(supertype)?.join("; ")))
        });
        let text = own.chain(inherited).collect::<Vec<String>>().join("\n");
        Some((entity.to_owned(), vec![("Concept usage".to_owned(), text)]))
    };
    schema.lineages().filter_map(section).collect()
}

/// "Material Set (`Lining`, `Framing`)".
fn concept(uses: &[Vec<String>], schema: &Schema) -> String {
    let value = |cell: &String| {
        let value = cell.split_once('=').map_or(&**cell, |(_, value)| value).replace('`', "'");
        if schema.declares(&value, "") { format!("[`{value}`]") } else { format!("`{value}`") }
    };
    let parameters = uses.iter().filter(|row| row.len() > 2);
    let parameters: Vec<String> = parameters
        .map(|row| row[2..].iter().map(value).collect::<Vec<String>>().join(" "))
        .collect();
    let name = &uses[0][1];
    if parameters.is_empty() { name.clone() } else { format!("{name} ({})", parameters.join(", ")) }
}
