//! `ifc convert`.

use std::{io, path::PathBuf};

use clap::Args;
use ifc_express::Format;

use crate::{
    failure::{Failure, Status},
    input::{self, Input},
};

/// Write a model in the format that the new file's extension names
#[derive(Args)]
#[command(after_help = "\
Examples:
  ifc convert house.ifc house.ifczip
  ifc convert house.ifczip - | less")]
pub struct Arguments {
    /// The model; `-` is standard input
    #[arg(value_name = "IN")]
    from: PathBuf,
    /// An .ifc or .ifczip file, which may be IN itself; `-` is standard output
    #[arg(value_name = "OUT")]
    out: PathBuf,
    #[command(flatten)]
    input: Input,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let (out, is_stdout) = (&arguments.out, arguments.out.as_os_str() == "-");
    if !is_stdout && Format::of_path(out).is_none() {
        return Err(Failure::Message(format!(
            "{}: the extension must be .ifc or .ifczip",
            out.display()
        )));
    }
    let model = input::read_one(&arguments.from, &arguments.input.options())?;
    let written = if is_stdout { model.write(io::stdout(), Format::Step) } else { model.save(out) };
    written.map(|()| Status::Done).map_err(Failure::of)
}
