//! Reads and checks one file for `ifc validate`.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use ifc_express::{
    AnyVersion, Error, Model, ReadOptions, Report,
    check::Checks,
    reports::{CheckedModel, Source},
    schema::Schema,
};

use crate::{failure::Failure, input, progress::Progress};

pub struct Checker<'c> {
    pub options: ReadOptions,
    pub checks: &'c Checks<'c>,
    pub has_schema_checks: bool,
    pub is_for_reports: bool,
    pub progress: &'c Progress,
}

impl Checker<'_> {
    /// `-` is standard input. A failure does not name the file.
    pub fn check(&self, path: &Path, threads: usize) -> Result<Checked, Failure> {
        let (name, options) = (&path.display().to_string(), &self.options.clone().threads(threads));
        self.progress.stage("reading", name);
        if self.is_for_reports {
            let checked = match path.as_os_str() == "-" {
                true => self.reportable(Source::stream(name, io::stdin()), name, options),
                false => (File::open(path).map_err(Error::from))
                    .and_then(|file| self.reportable(Source::new(name, file), name, options)),
            };
            return checked.map_err(Failure::of);
        }
        let model = input::read(path, options, self.progress)?;
        self.progress.stage("checking", name);
        let report = match self.has_schema_checks {
            true => model.validate_with(self.checks),
            false => model.check_with(self.checks),
        };
        Ok(Checked::new(&model, Findings::Bare(report)))
    }

    fn reportable(
        &self,
        source: Source<impl Read + Send>,
        name: &str,
        options: &ReadOptions,
    ) -> Result<Checked, Error> {
        let mut source = source.with_options(options);
        let model = Model::read_with(self.progress.track(&mut source), options)?;
        self.progress.stage("checking", name);
        let checked = match self.has_schema_checks {
            true => source.validate(&model, self.checks),
            false => source.check(&model, self.checks),
        };
        Ok(Checked::new(&model, Findings::Reportable(Box::new(checked))))
    }
}

/// A model that has been checked.
pub struct Checked {
    pub schema: Option<&'static str>,
    pub instances: usize,
    pub findings: Findings,
}

pub enum Findings {
    Bare(Report),
    /// With the lines and products that `--report` shows, which take time to find.
    Reportable(Box<CheckedModel>),
}

impl Checked {
    fn new(model: &Model<AnyVersion>, findings: Findings) -> Self {
        Self { schema: model.schema().map(Schema::name), instances: model.len(), findings }
    }

    pub fn report(&self) -> &Report {
        match &self.findings {
            Findings::Bare(report) => report,
            Findings::Reportable(model) => model.report().expect("the model has been read"),
        }
    }
}
