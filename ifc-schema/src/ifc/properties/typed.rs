//! Between the generated structs of sets and the values of properties.

use super::{PropertyKind, PropertyValue, SetTemplate, Template};
use crate::{Error, Id, Instance, Logical, Model, OwnedValue};

/// The struct of an official set. Only generated code implements it.
pub trait PropertySet: Default {
    /// Its definition.
    const TEMPLATE: &'static SetTemplate;

    /// In the order of the template's properties.
    #[doc(hidden)]
    fn fields(&mut self) -> Vec<&mut dyn PropertyField>;
}

/// The value of a bounded property.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounded<T> {
    /// The least value.
    pub lower: Option<T>,
    /// The greatest value.
    pub upper: Option<T>,
    /// The value to aim for. IFC2X3 has none.
    pub set_point: Option<T>,
}

impl<T> Default for Bounded<T> {
    fn default() -> Self {
        Self { lower: None, upper: None, set_point: None }
    }
}

impl Instance<'_> {
    /// The official set `S` as it holds for an object, if it has any of its properties.
    /// A value of another form or type than the definition has is left out.
    pub fn property_set<S: PropertySet>(self) -> Option<S> {
        let all = self.properties_in(&|set| set == S::TEMPLATE.name).into_iter();
        let values: Vec<_> =
            all.map(|property| (property.name.to_owned(), property.value())).collect();
        let mut set = S::default();
        load(set.fields(), S::TEMPLATE.properties, &values);
        (!values.is_empty()).then_some(set)
    }
}

impl<V> Model<V> {
    /// Writes each field of `set` that has a value to the object's own set, and makes that if need
    /// be. Other properties stay as they are, as does a set that other objects share.
    ///
    /// # Errors
    ///
    /// As for [`set_property`](Self::set_property).
    pub fn set_properties<E, S: PropertySet>(
        &mut self,
        object: Id<E>,
        mut set: S,
    ) -> Result<(), Error> {
        let values: Vec<_> = store(set.fields(), S::TEMPLATE.properties)
            .map(|(name, value)| (name, Some(value)))
            .collect();
        self.write_properties(object.erase(), S::TEMPLATE.name, &values)
    }
}

#[inline]
fn load(
    fields: Vec<&mut dyn PropertyField>,
    templates: &[Template],
    values: &[(String, PropertyValue)],
) {
    for (field, template) in fields.into_iter().zip(templates.iter().map(Template::of_field)) {
        for (_, value) in values.iter().filter(|(name, _)| name == template.name) {
            field.load(value, &template);
        }
    }
}

#[inline]
fn store(
    fields: Vec<&mut dyn PropertyField>,
    templates: &'static [Template],
) -> impl Iterator<Item = (&'static str, PropertyValue)> {
    fields
        .into_iter()
        .zip(templates.iter().map(Template::of_field))
        .filter_map(|(field, template)| Some((template.name, field.store(&template)?)))
}

/// The type of a field in the struct of a set.
pub trait PropertyField {
    /// Takes what fits of `value`.
    fn load(&mut self, value: &PropertyValue, template: &Template);

    /// `None` if it has no value.
    fn store(&mut self, template: &Template) -> Option<PropertyValue>;
}

/// One value within a property.
pub trait Scalar: Sized {
    /// `None` if the value is of another type.
    fn from_owned(value: &OwnedValue) -> Option<Self>;

    /// Without the name of its type.
    fn to_owned_value(&self) -> OwnedValue;
}

fn read<T: Scalar>(value: &OwnedValue) -> Option<T> {
    T::from_owned(if let OwnedValue::Typed(_, inner) = value { inner } else { value })
}

fn write(value: &impl Scalar, measure: &str) -> OwnedValue {
    match value.to_owned_value() {
        whole @ (OwnedValue::Typed(..) | OwnedValue::Instance(_)) => whole,
        value => OwnedValue::typed(measure, value),
    }
}

macro_rules! scalars {
    ($($ty:ty: $($pattern:pat => $value:expr),*;)*) => {$(
        impl Scalar for $ty {
            #[inline]
            fn from_owned(value: &OwnedValue) -> Option<Self> {
                match value {
                    $($pattern => $value,)*
                    _ => None,
                }
            }

            #[inline]
            fn to_owned_value(&self) -> OwnedValue {
                Clone::clone(self).into()
            }
        }
    )*};
}

scalars! {
    f64: OwnedValue::Real(value) => Some(*value), OwnedValue::Integer(value) => Some(*value as f64);
    i64: OwnedValue::Integer(value) => Some(*value), OwnedValue::Real(value) => (value.fract() == 0.0).then_some(*value as i64);
    bool: OwnedValue::Logical(value) => value.to_bool();
    Logical: OwnedValue::Logical(value) => Some(*value);
    String: OwnedValue::String(value) => Some(value.clone());
    Id: OwnedValue::Instance(value) => Some(*value);
    OwnedValue: value @ (OwnedValue::Aggregate(_) | OwnedValue::Binary(_)) => Some(value.clone());
}

impl<T: Scalar> PropertyField for Option<T> {
    fn load(&mut self, value: &PropertyValue, _: &Template) {
        *self = match value {
            PropertyValue::Single(value) | PropertyValue::Quantity(_, value) => read(value),
            PropertyValue::Reference(id) => read(&(*id).into()),
            _ => None,
        };
    }

    fn store(&mut self, template: &Template) -> Option<PropertyValue> {
        let value = self.as_ref()?;
        Some(match (template.kind, value.to_owned_value()) {
            (_, OwnedValue::Instance(id)) => PropertyValue::Reference(Some(id)),
            (PropertyKind::Quantity, value) => {
                PropertyValue::Quantity(template.measure.to_owned(), value)
            }
            _ => PropertyValue::Single(write(value, template.measure)),
        })
    }
}

impl<T: Scalar> PropertyField for Vec<T> {
    fn load(&mut self, value: &PropertyValue, _: &Template) {
        *self = match value {
            PropertyValue::Enumerated(all) | PropertyValue::List(all) => {
                all.iter().filter_map(read).collect()
            }
            // Many exporters write an enumerated property so.
            PropertyValue::Single(value) => Vec::from_iter(read(value)),
            _ => Vec::new(),
        };
    }

    fn store(&mut self, template: &Template) -> Option<PropertyValue> {
        let all: Vec<OwnedValue> =
            self.iter().map(|value| write(value, template.measure)).collect();
        let form = if let PropertyKind::List = template.kind {
            PropertyValue::List
        } else {
            PropertyValue::Enumerated
        };
        (!all.is_empty()).then(|| form(all))
    }
}

impl<A: Scalar, B: Scalar> PropertyField for Vec<(A, B)> {
    fn load(&mut self, value: &PropertyValue, _: &Template) {
        if let PropertyValue::Table(rows) = value {
            *self = rows.iter().filter_map(|(a, b)| read(a).zip(read(b))).collect();
        }
    }

    fn store(&mut self, template: &Template) -> Option<PropertyValue> {
        let PropertyKind::Table(defined) = template.kind else { return None };
        (!self.is_empty()).then(|| {
            PropertyValue::Table(
                self.iter().map(|(a, b)| (write(a, template.measure), write(b, defined))).collect(),
            )
        })
    }
}

impl<T: Scalar> PropertyField for Bounded<T> {
    fn load(&mut self, value: &PropertyValue, _: &Template) {
        if let PropertyValue::Bounded([lower, upper, set_point]) = value {
            *self = Self { lower: read(lower), upper: read(upper), set_point: read(set_point) };
        }
    }

    fn store(&mut self, template: &Template) -> Option<PropertyValue> {
        let bounds = [&self.lower, &self.upper, &self.set_point];
        let values = bounds.map(|bound| {
            bound.as_ref().map_or(OwnedValue::Unset, |value| write(value, template.measure))
        });
        bounds.iter().any(|bound| bound.is_some()).then_some(PropertyValue::Bounded(values))
    }
}

/// [`PropertyField::load`] for a complex property.
#[inline]
pub fn load_complex(
    fields: Vec<&mut dyn PropertyField>,
    value: &PropertyValue,
    template: &Template,
) {
    if let (PropertyValue::Complex(values), PropertyKind::Complex(templates)) =
        (value, template.kind)
    {
        load(fields, templates, values);
    }
}

/// [`PropertyField::store`] for a complex property.
#[inline]
pub fn store_complex(
    fields: Vec<&mut dyn PropertyField>,
    template: &Template,
) -> Option<PropertyValue> {
    let PropertyKind::Complex(templates) = template.kind else { return None };
    let parts: Vec<(String, PropertyValue)> =
        store(fields, templates).map(|(name, value)| (name.to_owned(), value)).collect();
    (!parts.is_empty()).then_some(PropertyValue::Complex(parts))
}

/// The position among `items` of a string, in any letter case.
#[inline]
pub fn item_position(items: &[&str], value: &OwnedValue) -> Option<usize> {
    let OwnedValue::String(text) = value else { return None };
    items.iter().position(|item| item.eq_ignore_ascii_case(text))
}
