//! What a report keeps of a model, once the model itself is gone.

use std::fmt;

use super::{
    excerpt::{Excerpt, Excerpts},
    group::Group,
    mark::Marks,
    product::{Product, Products, well_formed_id},
    rules::Catalogue,
    tally::{self, Tally},
};
use crate::{
    Finding, Report,
    check::Checks,
    data::{
        schema::{self, Schema},
        store::Scope,
    },
    ifc::names::IfcProject,
    printable,
};

/// A model's findings, with all else that reports say of it. A [`Source`](super::Source) makes it.
pub struct CheckedModel {
    pub(super) name: String,
    /// The error says why it could not be read.
    pub(super) outcome: Result<Examined, String>,
}

impl CheckedModel {
    /// A file that could not be read as a model. Reports name it, and give `reason`.
    pub fn unreadable(name: impl Into<String>, reason: impl AsRef<str>) -> Self {
        Self { name: name.into(), outcome: Err(printable(reason.as_ref())) }
    }

    /// Its findings. `None` if it could not be read.
    pub fn report(&self) -> Option<&Report> {
        self.outcome.as_ref().ok().map(|examined| &examined.report)
    }
}

impl fmt::Debug for CheckedModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let findings = self.outcome.as_ref().map(|examined| examined.report.rows.len());
        f.debug_struct("CheckedModel")
            .field("name", &self.name)
            .field("findings", &findings)
            .finish()
    }
}

pub(super) struct Examined {
    pub report: Report,
    /// `None` if the end of the file could not be read.
    pub file: Option<Fingerprint>,
    pub schema: Option<&'static str>,
    pub instances: usize,
    /// The GlobalId of its project.
    pub project: Option<String>,
    /// The program that wrote it, as its header says.
    pub origin: Option<String>,
    /// The names of what is ignored, and how many findings that left out.
    pub ignored: Vec<String>,
    pub ignored_findings: usize,
    pub is_strict: bool,
    pub has_schema_checks: bool,
    /// One for each check, in the order in which they ran.
    pub tallies: Vec<Tally>,
    /// Those with errors come first.
    pub groups: Vec<Group>,
    pub excerpts: Excerpts,
    pub products: Products,
    pub marks: Marks,
}

pub(super) struct Fingerprint {
    pub size: u64,
    pub sha256: String,
}

/// A finding, with what was taken from the model for it.
pub(super) struct Entry<'e> {
    pub finding: Finding,
    pub excerpt: Option<&'e Excerpt>,
    /// Its instance if that is a product, and else the nearest one.
    pub product: Option<&'e Product>,
}

impl Examined {
    pub fn new<'m>(
        scope: &'m Scope<'m>,
        mut report: Report,
        checks: &Checks<'_>,
        has_schema_checks: bool,
        excerpts: Excerpts,
    ) -> Self {
        let (store, left_out) = (scope.store(), std::mem::take(&mut report.left_out));
        let catalogue = Catalogue::new(store.schema(), checks, has_schema_checks);
        let groups = Group::all(&report, &catalogue);
        let products = Products::of(&report, scope);
        let origin = store.header.originating_system().filter(|name| !name.trim().is_empty());
        Self {
            file: None,
            schema: Some(store.schema()).filter(|&known| known != &schema::NONE).map(Schema::name),
            instances: store.indices().count(),
            project: scope.all(IfcProject).next().and_then(well_formed_id).map(str::to_owned),
            origin: origin.map(super::words::shortened),
            ignored: checks.ignored.clone(),
            ignored_findings: left_out.ignored.len(),
            is_strict: checks.is_strict,
            has_schema_checks,
            tallies: tally::of_checks(store, &report, &left_out, &catalogue),
            marks: Marks::of(&report, scope, &products),
            products,
            groups,
            excerpts,
            report,
        }
    }

    /// `position` is that of a finding in the report.
    pub fn entry(&self, position: usize) -> Entry<'_> {
        Entry {
            finding: self.report.rows[position].unpack(),
            excerpt: self.excerpts.get(position),
            product: self.products.get(position),
        }
    }

    pub fn entries<'e>(&'e self, group: &'e Group) -> impl Iterator<Item = Entry<'e>> {
        group.members.iter().map(|&position| self.entry(position))
    }
}

impl<'e> Entry<'e> {
    /// The nearest product, unless the finding is about that itself.
    pub fn other_product(&self) -> Option<&'e Product> {
        self.product.filter(|product| Some(product.number) != self.finding.number)
    }
}
