//! Findings that belong together.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::{rules::Catalogue, words::demand};
use crate::{Finding, FindingKind, Report, Severity};

/// The findings of each rule, as positions for [`Report::get`], in the order of the first of each.
/// Errors and warnings are apart.
///
/// Findings without a rule are grouped by entity and attribute, and those on the text and the
/// header by their wording.
pub fn groups(report: &Report) -> Vec<Vec<usize>> {
    let (mut groups, mut places) = (Vec::<Vec<usize>>::new(), FxHashMap::default());
    for (position, row) in report.rows.iter().enumerate() {
        let key = (
            row.severity,
            row.kind(),
            row.check,
            Subject::of(row.pattern(), || row.unpack().message),
        );
        let place = *places.entry(key).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(position);
    }
    groups
}

#[derive(PartialEq, Eq, Hash)]
enum Subject<'f> {
    Rule(&'f str),
    /// A message without what it quotes and counts.
    Wording(String),
    Attribute(Option<&'f str>, Option<&'f str>),
}

impl<'f> Subject<'f> {
    fn of(pattern: &'f Finding, message: impl FnOnce() -> String) -> Self {
        match (&pattern.rule, pattern.kind) {
            (Some(rule), _) => Self::Rule(rule),
            (None, FindingKind::Syntax | FindingKind::Header) => {
                let mut words = message();
                words.truncate(words.find('`').unwrap_or(words.len()));
                words.retain(|character| !character.is_ascii_digit());
                Self::Wording(words)
            }
            (None, _) => Self::Attribute(pattern.entity.as_deref(), pattern.attribute),
        }
    }
}

pub(super) struct Group {
    pub severity: Severity,
    /// The rule, or else the entity and the attribute, or else the kind.
    pub title: String,
    /// What the rule demands, or else what the first finding says.
    pub sentence: String,
    /// The title and what is wrong, in one line.
    pub headline: String,
    /// What tells it from the others of its severity, in this run and in later ones.
    pub identity: String,
    /// The address of the official page.
    pub page: Option<String>,
    /// The position of its check in the catalogue.
    pub check: usize,
    /// The positions of its findings in the report. There is at least one.
    pub members: Vec<usize>,
}

impl Group {
    pub fn all(report: &Report, catalogue: &Catalogue) -> Vec<Self> {
        let describe = |members| Self::new(members, report, catalogue);
        let mut groups: Vec<Self> = groups(report).into_iter().map(describe).collect();
        groups.sort_by_cached_key(|group| {
            (Reverse(group.severity), group.check, catalogue.position_of_rule(&group.title))
        });
        groups
    }

    fn new(members: Vec<usize>, report: &Report, catalogue: &Catalogue) -> Self {
        let row = &report.rows[members[0]];
        let first = &row.unpack();
        let (kind, message) = (first.kind, &first.message);
        let example = || {
            let is_alike = |&member: &usize| report.rows[member].unpack().message == *message;
            let more = if members.iter().all(is_alike) { "" } else { " (and others)" };
            format!("{message}{more}")
        };
        let (title, sentence, headline, identity);
        match Subject::of(first, || message.clone()) {
            Subject::Rule(rule) => {
                let declared = catalogue.sentence(first);
                // That an IDS must make sense does not say what is wrong with it.
                let gist = declared.clone().filter(|_| first.elsewhere.is_none());
                headline = format!("{rule}: {}", gist.unwrap_or_else(example));
                sentence = declared.unwrap_or_else(|| demand(kind).to_owned());
                (title, identity) = (rule.to_owned(), catalogue.identity(rule).to_owned());
            }
            Subject::Wording(words) => {
                (title, sentence) = (kind.to_string(), example());
                (headline, identity) = (joined(&title, &sentence), format!("{kind} {words}"));
            }
            Subject::Attribute(entity, attribute) => {
                let place = Vec::from_iter(entity.into_iter().chain(attribute)).join(".");
                identity = format!("{kind} {place}");
                title = if place.is_empty() { kind.to_string() } else { place };
                sentence = example();
                headline = joined(&title, &sentence);
            }
        }
        // A program's own check may give any text as a page, and reports make a link of it.
        let is_web = |page: &String| page.starts_with("https://") || page.starts_with("http://");
        Self {
            severity: first.severity,
            title,
            sentence,
            headline,
            identity,
            page: first.page.clone().filter(is_web),
            check: catalogue.check_of(row),
            members,
        }
    }
}

/// A title such as `IfcWall.Name` and a sentence, which need not say the same twice.
fn joined(title: &str, sentence: &str) -> String {
    let mut names = sentence.split([' ', ',', ';', '[']);
    let first = names.clone().next();
    match title.split_once('.') {
        _ if names.any(|name| name == title) => sentence.to_owned(),
        Some((entity, attribute)) if first == Some(attribute) => format!("{entity}.{sentence}"),
        _ => format!("{title}: {sentence}"),
    }
}
