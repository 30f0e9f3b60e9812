//! `ifc extract`.

use clap::Args;

use super::selecting::{Job, Selecting};
use crate::failure::{Failure, Status};

/// Write a model of what matches a query, with all that it needs
#[derive(Args)]
#[command(after_help = "\
An element brings its openings and parts, a storey its contents, and a system its members.

Examples:
  ifc extract house.ifc walls.ifc --select IfcWall
  ifc extract house.ifc ground.ifc --select 'IfcBuildingStorey, Name=\"Ground floor\"'")]
pub struct Arguments {
    #[command(flatten)]
    selecting: Selecting,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    arguments.selecting.run(Job::Extract)
}
