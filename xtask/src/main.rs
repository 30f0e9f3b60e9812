//! The project's chores.

mod diff;
mod generate;
mod library;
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

use anyhow::{Context, Result};
use clap::{Args, Parser};
use ifc_express_codegen::{Erratum, Schema};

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
    Lint {
        /// An EXPRESS file
        file: PathBuf,
    },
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
}

#[derive(Args)]
struct Diff {
    /// A module of the manifest, such as ifc4, or an EXPRESS file
    old: String,
    /// The same
    new: String,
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
}

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Gen(options) => generate(&options),
        Command::Diff(options) => diff(&options),
        Command::Package => package::run(&checkout()),
        Command::Lint { file } => lint(&file),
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
    let root = &options.place.root();
    let output = match options.schema.as_ref().zip(options.out.as_ref()) {
        Some((schema, out)) => standalone::generate(root, schema, out)?,
        None => generate::workspace(root, &options.place.sources()?, options.check)?,
    };
    if options.check { output.check() } else { output.write() }
}

fn diff(options: &Diff) -> Result<()> {
    let (manifest, sources) =
        (manifest::Manifest::load(&options.place.root())?, options.place.sources()?);
    let (old, new) = (
        diff::load(&options.old, &manifest, &sources)?,
        diff::load(&options.new, &manifest, &sources)?,
    );
    let mut changes = old.diff(&new);
    changes.retain(|it| !options.own || it.inherited_from.is_none());
    diff::print(&old, &new, &changes, options.format)
}

fn lint(path: &Path) -> Result<()> {
    let schema = compile(path, &read(path)?, &[])?;
    report(&schema);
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

fn compile(path: &Path, text: &[u8], errata: &[Erratum]) -> Result<Schema> {
    Ok(Schema::compile(&path.display().to_string(), text, errata)?)
}
