//! The project's chores.

mod descriptions;
mod diff;
mod generate;
mod library;
mod loader;
mod manifest;
mod output;
mod package;
mod psets;
mod sources;
mod standalone;
mod translations;

use std::{
    fs,
    path::{Path, PathBuf},
    process::ExitCode,
};

use anyhow::{Context, Result, ensure};
use clap::{Args, Parser};
use ifc_express_codegen::Schema;

use self::{loader::Loader, manifest::Manifest};

/// Token streams are many small allocations, which the system's allocator takes a fifth of `gen` for.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The project's chores.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Command {
    /// Generate the `generated` crate from the manifest, or a crate of its own from one schema
    Gen(Gen),
    /// Print what changed from one schema to another
    Diff(Diff),
    /// Pack the crates, and use them from outside the checkout: as packages, from git, and with each feature alone
    Package,
    /// Parse and resolve a schema, and report its errors and what looks wrong in it
    Lint(Lint),
}

#[derive(Args)]
struct Lint {
    /// An EXPRESS file
    file: PathBuf,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    place: Place,
}

/// How to read an EXPRESS file.
#[derive(Args)]
struct Reading {
    /// Add its declarations to this release, such as ifc4x3, or to this file; each replaces that of its name
    #[arg(long, value_name = "SCHEMA")]
    base: Option<String>,
    /// Leave this defective rule untranslated; the validator reports it as unevaluated. May be repeated
    #[arg(long, value_name = "ENTITY.LABEL")]
    skip_rule: Vec<String>,
}

#[derive(Args)]
struct Gen {
    /// Write nothing, and fail if any file is changed, missing or left over
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    place: Place,
    /// Generate a stand-alone crate from this EXPRESS file
    #[arg(long, value_name = "FILE", requires = "out")]
    schema: Option<PathBuf>,
    /// Where to write that crate
    #[arg(long, value_name = "DIR", requires = "schema")]
    out: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Args)]
struct Diff {
    /// A module of the manifest, such as ifc4, or an EXPRESS file
    old: String,
    /// The same. Without it, OLD is compared with --base
    #[arg(required_unless_present = "base")]
    new: Option<String>,
    #[command(flatten)]
    reading: Reading,
    /// How to print the changes
    #[arg(long, value_enum, default_value = "text")]
    format: diff::Format,
    /// Leave out the changes that an entity inherits
    #[arg(long)]
    own: bool,
    #[command(flatten)]
    place: Place,
}

/// Where the inputs are.
#[derive(Args)]
struct Place {
    /// Look for the official files here first, then in $IFC_SOURCES and the cache
    #[arg(long, value_name = "DIR")]
    sources: Option<PathBuf>,
    /// Download nothing
    #[arg(long)]
    offline: bool,
    /// The checkout to work in
    #[arg(long, value_name = "DIR", hide = true)]
    root: Option<PathBuf>,
}

fn checkout() -> PathBuf {
    // Cargo sets this when it runs the program, so a checkout that has moved is still found.
    let package = PathBuf::from(
        std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into()),
    );
    package.parent().unwrap_or(&package).to_owned()
}

impl Place {
    fn root(&self) -> PathBuf {
        self.root.clone().unwrap_or_else(checkout)
    }

    fn sources(&self) -> Result<sources::Sources> {
        sources::Sources::new(&self.root(), self.sources.as_deref(), self.offline)
    }

    fn loader<'a>(&self, reading: &'a Reading) -> Result<Loader<'a>> {
        Ok(Loader {
            manifest: Manifest::load(&self.root())?,
            sources: self.sources()?,
            base: reading.base.as_deref(),
            skipped_rules: &reading.skip_rule,
        })
    }
}

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Gen(options) => generate(&options),
        Command::Diff(options) => diff(&options),
        Command::Package => package::run(&checkout()),
        Command::Lint(options) => lint(&options),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        // These are whole messages already, each with its own heading.
        Err(error) if error.is::<ifc_express_codegen::Diagnostics>() => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn generate(options: &Gen) -> Result<()> {
    let Gen { place, reading, .. } = options;
    let root = &place.root();
    let output = match options.schema.as_ref().zip(options.out.as_ref()) {
        Some((path, out)) => {
            let (schema, options) = place.loader(reading)?.file(path)?;
            report(&schema);
            standalone::generate(root, &schema, &options, out)?
        }
        None => {
            ensure!(
                reading.base.is_none() && reading.skip_rule.is_empty(),
                "--base and --skip-rule need --schema; an entry of the manifest has `skip-rules`"
            );
            generate::workspace(root, &place.sources()?, options.check)?
        }
    };
    if options.check { output.check() } else { output.write() }
}

fn diff(options: &Diff) -> Result<()> {
    let loader = options.place.loader(&options.reading)?;
    // A skipped rule may be in only one of the two, so each is read whole if it can be.
    let whole = Loader { skipped_rules: &[], ..options.place.loader(&options.reading)? };
    let load = |name: &str| match whole.release_or_file(name) {
        Err(_) if !loader.skipped_rules.is_empty() => loader.release_or_file(name),
        loaded => loaded,
    };
    let (old, new) = match (&options.new, loader.base) {
        (Some(new), _) => (load(&options.old)?, load(new)?),
        (None, base) => (loader.base(base.context("NEW is missing")?)?.0, load(&options.old)?),
    };
    let mut changes = old.diff(&new);
    changes.retain(|change| !options.own || change.inherited_from.is_none());
    diff::print(&old, &new, &changes, options.format)
}

fn lint(options: &Lint) -> Result<()> {
    report(&options.place.loader(&options.reading)?.file(&options.file)?.0);
    Ok(())
}

fn report(schema: &Schema) {
    if !schema.warnings().is_empty() {
        eprintln!("{}\n", schema.warnings());
    }
    println!("{}: {}", schema.name(), schema.counts());
}

fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).with_context(|| format!("cannot read {}", path.display()))
}
