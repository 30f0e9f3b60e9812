//! A topic: all findings of one rule in one project, or a file that could not be read.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{DECLARATION, viewpoint::Viewpoint};
use crate::{
    GlobalId, Severity,
    ifc::reports::{
        CheckedModel, Reports, TOOL,
        checked::{Entry, Examined},
        group::Group,
        words::{counted, escaped, shortened},
    },
};

/// How many findings a description lists.
const MOST_LISTED: usize = 20;

pub struct Topic<'r> {
    pub guid: String,
    models: Vec<&'r CheckedModel>,
    /// Empty if its model could not be read.
    parts: Vec<Part<'r>>,
}

struct Part<'r> {
    file: &'r str,
    examined: &'r Examined,
    group: &'r Group,
}

/// A GUID that depends on `seed` alone.
pub fn guid(seed: &[&str]) -> String {
    GlobalId::derived(&seed.join("\n")).to_uuid()
}

/// Without its folders, which mean nothing on the machine of whoever gets the report.
fn file_name(model: &CheckedModel) -> &str {
    Path::new(&model.name).file_name().and_then(|name| name.to_str()).unwrap_or(&model.name)
}

impl<'r> Topic<'r> {
    /// A GUID comes from the project and the rule, so it outlasts a new name of the file, and any
    /// change in what fails. Models of one project share their topics.
    pub fn all(reports: &'r Reports) -> Vec<Self> {
        let (mut topics, mut places) = (Vec::<Self>::new(), FxHashMap::default());
        let mut add = |guid: String, model: &'r CheckedModel, part: Option<Part<'r>>| {
            let place = *places.entry(guid.clone()).or_insert(topics.len());
            if place == topics.len() {
                topics.push(Self { guid, models: Vec::new(), parts: Vec::new() });
            }
            let topic = &mut topics[place];
            if topic.models.last().is_none_or(|last| !std::ptr::eq(*last, model)) {
                topic.models.push(model);
            }
            topic.parts.extend(part);
        };
        for model in &reports.models {
            let Ok(examined) = &model.outcome else {
                add(guid(&["unreadable", &model.name]), model, None);
                continue;
            };
            let file = file_name(model);
            let project = examined.project.as_deref().unwrap_or(file);
            for group in &examined.groups {
                add(
                    guid(&["topic", project, &group.identity]),
                    model,
                    Some(Part { file, examined, group }),
                );
            }
        }
        topics
    }

    pub fn entries(&self) -> impl Iterator<Item = Entry<'r>> {
        self.parts.iter().flat_map(|part| part.examined.entries(part.group))
    }

    pub fn markup(&self, index: usize, time: &str, viewpoint: &Viewpoint<'_>) -> String {
        let first = self.parts.first();
        let severity = self.parts.iter().map(|part| part.group.severity).max();
        let kind = if severity == Some(Severity::Warning) { "Warning" } else { "Error" };
        let title = match first {
            Some(Part { group, .. }) => format!("{}: {}", group.title, group.sentence),
            None => format!("{} could not be read", file_name(self.models[0])),
        };
        let element = |name: &str, text: &str| format!("    <{name}>{}</{name}>\n", escaped(text));
        let page = first.and_then(|part| part.group.page.as_deref());
        let link = page.map(|page| element("ReferenceLink", page)).unwrap_or_default();
        let label = self.entries().next().map_or("unreadable", |entry| entry.finding.kind.as_str());
        let description =
            Vec::from_iter(self.description(viewpoint).iter().map(|line| escaped(line))).join("\n");
        let viewpoints = match viewpoint.is_empty() {
            true => String::new(),
            false => format!(
                "  <Viewpoints Guid=\"{}\">\n{}{}  </Viewpoints>\n",
                viewpoint.guid,
                element("Viewpoint", "viewpoint.bcfv"),
                element("Snapshot", "snapshot.png"),
            ),
        };
        let (guid, files, title) = (&self.guid, self.files(), escaped(&shortened(&title)));
        format!(
            r#"{DECLARATION}
<Markup>
  <Header>
{files}  </Header>
  <Topic Guid="{guid}" TopicType="{kind}" TopicStatus="Open">
{link}    <Title>{title}</Title>
    <Index>{index}</Index>
    <Labels>{label}</Labels>
    <CreationDate>{time}</CreationDate>
    <CreationAuthor>{TOOL}</CreationAuthor>
    <Description>{description}</Description>
  </Topic>
{viewpoints}</Markup>
"#
        )
    }

    fn files(&self) -> String {
        let file = |model: &&CheckedModel| {
            let project =
                model.outcome.as_ref().ok().and_then(|examined| examined.project.as_ref());
            let project = project.map(|id| format!(" IfcProject=\"{id}\"")).unwrap_or_default();
            let name = escaped(file_name(model));
            format!("    <File{project} isExternal=\"true\"><Filename>{name}</Filename></File>\n")
        };
        let mut seen = FxHashSet::default();
        self.models.iter().map(file).filter(|file| seen.insert(file.clone())).collect()
    }

    /// Its lines.
    fn description(&self, viewpoint: &Viewpoint<'_>) -> Vec<String> {
        let Some(first) = self.parts.first() else {
            return Vec::from_iter(self.models[0].outcome.as_ref().err().cloned());
        };
        let count: usize = self.parts.iter().map(|part| part.group.members.len()).sum();
        let cap = match count > MOST_LISTED {
            true => format!(
                " Only the first {MOST_LISTED} are listed here; the HTML and CSV reports have all."
            ),
            false => String::new(),
        };
        let mut lines = vec![
            format!("{}: {}", first.group.title, first.group.sentence),
            String::new(),
            format!("{}.{cap} {}", counted(count, "finding"), viewpoint.summary()),
        ];
        let entries = self
            .parts
            .iter()
            .flat_map(|part| part.examined.entries(part.group).map(move |entry| (part, entry)));
        for (part, entry) in entries.take(MOST_LISTED) {
            let finding = &entry.finding;
            let line = finding.line.map(|line| format!(", line {line}")).unwrap_or_default();
            let subject =
                finding.subject().map(|subject| format!(": {subject}")).unwrap_or_default();
            lines.extend([String::new(), format!("{}{line}{subject}", part.file)]);
            let message =
                Some(&finding.message).filter(|&message| *message != first.group.sentence);
            lines.extend(message.into_iter().chain(&finding.notes).map(|note| format!("- {note}")));
            lines.extend(
                entry
                    .other_product()
                    .map(|product| format!("- the nearest product is {}", product.label())),
            );
        }
        lines
    }
}
