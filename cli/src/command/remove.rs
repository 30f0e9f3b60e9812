//! `ifc remove`.

use clap::Args;

use super::selecting::{Job, Selecting};
use crate::failure::{Failure, Status};

/// Write a model without what matches a query, and without what only that used
#[derive(Args)]
#[command(after_help = "\
An element takes its openings and parts along, and a storey its contents. What fills an opening stays.

Examples:
  ifc remove house.ifc shell.ifc --select 'IfcFurnishingElement, IfcSpace'
  ifc remove house.ifc public.ifc --select 'IfcPropertySet, Name=/Cost.*/'")]
pub struct Arguments {
    #[command(flatten)]
    selecting: Selecting,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    arguments.selecting.run(Job::Remove)
}
