//! What tells a finding from the others of its rule, and stays when the model is exported again.
//!
//! Lines and the numbers of instances do not stay. Nor does a finding's position among the others,
//! which changes when one of them is mended.

use std::cell::LazyCell;

use rustc_hash::FxHashMap;

use super::product::{Products, subject};
use crate::{
    GlobalId, Instance, Report,
    data::{store::Scope, value::Brief},
    ifc::{graph::sets, names::*},
};

/// A hash for each finding of a report.
pub struct Marks(Vec<GlobalId>);

impl Marks {
    pub fn of<'m>(report: &Report, scope: &'m Scope<'m>, products: &Products) -> Self {
        let holders = LazyCell::new(|| holders(scope));
        // A large instance may have very many findings.
        let mut contents = FxHashMap::default();
        let marks = report.iter().enumerate().map(|(position, finding)| {
            let product = products.get(position);
            let instance = subject(&finding, scope);
            let whose = finding.global_id.clone().unwrap_or_else(|| {
                let detail = match (instance, &finding.name) {
                    (Some(instance), Some(name)) => {
                        format!("{}\n{name}", holders.get(&instance.index).unwrap_or(&""))
                    }
                    // What belongs to no product may have the time of the export among its values.
                    (Some(instance), None) if product.is_some() => contents
                        .entry(instance.index)
                        .or_insert_with(|| content(instance))
                        .to_string(),
                    _ => String::new(),
                };
                let product = product.and_then(|product| product.global_id.as_deref());
                format!("{}\n{detail}", product.unwrap_or_default())
            });
            let [entity, attribute] =
                [finding.entity.as_deref(), finding.attribute].map(Option::unwrap_or_default);
            let words = without_numbers(&finding.message);
            GlobalId::derived(&[&whose, entity, attribute, &words].join("\n"))
        });
        Self(marks.collect())
    }

    /// `position` is that of a finding in the report.
    pub fn get(&self, position: usize) -> GlobalId {
        self.0[position]
    }
}

/// The name of the set of each property and quantity, by its index.
fn holders<'m>(scope: &'m Scope<'m>) -> FxHashMap<u32, &'m str> {
    let members = |set| sets::members(set).map(move |member| (member.index, sets::name(set)));
    scope.all(IfcPropertySetDefinition).flat_map(members).collect()
}

/// A hash of those of its values that refer to no other instance.
fn content(instance: Instance<'_>) -> GlobalId {
    let scope = instance.scope;
    let plain = instance.slots().iter().map(|slot| slot.get()).filter(|&cell| {
        let mut refers = false;
        scope.store().targets(cell, &mut |_| refers = true);
        !refers
    });
    GlobalId::derived(
        &Vec::from_iter(plain.map(|cell| Brief(scope.value(cell)).to_string())).join("\n"),
    )
}

/// The words of a message. A name such as `Width2` keeps its digits.
fn without_numbers(message: &str) -> String {
    let words = message.split(|character: char| !character.is_alphanumeric() && character != '_');
    Vec::from_iter(words.filter(|word| !word.bytes().all(|byte| byte.is_ascii_digit()))).join(" ")
}
