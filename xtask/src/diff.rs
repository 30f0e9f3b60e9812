//! `cargo xtask diff`.

use std::io::Write;

use anyhow::Result;
use clap::ValueEnum;
use ifc_express_codegen::{Change, Schema};
use serde_json::json;

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Text,
    Markdown,
    Json,
}

pub fn print(old: &Schema, new: &Schema, changes: &[Change], format: Format) -> Result<()> {
    let count = |what: &str, how: &str| {
        changes.iter().filter(|change| (change.what, change.how) == (what, how)).count()
    };
    let totals = [("entities", "entity"), ("types", "type"), ("functions", "function")].map(
        |(noun, what)| {
            format!("{noun}: {} added, {} removed", count(what, "added"), count(what, "removed"))
        },
    );
    let (title, totals) = (format!("{} to {}", old.name(), new.name()), totals.join("; "));
    let (mut text, [heading, bullet, breaking]) = match format {
        Format::Json => {
            return write(&format!(
                "{}\n",
                json!({"old": old.name(), "new": new.name(), "changes": changes.iter().map(to_json).collect::<Vec<_>>()})
            ));
        }
        Format::Text => (format!("{title}\n{totals}\n"), ["", "  ", " [breaking]"]),
        Format::Markdown => (format!("# {title}\n\n{totals}\n"), ["## ", "- ", " **(breaking)**"]),
    };
    for group in changes.chunk_by(|a, b| a.item == b.item) {
        text += &format!("\n{heading}{}\n", group[0].item);
        text.extend(group.iter().map(|change| {
            format!("{bullet}{change}{}\n", if change.is_breaking { breaking } else { "" })
        }));
    }
    write(&text)
}

fn to_json(change: &Change) -> serde_json::Value {
    let (from, to) = change.from_to.clone().unzip();
    json!({
        "item": change.item, "what": change.what, "name": change.name, "how": change.how, "from": from, "to": to,
        "inherited_from": change.inherited_from, "breaking": change.is_breaking,
    })
}

fn write(text: &str) -> Result<()> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}
