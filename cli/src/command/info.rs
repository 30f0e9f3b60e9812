//! `ifc info`.

use std::{
    cmp::Reverse,
    collections::BTreeMap,
    io::{self, Write},
    path::PathBuf,
};

use clap::Args;
use ifc_express::{Finding, Header, printable};
use serde::Serialize;

use crate::{
    failure::{Failure, Status},
    input::{self, Input},
    output::{self, BOLD, Format, counted},
};

/// Print the header of a file and the number of its instances by entity
#[derive(Args)]
#[command(after_help = "\
Examples:
  ifc info house.ifc
  ifc info --format json part.stp")]
pub struct Arguments {
    /// A model, or any ISO 10303-21 file; `-` is standard input
    file: PathBuf,
    /// How to print it
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    input: Input,
}

#[derive(Serialize)]
struct Info<'a> {
    file: String,
    /// The schema that it was read as, or else the one that it names.
    schema: Option<&'a str>,
    header: Fields<'a>,
    instances: usize,
    entities: BTreeMap<&'a str, usize>,
    findings: Vec<Finding>,
    /// Whether some of the file could not be read.
    partial: bool,
    attachments: Vec<&'a str>,
}

#[derive(Serialize)]
struct Fields<'a> {
    schema: Option<&'a str>,
    description: Vec<&'a str>,
    implementation_level: Option<&'a str>,
    name: Option<&'a str>,
    time_stamp: Option<&'a str>,
    authors: Vec<&'a str>,
    organizations: Vec<&'a str>,
    preprocessor_version: Option<&'a str>,
    originating_system: Option<&'a str>,
    authorization: Option<&'a str>,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let model =
        input::read_one(&arguments.file, &arguments.input.options().allow_unknown_schema(true))?;
    let info = Info {
        file: arguments.file.display().to_string(),
        schema: model.schema().map(|schema| schema.name()).or(model.header().schema_name()),
        header: fields(model.header()),
        instances: model.len(),
        entities: model.entity_counts().into_iter().collect(),
        findings: model.read_findings(),
        partial: model.has_gaps(),
        attachments: model.attachments().collect(),
    };
    let mut out = output::stdout(arguments.format == Format::Text);
    match arguments.format {
        Format::Json => output::json_line(&mut out, &info)?,
        Format::Text => print(&mut out, &info)?,
    }
    out.flush()?;
    Ok(Status::Done)
}

fn fields(header: &Header) -> Fields<'_> {
    Fields {
        schema: header.schema_name(),
        description: header.description().collect(),
        implementation_level: header.implementation_level(),
        name: header.name(),
        time_stamp: header.time_stamp(),
        authors: header.authors().collect(),
        organizations: header.organizations().collect(),
        preprocessor_version: header.preprocessor_version(),
        originating_system: header.originating_system(),
        authorization: header.authorization(),
    }
}

fn print(out: &mut impl Write, info: &Info<'_>) -> io::Result<()> {
    let header = &info.header;
    let rows: [(&str, &[&str]); 10] = [
        ("Schema", info.schema.as_slice()),
        ("Description", &header.description),
        ("Name", header.name.as_slice()),
        ("Time stamp", header.time_stamp.as_slice()),
        ("Author", &header.authors),
        ("Organization", &header.organizations),
        ("Written by", header.preprocessor_version.as_slice()),
        ("Application", header.originating_system.as_slice()),
        ("Authorization", header.authorization.as_slice()),
        ("Attachments", &info.attachments),
    ];
    for (label, texts) in rows {
        for (index, text) in texts.iter().filter(|text| !text.is_empty()).enumerate() {
            writeln!(
                out,
                "{BOLD}{:14}{BOLD:#} {}",
                if index == 0 { label } else { "" },
                printable(text)
            )?;
        }
    }
    let caveat = if info.partial { " (partial)" } else { "" };
    writeln!(out, "\n{BOLD}{}{BOLD:#}{caveat}", counted(info.instances, "instance"))?;
    let mut entities: Vec<(&&str, &usize)> = info.entities.iter().collect();
    entities.sort_by_key(|(_, count)| Reverse(*count));
    let width = entities.first().map_or(0, |(_, count)| count.to_string().len());
    entities.iter().try_for_each(|(name, count)| writeln!(out, "  {count:>width$}  {name}"))
}
