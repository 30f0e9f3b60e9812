//! What `ifc extract` and `ifc remove` share: they make a model from the matches of a query.

use std::path::PathBuf;

use clap::Args;
use ifc_express::{
    AnyVersion, Id, Instance, Model,
    graph::{Cut, Relationships},
    printable,
    query::{Query, Selection},
};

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

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Job {
    Extract,
    Remove,
}

impl Selecting {
    pub fn run(&self, job: Job) -> Result<Status, Failure> {
        let mut destination = self.saving.to(&self.out)?;
        let mut model = destination.read(&self.from, &self.input.options())?;
        let selection = Query::parse(&self.select).and_then(|query| query.run(&model));
        let Selection { instances, warnings, .. } =
            selection.map_err(|error| Failure::in_lines(format!("--select: {error}")))?;
        let ids: Vec<Id> = instances.into_iter().map(Instance::to_id).collect();
        warnings.iter().for_each(|warning| output::warn(warning));
        if ids.is_empty() {
            output::warn("nothing matches the query");
        }
        // A filter with a misspelt name matches nothing, or everything if it is negated.
        let is_doubtful = if ids.is_empty() { job == Job::Extract } else { !warnings.is_empty() };
        if is_doubtful && destination.endangers(&self.from) {
            let message = "nothing is written, as the query may be mistaken and the result would \
                           replace the input; name another file, or pass --allow-loss";
            return Err(Failure::Message(message.to_owned()));
        }
        let (matched, before) = (ids.len(), contents(&model));
        let relationships = Relationships::of(&model);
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
        tell_cuts(&relationships.cut_in(&result));
        Ok(Status::Done)
    }
}

fn tell_cuts(cuts: &[Cut]) {
    if !cuts.is_empty() {
        let total = counted(cuts.iter().map(|cut| cut.count).sum(), "relationship");
        let parts = Vec::from_iter(cuts.iter().map(|cut| format!("{} {}", cut.count, cut.entity)));
        output::tell(format_args!("cut {total} to what is left out: {}", parts.join(", ")));
    }
}

/// "12 elements in 3,400 instances".
pub fn contents(model: &Model<AnyVersion>) -> String {
    let elements = model.instances_of("IfcElement").map_or(0, Iterator::count);
    format!("{} in {}", counted(elements, "element"), counted(model.len(), "instance"))
}
