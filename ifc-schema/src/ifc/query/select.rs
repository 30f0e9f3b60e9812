//! The instances that a selector matches.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    condition::{Condition, Fit, Operand, Operator},
    keyword::{predefined_type, type_of},
    path::Found,
    syntax::{Facet, Member, Step, Subject},
};
use crate::{
    Instance, Value,
    data::store::Scope,
    ifc::{graph::PlainValue, names::*},
    printable,
};

/// What any of the groups matches, in file order. It warns of comparisons that no value could meet.
pub fn select<'m>(
    scope: &'m Scope<'m>,
    groups: &[Vec<Facet>],
    warnings: &mut Vec<String>,
) -> Vec<Instance<'m>> {
    let indices: BTreeSet<u32> =
        groups.iter().flat_map(|facets| group(scope, facets, warnings)).collect();
    indices.into_iter().map(|index| scope.instance(index)).collect()
}

/// Each facet works on what those before it have left.
fn group<'m>(scope: &'m Scope<'m>, facets: &[Facet], warnings: &mut Vec<String>) -> BTreeSet<u32> {
    let mut chosen = BTreeSet::new();
    if !matches!(facets.first(), Some(Facet::Include(_))) {
        let products = scope.all(IfcProduct).chain(scope.all(IfcTypeProduct));
        chosen.extend(products.map(|product| product.index));
    }
    for facet in facets {
        match facet {
            Facet::Include(member) => chosen.extend(members(scope, member)),
            Facet::Exclude(member) => {
                members(scope, member).iter().for_each(|index| _ = chosen.remove(index));
            }
            Facet::Filter(subject, condition) => {
                let mut filter = Filter::new(scope, subject, condition);
                chosen
                    .retain(|&index| filter.is_met(scope.instance(index)) != condition.is_negated);
                warnings.extend(filter.warning());
            }
        }
    }
    chosen
}

fn members<'m>(scope: &'m Scope<'m>, member: &Member) -> Vec<u32> {
    match member {
        Member::GlobalId(global_id) => scope.store().with_global_id(global_id).collect(),
        Member::Entity(name) => (scope.store().schema().find(&name.text).into_iter())
            .flat_map(|entity| scope.instances_with(entity))
            .map(|instance| instance.index)
            .collect(),
    }
}

struct Filter<'q, 'm> {
    subject: &'q Subject,
    condition: &'q Condition,
    /// For `parent` and `location`: the objects whose name meets the condition, and all under them.
    tree: FxHashSet<Instance<'m>>,
    /// For `type`, `material` and `group`, whose few instances many objects share.
    verdicts: FxHashMap<Instance<'m>, bool>,
    /// For the values that it has seen so far.
    fit: Fit,
}

impl<'q, 'm> Filter<'q, 'm> {
    fn new(scope: &'m Scope<'m>, subject: &'q Subject, condition: &'q Condition) -> Self {
        let (tree, verdicts) = Default::default();
        let mut filter = Self { subject, condition, tree, verdicts, fit: Fit::NoValue };
        match subject {
            Subject::Parent => filter.grow(scope.all(IfcObjectDefinition)),
            Subject::Location => filter.grow(scope.all(IfcProduct)),
            _ => {}
        }
        filter
    }

    fn grow(&mut self, roots: impl Iterator<Item = Instance<'m>>) {
        let mut waiting: Vec<_> =
            roots.filter(|root| root.lowers().next().is_some() && self.is_named(*root)).collect();
        while let Some(object) = waiting.pop() {
            if self.tree.insert(object) {
                match self.subject {
                    Subject::Location => waiting.extend(object.children()),
                    _ => waiting.extend(object.lowers()),
                }
            }
        }
    }

    fn is_met(&mut self, object: Instance<'m>) -> bool {
        let condition = self.condition;
        let wants_none = matches!(condition.operand, Operand::Null);
        let related: Vec<Instance<'m>> = match self.subject {
            Subject::Attribute(name) => return self.is_met_by_attribute(object, &name.text),
            Subject::Property { set, name } => {
                let found = Found::among(object.properties_in(&|other| set.matches(other)), name);
                return self.is_met_by(&found.as_written());
            }
            Subject::Path(steps) => {
                return self.is_met_by(&Found::along(object, steps).as_written());
            }
            Subject::Parent | Subject::Location if wants_none => return object.parent().is_none(),
            Subject::Parent => return self.tree.contains(&object),
            Subject::Location => {
                return object.parent().is_some_and(|parent| self.tree.contains(&parent));
            }
            Subject::Type => Vec::from_iter(type_of(object)),
            Subject::Material => {
                object.used_materials().iter().filter_map(|used| used.material).collect()
            }
            Subject::Classification => {
                object.classifications().iter().map(|entry| entry.instance).collect()
            }
            Subject::Group => object.groups(),
        };
        if wants_none {
            return related.is_empty();
        }
        related.into_iter().any(|other| self.is_named(other))
    }

    fn is_met_by(&mut self, value: &PlainValue) -> bool {
        if self.fit != Fit::Sensible {
            self.fit = self.fit.max(self.condition.fit(value));
        }
        self.condition.is_met_by(value)
    }

    fn warning(&self) -> Option<String> {
        let Fit::Senseless(values) = self.fit else { return None };
        let steps: Vec<&Step> = match self.subject {
            Subject::Attribute(name) => vec![name],
            Subject::Property { set, name } => vec![set, name],
            Subject::Path(steps) => steps.iter().collect(),
            _ => return None,
        };
        let key = Vec::from_iter(steps.iter().map(|step| step.text.as_str())).join(".");
        Some(printable(&self.condition.misfit(&key, values)))
    }

    fn is_met_by_attribute(&mut self, object: Instance<'m>, name: &str) -> bool {
        let condition = self.condition;
        if name.eq_ignore_ascii_case(any::PredefinedType.name()) {
            let item = object.item(any::PredefinedType);
            let is_user_defined = item == Some("USERDEFINED") && self.names_item(item);
            let holding = predefined_type(object);
            return is_user_defined
                || self.names_item(holding)
                || condition.is_met_by(&PlainValue::text(holding));
        }
        match Found::attribute(object, name).unwrap_or(Found::NOTHING) {
            Found::Value(Value::Item(item), ..) if self.names_item(Some(item)) => true,
            found => self.is_met_by(&found.as_written()),
        }
    }

    /// EXPRESS knows no letter case in the items of an enumeration.
    fn names_item(&self, item: Option<&str>) -> bool {
        match (self.condition.operator, &self.condition.operand, item) {
            (Operator::Equal, Operand::Text(wanted), Some(item)) => {
                item == wanted.to_ascii_uppercase()
            }
            _ => false,
        }
    }

    fn is_named(&mut self, instance: Instance<'m>) -> bool {
        *self.verdicts.entry(instance).or_insert_with(|| is_named(instance, self.condition))
    }
}

/// Whether an instance's GlobalId, or one of the texts by which it is known, meets a condition.
pub fn is_named(instance: Instance<'_>, condition: &Condition) -> bool {
    // Part of a GlobalId means nothing, and would match by chance.
    let is_whole =
        condition.operator == Operator::Equal && matches!(condition.operand, Operand::Text(_));
    let mut texts = names(instance).chain(instance.guid().filter(|_| is_whole));
    texts.any(|text| condition.is_met_by(&PlainValue::text(Some(text))))
}

pub fn names(instance: Instance<'_>) -> impl Iterator<Item = &str> {
    let texts = [
        instance.label(),
        instance.text(IfcMaterial::Category),
        instance.text(IfcClassificationReference::Identification),
        instance.text(IfcClassificationReference::ItemReference),
        instance.text(IfcClassificationNotationFacet::NotationValue),
    ];
    texts.into_iter().flatten()
}
