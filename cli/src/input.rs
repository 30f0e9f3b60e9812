//! The options that say how to read a model, and the reading.

use std::{fs::File, io, io::Write, path::Path};

use clap::Args;
use ifc_express::{AnyVersion, Model, ReadOptions, Severity, Version, printable, schema::Schema};

use crate::{failure::Failure, output::ERROR, progress::Progress};

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub struct Input {
    /// Read as this schema, whatever the header says
    #[arg(long, value_name = "NAME", value_parser = schema)]
    schema: Option<&'static Schema>,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// How deep lists may be nested, up to 200 [default: 32]
    #[arg(long, value_name = "LEVELS", hide_short_help = true, value_parser = clap::value_parser!(u32).range(..=200))]
    max_nesting: Option<u32>,
    /// How long a string, number, name or comment may be [default: 256 MiB]
    #[arg(long, value_name = "BYTES", hide_short_help = true)]
    max_token_size: Option<u64>,
    /// How large the model in an archive may be [default: 8 GiB]
    #[arg(long, value_name = "BYTES", hide_short_help = true)]
    max_unzipped_size: Option<u64>,
    /// After how many syntax errors to give up [default: 1000000]
    #[arg(long, value_name = "N", hide_short_help = true)]
    max_syntax_errors: Option<u64>,
}

pub fn schema(name: &str) -> Result<&'static Schema, ifc_express::Error> {
    Schema::choose(AnyVersion::SCHEMAS, name)
}

fn with<T>(
    options: ReadOptions,
    value: Option<T>,
    set: fn(ReadOptions, T) -> ReadOptions,
) -> ReadOptions {
    value.into_iter().fold(options, set)
}

impl Input {
    pub fn options(&self) -> ReadOptions {
        let options = with(ReadOptions::new(), self.schema.map(Schema::name), ReadOptions::schema);
        let options = with(options, self.threads, ReadOptions::threads);
        let options = with(options, self.max_nesting, ReadOptions::max_nesting);
        let options = with(options, self.max_token_size, ReadOptions::max_token_size);
        let options = with(options, self.max_unzipped_size, ReadOptions::max_unzipped_size);
        with(options, self.max_syntax_errors, ReadOptions::max_syntax_errors)
    }
}

/// `-` is standard input. A failure does not name the file.
pub fn read(
    path: &Path,
    options: &ReadOptions,
    progress: &Progress,
) -> Result<Model<AnyVersion>, Failure> {
    let model = match path.as_os_str() == "-" {
        true => Model::read_with(progress.track(io::stdin()), options),
        false => File::open(path)
            .map_err(Into::into)
            .and_then(|it| Model::read_with(progress.track(it), options)),
    };
    model.map_err(Failure::of)
}

/// Reads the one file of a command that does not validate, and tells what could not be read.
pub fn read_one(path: &Path, options: &ReadOptions) -> Result<Model<AnyVersion>, Failure> {
    const SHOWN: usize = 10;
    let name = path.display().to_string();
    let model = read(path, options, &Progress::new(&[path])).map_err(|it| it.in_file(&name))?;
    let mut errors = model.read_findings();
    errors.retain(|it| it.severity == Severity::Error);
    let (mut stderr, name) = (anstream::stderr(), printable(&name));
    for finding in errors.iter().take(SHOWN) {
        let place = crate::report::place(&name, finding);
        _ = writeln!(stderr, "{ERROR}error[syntax]{ERROR:#}: {place}: {}", finding.message);
    }
    if errors.len() > SHOWN {
        _ = writeln!(stderr, "and {} more, which `ifc validate --all` lists", errors.len() - SHOWN);
    }
    Ok(model)
}
