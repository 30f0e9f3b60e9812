//! Many findings in little memory. A million of them have only a few rules, entities and pages.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Finding, FindingKind, Severity, finding::SharedFault};

/// A list of findings that takes about a fifth of the room of a vector.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    pub rows: Vec<Row>,
    patterns: FxHashSet<Arc<Finding>>,
}

/// One finding.
#[derive(Clone, Debug)]
pub struct Row {
    /// The finding without what the other fields hold. Many rows share it.
    pattern: Arc<Finding>,
    pub severity: Severity,
    /// Which further check made it, from 1. It is 0 for the reader and the schema.
    pub check: u32,
    pub number: Option<u64>,
    pub line: Option<u32>,
    column: Option<u32>,
    pub fault: Option<Box<SharedFault>>,
    /// The name, the GlobalId, the message and the notes. Each has its length and a colon before
    /// it, and one that is absent is only the colon.
    texts: Box<str>,
}

impl Findings {
    pub fn push(&mut self, mut finding: Finding) {
        let texts = take_texts(&mut finding);
        let (number, fault) = (finding.number.take(), finding.fault.take());
        let (line, column) = (finding.line.take(), finding.column.take());
        let (severity, pattern) = (finding.severity, self.share(finding));
        self.rows.push(Row { pattern, severity, check: 0, number, line, column, fault, texts });
    }

    /// The longer list takes in the shorter, so that it is never in memory twice.
    pub fn append(&mut self, mut later: Self) {
        if later.rows.len() > self.rows.len() {
            later.rows.splice(..0, std::mem::take(&mut self.rows));
            self.rows = later.rows;
        } else {
            self.rows.extend(later.rows);
        }
    }

    fn share(&mut self, pattern: Finding) -> Arc<Finding> {
        self.patterns.get(&pattern).cloned().unwrap_or_else(|| {
            let pattern = Arc::new(pattern);
            self.patterns.insert(Arc::clone(&pattern));
            pattern
        })
    }
}

impl Extend<Finding> for Findings {
    fn extend<I: IntoIterator<Item = Finding>>(&mut self, findings: I) {
        findings.into_iter().for_each(|finding| self.push(finding));
    }
}

impl From<Vec<Finding>> for Findings {
    fn from(all: Vec<Finding>) -> Self {
        let mut findings = Self::default();
        findings.rows.reserve_exact(all.len());
        findings.extend(all);
        findings
    }
}

impl Row {
    /// What it shares with others: its rule, entity, attribute and page.
    #[cfg(feature = "reports")]
    pub fn pattern(&self) -> &Finding {
        &self.pattern
    }

    pub fn kind(&self) -> FindingKind {
        self.pattern.kind
    }

    pub fn code(&self) -> &str {
        self.pattern.code()
    }

    pub fn unpack(&self) -> Finding {
        let mut rest = &*self.texts;
        let mut texts = std::iter::from_fn(|| {
            let (length, after) = rest.split_once(':')?;
            let length: Option<usize> = length.parse().ok();
            let text;
            (text, rest) = after.split_at(length.unwrap_or(0));
            Some(length.map(|_| text.to_owned()))
        });
        Finding {
            severity: self.severity,
            number: self.number,
            line: self.line,
            column: self.column,
            fault: self.fault.clone(),
            name: texts.next().flatten(),
            global_id: texts.next().flatten(),
            message: texts.next().flatten().unwrap_or_default(),
            notes: texts.flatten().collect(),
            ..Finding::clone(&self.pattern)
        }
    }
}

fn take_texts(finding: &mut Finding) -> Box<str> {
    let message = std::mem::take(&mut finding.message);
    let first = [finding.name.take(), finding.global_id.take(), Some(message)];
    let notes = std::mem::take(&mut finding.notes);
    let mut texts = String::with_capacity(256);
    for text in first.into_iter().chain(notes.into_iter().map(Some)) {
        if let Some(text) = &text {
            texts.push_str(itoa::Buffer::new().format(text.len()));
        }
        texts.push(':');
        texts.push_str(text.as_deref().unwrap_or_default());
    }
    // A copy, since shrinking it in place would leave holes between the rows' texts.
    texts.as_str().into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_finding_comes_back_whatever_its_texts_hold() {
        let texts = [None, Some(""), Some(":"), Some("12:3"), Some("Tür\0\n")];
        for (name, global_id) in texts.iter().flat_map(|name| texts.map(|id| (*name, id))) {
            let finding = Finding {
                name: name.map(str::to_owned),
                global_id: global_id.map(str::to_owned),
                notes: texts.into_iter().flatten().map(str::to_owned).collect(),
                rule: Some("IfcRoot.UR1".to_owned()),
                number: Some(7),
                line: Some(8),
                column: Some(9),
                ..Finding::warning(FindingKind::Unique, name.unwrap_or_default())
            };
            assert_eq!(Findings::from(vec![finding.clone()]).rows[0].unpack(), finding);
        }
    }
}
