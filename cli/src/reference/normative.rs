//! The page of a normative rule.

use std::io::{self, Write};

use ifc_express::normative::Rule;
use serde::Serialize;

use super::text::filled;
use crate::output::BOLD;

/// It is also the JSON, which `docs/normative.md` explains.
#[derive(Serialize)]
pub struct RulePage {
    name: &'static str,
    kind: &'static str,
    title: &'static str,
    summary: &'static str,
    category: &'static str,
    severity: &'static str,
    versions: &'static [&'static str],
    erratum: Option<Erratum>,
    difference: Option<&'static str>,
}

#[derive(Serialize)]
struct Erratum {
    name: &'static str,
    reason: &'static str,
}

impl RulePage {
    pub fn of(rule: &Rule) -> Self {
        Self {
            name: rule.code,
            kind: "normative rule",
            title: rule.title,
            summary: rule.sentence,
            category: rule.category.as_str(),
            severity: rule.severity().as_str(),
            versions: rule.versions,
            erratum: rule
                .erratum
                .as_ref()
                .map(|erratum| Erratum { name: erratum.name, reason: erratum.reason }),
            difference: rule.difference,
        }
    }

    pub fn print(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(
            out,
            "{BOLD}{}{BOLD:#}: {} of buildingSMART's Validation Service",
            self.name, self.kind
        )?;
        let erratum = self.erratum.as_ref().map(|Erratum { name, reason }| {
            format!("The service rejects some models that are right, and here they get a warning with the erratum {name}: {reason}.")
        });
        let sections = [
            (self.title, Some(self.summary.to_owned())),
            ("Severity", Some(format!("{} ({})", self.severity, self.category))),
            ("Versions", Some(self.versions.join(", "))),
            ("Erratum", erratum),
            ("Where the service differs", self.difference.map(str::to_owned)),
        ];
        for (title, text) in sections {
            if let Some(text) = text {
                writeln!(
                    out,
                    "\n{BOLD}{title}{BOLD:#}\n{}",
                    filled(2, 0, text.split(' ')).join("\n")
                )?;
            }
        }
        Ok(())
    }
}
