//! How an object or a resource is classified.

use std::fmt;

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
        graph::Classification,
        names::*,
    },
};

#[derive(Debug)]
pub struct ClassificationFacet {
    pub system: Option<Constraint>,
    pub value: Option<Constraint>,
}

impl ClassificationFacet {
    fn has_system(&self, entry: &Classification<'_>) -> bool {
        self.system
            .as_ref()
            .is_none_or(|wanted| entry.system_name.is_some_and(|name| wanted.matches(name)))
    }

    fn has_code(&self, entry: &Classification<'_>) -> bool {
        self.value
            .as_ref()
            .is_none_or(|wanted| entry.identifications().any(|code| wanted.matches(code)))
    }

    fn admits(&self, entry: &Classification<'_>) -> bool {
        self.has_system(entry) && self.has_code(entry)
    }

    fn near_miss(&self, entry: &Classification<'_>) -> Option<String> {
        if !self.has_system(entry) {
            return self.system.as_ref()?.near_miss(entry.system_name?);
        }
        let wanted = self.value.as_ref().filter(|_| !self.has_code(entry))?;
        entry.identifications().find_map(|code| wanted.near_miss(code)).or_else(|| {
            let name = entry.name.filter(|name| wanted.matches(name))?;
            Some(format!("{} is the name of its entry, and only the code counts", quoted(name)))
        })
    }
}

fn shown(entry: &Classification<'_>) -> String {
    let code = entry.identification.map_or_else(|| "no code".to_owned(), quoted);
    format!("{code} in {}", entry.system_name.map_or_else(|| "no named system".to_owned(), quoted))
}

impl Facet for ClassificationFacet {
    fn topic(&self) -> &'static str {
        "a classification"
    }

    fn concerns(&self, kinds: &Kinds, kind: Kind) -> bool {
        [IfcObjectDefinition, IfcPropertyDefinition, IfcMaterial, IfcResourceObjectSelect]
            .iter()
            .any(|key| key.covers(kinds, kind))
    }

    fn judge<'m>(&self, objects: &[Instance<'m>], model: &Context<'m>) -> Vec<Verdict> {
        model.map(objects, |object| {
            Verdict::of_any(object.classifications().iter().map(|entry| self.admits(entry)))
        })
    }

    fn found<'m>(&self, object: Instance<'m>, _: &Context<'m>) -> Vec<String> {
        let mut entries = object.classifications();
        if entries.is_empty() {
            return vec!["it has no classification".to_owned()];
        }
        if entries.iter().any(|entry| self.admits(entry)) {
            entries.retain(|entry| self.admits(entry));
        }
        let what = format!("it has {}", listed(entries.iter().map(shown), "and"));
        [what].into_iter().chain(entries.iter().find_map(|entry| self.near_miss(entry))).collect()
    }

    fn audit(&self, auditor: &mut Auditor<'_>) {
        self.system.iter().chain(&self.value).for_each(|wanted| auditor.text(wanted));
    }
}

impl fmt::Display for ClassificationFacet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("be classified")?;
        self.system.iter().try_for_each(|wanted| write!(f, " in {}", wanted.naming("system")))?;
        self.value.iter().try_for_each(|wanted| write!(f, ", with a code that {wanted}"))
    }
}
