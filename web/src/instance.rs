//! One instance with its attributes, and where it stands in the building.

use std::{collections::HashSet, iter};

use ifc_express::Instance;
use serde::Serialize;

use crate::{
    list::{Link, PAGE},
    value::Shown,
};

/// Only a broken model has more levels above an object.
const DEEPEST: usize = 40;

#[derive(Serialize)]
pub struct Details<'m> {
    link: Link<'m>,
    line: Option<u32>,
    /// The address of the official page of its entity.
    page: Option<String>,
    /// From the top down.
    parents: Vec<Link<'m>>,
    related: Vec<Related<'m>>,
    attributes: Vec<Attribute<'m>>,
    /// How many values are left out of `attributes`. No entity has that many.
    surplus: usize,
}

#[derive(Serialize)]
struct Attribute<'m> {
    name: String,
    value: Shown<'m>,
}

/// What an object has by way of relationships, such as its materials.
#[derive(Serialize)]
struct Related<'m> {
    name: &'static str,
    links: Vec<Link<'m>>,
    total: usize,
}

impl<'m> Details<'m> {
    pub fn of(instance: Instance<'m>) -> Self {
        let attribute = |(slot, value)| {
            let declared = instance.attributes().get::<usize>(slot).copied();
            let name = declared.map_or_else(|| format!("{}", slot + 1), |known| known.name.into());
            Attribute { name, value: Shown::of_slot(value, declared) }
        };
        Self {
            link: Link::to(instance),
            line: instance.line(),
            page: instance.type_id().and_then(|_| instance.schema().page(instance.entity_name())),
            parents: parents(instance).into_iter().rev().map(Link::to).collect(),
            related: related(instance),
            attributes: instance.values().enumerate().take(PAGE).map(attribute).collect(),
            surplus: instance.values().len().saturating_sub(PAGE),
        }
    }
}

fn parents(object: Instance<'_>) -> Vec<Instance<'_>> {
    let mut seen = HashSet::from([object]);
    let upwards = iter::successors(object.parent(), |lower| lower.parent());
    upwards.take_while(|&parent| seen.insert(parent)).take(DEEPEST).collect()
}

fn related(object: Instance<'_>) -> Vec<Related<'_>> {
    let materials = object.used_materials().into_iter().filter_map(|used| used.material);
    let classifications = object.classifications().into_iter().map(|entry| entry.instance);
    let kinds = [
        ("Type", Vec::from_iter(object.type_object())),
        ("Materials", materials.collect()),
        ("Classifications", classifications.collect()),
        ("Groups", object.groups()),
    ];
    let present = kinds.into_iter().filter(|(_, all)| !all.is_empty());
    present
        .map(|(name, all)| Related {
            name,
            total: all.len(),
            links: all.into_iter().take(PAGE).map(Link::to).collect(),
        })
        .collect()
}
