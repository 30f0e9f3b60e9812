//! What `ifc extract` and `ifc remove` share: they make a model from the matches of a query.

use std::path::PathBuf;

use clap::Args;
use ifc_express::{AnyVersion, Id, Instance, Model, printable, query::Query};

use crate::{
    failure::{Failure, Status},
    input::Input,
    links::Links,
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
    /// The objects, as for `ifc query`; a name that the model lacks is an error here
    #[arg(long, value_name = "QUERY")]
    select: String,
    #[command(flatten)]
    saving: Saving,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Job {
    Extract,
    Remove,
}

impl Selecting {
    pub fn run(&self, job: Job) -> Result<Status, Failure> {
        let mut destination = self.saving.to(&self.out)?;
        let mut model = destination.read(&self.from, &self.input.options())?;
        let ids = self.matches(&model)?;
        if ids.is_empty() {
            if job == Job::Extract && destination.may_replace(&self.from) {
                let message = "nothing is written, as nothing matches the query, and an empty \
                               model would replace the input";
                return Err(Failure::Message(message.to_owned()));
            }
            output::warn("nothing matches the query");
        }
        let (matched, before, links) = (ids.len(), contents(&model), Links::of(&model));
        let result = match job {
            Job::Extract => model.extract(ids),
            Job::Remove => model.remove_objects(ids).map(|()| model),
        };
        let result = result.map_err(Failure::of)?;
        destination.save(&result)?;
        output::tell(format_args!(
            "{}: {}, of {before}; the query matched {}",
            printable(&self.out.display().to_string()),
            contents(&result),
            counted(matched, "object")
        ));
        if let Some(cuts) = links.cut_in(&result) {
            output::tell(format_args!("{cuts}"));
        }
        Ok(Status::Done)
    }

    /// A filter with a misspelt name matches nothing, or everything if it is negated. So what is a
    /// warning to `ifc query` is an error here.
    fn matches(&self, model: &Model<AnyVersion>) -> Result<Vec<Id>, Failure> {
        let selection = Query::parse(&self.select).and_then(|query| query.run(model));
        let selection =
            selection.map_err(|error| Failure::in_lines(format!("--select: {error}")))?;
        if selection.warnings.is_empty() {
            return Ok(selection.instances.into_iter().map(Instance::to_id).collect());
        }
        let reasons = selection.warnings.join("\n  ");
        Err(Failure::in_lines(format!(
            "--select: nothing is written, as the query does not fit the model:\n  {reasons}"
        )))
    }
}

/// "12 elements in 3,400 instances".
pub fn contents(model: &Model<AnyVersion>) -> String {
    let elements = model.instances_of("IfcElement").map_or(0, Iterator::count);
    format!("{} in {}", counted(elements, "element"), counted(model.len(), "instance"))
}
