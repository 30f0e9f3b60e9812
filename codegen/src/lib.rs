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
mod input;
mod model;
mod options;
mod outline;
mod resolve;
mod syntax;

pub use crate::{
    counts::Counts,
    diagnostic::Diagnostics,
    diff::Change,
    emit::escape_keyword,
    options::{Deprecation, Erratum, Options, Rename},
    outline::Topic,
};
use crate::{diagnostic::Diagnostic, input::Input};

/// A schema that has been parsed and resolved.
#[derive(Debug)]
pub struct Schema {
    input: Input,
    model: model::Schema,
    /// The warnings before they are rendered, with those of the schema that this one extends.
    all_warnings: Vec<Diagnostic>,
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
        Self::compile_with(path, text, errata, &Options::new(""))
    }

    /// [`compile`](Self::compile), without the [rules that `options` skips](Options::skipped_rules).
    ///
    /// # Errors
    ///
    /// As for `compile`, or if a skipped rule is not in the schema.
    pub fn compile_with(
        path: &str,
        text: impl AsRef<[u8]>,
        errata: &[Erratum],
        options: &Options,
    ) -> Result<Self, Diagnostics> {
        let input = Input { errata: errata.to_vec(), ..Input::default() };
        Self::of(input.with_text(path, text.as_ref()).with_options(options), &[])
    }

    /// This schema with the declarations of `text`, each added or in place of that of its name.
    ///
    /// If `text` has a `SCHEMA` around them, the result takes its name. An erratum that no longer
    /// matches lapses, and this schema's warnings are not repeated. Of `options`, it reads only the
    /// [skipped rules](Options::skipped_rules) and the [aliases](Options::aliases).
    ///
    /// # Errors
    ///
    /// As for [`compile_with`](Self::compile_with). They may point into either text.
    pub fn extend(
        &self,
        path: &str,
        text: impl AsRef<[u8]>,
        options: &Options,
    ) -> Result<Self, Diagnostics> {
        let mut input = self.input.clone().with_text(path, text.as_ref()).with_options(options);
        input.errata.iter_mut().for_each(|erratum| erratum.is_inherited = true);
        Self::of(input, &self.all_warnings)
    }

    fn of(input: Input, known: &[Diagnostic]) -> Result<Self, Diagnostics> {
        let report = |all: &[Diagnostic]| {
            let new = all.iter().filter(|diagnostic| !known.contains(diagnostic));
            Diagnostics::new(&input.texts, new.cloned().collect())
        };
        let (model, diagnostics) = with_large_stack(|| {
            let schemas = input.parse().map_err(|error| report(&[error]))?;
            let (mut model, diagnostics) = resolve::resolve(&schemas, &input);
            model.remarks = syntax::remarks(&schemas, &input.texts);
            Ok((model, diagnostics))
        })?;
        if diagnostics.iter().any(|diagnostic| diagnostic.is_error) {
            return Err(report(&diagnostics));
        }
        Ok(Self { warnings: report(&diagnostics), all_warnings: diagnostics, model, input })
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
        if options.skipped_rules.iter().all(|rule| self.input.skipped_rules.contains(rule)) {
            return with_large_stack(|| emit::emit(&self.model, options));
        }
        match Self::of(self.input.clone().with_options(options), &self.all_warnings) {
            Ok(schema) => schema.emit(options),
            // A skipped rule is not in the schema, and only the Rust compiler is left to say so.
            Err(errors) => {
                let text = format!("compile_error!({:?});\n", errors.to_string());
                vec![File { path: "mod.rs".to_owned(), text }]
            }
        }
    }

    /// The name of each inherited erratum that does not match, and why.
    #[doc(hidden)]
    pub fn lapsed_errata(&self) -> &[(String, String)] {
        &self.model.lapsed_errata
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

    /// Each entity and type, followed by its own attributes or its items.
    #[doc(hidden)]
    pub fn outline(&self) -> Vec<Topic> {
        outline::topics(&self.model)
    }

    /// For each entity, the names of its supertypes and then its own.
    #[doc(hidden)]
    pub fn lineages(&self) -> impl Iterator<Item = Vec<&str>> {
        self.model
            .entities
            .iter()
            .map(|entity| entity.lineage.iter().map(|&id| &*self.model[id].name).collect())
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
