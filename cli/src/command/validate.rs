//! `ifc validate`.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use clap::Args;
use ifc_express::{
    AnyVersion, Finding,
    check::{Checks, Concepts, Deprecated, Properties},
    mvd::ModelView,
    printable, psets,
    schema::Schema,
};
use serde::Serialize;

use crate::{
    failure::{Failure, Status},
    input::{self, Input},
    output::{self, Format, counted},
    progress::Progress,
    report,
};

/// Check models against the schema that their header names
#[derive(Args)]
#[command(after_help = "\
Examples:
  ifc validate house.ifc
  ifc validate --strict --format json models/*.ifc
  ifc validate --ignore IfcShapeModel.WR11 --ignore header house.ifc")]
pub struct Arguments {
    /// The models; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// How to print the findings
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Leave out a rule (IfcDoor.CorrectTypeAssigned), all that an entity or type declares (IfcDoor), or a kind of finding (header)
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    ignore: Vec<String>,
    /// Further checks, with commas between them
    #[arg(long, value_name = "LIST", value_enum, value_delimiter = ',')]
    check: Vec<Check>,
    /// Also check against the concepts of this mvdXML 1.1 file
    #[arg(long, value_name = "FILE")]
    mvd: Vec<PathBuf>,
    /// Count every warning as an error
    #[arg(long)]
    strict: bool,
    /// Print every finding, and not only the first few of each group
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Check {
    /// The use of what the model's version has deprecated
    Deprecated,
    /// Property sets and quantity sets against their official definitions
    Properties,
    /// The documented usage of doors and windows
    Concepts,
    /// All of these
    All,
}

#[derive(Serialize)]
struct Verdict<'a> {
    file: &'a str,
    schema: Option<&'static str>,
    instances: usize,
    valid: bool,
    findings: Vec<Finding>,
}

#[derive(Serialize)]
struct Refusal<'a> {
    file: &'a str,
    error: String,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let view = |path: &PathBuf| {
        let view = std::fs::File::open(path).map_err(Into::into).and_then(ModelView::read);
        view.map_err(|it| Failure::of(it).in_file(&path.display().to_string()))
    };
    let views: Vec<ModelView> = arguments.mvd.iter().map(view).collect::<Result<_, _>>()?;
    let checks = arguments.checks(&views)?;
    let (options, progress) = (arguments.input.options(), Progress::new(&arguments.files));
    let (mut out, mut statuses) = (output::stdout(arguments.format == Format::Text), Vec::new());
    for path in &arguments.files {
        let file = &path.display().to_string();
        progress.stage("reading", file);
        let verdict = input::read(path, &options, &progress).map(|model| {
            progress.stage("checking", file);
            let report = model.validate_with(&checks);
            Verdict {
                file,
                schema: model.schema().map(Schema::name),
                instances: model.len(),
                valid: report.is_valid(),
                findings: report.into_findings(),
            }
        });
        statuses.push(
            verdict
                .as_ref()
                .map_or(Status::Failed, |it| if it.valid { Status::Done } else { Status::Invalid }),
        );
        let is_last = statuses.len() == arguments.files.len();
        let printed = progress.suspend(|| {
            arguments.print(&mut out, file, verdict)?;
            if is_last && statuses.len() > 1 && arguments.format == Format::Text {
                print_total(&mut out, &statuses)?;
            }
            out.flush()
        });
        // The status stays true when nobody reads the rest, so every file is still checked.
        match printed.map_err(Failure::from) {
            Ok(()) | Err(Failure::ClosedPipe) => {}
            Err(failure) => return Err(failure),
        }
    }
    Ok(statuses.into_iter().max().unwrap_or(Status::Done))
}

impl Arguments {
    fn checks<'v>(&self, views: &'v [ModelView]) -> Result<Checks<'v>, Failure> {
        // A misspelt name would leave out nothing, and nobody would notice. That of a check which
        // is not run this time is no misspelling.
        let known = further_checks(&[Check::All], views);
        let mut checks = further_checks(&self.check, views).strict(self.strict);
        for name in &self.ignore {
            known
                .verify_name::<AnyVersion>(name)
                .map_err(|error| Failure::Message(format!("--ignore {name}: {error}")))?;
            checks = checks.ignore(name);
        }
        Ok(checks)
    }

    fn print(
        &self,
        out: &mut impl Write,
        file: &str,
        verdict: Result<Verdict<'_>, Failure>,
    ) -> io::Result<()> {
        match (self.format, verdict) {
            (Format::Json, Ok(verdict)) => output::json_line(out, &verdict),
            (Format::Json, Err(failure)) => {
                output::json_line(out, &Refusal { file, error: failure.to_string() })
            }
            (Format::Text, Ok(Verdict { schema, instances, findings, .. })) => {
                let what = format!(
                    "{}, {}",
                    schema.unwrap_or("no schema"),
                    counted(instances, "instance")
                );
                report::print(out, &printable(file), &findings, self.all)?;
                report::summary(out, &printable(file), &what, &findings)
            }
            (Format::Text, Err(failure)) => {
                failure.in_file(file).report();
                Ok(())
            }
        }
    }
}

fn further_checks<'v>(chosen: &[Check], views: &'v [ModelView]) -> Checks<'v> {
    let is_chosen = |check: Check| chosen.contains(&check) || chosen.contains(&Check::All);
    let mut checks = Checks::new();
    if is_chosen(Check::Deprecated) {
        checks = checks.with(Deprecated);
    }
    if is_chosen(Check::Properties) {
        checks = checks.with(Properties::new(psets::templates));
    }
    if is_chosen(Check::Concepts) {
        checks = checks.with(Concepts);
    }
    views.iter().fold(checks, Checks::with)
}

fn print_total(out: &mut impl Write, statuses: &[Status]) -> io::Result<()> {
    let names =
        [(Status::Done, "valid"), (Status::Invalid, "not valid"), (Status::Failed, "not read")];
    let counts =
        names.map(|(status, name)| (statuses.iter().filter(|&&it| it == status).count(), name));
    let parts: Vec<String> = counts
        .iter()
        .filter(|it| it.0 > 0)
        .map(|(count, name)| format!("{count} {name}"))
        .collect();
    writeln!(out, "\n{}: {}", counted(statuses.len(), "file"), parts.join(", "))
}
