//! A page for a terminal.

use std::io::{self, Write};

use super::page::{Applicability, Attribute, Deprecated, Page, Property};
use crate::output::{BOLD, WARNING};

const WIDTH: usize = 100;

pub fn print(out: &mut impl Write, page: &Page) -> io::Result<()> {
    let kind = format!("{}{}", if page.is_abstract { "abstract " } else { "" }, page.kind);
    writeln!(
        out,
        "{BOLD}{}{BOLD:#}{}: {kind} of {}",
        page.name,
        quoted(page.translation),
        page.schema
    )?;
    if let Some(deprecated) = &page.deprecated {
        let advice =
            deprecated.replacement.map(|it| format!("; use {it} instead")).unwrap_or_default();
        writeln!(
            out,
            "{WARNING}Deprecated{WARNING:#}: it may be imported but should not be exported{advice}."
        )?;
    }
    let items = page.items.iter().map(|it| format!("{}{}", it.name, mark(it.deprecated.as_ref())));
    let sections = [
        ("Supertypes", listed("", 2, &page.supertypes)),
        ("Subtypes", listed("", 2, &page.subtypes)),
        ("Underlying type", listed("", 2, &page.underlying)),
        ("Items", listed("", 2, items)),
        ("Members", listed("", 2, &page.members)),
        ("Attributes", attributes(page)),
        ("Rules", rules(page)),
        ("Property sets", applicabilities(&page.property_sets)),
        ("Applies to", applicabilities(&page.applies_to)),
        ("Properties", properties(&page.properties, 2)),
        ("Repairs", repairs(page)),
        ("Referred to by", referrers(page)),
        ("Changes", changes(page)),
        ("Versions", listed("", 2, &page.versions)),
        ("Official page", listed("", 2, &page.page)),
    ];
    for (title, lines) in sections.iter().filter(|it| !it.1.is_empty()) {
        writeln!(out, "\n{BOLD}{title}{BOLD:#}")?;
        lines.iter().try_for_each(|it| writeln!(out, "{}", it.trim_end()))?;
    }
    Ok(())
}

fn quoted(translation: Option<&str>) -> String {
    translation.map(|it| format!(" \"{it}\"")).unwrap_or_default()
}

fn mark(deprecated: Option<&Deprecated>) -> String {
    let advice =
        |it: &Deprecated| it.replacement.map(|it| format!(": use {it}")).unwrap_or_default();
    deprecated.map(|it| format!(" (deprecated{})", advice(it))).unwrap_or_default()
}

/// Lines of `pieces`, of which those after the first are indented by `hang` more.
pub(super) fn filled(
    indent: usize,
    hang: usize,
    pieces: impl IntoIterator<Item = impl AsRef<str>>,
) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for piece in pieces {
        let (piece, margin) =
            (piece.as_ref(), if lines.is_empty() { indent } else { indent + hang });
        match lines.last_mut() {
            Some(line) if line.chars().count() + piece.chars().count() < WIDTH => {
                *line += &format!(" {piece}")
            }
            _ => lines.push(format!("{:margin$}{piece}", "")),
        }
    }
    lines
}

/// `label`, and then `items` with commas between them. Nothing if there are none.
fn listed(
    label: &str,
    indent: usize,
    items: impl IntoIterator<Item = impl AsRef<str>>,
) -> Vec<String> {
    let mut pieces: Vec<String> = items.into_iter().map(|it| format!("{},", it.as_ref())).collect();
    if pieces.last_mut().and_then(String::pop).is_some() && !label.is_empty() {
        pieces.insert(0, label.to_owned());
    }
    filled(indent, if label.is_empty() { 0 } else { 2 }, pieces)
}

fn attributes(page: &Page) -> Vec<String> {
    let all: Vec<&Attribute> =
        page.attributes.iter().chain(&page.inverses).chain(&page.derived).collect();
    let width = all.iter().map(|it| it.name.len()).max().unwrap_or(0);
    let line = |it: &&Attribute| {
        let kind = match (it.derived, it.inverts, it.optional) {
            (true, ..) => "DERIVE ",
            (_, Some(_), _) => "INVERSE ",
            (.., true) => "OPTIONAL ",
            _ => "",
        };
        let position = it.position.map(|it| it.to_string()).unwrap_or_default();
        let role = it.inverts.map(|it| format!(" FOR {it}")).unwrap_or_default();
        format!(
            "  {position:>3} {:width$}  {kind}{}{role}{}",
            it.name,
            it.ty,
            mark(it.deprecated.as_ref())
        )
    };
    let mut lines = Vec::new();
    for owner in page.supertypes.iter().rev().copied().chain([&*page.name]) {
        let mut own = all.iter().filter(|it| it.declared_by == owner).peekable();
        lines.extend(own.peek().map(|_| format!("  {owner}")));
        lines.extend(own.map(line));
    }
    lines
}

fn rules(page: &Page) -> Vec<String> {
    let mut lines = Vec::new();
    for rule in &page.rules {
        lines.push(format!("  {}.{}", rule.declared_by, rule.name));
        lines.extend(filled(6, 0, rule.sentence.split(' ')));
        lines.extend(
            rule.errata
                .iter()
                .flat_map(|it| filled(6, 2, ["Erratum:"].into_iter().chain(it.split(' ')))),
        );
    }
    lines
}

fn repairs(page: &Page) -> Vec<String> {
    let texts = page.repairs.iter().map(|repair| format!("{}: {}", repair.name, repair.reason));
    texts.flat_map(|text| filled(2, 4, text.split(' '))).collect()
}

fn applicabilities(all: &[Applicability]) -> Vec<String> {
    let name = |it: &Applicability| format!("{}{}", it.name, quoted(it.translation));
    let general = listed("", 2, all.iter().filter(|it| it.predefined_types.is_empty()).map(name));
    let special =
        all.iter().flat_map(|it| listed(&format!("{}, if", name(it)), 2, &it.predefined_types));
    general.into_iter().chain(special).collect()
}

fn properties(all: &[Property], indent: usize) -> Vec<String> {
    let width = all.iter().map(|it| it.name.len()).max().unwrap_or(0);
    let mut lines = Vec::new();
    for Property { name, translation, form, ty, items, properties: parts } in all {
        lines.push(format!("{:indent$}{name:width$}  {form:10} {ty}{}", "", quoted(*translation)));
        lines.extend(listed("", indent + 4, *items));
        lines.extend(properties(parts, indent + 4));
    }
    lines
}

fn referrers(page: &Page) -> Vec<String> {
    let groups = page.referrers.chunk_by(|a, b| a.through == b.through);
    groups
        .flat_map(|it| listed(&format!("as {}:", it[0].through), 2, it.iter().map(|it| &it.name)))
        .collect()
}

fn changes(page: &Page) -> Vec<String> {
    let mut lines = Vec::new();
    for step in page.changes.chunk_by(|a, b| a.to == b.to) {
        lines.push(format!("  {} to {}", step[0].from, step[0].to));
        for change in step {
            lines.extend(filled(
                6,
                2,
                change.text.split(' ').chain(change.breaking.then_some("[breaking]")),
            ));
        }
    }
    lines
}
