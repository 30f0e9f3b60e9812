//! `ifc xsd`.

use std::io::{self, Write};

use clap::Args;
use ifc_express::schema::Schema;

use crate::{
    failure::{Failure, Status},
    input,
};

/// Print the XML schema of the ifcXML that `ifc convert` writes
#[derive(Args)]
#[command(after_help = "\
Examples:
  ifc xsd IFC4X3 > IFC4X3.xsd
  xmllint --noout --schema IFC4X3.xsd house.ifcxml")]
pub struct Arguments {
    /// IFC4 or a later version
    #[arg(id = "schema", value_name = "VERSION", value_parser = input::schema)]
    schema: &'static Schema,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    io::stdout().write_all(arguments.schema.xsd().map_err(Failure::of)?.as_bytes())?;
    Ok(Status::Done)
}
