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
    /// Lines for the module's documentation, such as whose schema this is.
    pub credit: Vec<String>,
    /// The Cargo feature that entity and global rules are behind.
    pub rules_feature: Option<String>,
    /// The defined type that holds the 22 characters of a compressed GUID.
    pub guid_type: Option<String>,
    /// Words for the sentences of rules. The key is the name of a function, and the text says what
    /// it demands or gives, with `{1}` for its first argument. Or the key is a path of attributes,
    /// such as `IsTypedBy[1].RelatingType`, and the text says what that is.
    pub meanings: BTreeMap<String, String>,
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
            credit: Vec::new(),
            rules_feature: None,
            guid_type: None,
            meanings: BTreeMap::new(),
        }
    }
}
