//! From a changed cell to what is to be written, while the model is only read.

use super::{
    form::{Form, Numbers, read_simple, type_for},
    header::{Header, is_symbol},
    number::Mark,
    sheet::Sheet,
    target::{Present, Target},
    text,
};
use crate::{
    Id, Instance, OwnedValue, Value,
    data::schema::Attribute,
    ifc::{
        graph::{
            properties::Property,
            sets::{self, members, owners},
            units::{NamedUnit, Units},
        },
        names::*,
        properties::{PropertyValue, SetTemplate, Template},
        query::table::ANY_SI_UNIT,
    },
};

#[derive(Clone, PartialEq)]
pub enum Write {
    /// The holder is the object, or a predefined set of it.
    Attribute { holder: Id, name: &'static str, value: OwnedValue },
    /// `None` takes it out. `kept` is what a copy of an inherited property keeps of it.
    Property {
        set: String,
        name: String,
        value: Option<PropertyValue>,
        kept: Vec<(&'static str, OwnedValue)>,
    },
}

/// What the cells of one column have in common.
pub struct Planner<'a> {
    pub sheet: &'a Sheet,
    pub column: usize,
    pub header: &'a Header,
    pub mark: Mark,
    pub units: &'a Units,
    pub templates: &'a [SetTemplate],
    /// That of a property which an object does not have yet, once it has been worked out.
    pub new_form: Option<Result<Form, String>>,
}

impl Planner<'_> {
    pub fn write<'m>(
        &mut self,
        object: Instance<'m>,
        target: Target<'m, '_>,
        present: &Present<'m>,
        cell: &str,
    ) -> Result<Write, String> {
        match target {
            Target::Fixed(reason) => {
                Err(format!("{reason}, so \"{}\" cannot become \"{cell}\"", present.value))
            }
            Target::Attribute(attribute, old) => {
                self.attribute(object, attribute, old, present, cell)
            }
            Target::Property { present: Some(property), .. }
                if property.instance == property.set_instance =>
            {
                let holder = property.instance;
                let member = holder.layout().member(property.name);
                match member.filter(|_| owners(holder).all(|owner| owner == object)) {
                    Some(member) => self.attribute(
                        holder,
                        member.attribute,
                        holder.member(member),
                        present,
                        cell,
                    ),
                    None => Err(format!(
                        "this is an attribute of {holder}, which is not the object's alone"
                    )),
                }
            }
            Target::Property { set, name, present: property } => {
                let value = match cell.trim().is_empty() {
                    true => None,
                    false => {
                        Some(self.property_value(object, (set, name), property, present, cell)?)
                    }
                };
                let inherited = property.filter(|property| property.is_inherited);
                let kept = inherited.map(|property| kept_of(property.instance)).unwrap_or_default();
                Ok(Write::Property { set: set.to_owned(), name: name.to_owned(), value, kept })
            }
        }
    }

    fn numbers(&self, unit: Option<&NamedUnit>) -> Result<Numbers, String> {
        Ok(Numbers { mark: self.mark, conversion: self.header.conversion(unit)? })
    }

    fn attribute(
        &self,
        holder: Instance<'_>,
        attribute: &'static Attribute,
        old: Value<'_>,
        present: &Present<'_>,
        cell: &str,
    ) -> Result<Write, String> {
        let value = if !cell.trim().is_empty() {
            let ty = type_for(holder, attribute.ty, old);
            let value =
                read_simple(cell, holder.schema(), ty, self.numbers(present.unit.as_ref())?)?;
            if let Value::Typed(typed) = old {
                OwnedValue::typed(typed.type_name(), value)
            } else {
                value
            }
        } else if attribute.is_optional {
            OwnedValue::Unset
        } else {
            return Err(format!(
                "{} must have a value for {}",
                holder.entity_name(),
                attribute.name
            ));
        };
        Ok(Write::Attribute { holder: holder.to_id(), name: attribute.name, value })
    }

    fn property_value(
        &mut self,
        object: Instance<'_>,
        (set, name): (&str, &str),
        property: Option<Property<'_>>,
        present: &Present<'_>,
        cell: &str,
    ) -> Result<PropertyValue, String> {
        let own_form =
            property.map(|property| Form::of_property(&property, self.units)).transpose()?;
        let form = match own_form.flatten() {
            Some(form) => form.with_choices_of(self.template(set, name), &present.value),
            None => {
                let known = self
                    .new_form
                    .take()
                    .filter(|_| self.header.steps.iter().all(|step| step.pattern.is_none()));
                let form = known.unwrap_or_else(|| self.form_of_new(object, set, name));
                self.new_form.insert(form).clone()?
            }
        };
        let own_unit =
            property.and_then(|property| property.instance.one(any::Unit)).map(NamedUnit::of);
        let assigned = || self.units.of_object(object).of_measure(&form.type_name);
        let unit = present.unit.clone().or(own_unit).or_else(assigned);
        let unit = unit.filter(|_| form.is_numeric(object.schema()));
        form.read(cell, object.schema(), self.numbers(unit.as_ref())?)
    }

    fn template(&self, set: &str, name: &str) -> Option<&Template> {
        let official = self.templates.iter().filter(|template| template.name == set);
        official.flat_map(|template| template.properties).find(|template| template.name == name)
    }

    /// By the official template, or else as other objects have it, or else by the column's cells.
    fn form_of_new(&self, object: Instance<'_>, set: &str, name: &str) -> Result<Form, String> {
        let template = self.template(set, name);
        if let Some(form) = template
            .map(|template| Form::of_template(template, object.schema()))
            .transpose()?
            .flatten()
        {
            return Ok(form);
        }
        let namesakes =
            || object.scope.all(IfcPropertySetDefinition).filter(|other| sets::name(*other) == set);
        for set_instance in namesakes() {
            for instance in members(set_instance).filter(|member| member.label() == Some(name)) {
                let other = Property {
                    set,
                    name,
                    instance,
                    set_instance,
                    is_inherited: false,
                    owner: object,
                };
                if let Some(form) = Form::of_property(&other, self.units)? {
                    return Ok(form);
                }
            }
        }
        let is_quantity = namesakes()
            .next()
            .map_or(set.starts_with("Qto_"), |other| other.is(IfcElementQuantity));
        self.form_by_cells(object, is_quantity)
    }

    fn form_by_cells(&self, object: Instance<'_>, is_quantity: bool) -> Result<Form, String> {
        let measures = [
            ("m", IfcLengthMeasure, IfcQuantityLength),
            ("m²", IfcAreaMeasure, IfcQuantityArea),
            ("m³", IfcVolumeMeasure, IfcQuantityVolume),
            ("kg", IfcMassMeasure, IfcQuantityWeight),
            ("s", IfcTimeMeasure, IfcQuantityTime),
        ];
        let si_unit =
            self.header.si_unit().map(|(symbol, _)| symbol).filter(|symbol| *symbol != ANY_SI_UNIT);
        match (
            measures
                .iter()
                .find(|(symbol, ..)| si_unit.is_some_and(|unit| is_symbol(unit, symbol))),
            si_unit,
        ) {
            (Some((_, measure, _)), _) if !is_quantity => return Ok(Form::single(measure)),
            (Some((.., quantity)), _) => {
                return Form::quantity(quantity.name(), object.schema())
                    .ok_or_else(|| format!("the schema has no {quantity}"));
            }
            (None, None) if !is_quantity => {}
            _ => {
                let message = "the type of this new value is not known; a length, an area, a volume, \
                    a mass or a time is known by its unit in the header, such as [mm]";
                return Err(message.to_owned());
            }
        }
        let cells = self.sheet.rows.iter().filter_map(|row| row.cells.get(self.column));
        let cells: Vec<&str> =
            cells.map(|cell| cell.trim()).filter(|cell| !cell.is_empty()).collect();
        // A code such as 007 is no number.
        let is_number = |cell: &&str| {
            text::is_number(cell)
                && !(cell.starts_with('0')
                    && cell[1..].starts_with(|next: char| next.is_ascii_digit()))
        };
        Ok(Form::single(if cells.iter().all(is_number) {
            IfcReal
        } else if cells
            .iter()
            .all(|cell| ["true", "false"].iter().any(|word| cell.eq_ignore_ascii_case(word)))
        {
            IfcBoolean
        } else if cells.iter().all(|cell| cell.chars().count() <= 255) {
            IfcLabel
        } else {
            IfcText
        }))
    }
}

fn kept_of(property: Instance<'_>) -> Vec<(&'static str, OwnedValue)> {
    let attributes = [
        any::Unit,
        any::Description,
        any::Specification,
        IfcPropertyEnumeratedValue::EnumerationReference,
    ];
    let values = attributes.map(|attribute| (attribute.name(), property.value(attribute)));
    values
        .into_iter()
        .filter(|(_, value)| !value.is_indeterminate())
        .map(|(name, value)| (name, value.into()))
        .collect()
}
