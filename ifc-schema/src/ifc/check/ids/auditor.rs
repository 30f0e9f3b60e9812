//! What facets audit themselves with: the tables of one version, and checks of names and values.

use std::cmp::Ordering;

use super::{
    constraint::{Constraint, Limit, parse_boolean, parse_integer, parse_real},
    words::{listed, quoted},
};
use crate::{
    Logical, Value,
    base::text::near_miss,
    data::schema::{Schema, Type, TypeId, Underlying, Width},
    ifc::{graph::specific, names::TypeKey, properties::SetTemplate},
};

/// How many wrong members of one enumeration are named.
const MOST_FAULTS: usize = 10;

/// Audits the facets of one specification in one version.
pub struct Auditor<'a> {
    pub schema: &'static Schema,
    pub templates: &'static [SetTemplate],
    pub classes: &'a [Class],
    /// What the entity facet of the applicability selects, if there is one and it selects any.
    pub selected: Option<Vec<Class>>,
    pub is_in_applicability: bool,
    pub faults: Vec<Fault>,
}

pub struct Fault {
    pub line: u32,
    /// Whether nothing can meet the facet in this version.
    pub is_fatal: bool,
    pub message: String,
}

/// What a name in an entity facet stands for.
#[derive(Clone)]
pub struct Class {
    /// In upper case.
    pub name: String,
    pub entity: TypeId,
    /// The entity that its type object must be of, for a name that IFC2X3 has only through those.
    type_entity: Option<TypeId>,
}

impl Class {
    pub fn all(schema: &'static Schema) -> Vec<Self> {
        let class = |name: &str, entity, type_entity| Self {
            name: name.to_ascii_uppercase(),
            entity,
            type_entity,
        };
        let entities = schema
            .declarations()
            .filter_map(|(id, declaration)| Some(class(declaration.as_entity()?.name, id, None)));
        let specific = specific::all(schema).filter_map(|specific| {
            Some(class(
                specific.name(),
                specific.occurrence.find(schema)?,
                specific.type_entity.find(schema),
            ))
        });
        entities.chain(specific).collect()
    }

    pub fn is(&self, key: &TypeKey, schema: &'static Schema) -> bool {
        key.find(schema).is_some_and(|id| schema.is_a(self.entity, id))
    }

    /// Whether one object can be of both.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.entity == other.entity
            && self.type_entity.zip(other.type_entity).is_none_or(|(one, other)| one == other)
    }

    /// Its entity, and those that its type object may be of.
    pub fn and_type_entities(&self, schema: &'static Schema) -> Vec<TypeId> {
        let type_of =
            |&entity: &TypeId| schema.find(&format!("{}Type", schema.declaration(entity).name()));
        let nearest = || schema.layout(self.entity).lineage.iter().rev().find_map(type_of);
        let mut all = Vec::from_iter(self.type_entity.or_else(nearest));
        // In IFC2X3, an `IfcFlowTerminal` has a subtype of `IfcFlowTerminalType`.
        if let (None, Some(general)) = (self.type_entity, type_of(&self.entity)) {
            let subtypes = schema.declarations().filter(|(_, declaration)| {
                declaration.as_entity().is_some_and(|entity| entity.supertypes == [general])
            });
            all.extend(subtypes.map(|(id, _)| id));
        }
        all.push(self.entity);
        all
    }
}

impl Auditor<'_> {
    pub fn report(&mut self, line: u32, is_fatal: bool, message: &str) {
        self.faults.push(Fault { line, is_fatal, message: message.to_owned() });
    }

    /// Reports the choices that have a `fault`. `is_void` says that no `noun` meets the constraint.
    pub fn names(
        &mut self,
        wanted: &Constraint,
        noun: &str,
        is_void: bool,
        fault: impl Fn(&str) -> Option<String>,
    ) {
        let mut messages: Vec<String> =
            wanted.choices.iter().filter_map(fault).take(MOST_FAULTS).collect();
        if messages.len() == MOST_FAULTS {
            messages.push("the rest of this enumeration is not audited".to_owned());
        } else if messages.is_empty() && is_void {
            messages.push(format!("there is no {noun} that {wanted}"));
        }
        messages.iter().for_each(|message| self.report(wanted.line, is_void, message));
    }

    /// Audits a constraint on a name or a code.
    pub fn text(&mut self, wanted: &Constraint) {
        self.value(wanted, &[Type::String(Width::Any)]);
    }

    /// Audits a constraint on a value that is of one of `types`. Without any, its type is unknown.
    pub fn value(&mut self, wanted: &Constraint, types: &[Type]) {
        if let Some((one, other)) = contradiction(&wanted.limits) {
            self.report(wanted.line, true, &format!("there is no value that {one} and {other}"));
        }
        if types.is_empty() {
            return;
        }
        let schema = self.schema;
        let mut type_names: Vec<String> = types.iter().map(|&ty| schema.describe(ty)).collect();
        type_names.sort_unstable();
        type_names.dedup();
        let type_names = listed(type_names, "or");

        let domains: Vec<(Type, Domain)> =
            types.iter().map(|&ty| (ty, Domain::of(ty, schema))).collect();
        let suited: Vec<_> = domains.iter().filter(|(_, domain)| domain.suits(wanted)).collect();
        if suited.is_empty() {
            let why =
                domains.iter().map(|(_, domain)| domain.limitation()).next().unwrap_or_default();
            return self.report(
                wanted.line,
                true,
                &format!("{type_names} has no value that {wanted}: {why}"),
            );
        }
        let fits =
            |choice: &str| suited.iter().any(|(ty, domain)| domain.holds(choice, *ty, schema));
        let is_void = match suited[..] {
            [(_, Domain::Items(items))] => !items.iter().any(|item| wanted.matches(item)),
            _ => wanted.choices.iter().len() > 0 && !wanted.choices.iter().any(fits),
        };
        let fault = |choice: &str| {
            (!fits(choice)).then(|| {
                format!("{type_names} cannot hold {}{}", quoted(choice), suited[0].1.advice(choice))
            })
        };
        self.names(wanted, &format!("value of {type_names}"), is_void, fault);
    }
}

/// A lower and an upper limit with nothing between them.
fn contradiction(limits: &[Limit]) -> Option<(&Limit, &Limit)> {
    let mut pairs = limits.iter().flat_map(|lower| limits.iter().map(move |upper| (lower, upper)));
    pairs.find(|pair| {
        let (lower, upper, order) = match pair {
            (Limit::Number(lower, from), Limit::Number(upper, to)) => {
                (lower, upper, from.partial_cmp(to))
            }
            (Limit::Time(lower, from), Limit::Time(upper, to)) => {
                (lower, upper, from.partial_cmp(to))
            }
            (Limit::Length(lower, from), Limit::Length(upper, to)) => {
                (lower, upper, from.partial_cmp(to))
            }
            _ => return false,
        };
        let is_shut = !lower.admits(Ordering::Less) && !upper.admits(Ordering::Greater);
        is_shut
            && order.is_some_and(|order| {
                order.is_gt() || order.is_eq() && !(lower.admits(order) && upper.admits(order))
            })
    })
}

/// The values of a type, as far as an IDS can tell them apart.
enum Domain {
    Text(Width),
    Items(&'static [&'static str]),
    Integer,
    Real,
    Boolean,
    /// References, selects, lists and binaries.
    Opaque,
}

impl Domain {
    fn of(ty: Type, schema: &Schema) -> Self {
        match schema.underlying(ty) {
            Type::String(width) => Self::Text(width),
            Type::Integer => Self::Integer,
            Type::Real | Type::Number => Self::Real,
            Type::Boolean | Type::Logical => Self::Boolean,
            Type::Named(id) => match schema.declaration(id).as_type().map(|ty| ty.underlying) {
                Some(Underlying::Enumeration(items)) => Self::Items(items),
                _ => Self::Opaque,
            },
            _ => Self::Opaque,
        }
    }

    /// Whether the patterns and the limits of a constraint are of a kind that applies to it.
    fn suits(&self, wanted: &Constraint) -> bool {
        let is_on_text = |limit: &Limit| matches!(limit, Limit::Length(..) | Limit::Time(..));
        match self {
            Self::Text(_) | Self::Items(_) => wanted.limits.iter().all(is_on_text),
            Self::Integer | Self::Real => {
                wanted.patterns.is_empty() && !wanted.limits.iter().any(is_on_text)
            }
            Self::Boolean => wanted.patterns.is_empty() && wanted.limits.is_empty(),
            Self::Opaque => false,
        }
    }

    fn limitation(&self) -> &'static str {
        match self {
            Self::Text(_) | Self::Items(_) => "text is not compared with numbers",
            Self::Integer | Self::Real => "patterns and lengths are for text",
            Self::Boolean => "it is only true or false",
            Self::Opaque => "a reference, a select or a list can be present, but equals no value",
        }
    }

    fn holds(&self, choice: &str, ty: Type, schema: &Schema) -> bool {
        let length = choice.chars().count();
        let value = match *self {
            Self::Text(Width::AtMost(most)) if length > most as usize => None,
            Self::Text(Width::Fixed(width)) if length != width as usize => None,
            Self::Text(_) => Some(Value::String(choice)),
            Self::Items(items) => return items.contains(&choice),
            Self::Integer => parse_integer(choice).map(Value::Integer),
            Self::Real => parse_real(choice).map(Value::Real),
            Self::Boolean => return parse_boolean(choice).is_some(),
            Self::Opaque => None,
        };
        value.is_some_and(|value| keeps_rules(value, ty, schema))
    }

    fn advice(&self, choice: &str) -> String {
        match self {
            Self::Items(items) => near_miss(choice, items.iter().copied()),
            Self::Integer if parse_integer(choice).is_none() => {
                "; an integer has only digits".to_owned()
            }
            Self::Real if parse_real(choice).is_none() => {
                "; write a number as 1234.5, in SI and without its unit".to_owned()
            }
            Self::Boolean => "; write true or false".to_owned(),
            _ => String::new(),
        }
    }
}

/// Whether a value meets the `WHERE` rules of a type, and of those that it renames.
fn keeps_rules(value: Value<'_>, ty: Type, schema: &Schema) -> bool {
    let Type::Named(id) = ty else { return true };
    schema.declaration(id).as_type().is_none_or(|defined| {
        defined.rules.iter().all(|rule| rule.evaluate(value) != Logical::False)
            && match defined.underlying {
                Underlying::Type(renamed) => keeps_rules(value, renamed, schema),
                _ => true,
            }
    })
}
