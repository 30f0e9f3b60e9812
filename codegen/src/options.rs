//! What a caller tells the compiler besides the schema's text.

use std::collections::BTreeMap;

/// A defect of a published schema that makes a rule fail on a right model.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Erratum {
    /// What findings call it.
    pub name: String,
    /// The rule that fails, as `Entity.Label`.
    pub rule: String,
    /// The declaration that has the defect.
    pub declaration: String,
    /// Text that the declaration holds as long as it has the defect.
    pub defect: String,
    /// What is wrong, for people.
    pub reason: String,
    /// An EXPRESS expression on `SELF` that is `TRUE` where the corrected rule holds.
    pub condition: String,
    /// Whether it was written for another schema. If it does not match, it lapses without an error.
    pub is_inherited: bool,
}

/// Something that may be imported but should not be exported.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Deprecation {
    /// An entity or a type.
    pub declaration: String,
    /// Its attribute or item, or empty for the whole of it.
    pub member: String,
    /// What to use instead, or empty.
    pub replacement: String,
}

impl Deprecation {
    /// Of `Declaration`, or of `Declaration.Member`.
    pub fn new(name: &str, replacement: impl Into<String>) -> Self {
        let (declaration, member) = name.split_once('.').unwrap_or((name, ""));
        Self {
            declaration: declaration.to_owned(),
            member: member.to_owned(),
            replacement: replacement.into(),
        }
    }
}

/// An entity or an attribute that a newer schema has under another name.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rename {
    /// For an attribute, its entity, as the newer schema names it.
    pub entity: Option<String>,
    /// The name in the older schema.
    pub old: String,
    /// The name in the newer one.
    pub new: String,
}

impl Rename {
    /// Of `Entity`, or of `Entity.Attribute`.
    pub fn new(old: &str, new: impl Into<String>) -> Self {
        let (entity, old) = old
            .split_once('.')
            .map_or((None, old), |(entity, name)| (Some(entity.to_owned()), name));
        Self { entity, old: old.to_owned(), new: new.into() }
    }
}

/// How to write a schema as Rust.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The path of the module that the files make up, such as `crate::ifc4`.
    pub module: String,
    /// The name of the type that stands for the schema. By default it follows the schema's name.
    pub marker: Option<String>,
    /// Other names by which files call this schema.
    pub aliases: Vec<String>,
    /// The names of withdrawn schemas to which this one is the nearest.
    pub withdrawn: Vec<String>,
    /// The address of a declaration's page, with `{Name}` or `{name}` (lower case) in it.
    pub page: Option<String>,
    /// If [`page`](Self::page) has `{part}` in it: the part of the schema that each declaration is in.
    pub page_parts: BTreeMap<String, String>,
    /// What things mean, in plain text. The key is `Declaration`, or `Declaration.Member` for an
    /// attribute, an item or a rule, in any letter case. A remark in the schema goes before these.
    pub summaries: BTreeMap<String, String>,
    /// Other words by which rustdoc and editors find a declaration, by its name.
    pub search_aliases: BTreeMap<String, Vec<String>>,
    /// The namespace of the schema's ifcXML. Without one, that format is not written.
    pub xml_namespace: Option<String>,
    /// Lines for the module's documentation, such as whose schema this is.
    pub credit: Vec<String>,
    /// The name of the version that `changes` start from.
    pub previous: Option<String>,
    /// What [`Schema::diff`](crate::Schema::diff) gives, for the change log of each item.
    pub changes: Vec<crate::Change>,
    /// Further sections for the documentation of a declaration, by its name: a title and Markdown.
    pub sections: BTreeMap<String, Vec<(String, String)>>,
    /// What is deprecated.
    pub deprecations: Vec<Deprecation>,
    /// The Cargo feature that entity and global rules are behind.
    pub rules_feature: Option<String>,
    /// The defined type that holds the 22 characters of a compressed GUID.
    pub guid_type: Option<String>,
    /// Words for the sentences of rules. The key is the name of a function, and the text says what
    /// it demands or gives, with `{1}` for its first argument. Or the key is a path of attributes,
    /// such as `IsTypedBy[1].RelatingType`, and the text says what that is.
    pub meanings: BTreeMap<String, String>,
    /// The rules to leave untranslated, as `Entity.Label` in any letter case. The validator reports
    /// them as unevaluated. A function or an `Entity.DerivedAttribute` may stand here too.
    ///
    /// If one has an error, give these options to [`Schema::compile_with`](crate::Schema::compile_with).
    pub skipped_rules: Vec<String>,
    /// For [`Schema::emit_common`](crate::Schema::emit_common): what a version before both calls
    /// otherwise, so that the views read its models too.
    pub older_names: Vec<Rename>,
}

impl Options {
    /// The defaults, for the module at the path `module`.
    pub fn new(module: impl Into<String>) -> Self {
        Self {
            module: module.into(),
            marker: None,
            aliases: Vec::new(),
            withdrawn: Vec::new(),
            page: None,
            page_parts: BTreeMap::new(),
            summaries: BTreeMap::new(),
            search_aliases: BTreeMap::new(),
            xml_namespace: None,
            credit: Vec::new(),
            previous: None,
            changes: Vec::new(),
            sections: BTreeMap::new(),
            deprecations: Vec::new(),
            rules_feature: None,
            guid_type: None,
            meanings: BTreeMap::new(),
            skipped_rules: Vec::new(),
            older_names: Vec::new(),
        }
    }
}
