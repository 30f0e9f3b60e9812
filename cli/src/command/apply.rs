//! `ifc apply`.

use std::{
    fs,
    io::{self, Write},
    path::PathBuf,
};

use clap::Args;
use ifc_express::{
    AnyVersion, Encoding, Model, printable, psets,
    query::{CsvOptions, Edit, TableError},
};
use serde_json::json;

use super::query::{Identity, delimiter};
use crate::{
    failure::{Failure, Status},
    input::Input,
    output::{self, Format},
    saving::Saving,
};

/// Write back the cells that were changed in a CSV file from `ifc query`
#[derive(Args)]
#[command(after_help = "\
Examples:
  ifc query house.ifc IfcDoor --column Tag --column Pset_DoorCommon.FireRating --format csv > doors.csv
  ifc apply house.ifc doors.csv edited.ifc

Rows are found by GlobalId. If any cell is bad, nothing is written.")]
pub struct Arguments {
    /// The model; `-` is standard input
    #[arg(value_name = "IN")]
    file: PathBuf,
    /// The table
    table: PathBuf,
    /// Where to write the model; `-` is standard output
    out: PathBuf,
    /// How to print what was changed
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// The character between the cells, or `tab` [default: the one that the header has]
    #[arg(long, value_name = "CHARACTER", value_parser = delimiter)]
    delimiter: Option<char>,
    /// Read 1,234 as a number between 1 and 2 [default: as the other numbers are written]
    #[arg(long, conflicts_with = "decimal_point")]
    decimal_comma: bool,
    /// Read 1.234 as a number between 1 and 2
    #[arg(long)]
    decimal_point: bool,
    /// The code page of the table [default: UTF-8, or else the one that fits the model's text]
    #[arg(long, value_name = "NAME")]
    table_encoding: Option<Encoding>,
    #[command(flatten)]
    saving: Saving,
    #[command(flatten)]
    input: Input,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let mut destination = arguments.saving.to(&arguments.out)?;
    let name = arguments.table.display().to_string();
    let csv =
        fs::read(&arguments.table).map_err(|error| Failure::of(error.into()).in_file(&name))?;
    let mut model = destination.read(&arguments.file, &arguments.input.options())?;

    let mark =
        (arguments.decimal_comma || arguments.decimal_point).then_some(arguments.decimal_comma);
    let options = mark.into_iter().fold(CsvOptions::new(), CsvOptions::decimal_comma);
    let options = arguments.delimiter.into_iter().fold(options, CsvOptions::delimiter);
    let options = arguments.table_encoding.into_iter().fold(options, CsvOptions::encoding);
    let applied = model
        .apply_csv(&csv, &options, psets::templates)
        .map_err(|error| refusal(&name, &error))?;
    applied.warnings.iter().for_each(|warning| output::warn(warning));
    destination.save(&model)?;

    let is_text = arguments.format == Format::Text;
    let mut out = if destination.is_stdout() { output::stderr() } else { output::stdout(is_text) };
    print(&mut out, &model, &applied.edits, arguments.format)?;
    out.flush()?;
    Ok(Status::Done)
}

fn refusal(table: &str, error: &TableError) -> Failure {
    const SHOWN: usize = 50;
    for cell in error.cells.iter().take(SHOWN) {
        Failure::Message(cell.to_string()).in_file(table).report();
    }
    Failure::Message(match error.cells.len().saturating_sub(SHOWN) {
        0 => "nothing is written".to_owned(),
        more => format!("and {more} more; nothing is written"),
    })
}

fn print(
    out: &mut impl Write,
    model: &Model<AnyVersion>,
    edits: &[Edit],
    format: Format,
) -> io::Result<()> {
    for (edit, object) in edits.iter().filter_map(|edit| Some((edit, model.instance(edit.object)?)))
    {
        let Identity { id, entity, global_id, name } = Identity::of(object);
        match format {
            Format::Text => writeln!(
                out,
                "row {}: {} {entity}: {edit}",
                edit.row,
                printable(global_id.unwrap_or("$"))
            )?,
            Format::Json => output::json_line(
                out,
                &json!({
                    "row": edit.row, "id": id, "entity": entity, "global_id": global_id, "name": name,
                    "key": edit.key, "old": edit.old, "new": edit.new, "unit": edit.unit,
                    "was_inherited": edit.was_inherited,
                }),
            )?,
        }
    }
    match format {
        Format::Text => writeln!(out, "{} changed", output::counted(edits.len(), "value")),
        Format::Json => Ok(()),
    }
}
