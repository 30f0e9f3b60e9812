//! The files of `xtask/schemas/summaries`. `docs/generating.md` has their form.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, ensure};
use ifc_express_codegen::{Schema, Topic};
use serde::Deserialize;

use super::Heritage;

/// The key of the text on a declaration itself.
const WHOLE: &str = "summary";

#[derive(Default)]
pub struct Summaries {
    /// By the name of a declaration.
    entries: BTreeMap<String, Vec<Entry>>,
}

struct Entry {
    /// The module of the version that it is for, unless it is for all.
    version: Option<String>,
    member: Option<String>,
    text: String,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a text, or a version's table of texts")]
enum Field {
    Text(String),
    Version(BTreeMap<String, String>),
}

impl Entry {
    fn new(version: Option<&String>, key: String, text: &str) -> Self {
        let text = text.split_whitespace().collect::<Vec<&str>>().join(" ");
        Self { version: version.cloned(), member: Some(key).filter(|key| key != WHOLE), text }
    }

    fn name(&self, declaration: &str) -> String {
        let steps = [Some(declaration), self.version.as_deref(), self.member.as_deref()];
        steps.into_iter().flatten().collect::<Vec<&str>>().join(".")
    }

    /// `None` if it is not about `topic` in that version. The lowest rank counts: the nearest
    /// version's, and then that with the same letter case, as versions differ in it.
    fn rank(&self, topic: &Topic, heritage: &Heritage<'_>) -> Option<(usize, bool)> {
        let is_about = match (&self.member, &topic.member) {
            (Some(own), Some(other)) => own.eq_ignore_ascii_case(other),
            (own, other) => own == other,
        };
        let distance = match &self.version {
            Some(version) => heritage.iter().position(|module| module == version)?,
            None => heritage.len(),
        };
        is_about.then_some((distance, self.member != topic.member))
    }
}

impl Summaries {
    /// `files` has the text of each by its name.
    pub fn parse(files: BTreeMap<String, String>) -> Result<Self> {
        let mut summaries = Self::default();
        for (file, text) in files {
            let tables: BTreeMap<String, BTreeMap<String, Field>> = toml::from_str(&text)
                .with_context(|| format!("summaries/{file}.toml is not valid"))?;
            for (declaration, fields) in tables {
                let mut entries = Vec::new();
                for (key, field) in fields {
                    match field {
                        Field::Text(text) => entries.push(Entry::new(None, key, &text)),
                        Field::Version(texts) => entries.extend(
                            texts.into_iter().map(|(own, text)| Entry::new(Some(&key), own, &text)),
                        ),
                    }
                }
                let is_new = summaries.entries.insert(declaration.clone(), entries).is_none();
                ensure!(is_new, "summaries/{file}.toml: another file has [{declaration}] too");
            }
        }
        Ok(summaries)
    }

    fn on_declaration(&self, topic: &Topic) -> &[Entry] {
        self.entries.get(&topic.declaration).map_or(&[], Vec::as_slice)
    }

    fn find(&self, topic: &Topic, heritage: &Heritage<'_>) -> Option<&str> {
        let entries = self.on_declaration(topic).iter().filter(|entry| !entry.text.is_empty());
        let ranked = entries.filter_map(|entry| Some((entry.rank(topic, heritage)?, &*entry.text)));
        ranked.min().map(|(_, text)| text)
    }

    /// By `Declaration` or `Declaration.Member`, as the schema spells those.
    pub fn of(&self, heritage: &Heritage<'_>, schema: &Schema) -> BTreeMap<String, String> {
        let entry = |topic: &Topic| Some((name(topic), self.find(topic, heritage)?.to_owned()));
        schema.outline().iter().filter_map(entry).collect()
    }

    /// Nothing if there are no summaries at all.
    pub fn missing(&self, heritage: &Heritage<'_>, schema: &Schema) -> Vec<String> {
        let is_missing = |topic: &&Topic| {
            topic.needs_summary && !self.entries.is_empty() && self.find(topic, heritage).is_none()
        };
        schema.outline().iter().filter(is_missing).map(name).collect()
    }

    pub fn strays(&self, versions: &[(Vec<&str>, &Schema)]) -> Vec<String> {
        let all = self.entries.iter().flat_map(|(declaration, entries)| {
            entries.iter().map(move |entry| entry.name(declaration))
        });
        let mut strays: BTreeSet<String> = all.collect();
        for (heritage, schema) in versions {
            for topic in schema.outline() {
                for entry in self.on_declaration(&topic) {
                    if entry.rank(&topic, heritage).is_some() {
                        strays.remove(&entry.name(&topic.declaration));
                    }
                }
            }
        }
        strays.into_iter().collect()
    }
}

fn name(topic: &Topic) -> String {
    match &topic.member {
        Some(member) => format!("{}.{member}", topic.declaration),
        None => topic.declaration.clone(),
    }
}
