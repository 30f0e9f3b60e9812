//! One run: reading and checking the files, and then answering the page.

use std::{
    io::{BufWriter, Write},
    time::{Duration, UNIX_EPOCH},
};

use ifc_express::{
    AnyVersion, Error, Instance, Model,
    ids::Ids,
    psets,
    reports::{CheckedModel, ReportFormat, Reports, Source},
};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::{
    host::{self, Download, HostFile},
    instance,
    list::{Link, Page},
    properties,
    settings::Settings,
    tree,
    value::Shown,
};

const GLOBAL_ID_LENGTH: usize = 22;

/// The models of one run, and their reports.
#[wasm_bindgen]
pub struct Session {
    settings: Settings,
    demands: Vec<Ids>,
    /// `None` for a file that could not be read.
    models: Vec<Option<Model<AnyVersion>>>,
    reports: Reports,
}

/// What the page asks about one model. Numbers of instances are text, as they may pass 2^53.
#[derive(Deserialize)]
struct Question {
    about: Topic,
    model: usize,
    number: Option<String>,
    /// For `find`, what was typed. For `branch`, the group.
    text: Option<String>,
    /// For `members`, the slot and the positions that lead to the list.
    #[serde(default)]
    path: Vec<usize>,
    #[serde(default)]
    start: usize,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Topic {
    Find,
    Instance,
    Members,
    Referrers,
    Properties,
    Branch,
}

#[wasm_bindgen]
impl Session {
    /// `now` is in milliseconds since 1970.
    #[wasm_bindgen(constructor)]
    pub fn new(settings: &str, now: f64) -> Result<Session, String> {
        host::forward_panics();
        Ok(Self {
            settings: serde_json::from_str(settings).map_err(sentence)?,
            demands: Vec::new(),
            models: Vec::new(),
            reports: Reports::new().with_time(UNIX_EPOCH + Duration::from_millis(now as u64)),
        })
    }

    /// Adds the IDS that the host has open, for the models that follow, and gives its title.
    #[wasm_bindgen(js_name = addIds)]
    pub fn add_ids(&mut self, name: &str, size: f64) -> Result<Option<String>, String> {
        let file = HostFile::new(size as u64);
        let ids = Ids::read::<AnyVersion>(file, psets::templates).map_err(sentence)?;
        let title = ids.title().map(str::to_owned);
        self.demands.push(ids.with_name(name).with_number(self.demands.len() + 1));
        Ok(title)
    }

    /// Reads and checks the file that the host has open. If it is no model, this gives the reason,
    /// which the reports have too.
    #[wasm_bindgen(js_name = addModel)]
    pub fn add_model(&mut self, name: &str, size: f64) -> Result<Option<String>, String> {
        let (options, checks) = (self.settings.options()?, self.settings.checks(&self.demands));
        let mut source = Source::new(name, HostFile::new(size as u64)).with_options(&options);
        match Model::<AnyVersion>::read_with(&mut source, &options) {
            Ok(model) => {
                host::checking();
                self.reports.push(match self.settings.has_schema_check() {
                    true => source.validate(&model, &checks),
                    false => source.check(&model, &checks),
                });
                self.models.push(Some(model));
                Ok(None)
            }
            Err(error) => {
                let reason = with_advice(&error);
                self.reports.push(CheckedModel::unreadable(name, reason.clone()));
                self.models.push(None);
                Ok(Some(reason))
            }
        }
    }

    /// Gives the markup of the report, and sends its findings to the host.
    pub fn embed(&self) -> Result<String, String> {
        let (mut markup, mut findings) = (Vec::new(), download());
        self.reports.write_embedded(&mut markup, &mut findings).map_err(sentence)?;
        findings.flush().map_err(sentence)?;
        String::from_utf8(markup).map_err(sentence)
    }

    /// Sends the host a report, in the format that the file's name asks for.
    pub fn write(&self, name: &str) -> Result<(), String> {
        let format = ReportFormat::of_path(name).ok_or("no report has this format")?;
        let mut output = download();
        self.reports.write(&mut output, format).map_err(sentence)?;
        output.flush().map_err(sentence)
    }

    /// Answers a question about a model.
    pub fn ask(&self, question: &str) -> Result<String, String> {
        let Question { about, model, number, text, path, start } =
            serde_json::from_str(question).map_err(sentence)?;
        let model = self.models.get(model).and_then(Option::as_ref).ok_or("there is no model")?;
        let subject = || {
            let number = number.as_deref().ok_or("no instance is named")?;
            numbered(model, number.parse().map_err(sentence)?)
        };
        match about {
            Topic::Find => json(&Link::to(find(model, text.unwrap_or_default().trim())?)),
            Topic::Instance => json(&instance::Details::of(subject()?)),
            Topic::Members => json(&Shown::members(subject()?, &path, start)?),
            Topic::Referrers => {
                json(&Page::of(&Vec::from_iter(subject()?.referrers()), start, |&referrer| {
                    Link::to(referrer)
                }))
            }
            Topic::Properties => json(&properties::page(subject()?, &model.units(), start)),
            Topic::Branch => {
                let parent = number.is_some().then(subject).transpose()?;
                json(&tree::branch(model, parent, text.as_deref(), start))
            }
        }
    }
}

/// The instance with this number or GlobalId.
fn find<'m>(model: &'m Model<AnyVersion>, id: &str) -> Result<Instance<'m>, String> {
    match id.strip_prefix(['#', 'i']).unwrap_or(id).parse() {
        // A GlobalId may be all digits.
        Ok(number) if id.len() != GLOBAL_ID_LENGTH => {
            numbered(model, number).or_else(|error| model.by_global_id(id).ok_or(error))
        }
        _ => model.by_global_id(id).ok_or_else(|| format!("nothing has the GlobalId {id}")),
    }
}

fn numbered(model: &Model<AnyVersion>, number: u64) -> Result<Instance<'_>, String> {
    model.by_number(number).ok_or_else(|| format!("the model has no instance #{number}"))
}

/// The library's error, with the setting that helps.
fn with_advice(error: &Error) -> String {
    match error {
        Error::UnknownSchema { .. } => {
            format!("{error}; to read it all the same, choose a version under “Reading”")
        }
        _ => error.to_string(),
    }
}

fn download() -> BufWriter<Download> {
    BufWriter::with_capacity(1 << 20, Download)
}

fn json(answer: &impl Serialize) -> Result<String, String> {
    serde_json::to_string(answer).map_err(sentence)
}

fn sentence(error: impl ToString) -> String {
    error.to_string()
}
