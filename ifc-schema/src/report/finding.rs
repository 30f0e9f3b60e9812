//! One thing that is wrong with a model.

use std::fmt;

use crate::{Instance, Value, data::value::Brief, printable};

/// One thing that is wrong with a model.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Finding {
    /// Whether it makes the model invalid.
    pub severity: Severity,
    /// Which check found it.
    pub kind: FindingKind,
    /// The declaring entity, type or global rule, a dot and the label: `IfcRoot.UR1`. A normative rule
    /// has its code, such as `SPS007`, and a requirement of an IDS its position, such as `IDS-3.2`.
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
    /// The name of the defect of the schema or of the Validation Service that makes this a warning only.
    pub erratum: Option<&'static str>,
    /// The address of the official page of the rule or the entity.
    pub page: Option<String>,
    /// It stands for all of its kind in the file, and names the first.
    pub(crate) is_grouped: bool,
    /// What it says in a form that is the same for all checks, if more than one looks for that.
    pub(crate) fault: Option<Box<SharedFault>>,
    /// Where it is, if it is a fault of a check's own file and not of the model.
    pub(crate) elsewhere: Option<Box<Elsewhere>>,
}

/// A place in a file other than the model, such as an IDS.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(not(feature = "ids"), allow(dead_code))]
pub struct Elsewhere {
    /// `None` if it was read without a name.
    pub file: Option<String>,
    pub line: u32,
}

/// A fault that more than one check looks for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SharedFault {
    what: &'static str,
    /// The index of the instance, unless it is a fault of the whole model.
    instance: Option<u32>,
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
    /// A requirement of an Information Delivery Specification.
    Ids,
    /// A normative rule of buildingSMART's Validation Service.
    Normative,
    /// A check of a program's own.
    Custom,
}

impl Finding {
    /// A finding that makes a model invalid. Control characters in `message` are escaped.
    pub fn error(kind: FindingKind, message: impl Into<String>) -> Self {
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
            message: escaped(message.into()),
            notes: Vec::new(),
            erratum: None,
            page: None,
            is_grouped: false,
            fault: None,
            elsewhere: None,
        }
    }

    /// A finding that leaves a model valid.
    pub fn warning(kind: FindingKind, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(kind, message) }
    }

    /// The same with a further note. Control characters in `note` are escaped.
    #[must_use]
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(escaped(note.into()));
        self
    }

    /// The same, with the number, entity, name, GlobalId and line of an instance.
    #[must_use]
    pub fn about(self, instance: Instance<'_>) -> Self {
        let page = || instance.schema().page(instance.layout().declaration?.name());
        Self {
            number: Some(instance.number()),
            entity: Some(instance.entity_name().to_owned()),
            name: instance.label().map(str::to_owned),
            global_id: instance.guid().map(str::to_owned),
            line: self.line.or(instance.line()),
            page: self.page.or_else(|| page().filter(|_| self.kind != FindingKind::Syntax)),
            ..self
        }
    }

    /// Notes that another check may report the same: `what` is wrong with `instance`.
    pub(crate) fn shares(&mut self, what: &'static str, instance: Option<Instance<'_>>) {
        let instance = instance.map(|instance| instance.index);
        self.fault = Some(Box::new(SharedFault { what, instance }));
    }

    /// The rule, or else the kind: what a report groups findings by.
    pub fn code(&self) -> &str {
        self.rule.as_deref().unwrap_or(self.kind.as_str())
    }

    /// The instance for people, as in `#10 IfcDoor "D1" (0Case00000000000000010)`.
    pub fn subject(&self) -> Option<String> {
        let mut text = format!("#{}", self.number?);
        text.extend(self.entity.iter().map(|entity| format!(" {entity}")));
        text.extend(self.name.iter().map(|name| format!(" {}", Brief(Value::String(name)))));
        text.extend(self.global_id.iter().map(|id| format!(" ({:.60})", printable(id))));
        Some(text)
    }
}

fn escaped(text: String) -> String {
    let is_plain = text.bytes().all(|byte| matches!(byte, b' '..=b'~'));
    if is_plain { text } else { printable(&text) }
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
        Self::Ids,
        Self::Normative,
        Self::Custom,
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
            Self::Ids => "ids",
            Self::Normative => "normative",
            Self::Custom => "custom",
        }
    }
}

impl fmt::Display for FindingKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
