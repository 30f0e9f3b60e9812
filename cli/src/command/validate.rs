//! `ifc validate`.

use std::{
    fs::File,
    io::{self, Write},
    path::PathBuf,
};

use clap::Args;
use ifc_express::{
    AnyVersion, Finding, Report,
    check::{Checks, Concepts, Deprecated, Properties},
    ids::{Ids, SpecificationOutcome},
    mvd::ModelView,
    normative::Normative,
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
  ifc validate --no-schema --ids client.ids house.ifc
  ifc validate --strict --format json models/*.ifc
  ifc validate --ignore IfcShapeModel.WR11 --ignore header house.ifc")]
pub struct Arguments {
    /// The models; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// How to print the findings
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Leave out a rule (IfcDoor.CorrectTypeAssigned), all that an entity or type declares (IfcDoor), a family of normative rules (SPS), or a kind of finding (header)
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    ignore: Vec<String>,
    /// Further checks, with commas between them
    #[arg(long, value_name = "LIST", value_enum, value_delimiter = ',')]
    check: Vec<Check>,
    /// Also check against this Information Delivery Specification; may be repeated
    #[arg(long, value_name = "FILE")]
    ids: Vec<PathBuf>,
    /// Also check against the concepts of this mvdXML 1.1 file
    #[arg(long, value_name = "FILE")]
    mvd: Vec<PathBuf>,
    /// Leave out the checks of the schema; what could not be read is still reported
    #[arg(long)]
    no_schema: bool,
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
    /// The three above, which only warn
    All,
    /// The normative rules of buildingSMART's Validation Service
    Normative,
}

/// A model that has been checked.
struct Checked {
    schema: Option<&'static str>,
    instances: usize,
    report: Report,
}

#[derive(Serialize)]
struct Verdict<'a> {
    file: &'a str,
    schema: Option<&'static str>,
    instances: usize,
    valid: bool,
    findings: &'a [Finding],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    specifications: &'a [SpecificationOutcome],
}

#[derive(Serialize)]
struct Refusal<'a> {
    file: &'a str,
    error: String,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let view = |path: &PathBuf| {
        let view = File::open(path).map_err(Into::into).and_then(ModelView::read);
        view.map_err(|error| Failure::of(error).in_file(&path.display().to_string()))
    };
    let views: Vec<ModelView> = arguments.mvd.iter().map(view).collect::<Result<_, _>>()?;
    let demands = match arguments.read_ids() {
        Ok(demands) => demands,
        Err(failure) => return arguments.refuse_all(failure),
    };
    let checks = arguments.checks(&views, &demands)?;
    let (options, progress) = (arguments.input.options(), Progress::new(&arguments.files));
    let (mut out, mut statuses) = (output::stdout(arguments.format == Format::Text), Vec::new());
    for path in &arguments.files {
        let file = &path.display().to_string();
        progress.stage("reading", file);
        let checked = input::read(path, &options, &progress).map(|model| {
            progress.stage("checking", file);
            let report = if arguments.no_schema {
                model.check_with(&checks)
            } else {
                model.validate_with(&checks)
            };
            Checked { schema: model.schema().map(Schema::name), instances: model.len(), report }
        });
        statuses.push(match &checked {
            Ok(checked) if checked.report.is_valid() => Status::Done,
            Ok(_) => Status::Invalid,
            Err(_) => Status::Failed,
        });
        let is_last = statuses.len() == arguments.files.len();
        let printed = progress.suspend(|| {
            arguments.print(&mut out, file, checked)?;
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
    fn read_ids(&self) -> Result<Vec<Ids>, Failure> {
        let read = |(number, path): (usize, &PathBuf)| {
            let name = path.display().to_string();
            let file = File::open(path).map_err(Into::into);
            let ids = file.and_then(|file| Ids::read::<AnyVersion>(file, psets::templates));
            Ok(ids
                .map_err(|error| Failure::of(error).in_file(&name))?
                .with_name(name)
                .with_number(number))
        };
        (1..).zip(&self.ids).map(read).collect()
    }

    /// Ends without a look at any model. A program still gets its line for each.
    fn refuse_all(&self, failure: Failure) -> Result<Status, Failure> {
        if self.format == Format::Text {
            return Err(failure);
        }
        let mut out = output::stdout(false);
        for path in &self.files {
            output::json_line(
                &mut out,
                &Refusal { file: &path.display().to_string(), error: failure.to_string() },
            )?;
        }
        out.flush()?;
        Ok(Status::Failed)
    }

    fn checks<'v>(
        &self,
        views: &'v [ModelView],
        demands: &'v [Ids],
    ) -> Result<Checks<'v>, Failure> {
        // A misspelt name would leave out nothing, and nobody would notice. That of a check which
        // is not run this time is no misspelling.
        let known = further_checks(&[Check::All, Check::Normative], views, demands);
        let mut checks = further_checks(&self.check, views, demands).strict(self.strict);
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
        checked: Result<Checked, Failure>,
    ) -> io::Result<()> {
        match (self.format, checked) {
            (Format::Json, Ok(Checked { schema, instances, report })) => {
                let (findings, specifications) = (report.findings(), report.specifications());
                let valid = report.is_valid();
                output::json_line(
                    out,
                    &Verdict { file, schema, instances, valid, findings, specifications },
                )
            }
            (Format::Json, Err(failure)) => {
                output::json_line(out, &Refusal { file, error: failure.to_string() })
            }
            (Format::Text, Ok(Checked { schema, instances, report })) => {
                let what = format!(
                    "{}, {}",
                    schema.unwrap_or("no schema"),
                    counted(instances, "instance")
                );
                report::print(out, &printable(file), report.findings(), self.all)?;
                report::specifications(out, report.specifications())?;
                report::summary(out, &printable(file), &what, report.findings())
            }
            (Format::Text, Err(failure)) => {
                failure.in_file(file).report();
                Ok(())
            }
        }
    }
}

fn further_checks<'v>(chosen: &[Check], views: &'v [ModelView], demands: &'v [Ids]) -> Checks<'v> {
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
    if chosen.contains(&Check::Normative) {
        checks = checks.with(Normative::new(psets::templates));
    }
    checks = views.iter().fold(checks, Checks::with);
    demands.iter().fold(checks, Checks::with)
}

fn print_total(out: &mut impl Write, statuses: &[Status]) -> io::Result<()> {
    let names =
        [(Status::Done, "valid"), (Status::Invalid, "not valid"), (Status::Failed, "not read")];
    let counts = names
        .map(|(status, name)| (statuses.iter().filter(|&&other| other == status).count(), name));
    let parts: Vec<String> = counts
        .iter()
        .filter(|&&(count, _)| count > 0)
        .map(|(count, name)| format!("{count} {name}"))
        .collect();
    writeln!(out, "\n{}: {}", counted(statuses.len(), "file"), parts.join(", "))
}
