//! What every command that writes a model does, so that no damaged file comes to look whole.

mod interruption;

use std::{collections::BTreeSet, io, path::Path};

use clap::Args;
use ifc_express::{AnyVersion, Error, Format, Model, ReadOptions};

use crate::{
    failure::Failure,
    input,
    output::{self, counted},
};

#[derive(Args)]
pub struct Saving {
    /// Write the model even if something is lost, such as a part of a file that cannot be read
    #[arg(long)]
    allow_loss: bool,
}

/// Where a model is to go. The models that it is made from are read through this.
pub struct Destination<'a> {
    path: &'a Path,
    allows_loss: bool,
    /// Those of all the models that have been read.
    attachments: BTreeSet<String>,
}

impl Saving {
    /// `-` is standard output. Any other path must name its format.
    pub fn to<'a>(&self, path: &'a Path) -> Result<Destination<'a>, Failure> {
        let destination =
            Destination { path, allows_loss: self.allow_loss, attachments: BTreeSet::new() };
        if !destination.is_stdout() && Format::of_path(path).is_none() {
            let message = "the extension must be .ifc, .ifczip or .ifcxml".to_owned();
            return Err(Failure::Message(message).in_file(&path.display().to_string()));
        }
        Ok(destination)
    }
}

impl Destination<'_> {
    pub fn is_stdout(&self) -> bool {
        self.path.as_os_str() == "-"
    }

    /// Whether saving may replace the file `input`, and no loss is allowed. Standard input may come
    /// from any file.
    pub fn endangers(&self, input: &Path) -> bool {
        let is_input = |own| input.canonicalize().is_ok_and(|input| input == own);
        !self.allows_loss
            && !self.is_stdout()
            && self.path.is_file()
            && (input.as_os_str() == "-" || self.path.canonicalize().is_ok_and(is_input))
    }

    /// Reads a model, and refuses one with gaps.
    pub fn read(
        &mut self,
        path: &Path,
        options: &ReadOptions,
    ) -> Result<Model<AnyVersion>, Failure> {
        let model = input::read_with_notices(path, options)?;
        self.permit(model.has_gaps())?;
        if model.has_gaps() {
            input::warn_of_gaps(path, "what is written is incomplete");
        }
        self.attachments.extend(model.attachments().map(str::to_owned));
        Ok(model)
    }

    /// Refuses a loss, unless the user has allowed it.
    pub fn permit(&self, is_loss: bool) -> Result<(), Failure> {
        const REFUSAL: &str =
            "nothing is written, as something would be lost; `--allow-loss` writes it all the same";
        if is_loss && !self.allows_loss {
            Err(Failure::Message(REFUSAL.to_owned()))
        } else {
            Ok(())
        }
    }

    /// Writes the model, and tells of the attachments that stay behind.
    pub fn save(&self, model: &Model<AnyVersion>) -> Result<(), Failure> {
        let saved = if self.is_stdout() {
            model.write(io::stdout(), Format::Step)
        } else if self.path.exists() && !self.path.is_file() {
            // A pipe needs no temporary file, and may block for ever.
            model.save(self.path)
        } else {
            interruption::deferred(|stop| model.save_unless_stopped(self.path, stop))
        };
        let predates_xml = Format::of_path(self.path) == Some(Format::Xml)
            && model.schema().is_some_and(|schema| schema.name() == "IFC2X3");
        saved.map_err(|error| match error {
            Error::Unsupported(reason) if predates_xml => {
                Failure::Message(format!("{reason}, with `ifc convert --to IFC4`"))
            }
            other => Failure::of(other),
        })?;
        self.warn_of_attachments(model);
        Ok(())
    }

    fn warn_of_attachments(&self, saved: &Model<AnyVersion>) {
        const SHOWN: usize = 5;
        let is_archive = Format::of_path(self.path) == Some(Format::Zip);
        let kept: BTreeSet<&str> = saved.attachments().filter(|_| is_archive).collect();
        let names = self.attachments.iter().map(String::as_str);
        let left: Vec<&str> = names.filter(|name| !kept.contains(name)).collect();
        if left.is_empty() {
            return;
        }
        output::warn(&format!(
            "{} {} behind{}: {}{}",
            counted(left.len(), "attachment"),
            if left.len() == 1 { "stays" } else { "stay" },
            if is_archive { "" } else { ", as only an .ifczip file can hold any" },
            left[..left.len().min(SHOWN)].join(", "),
            if left.len() > SHOWN { ", ..." } else { "" },
        ));
    }
}
