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
    /// What the rule demands, or what the findings say.
    pub sentence: String,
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
        let is_uniform =
            || members.iter().all(|&member| report.rows[member].unpack().message == *message);
        let (title, sentence, identity) = match Subject::of(first, || message.clone()) {
            Subject::Rule(rule) => {
                (rule.to_owned(), catalogue.sentence(first), catalogue.identity(rule).to_owned())
            }
            Subject::Wording(words) => {
                let more = if is_uniform() { "" } else { " (and others like it)" };
                (kind.to_string(), format!("{message}{more}"), format!("{kind} {words}"))
            }
            Subject::Attribute(entity, attribute) => {
                let place = Vec::from_iter(entity.into_iter().chain(attribute)).join(".");
                let sentence = if is_uniform() { message } else { demand(kind) };
                let identity = format!("{kind} {place}");
                let title = if place.is_empty() { kind.to_string() } else { place };
                (title, sentence.to_owned(), identity)
            }
        };
        // A program's own check may give any text as a page, and reports make a link of it.
        let is_web = |page: &String| page.starts_with("https://") || page.starts_with("http://");
        Self {
            severity: first.severity,
            title,
            sentence,
            identity,
            page: first.page.clone().filter(is_web),
            check: catalogue.check_of(row),
            members,
        }
    }
}
