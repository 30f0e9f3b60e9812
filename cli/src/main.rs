//! The `ifc` command: a thin layer over the `ifc-express` library.

mod batch;
mod checker;
mod command;
mod failure;
mod input;
mod output;
mod progress;
mod reference;
mod report;
mod report_files;
mod saving;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser};
use ifc_express::{AnyVersion, Version};

use crate::{
    command::{
        apply, completions, convert, describe, diff, extract, info, merge, props, query, remove,
        show, tree, validate, xsd,
    },
    failure::Status,
};

/// Validates, queries, compares, edits and converts IFC building models.
#[derive(Parser)]
#[command(name = "ifc", after_help = AFTER_HELP)]
enum Command {
    Validate(validate::Arguments),
    Info(info::Arguments),
    Show(show::Arguments),
    Convert(convert::Arguments),
    Props(props::Arguments),
    Query(query::Arguments),
    Tree(tree::Arguments),
    Extract(extract::Arguments),
    Remove(remove::Arguments),
    Merge(merge::Arguments),
    Diff(diff::Arguments),
    Apply(apply::Arguments),
    Describe(describe::Arguments),
    Xsd(xsd::Arguments),
    Completions(completions::Arguments),
}

const AFTER_HELP: &str = "\
Examples:
  ifc validate house.ifc
  ifc show house.ifc 10 11
  ifc convert house.ifc house.ifcxml
  ifc query house.ifc 'IfcWall, material=Brick'
  ifc describe IfcDoor

Exit status: 0 done, 1 a model has errors (validate) or two differ (diff), 2 the job could not be done.";

fn main() -> ExitCode {
    let schemas: Vec<&str> = AnyVersion::SCHEMAS.iter().map(|schema| schema.name()).collect();
    let version: &str = format!("{} ({})", env!("CARGO_PKG_VERSION"), schemas.join(", ")).leak();
    let definition = || Command::command().version(version);
    let command = Command::from_arg_matches(&definition().get_matches());
    let result = match command.unwrap_or_else(|error| error.exit()) {
        Command::Validate(arguments) => validate::run(&arguments),
        Command::Info(arguments) => info::run(&arguments),
        Command::Show(arguments) => show::run(&arguments),
        Command::Convert(arguments) => convert::run(&arguments),
        Command::Props(arguments) => props::run(&arguments),
        Command::Query(arguments) => query::run(&arguments),
        Command::Tree(arguments) => tree::run(&arguments),
        Command::Extract(arguments) => extract::run(&arguments),
        Command::Remove(arguments) => remove::run(&arguments),
        Command::Merge(arguments) => merge::run(&arguments),
        Command::Diff(arguments) => diff::run(&arguments),
        Command::Apply(arguments) => apply::run(&arguments),
        Command::Describe(arguments) => describe::run(&arguments),
        Command::Xsd(arguments) => xsd::run(&arguments),
        Command::Completions(arguments) => completions::run(&arguments, definition()),
    };
    let status: Status = result.unwrap_or_else(|failure| failure.report());
    ExitCode::from(status as u8)
}
