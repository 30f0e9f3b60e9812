//! What an object is made of.

use std::fmt;

use rustc_hash::FxHashSet;

use super::{Context, Facet, Verdict};
use crate::{
    Instance,
    data::store::{Kind, Kinds},
    ifc::{
        check::ids::{
            auditor::Auditor,
            constraint::Constraint,
            words::{listed, quoted},
        },
        names::*,
    },
};

#[derive(Debug)]
pub struct MaterialFacet {
    pub value: Option<Constraint>,
}

/// The names and categories of a material definition, and of all that it holds.
fn names(definition: Instance<'_>) -> impl Iterator<Item = &str> {
    let members = definition.material_members().flat_map(|member| [member.part, member.material]);
    let holders = [definition.without_usage()].into_iter().chain(members.flatten());
    let attributes = [IfcMaterialLayerSet::LayerSetName, any::Name, any::Category];
    holders
        .flat_map(move |holder| attributes.map(|attribute| holder.text(attribute)))
        .flatten()
        .filter(|name| !name.is_empty())
}

impl Facet for MaterialFacet {
    fn topic(&self) -> &'static str {
        "a material"
    }

    fn concerns(&self, kinds: &Kinds, kind: Kind) -> bool {
        IfcObjectDefinition.covers(kinds, kind)
    }

    fn judge<'m>(&self, objects: &[Instance<'m>], model: &Context<'m>) -> Vec<Verdict> {
        let is_match = |definition| {
            self.value
                .as_ref()
                .is_none_or(|wanted| names(definition).any(|name| wanted.matches(name)))
        };
        model.map(objects, |object| Verdict::of_any(object.material_definitions().map(is_match)))
    }

    fn found<'m>(&self, object: Instance<'m>, _: &Context<'m>) -> Vec<String> {
        if object.material_definitions().next().is_none() {
            return vec!["it has no material".to_owned()];
        }
        let mut seen = FxHashSet::default();
        let mut all: Vec<&str> = object
            .material_definitions()
            .flat_map(names)
            .filter(|&name| seen.insert(name))
            .collect();
        if all.is_empty() {
            return vec!["its material has no name and no category".to_owned()];
        }
        let mut near = None;
        if let Some(wanted) = &self.value {
            if all.iter().any(|name| wanted.matches(name)) {
                all.retain(|name| wanted.matches(name));
            } else {
                near = all.iter().find_map(|name| wanted.near_miss(name));
            }
        }
        let what = format!("its material goes by {}", listed(all.into_iter().map(quoted), "and"));
        [what].into_iter().chain(near).collect()
    }

    fn audit(&self, auditor: &mut Auditor<'_>) {
        self.value.iter().for_each(|wanted| auditor.text(wanted));
    }
}

impl fmt::Display for MaterialFacet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("have a material")?;
        self.value.iter().try_for_each(|wanted| write!(f, " whose name or category {wanted}"))
    }
}
