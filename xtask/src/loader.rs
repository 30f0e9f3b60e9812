//! The schemas that the command line names: a release, a file, or a file laid over either.

use std::path::Path;

use anyhow::{Result, bail};
use ifc_express_codegen::{Options, Schema};

use crate::{
    manifest::{Manifest, Version},
    sources::{Source, Sources},
};

/// The module of a stand-alone crate.
const MODULE: &str = "generated";

pub struct Loader<'a> {
    pub manifest: Manifest,
    pub sources: Sources,
    /// The release or file that a file adds to.
    pub base: Option<&'a str>,
    pub skipped_rules: &'a [String],
}

impl Loader<'_> {
    /// A release of the manifest, or else a file.
    pub fn release_or_file(&self, name: &str) -> Result<Schema> {
        let loaded = match self.manifest.find(name) {
            Some(version) => self.release(version),
            None => self.file(Path::new(name)),
        };
        Ok(loaded?.0)
    }

    /// The schema, and the options for a stand-alone crate of it.
    pub fn file(&self, path: &Path) -> Result<(Schema, Options)> {
        let (name, text) = (path.display().to_string(), crate::read(path)?);
        let Some(base) = self.base else {
            let options = self.with_skipped_rules(self.manifest.common_options(MODULE));
            return Ok((Schema::compile_with(&name, text, &[], &options)?, options));
        };
        let (base, options) = self.base(base)?;
        let options = self.with_skipped_rules(options);
        let schema =
            base.extend(&name, &text, &options).inspect_err(|_| self.suggest_base(&name, &text))?;
        for (erratum, cause) in
            schema.lapsed_errata().iter().filter(|lapsed| !base.lapsed_errata().contains(lapsed))
        {
            eprintln!("warning: the erratum `{erratum}` is not carried over: {cause}");
        }
        let options = extended(options, &base, &schema);
        Ok((schema, options))
    }

    pub fn base(&self, name: &str) -> Result<(Schema, Options)> {
        if let Some(version) = self.manifest.find(name) {
            return self.release(version);
        }
        if !Path::new(name).is_file() {
            let modules: Vec<&str> =
                self.manifest.versions.iter().map(|version| &*version.module).collect();
            bail!("--base {name} is neither a file nor one of {}", modules.join(", "));
        }
        let (text, options) = (crate::read(Path::new(name))?, self.manifest.common_options(MODULE));
        // The skipped rules may be of the base or of the file that extends it.
        let schema = Schema::compile(name, &text, &[]).or_else(|_| {
            Schema::compile_with(name, &text, &[], &self.with_skipped_rules(options.clone()))
        })?;
        Ok((schema, options))
    }

    fn release(&self, version: &Version) -> Result<(Schema, Options)> {
        let schema = match self.sources.find(&version.source, true)? {
            Source::Found(path, text) => self.manifest.compile(version, &path, &text)?,
            Source::Missing(advice) => bail!("{} cannot be had.\n  {advice}", version.source.file),
        };
        let mut options = self.manifest.options(version, &schema)?;
        options.module = format!("crate::{MODULE}");
        options.rules_feature = None;
        options.credit = self.manifest.credit(&[&version.source]);
        Ok((schema, options))
    }

    fn with_skipped_rules(&self, mut options: Options) -> Options {
        options.skipped_rules.extend_from_slice(self.skipped_rules);
        options
    }

    /// A page that is pasted may be of another release, which has the types that it names.
    fn suggest_base(&self, name: &str, text: &[u8]) {
        let is_at_hand = |version: &&Version| self.sources.is_at_hand(&version.source);
        let fits = |version: &&Version| {
            self.release(version).is_ok_and(|(base, options)| {
                base.extend(name, text, &self.with_skipped_rules(options)).is_ok()
            })
        };
        if let Some(version) = self.manifest.versions.iter().rev().filter(is_at_hand).find(fits) {
            eprintln!("note: {name} has no errors with `--base {}`\n", version.module);
        }
    }
}

/// The options of `base`, as they suit a schema that extends it.
fn extended(mut options: Options, base: &Schema, schema: &Schema) -> Options {
    (options.previous, options.changes) = (Some(base.name().to_owned()), base.diff(schema));
    options
        .deprecations
        .retain(|deprecated| schema.declares(&deprecated.declaration, &deprecated.member));
    if schema.name() != base.name() {
        options.marker = None;
        options.aliases.push(base.name().to_owned());
    }
    options
}
