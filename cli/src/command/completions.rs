//! `ifc completions`.

use std::io::{self, Write};

use clap::Args;
use clap_complete::Shell;

use crate::failure::{Failure, Status};

/// Print a script with which a shell completes commands and options
#[derive(Args)]
#[command(after_help = "\
Examples:
  source <(ifc completions bash)
  ifc completions zsh > ~/.zfunc/_ifc
  ifc completions fish > ~/.config/fish/completions/ifc.fish")]
pub struct Arguments {
    /// The shell
    shell: Shell,
}

pub fn run(arguments: &Arguments, mut command: clap::Command) -> Result<Status, Failure> {
    // The generator panics on a failure to write.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut command, "ifc", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Status::Done)
}
