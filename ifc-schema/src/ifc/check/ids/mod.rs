//! Information Delivery Specifications: what a client demands of a model, in buildingSMART's IDS 1.0.
//!
//! An [`Ids`] is read and audited once, and is then a [`Check`] for any number of models. Its
//! findings have the kind [`Ids`](crate::FindingKind::Ids), and
//! [`Report::specifications`](crate::Report::specifications) has the verdict on each specification.

mod audit;
mod auditor;
mod constraint;
mod facet;
mod pattern;
mod read;
mod remark;
mod run;
mod specification;
mod value;
mod words;

use std::{fs::File, io::Read, path::Path};

pub use self::remark::Remark;
use self::{facet::Context, run::Entry, specification::Specification};
use crate::{
    Error, Version,
    data::schema::Schema,
    ifc::properties::SetTemplate,
    validate::{Check, CheckRule, Inspection},
};

/// An Information Delivery Specification of version 1.0 or 0.9.
#[derive(Debug)]
pub struct Ids {
    title: Option<String>,
    /// What findings call the file.
    name: Option<String>,
    /// What the names of its rules begin with.
    code: String,
    /// Those on no one specification.
    remarks: Vec<Remark>,
    specifications: Vec<Specification>,
}

impl Ids {
    /// Reads an IDS file, and audits it against the schemas of `V`. `templates` gives the official
    /// sets of a version, as the generated `psets::templates` does.
    ///
    /// # Errors
    ///
    /// If it cannot be read, has not the structure of an IDS, or is past a limit. Any other fault is
    /// among the [`remarks`](Self::remarks), and leaves the other specifications in force.
    pub fn open<V: Version>(
        path: impl AsRef<Path>,
        templates: fn(&Schema) -> &'static [SetTemplate],
    ) -> Result<Self, Error> {
        let path = path.as_ref();
        let ids =
            File::open(path).map_err(Error::from).and_then(|file| Self::read::<V>(file, templates));
        Ok(ids.map_err(|error| error.at(path))?.with_name(path.display().to_string()))
    }

    /// As [`open`](Self::open), from bytes or anything else that reads.
    ///
    /// # Errors
    ///
    /// As for [`open`](Self::open).
    pub fn read<V: Version>(
        mut input: impl Read,
        templates: fn(&Schema) -> &'static [SetTemplate],
    ) -> Result<Self, Error> {
        let read::Document { title, remarks, mut specifications } = read::document(&mut input)?;
        audit::audit(&mut specifications, V::SCHEMAS, templates);
        Ok(Self { title, name: None, code: "IDS".to_owned(), remarks, specifications })
    }

    /// The same, with the name by which findings call its file. SARIF takes it for its path.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// The same as one of several, counted from 1. The second requirement of the third specification
    /// is the rule `IDS-3.2` in the first IDS, and `IDS2-3.2` in the second.
    ///
    /// [`Checks`](crate::check::Checks) does not number them. Without this call, two in one `Checks`
    /// both call their first rule `IDS-1.1`.
    #[must_use]
    pub fn with_number(self, number: usize) -> Self {
        Self { code: if number == 1 { "IDS".to_owned() } else { format!("IDS{number}") }, ..self }
    }

    /// The title that its author gave it. It holds no control character.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// What is wrong with the IDS itself. The report on each model has these as findings too.
    pub fn remarks(&self) -> impl Iterator<Item = &Remark> {
        let of_specifications =
            self.specifications.iter().flat_map(|specification| &specification.remarks);
        self.remarks.iter().chain(of_specifications)
    }

    fn label(&self) -> &str {
        self.title.as_deref().or(self.name.as_deref()).unwrap_or(run::UNNAMED)
    }

    fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        (1_usize..).zip(&self.specifications).map(|(number, specification)| Entry {
            specification,
            code: format!("{}-{number}", self.code),
            source: self.name.as_deref(),
        })
    }
}

impl Check for Ids {
    fn title(&self) -> String {
        format!("IDS: {}", self.label())
    }

    fn rules(&self) -> Vec<CheckRule> {
        let of_specifications = self.entries().flat_map(|entry| entry.rules());
        let audit = run::identified(run::audit_rule(&self.code), self.label(), "Audit");
        [audit].into_iter().chain(of_specifications).collect()
    }

    fn run(&self, inspection: &mut Inspection<'_>) {
        let model = Context::new(inspection.scope);
        for remark in &self.remarks {
            inspection.report(run::remark_finding(
                remark,
                &self.code,
                self.name.as_deref(),
                &model,
            ));
        }
        for entry in self.entries() {
            let mut findings = Vec::new();
            inspection.specifications.push(entry.run(&model, &mut findings));
            inspection.findings.extend(findings);
        }
    }
}
