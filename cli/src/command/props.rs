//! `ifc props`.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use clap::{Args, ValueEnum};
use ifc_express::{
    AnyVersion, Instance, Model, OwnedValue, Value, printable,
    properties::{Property, PropertyValue, Units},
};
use serde_json::{Map, Value as Json, json};

use crate::{
    failure::{Failure, Status},
    input::{self, Input},
    output::{self, BOLD},
};

/// List the properties and quantities that hold for objects, those from their types included
#[derive(Args)]
#[command(after_help = "\
Examples:
  ifc props house.ifc --type IfcDoor
  ifc props house.ifc --si --format csv > properties.csv")]
pub struct Arguments {
    /// The model; `-` is standard input
    file: PathBuf,
    /// Only instances of this entity and of its subtypes
    #[arg(long = "type", value_name = "ENTITY", default_value = "IfcObjectDefinition")]
    entity: String,
    /// How to print them
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Give numbers in SI units, and not in those of the model
    #[arg(long)]
    si: bool,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// For people
    Text,
    /// One line for each object
    Json,
    /// One row for each property, for a spreadsheet
    Csv,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let model = input::read_one(&arguments.file, &arguments.input.options())?;
    let objects = model.instances_of(&arguments.entity).map_err(Failure::of)?;
    let values = Values { model: &model, units: arguments.si.then(|| model.units()) };
    let mut out = output::stdout(arguments.format == Format::Text);
    if arguments.format == Format::Csv {
        // The mark tells a spreadsheet that the text is UTF-8.
        write!(out, "\u{FEFF}id,entity,global_id,name,set,property,value\r\n")?;
    }
    for object in objects {
        let mut sets = Map::new();
        for property in object.properties() {
            sets.entry(property.set).or_insert_with(|| json!({}))[property.name] =
                values.property(&property, property.value());
        }
        if !sets.is_empty() {
            print(&mut out, arguments.format, object, sets)?;
        }
    }
    out.flush()?;
    Ok(Status::Done)
}

fn print(
    out: &mut impl Write,
    format: Format,
    object: Instance<'_>,
    sets: Map<String, Json>,
) -> io::Result<()> {
    let [global_id, name] = ["GlobalId", "Name"].map(|it| object.get(it).and_then(Value::as_str));
    let (id, entity) = (object.number(), object.entity_name());
    match format {
        Format::Json => {
            return output::json_line(
                out,
                &json!({"id": id, "entity": entity, "global_id": global_id, "name": name, "sets": sets}),
            );
        }
        Format::Text => writeln!(out, "{BOLD}{object}{BOLD:#}")?,
        Format::Csv => {}
    }
    for (set, properties) in &sets {
        if format == Format::Text {
            writeln!(out, "  {}", printable(set))?;
        }
        for (property, value) in properties.as_object().into_iter().flatten() {
            match format {
                Format::Csv => {
                    let row = [
                        json!(id),
                        json!(entity),
                        json!(global_id),
                        json!(name),
                        json!(set),
                        json!(property),
                        value.clone(),
                    ];
                    write!(out, "{}\r\n", row.each_ref().map(cell).join(","))?;
                }
                _ => {
                    writeln!(out, "    {}: {}", printable(property), printable(&value.to_string()))?
                }
            }
        }
    }
    Ok(())
}

fn cell(value: &Json) -> String {
    let text = match value {
        Json::Null => return String::new(),
        Json::Number(_) | Json::Bool(_) => return value.to_string(),
        Json::String(text) => text.clone(),
        Json::Array(all) if all.iter().all(Json::is_string) => {
            all.iter().filter_map(Json::as_str).collect::<Vec<&str>>().join(", ")
        }
        _ => value.to_string(),
    };
    let text =
        text.replace("\r\n", "\n").split('\n').map(printable).collect::<Vec<String>>().join("\n");
    // A spreadsheet would run text that begins so as a formula; after an apostrophe it is text.
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

struct Values<'m> {
    model: &'m Model<AnyVersion>,
    units: Option<Units>,
}

impl Values<'_> {
    fn property(&self, property: &Property<'_>, value: PropertyValue) -> Json {
        let one = |it: &OwnedValue| self.value(property, "", it);
        match value {
            PropertyValue::Single(value) => one(&value),
            PropertyValue::Quantity(entity, value) => self.value(property, &entity, &value),
            PropertyValue::Enumerated(all) | PropertyValue::List(all) => {
                all.iter().map(one).collect()
            }
            PropertyValue::Bounded([lower, upper, set_point]) => {
                json!({"lower": one(&lower), "upper": one(&upper), "set_point": one(&set_point)})
            }
            PropertyValue::Table(rows) => {
                rows.iter().map(|(a, b)| json!([one(a), one(b)])).collect()
            }
            PropertyValue::Reference(id) => one(&id.into()),
            PropertyValue::Complex(_) => {
                property.parts().iter().map(|it| (it.name, self.part(it))).collect()
            }
            _ => Json::Null,
        }
    }

    /// A part of a part is given with the units of the outer one, so that a cycle needs no care here.
    fn part(&self, part: &Property<'_>) -> Json {
        fn flat(values: &Values<'_>, part: &Property<'_>, value: PropertyValue) -> Json {
            match value {
                PropertyValue::Complex(parts) => {
                    parts.into_iter().map(|(name, it)| (name, flat(values, part, it))).collect()
                }
                other => values.property(part, other),
            }
        }
        flat(self, part, part.value())
    }

    fn value(&self, property: &Property<'_>, measure: &str, value: &OwnedValue) -> Json {
        let unit = self.units.as_ref().and_then(|it| property.unit(measure, it));
        match value {
            OwnedValue::Typed(name, inner) => self.value(property, name, inner),
            OwnedValue::Real(number) => json!(unit.map_or(*number, |it| it.to_si(*number))),
            OwnedValue::Integer(number) => json!(number),
            OwnedValue::Logical(truth) => json!(truth),
            OwnedValue::String(text) | OwnedValue::Item(text) => json!(text),
            OwnedValue::Aggregate(all) => {
                all.iter().map(|it| self.value(property, measure, it)).collect()
            }
            OwnedValue::Instance(id) => {
                json!({"ref": self.model.instance(*id).map(Instance::number)})
            }
            OwnedValue::Dangling(number) => json!({"ref": number}),
            OwnedValue::Binary(bits) => json!(Value::Binary(bits.as_ref())),
            OwnedValue::Invalid(text) => json!(Value::Invalid(text.as_str())),
            _ => Json::Null,
        }
    }
}
