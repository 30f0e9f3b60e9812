//! All that a schema is compiled from. It is kept, so that the schema can be extended.

use crate::{
    Erratum, Options,
    diagnostic::{Diagnostic, Texts},
    syntax::{self, ast},
};

#[derive(Clone, Debug, Default)]
pub struct Input {
    /// The schema's text, and then each that extends it.
    pub texts: Texts,
    pub errata: Vec<Erratum>,
    pub skipped_rules: Vec<String>,
    pub aliases: Vec<String>,
}

impl Input {
    pub fn with_text(self, path: &str, bytes: &[u8]) -> Self {
        Self { texts: self.texts.with(path, &syntax::decode(bytes)), ..self }
    }

    pub fn with_options(mut self, options: &Options) -> Self {
        self.skipped_rules.extend_from_slice(&options.skipped_rules);
        self.aliases.extend_from_slice(&options.aliases);
        self
    }

    pub fn parse(&self) -> Result<Vec<ast::Schema>, Diagnostic> {
        let mut files =
            self.texts.spans().map(|file| syntax::parse(self.texts.at(file), file.start));
        let mut schemas = files.next().expect("a schema has a text")?;
        for parts in files {
            syntax::merge(&mut schemas, parts?, &self.aliases);
        }
        Ok(schemas)
    }
}
