//! The remarks that document something, which the grammar passes over.
//!
//! A remark is about what its tag names (ISO 10303-11, 7.1.6.3). Without a tag, one that follows
//! code is about what that line declares, and any other is about what begins right below it.

use std::{collections::HashMap, ops::Range};

use super::{
    ast::{Declaration, Name, Schema, Underlying, WhereRule},
    nesting::remark_length,
};
use crate::diagnostic::Texts;

/// Something that a remark may be about.
struct Subject {
    /// `DECLARATION` or `DECLARATION.MEMBER`.
    key: String,
    /// Where its name begins.
    start: usize,
}

/// The text for each key of a [`Subject`], on one line.
pub fn remarks(schemas: &[Schema], texts: &Texts) -> HashMap<String, String> {
    let declarations = schemas.iter().flat_map(|schema| &schema.declarations);
    let mut subjects: Vec<Subject> = declarations.flat_map(subjects).collect();
    subjects.sort_by_key(|subject| subject.start);
    let by_key = subjects.iter().map(|subject| (&*subject.key, subject)).collect();

    let mut all: HashMap<String, String> = HashMap::new();
    for span in texts.spans() {
        let file = File::new(texts.at(span), span.start, &subjects, &by_key);
        for (remark, next_code) in file.remarks.iter().zip(file.next_code()) {
            let (tag, text) = content(&file.text[remark.clone()]);
            let Some(text) = prose(text) else { continue };
            let about = match tag {
                Some(tag) => file.tagged(tag, remark).into_iter().collect(),
                None => file.beside(remark, next_code),
            };
            for subject in about {
                let known = all.entry(subject.key.clone()).or_default();
                known.extend([if known.is_empty() { "" } else { " " }, &text]);
            }
        }
    }
    all
}

fn subjects(declaration: &Declaration) -> Vec<Subject> {
    fn labels(rules: &[WhereRule]) -> impl Iterator<Item = &Name> {
        rules.iter().flat_map(|rule| &rule.label)
    }
    let mut members: Vec<&Name> = Vec::new();
    match declaration {
        Declaration::Entity(entity) => {
            let names = entity.attributes.iter().map(|attribute| &attribute.name);
            members.extend(names.map(|name| name.renamed.as_ref().unwrap_or(&name.name)));
            members.extend(labels(&entity.where_rules));
        }
        Declaration::Type(defined) => {
            if let Underlying::Enumeration(items) = &defined.underlying {
                members.extend(items);
            }
            members.extend(labels(&defined.where_rules));
        }
        Declaration::Algorithm(_) | Declaration::SubtypeConstraint(_) => {}
    }
    let owner = declaration.name();
    let member = |name: &Name| Subject {
        key: format!("{}.{}", owner.key(), name.key()),
        start: name.span.start,
    };
    let whole = Subject { key: owner.key(), start: owner.span.start };
    members.into_iter().map(member).chain([whole]).collect()
}

struct File<'a> {
    text: &'a str,
    /// Where it begins among all texts, which is what the places of subjects count from.
    offset: usize,
    remarks: Vec<Range<usize>>,
    /// Where each line begins, and where the text ends.
    lines: Vec<usize>,
    subjects: &'a [Subject],
    by_key: &'a HashMap<&'a str, &'a Subject>,
}

impl<'a> File<'a> {
    fn new(
        text: &'a str,
        offset: usize,
        subjects: &'a [Subject],
        by_key: &'a HashMap<&'a str, &'a Subject>,
    ) -> Self {
        let breaks = text.match_indices(['\n', '\r']).map(|(place, _)| place + 1);
        let breaks = breaks.filter(|&end| !text[end - 1..].starts_with("\r\n"));
        let lines = [0].into_iter().chain(breaks).chain([text.len() + 1]).collect();
        Self { text, offset, remarks: find_remarks(text), lines, subjects, by_key }
    }

    fn line_of(&self, place: usize) -> usize {
        self.lines.partition_point(|&start| start <= place) - 1
    }

    /// For each remark, where code goes on after it, unless a blank line comes first.
    fn next_code(&self) -> Vec<Option<usize>> {
        let mut places = vec![None; self.remarks.len()];
        for (index, remark) in self.remarks.iter().enumerate().rev() {
            let next = self.text.len() - self.text[remark.end..].trim_start().len();
            places[index] = match self.remarks.get(index + 1) {
                _ if self.line_of(next) > self.line_of(remark.end) + 1 => None,
                Some(following) if following.start == next => places[index + 1],
                _ => Some(next),
            };
        }
        places
    }

    fn subjects_within(&self, places: Range<usize>) -> &'a [Subject] {
        let before = |place: usize| {
            self.subjects.partition_point(|subject| subject.start < self.offset + place)
        };
        &self.subjects[before(places.start)..before(places.end)]
    }

    /// What a remark without a tag is about.
    fn beside(&self, remark: &Range<usize>, next_code: Option<usize>) -> Vec<&'a Subject> {
        let line_start = self.lines[self.line_of(remark.start)];
        let before = &self.text[line_start..remark.start];
        if !before.trim_matches(|mark: char| mark.is_whitespace() || "(,".contains(mark)).is_empty()
        {
            // Only what follows an earlier remark of the line counts: `a (* one *), b (* two *)`.
            let earlier = self.remarks.partition_point(|other| other.end <= remark.start);
            let start = earlier.checked_sub(1).map_or(0, |index| self.remarks[index].end);
            let subjects = self.subjects_within(start.max(line_start)..remark.start);
            let is_in_list = before.matches('(').count() > before.matches(')').count();
            return match subjects {
                [.., last] if is_in_list && last.key.contains('.') => vec![last],
                _ => outermost(subjects),
            };
        }
        let Some(code) = next_code else { return Vec::new() };
        let line_end = self.lines[self.line_of(code) + 1].min(self.text.len());
        let subjects = self.subjects_within(code..line_end);
        outermost(subjects).into_iter().take(1).collect()
    }

    /// A tag may begin with the schema's name, and within a declaration it may leave that out.
    fn tagged(&self, tag: &str, remark: &Range<usize>) -> Option<&'a Subject> {
        let tag = tag.to_ascii_uppercase();
        let earlier = self.subjects_within(0..remark.start).last();
        let owner = earlier.and_then(|subject| subject.key.split('.').next());
        let within = owner.map(|owner| format!("{owner}.{tag}"));
        let without_schema = tag.split_once('.').map(|(_, rest)| rest);
        let keys = [within.as_deref(), Some(&tag), without_schema];
        keys.into_iter().flatten().find_map(|key| self.by_key.get(key).copied())
    }
}

/// Of the subjects of one line, the declaration if there is one, or else all.
fn outermost(subjects: &[Subject]) -> Vec<&Subject> {
    match subjects.iter().find(|subject| !subject.key.contains('.')) {
        Some(declaration) => vec![declaration],
        None => subjects.iter().collect(),
    }
}

fn find_remarks(text: &str) -> Vec<Range<usize>> {
    let (bytes, mut remarks, mut start) = (text.as_bytes(), Vec::new(), 0);
    while start < bytes.len() {
        let rest = &bytes[start..];
        let until = |ends: &[u8]| {
            rest[1..].iter().position(|byte| ends.contains(byte)).map_or(rest.len(), |gap| gap + 1)
        };
        let (length, is_remark) = match rest {
            [b'(', b'*', ..] => (remark_length(bytes, start).unwrap_or(rest.len()), true),
            [b'-', b'-', ..] => (until(b"\r\n"), true),
            [b'\'', ..] => (until(b"'") + 1, false),
            _ => (1, false),
        };
        remarks.extend(is_remark.then_some(start..start + length));
        start += length;
    }
    remarks
}

/// The tag, and what follows it.
fn content(remark: &str) -> (Option<&str>, &str) {
    let embedded = remark.strip_prefix("(*").and_then(|rest| rest.strip_suffix("*)"));
    let inner = embedded.unwrap_or(&remark[2..]);
    let is_path = |tag: &str| {
        tag.chars().all(|letter| letter.is_ascii_alphanumeric() || "_.".contains(letter))
    };
    match inner.strip_prefix('"').and_then(|rest| rest.split_once('"')) {
        Some((tag, text)) if is_path(tag) => (Some(tag), text),
        _ => (None, inner),
    }
}

/// The words without the frame around them. `None` for a ruler, and for code that is switched off.
fn prose(text: &str) -> Option<String> {
    let is_frame = |word: &str| word.chars().all(|mark| "*-=".contains(mark));
    let mut words = Vec::new();
    for line in text.split(['\n', '\r']) {
        let mut line: Vec<&str> =
            line.split_whitespace().skip_while(|word| is_frame(word)).collect();
        while line.pop_if(|word| is_frame(word)).is_some() {}
        words.extend(line);
    }
    let text = words.join(" ");
    let is_code = text.ends_with(';') && (text.contains([':', '(']) || text.contains("END_"));
    (text.contains(char::is_alphabetic) && !is_code).then_some(text)
}
