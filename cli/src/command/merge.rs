//! `ifc merge`.

use std::{fmt::Display, path::PathBuf};

use clap::Args;
use ifc_express::{
    merge::{MergeError, MergeOptions, Merged},
    printable,
};

use super::selecting::contents;
use crate::{
    failure::{Failure, Status},
    input::Input,
    output,
    saving::Saving,
};

/// Write one model of several, with the project and the units of the first
#[derive(Args)]
#[command(after_help = "\
Storeys with one name and one elevation become one, and so do equal elements with one GlobalId.

Examples:
  ifc merge architecture.ifc structure.ifc services.ifc --output all.ifc")]
pub struct Arguments {
    /// The models, all of one version; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// An .ifc, .ifczip or .ifcxml file; `-` is standard output
    #[arg(long, short, value_name = "OUT")]
    output: PathBuf,
    /// Merge models that lie differently on the map; the first one's conversion then holds for all
    #[arg(long)]
    allow_different_map_conversions: bool,
    /// Print every warning and every unequal element, and not only the first of each file
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    saving: Saving,
    #[command(flatten)]
    input: Input,
}

pub fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let mut destination = arguments.saving.to(&arguments.output)?;
    let reading = arguments.input.options();
    let options = MergeOptions::new()
        .allow_different_map_conversions(arguments.allow_different_map_conversions);
    let mut model = destination.read(&arguments.files[0], &reading)?;
    for path in &arguments.files[1..] {
        let name = path.display().to_string();
        match model.merge_with(&destination.read(path, &reading)?, &options) {
            Ok(Merged { warnings, .. }) => {
                arguments.list(&warnings, |line| output::warn(&format!("{name}: {line}")))
            }
            Err(error) => return Err(arguments.explain(error).in_file(&name)),
        }
    }
    destination.save(&model)?;
    let name = arguments.output.display().to_string();
    output::tell(format_args!("{}: {}", printable(&name), contents(&model)));
    Ok(Status::Done)
}

impl Arguments {
    fn list(&self, entries: &[impl Display], print: impl Fn(&dyn Display)) {
        const SHOWN: usize = 20;
        let shown = if self.all { entries.len() } else { entries.len().min(SHOWN) };
        entries[..shown].iter().for_each(|entry| print(entry));
        if shown < entries.len() {
            output::tell(format_args!("... and {} more (--all lists them)", entries.len() - shown));
        }
    }

    fn explain(&self, error: MergeError) -> Failure {
        Failure::Message(match error {
            MergeError::Versions { first, .. } => {
                format!("{error}, with `ifc convert --to {first}`")
            }
            MergeError::MapConversions { .. } => {
                format!("{error}; `--allow-different-map-conversions` keeps the first")
            }
            MergeError::UnequalElements { elements, .. } => {
                self.list(&elements, |element| output::tell(format_args!("{element}")));
                format!(
                    "it has {} of an earlier model under the same GlobalId, but not as they are \
                     there; `ifc remove` takes them out of one",
                    output::counted(elements.len(), "element")
                )
            }
            _ => error.to_string(),
        })
    }
}
