//! The options that say how to read a model, and the reading.

use std::{fs::File, io, path::Path};

use clap::Args;
use ifc_express::{
    AnyVersion, Encoding, Finding, Model, ReadOptions, Severity, Version, printable, schema::Schema,
};

use crate::{
    failure::Failure,
    output::{self, ERROR, WARNING, tell},
    progress::Progress,
};

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub struct Input {
    /// Read as this schema, whatever the header says
    #[arg(long, value_name = "NAME", value_parser = schema)]
    schema: Option<&'static Schema>,
    /// The code page of the file's text, such as windows-1251, gbk or shift_jis [default: UTF-8, or else windows-1252]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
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
    pub fn threads(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        self.threads.filter(|&count| count > 0).unwrap_or_else(cores).min(1024)
    }

    pub fn options(&self) -> ReadOptions {
        let options = with(ReadOptions::new(), self.schema.map(Schema::name), ReadOptions::schema);
        let options = with(options, self.encoding, ReadOptions::encoding);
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
            .and_then(|file| Model::read_with(progress.track(file), options)),
    };
    model.map_err(Failure::of)
}

/// Reads a file for a command that answers from it, and says if the answer can only be partial.
pub fn read_one(path: &Path, options: &ReadOptions) -> Result<Model<AnyVersion>, Failure> {
    let model = read_with_notices(path, options)?;
    if model.has_gaps() {
        warn_of_gaps(path, "the answer is partial");
    }
    Ok(model)
}

pub fn warn_of_gaps(path: &Path, consequence: &str) {
    let name = path.display();
    output::warn(&format!(
        "{name}: the file could not be read as one whole model, so {consequence}"
    ));
}

/// Reads a file for a command that does not validate, and tells what could not be read.
pub fn read_with_notices(path: &Path, options: &ReadOptions) -> Result<Model<AnyVersion>, Failure> {
    const SHOWN: usize = 10;
    let name = path.display().to_string();
    let model =
        read(path, options, &Progress::new(&[path])).map_err(|failure| failure.in_file(&name))?;
    let (errors, warnings): (Vec<Finding>, Vec<Finding>) =
        model.read_findings().into_iter().partition(|finding| finding.severity == Severity::Error);
    let name = printable(&name);
    let place = |finding: &Finding| crate::report::place(&name, finding);
    for error in errors.iter().take(SHOWN) {
        tell(format_args!("{ERROR}error[syntax]{ERROR:#}: {}: {}", place(error), error.message));
    }
    if errors.len() > SHOWN {
        tell(format_args!("and {} more, which `ifc validate --all` lists", errors.len() - SHOWN));
    }
    // The reader adds advice to a warning only where it may have guessed wrong.
    for warning in warnings.iter().filter(|warning| !warning.notes.is_empty()) {
        let (place, message, advice) = (place(warning), &warning.message, warning.notes.join("; "));
        tell(format_args!("{WARNING}warning[syntax]{WARNING:#}: {place}: {message}; {advice}"));
    }
    Ok(model)
}
