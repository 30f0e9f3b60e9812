//! `ifc convert`.

use std::{
    collections::BTreeMap,
    io::{self, Write},
    path::PathBuf,
};

use clap::Args;
use ifc_express::{
    AnyVersion, Finding, Format as FileFormat,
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
    /// Write the model even if migrating it, or reading broken ifcXML, loses something
    #[arg(long)]
    allow_loss: bool,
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
    let (out, is_stdout) = (&arguments.out, arguments.out.as_os_str() == "-");
    if !is_stdout && FileFormat::of_path(out).is_none() {
        return Err(Failure::Message(format!(
            "{}: the extension must be .ifc, .ifczip or .ifcxml",
            out.display()
        )));
    }
    let write = |model: &ifc_express::Model<AnyVersion>| {
        if is_stdout { model.write(io::stdout(), FileFormat::Step) } else { model.save(out) }
            .map_err(Failure::of)
    };
    let model = input::read_one(&arguments.from, &arguments.input.options())?;
    if model.has_gaps() && !arguments.allow_loss {
        return Err(refusal());
    }
    let Some(version) = &arguments.to else { return write(&model).map(|()| Status::Done) };

    let migration = model.migrate(version.name()).map_err(Failure::of)?;
    let is_allowed = arguments.allow_loss || migration.is_lossless();
    if is_allowed {
        write(&migration.model)?;
    }
    // The model may have standard output to itself.
    let mut stream =
        if is_stdout { output::stderr() } else { output::stdout(arguments.format == Format::Text) };
    let printed =
        arguments.print(&mut stream, &migration, is_allowed).and_then(|()| stream.flush());
    if !is_allowed {
        return Err(refusal());
    }
    Ok(printed.map(|()| Status::Done)?)
}

fn refusal() -> Failure {
    Failure::Message(
        "nothing is written, as something would be lost; `--allow-loss` writes it all the same"
            .to_owned(),
    )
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
        let (file, schema) = (self.out.display().to_string(), model.schema().map(|it| it.name()));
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
        changes
            .iter()
            .for_each(|it| groups.entry((it.kind, &it.entity, it.attribute)).or_default().push(it));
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
                    change.number.map(|it| format!("#{it}: ")).unwrap_or_default(),
                    change.message
                )?;
            }
            if shown < group.len() {
                writeln!(out, "  ... and {} more (--all lists them)", group.len() - shown)?;
            }
        }
        let count = |kind: ChangeKind| {
            format!("{} {kind}", changes.iter().filter(|it| it.kind == kind).count())
        };
        let counts =
            [ChangeKind::Changed, ChangeKind::Invented, ChangeKind::Lost].map(count).join(", ");
        let what = format!(
            "{}, {}; {counts}",
            schema.unwrap_or_default(),
            counted(model.len(), "instance")
        );
        report::summary(out, &printable(&file), &what, report.findings())
    }
}
