//! A page for a terminal.

use std::io::{self, Write};

use super::{
    page::{Applicability, Attribute, Concept, Deprecated, Item, Page, Parameters, Property},
    search::Hit,
};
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
    for line in summary(0, page.summary) {
        writeln!(out, "{line}")?;
    }
    if let Some(deprecated) = &page.deprecated {
        let advice = deprecated
            .replacement
            .map(|replacement| format!("; use {replacement} instead"))
            .unwrap_or_default();
        writeln!(
            out,
            "{WARNING}Deprecated{WARNING:#}: it may be imported but should not be exported{advice}."
        )?;
    }
    let sections = [
        ("Supertypes", listed("", 2, &page.supertypes)),
        ("Subtypes", listed("", 2, &page.subtypes)),
        ("Underlying type", listed("", 2, &page.underlying)),
        ("Items", items(&page.items)),
        ("Members", listed("", 2, &page.members)),
        ("Attributes", attributes(page)),
        ("Rules", rules(page)),
        ("Concept usage", concepts(&page.concepts)),
        ("Property sets", applicabilities(&page.property_sets)),
        ("Applies to", applicabilities(&page.applies_to)),
        ("Properties", properties(&page.properties, 2)),
        ("Repairs", repairs(page)),
        ("Referred to by", referrers(page)),
        ("Changes", changes(page)),
        ("Versions", listed("", 2, &page.versions)),
        ("Official page", listed("", 2, &page.page)),
    ];
    for (title, lines) in sections.iter().filter(|(_, lines)| !lines.is_empty()) {
        writeln!(out, "\n{BOLD}{title}{BOLD:#}")?;
        lines.iter().try_for_each(|line| writeln!(out, "{}", line.trim_end()))?;
    }
    Ok(())
}

/// What a search has found, with the first of them on the page above.
pub fn print_hits(out: &mut impl Write, hits: &[Hit]) -> io::Result<()> {
    const SHOWN: usize = 12;
    writeln!(out, "\nThe words are in the summaries of these, of which the first is shown:")?;
    for Hit { name, summary, .. } in hits.iter().take(SHOWN) {
        let label = format!("{name}{}", if summary.is_empty() { "" } else { ":" });
        let lines = filled(2, 4, [&*label].into_iter().chain(summary.split_whitespace()));
        writeln!(out, "{}", lines.join("\n"))?;
    }
    if hits.len() > SHOWN {
        writeln!(out, "  and {} more; add a word to narrow them", hits.len() - SHOWN)?;
    }
    Ok(())
}

fn quoted(translation: Option<&str>) -> String {
    translation.map(|text| format!(" \"{text}\"")).unwrap_or_default()
}

fn mark(deprecated: Option<&Deprecated>) -> String {
    let advice = |deprecated: &Deprecated| {
        deprecated.replacement.map(|replacement| format!(": use {replacement}")).unwrap_or_default()
    };
    deprecated.map(|deprecated| format!(" (deprecated{})", advice(deprecated))).unwrap_or_default()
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
    let mut pieces: Vec<String> =
        items.into_iter().map(|item| format!("{},", item.as_ref())).collect();
    if pieces.last_mut().and_then(String::pop).is_some() && !label.is_empty() {
        pieces.insert(0, label.to_owned());
    }
    filled(indent, if label.is_empty() { 0 } else { 2 }, pieces)
}

/// Lines that begin with `indent` spaces. None if there is no summary.
fn summary(indent: usize, text: Option<&str>) -> Vec<String> {
    filled(indent, 0, text.into_iter().flat_map(str::split_whitespace))
}

/// Each has a line of its own only if any has a summary.
fn items(all: &[Item]) -> Vec<String> {
    let name = |item: &Item| format!("{}{}", item.name, mark(item.deprecated.as_ref()));
    if all.iter().all(|item| item.summary.is_none()) {
        return listed("", 2, all.iter().map(name));
    }
    let lines =
        |item: &Item| [format!("  {}", name(item))].into_iter().chain(summary(6, item.summary));
    all.iter().flat_map(lines).collect()
}

/// Under each entity, those with parameters have lines of their own, and the others follow.
fn concepts(all: &[Concept]) -> Vec<String> {
    let usage = |Parameters(parameters): &Parameters| {
        parameters.iter().map(|&(_, value)| value).collect::<Vec<&str>>().join(" ")
    };
    let mut lines = Vec::new();
    for own in all.chunk_by(|a, b| a.declared_by == b.declared_by) {
        lines.push(format!("  {}", own[0].declared_by));
        for Concept { name, uses, .. } in own {
            lines.extend(listed(&format!("{name}:"), 6, uses.iter().map(usage)));
        }
        let plain: Vec<&str> = own
            .iter()
            .filter(|concept| concept.uses.is_empty())
            .map(|concept| concept.name)
            .collect();
        // A name may hold a comma.
        let last = plain.len().saturating_sub(1);
        let piece = |(place, name): (usize, &&str)| {
            format!("{name}{}", if place < last { ";" } else { "" })
        };
        lines.extend(filled(6, 0, plain.iter().enumerate().map(piece)));
    }
    lines
}

fn attributes(page: &Page) -> Vec<String> {
    let all: Vec<&Attribute> =
        page.attributes.iter().chain(&page.inverses).chain(&page.derived).collect();
    let width = all.iter().map(|attribute| attribute.name.len()).max().unwrap_or(0);
    let line = |attribute: &&Attribute| {
        let kind = match (attribute.derived, attribute.inverts, attribute.optional) {
            (true, ..) => "DERIVE ",
            (_, Some(_), _) => "INVERSE ",
            (.., true) => "OPTIONAL ",
            _ => "",
        };
        let position = attribute.position.map(|position| position.to_string()).unwrap_or_default();
        let role = attribute.inverts.map(|role| format!(" FOR {role}")).unwrap_or_default();
        format!(
            "  {position:>3} {:width$}  {kind}{}{role}{}",
            attribute.name,
            attribute.ty,
            mark(attribute.deprecated.as_ref())
        )
    };
    let mut lines = Vec::new();
    for owner in page.supertypes.iter().rev().copied().chain([&*page.name]) {
        let mut own = all.iter().filter(|attribute| attribute.declared_by == owner).peekable();
        lines.extend(own.peek().map(|_| format!("  {owner}")));
        for attribute in own {
            lines.push(line(attribute));
            lines.extend(summary(8, attribute.summary));
        }
    }
    lines
}

fn rules(page: &Page) -> Vec<String> {
    let mut lines = Vec::new();
    for rule in &page.rules {
        lines.push(format!("  {}.{}", rule.declared_by, rule.name));
        lines.extend(filled(6, 0, rule.sentence.split(' ')));
        lines.extend(
            rule.errata.iter().flat_map(|erratum| {
                filled(6, 2, ["Erratum:"].into_iter().chain(erratum.split(' ')))
            }),
        );
    }
    lines
}

fn repairs(page: &Page) -> Vec<String> {
    let texts = page.repairs.iter().map(|repair| format!("{}: {}", repair.name, repair.reason));
    texts.flat_map(|text| filled(2, 4, text.split(' '))).collect()
}

fn applicabilities(all: &[Applicability]) -> Vec<String> {
    let name = |set: &Applicability| format!("{}{}", set.name, quoted(set.translation));
    let general = listed("", 2, all.iter().filter(|set| set.predefined_types.is_empty()).map(name));
    let special =
        all.iter().flat_map(|set| listed(&format!("{}, if", name(set)), 2, &set.predefined_types));
    general.into_iter().chain(special).collect()
}

fn properties(all: &[Property], indent: usize) -> Vec<String> {
    let width = all.iter().map(|property| property.name.len()).max().unwrap_or(0);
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
        .flat_map(|group| {
            listed(
                &format!("as {}:", group[0].through),
                2,
                group.iter().map(|referrer| &referrer.name),
            )
        })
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
