//! `ifc query`.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use clap::{Args, ValueEnum};
use ifc_express::{
    Instance, Value,
    graph::PlainValue,
    printable, psets,
    query::{CsvOptions, Query, Row, Selection, Table},
};
use serde::{Serialize, Serializer};

use crate::{
    failure::{Failure, Status},
    input::{self, Input},
    output::{self, BOLD},
};

/// List the objects that match a selector, with columns of their values
#[derive(Args)]
#[command(after_help = "\
Examples:
  ifc query house.ifc 'IfcWall, Pset_WallCommon.IsExternal=TRUE'
  ifc query house.ifc 'IfcDoor, IfcWindow, location=\"Level 1\"' --column type.Name --column OverallWidth
  ifc query house.ifc IfcDoor --column Pset_DoorCommon.FireRating --format csv > doors.csv

A selector has entities, GlobalIds and filters between commas. `!` takes out, and `+` joins selectors.
Filters: Attribute, Set.Property, type, material, classification, location, parent, group, query:KEY
Comparisons: = != > >= < <= *= !*=    Values: word, number, \"text\", /regex/, TRUE, FALSE, NULL")]
pub struct Arguments {
    /// The model; `-` is standard input
    file: PathBuf,
    /// The selector
    query: String,
    /// Add a column, such as type.Name, storey.Name, material.Name, Pset_WallCommon.FireRating or z
    #[arg(long = "column", short, value_name = "KEY")]
    columns: Vec<String>,
    /// How to print them
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Give the numbers of the columns in SI units; the selector compares in those of the model
    #[arg(long)]
    si: bool,
    /// The character between the cells of CSV, or `tab` [default: , or with --decimal-comma ;]
    #[arg(long, value_name = "CHARACTER", value_parser = delimiter)]
    delimiter: Option<char>,
    /// Write numbers in CSV as 2,5
    #[arg(long)]
    decimal_comma: bool,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// For people
    Text,
    /// One line for each object
    Json,
    /// For a spreadsheet, and for `ifc apply`
    Csv,
}

pub fn delimiter(text: &str) -> Result<char, &'static str> {
    match text.parse::<char>() {
        _ if text == "tab" || text == r"\t" => Ok('\t'),
        Ok(character) if !character.is_alphanumeric() && !"\"\r\n".contains(character) => {
            Ok(character)
        }
        _ => Err("it must be `tab`, or one character that is no letter, digit or quote"),
    }
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    if arguments.format != Format::Csv && (arguments.delimiter.is_some() || arguments.decimal_comma)
    {
        let message = "`--delimiter` and `--decimal-comma` need `--format csv`";
        return Err(Failure::Message(message.to_owned()));
    }
    let model = input::read_one(&arguments.file, &arguments.input.options())?;
    let selection = Query::parse(&arguments.query).and_then(|query| query.run(&model));
    let Selection { instances, warnings, .. } = selection.map_err(Failure::in_lines)?;
    warnings.iter().for_each(|warning| output::warn(warning));
    let table = match arguments.si {
        true => Table::in_si(&model, &instances, &arguments.columns, psets::templates),
        false => Table::new(&model, &instances, &arguments.columns),
    };
    let table = table.map_err(|error| Failure::in_lines(format!("--column: {error}")))?;
    table.warnings.iter().for_each(|warning| output::warn(warning));

    let mut out = output::stdout(arguments.format == Format::Text);
    match arguments.format {
        Format::Text => print_text(&mut out, &table)?,
        Format::Json => print_json(&mut out, &table)?,
        Format::Csv => {
            let options = CsvOptions::new().decimal_comma(arguments.decimal_comma);
            let options = arguments.delimiter.into_iter().fold(options, CsvOptions::delimiter);
            table
                .write_csv(&mut out, &options)
                .map_err(|error| Failure::of(error).in_file("standard output"))?;
        }
    }
    out.flush()?;
    Ok(Status::Done)
}

/// The fields by which a line of JSON names an instance.
#[derive(Serialize)]
pub struct Identity<'m> {
    pub id: u64,
    pub entity: &'m str,
    pub global_id: Option<&'m str>,
    pub name: Option<&'m str>,
}

impl<'m> Identity<'m> {
    pub fn of(instance: Instance<'m>) -> Self {
        let text = |attribute| instance.get(attribute).and_then(Value::as_str);
        let (id, entity) = (instance.number(), instance.entity_name());
        Self { id, entity, global_id: text("GlobalId"), name: text("Name") }
    }
}

fn print_json(out: &mut impl Write, table: &Table<'_>) -> io::Result<()> {
    #[derive(Serialize)]
    struct Line<'a> {
        #[serde(flatten)]
        identity: Identity<'a>,
        #[serde(serialize_with = "as_map")]
        columns: Vec<(&'a str, &'a PlainValue)>,
        #[serde(serialize_with = "as_map")]
        units: &'a [(&'a str, &'a str)],
    }
    let keys = || table.columns.iter().map(|column| column.key.as_str());
    let units =
        table.columns.iter().filter_map(|column| Some((&*column.key, column.unit.as_deref()?)));
    let units: Vec<_> = units.collect();
    table.rows.iter().try_for_each(|row| {
        let columns = keys().zip(&row.values).collect();
        output::json_line(
            out,
            &Line { identity: Identity::of(row.instance), columns, units: &units },
        )
    })
}

fn as_map<S: Serializer>(
    entries: &[(&str, impl Serialize)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_map(entries.iter().map(|(key, value)| (key, value)))
}

fn print_text(out: &mut impl Write, table: &Table<'_>) -> io::Result<()> {
    /// A longer cell pushes its own row aside, and not all others.
    const WIDEST: usize = 60;
    let cells = |row: &Row<'_>| {
        let Identity { id, entity, global_id, name } = Identity::of(row.instance);
        let first = [&format!("#{id}"), entity, global_id.unwrap_or(""), name.unwrap_or("")];
        let values = row.values.iter().map(|value| printable(&value.to_string()));
        Vec::from_iter(first.map(printable).into_iter().chain(values))
    };
    let headers = table.columns.iter().map(|column| printable(&column.header()));
    let header = Vec::from_iter(
        ["id", "class", "GlobalId", "Name"].map(String::from).into_iter().chain(headers),
    );
    let rows: Vec<_> = table.rows.iter().map(cells).collect();
    let width = |column: usize| {
        let widths = rows.iter().chain([&header]).map(|row| row[column].chars().count());
        widths.max().unwrap_or(0).min(WIDEST)
    };
    let widths: Vec<_> = (0..header.len()).map(width).collect();
    let line = |row: &[String]| {
        let padded = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}  "));
        String::from_iter(padded).trim_end().to_owned()
    };
    if !rows.is_empty() {
        writeln!(out, "{BOLD}{}{BOLD:#}", line(&header))?;
    }
    rows.iter().try_for_each(|row| writeln!(out, "{}", line(row)))?;
    // Standard output has only the table, so that its lines can be counted.
    out.flush()?;
    output::tell(format_args!("{}", output::counted(rows.len(), "instance")));
    Ok(())
}
