//! `ifc validate`.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use clap::Args;
use ifc_express::{
    AnyVersion, Finding, Model, Report, Severity, Version, mvd::ModelView, printable, psets,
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
    #[arg(long, value_name = "RULE", value_delimiter = ',', value_parser = known_rule)]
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
    let (options, progress) = (arguments.input.options(), Progress::new(&arguments.files));
    let (mut out, mut statuses) = (output::stdout(arguments.format == Format::Text), Vec::new());
    for path in &arguments.files {
        let file = &path.display().to_string();
        progress.stage("reading", file);
        let verdict = input::read(path, &options, &progress).map(|model| {
            progress.stage("checking", file);
            let findings = arguments.filter(arguments.report(&model, &views).into_findings());
            let valid = findings.iter().all(|it| it.severity != Severity::Error);
            Verdict {
                file,
                schema: model.schema().map(Schema::name),
                instances: model.len(),
                valid,
                findings,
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
    fn report(&self, model: &Model<AnyVersion>, views: &[ModelView]) -> Report {
        let wanted = |check: Check| self.check.contains(&check) || self.check.contains(&Check::All);
        let further = [
            wanted(Check::Deprecated).then(|| model.check_deprecated()),
            wanted(Check::Properties).then(|| psets::check(model)),
            wanted(Check::Concepts).then(|| model.check_concepts()),
        ];
        let views = views.iter().map(|it| model.check_view(it));
        further.into_iter().flatten().chain(views).fold(model.validate(), Report::merge)
    }

    fn filter(&self, mut findings: Vec<Finding>) -> Vec<Finding> {
        findings.retain(|finding| {
            let owner = finding.code().split('.').next().unwrap_or_default();
            let names = [finding.code(), owner, finding.kind.as_str()];
            !self
                .ignore
                .iter()
                .any(|ignored| names.iter().any(|it| it.eq_ignore_ascii_case(ignored)))
        });
        if self.strict {
            findings.iter_mut().for_each(|it| it.severity = Severity::Error);
        }
        findings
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

const CONCEPTS: [&str; 5] = [
    "ProfileGeometry",
    "RelativePlacement",
    "SpatialContainment",
    "TypeOverridden",
    "UserDefinedName",
];

/// A misspelt name would ignore nothing, and nobody would notice.
fn known_rule(text: &str) -> Result<String, String> {
    let (owner, label) = text.split_once('.').map_or((text, None), |it| (it.0, Some(it.1)));
    let mut labels: Vec<&str> = Vec::new();
    for schema in AnyVersion::SCHEMAS {
        let global = schema.global_rules().filter(|it| it.name.eq_ignore_ascii_case(owner));
        labels.extend(global.flat_map(|it| it.rules).map(|it| it.label));
        if let Some(id) = schema.find(owner) {
            labels.extend(schema.rules(id).iter().map(|it| it.label));
            labels.extend(schema.unique_rules(id).iter().map(|it| it.label));
        }
    }
    labels.sort_unstable();
    labels.dedup();
    match label {
        _ if ifc_express::FindingKind::ALL
            .iter()
            .any(|it| it.as_str().eq_ignore_ascii_case(text)) =>
        {
            Ok(text.to_owned())
        }
        // Unlike a rule, the concept of a model view may have spaces in its name.
        _ if AnyVersion::SCHEMAS.iter().any(|it| it.find(owner).is_some())
            && label.is_some_and(|it| it.contains(' ') || CONCEPTS.contains(&it)) =>
        {
            Ok(text.to_owned())
        }
        _ if owner.eq_ignore_ascii_case("Properties") => Ok(text.to_owned()),
        _ if labels.is_empty() => Err(format!("no version has rules that `{owner}` declares")),
        Some(label) if !labels.iter().any(|it| it.eq_ignore_ascii_case(label)) => {
            Err(format!("the rules that `{owner}` declares are {}", labels.join(", ")))
        }
        _ => Ok(text.to_owned()),
    }
}
