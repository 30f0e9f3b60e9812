//! How to read a model.

use crate::{
    Error, Limit,
    base::encoding::Encoding,
    data::{
        schema::{self, Schema},
        store::Store,
    },
};

/// How to read a model. The limits lie well above what real files need.
///
/// ```
/// let options = ifc_express_schema::ReadOptions::new().schema("IFC4").threads(1);
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct ReadOptions {
    pub(crate) schema: Option<String>,
    pub(crate) allows_unknown_schema: bool,
    pub(crate) encoding: Option<Encoding>,
    pub(crate) threads: usize,
    pub(crate) chunk_size: usize,
    pub(crate) max_nesting: u32,
    pub(crate) max_token_size: u64,
    pub(crate) max_unzipped_size: u64,
    pub(crate) max_syntax_errors: u64,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            schema: None,
            allows_unknown_schema: false,
            encoding: None,
            threads: 0,
            chunk_size: 256 << 10,
            max_nesting: 32,
            max_token_size: 256 << 20,
            max_unzipped_size: 8 << 30,
            max_syntax_errors: 1_000_000,
        }
    }
}

impl ReadOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the file as one of this schema, whatever its header says.
    pub fn schema(self, name: impl Into<String>) -> Self {
        Self { schema: Some(name.into()), ..self }
    }

    /// Reads a file of an unknown schema without one, instead of refusing it.
    pub fn allow_unknown_schema(self, allow: bool) -> Self {
        Self { allows_unknown_schema: allow, ..self }
    }

    /// Reads text in this encoding: raw bytes, and those that are written as `\X\` or `\S\`.
    ///
    /// It counts for more than an XML declaration, and for less than a byte order mark or a page
    /// that a string declares. Without it, raw bytes are UTF-8 or else Windows-1252.
    pub fn encoding(self, encoding: Encoding) -> Self {
        Self { encoding: Some(encoding), ..self }
    }

    /// How many threads read the model, and later validate and write it. The default, 0, is one
    /// for each core. Without the `threads` feature, it is always one.
    pub fn threads(self, count: usize) -> Self {
        Self { threads: count, ..self }
    }

    /// How deep lists may be nested: 32 by default, and never more than 200.
    pub fn max_nesting(self, levels: u32) -> Self {
        Self { max_nesting: levels.min(200), ..self }
    }

    /// How long a string, number, name or comment may be: 256 MiB by default.
    pub fn max_token_size(self, bytes: u64) -> Self {
        Self { max_token_size: bytes, ..self }
    }

    /// How large the model in an archive may be: 8 GiB by default.
    pub fn max_unzipped_size(self, bytes: u64) -> Self {
        Self { max_unzipped_size: bytes, ..self }
    }

    /// After how many syntax errors the reader gives up: a million by default.
    pub fn max_syntax_errors(self, count: u64) -> Self {
        Self { max_syntax_errors: count, ..self }
    }

    /// How many bytes a thread takes at a time. It changes no result, which tests show.
    #[doc(hidden)]
    pub fn chunk_size(self, bytes: usize) -> Self {
        Self { chunk_size: bytes, ..self }
    }

    /// Which of `schemas` a file is read as, if its header has this name.
    pub(crate) fn choose(
        &self,
        schemas: &[&'static Schema],
        named: Option<&str>,
    ) -> Result<&'static Schema, Error> {
        match (&self.schema, schemas, named) {
            (Some(name), ..) => Schema::choose(schemas, name),
            (_, &[only], None) => Ok(only),
            (_, [], _) | (.., None) => Ok(&schema::NONE),
            (.., Some(name)) => match Schema::choose(schemas, name) {
                Err(_) if self.allows_unknown_schema => Ok(&schema::NONE),
                found => found,
            },
        }
    }

    pub(crate) fn limit(&self, limit: Limit) -> u64 {
        match limit {
            Limit::Nesting => self.max_nesting.into(),
            Limit::TokenSize => self.max_token_size,
            Limit::UnzippedSize => self.max_unzipped_size,
            Limit::SyntaxErrors => self.max_syntax_errors,
            Limit::Capacity => Store::CAPACITY as u64,
        }
    }
}
