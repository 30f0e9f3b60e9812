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
        let mut contents = Contents::default();
        let marks = report.iter().enumerate().map(|(position, finding)| {
            let instance = subject(&finding, scope);
            let whose = finding.global_id.clone().unwrap_or_else(|| {
                let detail = match (instance, &finding.name) {
                    (Some(instance), Some(name)) => {
                        format!("{}\n{name}", holders.get(&instance.index).unwrap_or(&""))
                    }
                    // An owner history has the time of the export among its values.
                    (Some(instance), None) if !instance.is(IfcOwnerHistory) => {
                        contents.of(instance, FROM_SHELL_TO_POINT).to_string()
                    }
                    _ => String::new(),
                };
                let product =
                    products.get(position).and_then(|product| product.global_id.as_deref());
                format!("{}\n{detail}", product.unwrap_or_default())
            });
            let [entity, attribute] =
                [finding.entity.as_deref(), finding.attribute].map(Option::unwrap_or_default);
            let words = without_numbers(&finding.message, scope);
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

/// How many references are followed into geometry.
const FROM_SHELL_TO_POINT: u8 = 4;

/// The hashes of instances, by index and depth. A large one may have very many findings.
#[derive(Default)]
struct Contents(FxHashMap<(u32, u8), GlobalId>);

impl Contents {
    /// It comes from the values other than references. A face or a loop has none, so geometry also
    /// goes by the geometry that it is made of.
    fn of(&mut self, instance: Instance<'_>, depth: u8) -> GlobalId {
        if let Some(&known) = self.0.get(&(instance.index, depth)) {
            return known;
        }
        let (scope, mut text) = (instance.scope, String::new());
        let goes_deeper = depth > 0 && instance.is(IfcRepresentationItem);
        for cell in instance.slots().iter().map(|slot| slot.get()) {
            let mut refers = false;
            scope.store().targets(cell, &mut |index| {
                let part = scope.instance(index);
                refers = true;
                if goes_deeper && part.is(IfcRepresentationItem) {
                    text += &self.of(part, depth - 1).to_string();
                }
            });
            if !refers {
                text += &Brief(scope.value(cell)).to_string();
            }
            text.push('\n');
        }
        *self.0.entry((instance.index, depth)).or_insert(GlobalId::derived(&text))
    }
}

/// The words of a message, with GlobalIds for the numbers of products. `Width2` keeps its digit.
fn without_numbers<'m>(message: &'m str, scope: &'m Scope<'m>) -> String {
    let product_id = |number: &str| {
        let instance = scope.instance(scope.store().find(number.parse().ok()?)?);
        instance.guid().filter(|_| instance.is(IfcProduct))
    };
    let words = message.split(|letter: char| !letter.is_alphanumeric() && !"_#".contains(letter));
    let lasting = words.filter_map(|word| match word.strip_prefix('#') {
        Some(number) => product_id(number),
        None => Some(word).filter(|word| !word.bytes().all(|byte| byte.is_ascii_digit())),
    });
    Vec::from_iter(lasting).join(" ")
}
