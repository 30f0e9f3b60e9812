//! What each declaration means, and how the official pages say that an entity is used.
//!
//! This is what rustdoc shows, as data. Without the feature, none of it is in a program.

#[path = "../descriptions/tables.rs"]
#[rustfmt::skip]
mod tables;

use std::{collections::HashMap, sync::LazyLock};

use crate::schema::{Schema, TypeId, Underlying};

/// The rows of one version, with tabs between their cells.
struct Tables {
    schema: &'static Schema,
    summaries: &'static str,
    concepts: &'static str,
}

/// A concept of the official pages, as it applies to one entity and its subtypes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Concept {
    /// Such as `Material Set` or `Port Nesting`.
    pub name: &'static str,
    /// The entity on whose page it stands.
    pub declared_by: &'static str,
    /// The parameters of each use, by name, such as `[("Name", "Lining")]`. Most concepts have none.
    pub uses: Vec<Vec<(&'static str, &'static str)>>,
}

/// One sentence on `IfcDoor`, on the attribute `IfcDoor.OverallWidth` or on the item
/// `IfcDoorTypeEnum.GATE`, in any letter case. The attribute may be an inherited one.
///
/// `None` if the schema has no such thing, or if its name says all.
pub fn summary(schema: &Schema, name: &str) -> Option<&'static str> {
    type ByName = HashMap<&'static str, &'static str>;
    static SUMMARIES: LazyLock<Vec<ByName>> = LazyLock::new(|| {
        tables::ALL.iter().map(|tables| rows(tables.summaries).collect()).collect()
    });

    let summaries = &SUMMARIES[tables::ALL.iter().position(|tables| tables.schema == schema)?];
    let Some((declaration, member)) = name.split_once('.') else {
        return summaries.get(schema.declaration(schema.find(name)?).name()).copied();
    };
    lineage(schema, schema.find(declaration)?).into_iter().find_map(|id| {
        let member =
            members(schema, id).into_iter().find(|own| own.eq_ignore_ascii_case(member))?;
        summaries.get(&*format!("{}.{member}", schema.declaration(id).name())).copied()
    })
}

/// The concepts of the entity with this name, and then those of its supertypes, nearest first.
///
/// They are known for IFC4X3 and the versions after it.
pub fn concepts(schema: &Schema, entity: &str) -> Vec<Concept> {
    let tables = tables::ALL.iter().find(|tables| tables.schema == schema);
    let (Some(tables), Some(id)) = (tables, schema.find(entity)) else { return Vec::new() };
    let mut concepts: Vec<Concept> = Vec::new();
    for declared_by in lineage(schema, id).into_iter().map(|id| schema.declaration(id).name()) {
        let own = rows(tables.concepts).filter(|&(entity, _)| entity == declared_by);
        let own: Vec<Vec<&str>> = own.map(|(_, cells)| cells.split('\t').collect()).collect();
        for group in own.chunk_by(|a, b| a[0] == b[0]) {
            let uses = group
                .iter()
                .filter(|cells| cells.len() > 1)
                .map(|cells| cells[1..].iter().filter_map(|cell| cell.split_once('=')).collect());
            concepts.push(Concept { name: group[0][0], declared_by, uses: uses.collect() });
        }
    }
    concepts
}

/// The first cell of each, and the rest.
fn rows(table: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    table.lines().filter(|line| !line.starts_with('#')).filter_map(|row| row.split_once('\t'))
}

/// A declaration and its supertypes, of which an entity of IFC has at most one.
fn lineage(schema: &Schema, id: TypeId) -> Vec<TypeId> {
    let above = |id: &TypeId| schema.declaration(*id).as_entity()?.supertypes.first().copied();
    std::iter::successors(Some(id), above).collect()
}

/// The names of its own attributes or of its items.
fn members(schema: &Schema, id: TypeId) -> Vec<&'static str> {
    let declaration = schema.declaration(id);
    match (declaration.as_entity(), declaration.as_type().map(|defined| defined.underlying)) {
        (Some(entity), _) => entity.attributes.iter().map(|attribute| attribute.name).collect(),
        (_, Some(Underlying::Enumeration(items))) => items.to_vec(),
        _ => Vec::new(),
    }
}
