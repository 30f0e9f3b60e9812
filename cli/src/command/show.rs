//! `ifc show`.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use clap::Args;
use ifc_express::{Instance, Value};

use crate::{
    failure::{Failure, Status},
    input::{self, Input},
    output::{self, BOLD, Format},
};

/// Print instances with the names of their attributes
#[derive(Args)]
#[command(after_help = "\
Examples:
  ifc show house.ifc 10 11
  ifc show --format json house.ifc '#10'
  ifc show house.ifc '2O2Fr$t4X7Zf8NOew3FLOH'")]
pub struct Arguments {
    /// The model; `-` is standard input
    file: PathBuf,
    /// The number of an instance, as in 10, #10 or i10, or its GlobalId
    #[arg(required = true, value_name = "ID")]
    ids: Vec<String>,
    /// How to print them
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    input: Input,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let model = input::read_one(&arguments.file, &arguments.input.options())?;
    let (mut out, mut status) = (output::stdout(arguments.format == Format::Text), Status::Done);
    for id in &arguments.ids {
        let number = id.strip_prefix(['#', 'i']).unwrap_or(id).parse().ok();
        let has_global_id =
            |instance: &Instance<'_>| instance.get("GlobalId").and_then(Value::as_str) == Some(id);
        let mut holders = model.instances().filter(has_global_id);
        let by_number = number.and_then(|number| model.by_number(number));
        let Some(instance) = by_number.or_else(|| holders.next()) else {
            out.flush()?;
            let name = number
                .map_or_else(|| format!("with the GlobalId `{id}`"), |number| format!("#{number}"));
            let failure = Failure::Message(format!("there is no instance {name}"));
            status = failure.in_file(&arguments.file.display().to_string()).report();
            continue;
        };
        match arguments.format {
            Format::Json => output::json_line(&mut out, &instance)?,
            Format::Text => print(&mut out, instance)?,
        }
        if by_number.is_none()
            && let Some(other) = holders.next()
        {
            out.flush()?;
            let number = other.number();
            output::warn(&format!(
                "#{number} has the GlobalId `{id}` too; only the first is shown"
            ));
        }
    }
    out.flush()?;
    Ok(status)
}

fn print(out: &mut impl Write, instance: Instance<'_>) -> io::Result<()> {
    let line = instance.line().map(|line| format!(" (line {line})")).unwrap_or_default();
    writeln!(out, "{BOLD}#{} {}{BOLD:#}{line}", instance.number(), instance.entity_name())?;
    let attributes = instance.attributes();
    let width = attributes.iter().map(|attribute| attribute.name.len()).max().unwrap_or(0);
    for (slot, value) in instance.values().enumerate() {
        let name = attributes
            .get(slot)
            .map_or_else(|| (slot + 1).to_string(), |attribute| attribute.name.to_owned());
        match value {
            Value::Instance(target) => writeln!(out, "  {name:width$}  {target}")?,
            Value::Unset => writeln!(out, "  {name:width$}  $")?,
            _ => writeln!(out, "  {name:width$}  {value}")?,
        }
    }
    Ok(())
}
