//! A topic: all findings of one rule in one project, or a file that could not be read.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{DECLARATION, file::File, viewpoint::Viewpoint};
use crate::{
    GlobalId, Severity,
    ifc::reports::{
        TOOL,
        checked::{Entry, Examined},
        group::Group,
        words::{counted, escaped, shortened},
    },
};

/// How many findings a description lists.
const MOST_LISTED: usize = 20;

pub struct Topic<'r> {
    pub guid: String,
    files: Vec<&'r File<'r>>,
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

impl<'r> Topic<'r> {
    /// A GUID comes from the project and the rule, so it outlasts a new name of the file, and any
    /// change in what fails. Models of one project share their topics.
    pub fn all(files: &'r [File<'r>]) -> Vec<Self> {
        let (mut topics, mut places) = (Vec::<Self>::new(), FxHashMap::default());
        let mut add = |guid: String, file: &'r File<'r>, part: Option<Part<'r>>| {
            let place = *places.entry(guid.clone()).or_insert(topics.len());
            if place == topics.len() {
                topics.push(Self { guid, files: Vec::new(), parts: Vec::new() });
            }
            let topic = &mut topics[place];
            if topic.files.last().is_none_or(|last| !std::ptr::eq(*last, file)) {
                topic.files.push(file);
            }
            topic.parts.extend(part);
        };
        for file in files {
            let Ok(examined) = &file.model.outcome else {
                add(guid(&["unreadable", &file.model.name]), file, None);
                continue;
            };
            let project = examined.project.as_deref().unwrap_or(file.name);
            for group in &examined.groups {
                add(
                    guid(&["topic", project, &group.identity]),
                    file,
                    Some(Part { file: &file.path, examined, group }),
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
            Some(Part { group, .. }) => group.headline.clone(),
            None => format!("{} could not be read", self.files[0].path),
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
        let (guid, files, title) = (&self.guid, self.header(), escaped(&shortened(&title)));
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

    fn header(&self) -> String {
        let mut seen = FxHashSet::default();
        let lines = self.files.iter().map(|file| file.markup());
        lines.filter(|line| seen.insert(line.clone())).collect()
    }

    /// Its lines.
    fn description(&self, viewpoint: &Viewpoint<'_>) -> Vec<String> {
        let Some(first) = self.parts.first() else {
            return Vec::from_iter(self.files[0].model.outcome.as_ref().err().cloned());
        };
        let count: usize = self.parts.iter().map(|part| part.group.members.len()).sum();
        let cap = match count > MOST_LISTED {
            true => format!(
                " Only the first {MOST_LISTED} are listed here; the HTML and CSV reports have all."
            ),
            false => String::new(),
        };
        let mut lines = vec![
            first.group.headline.clone(),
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
