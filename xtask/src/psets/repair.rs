//! The repairs of defective templates, which `xtask/schemas/manifest.toml` lists.

use anyhow::{Context, Result};
use ifc_express_codegen::Schema;

use super::Set;
use crate::manifest::{Change, Repair};

/// Makes the repairs, and gives a warning for each, and for each predefined type that is still unknown.
pub fn repair(sets: &mut [Set], schema: &Schema, repairs: &[&Repair]) -> Result<Vec<String>> {
    let mut warnings = Vec::new();
    for Repair { name, sets: wanted, reason, change, .. } in repairs {
        for wanted in wanted {
            let set = sets.iter_mut().find(|set| set.name == *wanted);
            let set = set.and_then(|set| change.make(set).map(|()| set)).with_context(|| {
                format!("manifest.toml: the repair `{name}` does not fit {wanted}")
            })?;
            set.repairs.push((name.clone(), reason.clone()));
            warnings.push(format!("{wanted} has the repair `{name}`: {reason}"));
        }
    }
    for set in sets {
        if set.properties.iter().any(|property| property.is_untyped) {
            let reason = "where the template gives a property no type, it may have any value";
            set.repairs.push(("type-missing".to_owned(), reason.to_owned()));
        }
        warnings.extend(unknown_predefined_types(set, schema));
    }
    Ok(warnings)
}

impl Change {
    /// `None` if the set lacks the defect.
    fn make(&self, set: &mut Set) -> Option<()> {
        match self {
            Self::Owner { predefined_type, becomes } => {
                let place = set
                    .applies_to
                    .iter()
                    .position(|(_, found)| found.as_ref() == Some(predefined_type))?;
                let entity = set.applies_to[place].0.clone();
                let types =
                    becomes.iter().cloned().map(Some).chain(becomes.is_empty().then_some(None));
                set.applies_to.splice(place..=place, types.map(|wanted| (entity.clone(), wanted)));
            }
            Self::Property { property, becomes, measure } => {
                let found = set.properties.iter_mut().find(|found| found.name == *property)?;
                found.misnomer = Some(std::mem::replace(&mut found.name, becomes.clone()));
                (found.measure, found.is_untyped) = (measure.clone(), false);
            }
        }
        Some(())
    }
}

fn unknown_predefined_types(set: &Set, schema: &Schema) -> impl Iterator<Item = String> {
    set.applies_to.iter().filter_map(|(entity, wanted)| {
        let (wanted, items) = (wanted.as_ref()?, format!("{}TypeEnum", entity.trim_end_matches("Type")));
        (schema.declares(&items, "") && !schema.declares(&items, wanted)).then(|| {
            format!("{} applies to {entity}/{wanted}, which {items} lacks; it is taken as a user-defined type", set.name)
        })
    })
}
