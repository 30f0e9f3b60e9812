//! The project's chores.

mod generate;
mod library;
mod manifest;
mod output;
mod sources;
mod standalone;

use std::{
    fs,
    path::{Path, PathBuf},
    process::ExitCode,
};

use anyhow::{Context, Result};
use clap::{Args, Parser};
use ifc_express_codegen::{Erratum, Schema};

/// The project's chores.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Command {
    /// Generate the `generated` crate from the manifest, or a crate of its own from one schema
    Gen(Gen),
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
    /// Look for the official files here first, then in $IFC_SOURCES and the cache
    #[arg(long, value_name = "DIR")]
    sources: Option<PathBuf>,
    /// Download nothing
    #[arg(long)]
    offline: bool,
    /// Generate a stand-alone crate from this EXPRESS file
    #[arg(long, value_name = "FILE", requires = "out", conflicts_with = "sources")]
    schema: Option<PathBuf>,
    /// Where to write that crate
    #[arg(long, value_name = "DIR", requires = "schema")]
    out: Option<PathBuf>,
    /// The checkout to work in
    #[arg(long, value_name = "DIR", hide = true)]
    root: Option<PathBuf>,
}

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Gen(options) => generate(&options),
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
    // Cargo sets this when it runs the program, so a checkout that has moved is still found.
    let package =
        std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into());
    let checkout = Path::new(&package).parent().context("xtask lies in no checkout")?;
    let root = options.root.as_deref().unwrap_or(checkout);
    let output = match options.schema.as_ref().zip(options.out.as_ref()) {
        Some((schema, out)) => standalone::generate(root, schema, out)?,
        None => {
            let sources = sources::Sources::new(root, options.sources.as_deref(), options.offline)?;
            generate::workspace(root, &sources, options.check)?
        }
    };
    if options.check { output.check() } else { output.write() }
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
