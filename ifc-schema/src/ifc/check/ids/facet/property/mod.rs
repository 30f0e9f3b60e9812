//! The properties and quantities of an object, a material or a profile.

mod audit;

use std::fmt;

use rustc_hash::FxHashSet;

use super::{Context, Facet, Verdict};
use crate::{
    Instance, Value,
    base::text::spelling_distance,
    data::store::{Kind, Kinds},
    ifc::{
        check::ids::{
            auditor::Auditor,
            constraint::Constraint,
            value,
            words::{LISTED, is_alike, listed, quoted},
        },
        graph::{measures::Measure, properties::Property, sets},
        names::*,
    },
};

#[derive(Debug)]
pub struct PropertyFacet {
    pub line: u32,
    pub set: Constraint,
    pub name: Constraint,
    /// In upper case.
    pub data_type: Option<String>,
    pub value: Option<Constraint>,
}

/// One of the things that must all be right.
enum Case<'m> {
    NoSet,
    /// The set with this name lacks the property.
    Lacking(&'m str),
    Found(Property<'m>, Verdict),
}

impl Case<'_> {
    fn verdict(&self) -> Verdict {
        if let Self::Found(_, verdict) = self { *verdict } else { Verdict::Absent }
    }
}

fn set_names(object: Instance<'_>) -> impl Iterator<Item = &str> {
    object.and_type_object().flat_map(Instance::own_sets).map(sets::name)
}

/// IDS knows no complex property and no reference.
fn counts(property: &Property<'_>) -> bool {
    !property.is_complex()
        && !property.instance.is(IfcPropertyReferenceValue)
        && !matches!(property.simple_value(), Some(Value::Instance(_)))
}

fn values<'m>(property: &Property<'m>, model: &Context<'m>) -> Vec<Measure<'m>> {
    let mut all = property.measures(&model.units);
    all.retain(|measure| value::is_present(measure.value));
    all
}

/// Judging.
impl PropertyFacet {
    fn cases<'m>(&self, object: Instance<'m>, model: &Context<'m>) -> Vec<Case<'m>> {
        let sets: Vec<&str> = set_names(object).filter(|set| self.set.matches(set)).collect();
        if sets.is_empty() {
            return vec![Case::NoSet];
        }
        let (mut cases, mut covered) = (Vec::new(), FxHashSet::default());
        for property in object.properties_in(&|set| self.set.matches(set)) {
            if self.name.matches(property.name) && counts(&property) {
                covered.insert(property.set);
                cases.push(Case::Found(property, self.verdict(&property, model)));
            }
        }
        cases.extend(sets.into_iter().filter(|&set| covered.insert(set)).map(Case::Lacking));
        cases
    }

    fn verdict<'m>(&self, property: &Property<'m>, model: &Context<'m>) -> Verdict {
        let mut values = values(property, model);
        if values.is_empty() {
            return Verdict::Absent;
        }
        values.retain(|measure| self.has_type(measure));
        let is_right = match &self.value {
            _ if values.is_empty() => false,
            None => true,
            Some(wanted) => {
                let meets = |measure| value::meets(measure, wanted, model.schema);
                if wanted.is_range() { values.iter().all(meets) } else { values.iter().any(meets) }
            }
        };
        Verdict::of_any([is_right]).given(values.iter())
    }

    fn has_type(&self, measure: &Measure<'_>) -> bool {
        self.data_type.as_ref().is_none_or(|wanted| {
            measure.type_name.is_some_and(|name| name.eq_ignore_ascii_case(wanted))
        })
    }
}

/// Explaining.
impl PropertyFacet {
    fn explain<'m>(
        &self,
        property: &Property<'m>,
        verdict: Verdict,
        model: &Context<'m>,
    ) -> Vec<String> {
        let values = values(property, model);
        let Some(first) = values.first() else {
            return vec![format!("{} has no value", place(property))];
        };
        let mut notes = vec![format!(
            "{} is {}",
            place(property),
            listed(values.iter().map(value::shown), "and")
        )];
        if verdict == Verdict::Met {
            return notes;
        }
        match (&self.data_type, &self.value) {
            (Some(wanted), _) if !values.iter().any(|measure| self.has_type(measure)) => {
                let found =
                    first.type_name.map_or_else(|| "not given".to_owned(), str::to_ascii_uppercase);
                notes.push(format!("its data type is {found}, and must be {wanted}"));
            }
            (_, Some(wanted)) => {
                let mut wrong =
                    values.iter().filter(|measure| !value::meets(measure, wanted, model.schema));
                notes.extend(wrong.find_map(|measure| value::near_miss(measure, wanted)));
            }
            _ => {}
        }
        notes
    }

    /// Where a property that is missing may be.
    fn near_miss(&self, object: Instance<'_>) -> Option<String> {
        let properties = object.properties();
        let (within, elsewhere): (Vec<_>, Vec<_>) =
            properties.iter().partition(|property| self.set.matches(property.set));
        let is_named = |property: &&&Property<'_>| self.name.matches(property.name);

        if let Some(property) = within.iter().filter(is_named).find(|property| !counts(property)) {
            return Some(format!(
                "{} is complex or a reference, which IDS does not count",
                place(property)
            ));
        }
        if let Some(property) = elsewhere.iter().find(is_named) {
            let why =
                self.set.near_miss(property.set).map(|why| format!(": {why}")).unwrap_or_default();
            return Some(format!("it has {}{why}", place(property)));
        }
        let is_alike = |property: &&Property<'_>| {
            self.name
                .choices
                .iter()
                .take(LISTED)
                .any(|name| name != property.name && is_alike(name, property.name))
        };
        if let Some(property) = properties.iter().find(is_alike) {
            return Some(format!(
                "it has {}: {}",
                place(property),
                self.name.near_miss(property.name)?
            ));
        }
        if let Some(property) =
            within.iter().find(|property| is_misspelling(property.name, &self.name))
        {
            return Some(format!("it has {}, which is spelt differently", place(property)));
        }
        let set = set_names(object).find(|set| is_misspelling(set, &self.set))?;
        Some(format!("it has the set {}, which is spelt differently", quoted(set)))
    }
}

fn is_misspelling(name: &str, wanted: &Constraint) -> bool {
    !wanted.matches(name)
        && wanted
            .choices
            .iter()
            .take(LISTED)
            .any(|choice| spelling_distance(choice, name).is_some())
}

fn place(property: &Property<'_>) -> String {
    let owner = if property.is_inherited { " of its type object" } else { "" };
    format!("{} in {}{owner}", quoted(property.name), quoted(property.set))
}

impl Facet for PropertyFacet {
    fn topic(&self) -> &'static str {
        "that property"
    }

    fn concerns(&self, kinds: &Kinds, kind: Kind) -> bool {
        [IfcObjectDefinition, IfcMaterial, IfcMaterialDefinition, IfcProfileDef]
            .iter()
            .any(|key| key.covers(kinds, kind))
    }

    fn judge<'m>(&self, objects: &[Instance<'m>], model: &Context<'m>) -> Vec<Verdict> {
        model.map(objects, |object| {
            self.cases(object, model).iter().map(Case::verdict).fold(Verdict::Met, Verdict::max)
        })
    }

    fn found<'m>(&self, object: Instance<'m>, model: &Context<'m>) -> Vec<String> {
        let mut cases = self.cases(object, model);
        // The worst are those that decide.
        let worst = cases.iter().map(Case::verdict).max();
        cases.retain(|case| Some(case.verdict()) == worst);
        let mut notes = Vec::new();
        for case in cases.iter().take(LISTED) {
            match case {
                Case::NoSet => notes.push("it has no such set".to_owned()),
                Case::Lacking(set) => {
                    notes.push(format!("its set {} has no such property", quoted(set)))
                }
                Case::Found(property, verdict) => {
                    notes.extend(self.explain(property, *verdict, model))
                }
            }
        }
        if cases.iter().any(|case| !matches!(case, Case::Found(..))) {
            notes.extend(self.near_miss(object));
        }
        notes
    }

    fn advice(&self, _: &Context<'_>) -> Option<String> {
        let names_one_set = self.set.choices.iter().len() == 1;
        (!names_one_set).then(|| "each set that matches must have such a property".to_owned())
    }

    fn audit(&self, auditor: &mut Auditor<'_>) {
        self.audit_all(auditor);
    }
}

impl fmt::Display for PropertyFacet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "have {} in {}", self.name.naming("property"), self.set.naming("set"))?;
        if self.data_type.is_some() || self.value.is_some() {
            f.write_str(", with a value")?;
        }
        self.data_type.iter().try_for_each(|name| write!(f, " of the type {name:.100}"))?;
        self.value.iter().try_for_each(|wanted| write!(f, " that {wanted}"))
    }
}
