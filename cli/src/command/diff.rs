//! `ifc diff`.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use clap::Args;
use ifc_express::{
    Instance,
    compare::{Change, Diff},
    printable,
};
use serde::Serialize;

use super::query::Identity;
use crate::{
    failure::{Failure, Status},
    input::{self, Input},
    output::{self, ERROR, Format, GOOD, WARNING},
};

/// List the objects that were added, removed or changed between two models
#[derive(Args)]
#[command(after_help = "\
Examples:
  ifc diff monday.ifc friday.ifc
  ifc diff monday.ifc friday.ifc --format json

Objects are paired by GlobalId. Numbering, order, owner history and units make no difference.
Exit status: 0 equal, 1 different, 2 the job could not be done.")]
pub struct Arguments {
    /// The earlier model; `-` is standard input
    old: PathBuf,
    /// The later model
    new: PathBuf,
    /// How to print the differences
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    input: Input,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let options = arguments.input.options();
    let old = input::read_one(&arguments.old, &options)?;
    let new = input::read_one(&arguments.new, &options)?;
    let diff = old.diff(&new);
    diff.warnings.iter().for_each(|warning| output::warn(warning));

    let mut out = output::stdout(arguments.format == Format::Text);
    let printed = match arguments.format {
        Format::Text => print_text(&mut out, &diff),
        Format::Json => print_json(&mut out, &diff),
    };
    // The status holds even if the reader has seen enough.
    match printed.and_then(|()| out.flush()).map_err(Failure::from) {
        Ok(()) | Err(Failure::ClosedPipe) if diff.is_empty() => Ok(Status::Done),
        Ok(()) | Err(Failure::ClosedPipe) => Ok(Status::Invalid),
        Err(failure) => Err(failure),
    }
}

fn print_text(out: &mut impl Write, diff: &Diff<'_>) -> io::Result<()> {
    let named = |object: Instance<'_>| {
        format!("{} {object}", printable(Identity::of(object).global_id.unwrap_or("$")))
    };
    for &object in &diff.added {
        writeln!(out, "{GOOD}added{GOOD:#}   {}", named(object))?;
    }
    for &object in &diff.removed {
        writeln!(out, "{ERROR}removed{ERROR:#} {}", named(object))?;
    }
    for object in &diff.changed {
        writeln!(out, "{WARNING}changed{WARNING:#} {}", named(object.new))?;
        object.changes.iter().try_for_each(|change| writeln!(out, "  {change}"))?;
    }
    let (added, removed, changed) = (diff.added.len(), diff.removed.len(), diff.changed.len());
    writeln!(out, "{added} added, {removed} removed, {changed} changed")
}

fn print_json(out: &mut impl Write, diff: &Diff<'_>) -> io::Result<()> {
    #[derive(Serialize)]
    struct Line<'a> {
        added: Vec<Identity<'a>>,
        removed: Vec<Identity<'a>>,
        changed: Vec<Changed<'a>>,
    }
    #[derive(Serialize)]
    struct Changed<'a> {
        #[serde(flatten)]
        identity: Identity<'a>,
        old_id: u64,
        changes: &'a [Change],
    }
    let changed = diff.changed.iter().map(|object| Changed {
        identity: Identity::of(object.new),
        old_id: object.old.number(),
        changes: &object.changes,
    });
    let [added, removed] =
        [&diff.added, &diff.removed].map(|all| all.iter().copied().map(Identity::of).collect());
    output::json_line(out, &Line { added, removed, changed: changed.collect() })
}
