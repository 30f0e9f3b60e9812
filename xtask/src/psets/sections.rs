//! The sets that apply to each entity, for its documentation.

use std::collections::{BTreeMap, BTreeSet};

use ifc_express_codegen::Schema;

use super::{Set, emit::code};

/// By the name of an entity. As at run time, a set for an occurrence is for its type objects too.
pub fn sections(sets: &[Set], schema: &Schema) -> BTreeMap<String, Vec<(String, String)>> {
    let mut by_entity: BTreeMap<String, Vec<(&str, Option<&str>)>> = BTreeMap::new();
    for Set { name, applies_to, .. } in sets {
        for (entity, kind) in applies_to {
            by_entity.entry(entity.to_ascii_uppercase()).or_default().push((name, kind.as_deref()));
        }
    }
    let section = |lineage: Vec<&str>| {
        let is_type_object = lineage.contains(&"IfcTypeObject");
        let occurrences = lineage
            .iter()
            .filter_map(|name| name.strip_suffix("Type").or(name.strip_suffix("Style")));
        let entities = lineage.iter().copied().chain(occurrences.filter(|_| is_type_object));
        let mut kinds: BTreeMap<&str, BTreeSet<Option<&str>>> = BTreeMap::new();
        for &(set, kind) in
            entities.filter_map(|entity| by_entity.get(&entity.to_ascii_uppercase())).flatten()
        {
            kinds.entry(set).or_default().insert(kind);
        }
        let entry = |(set, kinds): (&str, BTreeSet<Option<&str>>)| match kinds
            .into_iter()
            .map(|kind| kind.map(code))
            .collect::<Option<Vec<String>>>()
        {
            Some(kinds) => format!("{} (if {})", code(set), kinds.join(" or ")),
            None => code(set),
        };
        let text = kinds.into_iter().map(entry).collect::<Vec<String>>().join(", ");
        Some(((*lineage.last()?).to_owned(), vec![("Property sets".to_owned(), text)]))
    };
    schema.lineages().filter_map(section).collect()
}
