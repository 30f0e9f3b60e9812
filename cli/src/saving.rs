//! What every command that writes a model does, so that no damaged file comes to look whole.

use std::{io, path::Path};

use clap::Args;
use ifc_express::{AnyVersion, Format, Model, ReadOptions};

use crate::{failure::Failure, input};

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
}

impl Saving {
    /// `-` is standard output. Any other path must name its format.
    pub fn to<'a>(&self, path: &'a Path) -> Result<Destination<'a>, Failure> {
        let destination = Destination { path, allows_loss: self.allow_loss };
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

    /// Reads a model, and refuses one with gaps.
    pub fn read(
        &mut self,
        path: &Path,
        options: &ReadOptions,
    ) -> Result<Model<AnyVersion>, Failure> {
        let model = input::read_one(path, options)?;
        self.permit(model.has_gaps())?;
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

    pub fn save(&self, model: &Model<AnyVersion>) -> Result<(), Failure> {
        let saved = match self.is_stdout() {
            true => model.write(io::stdout(), Format::Step),
            false => model.save(self.path),
        };
        saved.map_err(Failure::of)
    }
}
