//! What `ifc extract` and `ifc remove` share: they make a model from the matches of a query.

use std::path::PathBuf;

use clap::Args;
use ifc_express::{AnyVersion, Error, Id, Instance, Model, printable};

use super::query;
use crate::{
    failure::{Failure, Status},
    input::Input,
    output::{self, counted},
    saving::Saving,
};

#[derive(Args)]
pub struct Selecting {
    /// The model; `-` is standard input
    #[arg(value_name = "IN")]
    from: PathBuf,
    /// An .ifc, .ifczip or .ifcxml file, which may be IN itself; `-` is standard output
    #[arg(value_name = "OUT")]
    out: PathBuf,
    /// The objects, as for `ifc query`
    #[arg(long, value_name = "QUERY")]
    select: String,
    #[command(flatten)]
    saving: Saving,
    #[command(flatten)]
    input: Input,
}

impl Selecting {
    pub fn run(
        &self,
        job: impl FnOnce(Model<AnyVersion>, Vec<Id>) -> Result<Model<AnyVersion>, Error>,
    ) -> Result<Status, Failure> {
        let mut destination = self.saving.to(&self.out)?;
        let model = destination.read(&self.from, &self.input.options())?;
        let matches = query::select(&model, &self.select)?;
        let ids: Vec<Id> = matches.into_iter().map(Instance::to_id).collect();
        if ids.is_empty() {
            output::warn("nothing matches the query");
        }
        let (matched, before) = (ids.len(), contents(&model));
        let result = job(model, ids).map_err(Failure::of)?;
        destination.save(&result)?;
        output::tell(format_args!(
            "{}: {}, of {before}; the query matched {}",
            printable(&self.out.display().to_string()),
            contents(&result),
            counted(matched, "object")
        ));
        Ok(Status::Done)
    }
}

/// "12 elements in 3,400 instances".
pub fn contents(model: &Model<AnyVersion>) -> String {
    let elements = model.instances_of("IfcElement").map_or(0, Iterator::count);
    format!("{} in {}", counted(elements, "element"), counted(model.len(), "instance"))
}
