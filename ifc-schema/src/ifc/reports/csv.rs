//! A table with a row for each finding.

use std::io::{self, Write};

use super::{Reports, checked::Entry};
use crate::base::csv::csv_text;

const COLUMNS: [&str; 19] = [
    "file",
    "severity",
    "kind",
    "rule",
    "line",
    "column",
    "id",
    "entity",
    "name",
    "global_id",
    "attribute",
    "message",
    "notes",
    "product_entity",
    "product_name",
    "product_global_id",
    "excerpt",
    "erratum",
    "page",
];

pub fn write(reports: &Reports, out: &mut dyn Write) -> io::Result<()> {
    // Without the byte order mark, Excel takes the file for one in the system's code page.
    write!(out, "\u{FEFF}{}\r\n", COLUMNS.join(","))?;
    for model in &reports.models {
        match &model.outcome {
            Ok(examined) => {
                for position in 0..examined.report.rows.len() {
                    write!(out, "{}\r\n", row(&model.name, examined.entry(position)).join(","))?;
                }
            }
            Err(reason) => {
                let cells = COLUMNS.map(|column| match column {
                    "file" => csv_text(&model.name),
                    "severity" => csv_text("error"),
                    "kind" => csv_text("unreadable"),
                    "message" => csv_text(reason),
                    _ => String::new(),
                });
                write!(out, "{}\r\n", cells.join(","))?;
            }
        }
    }
    Ok(())
}

fn row(file: &str, Entry { finding, excerpt, product }: Entry<'_>) -> [String; COLUMNS.len()] {
    let text = |text: Option<&str>| text.map(csv_text).unwrap_or_default();
    let number = |number: Option<u64>| number.map(|number| number.to_string()).unwrap_or_default();
    [
        csv_text(file),
        csv_text(finding.severity.as_str()),
        csv_text(finding.kind.as_str()),
        text(finding.rule.as_deref()),
        number(finding.line.map(u64::from)),
        number(finding.column.map(u64::from)),
        number(finding.number),
        text(finding.entity.as_deref()),
        text(finding.name.as_deref()),
        text(finding.global_id.as_deref()),
        text(finding.attribute),
        csv_text(&finding.message),
        text((!finding.notes.is_empty()).then(|| finding.notes.join("\n")).as_deref()),
        text(product.map(|product| &*product.entity)),
        text(product.and_then(|product| product.name.as_deref())),
        text(product.and_then(|product| product.global_id.as_deref())),
        text(excerpt.map(|excerpt| &*excerpt.text)),
        text(finding.erratum),
        text(finding.page.as_deref()),
    ]
}
