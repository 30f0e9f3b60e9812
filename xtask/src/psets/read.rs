//! Reads the templates. They are an IFC model, which is read without a schema, by position.

use anyhow::Result;
use ifc_express_codegen::Schema;
use ifc_express_schema::{Instance, Model, NoSchema, Value};

use super::{Form, Property, Set};

// The places of the attributes, which are the same in IFC4 and IFC4X3.
const NAME: usize = 2;
const TEMPLATE_TYPE: usize = 4;
const APPLICABLE_ENTITY: usize = 5;
const MEMBERS: usize = 6;
const PRIMARY_MEASURE: usize = 5;
const SECONDARY_MEASURE: usize = 6;
const ENUMERATORS: usize = 7;

/// The sets in alphabetical order, and a warning for each defect.
pub fn read(bytes: &[u8], schema: &Schema) -> Result<(Vec<Set>, Vec<String>)> {
    let model = Model::<NoSchema>::read(bytes)?;
    let mut reader = Reader { schema, warnings: Vec::new() };
    let mut sets: Vec<Set> = Vec::new();
    for set in
        model.instances_of("IfcPropertySetTemplate")?.map(|it| reader.set(it)).collect::<Vec<Set>>()
    {
        match sets.iter_mut().find(|it| it.name == set.name) {
            Some(first) => {
                reader
                    .warnings
                    .push(format!("{} is defined twice, and has the properties of both", set.name));
                let new: Vec<Property> = set
                    .properties
                    .into_iter()
                    .filter(|new| first.properties.iter().all(|it| it.name != new.name))
                    .collect();
                first.properties.extend(new);
                first.applies_to.extend(
                    set.applies_to
                        .into_iter()
                        .filter(|it| !first.applies_to.contains(it))
                        .collect::<Vec<_>>(),
                );
            }
            None => sets.push(set),
        }
    }
    sets.sort_by(|a, b| a.name.cmp(&b.name));
    Ok((sets, reader.warnings))
}

fn at(instance: Instance<'_>, place: usize) -> Value<'_> {
    instance.values().nth(place).unwrap_or(Value::Unset)
}

fn text(instance: Instance<'_>, place: usize) -> &str {
    at(instance, place).as_str().unwrap_or_default().trim()
}

struct Reader<'s> {
    schema: &'s Schema,
    warnings: Vec<String>,
}

impl Reader<'_> {
    fn set(&mut self, set: Instance<'_>) -> Set {
        let (name, mut applies_to) = (text(set, NAME), Vec::new());
        for entry in
            text(set, APPLICABLE_ENTITY).split(',').map(str::trim).filter(|it| !it.is_empty())
        {
            let (entity, kind) = match entry.split_once('/') {
                // IFC2X3's templates have the predefined type first.
                Some((kind, entity))
                    if self.schema.declares(entity, "") && !self.schema.declares(kind, "") =>
                {
                    (entity, Some(kind))
                }
                Some((entity, kind)) => (entity, Some(kind)),
                None => (entry, None),
            };
            if !self.schema.declares(entity, "") {
                self.warnings.push(format!("{name} applies to {entity}, which is not declared"));
            }
            applies_to.push((entity.to_owned(), kind.map(str::to_owned)));
        }
        Set { name: name.to_owned(), applies_to, properties: self.members(set, name, 0) }
    }

    fn members(&mut self, holder: Instance<'_>, set: &str, depth: usize) -> Vec<Property> {
        let mut properties: Vec<Property> = Vec::new();
        for member in at(holder, MEMBERS)
            .as_aggregate()
            .into_iter()
            .flatten()
            .filter_map(Value::as_instance)
            .filter(|_| depth < 8)
        {
            let property = self.property(member, set, depth);
            match properties.iter().any(|it| it.name == property.name) {
                true => self
                    .warnings
                    .push(format!("{set}.{} is defined twice; the first counts", property.name)),
                false => properties.push(property),
            }
        }
        properties
    }

    fn property(&mut self, template: Instance<'_>, set: &str, depth: usize) -> Property {
        let name = text(template, NAME).to_owned();
        if template.entity_name() == "IFCCOMPLEXPROPERTYTEMPLATE" {
            return Property {
                name,
                form: Form::Complex(self.members(template, set, depth + 1)),
                measure: String::new(),
            };
        }
        let (kind, path) =
            (at(template, TEMPLATE_TYPE).as_item().unwrap_or_default(), format!("{set}.{name}"));
        if let Some(quantity) = kind.strip_prefix("Q_").filter(|it| !it.is_empty()) {
            return Property {
                name,
                form: Form::Quantity,
                measure: format!("IfcQuantity{}{}", &quantity[..1], quantity[1..].to_lowercase()),
            };
        }
        let form = match kind {
            "P_SINGLEVALUE" => Form::Single,
            "P_BOUNDEDVALUE" => Form::Bounded,
            "P_LISTVALUE" => Form::List,
            "P_REFERENCEVALUE" => {
                return Property {
                    name,
                    form: Form::Reference,
                    measure: text(template, PRIMARY_MEASURE).to_owned(),
                };
            }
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
        let written = text(template, PRIMARY_MEASURE);
        let measure = if written.is_empty() && matches!(form, Form::Enumerated { .. }) {
            "IfcLabel".to_owned()
        } else {
            self.measure(written, &path)
        };
        Property { name, form, measure }
    }

    fn measure(&mut self, name: &str, path: &str) -> String {
        if self.schema.field_type(name).is_some() {
            return name.to_owned();
        }
        self.warnings.push(format!(
            "{path} has the type {name:?}, which is no defined type; it is taken as an IfcLabel"
        ));
        "IfcLabel".to_owned()
    }

    fn enumeration(&mut self, enumeration: Option<Instance<'_>>, path: &str) -> Form {
        let mut items: Vec<String> = Vec::new();
        for item in enumeration
            .and_then(|it| at(it, 1).as_aggregate())
            .into_iter()
            .flatten()
            .filter_map(Value::as_str)
        {
            items.extend(
                (!items.iter().any(|it| it == item.trim())).then(|| item.trim().to_owned()),
            );
        }
        if items.is_empty() {
            self.warnings.push(format!("{path} is enumerated, but has no items"));
        }
        Form::Enumerated { name: enumeration.map_or("", |it| text(it, 0)).to_owned(), items }
    }
}
