//! `ifc validate`.

use std::{
    fs::File,
    io::{self, Write},
    path::{Path, PathBuf},
};

use clap::{
    Args,
    builder::{PathBufValueParser, TypedValueParser},
};
use ifc_express::{
    AnyVersion, Report,
    check::{Checks, Concepts, Deprecated, Properties, SpecificationOutcome},
    ids::Ids,
    mvd::ModelView,
    normative::Normative,
    printable, psets,
    reports::{CheckedModel, Reports},
};
use serde::{Serialize, Serializer};

use crate::{
    batch,
    checker::{Checked, Checker, Findings},
    failure::{Failure, Status},
    input::Input,
    output::{self, Format, counted},
    progress::Progress,
    report,
    report_files::{ReportFiles, Target},
};

/// Check models against the schema that their header names
#[derive(Args)]
#[command(after_help = "\
Examples:
  ifc validate house.ifc
  ifc validate --no-schema --ids client.ids house.ifc
  ifc validate --report house.html --report house.bcf house.ifc
  ifc validate --strict --format json models/*.ifc
  ifc validate --ignore IfcShapeModel.WR11 --ignore header house.ifc")]
pub struct Arguments {
    /// The models; `-` is standard input. Small ones are checked side by side, and printed in this order
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// How to print the findings
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Also write a report on all the models: .html for people, .bcf for modelling tools, .sarif for code scanning or .csv for spreadsheets; may be repeated
    #[arg(long, value_name = "FILE", value_parser = PathBufValueParser::new().try_map(Target::new))]
    report: Vec<Target>,
    /// Leave out a rule (IfcDoor.CorrectTypeAssigned), all that an entity or type declares (IfcDoor), a family of normative rules (SPS), or a kind of finding (header); may be repeated
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    ignore: Vec<String>,
    /// Further checks, with commas between them
    #[arg(long, value_name = "LIST", value_enum, value_delimiter = ',')]
    check: Vec<Check>,
    /// Also check against this Information Delivery Specification; may be repeated
    #[arg(long, value_name = "FILE")]
    ids: Vec<PathBuf>,
    /// Also check against the concepts of this mvdXML 1.1 file; may be repeated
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

#[derive(Serialize)]
struct Verdict<'a> {
    file: &'a str,
    schema: Option<&'static str>,
    instances: usize,
    valid: bool,
    #[serde(serialize_with = "one_by_one")]
    findings: &'a Report,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    specifications: &'a [SpecificationOutcome],
}

fn one_by_one<S: Serializer>(report: &Report, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(report.iter())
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
    let inputs = arguments.files.iter().chain(&arguments.ids).chain(&arguments.mvd);
    let report_files =
        ReportFiles::create(&arguments.report, &Vec::from_iter(inputs.map(PathBuf::as_path)))?;

    let progress = Progress::new(&arguments.files);
    let checker = Checker {
        options: arguments.input.options(),
        checks: &checks,
        has_schema_checks: !arguments.no_schema,
        is_for_reports: !arguments.report.is_empty(),
        progress: &progress,
    };
    let mut out = output::stdout(arguments.format == Format::Text);
    let (mut statuses, mut reports) = (Vec::new(), Reports::new());
    let deliver = |path: &Path, checked: Result<Checked, Failure>| {
        let file = &path.display().to_string();
        statuses.push(match &checked {
            Ok(checked) if checked.report().is_valid() => Status::Done,
            Ok(_) => Status::Invalid,
            Err(_) => Status::Failed,
        });
        let is_last = statuses.len() == arguments.files.len();
        let printed = progress.suspend(|| {
            arguments.print(&mut out, file, &checked)?;
            if is_last && statuses.len() > 1 && arguments.format == Format::Text {
                print_total(&mut out, &statuses, arguments.omission())?;
            }
            out.flush()
        });
        match checked.map(|checked| checked.findings) {
            Ok(Findings::Bare(_)) => {}
            Ok(Findings::Reportable(model)) => reports.push(*model),
            Err(failure) => reports.push(CheckedModel::unreadable(file, failure.to_string())),
        }
        // The status stays true when nobody reads the rest, so every file is still checked.
        match printed.map_err(Failure::from) {
            Err(Failure::ClosedPipe) => Ok(()),
            result => result,
        }
    };
    let check = |path: &Path, threads| checker.check(path, threads);
    batch::each(&arguments.files, arguments.input.threads(), check, deliver)?;
    drop(progress);
    statuses.extend(report_files.write(&reports).iter().map(Failure::report));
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
                .verify_ignorable::<AnyVersion>(name)
                .map_err(|error| Failure::Message(format!("--ignore {name}: {error}")))?;
            checks = checks.ignore(name);
        }
        Ok(checks)
    }

    /// The end of each line that may say "valid".
    fn omission(&self) -> &'static str {
        if self.no_schema { "; the schema was not checked" } else { "" }
    }

    fn print(
        &self,
        out: &mut impl Write,
        file: &str,
        checked: &Result<Checked, Failure>,
    ) -> io::Result<()> {
        match (self.format, checked) {
            (Format::Json, Ok(checked @ Checked { schema, instances, .. })) => {
                let findings = checked.report();
                let (valid, specifications) = (findings.is_valid(), findings.specifications());
                let (schema, instances) = (*schema, *instances);
                output::json_line(
                    out,
                    &Verdict { file, schema, instances, valid, findings, specifications },
                )
            }
            (Format::Json, Err(failure)) => {
                output::json_line(out, &Refusal { file, error: failure.to_string() })
            }
            (Format::Text, Ok(checked @ Checked { schema, instances, .. })) => {
                let report = checked.report();
                let what = format!(
                    "{}, {}{}",
                    schema.unwrap_or("no schema"),
                    counted(*instances, "instance"),
                    self.omission()
                );
                report::print(out, &printable(file), report, self.all)?;
                report::specifications(out, report.specifications())?;
                report::summary(out, &printable(file), &what, report)
            }
            (Format::Text, Err(failure)) => {
                failure.clone().in_file(file).report();
                Ok(())
            }
        }
    }
}

fn further_checks<'v>(chosen: &[Check], views: &'v [ModelView], demands: &'v [Ids]) -> Checks<'v> {
    let is_chosen = |check: Check| chosen.contains(&check) || chosen.contains(&Check::All);
    let mut checks = Checks::new();
    if is_chosen(Check::Deprecated) {
        checks = checks.with(Deprecated::new());
    }
    if is_chosen(Check::Properties) {
        checks = checks.with(Properties::new(psets::templates));
    }
    if is_chosen(Check::Concepts) {
        checks = checks.with(Concepts::new());
    }
    if chosen.contains(&Check::Normative) {
        checks = checks.with(Normative::new(psets::templates));
    }
    checks = views.iter().fold(checks, Checks::with);
    demands.iter().fold(checks, Checks::with)
}

fn print_total(out: &mut impl Write, statuses: &[Status], omission: &str) -> io::Result<()> {
    let names =
        [(Status::Done, "valid"), (Status::Invalid, "not valid"), (Status::Failed, "not read")];
    let counts = names
        .map(|(status, name)| (statuses.iter().filter(|&&other| other == status).count(), name));
    let parts: Vec<String> = counts
        .iter()
        .filter(|&&(count, _)| count > 0)
        .map(|(count, name)| format!("{count} {name}"))
        .collect();
    writeln!(out, "\n{}: {}{omission}", counted(statuses.len(), "file"), parts.join(", "))
}
