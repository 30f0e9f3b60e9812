//! The explicit attributes of an instance.

use std::fmt;

use rustc_hash::FxHashMap;

use super::{Context, Facet, Verdict};
use crate::{
    Instance, Value,
    base::text::near_miss,
    data::{
        schema::{Attribute, AttributeKind, Type, layout::Layout},
        store::{Kind, Kinds},
    },
    ifc::{
        check::ids::{
            auditor::Auditor,
            constraint::Constraint,
            value,
            words::{LISTED, quoted},
        },
        graph::measures::Measure,
    },
};

#[derive(Debug)]
pub struct AttributeFacet {
    pub name: Constraint,
    pub value: Option<Constraint>,
}

/// An attribute, and its place among the values of an instance.
type Slot = (usize, &'static Attribute);

impl AttributeFacet {
    fn slots(&self, layout: &Layout) -> Vec<Slot> {
        let slots = layout.slots.iter().copied().enumerate();
        slots.filter(|(_, attribute)| self.names(attribute)).collect()
    }

    fn names(&self, attribute: &Attribute) -> bool {
        attribute.kind() == AttributeKind::Explicit && self.name.matches(attribute.name)
    }

    fn admits(&self, measure: &Measure<'_>, model: &Context<'_>) -> bool {
        value::is_present(measure.value)
            && self.value.as_ref().is_none_or(|wanted| value::meets(measure, wanted, model.schema))
    }
}

/// The value in a select keeps the name of its type, and so equals no value.
fn measure<'m>(object: Instance<'m>, (place, attribute): Slot, model: &Context<'m>) -> Measure<'m> {
    let value = model.scope.value(object.cell(place));
    if matches!(value, Value::Real(_) | Value::Integer(_)) {
        return Measure::of_attribute(value, object, attribute, &model.units);
    }
    let type_name = match attribute.ty {
        Type::Named(id) => Some(model.schema.declaration(id).name()),
        _ => None,
    };
    Measure { value, type_name, unit: None }
}

impl Facet for AttributeFacet {
    fn topic(&self) -> &'static str {
        "that attribute"
    }

    fn concerns(&self, kinds: &Kinds, kind: Kind) -> bool {
        !self.slots(kinds.layout(kind)).is_empty()
    }

    fn judge<'m>(&self, objects: &[Instance<'m>], model: &Context<'m>) -> Vec<Verdict> {
        let mut slots = FxHashMap::default();
        for object in objects {
            slots.entry(object.kind).or_insert_with(|| self.slots(object.layout()));
        }
        model.map(objects, |object| {
            let measures = slots[&object.kind].iter().map(|&slot| measure(object, slot, model));
            let set =
                measures.filter(|measure| !matches!(measure.value, Value::Unset | Value::Derived));
            Verdict::of_any(set.clone().map(|measure| self.admits(&measure, model))).given(set)
        })
    }

    fn found<'m>(&self, object: Instance<'m>, model: &Context<'m>) -> Vec<String> {
        let slots = self.slots(object.layout());
        if slots.is_empty() {
            return vec![format!("an {} has no such attribute", object.entity_name())];
        }
        let mut notes = Vec::new();
        for slot @ (_, attribute) in slots.into_iter().take(LISTED) {
            let found = measure(object, slot, model);
            notes.push(format!("{} is {}", attribute.name, value::shown(&found)));
            if self.admits(&found, model) {
                continue;
            }
            notes.extend(self.value.as_ref().and_then(|wanted| value::near_miss(&found, wanted)));
            let of_type =
                object.type_object().and_then(|type_object| type_object.get(attribute.name));
            if of_type.is_some_and(|value| self.admits(&Measure { value, ..found.clone() }, model))
            {
                notes.push(
                    "its type object has such a value, but attributes are not inherited".to_owned(),
                );
            }
        }
        notes
    }

    fn audit(&self, auditor: &mut Auditor<'_>) {
        let schema = auditor.schema;
        let (owner, all): (&str, Vec<&Attribute>) = match &auditor.selected {
            Some(classes) => {
                let attributes = classes.iter().flat_map(|class| schema.attributes(class.entity));
                ("the entity has no", attributes.map(|(_, attribute)| attribute).collect())
            }
            None => {
                let entities =
                    schema.declarations().filter_map(|(_, declaration)| declaration.as_entity());
                ("no entity has the", entities.flat_map(|entity| entity.attributes).collect())
            }
        };
        let types: Vec<Type> = all
            .iter()
            .filter(|attribute| self.names(attribute))
            .map(|attribute| attribute.ty)
            .collect();
        let fault = |name: &str| {
            let kinds = all
                .iter()
                .filter(|attribute| attribute.name == name)
                .map(|attribute| attribute.kind());
            let kind = match kinds.min_by_key(|&kind| kind != AttributeKind::Explicit) {
                Some(AttributeKind::Explicit) => return None,
                Some(AttributeKind::Derived) => "a derived",
                Some(AttributeKind::Inverse) => "an inverse",
                None => {
                    let advice = near_miss(name, all.iter().map(|attribute| attribute.name));
                    return Some(format!("{owner} attribute {}{advice}", quoted(name)));
                }
            };
            Some(format!("{name} is {kind} attribute, and only explicit ones can be checked"))
        };
        auditor.names(&self.name, "explicit attribute", types.is_empty(), fault);
        if let Some(wanted) = &self.value {
            auditor.value(wanted, &types);
        }
    }
}

impl fmt::Display for AttributeFacet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "have a value in {}", self.name.naming("attribute"))?;
        self.value.iter().try_for_each(|wanted| write!(f, " that {wanted}"))
    }
}
