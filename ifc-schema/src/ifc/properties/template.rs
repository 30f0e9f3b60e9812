//! The official definitions of sets.

use crate::{
    Instance,
    data::schema::{Schema, TypeId},
    ifc::names::*,
};

/// The definition of a property set or a quantity set.
#[derive(Debug)]
#[non_exhaustive]
pub struct SetTemplate {
    /// Such as `Pset_DoorCommon`.
    pub name: &'static str,
    /// Each entity that it applies to, with the predefined type that it must have, if any.
    pub applies_to: &'static [(&'static str, Option<&'static str>)],
    /// Its properties or quantities.
    pub properties: &'static [Template],
    /// Where this departs from a defective official template.
    pub repairs: &'static [Repair],
    /// What alone may own it: type objects if true, occurrences if false.
    #[cfg_attr(not(feature = "normative"), allow(dead_code))]
    pub(crate) is_for_type_objects: Option<bool>,
}

/// A departure from a defective official template.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repair {
    /// Such as `type-missing`.
    pub name: &'static str,
    /// Why it is made.
    pub reason: &'static str,
}

/// The definition of a property or a quantity.
#[derive(Debug)]
#[non_exhaustive]
pub struct Template {
    /// Such as `FireRating`.
    pub name: &'static str,
    /// The form of its value.
    pub kind: PropertyKind,
    /// The type of its values, the entity that it refers to, or that of a quantity.
    pub measure: &'static str,
    /// Whether the official template gives no type. Any value is right then, and `measure` is only
    /// the type in which the struct of its set writes text.
    pub is_untyped: bool,
    /// Its wrong name in the official template, by which the struct of its set still goes.
    misnomer: Option<&'static str>,
}

/// The form of a property's value.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum PropertyKind {
    /// One value.
    Single,
    /// Any number of these values.
    Enumerated(&'static [&'static str]),
    /// A range.
    Bounded,
    /// Values in order.
    List,
    /// Pairs, of which the second is of this type.
    Table(&'static str),
    /// An instance.
    Reference,
    /// These properties.
    Complex(&'static [Template]),
    /// A length, area, volume, count, weight or time.
    Quantity,
}

impl Template {
    /// The entity that holds such a property.
    #[inline]
    pub fn entity(&self) -> &'static str {
        match self.kind {
            PropertyKind::Single => IfcPropertySingleValue.name(),
            PropertyKind::Enumerated(_) => IfcPropertyEnumeratedValue.name(),
            PropertyKind::Bounded => IfcPropertyBoundedValue.name(),
            PropertyKind::List => IfcPropertyListValue.name(),
            PropertyKind::Table(_) => IfcPropertyTableValue.name(),
            PropertyKind::Reference => IfcPropertyReferenceValue.name(),
            PropertyKind::Complex(_) => IfcComplexProperty.name(),
            PropertyKind::Quantity => self.measure,
        }
    }

    /// What its field in the struct of its set reads and writes.
    #[inline]
    pub(crate) fn of_field(&self) -> Self {
        match self.misnomer {
            Some(misnomer) => Self::new(misnomer, self.kind, IfcLabel.name()),
            None => Self { ..*self },
        }
    }
}

impl SetTemplate {
    /// Whether it is for this entity with this predefined type. A set for an occurrence is for its
    /// type objects too, as it is from them that occurrences take it.
    #[inline]
    pub fn applies(
        &self,
        schema: &'static Schema,
        entity: TypeId,
        predefined_type: Option<&str>,
    ) -> bool {
        // The style of a door or a window stands below no type entity of an element.
        let styles = [(IfcDoorStyle, IfcDoor), (IfcWindowStyle, IfcWindow)];
        let style = styles.into_iter().find(|(style, _)| style.find(schema) == Some(entity));
        let occurrence = style.and_then(|(_, occurrence)| occurrence.find(schema));
        (occurrence.into_iter().chain([entity]))
            .any(|entity| self.applies_by_name(schema, entity, predefined_type))
    }

    /// The same, where only the name of a type entity says which occurrences it is for.
    #[inline]
    pub(crate) fn applies_by_name(
        &self,
        schema: &'static Schema,
        entity: TypeId,
        predefined_type: Option<&str>,
    ) -> bool {
        let is_type_object = IfcTypeObject.find(schema).is_some_and(|id| schema.is_a(entity, id));
        let is_of = |name: &str| schema.find(name).is_some_and(|id| schema.is_a(entity, id));
        self.applies_to.iter().any(|&(name, wanted)| {
            wanted.is_none_or(|wanted| {
                predefined_type.is_some_and(|item| item.eq_ignore_ascii_case(wanted))
            }) && (is_of(name)
                || (is_type_object
                    && ["Type", "Style"].iter().any(|suffix| is_of(&format!("{name}{suffix}")))))
        })
    }

    /// Whether it is for this object, or for the object's type object.
    #[inline]
    pub fn applies_to_object(&self, object: Instance<'_>) -> bool {
        let predefined_type = object
            .predefined_type_name()
            .or(object.text(any::ObjectType))
            .or(object.text(any::Category));
        let applies = |object: Instance<'_>| {
            object.type_id().is_some_and(|id| self.applies(object.schema(), id, predefined_type))
        };
        applies(object) || object.type_object().is_some_and(applies)
    }
}

#[doc(hidden)]
impl SetTemplate {
    #[inline]
    pub const fn new(
        name: &'static str,
        applies_to: &'static [(&'static str, Option<&'static str>)],
        properties: &'static [Template],
    ) -> Self {
        Self { name, applies_to, properties, repairs: &[], is_for_type_objects: None }
    }

    #[inline]
    pub const fn for_occurrences(self) -> Self {
        Self { is_for_type_objects: Some(false), ..self }
    }

    #[inline]
    pub const fn for_type_objects(self) -> Self {
        Self { is_for_type_objects: Some(true), ..self }
    }

    #[inline]
    pub const fn repaired(self, repairs: &'static [Repair]) -> Self {
        Self { repairs, ..self }
    }
}

#[doc(hidden)]
impl Repair {
    #[inline]
    pub const fn new(name: &'static str, reason: &'static str) -> Self {
        Self { name, reason }
    }
}

#[doc(hidden)]
impl Template {
    #[inline]
    pub const fn new(name: &'static str, kind: PropertyKind, measure: &'static str) -> Self {
        Self { name, kind, measure, is_untyped: false, misnomer: None }
    }

    #[inline]
    pub const fn untyped(self) -> Self {
        Self { is_untyped: true, ..self }
    }

    #[inline]
    pub const fn misnamed(self, misnomer: &'static str) -> Self {
        Self { misnomer: Some(misnomer), ..self }
    }
}
