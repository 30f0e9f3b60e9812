//! Following a key, such as `type.Pset_WallCommon.FireRating`, from an object to a value.

use rustc_hash::FxHashSet;

use super::{keyword::Keyword, syntax::Step};
use crate::{
    Instance, Value,
    data::schema::Attribute,
    ifc::{
        graph::{
            PlainValue,
            measures::Measure,
            plain::{RANGE, Reader},
            properties::{BOUNDS, Property},
            units::{NamedUnit, Units},
        },
        names::*,
    },
};

/// Where the steps of a key have led so far.
pub enum Found<'m> {
    Instance(Instance<'m>),
    /// What is neither an instance nor an aggregate, with the instance and attribute that hold it.
    Value(Value<'m>, Instance<'m>, &'static Attribute),
    /// With the unit that it is in, unless that is the project's.
    Length(f64, Option<NamedUnit>),
    Plain(PlainValue),
    /// The properties of one set, or of all that a regular expression matches.
    Set(Vec<Property<'m>>),
    Property(Property<'m>),
    Many(Vec<Found<'m>>),
}

impl<'m> Found<'m> {
    pub const NOTHING: Self = Self::Plain(PlainValue::Null);

    pub fn along(object: Instance<'m>, steps: &[Step]) -> Self {
        let mut found = Self::Instance(object);
        for (position, step) in steps.iter().enumerate() {
            found = found.step(step, position + 1 == steps.len());
        }
        found
    }

    pub fn one(instance: Option<Instance<'m>>) -> Self {
        instance.map_or(Self::NOTHING, Self::Instance)
    }

    pub fn all(instances: impl IntoIterator<Item = Instance<'m>>) -> Self {
        Self::Many(instances.into_iter().map(Self::Instance).collect())
    }

    /// The properties that have this name. Some exporters write a set twice, and that counts once.
    pub fn among(properties: Vec<Property<'m>>, name: &Step) -> Self {
        let mut named =
            Vec::from_iter(properties.into_iter().filter(|property| name.matches(property.name)));
        named.dedup_by(|a, b| (a.set, a.name) == (b.set, b.name) && a.value() == b.value());
        let mut all: Vec<_> = named.into_iter().map(Self::Property).collect();
        if all.len() > 1 { Self::Many(all) } else { all.pop().unwrap_or(Self::NOTHING) }
    }

    pub fn attribute(holder: Instance<'m>, name: &str) -> Option<Self> {
        // The one material definition that has another word for its name.
        let is_set_name = holder.is(IfcMaterialLayerSet) && name == IfcRoot::Name.name();
        let name = if is_set_name { IfcMaterialLayerSet::LayerSetName.name() } else { name };
        let member = holder.layout().member(name)?;
        Some(Self::value(holder.member(member), holder, member.attribute))
    }

    fn value(value: Value<'m>, holder: Instance<'m>, attribute: &'static Attribute) -> Self {
        match value {
            Value::Instance(instance) => Self::Instance(instance),
            Value::Aggregate(all) => Self::Many(
                all.iter().map(|element| Self::value(element, holder, attribute)).collect(),
            ),
            _ => Self::Value(value, holder, attribute),
        }
    }

    fn step(self, step: &Step, is_last: bool) -> Self {
        let counts = step.keyword == Some(Keyword::Count);
        let position = step.text.parse::<usize>().ok();
        match self {
            Self::Instance(object) => Self::of_instance(object, step, is_last),
            Self::Set(all) if counts && !all.iter().any(|property| step.matches(property.name)) => {
                Self::count(all.len())
            }
            Self::Set(properties) => Self::among(properties, step),
            Self::Property(complex) if complex.is_complex() => Self::among(complex.parts(), step),
            Self::Property(property) => match RANGE.iter().position(|field| *field == step.text) {
                Some(bound) => Self::attribute(property.instance, BOUNDS[bound].name())
                    .unwrap_or(Self::NOTHING),
                None => Self::content(&property).step(step, is_last),
            },
            Self::Many(all) if counts => Self::count(all.len()),
            Self::Many(all) => match position {
                Some(position) => all.into_iter().nth(position).unwrap_or(Self::NOTHING),
                None => Self::of_each(all, step, is_last),
            },
            Self::Plain(PlainValue::Null) | Self::Value(Value::Unset, ..) => Self::NOTHING,
            _ if counts => Self::count(1),
            _ => Self::NOTHING,
        }
    }

    /// An instance that several lists lead to counts once. Else a key that goes to and fro, as
    /// `occurrences.type.occurrences` does, would multiply its results at each turn.
    fn of_each(all: Vec<Self>, step: &Step, is_last: bool) -> Self {
        let (mut results, mut listed) = (Vec::new(), FxHashSet::default());
        for one in all {
            match one.step(step, is_last) {
                Self::Many(more) => results.extend(more.into_iter().filter(|found| match found {
                    Self::Instance(instance) => listed.insert(*instance),
                    _ => true,
                })),
                single => results.push(single),
            }
        }
        Self::Many(results)
    }

    /// A keyword, or else an attribute, or else a set.
    fn of_instance(object: Instance<'m>, step: &Step, is_last: bool) -> Self {
        if let Some(keyword) = step.keyword {
            return keyword.of(object);
        }
        match step.name().and_then(|name| Self::attribute(object, name)) {
            // No step leads on from a simple value, so a set of the attribute's name must be meant.
            Some(Self::Value(..)) if !is_last => Self::sets(object, step),
            Some(attribute) => attribute,
            None => Self::sets(object, step),
        }
    }

    fn sets(object: Instance<'m>, name: &Step) -> Self {
        let properties = object.properties_in(&|set| name.matches(set));
        if properties.is_empty() { Self::NOTHING } else { Self::Set(properties) }
    }

    /// The list or the instance that a property holds, for a key that leads on into it.
    fn content(property: &Property<'m>) -> Self {
        let names = [
            IfcPropertySingleValue::NominalValue.name(),
            IfcPropertyEnumeratedValue::EnumerationValues.name(),
            IfcPropertyListValue::ListValues.name(),
            IfcPropertyReferenceValue::PropertyReference.name(),
            property.name,
        ];
        let content = names.into_iter().find_map(|name| Self::attribute(property.instance, name));
        content.unwrap_or(Self::NOTHING)
    }

    fn count(count: usize) -> Self {
        Self::Plain(PlainValue::Integer(count as i64))
    }

    /// For where units do not matter.
    pub fn as_written(&self) -> PlainValue {
        self.plain(&mut Reader::as_written(&Units::default()))
    }

    pub fn plain(&self, reader: &mut Reader<'_>) -> PlainValue {
        match self {
            Self::Instance(instance) => PlainValue::of(Value::Instance(*instance)),
            Self::Value(value, holder, attribute) => {
                reader.measure(&Measure::of_attribute(*value, *holder, attribute, reader.units))
            }
            Self::Length(length, own_unit) => {
                let type_name = IfcLengthMeasure.name();
                let unit = own_unit.clone().or_else(|| reader.units.named(type_name));
                reader.measure(&Measure {
                    value: Value::Real(*length),
                    type_name: Some(type_name),
                    unit,
                })
            }
            Self::Plain(value) => value.clone(),
            Self::Set(properties) => {
                let named =
                    |property: &Property<'m>| (property.name.to_owned(), reader.property(property));
                PlainValue::Record(properties.iter().map(named).collect())
            }
            Self::Property(property) => reader.property(property),
            Self::Many(all) => PlainValue::List(all.iter().map(|one| one.plain(reader)).collect()),
        }
    }
}
