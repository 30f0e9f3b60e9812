//! The spatial structure, one level at a time.

use std::collections::HashSet;

use ifc_express::{AnyVersion, Instance, Model};
use serde::Serialize;

use crate::list::{Link, Page, shortened, text};

/// An object with more elements than this shows them in groups, one for each entity.
const MOST_UNGROUPED: usize = 12;

/// The group at the top that has the products which are under no project.
const OUTSIDE: &str = "Outside the spatial structure";

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase", rename_all_fields = "camelCase")]
pub enum Node<'m> {
    Object { link: Link<'m>, long_name: Option<String>, is_spatial: bool, count: usize },
    Group { name: &'m str, count: usize },
}

enum Entry<'m> {
    Object(Instance<'m>),
    Group(&'m str, usize),
}

/// What lies directly under `parent`, or at the top, or in one group of either.
pub fn branch<'m>(
    model: &'m Model<AnyVersion>,
    parent: Option<Instance<'m>>,
    group: Option<&str>,
    start: usize,
) -> Page<Node<'m>> {
    let entries = match (parent, group) {
        (None, None) => top(model),
        (None, Some(_)) => outside(model).into_iter().map(Entry::Object).collect(),
        (Some(parent), None) => grouped(parent.children()),
        (Some(parent), Some(entity)) => {
            let members = parent.children().into_iter();
            members.filter(|child| child.entity_name() == entity).map(Entry::Object).collect()
        }
    };
    Page::of(&entries, start, |entry| match *entry {
        Entry::Group(name, count) => Node::Group { name, count },
        Entry::Object(object) => Node::Object {
            link: Link::to(object),
            long_name: text(object, "LongName").map(shortened),
            is_spatial: is_spatial(object),
            count: object.children().len(),
        },
    })
}

fn top(model: &Model<AnyVersion>) -> Vec<Entry<'_>> {
    let count = outside(model).len();
    let projects = all(model, "IfcProject").map(Entry::Object);
    projects.chain((count > 0).then_some(Entry::Group(OUTSIDE, count))).collect()
}

/// The products from which all are reached that are under no project.
fn outside(model: &Model<AnyVersion>) -> Vec<Instance<'_>> {
    let mut reached = HashSet::new();
    for project in all(model, "IfcProject") {
        reached.extend(project.subtree().into_iter().map(|node| node.instance));
    }
    let tops = all(model, "IfcProduct").filter(|product| product.parent().is_none());
    let mut roots = Vec::new();
    // What is still left after the tops hangs in a cycle.
    for product in tops.chain(all(model, "IfcProduct")) {
        if !reached.contains(&product) {
            reached.extend(product.subtree().into_iter().map(|node| node.instance));
            roots.push(product);
        }
    }
    roots
}

/// Parts of the structure first, and then the elements.
fn grouped(children: Vec<Instance<'_>>) -> Vec<Entry<'_>> {
    let (parts, mut elements): (Vec<_>, Vec<_>) =
        children.into_iter().partition(|&child| is_spatial(child));
    let mut entries = Vec::from_iter(parts.into_iter().map(Entry::Object));
    if elements.len() <= MOST_UNGROUPED {
        entries.extend(elements.into_iter().map(Entry::Object));
    } else {
        elements.sort_by_key(|element| element.entity_name());
        let groups = elements.chunk_by(|one, next| one.entity_name() == next.entity_name());
        entries.extend(groups.map(|group| Entry::Group(group[0].entity_name(), group.len())));
    }
    entries
}

fn is_spatial(object: Instance<'_>) -> bool {
    let structure = ["IfcProject", "IfcSpatialElement", "IfcSpatialStructureElement"];
    structure.iter().any(|entity| object.is_of(entity))
}

/// A model without a schema has none.
fn all<'m>(model: &'m Model<AnyVersion>, entity: &str) -> impl Iterator<Item = Instance<'m>> {
    model.instances_of(entity).into_iter().flatten()
}
