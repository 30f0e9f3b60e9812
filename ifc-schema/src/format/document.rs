//! What a reader gives.

use std::sync::Arc;

use crate::{
    Finding, FindingKind,
    data::store::{Scope, Store},
};

/// The instances of a file, and what else is known of it.
pub struct Document {
    pub store: Store,
    pub origin: Origin,
}

/// What is known of the file that a model comes from, beside its instances and its header.
#[derive(Clone, Default)]
pub struct Origin {
    /// What the reader had to say.
    pub findings: Vec<Finding>,
    /// Whether the reader has left out any of the file.
    pub has_gaps: bool,
    /// The other members of the archive that the model was in.
    pub attachments: Option<Arc<Attachments>>,
}

/// What an archive holds beside its model, such as textures and documents.
#[cfg_attr(not(feature = "zip"), expect(dead_code))]
pub struct Attachments {
    /// The whole archive, from which they are copied without being unpacked.
    pub(super) archive: Vec<u8>,
    /// The index and the name of each. That of a folder ends in `/`.
    pub(super) members: Vec<(usize, String)>,
    /// The folder of the model, from which its relative addresses lead to them.
    pub(super) folder: String,
    /// A name that several have, of which only the last can be reached.
    pub(super) repeated: Option<String>,
}

impl Attachments {
    /// The names of those that are files.
    pub fn files(&self) -> impl Iterator<Item = &str> {
        self.members.iter().map(|(_, name)| &**name).filter(|name| !name.ends_with('/'))
    }
}

impl Origin {
    /// Resolves the references of `store`, and reports each number that two instances have.
    pub(super) fn link(&mut self, store: &mut Store) {
        for repeat in store.link() {
            let number = store.numbers[repeat.again as usize];
            let message = format!(
                "#{number} is also the instance on line {}, and references lead to that one",
                store.lines[repeat.first as usize]
            );
            self.findings.push(Finding {
                number: Some(number),
                entity: Some(store.layout(repeat.again).name.to_string()),
                line: Some(store.lines[repeat.again as usize]),
                ..Finding::error(FindingKind::Syntax, message)
            });
        }
        // An instance that could not be read keeps its number too.
        let broken = self.findings.iter().filter_map(|finding| finding.number);
        store.highest_number = broken.fold(store.highest_number, u64::max);
    }

    /// The reader's findings, without those on text that an edit has since replaced.
    pub fn current_findings<'m>(&self, scope: &'m Scope<'m>) -> Vec<Finding> {
        let store = scope.store();
        let current = |finding: &Finding| {
            let Some(index) = finding.number.and_then(|number| store.by_number.get(number)) else {
                return Some(finding.clone());
            };
            match store.lines[index as usize] {
                // It is about a later instance with the same number.
                _ if finding.entity.is_some() => Some(finding.clone()),
                0 => finding.is_grouped.then(|| finding.clone()),
                _ => Some(finding.clone().about(scope.instance(index))),
            }
        };
        let mut findings: Vec<Finding> = self.findings.iter().filter_map(current).collect();
        findings.sort_by_key(|finding| (finding.line, finding.column));
        findings
    }
}
