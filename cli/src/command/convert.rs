//! `ifc convert`.

use std::{
    collections::BTreeMap,
    io::{self, Write},
    path::PathBuf,
};

use clap::Args;
use ifc_express::{
    AnyVersion, Finding,
    migrate::{Change, ChangeKind, Migration},
    printable,
    schema::Schema,
};
use serde::Serialize;

use crate::{
    failure::{Failure, Status},
    input::{self, Input},
    output::{self, BOLD, ERROR, Format, WARNING, counted},
    report,
    saving::Saving,
};

/// Write a model in the format that the new file's extension names, or in another version
#[derive(Args)]
#[command(after_help = "\
Examples:
  ifc convert house.ifc house.ifczip
  ifc convert house.ifc house.ifcxml
  ifc convert old.ifc new.ifc --to IFC4X3
  ifc convert house.ifczip - | less")]
pub struct Arguments {
    /// The model; `-` is standard input
    #[arg(value_name = "IN")]
    from: PathBuf,
    /// An .ifc, .ifczip or .ifcxml file, which may be IN itself; `-` is standard output
    #[arg(value_name = "OUT")]
    out: PathBuf,
    /// Migrate to this version, and report every change
    #[arg(long, value_name = "SCHEMA", value_parser = input::schema)]
    to: Option<&'static Schema>,
    #[command(flatten)]
    saving: Saving,
    /// How to print the report of a migration
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Print every change, and not only the first few of each group
    #[arg(long, requires = "to")]
    all: bool,
    #[command(flatten)]
    input: Input,
}

#[derive(Serialize)]
struct Outcome<'a> {
    file: String,
    schema: Option<&'a str>,
    written: bool,
    changes: &'a [Change],
    valid: bool,
    findings: &'a [Finding],
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let mut destination = arguments.saving.to(&arguments.out)?;
    let model = destination.read(&arguments.from, &arguments.input.options())?;
    let Some(version) = &arguments.to else {
        return destination.save(&model).map(|()| Status::Done);
    };

    let migration = model.migrate(version.name()).map_err(Failure::of)?;
    let permission = destination.permit(!migration.is_lossless());
    if permission.is_ok() {
        destination.save(&migration.model)?;
    }
    // The model may have standard output to itself.
    let mut stream = match destination.is_stdout() {
        true => output::stderr(),
        false => output::stdout(arguments.format == Format::Text),
    };
    let printed =
        arguments.print(&mut stream, &migration, permission.is_ok()).and_then(|()| stream.flush());
    permission?;
    Ok(printed.map(|()| Status::Done)?)
}

impl Arguments {
    fn print(
        &self,
        out: &mut impl Write,
        migration: &Migration<AnyVersion>,
        written: bool,
    ) -> io::Result<()> {
        const SHOWN: usize = 3;
        let Migration { model, changes, report, .. } = migration;
        let (file, schema) =
            (self.out.display().to_string(), model.schema().map(|schema| schema.name()));
        if self.format == Format::Json {
            let outcome = Outcome {
                file,
                schema,
                written,
                changes,
                valid: report.is_valid(),
                findings: report.findings(),
            };
            return output::json_line(out, &outcome);
        }
        let mut groups: BTreeMap<_, Vec<&Change>> = BTreeMap::new();
        changes.iter().for_each(|change| {
            groups.entry((change.kind, &change.entity, change.attribute)).or_default().push(change)
        });
        for ((kind, entity, attribute), group) in &groups {
            let style = match kind {
                ChangeKind::Lost => ERROR,
                ChangeKind::Invented => WARNING,
                _ => BOLD,
            };
            let subject: Vec<&str> = entity.as_deref().into_iter().chain(*attribute).collect();
            writeln!(out, "{style}{kind}{style:#} {}", subject.join("."))?;
            let shown = if self.all { group.len() } else { SHOWN.min(group.len()) };
            for change in &group[..shown] {
                writeln!(
                    out,
                    "  {}{}",
                    change.number.map(|number| format!("#{number}: ")).unwrap_or_default(),
                    change.message
                )?;
            }
            if shown < group.len() {
                writeln!(out, "  ... and {} more (--all lists them)", group.len() - shown)?;
            }
        }
        let count = |kind: ChangeKind| {
            format!("{} {kind}", changes.iter().filter(|change| change.kind == kind).count())
        };
        let counts =
            [ChangeKind::Changed, ChangeKind::Invented, ChangeKind::Lost].map(count).join(", ");
        let what = format!(
            "{}, {}; {counts}",
            schema.unwrap_or_default(),
            counted(model.len(), "instance")
        );
        report::summary(out, &printable(&file), &what, report)
    }
}
