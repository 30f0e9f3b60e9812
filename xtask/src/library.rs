//! The manifest and the root of the `generated` crate.

use crate::{
    manifest::{Manifest, Version},
    output::NOTICE,
};

/// What users need of the runtime.
pub const EXPORTS: &str = "\
pub use ifc_express_schema::{
    Aggregate, AnyEntity, Array, Bag, Binary, BinaryRef, Complex, Concrete, Encoding, Entity,
    Error, Finding, FindingKind, Format, GlobalId, HasRules, Header, Id, Instance, InvalidText,
    Iter, Limit, List, Logical, MemberOf, Model, NoSchema, Number, OwnedValue, ReadOptions, Report,
    Select, Set, Severity, SharedView, SingleVersion, SubtypeOf, Typed, Value, Version, check,
    graph, migrate, openings, printable, properties, schema,
};
#[doc(hidden)]
pub use ifc_express_schema::{express, spelling_distance};";

pub fn cargo_toml(manifest: &Manifest) -> String {
    let each =
        |text: fn(&Version) -> String| manifest.versions.iter().map(text).collect::<String>();
    let defaults =
        each(
            |version| {
                if version.default { format!("{:?}, ", version.module) } else { String::new() }
            },
        );
    let all = each(|version| format!("{:?}, ", version.module));
    let (all, versions) =
        (all.trim_end_matches(", "), each(|version| format!("{} = []\n", version.module)));
    let if_common = |text: &'static str| if manifest.common.is_some() { text } else { "" };
    let (common, common_feature) = (
        if_common("\"common\", "),
        if_common("# Views that read a model of any version.\ncommon = []\n"),
    );
    format!(
        r#"# {NOTICE}

[package]
name = "ifc-express"
description = "Read, check, edit and write IFC building models, with a type for every entity and native code for every rule"
keywords = ["ifc", "bim", "express", "step", "validation"]
categories = ["parser-implementations", "data-structures"]
readme.workspace = true
version.workspace = true
edition.workspace = true
rust-version.workspace = true
license.workspace = true

# The tests crate runs the examples of the guide, which spares reading all of this crate once more.
[lib]
doctest = false
test = false

[package.metadata.docs.rs]
all-features = true

[features]
default = [{defaults}{common}"rules", "threads", "xml", "zip"]
all-versions = [{all}]
{versions}{common_feature}# What differs between two models.
compare = ["ifc-express-schema/compare"]
# What each declaration means, and the concept usage of entities, as data.
descriptions = []
# Authoring, extracting, removing and merging.
editing = ["ifc-express-schema/editing", "compare"]
# Information Delivery Specifications.
ids = ["ifc-express-schema/ids", "pset-templates"]
# The rules of buildingSMART's Validation Service.
normative = ["ifc-express-schema/normative", "pset-templates"]
# The definitions of the official property sets and, with `psets`, a struct for each.
pset-templates = []
psets = ["pset-templates"]
# Selectors, and tables in CSV.
query = ["ifc-express-schema/query", "pset-templates"]
# Regular expressions in mvdXML.
regex = ["ifc-express-schema/regex"]
# Reports in HTML, BCF, SARIF and CSV.
reports = ["ifc-express-schema/reports", "zip"]
# The rules of entities and the global rules, and with them `Model::validate`.
rules = []
serde = ["ifc-express-schema/serde"]
threads = ["ifc-express-schema/threads"]
# Names in natural languages.
translations = []
xml = ["ifc-express-schema/xml"]
zip = ["ifc-express-schema/zip"]

[dependencies]
ifc-express-schema.workspace = true

[lints]
workspace = true
"#
    )
}

pub fn psets_rs(versions: &[&Version], credit: &[String]) -> String {
    let each = |text: &dyn Fn(&str, String) -> String| {
        versions.iter().map(|version| text(&version.module, version.marker())).collect::<String>()
    };
    let modules = each(&|module, _| format!("#[cfg(feature = {module:?})]\npub mod {module};\n"));
    let rows = each(&|module, marker| {
        format!(
            "        #[cfg(feature = {module:?})]\n        (<crate::{module}::{marker} as crate::SingleVersion>::SCHEMA, {module}::TEMPLATES),\n"
        )
    });
    let credit = credit.join("\n//!\n//! ");
    format!(
        "// {NOTICE}

//! The official property sets and quantity sets of each version.
//!
//! {credit}

{modules}
use crate::{{Model, Report, properties::SetTemplate, schema::Schema}};

/// The definitions of the sets of a version.
pub fn templates(schema: &Schema) -> &'static [SetTemplate] {{
    let all: &[(&Schema, &[SetTemplate])] = &[
{rows}    ];
    all.iter().find(|it| it.0 == schema).map_or(&[], |it| it.1)
}}

/// [`Model::check_properties`] with the definitions of the model's version.
pub fn check<V>(model: &Model<V>) -> Report {{
    model.check_properties(model.schema().map_or(&[], templates))
}}
"
    )
}

pub fn psets_version_rs(schema: &str) -> String {
    format!(
        "//! The sets of {schema}. The `psets` feature gives a struct for each.

#![allow(clippy::enum_variant_names, reason = \"the names are the definitions'\")]

#[cfg(feature = \"psets\")]
mod structs;
mod templates;

#[cfg(feature = \"psets\")]
pub use self::structs::*;
pub use self::templates::TEMPLATES;
"
    )
}

pub fn lib_rs(manifest: &Manifest) -> String {
    let versions: Vec<&Version> = manifest.versions.iter().collect();
    let schema = |version: &&Version| {
        format!(
            "        #[cfg(feature = {:?})]\n        {}::{}::SCHEMA,\n",
            version.module,
            version.module,
            version.marker()
        )
    };
    let schemas: String = versions.iter().map(schema).collect();
    let mut names: Vec<&str> = versions.iter().map(|version| &*version.module).collect();
    names.extend(manifest.common.as_ref().map(|_| "common"));
    names.push("ext");
    names
        .extend(manifest.versions.iter().any(|version| version.psets.is_some()).then_some("psets"));
    names.sort_unstable();
    let module = |name: &&str| match *name {
        "ext" => "mod ext;\n".to_owned(),
        "psets" => {
            "#[cfg(feature = \"pset-templates\")]\n#[rustfmt::skip]\npub mod psets;\n".to_owned()
        }
        name => format!("#[cfg(feature = {name:?})]\n#[rustfmt::skip]\npub mod {name};\n"),
    };
    let modules: String = names.iter().map(module).collect();
    format!(
        r#"// {NOTICE}

#![doc = include_str!("ext/guide.md")]

{modules}
#[cfg(feature = "compare")]
pub use ifc_express_schema::compare;
#[cfg(feature = "ids")]
pub use ifc_express_schema::ids;
#[cfg(feature = "xml")]
pub use ifc_express_schema::mvd;
#[cfg(feature = "normative")]
pub use ifc_express_schema::normative;
#[cfg(feature = "query")]
pub use ifc_express_schema::query;
#[cfg(feature = "reports")]
pub use ifc_express_schema::reports;
{EXPORTS}

#[cfg(feature = "editing")]
pub use ifc_express_schema::{{author, merge}};

#[cfg(feature = "descriptions")]
pub use self::ext::descriptions;
#[cfg(feature = "translations")]
pub use self::ext::translations;

/// Stands for all versions whose features are on. A file's header says which it is of.
#[derive(Clone, Copy, Debug)]
pub enum AnyVersion {{}}

impl Version for AnyVersion {{
    const SCHEMAS: &'static [&'static schema::Schema] = &[
{schemas}    ];
}}

#[cfg(feature = "rules")]
impl HasRules for AnyVersion {{}}
"#
    )
}
