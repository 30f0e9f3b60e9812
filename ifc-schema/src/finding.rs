//! What the reader and the validator have to say about a model.

use std::fmt;

use crate::Instance;

/// One thing that is wrong with a model.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// Whether it makes the model invalid.
    pub severity: Severity,
    /// Which check found it.
    pub kind: FindingKind,
    /// The declaring entity, type or global rule, a dot and the label: `IfcRoot.UR1`.
    pub rule: Option<String>,
    /// The number of the instance.
    pub number: Option<u64>,
    /// The entity of the instance.
    pub entity: Option<String>,
    /// The `Name` of the instance.
    pub name: Option<String>,
    /// The `GlobalId` of the instance.
    pub global_id: Option<String>,
    /// The attribute.
    pub attribute: Option<&'static str>,
    /// The line in the file, from 1. An instance that was inserted or edited has none.
    pub line: Option<u32>,
    /// The column, from 1 and in characters. Only the reader's findings have one.
    pub column: Option<u32>,
    /// What is wrong, in a sentence. It holds no control character.
    pub message: String,
    /// The values that a rule read, and other help. They hold no control character.
    pub notes: Vec<String>,
    /// The name of the defect of the schema that makes this a warning only.
    pub erratum: Option<&'static str>,
    /// The address of the official page of the rule or the entity.
    pub page: Option<String>,
    /// It stands for all of its kind in the file, and names the first.
    pub(crate) is_grouped: bool,
}

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The model is valid all the same.
    Warning,
    /// The model is not valid.
    Error,
}

/// The check that made a finding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum FindingKind {
    /// The text of the file.
    Syntax,
    /// The header section.
    Header,
    /// The entity of an instance, or the number or the types of its values.
    Attribute,
    /// The number of instances in an inverse attribute.
    Inverse,
    /// A `WHERE` rule of an entity or a type.
    Where,
    /// A `UNIQUE` rule.
    Unique,
    /// A `RULE` on the whole model.
    Global,
    /// A rule that could not be run to its end.
    Unevaluated,
    /// The use of something deprecated.
    Deprecated,
    /// A set or a property that is not as its official definition has it.
    Property,
    /// A concept of usage, or one of a model view.
    Concept,
}

/// All findings on a model, in a fixed order: by line, and then as they were found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    pub(crate) findings: Vec<Finding>,
}

impl Report {
    /// Whether no finding is an error.
    pub fn is_valid(&self) -> bool {
        self.findings.iter().all(|it| it.severity != Severity::Error)
    }

    /// The findings.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// This report and another on the same model, as one.
    #[must_use]
    pub fn merge(mut self, other: Report) -> Self {
        self.findings.extend(other.findings);
        crate::validate::report(self.findings)
    }

    /// The findings, to keep or change.
    pub fn into_findings(self) -> Vec<Finding> {
        self.findings
    }
}

impl Finding {
    pub(crate) fn error(kind: FindingKind, message: String) -> Self {
        Self {
            severity: Severity::Error,
            kind,
            rule: None,
            number: None,
            entity: None,
            name: None,
            global_id: None,
            attribute: None,
            line: None,
            column: None,
            message,
            notes: Vec::new(),
            erratum: None,
            page: None,
            is_grouped: false,
        }
    }

    pub(crate) fn warning(kind: FindingKind, message: String) -> Self {
        Self { severity: Severity::Warning, ..Self::error(kind, message) }
    }

    pub(crate) fn about(self, instance: Instance<'_>) -> Self {
        let page = || instance.schema().page(instance.layout().declaration?.name());
        Self {
            number: Some(instance.number()),
            entity: Some(instance.entity_name().to_owned()),
            name: instance.stored_text("Name").map(str::to_owned),
            global_id: instance.stored_text("GlobalId").map(str::to_owned),
            line: self.line.or(instance.line()),
            page: self.page.or_else(|| page().filter(|_| self.kind != FindingKind::Syntax)),
            ..self
        }
    }

    /// The rule, or else the kind: what a report groups findings by.
    pub fn code(&self) -> &str {
        self.rule.as_deref().unwrap_or(self.kind.as_str())
    }

    /// The instance for people, as in `#10 IfcDoor "D1" (0Case00000000000000010)`.
    pub fn subject(&self) -> Option<String> {
        let mut text = format!("#{}", self.number?);
        text.extend(self.entity.iter().map(|it| format!(" {it}")));
        text.extend(
            self.name
                .iter()
                .map(|it| format!(" {}", crate::value::Brief(crate::Value::String(it)))),
        );
        text.extend(self.global_id.iter().map(|it| format!(" ({:.60})", printable(it))));
        Some(text)
    }
}

/// One line: severity, rule, place and message.
impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]: ", self.severity, self.code())?;
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        if let Some(subject) = self.subject() {
            write!(f, "{subject}: ")?;
        }
        f.write_str(&self.message)
    }
}

impl Severity {
    /// `warning` or `error`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl FindingKind {
    /// Every kind.
    pub const ALL: &'static [Self] = &[
        Self::Syntax,
        Self::Header,
        Self::Attribute,
        Self::Inverse,
        Self::Where,
        Self::Unique,
        Self::Global,
        Self::Unevaluated,
        Self::Deprecated,
        Self::Property,
        Self::Concept,
    ];

    /// Its name in lower case.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::Header => "header",
            Self::Attribute => "attribute",
            Self::Inverse => "inverse",
            Self::Where => "where",
            Self::Unique => "unique",
            Self::Global => "global",
            Self::Unevaluated => "unevaluated",
            Self::Deprecated => "deprecated",
            Self::Property => "property",
            Self::Concept => "concept",
        }
    }
}

impl fmt::Display for FindingKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// `text` with escapes for the characters that would steer a terminal or reorder a line.
///
/// A model may hold any character, so pass its text through this before printing it.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        let reorders = matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
        if character.is_control() || reorders {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// The end of a message that suggests the nearest of `known`, if one is near.
pub(crate) fn near_miss<'k>(name: &str, known: impl Iterator<Item = &'k str>) -> String {
    let (name, most) = (name.to_ascii_uppercase(), (name.len() / 4).clamp(1, 3));
    known
        .filter(|it| it.len().abs_diff(name.len()) <= most)
        .map(|it| (strsim::osa_distance(&name, &it.to_ascii_uppercase()), it))
        .filter(|&(distance, _)| distance <= most)
        .min()
        .map_or_else(String::new, |(_, it)| format!("; did you mean {it}?"))
}
