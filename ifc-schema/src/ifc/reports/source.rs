//! The file that a model is read from.

use std::io::{self, Read, Seek, SeekFrom};

use sha2::{Digest, Sha256};

use super::{
    checked::{CheckedModel, Examined, Fingerprint},
    excerpt::{Excerpts, ReadSeek},
};
use crate::{Encoding, HasRules, Model, ReadOptions, Report, check::Checks};

/// The file of a model that is to be in a report. Read the model through it, so that it learns the
/// file's size and SHA-256, and then call [`validate`](Self::validate) or [`check`](Self::check).
#[derive(Debug)]
pub struct Source<R> {
    name: String,
    input: R,
    size: u64,
    hash: Sha256,
    encoding: Option<Encoding>,
    /// `None` if it can be read only once.
    rewind: Option<Rewind<R>>,
}

#[derive(Debug)]
struct Rewind<R> {
    start: u64,
    as_seekable: fn(&mut R) -> &mut dyn ReadSeek,
}

impl<R: Read + Seek> Source<R> {
    /// A file, or bytes in a `Cursor`. If there are findings, it is read a second time to quote
    /// their lines. Reports call it `name`, which SARIF takes for its path.
    pub fn new(name: impl Into<String>, mut input: R) -> Self {
        // A named pipe is a file too, but has no position.
        let start = input.stream_position().ok();
        let rewind = start.map(|start| Rewind::<R> { start, as_seekable: |input| input });
        Self { rewind, ..Self::stream(name, input) }
    }
}

impl<R: Read> Source<R> {
    /// What can be read only once, such as standard input. Reports then show the instance of a
    /// finding as the model holds it, in place of its line.
    pub fn stream(name: impl Into<String>, input: R) -> Self {
        let hash = Sha256::new();
        Self { name: name.into(), input, size: 0, hash, encoding: None, rewind: None }
    }

    /// The same for a model that is read with these options, so that lines are quoted in the
    /// encoding that they name.
    #[must_use]
    pub fn with_options(self, options: &ReadOptions) -> Self {
        Self { encoding: options.encoding, ..self }
    }

    /// Runs [`Model::validate_with`] on the model that was read from this source.
    pub fn validate<V: HasRules>(self, model: &Model<V>, checks: &Checks<'_>) -> CheckedModel {
        self.examine(model, model.validate_with(checks), checks, true)
    }

    /// Runs [`Model::check_with`], which leaves out the checks of the schema.
    pub fn check<V>(self, model: &Model<V>, checks: &Checks<'_>) -> CheckedModel {
        self.examine(model, model.check_with(checks), checks, false)
    }

    fn examine<V>(
        mut self,
        model: &Model<V>,
        report: Report,
        checks: &Checks<'_>,
        has_schema_checks: bool,
    ) -> CheckedModel {
        // A reader may stop at the end of the model, and the file may go on.
        let is_whole = io::copy(&mut self, &mut io::sink()).is_ok();
        let sha256 = self.hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect();
        let file = is_whole.then_some(Fingerprint { size: self.size, sha256 });

        let text = self.rewind.and_then(|Rewind { start, as_seekable }| {
            let input = as_seekable(&mut self.input);
            input.seek(SeekFrom::Start(start)).is_ok().then_some(input)
        });
        let excerpts = Excerpts::of(&report, model.scope(), text, self.encoding);
        let examined = Examined::new(model.scope(), report, checks, has_schema_checks, excerpts);
        CheckedModel { name: self.name, outcome: Ok(Examined { file, ..examined }) }
    }
}

impl<R: Read> Read for Source<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        self.size += count as u64;
        self.hash.update(&buffer[..count]);
        Ok(count)
    }
}
