//! What the user has chosen in the page's form.

use ifc_express::{
    Encoding, ReadOptions,
    check::{Checks, Concepts, Deprecated, Properties},
    ids::Ids,
    normative::Normative,
    psets,
};
use serde::Deserialize;

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Settings {
    checks: Vec<Check>,
    strict: bool,
    schema: Option<String>,
    encoding: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Check {
    Schema,
    Deprecated,
    Properties,
    Concepts,
    Normative,
}

impl Settings {
    pub fn options(&self) -> Result<ReadOptions, String> {
        let mut options = ReadOptions::new();
        if let Some(schema) = &self.schema {
            options = options.schema(schema);
        }
        if let Some(name) = &self.encoding {
            options = options.encoding(name.parse::<Encoding>().map_err(|why| why.to_string())?);
        }
        Ok(options)
    }

    pub fn has_schema_check(&self) -> bool {
        self.checks.contains(&Check::Schema)
    }

    /// In the order of `ifc validate`, so that the reports are the same.
    pub fn checks<'d>(&self, demands: &'d [Ids]) -> Checks<'d> {
        let mut checks = Checks::new().strict(self.strict);
        if self.checks.contains(&Check::Deprecated) {
            checks = checks.with(Deprecated::new());
        }
        if self.checks.contains(&Check::Properties) {
            checks = checks.with(Properties::new(psets::templates));
        }
        if self.checks.contains(&Check::Concepts) {
            checks = checks.with(Concepts::new());
        }
        if self.checks.contains(&Check::Normative) {
            checks = checks.with(Normative::new(psets::templates));
        }
        demands.iter().fold(checks, Checks::with)
    }
}
