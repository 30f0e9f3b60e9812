//! Finding entities by what their summaries say.

use ifc_express::{
    descriptions::summary,
    schema::{Entity, Schema, Type, TypeId, Underlying},
};

use super::hierarchy::supertypes;

/// An entity that a search has found.
pub struct Hit {
    pub id: TypeId,
    /// The entity, its attribute or its predefined type, whichever has the words.
    pub name: String,
    pub summary: &'static str,
}

/// The entities with all the words of `query`, the best first.
///
/// The words must stand in one name and its summary: an entity's, or else that of one of its
/// predefined types or of its own attributes.
pub fn search(schema: &'static Schema, query: &str) -> Vec<Hit> {
    let mut wanted = words(query);
    wanted.retain(|word| !["a", "an", "ifc", "of", "the"].contains(&&**word));
    if wanted.is_empty() {
        return Vec::new();
    }
    let mut hits = Vec::new();
    for (id, declaration) in schema.declarations() {
        let Some(entity) = declaration.as_entity() else { continue };
        let best = texts(schema, entity).into_iter().find_map(|(place, name, summary)| {
            let (in_name, in_summary) = (words(&name), words(summary));
            let unnamed = wanted.iter().filter(|word| !in_name.contains(word));
            let has_all = unnamed.clone().all(|word| in_summary.contains(word));
            let is_type = supertypes(schema, id)
                .any(|above| schema.declaration(above).name() == "IfcTypeObject");
            let rank = (is_type, unnamed.count(), place, entity.name.len());
            has_all.then_some((rank, Hit { id, name, summary }))
        });
        hits.extend(best);
    }
    hits.sort_by_key(|&(rank, _)| rank);
    hits.into_iter().map(|(_, hit)| hit).collect()
}

/// Where a text stands. The earlier says more of what an entity is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Entity,
    PredefinedType,
    Attribute,
}

/// Each with the name that it is about, in the order of their places.
fn texts(schema: &'static Schema, entity: &Entity) -> Vec<(Place, String, &'static str)> {
    let whole = summary(schema, entity.name).unwrap_or_default();
    let mut texts = vec![(Place::Entity, entity.name.to_owned(), whole)];
    let predefined = entity.attributes.iter().find(|attribute| attribute.name == "PredefinedType");
    if let Some(Type::Named(id)) = predefined.map(|attribute| attribute.ty)
        && let Some(enumeration) = schema.declaration(id).as_type()
        && let Underlying::Enumeration(items) = enumeration.underlying
    {
        for item in items {
            let text = summary(schema, &format!("{}.{item}", enumeration.name));
            let name = format!("{} {item}", entity.name);
            texts.push((Place::PredefinedType, name, text.unwrap_or_default()));
        }
    }
    for attribute in entity.attributes {
        let name = format!("{}.{}", entity.name, attribute.name);
        texts.extend(summary(schema, &name).map(|text| (Place::Attribute, name, text)));
    }
    texts
}

/// In lower case and without the `s` of a plural. `IfcStairFlight` has three.
fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut was_lower = false;
    for letter in text.chars() {
        spaced.extend((was_lower && letter.is_uppercase()).then_some(' '));
        spaced.extend(letter.to_lowercase());
        was_lower = letter.is_lowercase();
    }
    let singular = |word: &str| match word.strip_suffix('s') {
        Some(stem) if stem.len() > 2 && !stem.ends_with('s') => stem.to_owned(),
        _ => word.to_owned(),
    };
    let words = spaced.split(|letter: char| !letter.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(singular).collect()
}
