//! Reads the templates. They are an IFC model, which is read without a schema, by position.

use std::collections::HashMap;

use anyhow::Result;
use ifc_express_codegen::Schema;
use ifc_express_schema::{Instance, Model, NoSchema, Value};

use super::{Form, Owners, Property, Set, repair::repair};
use crate::{manifest::Repair, translations::Names};

// The places of the attributes, which are the same in IFC4 and IFC4X3.
const NAME: usize = 2;
const TEMPLATE_TYPE: usize = 4;
const APPLICABLE_ENTITY: usize = 5;
const MEMBERS: usize = 6;
const PRIMARY_MEASURE: usize = 5;
const SECONDARY_MEASURE: usize = 6;
const ENUMERATORS: usize = 7;
const RELATED_OBJECTS: usize = 4;
const RELATING_LIBRARY: usize = 5;
const LANGUAGE: usize = 4;

/// The sets in alphabetical order, and a warning for each defect.
pub fn read(bytes: &[u8], schema: &Schema, repairs: &[&Repair]) -> Result<(Vec<Set>, Vec<String>)> {
    let model = Model::<NoSchema>::read(bytes)?;
    let mut reader = Reader { schema, references: HashMap::new(), warnings: Vec::new() };
    for association in model.instances_of("IfcRelAssociatesLibrary")? {
        for template in instances(association, RELATED_OBJECTS) {
            reader
                .references
                .entry(template)
                .or_default()
                .extend(at(association, RELATING_LIBRARY).as_instance());
        }
    }
    let mut sets: Vec<Set> = Vec::new();
    for set in model
        .instances_of("IfcPropertySetTemplate")?
        .map(|template| reader.set(template))
        .collect::<Vec<Set>>()
    {
        match sets.iter_mut().find(|known| known.name == set.name) {
            Some(first) => {
                reader
                    .warnings
                    .push(format!("{} is defined twice, and has the properties of both", set.name));
                let new: Vec<Property> = set
                    .properties
                    .into_iter()
                    .filter(|new| first.properties.iter().all(|known| known.name != new.name))
                    .collect();
                first.properties.extend(new);
                first.applies_to.extend(
                    set.applies_to
                        .into_iter()
                        .filter(|target| !first.applies_to.contains(target))
                        .collect::<Vec<_>>(),
                );
            }
            None => sets.push(set),
        }
    }
    sets.sort_by(|a, b| a.name.cmp(&b.name));
    reader.warnings.extend(repair(&mut sets, schema, repairs)?);
    Ok((sets, reader.warnings))
}

fn at(instance: Instance<'_>, place: usize) -> Value<'_> {
    instance.values().nth(place).unwrap_or(Value::Unset)
}

fn text(instance: Instance<'_>, place: usize) -> &str {
    at(instance, place).as_str().unwrap_or_default().trim()
}

fn instances(instance: Instance<'_>, place: usize) -> impl Iterator<Item = Instance<'_>> {
    at(instance, place).as_aggregate().into_iter().flatten().filter_map(Value::as_instance)
}

struct Reader<'s> {
    schema: &'s Schema,
    /// The `IfcLibraryReference`s of each template, which have its names in other languages.
    references: HashMap<Instance<'s>, Vec<Instance<'s>>>,
    warnings: Vec<String>,
}

impl<'s> Reader<'s> {
    fn names(&self, template: Instance<'s>) -> Names {
        let mut names = Names::default();
        self.references.get(&template).into_iter().flatten().for_each(|&translation| {
            names.add(text(translation, LANGUAGE), text(translation, NAME))
        });
        names
    }

    fn set(&mut self, set: Instance<'s>) -> Set {
        let (name, mut applies_to) = (text(set, NAME), Vec::new());
        for entry in text(set, APPLICABLE_ENTITY)
            .split(',')
            .map(str::trim)
            .filter(|target| !target.is_empty())
        {
            let (entity, kind) = match entry.split_once('/') {
                // Some of IFC2X3's templates have the part of the schema first: `IFCKERNEL/IfcProduct`.
                Some((part, entity))
                    if self.schema.declares(entity, "") && !self.schema.declares(part, "") =>
                {
                    (entity, None)
                }
                Some((entity, kind)) => (entity, Some(kind)),
                None => (entry, None),
            };
            if !self.schema.declares(entity, "") {
                self.warnings.push(format!("{name} applies to {entity}, which is not declared"));
            }
            applies_to.push((entity.to_owned(), kind.map(str::to_owned)));
        }
        Set {
            name: name.to_owned(),
            names: self.names(set),
            applies_to,
            properties: self.members(set, name, 0),
            owners: match at(set, TEMPLATE_TYPE).as_item() {
                Some("PSET_TYPEDRIVENONLY") => Owners::TypeObjects,
                Some(
                    "PSET_OCCURRENCEDRIVEN" | "PSET_PERFORMANCEDRIVEN" | "QTO_OCCURRENCEDRIVEN",
                ) => Owners::Occurrences,
                _ => Owners::Any,
            },
            repairs: Vec::new(),
        }
    }

    fn members(&mut self, holder: Instance<'s>, set: &str, depth: usize) -> Vec<Property> {
        let mut properties: Vec<Property> = Vec::new();
        for member in instances(holder, MEMBERS).filter(|_| depth < 8) {
            let (name, names) = (text(member, NAME).to_owned(), self.names(member));
            let (form, measure) = self.form(member, set, depth);
            let is_untyped =
                matches!(form, Form::Single | Form::Bounded | Form::List | Form::Table { .. })
                    && self.schema.field_type(text(member, PRIMARY_MEASURE)).is_none();
            let property = Property { name, names, form, measure, is_untyped, misnomer: None };
            match properties.iter().any(|known| known.name == property.name) {
                true => self
                    .warnings
                    .push(format!("{set}.{} is defined twice; the first counts", property.name)),
                false => properties.push(property),
            }
        }
        properties
    }

    /// With the type of its values.
    fn form(&mut self, template: Instance<'s>, set: &str, depth: usize) -> (Form, String) {
        if template.entity_name() == "IFCCOMPLEXPROPERTYTEMPLATE" {
            return (Form::Complex(self.members(template, set, depth + 1)), String::new());
        }
        let (kind, written) = (
            at(template, TEMPLATE_TYPE).as_item().unwrap_or_default(),
            text(template, PRIMARY_MEASURE),
        );
        if let Some(quantity) = kind.strip_prefix("Q_").filter(|rest| !rest.is_empty()) {
            return (
                Form::Quantity,
                format!("IfcQuantity{}{}", &quantity[..1], quantity[1..].to_lowercase()),
            );
        }
        let path = format!("{set}.{}", text(template, NAME));
        let form = match kind {
            "P_SINGLEVALUE" => Form::Single,
            "P_BOUNDEDVALUE" => Form::Bounded,
            "P_LISTVALUE" => Form::List,
            "P_REFERENCEVALUE" => return (Form::Reference, written.to_owned()),
            "P_TABLEVALUE" => {
                Form::Table { defined: self.measure(text(template, SECONDARY_MEASURE), &path) }
            }
            "P_ENUMERATEDVALUE" => self.enumeration(at(template, ENUMERATORS).as_instance(), &path),
            _ => {
                self.warnings
                    .push(format!("{path} has no known form, and is taken as a single value"));
                Form::Single
            }
        };
        let measure = if written.is_empty() && matches!(form, Form::Enumerated { .. }) {
            "IfcLabel".to_owned()
        } else {
            self.measure(written, &path)
        };
        (form, measure)
    }

    fn measure(&mut self, name: &str, path: &str) -> String {
        if self.schema.field_type(name).is_some() {
            return name.to_owned();
        }
        self.warnings.push(format!(
            "{path} has the type {name:?}, which is no defined type; its field is an IfcLabel"
        ));
        "IfcLabel".to_owned()
    }

    fn enumeration(&mut self, enumeration: Option<Instance<'_>>, path: &str) -> Form {
        let mut items: Vec<String> = Vec::new();
        for item in enumeration
            .and_then(|enumeration| at(enumeration, 1).as_aggregate())
            .into_iter()
            .flatten()
            .filter_map(Value::as_str)
        {
            items.extend(
                (!items.iter().any(|known| known == item.trim())).then(|| item.trim().to_owned()),
            );
        }
        if items.is_empty() {
            self.warnings.push(format!("{path} is enumerated, but has no items"));
        }
        Form::Enumerated {
            name: enumeration.map_or("", |enumeration| text(enumeration, 0)).to_owned(),
            items,
        }
    }
}
