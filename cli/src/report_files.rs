//! The files that `--report` names.

use std::{
    fs::{self, File},
    path::{Path, PathBuf},
};

use ifc_express::reports::{ReportFormat, Reports};

use crate::failure::Failure;

#[derive(Clone)]
pub struct Target {
    path: PathBuf,
    format: ReportFormat,
}

impl Target {
    pub fn new(path: PathBuf) -> Result<Self, &'static str> {
        const ADVICE: &str = "the extension must be .html, .bcf, .bcfzip, .sarif or .csv";
        Ok(Self { format: ReportFormat::of_path(&path).ok_or(ADVICE)?, path })
    }

    fn failure(&self, reason: impl std::fmt::Display) -> Failure {
        Failure::Message(format!("--report {}: {reason}", self.path.display()))
    }
}

/// They are created before any model is read. So a wrong path wastes no time, and a run that is cut
/// short leaves no old report that could be taken for the new one.
pub struct ReportFiles<'t>(Vec<(&'t Target, File)>);

impl<'t> ReportFiles<'t> {
    pub fn create(targets: &'t [Target], inputs: &[&Path]) -> Result<Self, Failure> {
        for target in targets {
            let Ok(real) = target.path.canonicalize() else { continue };
            if inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == real)) {
                return Err(target.failure("this file is to be read, so it cannot be written"));
            }
        }
        // None is emptied until all are open, so that a wrong path costs no other report.
        let (mut files, mut created) = (Vec::new(), Vec::new());
        for target in targets {
            let is_new = target.path.symlink_metadata().is_err();
            match File::options().write(true).create(true).truncate(false).open(&target.path) {
                Ok(file) => files.push((target, file)),
                Err(error) => {
                    created.into_iter().for_each(|path| _ = fs::remove_file(path));
                    return Err(target.failure(error));
                }
            }
            created.extend(is_new.then_some(&target.path));
        }
        // A pipe has no length to set.
        for (target, file) in files.iter().filter(|(target, _)| target.path.is_file()) {
            file.set_len(0).map_err(|error| target.failure(error))?;
        }
        Ok(Self(files))
    }

    /// One that fails does not keep the others from being written.
    pub fn write(self, reports: &Reports) -> Vec<Failure> {
        let write = |(target, file): (&Target, File)| {
            reports.write(file, target.format).err().map(|error| target.failure(error))
        };
        self.0.into_iter().filter_map(write).collect()
    }
}
