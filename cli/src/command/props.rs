//! `ifc props`.

use std::{
    collections::BTreeSet,
    io::{self, Write},
    path::PathBuf,
};

use clap::{Args, ValueEnum};
use ifc_express::{
    Instance, Value, printable,
    properties::{Measure, PropertyTree, PropertyValue, Units},
    query::csv_text,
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
    /// Give CSV a last column with the unit, which text and JSON always name
    #[arg(long)]
    unit_column: bool,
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
    let mut reader = Reader {
        units: model.units(),
        is_si: arguments.si,
        has_left_unconverted: false,
        warnings: BTreeSet::new(),
    };
    let mut out = output::stdout(arguments.format == Format::Text);
    if arguments.format == Format::Csv {
        // The mark tells a spreadsheet that the text is UTF-8.
        let unit = if arguments.unit_column { ",unit" } else { "" };
        write!(out, "\u{FEFF}id,entity,global_id,name,set,property,value{unit}\r\n")?;
    }
    for object in objects {
        let rows = reader.rows(object);
        match arguments.format {
            _ if rows.is_empty() => {}
            Format::Text => print_text(&mut out, object, &rows)?,
            Format::Json => print_json(&mut out, object, &rows)?,
            Format::Csv => print_csv(&mut out, object, &rows, arguments.unit_column)?,
        }
    }
    out.flush()?;
    for warning in reader.warnings {
        output::warn(&warning);
    }
    Ok(Status::Done)
}

/// One property, ready to print.
struct Row<'m> {
    set: &'m str,
    /// Tells apart sets of one name whose properties have the same names, and is else 0.
    block: u64,
    name: &'m str,
    value: Json,
    /// A symbol, a list with one for each column or element, or an object with those of the parts.
    unit: Json,
    /// Whether SI was asked for, and one of its values is in another unit.
    is_unconverted: bool,
}

struct Reader {
    units: Units,
    is_si: bool,
    has_left_unconverted: bool,
    warnings: BTreeSet<String>,
}

impl Reader {
    fn rows<'m>(&mut self, object: Instance<'m>) -> Vec<Row<'m>> {
        let mut properties = object.properties();
        properties.sort_by_key(|property| (property.set, property.name));
        let mut rows = Vec::new();
        for set in properties.chunk_by(|a, b| a.set == b.set) {
            let has_repeats = set.windows(2).any(|pair| pair[0].name == pair[1].name);
            for property in set {
                let (value, unit) = self.tree(&property.tree());
                let block = if has_repeats { property.set_instance.number() } else { 0 };
                rows.push(Row {
                    set: property.set,
                    block,
                    name: property.name,
                    value,
                    unit,
                    is_unconverted: std::mem::take(&mut self.has_left_unconverted),
                });
            }
        }
        rows
    }

    /// The value and the unit of a property.
    fn tree(&mut self, tree: &PropertyTree<'_>) -> (Json, Json) {
        let property = tree.property;
        if property.is_complex() {
            return self.parts(tree);
        }
        let (values, mut units): (Vec<Json>, Vec<Json>) =
            property.measures(&self.units).iter().map(|measure| self.measure(measure)).unzip();
        let value = match property.value() {
            PropertyValue::Enumerated(_) | PropertyValue::List(_) => values.into(),
            PropertyValue::Table(_) => {
                units.truncate(2);
                let unit = if units.iter().all(Json::is_null) { Json::Null } else { units.into() };
                return (values.chunks(2).collect(), unit);
            }
            PropertyValue::Bounded(_) => {
                ["lower", "upper", "set_point"].into_iter().zip(values).collect()
            }
            _ => values.into_iter().next().unwrap_or_default(),
        };
        let symbols: BTreeSet<&str> = units.iter().filter_map(Json::as_str).collect();
        (value, if symbols.len() > 1 { json!(units) } else { json!(symbols.first()) })
    }

    fn parts(&mut self, tree: &PropertyTree<'_>) -> (Json, Json) {
        let whole = tree.property.instance;
        if tree.is_cut {
            self.warnings.insert(format!("{whole} holds itself, or is nested or shared too often, so not all of its parts are listed"));
        }
        let (mut values, mut units) = (Map::new(), Map::new());
        for part in &tree.parts {
            let (mut name, (value, unit)) = (part.property.name.to_owned(), self.tree(part));
            if values.contains_key(&name) {
                self.warnings.insert(format!("{whole} has several parts called {name:?}; the later ones are listed with their numbers"));
                name = format!("{name} (#{})", part.property.instance.number());
            }
            units.extend((!unit.is_null()).then(|| (name.clone(), unit)));
            values.insert(name, value);
        }
        (values.into(), if units.is_empty() { Json::Null } else { units.into() })
    }

    fn measure(&mut self, measure: &Measure<'_>) -> (Json, Json) {
        let Some(unit) = &measure.unit else { return (plain(measure.value), Json::Null) };
        let Some(conversion) = unit.conversion().filter(|_| self.is_si) else {
            if self.is_si {
                self.has_left_unconverted = true;
                self.warnings.insert(format!(
                    "values in {} cannot be converted to SI, and are given as they are",
                    unit.symbol()
                ));
            }
            return (plain(measure.value), unit.symbol().into());
        };
        let convert = |value: Value<'_>| match value.as_f64() {
            Some(number) if conversion.to_si(number) != number => json!(conversion.to_si(number)),
            _ => plain(value),
        };
        let value = match measure.value {
            Value::Aggregate(all) => all.iter().map(convert).collect(),
            value => convert(value),
        };
        (value, unit.si_symbol().into())
    }
}

/// A value without the names of its types.
fn plain(value: Value<'_>) -> Json {
    match value.untyped() {
        Value::Aggregate(all) => all.iter().map(plain).collect(),
        Value::Derived => Json::Null,
        other => json!(other),
    }
}

fn identity(object: Instance<'_>) -> [Json; 4] {
    let [global_id, name] =
        ["GlobalId", "Name"].map(|attribute| object.get(attribute).and_then(Value::as_str));
    [json!(object.number()), json!(object.entity_name()), json!(global_id), json!(name)]
}

/// The rows in the order for people, who read the sets of one name one after the other.
fn by_block<'r, 'm>(rows: &'r [Row<'m>]) -> Vec<&'r Row<'m>> {
    let mut rows = Vec::from_iter(rows);
    rows.sort_by_key(|row| (row.set, row.block));
    rows
}

/// The units of a row in a few words: `mm`, `cm, kN` or `Depth: mm`.
fn unit_text(unit: &Json) -> String {
    match unit {
        Json::String(symbol) => symbol.clone(),
        Json::Array(all) => {
            Vec::from_iter(all.iter().map(|unit| unit.as_str().unwrap_or("no unit"))).join(", ")
        }
        Json::Object(parts) => {
            Vec::from_iter(parts.iter().map(|(name, unit)| format!("{name}: {}", unit_text(unit))))
                .join(", ")
        }
        _ => String::new(),
    }
}

fn print_text(out: &mut impl Write, object: Instance<'_>, rows: &[Row<'_>]) -> io::Result<()> {
    writeln!(out, "{BOLD}{object}{BOLD:#}")?;
    for set in by_block(rows).chunk_by(|a, b| (a.set, a.block) == (b.set, b.block)) {
        writeln!(out, "  {}", printable(set[0].set))?;
        for Row { name, value, unit, .. } in set {
            let line = match unit {
                Json::Null => format!("{name}: {value}"),
                Json::String(symbol) => format!("{name}: {value} {symbol}"),
                _ => format!("{name}: {value} ({})", unit_text(unit)),
            };
            writeln!(out, "    {}", printable(&line))?;
        }
    }
    Ok(())
}

fn print_json(out: &mut impl Write, object: Instance<'_>, rows: &[Row<'_>]) -> io::Result<()> {
    let (mut sets, mut units, mut repeated) = (json!({}), json!({}), Vec::new());
    for same in rows.chunk_by(|a, b| (a.set, a.name) == (b.set, b.name)) {
        let last = &same[same.len() - 1];
        sets[last.set][last.name] = last.value.clone();
        if !last.unit.is_null() {
            units[last.set][last.name] = last.unit.clone();
        }
        if same.len() > 1 {
            repeated.extend(same.iter().map(|row| {
                json!({"set": row.set, "set_id": row.block, "property": row.name, "value": row.value, "unit": row.unit})
            }));
        }
    }
    let [id, entity, global_id, name] = identity(object);
    let line = json!({
        "id": id, "entity": entity, "global_id": global_id, "name": name,
        "sets": sets, "units": units, "repeated": repeated,
    });
    output::json_line(out, &line)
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
    csv_text(&text)
}

fn print_csv(
    out: &mut impl Write,
    object: Instance<'_>,
    rows: &[Row<'_>],
    has_unit_column: bool,
) -> io::Result<()> {
    let identity = identity(object).each_ref().map(cell).join(",");
    for row in by_block(rows) {
        let unit = (!row.unit.is_null()).then(|| unit_text(&row.unit));
        let mut cells = vec![json!(row.set), json!(row.name)];
        match unit {
            _ if has_unit_column => cells.extend([row.value.clone(), json!(unit)]),
            // As a bare number, it would pass for one in SI.
            Some(unit) if row.is_unconverted => cells.push(json!(format!("{} {unit}", row.value))),
            _ => cells.push(row.value.clone()),
        }
        write!(out, "{identity},{}\r\n", Vec::from_iter(cells.iter().map(cell)).join(","))?;
    }
    Ok(())
}
