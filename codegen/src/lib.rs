//! Compiles EXPRESS (ISO 10303-11) schemas, rules included, to Rust.
//!
//! Data flows one way: `syntax` parses text, `resolve` makes a `model` of it, and `emit` writes
//! that as Rust, with sentences from `english`. The crate opens no file and knows no IFC name.
//!
//! In a build script, write what [`Schema::emit_module`] gives to a file in `OUT_DIR`, and
//! `include!` that in a crate that depends on `ifc-express-schema`.
//!
//! ```
//! use ifc_express_codegen::{Options, Schema};
//!
//! let text = "SCHEMA yard; ENTITY gate; width : REAL; WHERE wide : width > 0.0; END_ENTITY; END_SCHEMA;";
//! let schema = Schema::compile("yard.exp", text, &[])?;
//! assert_eq!(schema.counts().entity_rules, 1);
//!
//! let files = schema.emit(&Options::new("crate::yard"));
//! assert!(files.iter().any(|file| file.text.contains("pub fn wide(")));
//! # Ok::<(), ifc_express_codegen::Diagnostics>(())
//! ```

mod counts;
mod diagnostic;
mod diff;
mod emit;
mod english;
mod model;
mod options;
mod resolve;
mod syntax;

use crate::diagnostic::Diagnostic;
pub use crate::{
    counts::Counts,
    diagnostic::Diagnostics,
    diff::Change,
    emit::escape_keyword,
    options::{Deprecation, Erratum, Options, Rename},
};

/// A schema that has been parsed and resolved.
#[derive(Debug)]
pub struct Schema {
    model: model::Schema,
    warnings: Diagnostics,
}

/// One file of generated Rust.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct File {
    /// Relative to the folder of the schema's module, with `/` between folders.
    pub path: String,
    /// The formatted source.
    pub text: String,
}

impl Schema {
    /// Parses and resolves `text`, which may be UTF-8, UTF-16 or Latin-1. Messages call it `path`.
    ///
    /// # Errors
    ///
    /// The first syntax error, or else every fault that the resolver finds.
    pub fn compile(
        path: &str,
        text: impl AsRef<[u8]>,
        errata: &[Erratum],
    ) -> Result<Self, Diagnostics> {
        let text = &syntax::decode(text.as_ref());
        let report = |all: Vec<Diagnostic>| Diagnostics::new(path, text, all);
        with_large_stack(|| {
            let schemas = syntax::parse(text).map_err(|it| report(vec![it]))?;
            let (model, diagnostics) = resolve::resolve(&schemas, text, errata);
            if diagnostics.iter().any(|it| it.is_error) {
                return Err(report(diagnostics));
            }
            Ok(Self { model, warnings: report(diagnostics) })
        })
    }

    /// The name after `SCHEMA`.
    pub fn name(&self) -> &str {
        &self.model.name
    }

    /// What is legal but suspect, such as a type string that names nothing.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// Writes the schema as the files of one Rust module. The same input gives the same files.
    pub fn emit(&self, options: &Options) -> Vec<File> {
        with_large_stack(|| emit::emit(&self.model, options))
    }

    /// Writes the schema as one `pub mod`, for a build script's crate to `include!`.
    ///
    /// The module is named by the last part of [`Options::module`], and must be included there.
    pub fn emit_module(&self, options: &Options) -> String {
        emit::inline(&self.emit(options), &options.module)
    }

    /// Writes views of what this schema and a `newer` one share, as the files of one Rust module.
    pub fn emit_common(&self, newer: &Schema, renames: &[Rename], options: &Options) -> Vec<File> {
        emit::common(&self.model, &newer.model, renames, options)
    }

    /// How a `newer` schema differs from this one, in the alphabetical order of the items.
    pub fn diff(&self, newer: &Schema) -> Vec<Change> {
        with_large_stack(|| diff::diff(&self.model, &newer.model))
    }

    /// The plain Rust type that holds the values of a defined type: `f64`, `i64`, `bool`, `Logical`,
    /// `String`, or else `OwnedValue`. `None` if there is no such defined type.
    #[doc(hidden)]
    pub fn field_type(&self, name: &str) -> Option<&'static str> {
        use model::Shape;
        Some(match self.model.shape(&self.model.find(name)?.into()) {
            Shape::Entity(_) | Shape::Select(..) | Shape::Enumeration(..) => return None,
            Shape::Real | Shape::Number => "f64",
            Shape::Integer => "i64",
            Shape::Boolean => "bool",
            Shape::Logical => "Logical",
            Shape::String => "String",
            _ => "OwnedValue",
        })
    }

    /// Whether it declares this entity or type and, unless that is empty, its attribute or item `member`.
    #[doc(hidden)]
    pub fn declares(&self, name: &str, member: &str) -> bool {
        self.model.declares(name, member)
    }

    /// For each entity, the names of its supertypes and then its own.
    #[doc(hidden)]
    pub fn lineages(&self) -> impl Iterator<Item = Vec<&str>> {
        self.model
            .entities
            .iter()
            .map(|it| it.lineage.iter().map(|&it| &*self.model[it].name).collect())
    }

    /// The name that [`emit`](Self::emit) gives the type that stands for the schema.
    pub fn marker(&self, options: &Options) -> String {
        emit::marker(&self.model, options)
    }

    /// How many declarations of each kind the schema has.
    pub fn counts(&self) -> Counts {
        Counts::of(&self.model)
    }
}

/// Every stage recurses over expressions. Their depth is bounded, and this stack holds the bound.
fn with_large_stack<T: Send>(job: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(512 << 20).spawn_scoped(scope, job);
        let result = thread.expect("the system gives the compiler a thread").join();
        result.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
