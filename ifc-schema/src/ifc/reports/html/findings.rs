//! The headings of the groups, and their findings as data for `report.js`.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::summary::badge;
use crate::ifc::reports::{
    Reports,
    checked::{Entry, Examined},
    group::Group,
    words::{escaped, grouped, shortened},
};

/// How many findings a line of data has at most. The script parses a line without a pause.
const MOST_IN_LINE: usize = 500;

/// How many groups a browser lays out together, when they come near the view.
const MOST_IN_BATCH: usize = 100;

/// The script fills in the checks, and shows it.
const FILTERS: &str = r#"<div class="ifc-filters" role="search" hidden>
<input type="search" name="words" aria-label="Search the findings" placeholder="Name, GlobalId, #number or rule" autocomplete="off" spellcheck="false">
<select name="severity" aria-label="Severity"><option value="">All severities</option><option value="error">Errors</option><option value="warning">Warnings</option></select>
<select name="check" aria-label="Check"><option value="">All checks</option></select>
<button type="button" name="unfold">Expand all</button>
</div>
<noscript><p>Allow scripts in this file to see the findings of each group.</p></noscript>"#;

/// Each model that has findings, with its position and name.
fn models(reports: &Reports) -> impl Iterator<Item = (usize, &str, &Examined)> {
    reports.models.iter().enumerate().filter_map(|(position, model)| {
        let examined =
            model.outcome.as_ref().ok().filter(|examined| !examined.groups.is_empty())?;
        Some((position, &*model.name, examined))
    })
}

pub fn headings(reports: &Reports, out: &mut dyn Write) -> io::Result<()> {
    if models(reports).next().is_none() {
        return Ok(());
    }
    writeln!(out, r#"<section class="ifc-findings">"#)?;
    writeln!(out, r#"<header><h2>Findings</h2><p class="ifc-status" role="status"></p></header>"#)?;
    writeln!(out, "{FILTERS}")?;
    for (position, name, examined) in models(reports) {
        writeln!(out, r#"<section class="ifc-groups" data-model="{position}">"#)?;
        if reports.models.len() > 1 {
            writeln!(out, "<h3>{}</h3>", escaped(name))?;
        }
        for batch in examined.groups.chunks(MOST_IN_BATCH) {
            writeln!(out, r#"<div class="ifc-batch">"#)?;
            batch.iter().try_for_each(|group| heading(group, examined, out))?;
            writeln!(out, "</div>")?;
        }
        writeln!(out, "</section>")?;
    }
    writeln!(out, "</section>")
}

fn heading(group: &Group, examined: &Examined, out: &mut dyn Write) -> io::Result<()> {
    let (severity, check) =
        (group.severity.as_str(), escaped(&examined.tallies[group.check].title));
    let (title, sentence) = (escaped(&group.title), escaped(&group.sentence));
    let (badge, count) = (badge(severity, severity), grouped(group.members.len() as u64));
    let link = group.page.as_deref().map(|page| {
        format!(
            r#" · <a href="{}" target="_blank" rel="noopener noreferrer">Official page</a>"#,
            escaped(page)
        )
    });
    writeln!(
        out,
        r#"<details class="ifc-group" data-severity="{severity}" data-check="{check}"><summary>{badge}<span class="ifc-rule"><code>{title}</code> <span>{sentence}</span></span><span class="ifc-count">{count}</span></summary><p class="ifc-origin">{check}{}</p></details>"#,
        link.unwrap_or_default(),
    )
}

/// Calls `write` with each line. Groups are numbered in the order of their headings.
pub fn data(reports: &Reports, write: &mut dyn FnMut(&str) -> io::Result<()>) -> io::Result<()> {
    let groups = models(reports)
        .flat_map(|(_, _, examined)| examined.groups.iter().map(move |group| (examined, group)));
    for (number, (examined, group)) in groups.enumerate() {
        for members in group.members.chunks(MOST_IN_LINE) {
            let rows: Value =
                members.iter().map(|&member| row(examined.entry(member), group)).collect();
            // No text of a model can then end the element that holds the line.
            write(&format!(r#"{{"group":{number},"rows":{rows}}}"#).replace('<', r"\u003c"))?;
        }
    }
    Ok(())
}

/// A `Row` of the script. Numbers of instances are text, as JavaScript would round large ones.
fn row(entry: Entry<'_>, group: &Group) -> Value {
    let finding = &entry.finding;
    let instance = |number: u64, entity: Option<&str>, name: Option<&str>, id: Option<&str>| {
        json!([number.to_string(), entity, name, id])
    };
    let (name, id) =
        (finding.name.as_deref().map(shortened), finding.global_id.as_deref().map(shortened));
    let subject = finding
        .number
        .map(|number| instance(number, finding.entity.as_deref(), name.as_deref(), id.as_deref()));
    let product = entry.other_product().map(|product| {
        instance(
            product.number,
            Some(&product.entity),
            product.name.as_deref(),
            product.global_id.as_deref(),
        )
    });
    json!([
        subject,
        finding.line,
        finding.column,
        Some(&finding.message).filter(|&message| *message != group.sentence),
        finding.notes,
        entry.excerpt.map(|excerpt| &excerpt.text),
        entry.excerpt.is_none_or(|excerpt| excerpt.is_quoted),
        product,
    ])
}
